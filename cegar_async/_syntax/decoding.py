"""From a file, however it was compressed and encoded, to UTF-8."""

import codecs
import io
import os
import select
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .._errors import InputError
from .._native.base import Budget
from .location import error_at

MOST_BYTES = 1 << 30

_CHUNK = 1 << 18
_PIPE_POLL_SECONDS = 0.02
_BYTES_EXAMINED = 256  # for the encoding
_NOT_UNPACKED = {
    b"\x1f\x9d": "the format of compress (.Z), which 'gzip -d' can read,",
    b"PK\x03\x04": "the zip format",
    b"\x28\xb5\x2f\xfd": "the Zstandard format",
    b"7z\xbc\xaf": "the 7z format",
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class _StoppableFile(io.RawIOBase):
    """Reads a descriptor, and gives up waiting for a pipe when the budget is stopped.

    A read is short only at the end, so what is found from the first bytes does not depend on how
    a writer cut them up.
    """

    def __init__(self, descriptor: int, budget: Budget) -> None:
        self._descriptor = descriptor
        self._budget = budget
        self._has_ended = False
        self._may_block = os.name == "posix" and not stat.S_ISREG(os.fstat(descriptor).st_mode)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = 0
        while size < len(buffer) and not self._has_ended:
            self._budget.check()
            if not self._may_block or self._is_ready():
                data = os.read(self._descriptor, len(buffer) - size)
                buffer[size : size + len(data)] = data
                size += len(data)
                self._has_ended = not data
        return size

    def _is_ready(self) -> bool:
        poller = select.poll()
        poller.register(self._descriptor, select.POLLIN)
        return bool(poller.poll(1000 * _PIPE_POLL_SECONDS))


def _open_without_waiting(path: str, flags: int) -> int:
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))


def _chunks(file: io.BufferedIOBase) -> Iterator[bytes]:
    with file:
        while chunk := file.read(_CHUNK):
            yield chunk


def _all_streams(file: io.BufferedIOBase, new_decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """``bz2.open`` and ``lzma.open`` would take a damaged later stream for the end of the file."""
    decompressor, data = new_decompressor(), b""
    while True:
        if decompressor.eof:
            data = decompressor.unused_data
            while not (data := data.lstrip(b"\0")):  # streams may be padded
                if not (data := file.read(_CHUNK)):
                    return
            decompressor = new_decompressor()
        elif decompressor.needs_input and not (data := file.read(_CHUNK)):
            raise EOFError("it ends in the middle of a stream")
        if chunk := decompressor.decompress(data, _CHUNK):
            yield chunk
        data = b""


def _decompressed(stream: "io.BufferedReader[_StoppableFile]", source: str) -> Iterator[bytes]:
    start = stream.peek(10)
    for mark, name in _NOT_UNPACKED.items():
        if start.startswith(mark):
            raise InputError(f"{source}: {name} is not supported; unpack the file first")
    errors: tuple[type[Exception], ...] = (EOFError, OSError)
    if start.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        kind, chunks, errors = "gzip", _chunks(gzip.GzipFile(fileobj=stream)), (*errors, zlib.error)
    elif start.startswith(b"BZh") and start[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        from bz2 import BZ2Decompressor

        kind, chunks = "bzip2", _all_streams(stream, BZ2Decompressor)
    elif start.startswith(b"\xfd7zXZ\0"):
        from lzma import LZMADecompressor, LZMAError

        kind, chunks, errors = "xz", _all_streams(stream, LZMADecompressor), (*errors, LZMAError)
    else:
        kind, chunks, errors = "", _chunks(stream), ()
    try:
        yield from chunks
    except errors as error:
        raise InputError(f"{source}: the {kind} data is truncated or damaged: {error}") from None


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero bytes that ASCII has in it."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    start = start[:_BYTES_EXAMINED]
    zeros = [start[position::4].count(0) for position in range(4)]
    if 8 * zeros[0] < zeros[2] == zeros[3] == len(start) // 4:
        return "utf-32-le"
    if 8 * zeros[3] < zeros[1] == zeros[0] == len(start) // 4:
        return "utf-32-be"
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(1, len(start) // 4) and 8 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_utf8(chunks: Iterator[bytes], source: str) -> Iterator[bytes]:
    first = b""
    while len(first) < _BYTES_EXAMINED and (chunk := next(chunks, b"")):
        first += chunk
    encoding = _wide_encoding(first)
    if encoding is None:
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield decoder.decode(first).encode()
        yield from (decoder.decode(chunk).encode() for chunk in chunks)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        problem = f"the {encoding.upper()} text is truncated or damaged: {error.reason}"
        raise InputError(f"{source}: {problem}") from None


def refuse_size(size: int, source: str) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{source}: the input is larger than the limit of 1 GB")


def refuse_nul(text: bytes | bytearray, source: str, start: int = 0) -> None:
    offset = text.find(b"\0", start)
    if offset >= 0:
        controls = sum(byte < 9 or 13 < byte < 32 for byte in text[:1024])
        cause = "this is a binary file, not text: it has" if controls > 3 else "the text has"
        raise error_at(text, offset, f"{cause} a NUL byte", source)


@contextmanager
def load(file: str | int, source: str, budget: Budget) -> Iterator[bytearray]:
    """The text of a path or descriptor, which counts against the budget within the block."""
    text = bytearray()
    try:
        with open(
            file, "rb", 0, closefd=isinstance(file, str), opener=_open_without_waiting
        ) as raw:
            refuse_size(os.fstat(raw.fileno()).st_size, source)
            stream = io.BufferedReader(_StoppableFile(raw.fileno(), budget))
            for chunk in _as_utf8(_decompressed(stream, source), source):
                budget.check()
                refuse_size(len(text) + len(chunk), source)
                budget.charge(len(chunk))
                text += chunk
                refuse_nul(text, source, len(text) - len(chunk))
        yield text
    finally:
        budget.charge(-len(text))
