"""Naive decision procedures and random formulas. Nothing here comes from the package.

A formula is a tuple: ("atom", name), ("true",), ("false",), ("~", x), (operator, x, y),
("box" or "dia", letter, x), or ("least", letter, count, x). A letter is an agent, or for its
converse, a minus and the agent. `reference_relations` has the procedures for converse and counting.
"""

import random
from itertools import product

from hypothesis import strategies

AGENTS = ("a", "b")
LOGICS = ("K", "KD", "KT", "K4", "KD4", "S4")
CONNECTIVES = {
    "&": lambda x, y: x and y,
    "|": lambda x, y: x or y,
    "->": lambda x, y: not x or y,
    "<->": lambda x, y: x == y,
}

randoms = strategies.integers(0, 2**48).map(random.Random)


def text(f):
    match f:
        case ("atom", name) | (name,):
            return name
        case ("~", x):
            return f"~{text(x)}"
        case ("box", agent, x):
            return f"[{agent}]{text(x)}"
        case ("dia", agent, x):
            return f"<{agent}>{text(x)}"
        case ("least", agent, count, x):
            return f"<{agent}:{count}>{text(x)}"
    return f"({text(f[1])} {f[0]} {text(f[2])})"


def random_formula(rng, size, atoms="pq", agents=AGENTS, pool=None):
    """Subformulas recur through `pool`, as they do in real problems."""
    pool = [] if pool is None else pool
    if pool and rng.random() < 0.12:
        return rng.choice(pool)
    if size <= 1:
        if rng.random() < 0.06:
            return (rng.choice(["true", "false"]),)
        atom = ("atom", rng.choice(atoms))
        return rng.choice([atom, ("~", atom)])
    op = rng.choices(["~", "box", "dia", "&", "|", "->", "<->"], [2, 5, 4, 5, 3, 1, 1])[0]
    if op in CONNECTIVES:
        left = rng.randint(1, max(1, size - 2))
        parts = [random_formula(rng, n, atoms, agents, pool) for n in (left, size - 1 - left)]
        f = (op, *parts)
    else:
        x = random_formula(rng, size - 1, atoms, agents, pool)
        f = (op, x) if op == "~" else (op, rng.choice(agents), x)
    if size < 6:
        pool.append(f)
    return f


def conjunction(formulas):
    first, *rest = formulas or [("true",)]
    return ("&", first, conjunction(rest)) if rest else first


def random_entries(rng, count=(3, 9), size=(2, 9)):
    pool, agents = [], rng.choice([AGENTS, AGENTS, AGENTS[:1]])
    return [
        random_formula(rng, rng.randint(*size), "pq", agents, pool)
        for _ in range(rng.randint(*count))
    ]


def random_problem(rng):
    return conjunction(random_entries(rng))


def random_logic_problem(rng):
    """A formula, a logic per agent, and global assumptions, small enough for type elimination."""
    while True:
        entries = random_entries(rng, (2, 5), (2, 6))
        assumptions = [entries.pop() for _ in range(rng.choice([0, 0, 1, 1, 2]) % len(entries))]
        if len(_basis([*entries, *assumptions])) <= 9:
            logic = {agent: rng.choice(LOGICS) for agent in AGENTS}
            return conjunction(entries), logic, assumptions


def satisfiable(f):
    """A textbook tableau for multi-modal K."""
    return _open([(f, True)], frozenset())


def _open(todo, settled):
    if not todo:
        modal = [
            (f[1], (f[0] == "box") == sign, (f[2], sign)) for f, sign in settled if f[0] != "atom"
        ]
        return all(
            _open([body, *(x for b, is_box, x in modal if is_box and b == agent)], frozenset())
            for agent, is_box, body in modal
            if not is_box
        )
    (f, sign), *rest = todo
    match f:
        case (constant,):
            return (constant == "true") == sign and _open(rest, settled)
        case ("~", x):
            return _open([(x, not sign), *rest], settled)
        case ("atom", _) | ("box" | "dia", _, _):
            return (f, not sign) not in settled and _open(rest, settled | {(f, sign)})
    rows = [row for row in product([True, False], repeat=2) if CONNECTIVES[f[0]](*row) == sign]
    branches = [[(f[1], x), (f[2], y)] for x, y in rows]
    if len(rows) == 3:
        ((x, y),) = set(product([True, False], repeat=2)) - set(rows)
        branches = [[(f[1], not x)], [(f[2], not y)]]
    return any(_open(branch + rest, settled) for branch in branches)


def _as_box(f):
    return f if f[0] == "box" else ("box", f[1], ("~", f[2]))


def _basis(formulas):
    found, stack = {}, list(formulas)
    while stack:
        f = stack.pop()
        if f[0] in ("atom", "box", "dia"):
            found[f if f[0] == "atom" else _as_box(f)] = None
        stack += [part for part in f if isinstance(part, tuple)]
    return list(found)


def _holds(f, true):
    match f:
        case (constant,):
            return constant == "true"
        case ("~", x):
            return not _holds(x, true)
        case ("atom", _) | ("box", _, _):
            return f in true
        case ("dia", _, _):
            return _as_box(f) not in true
    return CONNECTIVES[f[0]](_holds(f[1], true), _holds(f[2], true))


def satisfiable_in(f, logic, assumptions=()):
    """Type elimination: start from every valuation of atoms and boxes, and drop the impossible."""
    basis = _basis([f, *assumptions])
    boxes = [b for b in basis if b[0] == "box"]
    reflexive = [b for b in boxes if logic[b[1]] in ("KT", "S4")]
    types = set()
    for values in product([False, True], repeat=len(basis)):
        true = frozenset(b for b, value in zip(basis, values, strict=True) if value)
        needed = [*assumptions, *(b[2] for b in reflexive if b in true)]
        if all(_holds(x, true) for x in needed):
            types.add(true)
    with_body = {b: {t for t in types if _holds(b[2], t)} for b in boxes}
    with_box = {b: {t for t in types if b in t} for b in boxes}

    def possible(true, agent):
        own = [b for b in boxes if b[1] == agent]
        reached = types.intersection(*(with_body[b] for b in own if b in true))
        if "4" in logic[agent]:
            reached = reached.intersection(*(with_box[b] for b in own if b in true))
        witnessed = all(reached - with_body[b] for b in own if b not in true)
        return witnessed and (reached or "D" not in logic[agent])

    while doomed := {t for t in types if not all(possible(t, agent) for agent in logic)}:
        types -= doomed
    return any(_holds(f, t) for t in types)


def neighbours(worlds, position, letter):
    if letter.startswith("-"):
        return {w for w in range(len(worlds)) if position in neighbours(worlds, w, letter[1:])}
    return set(worlds[position]["successors"].get(letter, []))


def true_in(f, worlds, position):
    """Truth in a model's JSON worlds, by recursion on the definition."""
    match f:
        case (constant,):
            return constant == "true"
        case ("atom", name):
            return name in worlds[position]["true"]
        case ("~", x):
            return not true_in(x, worlds, position)
        case ("box" | "dia" as op, agent, x):
            steps = neighbours(worlds, position, agent)
            return (all if op == "box" else any)(true_in(x, worlds, step) for step in steps)
        case ("least", agent, count, x):
            return sum(true_in(x, worlds, w) for w in neighbours(worlds, position, agent)) >= count
    return CONNECTIVES[f[0]](true_in(f[1], worlds, position), true_in(f[2], worlds, position))
