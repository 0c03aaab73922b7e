"""From the worlds that the tableau recorded to a model with the frame properties."""

from collections.abc import Sequence

from .._logic import Axioms
from .._native.base import Budget
from .._syntax.question import Question
from .evaluation import World
from .model import Model

_BYTES_PER_EDGE = 8

_Steps = dict[int, set[int]]  # a world's successors, by agent


def _reachable(records: Sequence[int], budget: Budget) -> list[tuple[Sequence[int], _Steps]]:
    """The true atoms and the successors of each world that the root reaches, the root first."""
    offsets: dict[tuple[int, int], int] = {}
    offset = 0
    while offset < len(records):
        budget.check()
        context, number, atoms, edges = records[offset : offset + 4]
        offsets[context, number] = root = offset
        offset += 4 + atoms + 3 * edges
    queue, positions, worlds = [root], {root: 0}, []
    for offset in queue:
        budget.check()
        first_edge = offset + 4 + records[offset + 2]
        steps: _Steps = {}
        for edge in range(first_edge, first_edge + 3 * records[offset + 3], 3):
            target = offsets[records[edge + 1], records[edge + 2]]
            if target not in positions:
                positions[target] = len(queue)
                queue.append(target)
            steps.setdefault(records[edge], set()).add(positions[target])
        worlds.append((records[offset + 4 : first_edge], steps))
    return worlds


def _close_transitively(frame: list[_Steps], agent: int, budget: Budget) -> None:
    """Later worlds tend to be deeper. A world that is closed already is taken over whole."""
    for position in reversed(range(len(frame))):
        budget.check()
        reached = frame[position].get(agent, set())
        stack = list(reached)
        while stack:
            middle = stack.pop()
            new = frame[middle].get(agent, reached) - reached
            reached |= new
            if middle < position:
                stack += new
        budget.charge(_BYTES_PER_EDGE * len(reached))


def extract_model(
    question: Question, records: Sequence[int], most_worlds: int, budget: Budget
) -> Model | None:
    reachable = _reachable(records, budget)
    if len(reachable) > most_worlds:
        return None
    frame = [steps for _, steps in reachable]
    for agent, axioms in enumerate(question.axioms):
        for position, steps in enumerate(frame if axioms else ()):
            # A serial world that got no successor has no box to obey, and may be its own.
            if Axioms.REFLEXIVE in axioms or (Axioms.SERIAL in axioms and agent not in steps):
                steps.setdefault(agent, set()).add(position)
        if Axioms.TRANSITIVE in axioms:
            _close_transitively(frame, agent, budget)
    table, worlds = question.table, []
    for atoms, steps in reachable:
        budget.check()
        successors = {table.agents[agent]: tuple(sorted(steps[agent])) for agent in sorted(steps)}
        worlds.append(World(frozenset(table.atoms[atom] for atom in atoms), successors))
    return Model(tuple(worlds))
