"""Verifies a model or a proof against the problem as the user wrote it.

It trusts the reader and a SAT solver: not the simplifier, the normal form or the engines.
"""

from collections.abc import Iterable

from .._logic import LogicSpec, parse_logic
from .._native.base import Budget
from .._sat import Interrupter
from .._status import Status, status_of
from .._syntax.question import Question, Source, pose
from .._syntax.relations import Relations
from .check_model import check_model
from .files import require
from .model import Model
from .proof import TRUE, Derivation, Lemma, Proof, renumbered
from .theory import Formulas, Theory

# Neighbouring lemmas share a solver until it has this many variables, or twice those of its first.
_SOLVER_SIZE = 3000


def check(
    formula: Source,
    evidence: Model | Proof,
    *,
    valid: bool = False,
    logic: LogicSpec = "K",
    relations: Relations = (),
    global_assumptions: Source = (),
    budget: Budget | None = None,
) -> Status:
    """The status that the evidence establishes. Raises ``EvidenceError`` if it does not hold."""
    budget = budget or Budget()
    if not isinstance(evidence, Model | Proof):
        raise TypeError(f"expected a Model or a Proof, not {type(evidence).__name__}")
    if isinstance(evidence, Proof):
        claims_validity = evidence._derivation.claims_validity
        require(claims_validity or not valid, "the proof claims unsatisfiability, not validity")
        valid = claims_validity
    question = pose(formula, parse_logic(logic), global_assumptions, valid, budget, relations)
    if isinstance(evidence, Proof):
        _check_proof(question, evidence._derivation)
    else:
        check_model(question, evidence, budget.check)
    return status_of(isinstance(evidence, Model), valid)


class _Refuter:
    """Shows sets of formulas inconsistent, from lemmas that have been verified."""

    def __init__(self, formulas: Formulas) -> None:
        self.verified: list[Lemma] = []
        self._formulas = formulas
        self._open()

    def _open(self) -> None:
        self._theory = Theory(self._formulas, Budget(), Interrupter())
        self._lifted: set[int] = set()
        self._first_size = 0

    def close(self) -> None:
        self._theory.close()

    def refutes(self, formulas: Iterable[int], uses: Iterable[int]) -> bool:
        for use in uses:
            if use not in self._lifted:
                self._lifted.add(use)
                self._theory.lift(self.verified[use])
        refuted = self._theory.refute(self._theory.mention(formulas)) is not None
        self._first_size = self._first_size or self._theory.size
        if self._theory.size > max(_SOLVER_SIZE, 2 * self._first_size):
            self.close()
            self._open()
        return refuted


def _check_proof(question: Question, proof: Derivation) -> None:
    formulas = Formulas(question, Budget())
    numbers = [0, TRUE]

    def ours(theirs: int) -> int:
        return numbers[theirs] if theirs > 0 else -numbers[-theirs]

    for definition in proof.formulas:
        numbers.append(formulas.number(renumbered(definition, ours)))
    refuter = _Refuter(formulas)
    try:
        for position, (agent, boxes, diamond, uses) in enumerate(proof.lemmas):
            lemma = Lemma(agent, tuple(map(ours, boxes)), ours(diamond))
            follows = refuter.refutes([*lemma.boxes, lemma.diamond], uses)
            require(follows, f"lemma {position} does not follow from the lemmas that it uses")
            refuter.verified.append(lemma)
        follows = refuter.refutes([formulas.goal], proof.uses)
        require(follows, "the conclusion does not follow from the lemmas that it uses")
    finally:
        refuter.close()
