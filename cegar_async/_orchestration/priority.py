"""Keeps work that may never pay from taking a core that another thread wants."""

import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import anyio

from .tasks import task_group
from .workers import Worker

T = TypeVar("T")

# A layer that saturation finishes seldom takes more than a few times as long as all before it.
_FIRST_CREDIT_SECONDS = 0.01
_CREDIT_PER_SECOND = 3
_NICENESS = 10  # beside a busy thread, this leaves a tenth of a core
_SHORTEST_WAIT_SECONDS = 0.002


class Speculation:
    """Runs calls on a worker. Each that ends earns credit, in CPU time, for those that follow.

    A call that overdraws this goes on at a low priority, which ends with its thread. On an idle
    core it is then as fast as before. Only Linux gives each thread a niceness of its own.
    """

    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        self._credit = _FIRST_CREDIT_SECONDS
        self._thread: tuple[int, int] | None = None  # its number and its clock

    async def run(self, function: Callable[[], T]) -> T:
        if sys.platform != "linux":
            return await self._worker.run(function)

        def call() -> T:
            clock = time.pthread_getcpuclockid(threading.get_ident())
            self._thread = threading.get_native_id(), clock
            try:
                return function()
            finally:
                self._thread = None
                self._credit += _CREDIT_PER_SECOND * time.thread_time()

        async with task_group() as group:
            group.start_soon(self._demote_when_overdrawn)
            result = await self._worker.run(call)
            group.cancel_scope.cancel()
        return result

    async def _demote_when_overdrawn(self) -> None:
        left = self._credit
        with suppress(OSError):  # the thread has just ended, or the system does not allow this
            while True:
                await anyio.sleep(max(left, _SHORTEST_WAIT_SECONDS))
                if thread := self._thread:
                    number, clock = thread
                    if (left := self._credit - time.clock_gettime(clock)) <= 0:
                        break
            niceness = os.getpriority(os.PRIO_PROCESS, number)
            os.setpriority(os.PRIO_PROCESS, number, niceness + _NICENESS)
