"""What a knowledge base reports, beside the usual ``Result``."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .._errors import UnknownResultError
from .._status import Status

if TYPE_CHECKING:
    from .._evidence.model import Model

T = TypeVar("T")


class Frozen(Mapping[str, T], Generic[T]):
    """Unlike ``MappingProxyType``, it can be pickled."""

    def __init__(self, items: Mapping[str, T] | None = None) -> None:
        self._items = items or {}

    def __getitem__(self, key: str) -> T:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


@dataclass(frozen=True, kw_only=True, repr=False)
class Hierarchy:
    """The classes of an ontology by IRI, or the atoms of formulas, and which lies below which.

    All that it states is true. It is ``complete`` if nothing can be missing, and otherwise
    ``reason`` says why. ``consistent`` is ``None`` if that is not guaranteed either way.

    ``parents`` has the direct superclasses of each satisfiable class. ``equivalent`` has the groups
    of two or more satisfiable classes that are equivalent. ``abstracted`` counts, by kind, the
    axioms that were weakened or left out.
    """

    complete: bool
    consistent: bool | None
    reason: str | None = None
    unsatisfiable: tuple[str, ...] = ()
    equivalent: tuple[tuple[str, ...], ...] = ()
    parents: Mapping[str, tuple[str, ...]] = field(default_factory=Frozen, hash=False)
    abstracted: Mapping[str, int] = field(default_factory=Frozen, hash=False)

    def to_json(self) -> dict[str, Any]:
        """The hierarchy as data for ``json.dumps``."""
        return {
            "complete": self.complete,
            "consistent": self.consistent,
            **({"reason": self.reason} if self.reason else {}),
            "unsatisfiable": list(self.unsatisfiable),
            "equivalent": list(map(list, self.equivalent)),
            "parents": {name: list(above) for name, above in self.parents.items()},
            "abstracted": dict(self.abstracted),
        }

    def __repr__(self) -> str:
        state = "inconsistent" if self.consistent is False else self.reason or "complete"
        counts = f"{len(self.parents)} satisfiable and {len(self.unsatisfiable)} unsatisfiable"
        return f"<Hierarchy of {counts} classes: {state}>"


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why a formula follows from a knowledge base, or why it does not.

    If the status is valid, ``axioms`` and ``relations`` together entail it, and none of them can be
    left out. If it is invalid, ``model`` is a countermodel. ``reason`` says why the status is
    unknown, why those are missing, or that the axioms are inconsistent.

    As a truth value it is like a ``Result``.
    """

    status: Status
    reason: str | None = None
    axioms: tuple[str, ...] | None = None
    relations: tuple[str, ...] | None = None
    model: "Model | None" = None

    def __bool__(self) -> bool:
        if self.status is Status.UNKNOWN:
            raise UnknownResultError(f"the answer is unknown: {self.reason}")
        return self.status is Status.VALID
