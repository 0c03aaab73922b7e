"""Runs blocking work off the event loop, so that cancelling the task also stops the work."""

import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from typing import TYPE_CHECKING, Self, TypeVar

from .._native.base import Budget
from .head_start import has_head_start
from .threads import in_thread

if TYPE_CHECKING:  # AnyIO loads only once there is a loop: see head_start.py
    from anyio import Semaphore
    from anyio.lowlevel import RunVar

T = TypeVar("T")

# So many solves run at once in an event loop, with two threads each. Others wait their turn.
_SLOTS = 8

_FREED_AT_ONCE = 4 << 20  # bytes that take the event loop under a millisecond to free
_STOP_SECONDS = 0.001  # stopped work usually ends within this, so the event loop waits for it


@cache
def _slots_by_loop() -> "RunVar[Semaphore]":
    from anyio.lowlevel import RunVar

    return RunVar("cegar_async.slots")


def slots() -> "Semaphore":
    """Bounds the threads that the running event loop has at work."""
    import anyio

    variable = _slots_by_loop()
    if variable.get(None) is None:
        variable.set(anyio.Semaphore(_SLOTS, fast_acquire=True))
    return variable.get()


class Worker:
    """One line of blocking work, with its budget and its native resources.

    A cancelled ``run`` returns at once. Leaving the ``async with`` stops the work, waits for it,
    and frees the resources. The lock sees to it that nothing is freed while in use, even if the
    event loop is torn down in between.
    """

    def __init__(self, memory_limit: int | None) -> None:
        self.budget = Budget(memory_limit)
        self.resources = ExitStack()
        self._in_use = threading.Lock()

    async def run(self, function: Callable[[], T]) -> T:
        def guarded() -> T:
            with self._in_use:
                self.budget.check()
                return function()

        return await in_thread(guarded, self.budget.stop)

    def can_close_at_once(self) -> bool:
        if not self._in_use.acquire(timeout=_STOP_SECONDS):
            return False
        self._in_use.release()
        return self.budget.used <= _FREED_AT_ONCE

    def close(self) -> None:
        self.budget.stop()
        with self._in_use:
            self.resources.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await close_all(self)


async def close_all(*workers: Worker) -> None:
    """Closes the workers in this order, whether or not the task is cancelled."""

    def close() -> None:
        for worker in workers:
            worker.close()

    for worker in workers:
        worker.budget.stop()
    try:
        if not has_head_start() and not all(worker.can_close_at_once() for worker in workers):
            import anyio

            with anyio.CancelScope(shield=True), suppress(MemoryError):
                await in_thread(close)
    finally:
        close()  # asyncio's own cancellation passes the shield, perhaps before the thread starts
