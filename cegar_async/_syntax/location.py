"""Turns a byte offset into an error with a line, a column and an excerpt."""

import re
import unicodedata

from .._errors import ParseError

_CONTEXT = 36  # characters shown on each side
_BYTES = 4 * _CONTEXT + 4


def _visible(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def error_at(text: bytes | bytearray, offset: int, message: str, source: str) -> ParseError:
    breaks = text.count(b"\n", 0, offset) + text.count(b"\r", 0, offset)
    line = 1 + breaks - text.count(b"\r\n", 0, offset)
    start = max(text.rfind(b"\n", 0, offset), text.rfind(b"\r", 0, offset)) + 1
    before = text[start:offset].decode(errors="replace")
    after = re.split("[\r\n]", text[offset : offset + _BYTES].decode(errors="replace"))[0]
    left = _visible(("..." if len(before) > _CONTEXT else "") + before[-_CONTEXT:])
    right = _visible(after[:_CONTEXT] + ("..." if len(after) > _CONTEXT else ""))
    excerpt = f"  {left}{right}\n  {' ' * _width(left)}^" if (left + right).strip() else ""
    return ParseError(message, source, line, len(before) + 1, excerpt)


def found_at(text: bytes | bytearray, offset: int) -> str:
    """Describes what stands at the offset, for "expected ..., found ..."."""
    rest = text[offset : offset + _BYTES].decode(errors="surrogateescape")
    if not rest:
        return "the end of the input"
    if "\udc80" <= rest[0] <= "\udcff":
        return f"the byte 0x{text[offset]:02X}, which is not UTF-8 (save the file as UTF-8)"
    if rest[0] in "\r\n":
        return "the end of the line"
    if not rest[0].isprintable():
        return f"the character U+{ord(rest[0]):04X}"
    token = re.match(r"\\[A-Za-z]{1,30}|[$#]{0,2}\w{1,30}|[-<=>]{1,4}", rest)
    return f"'{token[0] if token else rest[0]}'"
