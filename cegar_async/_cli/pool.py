"""The processes behind ``--jobs``."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from .._orchestration import remote  # noqa: F401 (loaded once, before the workers are forked)

T = TypeVar("T")


def _follow_parent() -> None:
    """Ctrl-C is the parent's to handle, and a worker does not outlive it."""

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=exit_with_parent, daemon=True).start()


@contextmanager
def _ctrl_c_put_off() -> Iterator[None]:
    """A worker that starts within this inherits it, and so is safe until it can ignore Ctrl-C."""
    if sys.platform == "win32":
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class Pool(Executor):
    """A process pool that starts anew after a worker dies, so only the calls under way fail."""

    def __init__(self, size: int) -> None:
        self._size = size
        # Forking saves the imports, and is safe now: the first call forks all, before any thread.
        self._pool = self._start("fork" if sys.platform == "linux" else "spawn")
        self.submit(int)

    def _start(self, method: str) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(self._size, multiprocessing.get_context(method), _follow_parent)

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        with _ctrl_c_put_off():
            try:
                return self._pool.submit(fn, *args, **kwargs)
            except BrokenExecutor:
                self._pool = self._start("spawn")
                return self._pool.submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._pool.shutdown(wait, cancel_futures=cancel_futures)
