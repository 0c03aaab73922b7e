"""The hierarchy of a set of atoms, from about one world each.

What is true in an atom's world without a guess lies above it, what is false there does not, and
only the rest needs a test of its own.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from .._native.base import Budget

# Given literals, it returns None if no world has them all. Otherwise it returns the true atoms of
# such a world, and how many of the first are true in every such world.
Probe: TypeAlias = Callable[[Sequence[int]], tuple[list[int], int] | None]

EVERYTHING = -1  # stands above all atoms

_BYTES_PER_ATOM, _BYTES_PER_PAIR = 300, 40


class Taxonomy(NamedTuple):
    """Each group has atoms that are equivalent. The groups' parents are positions among them."""

    groups: list[list[int]]
    parents: list[list[int]]


class Classifier:
    """For consistent axioms. ``hidden`` are the other atoms that they have."""

    def __init__(self, atoms: Sequence[int], hidden: Collection[int], budget: Budget) -> None:
        self.unsatisfiable: list[int] = []
        self._atoms = [EVERYTHING, *atoms]
        self._hidden = frozenset(hidden)
        self._budget = budget
        self._above: dict[int, set[int]] = {}  # the atom itself included
        self._maybe_above: dict[int, set[int]] = {}

    @property
    def done(self) -> int:
        """May be read from any thread."""
        return max(0, len(self._above) + len(self.unsatisfiable) - len(self._maybe_above) - 1)

    def run(self, probe: Probe) -> Taxonomy:
        for atom in self._atoms:
            self._open(atom, probe)
        for atom in sorted(self._maybe_above, key=lambda atom: len(self._above[atom])):
            self._settle(atom, probe)
        return self._reduced()

    def _open(self, atom: int, probe: Probe) -> None:
        world = probe(() if atom == EVERYTHING else (2 * atom,))
        if world is None:
            self.unsatisfiable.append(atom)
            return
        true, forced = world
        above = {EVERYTHING, atom, *true[:forced]}
        if self._hidden:
            above -= self._hidden
        self._budget.charge(_BYTES_PER_ATOM + _BYTES_PER_PAIR * len(true))
        self._above[atom] = above
        if forced < len(true) and (guessed := set(true[forced:]) - above - self._hidden):
            self._maybe_above[atom] = guessed
        if self._maybe_above:
            self._rule_out(true)

    def _rule_out(self, true: Iterable[int]) -> None:
        """What is false in a world lies above none of its atoms."""
        world = {EVERYTHING, *true}
        for atom in world & self._maybe_above.keys():
            self._maybe_above[atom] &= world

    def _settle(self, atom: int, probe: Probe) -> None:
        above, maybe = self._above[atom], self._maybe_above[atom]
        above.update(*(self._above[known] for known in above))
        maybe -= above
        own = () if atom == EVERYTHING else (2 * atom,)
        while maybe:
            other = maybe.pop()
            if world := probe((*own, 2 * other + 1)):
                self._rule_out(world[0])
            else:
                above |= self._above[other]
                maybe -= above
        del self._maybe_above[atom]

    def _reduced(self) -> Taxonomy:
        """An atom has more atoms above it than its parents have, and as many as its equivalents."""
        depth = {atom: len(above) for atom, above in self._above.items()}
        groups: list[list[int]] = []
        parents: list[list[int]] = []
        group_of: dict[int, int] = {}
        for atom in sorted(depth, key=depth.__getitem__):
            if atom in group_of:
                continue
            self._budget.check()
            group, direct = [], []
            rest = set(self._above[atom])
            for other in sorted(rest, key=depth.__getitem__, reverse=True):
                if other not in rest:
                    continue
                if depth[other] == depth[atom]:
                    group.append(other)
                    group_of[other] = len(groups)
                else:
                    direct.append(group_of[other])
                    rest -= self._above[other]
            groups.append(group)
            parents.append(direct)
        return Taxonomy(groups, parents)
