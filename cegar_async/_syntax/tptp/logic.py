"""Logic specifications: TPTP's ``logic`` role, and QMLTP's ``set_logic``."""

from contextlib import suppress

from ..._errors import InputError, ParseError
from ..._logic import OTHER_AGENTS, Axioms, name_of, parse_logic
from ..._native.base import Budget
from ..formula import stored
from ..scanning import scan
from .terms import Term, read_terms

_FAMILIES = ("$modal", "$alethic_modal", "$deontic_modal", "$epistemic_modal", "$doxastic_modal")
# Without quantifiers and equality, these change no answer.
_ABOUT_INDIVIDUALS = ("$domains", "$quantification", "$designation", "$constants", "$terms")
_AXIOMS = {
    "$modal_axiom_K": Axioms.NONE,
    "$modal_axiom_D": Axioms.SERIAL,
    "$modal_axiom_M": Axioms.REFLEXIVE,
    "$modal_axiom_T": Axioms.REFLEXIVE,
    "$modal_axiom_B": Axioms.SYMMETRIC,
    "$modal_axiom_4": Axioms.TRANSITIVE,
    "$modal_axiom_5": Axioms.EUCLIDEAN,
}


def _axioms(term: Term, prefix: str = "$modal_system_") -> Axioms:
    name = str(term)
    if name in _AXIOMS:
        return _AXIOMS[name]
    if name.startswith(prefix):
        with suppress(InputError):
            return parse_logic(name.removeprefix(prefix))[OTHER_AGENTS]
    raise InputError(f"{name} is not supported, only the systems made of K, D, M, B, 4 and 5")


def _all_axioms(terms: tuple[Term, ...]) -> Axioms:
    axioms = Axioms.NONE
    for term in terms:
        axioms |= _axioms(term)
    return axioms


class Specification:
    def __init__(self, budget: Budget) -> None:
        self.logic: dict[str, str] = {}
        self.axioms_are_local = False
        self._budget = budget

    def obey_logic(self, body: str) -> None:
        match read_terms(body):
            case [Term("==", (family, properties))]:
                settings = properties.items
            case [family]:
                settings = ()
            case _:
                raise InputError("expected a logic, such as $modal == [$modalities == ...]")
        if str(family) not in _FAMILIES:
            raise InputError(f"the logic {family} is not supported, only {', '.join(_FAMILIES)}")
        for setting in settings:
            match setting:
                case Term("==", (Term("$modalities"), value)):
                    self._set_modalities(value.items)
                case Term("==", (Term("$consequence"), Term("$local" | "$global" as scope))):
                    self.axioms_are_local = scope == "$local"
                case Term("==", (key, _)) if key.head in _ABOUT_INDIVIDUALS:
                    pass
                case _:
                    raise InputError(f"the property {setting} is not supported")

    def obey_qmltp(self, body: str) -> None:
        match read_terms(body):
            case [Term("modal", (_, systems))]:
                for system in systems.items:
                    match system:
                        case Term("(", (index, name)):
                            self._set(self._agent(index), _axioms(name, ""))
                        case _:
                            self._set(OTHER_AGENTS, _axioms(system, ""))
            case _:
                raise InputError("expected a logic, such as modal([...], [(a, s5), (b, s4)])")

    def _set_modalities(self, items: tuple[Term, ...]) -> None:
        if defaults := tuple(item for item in items if item.head != "=="):
            self._set(OTHER_AGENTS, _all_axioms(defaults))
        for key, value in (item.parts for item in items if item.head == "=="):
            self._set(self._agent(key), _all_axioms(value.items))

    def _set(self, agent: str, axioms: Axioms) -> None:
        name = name_of(axioms)
        if (earlier := self.logic.setdefault(agent, name)) != name:
            raise InputError(f"one modality is given two logics, {earlier} and {name}")

    def _agent(self, key: Term) -> str:
        """By the reader of formulas, so that both name it alike."""
        text = str(key)
        connective = text if text[0] in "{[<$" else f"[#{text.removeprefix('#')}]"
        statement = f"tff(key, axiom, {connective} @ $true).".encode()
        with suppress(ParseError):
            table, _ = stored(scan(statement, "", "tptp", self._budget).formulas[0])
            if len(table.agents) == 1:
                return table.agents[0]
        raise InputError(f"{key} is not a modal connective that is supported")
