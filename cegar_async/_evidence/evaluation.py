"""Truth in a Kripke model, straight from the definition. It shares no code with the engines.

A subformula under ``d`` modal operators matters only in the worlds ``d`` steps away. So the work
goes level by level, with each subformula's truth on a level held as one bit per world.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from .._syntax import table as ops
from .._syntax.table import Table, operands


class World(NamedTuple):
    """The atoms that are true in a world, and its successors' positions for each agent."""

    true: frozenset[str]
    successors: Mapping[str, tuple[int, ...]]


def _bits(flags: Iterable[bool]) -> int:
    return int("".join(["1" if flag else "0" for flag in flags])[::-1] or "0", 2)


def _level_nodes(table: Table, tops: Collection[int]) -> tuple[list[int], set[int]]:
    """The subformulas of ``tops`` outside any modal operator, and the bodies of the modal ones."""
    seen, stack, bodies = set(tops), list(tops), set()
    while stack:
        op, a, b = table.node(stack.pop())
        if op in (ops.BOX, ops.DIAMOND):
            bodies.add(a)
            continue
        for child in operands(op, a, b):
            if child not in seen:
                seen.add(child)
                stack.append(child)
    return sorted(seen), bodies


class _Level:
    """Some worlds, and the worlds one step on."""

    def __init__(self, model: Sequence[World], members: Collection[int]) -> None:
        self.worlds = [model[member] for member in sorted(members)]
        self.everywhere = (1 << len(self.worlds)) - 1
        steps = (step for world in self.worlds for step in world.successors.values())
        self.onward: frozenset[int] = frozenset().union(*steps)
        self._seen_from: dict[str, list[list[int]]] = {}
        self._atoms: dict[str, int] = {}
        self._diamonds: dict[tuple[str, int], int] = {}

    def atom(self, name: str) -> int:
        if name not in self._atoms:
            self._atoms[name] = _bits(name in world.true for world in self.worlds)
        return self._atoms[name]

    def diamond(self, agent: str, targets: int) -> int:
        """The worlds with a successor among ``targets``, which has a bit per onward world."""
        if (agent, targets) not in self._diamonds:
            seen_from, found = self._predecessors(agent), bytearray(b"0" * len(self.worlds))
            for digit, predecessors in zip(bin(targets)[:1:-1], seen_from, strict=False):
                if digit == "1":
                    for position in predecessors:
                        found[position] = ord("1")
            self._diamonds[agent, targets] = int(found[::-1], 2)
        return self._diamonds[agent, targets]

    def _predecessors(self, agent: str) -> list[list[int]]:
        if agent not in self._seen_from:
            lists: dict[int, list[int]] = {target: [] for target in sorted(self.onward)}
            for position, world in enumerate(self.worlds):
                for target in world.successors.get(agent, ()):
                    lists[target].append(position)
            self._seen_from[agent] = list(lists.values())
        return self._seen_from[agent]

    def evaluate(self, table: Table, nodes: list[int], below: dict[int, int]) -> dict[int, int]:
        truth: dict[int, int] = {}
        everywhere, all_onward = self.everywhere, (1 << len(self.onward)) - 1
        for index in nodes:
            op, a, b = table.node(index)
            match op:
                case ops.BOX:
                    failing = all_onward ^ below.get(a, 0)
                    value = everywhere ^ self.diamond(table.agents[b >> 1], failing)
                case ops.DIAMOND:
                    value = self.diamond(table.agents[b >> 1], below.get(a, 0))
                case ops.ATOM:
                    value = self.atom(table.atoms[a])
                case ops.NOT:
                    value = everywhere ^ truth[a]
                case ops.AND:
                    value = truth[a] & truth[b]
                case ops.OR:
                    value = truth[a] | truth[b]
                case ops.IMPLIES:
                    value = (everywhere ^ truth[a]) | truth[b]
                case ops.IFF:
                    value = everywhere ^ truth[a] ^ truth[b]
                case _:
                    value = everywhere if op == ops.TRUE else 0
            truth[index] = value
        return truth


def first_failure(
    model: Sequence[World], table: Table, roots: Sequence[int], worlds: Iterable[int]
) -> tuple[int, int] | None:
    """The position of the first formula that is false in one of the worlds, and that world."""
    start = members = frozenset(worlds)
    known: dict[frozenset[int], _Level] = {}
    levels: list[tuple[_Level, list[int]]] = []
    tops: Collection[int] = roots
    while tops and members:
        if members not in known:
            known[members] = _Level(model, members)
        nodes, tops = _level_nodes(table, tops)
        levels.append((known[members], nodes))
        members = known[members].onward
    known.clear()
    truth: dict[int, int] = {}
    while levels:
        level, nodes = levels.pop()
        truth = level.evaluate(table, nodes, truth)
    for position, root in enumerate(roots):
        if failing := ((1 << len(start)) - 1) ^ truth[root]:
            return position, sorted(start)[(failing & -failing).bit_length() - 1]
    return None
