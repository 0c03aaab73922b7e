"""Runs the native reader: its nodes become formulas, and its complaints errors and warnings."""

import unicodedata
import warnings
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from .._errors import InputError, NameWarning, OntologyError
from .._native.base import Budget
from .._native.reader import FORMATS, Reading, Refusal, read, read_list
from .decoding import MOST_BYTES
from .formula import Formula, Stored
from .location import error_at, found_at
from .table import Table, TableBuilder

Format: TypeAlias = Literal["plain", "intohylo", "lwb", "ksp", "tptp"]

_LONG_LIST = 100
_NAME_BYTES_EXAMINED = 1 << 20  # the search for misleading names holds the GIL
# A misleading atom has one of these or a v inside it, so most inputs need no closer look.
_SIGNS_OF_TROUBLE = (b"box", b"dia", b"not", b"fals", b"verum", b"\x000\0", b"\x001\0")
_BYTES_OF_TROUBLE = b"BFGHKLMOPTV_\xe1\xe2"


class Scan(NamedTuple):
    format: str
    formulas: tuple[Formula, ...]
    spans: list[tuple[int, int]]  # as ksp_read.h describes them


def _refuse(text: bytes | bytearray, source: str, refusal: Refusal) -> InputError:
    from .detection import is_ontology
    from .near_misses import near_miss, syntax_hint

    message, offset = refusal
    if is_ontology(text):
        hint = (
            "this looks like an ontology; give it to 'cegar-async classify' or 'explain', or to "
            "KnowledgeBase, or assume its file with --global"
        )
        return OntologyError(*error_at(text, 0, hint, source).args)
    if miss := near_miss(text):
        return error_at(text, 0, miss, source)
    advice = syntax_hint(text, offset, message)
    if message.startswith("expected"):
        message += f", found {found_at(text, offset)}"
    if advice and "<:2>" not in message:
        message += f"; {advice}"
    if offset == len(text):  # point just past the last thing written, not at a blank line
        offset -= len(text[-1024:]) - len(text[-1024:].rstrip())
    return error_at(text, offset, message, source)


def _may_mislead(atoms: bytes) -> bool:
    return (
        len(atoms.translate(None, _BYTES_OF_TROUBLE)) < len(atoms)
        or any(sign[1] in atoms and sign in atoms for sign in _SIGNS_OF_TROUBLE)
        or (b"v" in atoms and atoms.count(b"v") > atoms.count(b"\0v"))
    )


def _doubts(text: bytes | bytearray, source: str, reading: Reading) -> list[str]:
    if reading.format == "tptp":
        return []
    doubts = []
    if reading.doubt:
        message, offset = reading.doubt
        place = error_at(text, offset, message, source)
        doubts.append(f"{source}, line {place.line}, column {place.column}: {message}")
    agents = set(reading.agents.split(b"\0")) - {b""}
    if {b"1", b"r1"} <= agents:
        doubts.append(f"{source}: [r1] is another agent than [1], [] and box, and both occur here")
    atoms = b"\0" + reading.atoms[:_NAME_BYTES_EXAMINED]
    if _may_mislead(atoms):
        from .near_misses import misleading_atoms

        doubts += (f"{source}: {message}" for message in misleading_atoms(atoms))
    if (named := agents - {b"1", b"r1"}) and (
        both := named.intersection([b"p", b"q", *atoms.split(b"\0")])
    ):
        from .near_misses import counted_atoms

        start = text[:_NAME_BYTES_EXAMINED]
        doubts += (f"{source}: {message}" for message in counted_atoms(start, both))
    for names in (atoms, reading.agents[:_NAME_BYTES_EXAMINED]):
        if not names.isascii():
            from .near_misses import lookalikes

            doubts += (f"{source}: {message}" for message in lookalikes(names))
    return doubts


def _normalised(names: bytes, ignores_case: bool) -> bytes:
    """The reader folds the case of ASCII alone, and leaves accents as they are encoded."""
    if names.isascii():
        return names
    text = names.decode()
    return unicodedata.normalize("NFC", text.lower() if ignores_case else text).encode()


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


def scan(text: bytes | bytearray, source: str, format: Format | None, budget: Budget) -> Scan:
    if format is not None and format not in FORMATS:
        raise InputError(f"there is no format {format!r}; choose from {', '.join(FORMATS)}")
    if not text or text.isspace():
        raise error_at(text, 0, "expected a formula, but the input is empty", source)
    reading = read(budget, text, format)
    if isinstance(reading, Refusal):
        raise _refuse(text, source, reading)
    for doubt in _doubts(text, source, reading):
        warnings.warn(doubt, NameWarning, stacklevel=5)
    return Scan(reading.format, _formulas(reading, budget), reading.spans)


def scan_list(items: Sequence[object], source: str, budget: Budget) -> tuple[Formula, ...]:
    """A long list of plain formulas, read at once. Nothing if it needs reading item by item."""
    texts = [item for item in items if isinstance(item, str)]
    if len(texts) < max(len(items), _LONG_LIST) or sum(map(len, texts)) > MOST_BYTES:
        return ()
    text = "\0".join(texts).encode(errors="surrogatepass")
    if text.count(0) >= len(texts):
        return ()
    reading = read_list(budget, text)
    if isinstance(reading, Refusal) or reading.spans or reading.doubt:
        return ()
    for doubt in _doubts(text, source, reading):
        warnings.warn(doubt, NameWarning, stacklevel=2)
    return _formulas(reading, budget)
