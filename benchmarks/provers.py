"""How to put a problem to each prover, and how to read its answer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol

from . import convert, formats
from .corpus import Problem

CEGARBOX = "CEGARBox++"
KSP = "KSP 0.1.6"
PEERS = (CEGARBOX, KSP)
ENGINES = ("hybrid", "cegar", "recar", "portfolio", "ksp")

_CEGARBOX_FLAGS = {
    "K": [],
    "KD": ["--serial"],
    "KT": ["--reflexive"],
    "K4": ["--transitive"],
    "KD4": ["--serial", "--transitive"],
    "S4": ["--reflexive", "--transitive"],
}
_CEGARBOX_SPELLINGS = {"->": "=>", "<->": "<=>", "true": "$true", "false": "$false"}

_KSP_AXIOMS = {"KD": "ser", "KT": "ref", "K4": "trans", "KD4": "trans,ser", "S4": "trans,ref"}
_KSP_GLOBAL = re.compile(rb"^\s*set\s*\(\s*global\s*\)", re.MULTILINE | re.IGNORECASE)
# KSP rejects `p->q`, but reads `p -> q`.
_KSP_SPELLINGS = {"->": " -> ", "<->": " <-> "}

_ANSWER = re.compile(r"^\s*(Satisfiable|Unsatisfiable|Valid|Invalid|Unknown)\.?\s*$", re.MULTILINE)
_WORDS = {"Satisfiable": "sat", "Unsatisfiable": "unsat"}
_OF_NEGATION = {"sat": "invalid", "unsat": "valid"}


@dataclass
class Question:
    """A problem on its way to the provers, which share one conversion of it."""

    problem: Problem
    scratch: Path

    @cached_property
    def formula(self) -> convert.Formula:
        """The formula whose satisfiability settles the problem. Raises `Untranslatable`."""
        problem = self.problem
        formula = convert.normalise(formats.unframe(problem.text()), negate=problem.asks_validity)
        if formula.agents > 1 and problem.logic != "K":
            raise formats.Untranslatable(f"{problem.logic} is only set up for one agent")
        return formula

    def write(self, name: str, text: str) -> str:
        """Write a scratch file and return its path."""
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return str(path)


class Prover(Protocol):
    """A program under test."""

    @property
    def name(self) -> str:
        """Its name in the results."""

    def prepare(self, question: Question) -> list[str]:
        """Write the input and return the command line. Raises `Untranslatable`."""


@dataclass(frozen=True)
class Engine:
    """One engine of cegar-async, which reads every format as it is."""

    executable: str
    name: str

    def prepare(self, question: Question) -> list[str]:
        """Return the command line. Only a formula out of an LWB file needs a new file."""
        problem = question.problem
        if problem.number is None:
            file = str(problem.path.absolute())
        else:
            file = question.write("problem.txt", problem.text() + "\n")
        command = [self.executable, "solve", file, "--engine", self.name]
        if problem.logic != "K":
            command += ["--logic", problem.logic]
        if problem.asks_validity:
            command.append("--valid")
        return command


@dataclass(frozen=True)
class CegarBox:
    """CEGARBox++, with its default options."""

    executable: str
    name: str = CEGARBOX

    def prepare(self, question: Question) -> list[str]:
        """Write the formula on one line, and return the command line."""
        logic = question.problem.logic
        if logic not in _CEGARBOX_FLAGS:
            raise formats.Untranslatable(f"no options are known for {logic}")
        file = question.write("cegarbox.txt", question.formula.spell(_CEGARBOX_SPELLINGS) + "\n")
        return [self.executable, "-f", file, *_CEGARBOX_FLAGS[logic]]


@dataclass(frozen=True)
class Ksp:
    """KSP, with configuration files for each logic. Those under "" serve the other logics."""

    executable: str
    configurations: Mapping[str, Sequence[str]]
    name: str = KSP

    def prepare(self, question: Question) -> list[str]:
        """Write the formula and the axioms of its logic, and return the command line."""
        logic = question.problem.logic
        command = [self.executable]
        configurations = self.configurations.get(logic) or self.configurations[""]
        for configuration in configurations:
            command += ["-c", configuration]
        if logic != "K":
            if logic not in _KSP_AXIOMS:
                raise formats.Untranslatable(f"no options are known for {logic}")
            axioms = question.write("axioms.conf", f"set(box,{_KSP_AXIOMS[logic]}).\n")
            command += ["-c", axioms]
            # The layered calculus gives wrong answers beyond K without this reduction.
            # The global calculus has rules for the axioms, and the reduction slows it down.
            if not any(_KSP_GLOBAL.search(Path(file).read_bytes()) for file in configurations):
                command.append("-global2local")
        text = f"sos(formulas).\n{question.formula.spell(_KSP_SPELLINGS)}.\nend_of_list.\n"
        return [*command, "-i", question.write("problem.ksp", text)]


def read_answer(prover: Prover, problem: Problem, output: str) -> str | None:
    """Return the answer in the index's words, "unknown", or None unless there is just one."""
    words: set[str] = set(_ANSWER.findall(output))
    if len(words) != 1:
        return None
    (word,) = words
    answer = _WORDS.get(word, word.lower())
    if problem.asks_validity and prover.name in PEERS:  # they were given the negation
        return _OF_NEGATION.get(answer, answer)
    return answer
