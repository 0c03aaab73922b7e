"""The entry point, which turns every expected failure into a message and an exit status."""

import gc
import io
import os
import sys
import warnings

from .._errors import InputError
from .terminal import Terminal, describe

_BAD_INPUT, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141


def _run(terminal: Terminal) -> int:
    """Imports take most of a small run, so they are few, and the collector leaves them alone."""
    gc.disable()
    from .arguments import parse_arguments

    arguments = parse_arguments(sys.argv[1:])
    if arguments.command == "solve":
        from .solve import solve as command
    else:
        from .check import check as command
    gc.freeze()
    gc.enable()
    return command(arguments, terminal)


def main() -> int:
    terminal = Terminal()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: terminal.say("warning", message)
    try:
        return _run(terminal)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except (InputError, OSError) as error:
        terminal.say("error", describe(error))
        return _BAD_INPUT
    finally:
        terminal.clear()
