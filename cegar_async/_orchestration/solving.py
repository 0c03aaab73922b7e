"""The public functions for one formula."""

from functools import partial
from typing import Unpack

import anyio
from anyio.lowlevel import RunVar

from .._options import Options, settings_from
from .._result import Result
from .._syntax.question import Source, freeze
from .blocking import run_blocking
from .stages import ProgressCallback, Solve

# So many solves run at once in an event loop, with two threads each. Others wait their turn.
_SLOTS = 8

_slots = RunVar[anyio.Semaphore]("cegar_async.slots")


async def _solve(
    formula: Source, options: Options, progress: ProgressCallback | None, *, negate: bool
) -> Result:
    if progress is not None and not callable(progress):
        raise TypeError(f"progress is a function, not {progress!r}")
    settings = settings_from(options, negate=negate)
    solve = Solve(freeze(formula, in_order=settings.conflict), settings)
    if _slots.get(None) is None:
        _slots.set(anyio.Semaphore(_SLOTS, fast_acquire=True))
    return await solve.run(_slots.get(), progress)


async def solve_async(
    formula: Source, *, progress: ProgressCallback | None = None, **options: Unpack[Options]
) -> Result:
    """Decides whether ``formula`` is satisfiable, on asyncio or Trio.

    ``formula`` is text, a ``Formula``, a ``Problem``, a ``pathlib.Path``, or a list of these to be
    conjoined. The options are:

    - ``engine``: "hybrid" (the default), "cegar", "ksp", "recar" or "portfolio".
    - ``timeout`` in seconds and ``memory_limit`` in bytes. Reaching one gives the status unknown.
    - ``logic``: one of the 15 logics from K to S5, or a mapping from agents to these.
    - ``relations``: axioms such as ``"parent ; brother <= uncle"``.
    - ``global_assumptions``: formulas that hold in every world.
    - ``model``, ``proof``, ``conflict``: ask for evidence. ``max_worlds`` limits the model.
    - ``progress``: a function, plain or async, that gets a ``Progress`` ten times a second.

    Returns a ``Result`` whose status is sat, unsat or unknown. Raises ``InputError`` for bad input,
    and ``OSError`` for a path that can't be read. On cancellation, both engines stop and their
    memory is freed before the call ends.
    """
    return await _solve(formula, options, progress, negate=False)


async def prove_async(
    formula: Source, *, progress: ProgressCallback | None = None, **options: Unpack[Options]
) -> Result:
    """Like ``solve_async``, for validity: the status is valid, invalid or unknown.

    Global assumptions are premises, and a model is a countermodel.
    """
    return await _solve(formula, options, progress, negate=True)


def solve(
    formula: Source, *, progress: ProgressCallback | None = None, **options: Unpack[Options]
) -> Result:
    """The blocking form of ``solve_async``. It works in any thread, and Ctrl-C stops it."""
    return run_blocking(partial(_solve, formula, options, progress, negate=False))


def prove(
    formula: Source, *, progress: ProgressCallback | None = None, **options: Unpack[Options]
) -> Result:
    """The blocking form of ``prove_async``."""
    return run_blocking(partial(_solve, formula, options, progress, negate=True))
