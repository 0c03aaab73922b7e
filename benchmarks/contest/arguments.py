"""The options that `run` and `classify` share."""

import argparse
import math
import re
import shutil
import sys
from pathlib import Path

from .. import BenchmarkError


def add_shared(parser: argparse.ArgumentParser) -> None:
    """Declare where the results go, our executable, and the caps."""
    add = parser.add_argument
    add("--results", type=Path, required=True, metavar="FILE", help="JSON lines to add to")
    add("--solver", metavar="EXE", help="cegar-async (default: beside this Python, or on PATH)")
    add = parser.add_argument_group("caps on each run").add_argument
    add("--timeout", type=_seconds, default=10.0, metavar="SECONDS", help="default: 10")
    add("--memory", type=_size, default="8G", metavar="SIZE", help="address space (default: 8G)")


def solver(options: argparse.Namespace) -> str:
    """The cegar-async under test."""
    beside = shutil.which("cegar-async", path=Path(sys.executable).parent)
    return executable(options.solver or beside or "cegar-async")


def executable(name: str) -> str:
    """The path of a program. Raises `BenchmarkError` if there is none."""
    if path := shutil.which(name):
        return path
    raise BenchmarkError(f"{name} is not an executable")


def file(name: str) -> str:
    """The absolute path of a file. Raises `BenchmarkError` if there is none."""
    if not Path(name).is_file():
        raise BenchmarkError(f"{name} is not a file")
    return str(Path(name).absolute())


def names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("expected a whole number above zero")
    return int(text)


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from None


def _seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("expected a number of seconds above zero")
    return float(text)


def _size(text: str) -> int:
    if not (size := re.fullmatch(r"(\d+(?:\.\d+)?)([KMGT])(?:I?B)?", text.upper())):
        raise argparse.ArgumentTypeError("expected a size such as 512M or 8G")
    return int(float(size[1]) * 1024 ** ("KMGT".index(size[2]) + 1))
