"""The binding to vendor/ksp. No other module touches CFFI."""

import sys
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple, Self

from ._errors import Stopped

try:
    from ._ksp import ffi, lib
except ModuleNotFoundError as error:
    error.add_note("In a source checkout, build the C library with: pip install -e .")
    raise

UNSAT: int = lib.KSP_UNSAT
SAT: int = lib.KSP_SAT
UNDECIDED: int = lib.KSP_UNDECIDED
FULFILLED: int = lib.KSP_FULFILLED
JUMPED: int = lib.KSP_JUMPED
TOP: int = lib.KSP_TOP

FORMATS: dict[str, int] = {
    "plain": lib.KSP_PLAIN,
    "intohylo": lib.KSP_INTOHYLO,
    "lwb": lib.KSP_LWB,
    "ksp": lib.KSP_KSP,
}

_COPIED_AT_ONCE = 1 << 20


def checked(code: int) -> int:
    """Passes on a verb's result, and raises its failure."""
    if code >= 0:
        return code
    if code == lib.KSP_OUT_OF_MEMORY:
        raise MemoryError
    if code == lib.KSP_STOPPED:
        raise Stopped
    raise RuntimeError(f"the native library failed with code {code}")


def _copy_memory(pointer: Any, size: int, poll: Callable[[], None]) -> "array[int]":
    """In pieces, between which other threads can get the GIL, and stop this one."""
    copy, memory = array("I"), memoryview(ffi.buffer(pointer, size))
    for start in range(0, size, _COPIED_AT_ONCE):
        poll()
        copy.frombytes(memory[start : start + _COPIED_AT_ONCE])
    return copy


def _copy(words: Any) -> "array[int]":
    return _copy_memory(words.at, 4 * words.size, lambda: None)


def _lend(words: "array[int]") -> tuple[Any, int]:
    return ffi.from_buffer("uint32_t[]", words), len(words)


class Budget:
    """The memory that one thread's work may hold, and the switch that stops that work."""

    def __init__(self, limit: int | None = None) -> None:
        pointer = lib.python_budget_new(sys.maxsize if limit is None else min(limit, sys.maxsize))
        if not pointer:
            raise MemoryError
        self.pointer = ffi.gc(pointer, lib.ksp_budget_delete)
        self.stopped = False
        self.on_stop: list[Callable[[], None]] = []

    @property
    def used(self) -> int:
        return int(lib.ksp_budget_used(self.pointer))

    def stop(self) -> None:
        """May be called from any thread."""
        self.stopped = True
        lib.ksp_budget_stop(self.pointer)
        for callback in self.on_stop:
            callback()

    def check(self) -> None:
        if self.stopped:
            raise Stopped

    def charge(self, size: int) -> None:
        """Counts bytes held outside the library; a negative size gives them back."""
        if not lib.ksp_budget_charge(self.pointer, size):
            raise MemoryError


class _Handle:
    def __init__(self, budget: Budget, pointer: Any) -> None:
        if not pointer:
            raise MemoryError
        self._budget = budget
        self._pointer = pointer

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        lib.ksp_delete(self._pointer)
        self._pointer = None


class Reading(NamedTuple):
    format: str
    nodes: "array[int]"
    atoms: bytes  # names, each ended by NUL
    agents: bytes
    formulas: list[int]
    spans: list[tuple[int, int]]


class Refusal(NamedTuple):
    message: str
    offset: int


def read(budget: Budget, text: bytes | bytearray, format: str | None) -> Reading | Refusal:
    out = ffi.new("ksp_reading *")
    with _Handle(budget, lib.ksp_reader_new(budget.pointer)) as reader:
        wanted = lib.KSP_DETECT if format is None else FORMATS[format]
        code = lib.ksp_read(reader._pointer, ffi.from_buffer(text), len(text), wanted, out)
        if code == lib.KSP_BAD_INPUT:
            return Refusal(ffi.string(out.error).decode(), out.error_offset)
        checked(code)
        spans = _copy(out.spans)
        return Reading(
            next(name for name, number in FORMATS.items() if number == out.format),
            _copy_memory(out.nodes, 12 * out.node_count, budget.check),
            bytes(ffi.buffer(out.atoms, out.atoms_size)),
            bytes(ffi.buffer(out.agents, out.agents_size)),
            _copy(out.formulas).tolist(),
            list(zip(spans[::2], spans[1::2], strict=True)),
        )


class Dag(_Handle):
    """A simplified question, which both engines read."""

    def __init__(self, budget: Budget) -> None:
        super().__init__(budget, lib.ksp_problem_new(budget.pointer))

    def build(
        self,
        nodes: "array[int]",
        *,
        local: Sequence[int],
        everywhere: Sequence[int],
        axioms: Sequence[int],
        negate: bool,
        for_proof: bool,
        keep_atoms: bool,
    ) -> None:
        lent = [_lend(array("I", words)) for words in (local, everywhere, axioms)]
        table = ffi.from_buffer("ksp_node[]", nodes)
        flags = negate, for_proof, keep_atoms
        question = ffi.new("ksp_question *", [table, len(table), *lent, *flags])
        checked(lib.ksp_problem_build(self._pointer, question))

    @property
    def is_layered(self) -> bool:
        return bool(lib.ksp_problem_is_layered(self._pointer))

    def twins(self) -> "array[int]":
        return _copy(lib.ksp_problem_twins(self._pointer))


class Fixpoint(NamedTuple):
    """The clauses with which the layer at ``depth`` has nothing left to learn."""

    depth: int
    clauses: "array[int]"


class Saturator(_Handle):
    def __init__(self, budget: Budget, dag: Dag, *, decide_root: bool) -> None:
        super().__init__(budget, lib.ksp_saturator_new(budget.pointer, dag._pointer, decide_root))
        self.finished = False
        self.answer: bool | None = None

    def advance(self) -> list[Fixpoint]:
        """Saturates until there are new fixpoints or the work is finished."""
        out = ffi.new("ksp_words *")
        state = checked(lib.ksp_saturate(self._pointer, out))
        self.finished = state != UNDECIDED
        self.answer = {SAT: True, UNSAT: False}.get(state)
        records, fixpoints, start = _copy(out), [], 0
        while start < len(records):
            end = start + 2 + records[start + 1]
            fixpoints.append(Fixpoint(records[start], records[start + 2 : end]))
            start = end
        return fixpoints


class Counts(NamedTuple):
    worlds: int = 0
    cache_hits: int = 0
    learned: int = 0
    restarts: int = 0
    merges: int = 0
    splits: int = 0
    recorded: int = 0


class Worlds(_Handle):
    """The tableau's path of worlds; ``ksp.h`` describes the verbs.

    The four that run for every world are bound directly, and return a failure as a negative code.
    A failure is sticky, so the caller only has to check one of them.
    """

    def __init__(self, budget: Budget, dag: Dag, *, trie: bool, share_successors: bool) -> None:
        options = trie * lib.KSP_TRIE | share_successors * lib.KSP_SHARE_SUCCESSORS
        super().__init__(budget, lib.ksp_worlds_new(budget.pointer, dag._pointer, options))
        self.settle: Callable[[int], int] = partial(lib.ksp_settle, self._pointer)
        self.jump: Callable[[], int] = partial(lib.ksp_jump, self._pointer)
        self.learn: Callable[[], int] = partial(lib.ksp_learn, self._pointer)
        self.retire: Callable[[], int] = partial(lib.ksp_retire, self._pointer)
        self._query = ffi.new("ksp_query *")
        self._clauses = ffi.new("ksp_clauses *")

    def counts(self) -> Counts:
        counts = lib.ksp_worlds_counts(self._pointer)
        return Counts(*(getattr(counts, name) for name in Counts._fields))

    def start(self, *, record: bool) -> None:
        checked(lib.ksp_start(self._pointer, record))

    def unwind(self, depth: int) -> None:
        checked(lib.ksp_unwind(self._pointer, depth))

    def merge(self, fixpoint: Fixpoint) -> int:
        return checked(lib.ksp_merge(self._pointer, fixpoint.depth, _lend(fixpoint.clauses)))

    def pose(self) -> tuple[int, int, list[int]]:
        """The last world's context, how many clauses that has, and the world's assumptions."""
        query = self._query
        checked(lib.ksp_pose(self._pointer, query))
        assumptions = ffi.unpack(query.assumptions, query.assumption_count)
        return query.context, query.clause_count, assumptions

    def clauses(self, first: int, count: int) -> Iterator[list[int]]:
        out = self._clauses
        checked(lib.ksp_export(self._pointer, first, count, out))
        ends = [0, *ffi.unpack(out.ends.at, count)]
        literals = ffi.unpack(out.literals, ends[-1])
        return (literals[start:end] for start, end in pairwise(ends))

    def accept_model(self, model: list[int]) -> int:
        return checked(lib.ksp_accept_model(self._pointer, model, len(model)))

    def accept_core(self, core: list[int]) -> int:
        return checked(lib.ksp_accept_core(self._pointer, core, len(core)))

    def recorded_worlds(self) -> "array[int]":
        return self._fetch(lib.ksp_recorded_worlds)

    def lemmas(self) -> "array[int]":
        return self._fetch(lib.ksp_lemmas)

    def _fetch(self, verb: Callable[[Any, Any], int]) -> "array[int]":
        out = ffi.new("ksp_words *")
        checked(verb(self._pointer, out))
        return _copy(out)
