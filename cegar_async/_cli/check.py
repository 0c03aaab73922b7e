"""``cegar-async check``."""

import argparse
import signal

from .._errors import EvidenceError, InputError
from .._evidence import checker
from .._evidence.files import read_json
from .._evidence.model import Model
from .._evidence.proof import Proof
from .._native.base import Budget
from .._syntax.problem import Problem
from .arguments import add_question
from .inputs import Input, global_assumptions_from, logic_from
from .output import WORDS
from .terminal import Terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 if accepted, 1 if rejected, 2 for bad input."
    parser.add_argument("problem", metavar="PROBLEM", help="a file, or - for standard input")
    parser.add_argument("evidence", metavar="EVIDENCE", help="a model or a proof, as JSON")
    add_question(parser)


def _problem(arguments: argparse.Namespace) -> Problem:
    problem, *others = Input(arguments.problem).chosen_problems(arguments, Budget())
    if others:
        hint = ": choose one with --number" if arguments.number is None else " with that number"
        raise InputError(f"{arguments.problem} has several problems{hint}")
    return problem


def _evidence(path: str) -> Model | Proof:
    """A proof, a model, or a line of ``solve --json --model``."""
    data = read_json(path)
    if isinstance(data, dict) and "claim" in data:
        return Proof.from_json(data)
    return Model.from_json(data.get("model", data) if isinstance(data, dict) else data)


def check(arguments: argparse.Namespace, terminal: Terminal) -> int:
    problem, assumptions = _problem(arguments), global_assumptions_from(arguments)
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)  # even in the middle of a SAT call
    try:
        status = checker.check(
            problem,
            _evidence(arguments.evidence),
            valid=arguments.valid,
            logic=logic_from(arguments),
            global_assumptions=assumptions,
        )
    except EvidenceError as error:
        print(f"Rejected: {error}")
        return 1
    finally:
        signal.signal(signal.SIGINT, handler)
    print(f"Accepted: {WORDS[status]}")
    return 0
