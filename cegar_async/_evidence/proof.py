"""Refutation proofs, as data. ``docs/evidence.md`` describes the format."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

from .files import (
    StrPath,
    is_index,
    read_json,
    refuse_misleading_name,
    require,
    require_version,
    write_json,
)

_VERSION = 1

# A formula is referred to by number, negative for its negation. 1 is "true", and the definitions
# count from 2: ("atom", name), ("box", agent, body), ("and", x, y) or ("iff", x, y).
TRUE = 1
Definition: TypeAlias = tuple[Any, ...]

_NAMES_AND_OPERANDS = {"atom": (1, 0), "box": (1, 1), "and": (0, 2), "iff": (0, 2)}


def renumbered(definition: Definition, number: Callable[[int], int]) -> Definition:
    return tuple(part if isinstance(part, str) else number(part) for part in definition)


class Lemma(NamedTuple):
    """The bodies are inconsistent, by the earlier lemmas in ``uses``.

    So the agent's boxes around ``boxes`` exclude its diamond around ``diamond``.
    """

    agent: str
    boxes: tuple[int, ...]
    diamond: int
    uses: tuple[int, ...] = ()


class Derivation(NamedTuple):
    claims_validity: bool
    formulas: tuple[Definition, ...]
    lemmas: tuple[Lemma, ...]
    uses: tuple[int, ...]  # the lemmas that refute the problem itself


class Proof:
    """A certificate that a formula is unsatisfiable, or valid. ``check`` verifies it."""

    __slots__ = ("_derivation",)

    def __init__(self, derivation: Derivation) -> None:
        if not isinstance(derivation, Derivation):
            raise TypeError("get a proof from a result, Proof.load() or Proof.from_json()")
        self._derivation = derivation

    def to_json(self) -> dict[str, Any]:
        """The proof as data for ``json.dumps``."""
        claims_validity, formulas, lemmas, uses = self._derivation
        return {
            "version": _VERSION,
            "claim": "valid" if claims_validity else "unsat",
            "formulas": [list(definition) for definition in formulas],
            "lemmas": [
                {"agent": agent, "boxes": list(boxes), "diamond": diamond, "uses": list(used)}
                for agent, boxes, diamond, used in lemmas
            ],
            "uses": list(uses),
        }

    @classmethod
    def from_json(cls, data: Any) -> "Proof":
        """The inverse of ``to_json``. Raises ``EvidenceError`` if the data is not a proof."""
        require_version(data, "proof", _VERSION)
        require(data.get("claim") in ("unsat", "valid"), "the proof claims neither unsat nor valid")
        formulas, lemmas = data.get("formulas"), data.get("lemmas")
        require(isinstance(formulas, list), "the proof has no list of formulas")
        require(isinstance(lemmas, list), "the proof has no list of lemmas")
        derivation = Derivation(
            data["claim"] == "valid",
            tuple(_definition(entry, number) for number, entry in enumerate(formulas, TRUE + 1)),
            tuple(_lemma(entry, i, TRUE + len(formulas)) for i, entry in enumerate(lemmas)),
            _uses(data.get("uses"), len(lemmas), "the conclusion"),
        )
        return cls(derivation)

    def save(self, path: StrPath) -> None:
        """Writes the proof as JSON."""
        refuse_misleading_name(path, is_model=False)
        write_json(path, self.to_json())

    @classmethod
    def load(cls, path: StrPath) -> "Proof":
        """Reads a proof. Raises ``EvidenceError`` or ``OSError``."""
        return cls.from_json(read_json(path))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proof) and self._derivation == other._derivation

    def __hash__(self) -> int:
        return hash(self._derivation)

    def __repr__(self) -> str:
        count = len(self._derivation.lemmas)
        return f"<Proof with {count} lemma{'s' * (count != 1)}>"


def _is_formula(value: object, last: int) -> bool:
    return type(value) is int and TRUE <= abs(value) <= last


def _definition(entry: Any, number: int) -> Definition:
    complaint = f"formula {number} is malformed"
    require(isinstance(entry, list) and entry and str(entry[0]) in _NAMES_AND_OPERANDS, complaint)
    names, operands = _NAMES_AND_OPERANDS[entry[0]]
    require(len(entry) == 1 + names + operands, complaint)
    require(all(isinstance(name, str) for name in entry[1 : 1 + names]), complaint)
    require(all(_is_formula(operand, number - 1) for operand in entry[1 + names :]), complaint)
    return tuple(entry)


def _uses(uses: Any, earlier: int, user: str) -> tuple[int, ...]:
    require(
        isinstance(uses, list) and all(is_index(use, earlier) for use in uses),
        f"{user} uses a lemma that does not come before it",
    )
    return tuple(uses)


def _lemma(entry: Any, position: int, last_formula: int) -> Lemma:
    complaint = f"lemma {position} is malformed"
    require(isinstance(entry, Mapping), complaint)
    agent, boxes, diamond = entry.get("agent"), entry.get("boxes"), entry.get("diamond")
    require(isinstance(agent, str) and isinstance(boxes, list), complaint)
    require(all(_is_formula(body, last_formula) for body in [*boxes, diamond]), complaint)
    uses = _uses(entry.get("uses"), position, f"lemma {position}")
    return Lemma(agent, tuple(boxes), diamond, uses)
