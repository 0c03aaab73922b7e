"""Runs async work for a caller that is not async, in an event loop of its own."""

import math
import signal
import sys
import threading
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from contextvars import copy_context
from types import FrameType
from typing import Self, TypeVar

from .._errors import Stopped
from .head_start import Cancelled, HeadStart, need_loop

T = TypeVar("T")

_POLL_SECONDS = 0.01
_INSISTING_SECONDS = 1.0  # a Ctrl-C that comes this long after the first does not wait for anything


def _loop_is_running() -> bool:
    """In a process forked from within Trio, one seems to be."""
    asyncio, sniffio = sys.modules.get("asyncio"), sys.modules.get("sniffio")
    if asyncio:
        with suppress(RuntimeError):
            return bool(asyncio.get_running_loop())
    return bool(sniffio and sniffio.thread_local.name)


def _run_in_own_loop(abandoned: Callable[[], bool], work: Awaitable[T]) -> T:
    """Leaves the thread's own event loop, if it has one set, as it is."""
    import asyncio

    import anyio

    def watch(task: "asyncio.Task[object] | None") -> None:
        if task and not (abandoned() and task.cancel()):
            task.get_loop().call_later(_POLL_SECONDS, watch, task)

    async def watched() -> T:
        asyncio.get_running_loop().call_soon(watch, asyncio.current_task())
        return await work

    context = copy_context()
    if sniffio := sys.modules.get("sniffio"):
        # A thread or a forked process inherits this from a loop that does not run in it.
        context.run(sniffio.current_async_library_cvar.set, None)
    options = {"loop_factory": asyncio.new_event_loop}
    try:
        return context.run(lambda: anyio.run(watched, backend_options=options))
    except asyncio.CancelledError:
        if abandoned():
            raise Stopped from None
        raise


def _run_in_helper(abandoned: Callable[[], bool], work: Awaitable[T]) -> T:
    """As in Jupyter: a thread can run only one loop, so ours goes to another."""
    from concurrent.futures import ThreadPoolExecutor

    left = threading.Event()
    with ThreadPoolExecutor(1) as helper:
        try:
            return helper.submit(
                _run_in_own_loop, lambda: left.is_set() or abandoned(), work
            ).result()
        finally:
            left.set()


def run_until(
    abandoned: Callable[[], bool], work: Callable[[], Awaitable[T]], *, head_start: bool = False
) -> T:
    """Runs ``work``. Soon after that is abandoned, cancels it and raises ``Stopped``.

    With ``head_start``, the loop is started only when the work awaits ``need_loop``.
    """

    async def whole() -> T:
        if not head_start:
            await need_loop()
        return await work()

    def cancel_if_abandoned() -> None:
        if abandoned():
            raise Cancelled

    try:
        begun = HeadStart(whole(), cancel_if_abandoned)
    except Cancelled:
        raise Stopped from None
    if not begun.unfinished:
        return begun.result
    return (_run_in_helper if _loop_is_running() else _run_in_own_loop)(abandoned, begun)


class _HeldInterrupt:
    """Holds back what the handler of Ctrl-C raises until the end of the block.

    Raised in the midst of an event loop, it could lose a task's wake-up, and so hang the clean-up.
    """

    def __init__(self) -> None:
        self.error: BaseException | None = None
        self._insisting_from = math.inf
        self._handler = signal.getsignal(signal.SIGINT)

    def _hold(self, number: int, frame: FrameType | None) -> None:
        try:
            if callable(self._handler):
                self._handler(number, frame)
        except BaseException as error:
            if time.monotonic() > self._insisting_from:
                raise
            if self.error is None:
                self.error, self._insisting_from = error, time.monotonic() + _INSISTING_SECONDS

    def __enter__(self) -> Self:
        if callable(self._handler):
            with suppress(ValueError):  # not in the main thread
                signal.signal(signal.SIGINT, self._hold)
        return self

    def __exit__(self, *_: object) -> None:
        if signal.getsignal(signal.SIGINT) == self._hold:
            signal.signal(signal.SIGINT, self._handler)
        if self.error is not None:
            raise self.error from None


def run_blocking(work: Callable[[], Awaitable[T]], *, head_start: bool = False) -> T:
    """Works in any thread. Ctrl-C cancels ``work``, and is raised when that has ended."""
    with _HeldInterrupt() as interrupt:
        return run_until(lambda: interrupt.error is not None, work, head_start=head_start)
