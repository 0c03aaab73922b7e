"""One call on a knowledge base: its limits, its progress, and its turns in threads."""

import sys
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager
from functools import cache, partial
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeVar

from .._native.base import Budget, Counts
from .._options import require_number
from .._orchestration.head_start import Work, has_head_start, inside, need_loop, within
from .._orchestration.tasks import task_group
from .._orchestration.workers import Worker, slots
from .._result import Progress, Stats
from .pool import Pool
from .reasoner import Reasoner

if TYPE_CHECKING:
    from anyio import Semaphore
    from anyio.lowlevel import RunVar

T = TypeVar("T")

_PROGRESS_SECONDS = 0.1

# Each lane has slots of its own in an event loop, so that its work never waits for another's.
# Searches share theirs with ordinary solves.
Lane: TypeAlias = Literal["search", "quick turn", "addition"]
_SLOTS = 4


@cache
def _slots_by_loop(lane: Lane) -> "RunVar[Semaphore]":
    from anyio.lowlevel import RunVar

    return RunVar(f"cegar_async.slots for each {lane}")


def _slots(lane: Lane) -> "Semaphore":
    import anyio

    if lane == "search":
        return slots()
    variable = _slots_by_loop(lane)
    if variable.get(None) is None:
        variable.set(anyio.Semaphore(_SLOTS, fast_acquire=True))
    return variable.get()


class Job:
    """Its threads keep ``phase`` and ``tally`` up to date, for the progress callback."""

    def __init__(
        self,
        timeout: float | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> None:
        if timeout is not None:
            require_number("timeout", timeout, 0, whole=False)
        if memory_limit is not None:
            require_number("memory_limit", memory_limit, 1, whole=True)
        if progress is not None and not callable(progress):
            raise TypeError(f"progress is a function, not {progress!r}")
        self.memory_limit = memory_limit
        self.phase = "waiting"
        self.tally: Callable[[], tuple[int, int]] = lambda: (0, 0)  # classes done, and in all
        self._finished = Stats()
        self._stats_now: Callable[[], Stats] | None = None
        self._timeout = None if timeout is None else min(timeout, sys.float_info.max)
        self._progress = progress
        self._start = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def stats(self) -> Stats:
        now = self._stats_now
        return now() if now else self._finished

    @contextmanager
    def borrowed(self, pool: Pool, budget: Budget, *, quick: bool) -> Iterator[Reasoner]:
        """A reasoner, whose work within the block is counted as this job's."""
        with pool.lent(budget, self.memory_limit, quick=quick) as reasoner:
            (first, first_calls), earlier, start = reasoner.counts(), self._finished, self.elapsed

            def stats() -> Stats:
                last, calls = reasoner.counts()
                new = Counts(*(max(0, b - a) for a, b in zip(first, last, strict=True)))
                return Stats(
                    engines=("tableau",),
                    worlds=earlier.worlds + new.worlds,
                    cache_hits=earlier.cache_hits + new.cache_hits,
                    sat_calls=earlier.sat_calls + calls - first_calls,
                    learned_clauses=earlier.learned_clauses + new.learned,
                    restarts=earlier.restarts + new.restarts,
                    tableau_time=earlier.tableau_time + self.elapsed - start,
                )

            self._stats_now = stats
            try:
                yield reasoner
            finally:
                self._finished, self._stats_now = stats(), None

    async def run(self, work: Work[None]) -> str | None:
        """Returns which limit stopped the work, if any did."""

        async def whole() -> bool:
            await work()
            return True

        if self._progress:
            await need_loop()
        limited = partial(within, self._timeout, whole)
        try:
            ended = await (inside(self._reporting, limited) if self._progress else limited())
        except MemoryError:
            return "out of memory" if self.memory_limit is None else "memory limit"
        return None if ended else "timeout"

    async def in_thread(self, function: Callable[[Budget], T], lane: Lane = "search") -> T:
        async def work() -> T:
            async with Worker(self.memory_limit) as worker:
                return await worker.run(partial(function, worker.budget))

        return await self.in_slot(work, lane)

    async def in_slot(self, work: Work[T], lane: Lane = "search") -> T:
        if has_head_start():  # a loop of its own will have no other work
            return await work()
        async with _slots(lane):
            return await work()

    @asynccontextmanager
    async def _reporting(self) -> AsyncIterator[None]:
        async with task_group() as group:
            group.start_soon(self._report)
            yield
            group.cancel_scope.cancel()

    async def _report(self) -> None:
        import anyio

        while self._progress:
            done, total = self.tally()
            outcome = self._progress(
                Progress(
                    phase=self.phase,
                    layers_saturated=0,
                    worlds=self.stats.worlds,
                    elapsed=self.elapsed,
                    done=done,
                    total=total,
                )
            )
            if isinstance(outcome, Awaitable):
                await outcome
            await anyio.sleep(_PROGRESS_SECONDS)
