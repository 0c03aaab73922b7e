"""Lets a coroutine begin before there is an event loop, which a small problem then never needs.

Loading asyncio takes longer than most problems do, and even a new loop costs more than a small one.
So a blocking caller drives the coroutine by hand. During this head start it waits for its threads
by blocking, briefly. When it has to do more than that, it awaits ``need_loop``, and the caller
resumes it within a loop. The code that runs is the same either way.
"""

import threading
import time
import types
from collections.abc import Callable, Coroutine, Generator
from contextlib import AbstractAsyncContextManager
from typing import Any, Generic, TypeAlias, TypeVar

T = TypeVar("T")
Work: TypeAlias = Callable[[], Coroutine[Any, Any, T]]


class _ThisThread(threading.local):
    seconds_left: Callable[[], float] | None = None


_this_thread = _ThisThread()


def seconds_left() -> float | None:
    """For how long the running coroutine may block, or ``None`` if it is in a loop."""
    return None if _this_thread.seconds_left is None else _this_thread.seconds_left()


@types.coroutine
def need_loop() -> Generator[None, None, None]:
    """Ends a head start, if there is one. AnyIO may be used only after this."""
    if _this_thread.seconds_left is not None:
        yield


class HeadStart(Generic[T]):
    """Runs ``work`` until it has a ``result`` or is ``unfinished``. Awaiting this does the rest."""

    result: T

    def __init__(
        self, work: Coroutine[Any, Any, T], seconds_left: Callable[[], float] | None = None
    ) -> None:
        self._work = work
        self.unfinished = True
        outer = _this_thread.seconds_left
        _this_thread.seconds_left = seconds_left or outer
        try:
            work.send(None)
        except StopIteration as end:
            self.unfinished, self.result = False, end.value
        finally:
            _this_thread.seconds_left = outer

    def __await__(self) -> Generator[Any, None, T]:
        return self._work.__await__()


async def inside(scope: Callable[[], AbstractAsyncContextManager[object]], work: Work[T]) -> T:
    """Does ``work`` inside a scope that needs a loop, and so is put off during a head start.

    The work may thus be under way when the scope is entered, which must then not wait or fail.
    """
    begun = None if _this_thread.seconds_left is None else HeadStart(work())
    if begun and not begun.unfinished:
        return begun.result
    await need_loop()
    async with scope():
        return await (begun or work())


async def within(seconds: float | None, work: Work[T]) -> T | None:
    """The result of ``work``, or ``None`` if the time is up first. Starting a loop is not timed."""
    if seconds is None:
        return await work()
    begun = None
    if outer := _this_thread.seconds_left:
        deadline = time.perf_counter() + seconds
        begun = HeadStart(work(), lambda: min(outer(), deadline - time.perf_counter()))
        if not begun.unfinished:
            return begun.result
        seconds = deadline - time.perf_counter()
        await need_loop()
    import anyio

    with anyio.move_on_after(seconds):
        return await (begun or work())
    return None
