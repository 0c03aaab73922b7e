"""Runs blocking work off the event loop, so that cancelling the task also stops the work."""

import math
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack, asynccontextmanager
from typing import Self, TypeVar

import anyio
import anyio.to_thread
from anyio.abc import TaskGroup

from .._native import Budget

T = TypeVar("T")

_FREED_AT_ONCE = 4 << 20  # bytes that take the event loop under a millisecond to free


async def in_thread(function: Callable[[], T], *, abandon_on_cancel: bool) -> T:
    """Takes nothing from the host's thread limiter. Our callers bound their threads themselves."""
    return await anyio.to_thread.run_sync(
        function, abandon_on_cancel=abandon_on_cancel, limiter=anyio.CapacityLimiter(math.inf)
    )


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

        return await in_thread(guarded, abandon_on_cancel=True)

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
        if any(w._in_use.locked() or w.budget.used > _FREED_AT_ONCE for w in workers):
            with anyio.CancelScope(shield=True):
                await in_thread(close, abandon_on_cancel=False)
    finally:
        close()  # asyncio's own cancellation passes the shield, perhaps before the thread starts


@asynccontextmanager
async def task_group() -> AsyncIterator[TaskGroup]:
    """A task group that raises a lone exception as it is, not inside a group."""
    try:
        async with anyio.create_task_group() as group:
            yield group
        return
    except BaseExceptionGroup as errors:
        if len(errors.exceptions) > 1:
            raise
        error = errors.exceptions[0]
    raise error
