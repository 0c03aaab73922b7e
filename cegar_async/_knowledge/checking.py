"""Verifies evidence under all the axioms of a theory. No reasoner and no module is trusted."""

from .._axioms.theory import Theory
from .._evidence.check_model import check_model
from .._evidence.files import require
from .._evidence.model import Model
from .._evidence.proof import Proof
from .._native.base import Budget
from .._status import Status, status_of
from .._syntax.question import Source


def check(
    theory: Theory, formula: Source, evidence: Model | Proof, valid: bool, budget: Budget
) -> Status:
    if isinstance(evidence, Model):
        question = theory.whole_question(formula, valid or None, budget)
        check_model(question, evidence, budget.check)
        return Status.UNKNOWN if question.doubt else status_of(True, question.negate)
    if not isinstance(evidence, Proof):
        raise TypeError(f"expected a Model or a Proof, not {type(evidence).__name__}")
    from .._evidence.check_proof import check_proof

    claims_validity = evidence._derivation.claims_validity
    require(claims_validity or not valid, "the proof claims unsatisfiability, not validity")
    question = theory.whole_question(formula, claims_validity, budget)
    check_proof(question, evidence._derivation, budget)
    return status_of(False, claims_validity)
