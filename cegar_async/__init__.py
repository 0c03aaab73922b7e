"""A fast, async satisfiability solver for multi-modal logic K (ALC) and its extensions."""

from ._errors import AgentWarning, EvidenceError, InputError, ParseError, UnknownResultError
from ._evidence.checker import check
from ._evidence.model import Model, World
from ._evidence.proof import Proof
from ._orchestration.batch import solve_many
from ._orchestration.solving import prove, prove_async, solve, solve_async
from ._result import Progress, Result, Stats
from ._status import Status
from ._syntax.formula import FALSE, TRUE, Atom, Box, Diamond, Formula
from ._syntax.problem import Problem
from ._syntax.reading import parse, parse_file, read_problems

__all__ = [
    "FALSE",
    "TRUE",
    "AgentWarning",
    "Atom",
    "Box",
    "Diamond",
    "EvidenceError",
    "Formula",
    "InputError",
    "Model",
    "ParseError",
    "Problem",
    "Progress",
    "Proof",
    "Result",
    "Stats",
    "Status",
    "UnknownResultError",
    "World",
    "check",
    "parse",
    "parse_file",
    "prove",
    "prove_async",
    "read_problems",
    "solve",
    "solve_async",
    "solve_many",
]
__version__ = "0.1.0"

# Pickles and tracebacks then name the public place, and the private modules stay free to move.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
