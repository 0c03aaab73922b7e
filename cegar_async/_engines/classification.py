"""The hierarchy of a set of atoms, from about one world each.

What is true in an atom's world without a guess lies above it, what is false there does not, and
only the rest needs a test of its own.
"""

from array import array
from collections.abc import Callable, Collection, Container, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from .._native.base import Budget

# Given literals, it returns None if no world has them all. Otherwise it returns the true atoms of
# such a world, and how many of the first are true in every such world.
Probe: TypeAlias = Callable[[Sequence[int]], tuple[list[int], int] | None]

EVERYTHING = -1  # stands above all atoms

_BYTES_PER_ATOM, _BYTES_PER_PAIR = 100, 40
_ATOMS_PER_CHARGE = 64
_PACKED_FROM = 200  # a deep hierarchy has quadratically many pairs


class Taxonomy(NamedTuple):
    """Each group has atoms that are equivalent. The groups' parents are positions among them."""

    groups: list[list[int]]
    parents: list[list[int]]


class Classifier:
    """For consistent axioms. ``hidden`` are the other atoms that they have."""

    def __init__(self, atoms: Sequence[int], hidden: Collection[int], budget: Budget) -> None:
        self.unsatisfiable: list[int] = []
        self._atoms = atoms
        self._hidden = hidden
        self._budget = budget
        self._above: dict[int, Sequence[int]] = {}  # the atom itself included
        self._maybe_above: dict[int, set[int]] = {}

    @property
    def done(self) -> int:
        """May be read from any thread."""
        opened = len(self._above) - (EVERYTHING in self._above) + len(self.unsatisfiable)
        return max(0, opened - len(self._maybe_above))

    def run(self, probe: Probe, free: Container[int]) -> Taxonomy:
        """No axiom has the ``free`` atoms, so any world will do for them."""
        self._open(EVERYTHING, any_world := probe(()))
        for start in range(0, len(self._atoms), _ATOMS_PER_CHARGE):
            atoms = self._atoms[start : start + _ATOMS_PER_CHARGE]
            self._budget.check()
            worlds = (any_world if atom in free else probe((2 * atom,)) for atom in atoms)
            self._budget.charge(sum(map(self._open, atoms, worlds)))
        for atom in sorted(self._maybe_above, key=lambda atom: len(self._above[atom])):
            self._settle(atom, probe)
        return self._reduced()

    def _open(self, atom: int, world: tuple[list[int], int] | None) -> int:
        """Returns about how many bytes it keeps."""
        if world is None:
            self.unsatisfiable.append(atom)
            return 0
        true, forced = world
        above = true[:forced]
        if self._hidden:
            above = [other for other in above if other not in self._hidden]
        if atom not in above:
            above.append(atom)
        self._above[atom] = kept = above if len(above) < _PACKED_FROM else array("i", above)
        if forced < len(true):
            self._maybe_above[atom] = {x for x in true[forced:] if x not in self._hidden}
        if self._maybe_above:
            self._rule_out(true)
        return _BYTES_PER_ATOM + len(above) * (_BYTES_PER_PAIR if kept is above else 4)

    def _rule_out(self, true: Iterable[int]) -> None:
        """What is false in a world lies above none of its atoms."""
        world = {EVERYTHING, *true}
        for atom in world & self._maybe_above.keys():
            self._maybe_above[atom] &= world

    def _settle(self, atom: int, probe: Probe) -> None:
        above = set().union(*(self._above[known] for known in self._above[atom]))
        maybe = self._maybe_above[atom]
        maybe -= above
        own = () if atom == EVERYTHING else (2 * atom,)
        while maybe:
            other = maybe.pop()
            if world := probe((*own, 2 * other + 1)):
                self._rule_out(world[0])
            else:
                above.update(self._above[other])
                maybe -= above
        self._above[atom] = list(above)
        del self._maybe_above[atom]

    def _reduced(self) -> Taxonomy:
        """An atom has more atoms above it than its parents have, and as many as its equivalents."""
        top = list(self._above.pop(EVERYTHING))
        depth = {atom: len(above) for atom, above in self._above.items()}
        depth_of, group_of = depth.__getitem__, dict.fromkeys(top, 0)
        groups: list[list[int]] = [top]
        parents: list[list[int]] = [[]]
        for atom in sorted(depth, key=depth_of):
            if atom in group_of:
                continue
            self._budget.check()
            group, direct, size = [], [], depth[atom]
            covered: set[int] = set()
            for other in sorted(self._above[atom], key=depth_of, reverse=True):
                if other in covered:
                    continue
                if depth[other] == size:
                    group.append(other)
                    group_of[other] = len(groups)
                    continue
                direct.append(group_of[other])
                if depth[other] + len(group) == size:
                    break
                covered.update(self._above[other])
                if len(covered) + len(group) == size:
                    break
            groups.append(group)
            parents.append(direct or [0])
        return Taxonomy(groups, parents)
