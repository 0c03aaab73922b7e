"""An incremental, interruptible SAT solver. No other part of the engines touches python-sat.

This calls python-sat's compiled module, ``pysolvers``. Its wrapper ``pysat.solvers`` takes ten
times as long to import, which would show in every small run of the command line. The module is
private, so pyproject.toml pins the release that is tested.
"""

import threading
import time
from collections.abc import Sequence
from importlib import import_module
from itertools import chain
from typing import Any

from ._courtesy import Courtesy
from ._headroom import Headroom, address_space

# Most calls end within this many propagations, and these keep the GIL: see build_ksp.py.
_BRIEF_PROPAGATIONS = 30_000

# A call that outlasts these conflicts in MiniSat goes to CaDiCaL, whose bounded variable addition
# is far stronger on counting arguments such as the pigeonhole principle. CaDiCaL keeps the GIL and
# can't be interrupted. So it gets small problems only, runs in slices without the techniques that
# take long, and hands the call back to MiniSat if a slice still does. Congruence closure stays on:
# without it, pigeonhole formulas in KD take twenty times as long.
_HARD_CONFLICTS = 20_000
_CADICAL_MOST_CLAUSES = 10_000
_CADICAL_OPTIONS = {"lucky": 0, "vivify": 0, "sweep": 0, "probe": 0}
_SLICE_CONFLICTS = 60
_LONGEST_SLICE_SECONDS = 0.04

# For staying within a limit on address space.
_BYTES_PER_LITERAL = 40
_MOST_BYTES_PER_CONFLICT = 8 << 10
_LITERALS_PER_CHECK = 10_000


class _LoadedOnUse:
    """Most small problems need no SAT solver, and loading one is a twentieth of their time."""

    def __getattr__(self, name: str) -> Any:
        try:
            module = import_module("pysolvers")
        except ImportError as error:
            if isinstance(error, ModuleNotFoundError) or address_space() is None:
                raise
            raise MemoryError from error
        setattr(self, name, getattr(module, name))
        return getattr(module, name)


pysolvers = _LoadedOnUse()


class Interrupter:
    """Lets any thread cut short the SAT calls that one thread makes."""

    def __init__(self) -> None:
        self.raised = False
        self._lock = threading.Lock()
        self._running: object = None

    def interrupt(self) -> None:
        """Ends the current long call, and later ones until ``raised`` is cleared."""
        with self._lock:
            self.raised = True
            if self._running is not None:
                pysolvers.minisat22_interrupt(self._running)

    def run(self, minisat: object, assumptions: Sequence[int]) -> bool | None:
        with self._lock:
            if self.raised:
                return None
            self._running = minisat
        try:
            answer: bool | None = pysolvers.minisat22_solve_lim(minisat, assumptions, 0, 1)
            return answer
        finally:
            with self._lock:
                self._running = None
            pysolvers.minisat22_clearint(minisat)


class SatSolver:
    """After ``solve``, ``witness`` is the model, or a core of the assumptions.

    Near a limit on address space, the constructor and any call may raise ``MemoryError``.
    """

    def __init__(self, interrupter: Interrupter) -> None:
        self.witness: list[int] = []
        self._interrupter = interrupter
        new_minisat = pysolvers.minisat22_new  # loading it takes room too
        self._headroom = Headroom()
        self._headroom.check()
        self._unchecked_literals = 0
        self._minisat = new_minisat()
        self._clauses: list[list[int]] = []

    def add_clause(self, clause: list[int]) -> None:
        self._unchecked_literals += len(clause)
        if self._unchecked_literals > _LITERALS_PER_CHECK:
            self._headroom.size += self._unchecked_literals * _BYTES_PER_LITERAL
            self._unchecked_literals = 0
            self._headroom.check()
        pysolvers.minisat22_add_cl(self._minisat, clause)
        if len(self._clauses) <= _CADICAL_MOST_CLAUSES:
            self._clauses.append(clause)

    def solve(self, assumptions: list[int]) -> bool | None:
        """Whether the clauses and assumptions are satisfiable; ``None`` if interrupted."""
        minisat = self._minisat
        pysolvers.minisat22_cbudget(minisat, -1)  # lifts both budgets
        pysolvers.minisat22_pbudget(minisat, _BRIEF_PROPAGATIONS)
        answer: bool | None = pysolvers.minisat22_solve_lim(minisat, assumptions, 0, 0)
        if answer is None and len(self._clauses) <= _CADICAL_MOST_CLAUSES:
            answer = self._run_minisat(assumptions, _HARD_CONFLICTS)
            if answer is None and (answer := self._run_cadical(assumptions)) is not None:
                return answer
        if answer is None and (answer := self._run_minisat(assumptions, -1)) is None:
            return None
        witness = pysolvers.minisat22_model if answer else pysolvers.minisat22_core
        self.witness = witness(minisat) or []
        return answer

    def close(self) -> None:
        pysolvers.minisat22_del(self._minisat)

    def _run_minisat(self, assumptions: list[int], conflicts: int) -> bool | None:
        """Under a limit on address space, what might exceed it runs under watch."""
        if (room := self._headroom.check()) is None:
            return self._run_for(assumptions, conflicts)
        safe = room // _MOST_BYTES_PER_CONFLICT
        answer = self._run_for(assumptions, safe if conflicts < 0 else min(safe, conflicts))
        self._headroom.check(has_run=True)
        if answer is not None or self._interrupter.raised or 0 <= conflicts <= safe:
            return answer
        with self._headroom.watched(self._interrupter.interrupt):
            return self._run_for(assumptions, conflicts - safe if conflicts > 0 else -1)

    def _run_for(self, assumptions: list[int], conflicts: int) -> bool | None:
        pysolvers.minisat22_cbudget(self._minisat, -1)
        pysolvers.minisat22_cbudget(self._minisat, conflicts)
        return self._interrupter.run(self._minisat, assumptions)

    def _run_cadical(self, assumptions: list[int], *, add_variables: bool = True) -> bool | None:
        if self._interrupter.raised:
            return None
        self._headroom.check()
        cadical = pysolvers.cadical300_new()
        try:
            for option, value in {**_CADICAL_OPTIONS, "factor": int(add_variables)}.items():
                pysolvers.cadical300_set(cadical, option, value)
            # The variables that CaDiCaL adds are numbered after those declared.
            declared = max(map(abs, chain(assumptions, *self._clauses)))
            pysolvers.cadical300_dec_vars(cadical, declared)
            for clause in self._clauses:
                pysolvers.cadical300_add_cl(cadical, clause)
            outcome = self._slice_cadical(cadical, assumptions)
            if outcome > 0 and pysolvers.cadical300_nof_vars(cadical) > declared:
                # python-sat would ask for the added variables too, and CaDiCaL abort the process.
                return self._run_cadical(assumptions, add_variables=False)
            if outcome > 0:
                self.witness = pysolvers.cadical300_model(cadical) or []
            elif outcome < 0:
                self.witness = pysolvers.cadical300_core(cadical, assumptions) or []
            return outcome > 0 if outcome else None
        finally:
            pysolvers.cadical300_del(cadical, None)

    def _slice_cadical(self, cadical: object, assumptions: list[int]) -> int:
        """Positive for satisfiable, negative for unsatisfiable, and 0 for giving up."""
        courtesy, outcome, seconds = Courtesy(), 0, 0.0
        headroom = Headroom()
        limited = headroom.check() is not None
        while not outcome and not self._interrupter.raised and seconds < _LONGEST_SLICE_SECONDS:
            courtesy.give_way()
            start = time.thread_time()
            pysolvers.cadical300_cbudget(cadical, _SLICE_CONFLICTS)
            outcome = pysolvers.cadical300_solve_lim(cadical, assumptions, 0)
            seconds = time.thread_time() - start
            if limited:
                headroom.check(has_run=True)
        return outcome
