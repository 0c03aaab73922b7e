"""Verifies a model or a proof against the problem as the user wrote it.

It trusts the reader and a SAT solver: not the simplifier, the normal form or the engines.
"""

from .._axioms.assuming import pose
from .._logic import LogicSpec, parse_logic
from .._native.base import Budget
from .._status import Status, status_of
from .._syntax.question import Source
from .._syntax.relations import Relations
from .check_model import check_model
from .files import require
from .model import Model
from .proof import Proof


def check(
    formula: Source,
    evidence: Model | Proof,
    *,
    valid: bool = False,
    logic: LogicSpec = None,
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
    negate = valid if isinstance(evidence, Proof) else valid or None  # a sequent says it itself
    question = pose(formula, parse_logic(logic), global_assumptions, negate, budget, relations)
    if isinstance(evidence, Proof):
        from .check_proof import check_proof  # python-sat's wrapper takes 30 ms to load

        check_proof(question, evidence._derivation, budget)
    else:
        check_model(question, evidence, budget.check)
        if question.doubt:
            return Status.UNKNOWN
    return status_of(isinstance(evidence, Model), question.negate)
