"""The reader of formula files."""

from array import array
from typing import NamedTuple

from .base import Budget, Handle, checked, copy_memory, copy_words, ffi, lib

FORMATS: dict[str, int] = {
    "plain": lib.KSP_PLAIN,
    "intohylo": lib.KSP_INTOHYLO,
    "lwb": lib.KSP_LWB,
    "ksp": lib.KSP_KSP,
    "tptp": lib.KSP_TPTP,
}


class Reading(NamedTuple):
    format: str
    nodes: "array[int]"
    atoms: bytes  # names, each ended by NUL
    agents: bytes
    formulas: list[int]
    spans: list[tuple[int, int]]
    doubt: tuple[str, int] | None  # a message and an offset


class Refusal(NamedTuple):
    message: str
    offset: int


def read(budget: Budget, text: bytes | bytearray, format: str | None) -> Reading | Refusal:
    out = ffi.new("ksp_reading *")
    with Handle(budget, lib.ksp_reader_new(budget.pointer)) as reader:
        wanted = lib.KSP_DETECT if format is None else FORMATS[format]
        code = lib.ksp_read(reader.pointer, ffi.from_buffer(text), len(text), wanted, out)
        if code == lib.KSP_BAD_INPUT:
            return Refusal(ffi.string(out.error).decode(), out.error_offset)
        checked(code)
        spans = copy_words(out.spans)
        return Reading(
            next(name for name, number in FORMATS.items() if number == out.format),
            copy_memory(out.nodes, 12 * out.node_count, budget.check),
            bytes(ffi.buffer(out.atoms, out.atoms_size)),
            bytes(ffi.buffer(out.agents, out.agents_size)),
            copy_words(out.formulas).tolist(),
            list(zip(spans[::2], spans[1::2], strict=True)),
            (ffi.string(out.doubt).decode(), out.doubt_offset) if out.doubt else None,
        )
