"""The processes behind ``--jobs``."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from typing import Any, TypeVar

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


class Pool(Executor):
    """A process pool that starts anew after a worker dies, so only the calls under way fail."""

    def __init__(self, size: int) -> None:
        self._size = size
        # Forking saves the imports, and is safe now: the first call forks all, before any thread.
        self._pool = self._start("fork" if sys.platform == "linux" else "spawn")
        self._pool.submit(int)

    def _start(self, method: str) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(self._size, multiprocessing.get_context(method), _follow_parent)

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        try:
            return self._pool.submit(fn, *args, **kwargs)
        except BrokenExecutor:
            self._pool = self._start("spawn")
            return self._pool.submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._pool.shutdown(wait, cancel_futures=cancel_futures)
