"""A logic is a set of axioms per agent."""

import unicodedata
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
    if not isinstance(spec, Mapping):
        return {OTHER_AGENTS: _axioms_named(spec)}
    logic: dict[str, Axioms] = {}
    for key, name in spec.items():
        agent, axioms = unicodedata.normalize("NFC", str(key)), _axioms_named(name)
        if (earlier := logic.setdefault(agent, axioms)) != axioms:
            raise InputError(f"agent {agent} is given both {name_of(earlier)} and {name}")
    return logic


def axioms_of(logic: Logic, agent: str) -> Axioms:
    return logic.get(agent, logic.get(OTHER_AGENTS, Axioms.NONE))


def name_of(axioms: Axioms) -> str:
    if Axioms.REFLEXIVE in axioms:
        axioms &= ~Axioms.SERIAL
    return next(name for name, known in _LOGICS.items() if known == axioms)
