"""Verifies a model or a proof against the problem as the user wrote it.

It trusts the reader and a SAT solver: not the simplifier, the normal form or the engines.
"""

from collections.abc import Iterable, Sequence

from .._errors import EvidenceError
from .._logic import Axioms, LogicSpec, parse_logic
from .._native.base import Budget
from .._sat import Interrupter
from .._status import Status, status_of
from .._syntax.question import Question, Source, pose
from .._syntax.relations import Relations
from .evaluation import World, first_failure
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
        _check_model(question, Model.from_json(evidence.to_json()))
    return status_of(isinstance(evidence, Model), valid)


def _check_frame(worlds: Sequence[World], agent: str, axioms: Axioms) -> None:
    steps = [frozenset(world.successors.get(agent, ())) for world in worlds]
    for position, successors in enumerate(steps):
        place = f"world {position}, agent {agent}"
        if Axioms.SERIAL in axioms:
            require(successors, f"the model is not serial at {place}")
        if Axioms.REFLEXIVE in axioms:
            require(position in successors, f"the model is not reflexive at {place}")
        if Axioms.TRANSITIVE in axioms:
            closed = all(steps[middle] <= successors for middle in successors)
            require(closed, f"the model is not transitive at {place}")


def _check_model(question: Question, model: Model) -> None:
    table, worlds = question.table, model.worlds
    for agent, axioms in zip(table.agents, question.axioms, strict=True):
        if axioms:
            _check_frame(worlds, agent, axioms)
    if failure := first_failure(worlds, table, question.everywhere, range(len(worlds))):
        raise EvidenceError(f"global assumption {failure[0] + 1} is false in world {failure[1]}")
    failure = first_failure(worlds, table, question.local, [model.root])
    if question.negate:
        require(failure, "the formula is true at the root, so this is no countermodel")
    elif failure:
        which = f"formula {failure[0] + 1}" if len(question.local) > 1 else "the formula"
        raise EvidenceError(f"{which} is false at the root of the model")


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
