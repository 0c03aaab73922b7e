"""A problem as a file states it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .formula import Formula


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One problem of a file. Every function that takes a formula to solve also takes this.

    ``formulas`` are the file's entries, which are conjoined. ``number`` is the problem's number in
    an LWB file. ``logic`` (by agent) and ``is_global`` (the formulas hold in every world) are what
    a KSP file sets.
    """

    name: str
    formulas: tuple[Formula, ...]
    number: int | None = None
    logic: Mapping[str, str] = field(default_factory=dict, hash=False)
    is_global: bool = False

    def __post_init__(self) -> None:
        if not all(isinstance(formula, Formula) for formula in self.formulas):
            raise TypeError("the formulas of a Problem are Formula objects")
