"""A problem as a file states it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from .formula import Formula


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One problem of a file. Every function that takes a formula to solve also takes this.

    ``formulas`` are the file's entries, which are conjoined. ``number`` is the problem's number in
    an LWB file. ``logic`` (by agent) is what a KSP or TPTP file sets. ``is_global`` says that the
    formulas hold in every world, and ``global_assumptions`` are the axioms of a TPTP file.

    ``asks`` is set where the input states its question, as sequents and TPTP files do. No other can
    then be asked, and no other logic given. For validity, the one formula is that the premises
    imply the conclusion.
    """

    name: str
    formulas: tuple[Formula, ...]
    number: int | None = None
    logic: Mapping[str, str] = field(default_factory=dict, hash=False)
    is_global: bool = False
    global_assumptions: tuple[Formula, ...] = ()
    asks: Literal["satisfiability", "validity"] | None = None

    def __post_init__(self) -> None:
        if not all(isinstance(f, Formula) for f in (*self.formulas, *self.global_assumptions)):
            raise TypeError("the formulas of a Problem are Formula objects")
        if self.asks not in ("satisfiability", "validity", None):
            raise TypeError(f"a Problem asks for satisfiability or validity, not {self.asks!r}")
