"""The entry point, which turns every expected failure into a message and an exit status."""

import gc
import io
import os
import signal
import sys
import time
import warnings

from .._errors import InputError
from .terminal import Terminal, describe

_BAD_INPUT, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141
_CLEAN_UP_SECONDS = 1.0


class _CtrlC:
    """The first stops the work in good order. Another ends the process, if that takes too long."""

    def __init__(self) -> None:
        self._first: float | None = None

    def __call__(self, *_: object) -> None:
        if self._first is None:
            self._first = time.monotonic()
            raise KeyboardInterrupt
        if time.monotonic() > self._first + _CLEAN_UP_SECONDS:
            os._exit(_INTERRUPTED)


def _run(terminal: Terminal) -> int:
    """Imports take most of a small run, so they are few, and the collector leaves them alone."""
    gc.disable()
    from .arguments import parse_arguments

    arguments = parse_arguments(sys.argv[1:])
    gc.freeze()
    gc.enable()
    status: int = arguments.run(arguments, terminal)
    return status


def _run_and_report(terminal: Terminal) -> int:
    try:
        return _run(terminal)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except (InputError, OSError) as error:
        terminal.say("error", describe(error))
        return _BAD_INPUT
    finally:
        terminal.clear()


def main() -> int:
    terminal = Terminal()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: terminal.say("warning", message)
    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, _CtrlC())
        return _run_and_report(terminal)
    except KeyboardInterrupt:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # as it exits, Python drops our handler
        return _INTERRUPTED
