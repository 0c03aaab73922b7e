"""A logic is a set of axioms per agent."""

from collections.abc import Mapping
from enum import IntFlag
from typing import TypeAlias

from ._errors import InputError


class Axioms(IntFlag):
    """The values are those of ``ksp_axiom``."""

    NONE = 0
    SERIAL = 1
    REFLEXIVE = 2
    TRANSITIVE = 4


LogicSpec: TypeAlias = str | Mapping[str, str]
Logic: TypeAlias = Mapping[str, Axioms]

OTHER_AGENTS = "*"

_LOGICS = {
    "K": Axioms.NONE,
    "KD": Axioms.SERIAL,
    "KT": Axioms.REFLEXIVE,
    "K4": Axioms.TRANSITIVE,
    "KD4": Axioms.SERIAL | Axioms.TRANSITIVE,
    "S4": Axioms.REFLEXIVE | Axioms.TRANSITIVE,
}
_ALIASES = {"ALC": "K", "D": "KD", "T": "KT", "M": "KT", "K4D": "KD4", "D4": "KD4", "KT4": "S4"}


def _axioms_named(name: object) -> Axioms:
    spelling = str(name).strip().upper()
    axioms = _LOGICS.get(_ALIASES.get(spelling, spelling))
    if axioms is None:
        raise InputError(f"the logic {name!r} is not supported; choose from {', '.join(_LOGICS)}")
    return axioms


def parse_logic(spec: LogicSpec) -> Logic:
    if isinstance(spec, Mapping):
        return {str(agent): _axioms_named(name) for agent, name in spec.items()}
    return {OTHER_AGENTS: _axioms_named(spec)}


def axioms_of(logic: Logic, agent: str) -> Axioms:
    return logic.get(agent, logic.get(OTHER_AGENTS, Axioms.NONE))


def name_of(axioms: Axioms) -> str:
    if Axioms.REFLEXIVE in axioms:
        axioms &= ~Axioms.SERIAL
    return next(name for name, known in _LOGICS.items() if known == axioms)
