"""Runs a solve for a caller that is not async, in an event loop of its own."""

import asyncio
import sys
import threading
from collections.abc import Awaitable, Callable

import anyio

from .._result import Result
from .._status import Status

_POLL_SECONDS = 0.02


def _loop_is_running() -> bool:
    trio = sys.modules.get("trio")
    for current in (asyncio.get_running_loop, *([trio.lowlevel.current_task] if trio else [])):
        try:
            current()
        except RuntimeError:
            continue
        return True
    return False


def _run_in_own_loop(work: Callable[[], Awaitable[Result]]) -> Result:
    """Leaves the thread's own event loop, if it has one set, as it is."""
    return anyio.run(work, backend_options={"loop_factory": asyncio.new_event_loop})


def run_until(abandoned: Callable[[], bool], work: Callable[[], Awaitable[Result]]) -> Result:
    """Runs ``work`` in this thread, and cancels it soon after it is abandoned."""

    async def watched() -> Result:
        task = asyncio.ensure_future(work())
        while not task.done():
            if abandoned():
                task.cancel()
                await asyncio.wait([task])
            else:
                await asyncio.wait([task], timeout=_POLL_SECONDS)
        return Result(status=Status.UNKNOWN, reason="cancelled") if task.cancelled() else await task

    return _run_in_own_loop(watched)


def run_blocking(work: Callable[[], Awaitable[Result]]) -> Result:
    if not _loop_is_running():
        return _run_in_own_loop(work)
    # As in Jupyter: a thread can run only one loop, so ours goes to another.
    from concurrent.futures import ThreadPoolExecutor

    interrupted = threading.Event()
    with ThreadPoolExecutor(1) as helper:
        try:
            return helper.submit(run_until, interrupted.is_set, work).result()
        finally:
            interrupted.set()
