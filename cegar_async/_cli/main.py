"""The entry point, which turns every expected failure into a message and an exit status."""

import io
import os
import sys
import warnings

from .._errors import InputError
from .arguments import parse_arguments
from .check import check
from .solve import solve
from .terminal import Terminal, describe

_BAD_INPUT, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141


def main() -> int:
    arguments = parse_arguments(sys.argv[1:])
    terminal = Terminal()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: terminal.say("warning", message)
    try:
        return (solve if arguments.command == "solve" else check)(arguments, terminal)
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
