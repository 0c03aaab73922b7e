"""Solves on a ``concurrent.futures.Executor``, and stops them when the batch is left.

An executor can't cancel a call that has begun, so the call watches for itself. On this machine it
watches a flag file, which is empty until the batch ends. On Dask it also asks its worker.
"""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from contextlib import nullcontext, suppress
from functools import partial
from typing import Self

import anyio

from .._options import Settings
from .._result import Result, failed
from .._syntax.question import Source
from .blocking import run_until
from .stages import Solve
from .workers import in_thread

# A call may be queued behind other work, or out of sight of the flag, so the wait has an end.
_GRACE_SECONDS = 2.0


def _dask_cancellation() -> Callable[[], bool]:
    try:
        worker = sys.modules["distributed"].get_worker()
        tasks, key = worker.state.tasks, worker.get_current_task()
    except (AttributeError, KeyError, ValueError):
        return lambda: False
    return lambda: getattr(tasks.get(key), "state", None) == "cancelled"


def solve_on_worker(source: Source, settings: Settings, flag: str, serial: int) -> Result:
    """``serial`` keeps Dask from taking equal calls for one."""
    cancelled_by_dask = _dask_cancellation()

    def abandoned() -> bool:
        with suppress(OSError):
            if os.stat(flag).st_size:
                return True
        return cancelled_by_dask()

    try:
        return run_until(abandoned, lambda: Solve(source, settings).run(nullcontext(), None))
    except Exception as error:
        return failed(error)


class Remote:
    """An executor, for as long as one batch uses it. It is not shut down."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._running: set[Future[Result]] = set()
        self._submitted = 0

    async def __aenter__(self) -> Self:
        import tempfile

        self._flag_descriptor, self._flag = tempfile.mkstemp(prefix="cegar-async-")
        return self

    async def __aexit__(self, *_: object) -> None:
        with open(self._flag_descriptor, "wb") as flag:
            flag.write(b"stop")
        begun = [future for future in self._running if not future.cancel()]

        def remove_flag(_: object = None) -> None:
            """Not before the last call has ended: one that is queued has yet to see it."""
            if all(future.done() for future in begun):
                with suppress(FileNotFoundError):
                    os.unlink(self._flag)

        for future in begun:
            future.add_done_callback(remove_flag)
        if begun:
            with anyio.CancelScope(shield=True):
                await in_thread(partial(wait, begun, _GRACE_SECONDS), abandon_on_cancel=False)
        remove_flag()

    async def solve(self, source: Source, settings: Settings) -> Result:
        self._submitted += 1
        call = source, settings, self._flag, self._submitted
        future = self._executor.submit(solve_on_worker, *call)
        self._running.add(future)
        settled = threading.Event()
        future.add_done_callback(lambda _: settled.set())
        try:
            await in_thread(settled.wait, abandon_on_cancel=True)
        finally:
            settled.set()
        self._running.remove(future)
        return future.result()
