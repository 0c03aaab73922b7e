"""The command line's grammar."""

import argparse
import re

from .. import __version__
from .._native.reader import FORMATS
from .._options import ENGINES, Settings


def _size(text: str) -> int:
    match = re.fullmatch(r"(\d+\.?\d*)\s*([KMGT]?)(?:I?B)?", text.strip().upper())
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 500M or 2G")
    return int(float(match[1]) * (1 << 10 * " KMGT".index(match[2] or " ")))


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _add_question(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the question").add_argument
    add("--valid", action="store_true", help="ask for validity, not satisfiability")
    add(
        "--logic",
        action="append",
        default=[],
        metavar="[AGENT=]LOGIC",
        help="K (default), KD, KT, K4, KD4 or S4, for all agents or for one; may be repeated",
    )
    add(
        "--global",
        dest="global_files",
        action="append",
        default=[],
        metavar="FILE",
        help="formulas that hold in every world; may be repeated",
    )
    add("--number", type=int, metavar="N", help="only this problem of an LWB file")
    add("--format", choices=list(FORMATS), help="of the problems (default: found from the content)")


def _add_solve(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a file, a folder, or - for standard input")
    add(
        "-e",
        dest="texts",
        action="append",
        default=[],
        metavar="FORMULA",
        help="a problem given as text; may be repeated",
    )
    _add_question(parser)

    add = parser.add_argument_group("the search").add_argument
    add("--engine", choices=list(ENGINES), default=Settings.engine, help="default: %(default)s")
    add("--timeout", type=float, metavar="SECONDS", help="per problem")
    add("--memory-limit", type=_size, metavar="SIZE", help="per problem, such as 500M or 2G")
    add("--jobs", type=_count, metavar="N", help="solve N problems at once, in processes")
    add("--scheduler", metavar="ADDRESS", help="solve on this Dask cluster")

    add = parser.add_argument_group("the output").add_argument
    add("--json", action="store_true", help="print one JSON object per problem")
    add("--stats", action="store_true", help="also print counts and times")
    add("--model", action="store_true", help="also print a model or countermodel")
    add("--save-model", metavar="FILE", help="write the model as .json, .dot or .svg")
    add(
        "--max-worlds",
        type=_count,
        default=Settings.max_worlds,
        metavar="N",
        help="give no model that is larger (default: %(default)s)",
    )
    add("--proof", metavar="FILE", help="write a proof of unsatisfiability or validity")
    add("--conflict", action="store_true", help="name a minimal set of entries that conflict")


def _add_check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problem", metavar="PROBLEM", help="a file, or - for standard input")
    parser.add_argument("evidence", metavar="EVIDENCE", help="a model or a proof, as JSON")
    _add_question(parser)


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="cegar-async", description="A satisfiability solver for multi-modal logics."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    solve = commands.add_parser(
        "solve",
        allow_abbrev=False,
        help="decide satisfiability or validity",
        epilog="Exit status: 0 if all are answered, 1 if any is unknown, 2 for bad input.",
    )
    check = commands.add_parser(
        "check",
        allow_abbrev=False,
        help="verify a model or a proof",
        epilog="Exit status: 0 if accepted, 1 if rejected, 2 for bad input.",
    )
    _add_solve(solve)
    _add_check(check)
    if words[:1] != ["solve"]:
        return parser.parse_args(words)
    # A formula may begin with "-", and files may stand among the options.
    joined, rest = [], iter(words[1:])
    for word in rest:
        text = next(rest, None) if word == "-e" else None
        joined += [word] if text is None else ["-e", f" {text}" if text.startswith("-") else text]
    arguments = solve.parse_intermixed_args(joined, argparse.Namespace(command="solve"))
    if not arguments.files and not arguments.texts:
        solve.error("give a FILE, - for standard input, or -e FORMULA")
    return arguments
