"""How to put a problem to each prover, and how to read its answer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol

from .. import formats
from ..corpus import OWN_LOGIC, Problem
from . import convert

CEGARBOX = "CEGARBox++"
KSP = "KSP 0.1.6"
CHEETAH = "S5Cheetah"
S52SAT = "S52SAT"
PEERS = (CEGARBOX, KSP, CHEETAH, S52SAT)
ENGINES = ("hybrid", "cegar", "recar", "portfolio", "ksp")

_AXIOMS = {
    "K": "",
    "KD": "D",
    "KT": "T",
    "KB": "B",
    "KDB": "DB",
    "KTB": "TB",
    "K4": "4",
    "KD4": "D4",
    "S4": "T4",
    "KB4": "B4",
    "K5": "5",
    "KD5": "D5",
    "K45": "45",
    "KD45": "D45",
    "S5": "T5",
}

_CEGARBOX_FLAGS = {
    "D": "--serial",
    "T": "--reflexive",
    "B": "--symmetric",
    "4": "--transitive",
    "5": "--euclidean",
}
# In these logics its default prover calls unsatisfiable problems satisfiable.
_CEGARBOX_REDUCTIONS = {
    **dict.fromkeys(["KB4", "S5"], "--localReduction"),
    **dict.fromkeys(["K45", "KD45"], "--globalReduction"),
}
_CEGARBOX_SPELLINGS = {"->": "=>", "<->": "<=>", "true": "$true", "false": "$false"}

_KSP_AXIOMS = {"D": "ser", "T": "ref", "B": "sym", "4": "trans", "5": "euc1,euc2"}
_KSP_GLOBAL = re.compile(rb"^\s*set\s*\(\s*global\s*\)", re.MULTILINE | re.IGNORECASE)
# KSP rejects `p->q`, but reads `p -> q`.
_KSP_SPELLINGS = {"->": " -> ", "<->": " <-> "}

_S5_OPTIONS = {CHEETAH: [], S52SAT: ["-diamondDegree", "-caching"]}

_ANSWER = re.compile(
    r"^\s*(?:s )?((?:un)?satisfiable|(?:in)?valid|unknown)\.?\s*$", re.MULTILINE | re.IGNORECASE
)
_WORDS = {"satisfiable": "sat", "unsatisfiable": "unsat"}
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

    def serves(self, logic: str) -> bool:
        """Whether it takes part in this logic."""

    def prepare(self, question: Question) -> list[str]:
        """Write the input and return the command line. Raises `Untranslatable`."""


@dataclass(frozen=True)
class Engine:
    """One engine of cegar-async, which reads every format as it is."""

    executable: str
    name: str

    def serves(self, logic: str) -> bool:
        return True

    def prepare(self, question: Question) -> list[str]:
        """Return the command line. Only a formula out of an LWB file needs a new file."""
        problem = question.problem
        if problem.number is None:
            file = str(problem.path.absolute())
        else:
            file = question.write("problem.txt", problem.text() + "\n")
        command = [self.executable, "solve", file, "--engine", self.name]
        if problem.logic != OWN_LOGIC:
            command += ["--logic", problem.logic]
        if problem.asks_validity:
            command.append("--valid")
        return command


@dataclass(frozen=True)
class CegarBox:
    """CEGARBox++, with its default options wherever those give right answers."""

    executable: str
    name: str = CEGARBOX

    def serves(self, logic: str) -> bool:
        return logic in _AXIOMS

    def prepare(self, question: Question) -> list[str]:
        """Write the formula on one line, and return the command line."""
        logic = question.problem.logic
        flags = [_CEGARBOX_FLAGS[axiom] for axiom in _AXIOMS[logic]]
        if logic in _CEGARBOX_REDUCTIONS:
            flags.append(_CEGARBOX_REDUCTIONS[logic])
        file = question.write("cegarbox.txt", question.formula.spell(_CEGARBOX_SPELLINGS) + "\n")
        return [self.executable, "-f", file, *flags]


@dataclass(frozen=True)
class Ksp:
    """KSP, with configuration files for each logic. Those under "" serve the other logics."""

    executable: str
    configurations: Mapping[str, Sequence[str]]
    name: str = KSP

    def serves(self, logic: str) -> bool:
        return logic in _AXIOMS

    def prepare(self, question: Question) -> list[str]:
        """Write the formula and the axioms of its logic, and return the command line."""
        logic = question.problem.logic
        command = [self.executable]
        configurations = self.configurations.get(logic) or self.configurations[""]
        for configuration in configurations:
            command += ["-c", configuration]
        if logic != "K":
            axioms = ",".join(_KSP_AXIOMS[axiom] for axiom in _AXIOMS[logic])
            command += ["-c", question.write("axioms.conf", f"set(box,{axioms}).\n")]
            # The layered calculus gives wrong answers beyond K without this reduction.
            # The global calculus has rules for the axioms, and the reduction slows it down.
            if not any(_KSP_GLOBAL.search(Path(file).read_bytes()) for file in configurations):
                command.append("-global2local")
        text = f"sos(formulas).\n{question.formula.spell(_KSP_SPELLINGS)}.\nend_of_list.\n"
        return [*command, "-i", question.write("problem.ksp", text)]


@dataclass(frozen=True)
class S5Prover:
    """S5Cheetah or S52SAT. They read InToHyLo, with atoms from `p1` on."""

    executable: str
    name: str

    def serves(self, logic: str) -> bool:
        return logic == "S5"

    def prepare(self, question: Question) -> list[str]:
        """Write the formula, and return the command line."""
        formula = question.formula
        spellings = {atom: f"p{number}" for number, atom in enumerate(formula.atoms(), start=1)}
        text = formula.spell(spellings | {"[1]": "[r1]", "<1>": "<r1>"})
        file = question.write("problem.intohylo", f"begin\n{text}\nend\n")
        return [self.executable, file, *_S5_OPTIONS[self.name]]


def read_answer(prover: Prover, problem: Problem, output: str) -> str | None:
    """Return the answer in the index's words, "unknown", or None unless there is just one."""
    words: set[str] = {word.lower() for word in _ANSWER.findall(output)}
    if len(words) != 1:
        return None
    (word,) = words
    answer = _WORDS.get(word, word)
    if problem.asks_validity and prover.name in PEERS:  # they were given the negation
        return _OF_NEGATION.get(answer, answer)
    return answer
