"""Messages on standard error, and the progress line if that is a terminal."""

import os
import sys
import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._result import Progress

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 20


def describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    return str(error) or type(error).__name__


class Terminal:
    def __init__(self) -> None:
        self.is_interactive = sys.stderr.isatty()
        self._start = time.monotonic()
        self._bar = self._detail = ""
        self._shown = False

    def say(self, kind: str, message: object) -> None:
        self.clear()
        print(f"cegar-async: {kind}: {message}", file=sys.stderr, flush=True)

    def count(self, done: int, total: int) -> None:
        filled = _BAR_WIDTH * done // total
        self._bar = f"[{'#' * filled:.<{_BAR_WIDTH}}] {done}/{total} " if total > 1 else ""
        self._draw()

    def progress(self, progress: "Progress") -> None:
        self._detail = (
            f"{progress.phase}: {progress.layers_saturated:,} layers saturated, "
            f"{progress.worlds:,} worlds, {progress.elapsed:.1f} s"
        )
        self._draw()

    def clear(self) -> None:
        if self._shown:
            self._shown = False
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def _draw(self) -> None:
        if self.is_interactive and time.monotonic() - self._start > _QUIET_SECONDS:
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            line = (self._bar + self._detail)[: columns - 1]
            self._shown = True
            print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)
