"""Families of formulas for K, as plain text."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations


def branching(depth: int, *, satisfiable: bool = True) -> str:
    """Force a binary tree whose leaves take every valuation of `depth` atoms.

    Every model has at least ``2 ** depth`` worlds. The unsatisfiable twin also forbids the
    leaf at which all the atoms hold.
    """
    if depth < 1:
        raise ValueError("the depth must be at least 1")
    parts = list(_tree([True] * depth))
    if not satisfiable:
        parts.append("[]" * depth + _any(f"~p{atom}" for atom in range(1, depth + 1)))
    return _all(parts)


def pigeonhole(holes: int) -> str:
    """Put one pigeon too many into the holes. From about 14 holes on, no engine finishes."""
    pigeons = range(holes + 1)
    somewhere = [_any(f"p{i}h{h}" for h in range(holes)) for i in pigeons]
    alone = [f"~(p{i}h{h} & p{j}h{h})" for h in range(holes) for i, j in combinations(pigeons, 2)]
    return _all(somewhere + alone)


@dataclass(frozen=True)
class Qbf:
    """A closed QBF in prenex CNF.

    Variable ``i``, counting from 1, is universal if ``universal[i - 1]``. A literal is a
    variable or its negative.
    """

    universal: tuple[bool, ...]
    clauses: tuple[tuple[int, ...], ...]

    def evaluate(self) -> bool:
        """Decide the QBF by trying assignments, in time exponential in its variables."""

        def holds(variable: int, clauses: list[set[int]]) -> bool:
            if not clauses or not all(clauses):
                return not clauses
            branches = (
                holds(variable + 1, [c - {-literal} for c in clauses if literal not in c])
                for literal in (variable, -variable)
            )
            return all(branches) if self.universal[variable - 1] else any(branches)

        return holds(1, [set(clause) for clause in self.clauses])


def random_qbf(rng: random.Random, *, blocks: int, block_size: int, clauses: int) -> Qbf:
    """Draw a QBF with alternating blocks, of which the innermost is existential.

    A clause has three existential literals and, if there are any, one universal literal.
    """
    universal = tuple((blocks - b) % 2 == 0 for b in range(blocks) for _ in range(block_size))
    for_all = [variable for variable, flag in enumerate(universal, start=1) if flag]
    exists = [variable for variable, flag in enumerate(universal, start=1) if not flag]

    def clause() -> tuple[int, ...]:
        variables = rng.sample(exists, min(3, len(exists)))
        variables += rng.sample(for_all, min(1, len(for_all)))
        return tuple(variable * rng.choice((1, -1)) for variable in sorted(variables))

    return Qbf(universal, tuple(clause() for _ in range(clauses)))


def qbf_to_k(qbf: Qbf) -> str:
    """Return a formula that is satisfiable just if the QBF is true.

    A model is a winning strategy: layer ``i`` sets variable ``i``, and the leaves satisfy
    the clauses.
    """
    leaves = "[]" * len(qbf.universal)
    matrix = [
        leaves + _any(f"p{literal}" if literal > 0 else f"~p{-literal}" for literal in clause)
        for clause in qbf.clauses
    ]
    return _all([*_tree(list(qbf.universal)), *matrix])


def random_modal_cnf(
    rng: random.Random, *, depth: int, atoms: int, clauses: int, agents: int = 1
) -> str:
    """Draw clauses of three literals. Above `depth`, half of the literals are boxed clauses."""
    if atoms < 3:
        raise ValueError("a clause needs three different atoms")

    def clause(layers: int) -> str:
        literals = []
        for atom in rng.sample(range(1, atoms + 1), 3):
            is_modal = layers > 0 and rng.random() < 0.5
            body = f"[{rng.randint(1, agents)}]{clause(layers - 1)}" if is_modal else f"p{atom}"
            literals.append(rng.choice(("", "~")) + body)
        return _any(literals)

    return _all(clause(depth) for _ in range(clauses))


def _tree(branches: list[bool]) -> Iterator[str]:
    """Let layer ``i`` set atom ``i``, both ways if it branches, and keep that value below."""
    for atom, both_ways in enumerate(branches, start=1):
        p = f"p{atom}"
        yield "[]" * (atom - 1) + (f"(<>{p} & <>~{p})" if both_ways else "<>true")
        for layer in range(atom, len(branches)):
            yield "[]" * layer + f"(({p} -> []{p}) & (~{p} -> []~{p}))"


def _all(formulas: Iterable[str]) -> str:
    return " &\n".join(formulas) or "true"


def _any(formulas: Iterable[str]) -> str:
    return f"({' | '.join(formulas) or 'false'})"
