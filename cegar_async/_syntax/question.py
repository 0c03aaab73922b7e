"""Everything that the answer depends on, in one table."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from .._errors import InputError, NameWarning
from .._logic import OTHER_AGENTS, Axioms, Logic, axioms_of, parse_logic
from .._native.base import Budget
from .._relations import Inclusion
from .formula import TRUE, Formula, tabulate
from .problem import Problem
from .reading import bare_formulas, only_problem, problems_in_file, problems_in_text
from .relations import Relations, read_relations, refuse_undecidable
from .table import Table

Statement: TypeAlias = str | Formula | Problem | os.PathLike[str]
Source: TypeAlias = Statement | Iterable[Statement]


class Question(NamedTuple):
    """Is there a model with ``everywhere`` true in all worlds, and ``local`` true at the root?

    With ``negate``, the root must falsify the conjunction of ``local`` instead.
    """

    table: Table
    local: Sequence[int]
    assumptions: Sequence[int]
    axioms: Sequence[Axioms]  # by agent number
    negate: bool
    is_global: bool  # the local formulas hold in every world too
    relations: Sequence[Inclusion] = ()  # beside those that the axioms stand for

    @property
    def everywhere(self) -> list[int]:
        return [*self.assumptions, *(self.local if self.is_global else ())]


def freeze(source: Source, *, in_order: bool = False) -> Statement | tuple[Statement, ...]:
    """Checks the type, and reads an iterable once."""
    if isinstance(source, str | Formula | Problem | os.PathLike):
        return source
    if isinstance(source, bytes | bytearray | Mapping) or not isinstance(source, Iterable):
        kind = type(source).__name__
        raise TypeError(
            f"expected text, a Formula, a Problem, a path or a list of them, not {kind}"
        )
    if in_order and isinstance(source, set | frozenset):
        raise TypeError("a conflict is a list of positions, and a set has none: pass a list")
    return tuple(source)


def _problem(statement: Statement, budget: Budget, label: str = "<text>") -> Problem:
    if isinstance(statement, Problem):
        return statement
    if isinstance(statement, Formula):
        return Problem(name="<formula>", formulas=(statement,))
    if isinstance(statement, os.PathLike):
        return only_problem(problems_in_file(os.fsdecode(statement), budget))
    return only_problem(problems_in_text(statement, budget, source=label))


def _entries(source: Source, argument: str, budget: Budget) -> list[Formula]:
    """One formula per item, so that a conflict can name the items by position."""
    frozen = freeze(source)
    entries = []
    for position, statement in enumerate(frozen if isinstance(frozen, tuple) else (frozen,)):
        budget.check()
        label = f"{argument}[{position}]" if isinstance(frozen, tuple) else argument
        first, *others = bare_formulas(_problem(statement, budget, label)) or (TRUE,)
        for formula in others:
            first &= formula
        entries.append(first)
    return entries


def _warn_if_misspelt(logic: Logic, agents: Sequence[str]) -> None:
    unused, unnamed = logic.keys() - {OTHER_AGENTS, *agents}, set(agents) - logic.keys()
    if unused and unnamed:
        message = f"agent {min(unused)} has a logic but does not occur, unlike agent {min(unnamed)}"
        warnings.warn(message, NameWarning, stacklevel=2)


def pose(
    source: Source,
    logic: Logic,
    assumptions: Source,
    negate: bool,
    budget: Budget,
    relations: Relations = (),
) -> Question:
    frozen = freeze(source)
    if isinstance(frozen, tuple):
        problem = Problem(name="<list>", formulas=tuple(_entries(frozen, "formula", budget)))
    else:
        problem = _problem(frozen, budget)
    if problem.is_global and negate:
        raise InputError(
            f"{problem.name}: set(global) assumes the formulas in every world, "
            "so their validity can't be asked"
        )
    assumed = _entries(assumptions, "global_assumptions", budget)
    table, roots = tabulate([*problem.formulas, *assumed], budget.check)
    if name := table.case_clash:
        raise InputError(
            f"a KSP file ignores case, so its '{name.lower()}' is not the '{name}' of another "
            "input; write that name in lower case"
        )
    table, inclusions = read_relations(relations, table)
    stated = parse_logic(problem.logic)
    _warn_if_misspelt({**stated, **logic}, table.agents)
    axioms = [axioms_of(logic, agent) | axioms_of(stated, agent) for agent in table.agents]
    refuse_undecidable(table, axioms, inclusions)
    count = len(problem.formulas)
    return Question(
        table, roots[:count], roots[count:], axioms, negate, problem.is_global, inclusions
    )
