"""The frames that files put around their formulas: plain, InToHyLo, LWB and KSP."""

import re
from dataclasses import dataclass
from typing import Literal

Format = Literal["plain", "intohylo", "lwb", "ksp"]

_LWB_START = re.compile(r"\s*(?:[^\n]*\n\s*)?begin\s+\d+\s*:")
_LWB_NUMBER = re.compile(r"^[ \t]*(\d+)[ \t]*:", re.MULTILINE)
_INTOHYLO_COMMENT = r"%[^\n]*\n?|\{[^}]*\}"
_INTOHYLO_START = re.compile(rf"(?:\s|{_INTOHYLO_COMMENT})*+begin\b")
_KSP_COMMENT = r"%[^\n]*\n?|//[^\n]*\n?|/\*(?s:.*?)\*/"
_KSP_START = re.compile(rf"(?:\s|{_KSP_COMMENT})*+(?:set|clear|sos|usable)\s*\(", re.IGNORECASE)
_KSP_LIST = re.compile(r"\bsos\s*\(\s*formulas\s*\)\s*\.")
_KSP_OTHER_QUESTION = re.compile(r"\bset\s*\(\s*(?:global\s*\)|box|dia|\[|<)|\busable\s*\(")


class Untranslatable(Exception):
    """The problem is malformed, or can't be put to an outside prover without changing it."""


@dataclass(frozen=True)
class Body:
    """The formulas of one problem, which are conjoined, without their frame and comments."""

    format: Format
    formulas: list[str]


def detect(text: str) -> Format:
    """Name the format of a file, given its text or the start of it."""
    if _LWB_START.match(text):
        return "lwb"
    if _INTOHYLO_START.match(text):
        return "intohylo"
    return "ksp" if _KSP_START.match(text) else "plain"


def split_lwb(text: str) -> dict[int, str]:
    """Return the formulas of an LWB file by their numbers."""
    _, *parts = _LWB_NUMBER.split(text.rstrip().removesuffix("end"))
    return {int(n): formula.strip() for n, formula in zip(parts[::2], parts[1::2], strict=True)}


def unframe(text: str) -> Body:
    """Take the formulas out of a file that holds one problem. Raises `Untranslatable`."""
    format = detect(text)
    if format == "plain":
        formulas = [text]
    elif format == "intohylo":
        formulas = _intohylo_formulas(text)
    elif format == "ksp":
        formulas = _ksp_formulas(text)
    else:
        raise Untranslatable("an LWB file holds many problems: give their numbers in the index")
    return Body(format, [formula for formula in formulas if formula.strip()])


def _intohylo_formulas(text: str) -> list[str]:
    text = re.sub(_INTOHYLO_COMMENT, " ", text).strip()
    if not text.endswith("end"):
        raise Untranslatable("'begin' has no 'end'")
    return text.removeprefix("begin").removesuffix("end").split(";")


def _ksp_formulas(text: str) -> list[str]:
    options, *lists = _KSP_LIST.split(re.sub(_KSP_COMMENT, " ", text).lower())
    if found := _KSP_OTHER_QUESTION.search(options):
        raise Untranslatable(f"{found[0]!r} changes the question")
    if len(lists) != 1:
        raise Untranslatable("expected one 'sos(formulas).' list")
    formulas, end, rest = lists[0].partition("end_of_list")
    if not end or rest.strip() != ".":
        raise Untranslatable("expected the file to close with 'end_of_list.'")
    return formulas.split(".")
