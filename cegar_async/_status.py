"""The possible answers."""

from enum import StrEnum

from ._errors import UnknownResultError


class Status(StrEnum):
    """An answer. Satisfiability gives the first two, and validity the next two."""

    SAT = "sat"
    UNSAT = "unsat"
    VALID = "valid"
    INVALID = "invalid"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        if self is Status.UNKNOWN:
            raise UnknownResultError("the answer is unknown")
        return True


def status_of(has_model: bool, negated: bool) -> Status:
    """The answer, given whether the formula (or its negation, if ``negated``) has a model."""
    if negated:
        return Status.INVALID if has_model else Status.VALID
    return Status.SAT if has_model else Status.UNSAT
