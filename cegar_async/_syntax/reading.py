"""From text to problems and formulas."""

import os
import unicodedata
import warnings
from functools import reduce
from operator import and_
from typing import Literal, TypeAlias

from .._errors import InputError, NameWarning
from .._native.base import Budget
from .._native.reader import FORMATS, Reading, Refusal, read
from .decoding import load, refuse_nul, refuse_size
from .formula import Formula, Stored
from .ksp_options import KspOptions
from .location import error_at, found_at
from .problem import Problem
from .table import Table, TableBuilder

Format: TypeAlias = Literal["plain", "intohylo", "lwb", "ksp"]

_LONGEST_NUMBER = 18
_NAME_BYTES_EXAMINED = 1 << 20  # the search for misleading names holds the GIL
_LIKE_CONSTANTS = ("True", "False", "TRUE", "FALSE", "0", "1")


def _read(text: bytes | bytearray, source: str, format: Format | None, budget: Budget) -> Reading:
    if format is not None and format not in FORMATS:
        raise InputError(f"there is no format {format!r}; choose from {', '.join(FORMATS)}")
    if not text or text.isspace():
        raise error_at(text, 0, "expected a formula, but the input is empty", source)
    reading = read(budget, text, format)
    if isinstance(reading, Refusal):
        message, offset = reading
        if message.startswith("expected"):
            message += f", found {found_at(text, offset)}"
        if offset == len(text):  # point just past the last thing written, not at a blank line
            offset -= len(text[-1024:]) - len(text[-1024:].rstrip())
        raise error_at(text, offset, message, source)
    return reading


def _normalised(names: bytes, ignores_case: bool) -> bytes:
    """The reader folds the case of ASCII alone, and leaves accents as they are encoded."""
    if names.isascii():
        return names
    text = names.decode()
    return unicodedata.normalize("NFC", text.lower() if ignores_case else text).encode()


def _warn_of_names(reading: Reading, source: str) -> None:
    if {b"1", b"r1"} <= set(reading.agents.split(b"\0")):
        message = f"{source}: [r1] is another agent than [1], [] and box, and both occur here"
        warnings.warn(message, NameWarning, stacklevel=5)
    atoms = b"\0" + reading.atoms[:_NAME_BYTES_EXAMINED]
    for name in _LIKE_CONSTANTS:
        if f"\0{name}\0".encode() in atoms:
            message = f"{source}: {name} is read as an atom; the constants are true and false"
            warnings.warn(message, NameWarning, stacklevel=5)


def _formulas(reading: Reading, budget: Budget) -> tuple[Formula, ...]:
    ignores_case = reading.format == "ksp"
    atoms, agents = (_normalised(names, ignores_case) for names in (reading.atoms, reading.agents))
    table, roots = Table(reading.nodes, atoms, agents), reading.formulas
    if (atoms, agents) != (reading.atoms, reading.agents):  # two names may have become one
        builder = TableBuilder(budget.check)
        roots = [builder.copy(table, root) for root in roots]
        table = builder.finish()
    table.ignores_case = ignores_case
    formulas = []
    for root in roots:
        budget.check()
        formulas.append(Formula(Stored(table, root)))
    return tuple(formulas)


def _problems(
    text: bytes | bytearray, source: str, format: Format | None, budget: Budget
) -> list[Problem]:
    reading = _read(text, source, format, budget)
    _warn_of_names(reading, source)
    formulas = _formulas(reading, budget)
    if reading.format == "lwb":
        numbers = [int(text[start:end][-_LONGEST_NUMBER:]) for start, end in reading.spans]
        return [
            Problem(name=f"{source}:{number}", formulas=(formula,), number=number)
            for number, formula in zip(numbers, formulas, strict=True)
        ]
    options = KspOptions()
    for start, end in reading.spans:
        try:
            options.obey(text[start:end].decode(errors="replace"))
        except InputError as error:
            raise error_at(text, start, str(error), source) from None
    logic, is_global = options.logic, options.is_global
    return [Problem(name=source, formulas=formulas, logic=logic, is_global=is_global)]


def problems_in_text(
    text: str, budget: Budget, format: Format | None = None, source: str = "<text>"
) -> list[Problem]:
    if not isinstance(text, str):
        raise TypeError(f"expected text, not {type(text).__name__}")
    refuse_size(len(text), source)
    encoded = text.removeprefix("\ufeff").encode(errors="surrogatepass")
    refuse_nul(encoded, source)
    return _problems(encoded, source, format, budget)


def problems_in_file(
    file: str | int, budget: Budget, format: Format | None = None, source: str | None = None
) -> list[Problem]:
    """``file`` is a path, or a descriptor that is left open."""
    source = source or str(file)
    with load(file, source, budget) as text:
        return _problems(text, source, format, budget)


def only_problem(problems: list[Problem]) -> Problem:
    if len(problems) > 1:
        source = problems[0].name.rpartition(":")[0]
        raise InputError(f"{source} has {len(problems)} problems; get them with read_problems()")
    return problems[0]


def bare_formulas(problem: Problem) -> tuple[Formula, ...]:
    if problem.logic or problem.is_global:
        raise InputError(
            f"{problem.name} sets a logic or global reasoning, which a bare formula would lose; "
            "solve it as it is, or get it with read_problems()"
        )
    return problem.formulas


def parse(text: str, *, format: Format | None = None) -> Formula:
    """Returns the formula in ``text``, or the conjunction of its entries.

    The format is found from the content, unless ``format`` names it.

    Raises ``ParseError`` for a syntax error, and ``InputError`` if the text has several problems
    or sets a logic.
    """
    return reduce(and_, bare_formulas(only_problem(problems_in_text(text, Budget(), format))))


def parse_file(path: str | os.PathLike[str], *, format: Format | None = None) -> Formula:
    """Like ``parse``, for a file. Also raises ``OSError``."""
    return reduce(and_, bare_formulas(only_problem(read_problems(path, format=format))))


def read_problems(path: str | os.PathLike[str], *, format: Format | None = None) -> list[Problem]:
    """Returns the problems of a file: one, or each numbered formula of an LWB file.

    Raises ``InputError`` (usually a ``ParseError``) or ``OSError``.
    """
    return problems_in_file(os.fsdecode(path), Budget(), format)
