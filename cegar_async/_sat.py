"""An incremental, interruptible SAT solver. No other module touches python-sat.

This calls python-sat's compiled module, ``pysolvers``. Its wrapper ``pysat.solvers`` takes ten
times as long to import, which would double the time of a small run of the command line.
"""

import threading
from collections.abc import Sequence
from functools import partial

import pysolvers

# Most calls end within this many propagations, and these keep the GIL: see build_ksp.py.
_BRIEF_PROPAGATIONS = 30_000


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

    def run(self, solver: object, assumptions: Sequence[int]) -> bool | None:
        with self._lock:
            if self.raised:
                return None
            self._running = solver
        try:
            answer: bool | None = pysolvers.minisat22_solve_lim(solver, assumptions, 0, 1)
            return answer
        finally:
            with self._lock:
                self._running = None
            pysolvers.minisat22_clearint(solver)


class SatSolver:
    def __init__(self, interrupter: Interrupter) -> None:
        self._interrupter = interrupter
        self._solver = pysolvers.minisat22_new()
        self.add_clause = partial(pysolvers.minisat22_add_cl, self._solver)

    def solve(self, assumptions: Sequence[int]) -> bool | None:
        """Whether the clauses and assumptions are satisfiable; ``None`` if interrupted."""
        pysolvers.minisat22_pbudget(self._solver, _BRIEF_PROPAGATIONS)
        answer: bool | None = pysolvers.minisat22_solve_lim(self._solver, assumptions, 0, 0)
        if answer is not None:
            return answer
        pysolvers.minisat22_pbudget(self._solver, -1)
        return self._interrupter.run(self._solver, assumptions)

    def model(self) -> list[int]:
        return pysolvers.minisat22_model(self._solver) or []

    def core(self) -> list[int]:
        return pysolvers.minisat22_core(self._solver) or []

    def close(self) -> None:
        pysolvers.minisat22_del(self._solver)
