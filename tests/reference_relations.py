"""Type elimination for the modal cube, converse, relation axioms and counting.

Nothing here comes from the package. Formulas and letters are as in `reference`, and a relation
axiom is a pair of a chain of letters and the letter that it implies.
"""

from collections import defaultdict
from functools import cache, reduce
from itertools import combinations
from operator import and_
from typing import NamedTuple

from reference import CONNECTIVES, neighbours, text

CUBE = {
    **{name: name[1:] for name in ["K", "KD", "KT", "K4", "KD4", "KB", "KDB", "KTB", "KB4"]},
    **{name: name[1:] for name in ["K5", "KD5", "K45", "KD45"]},
    "S4": "T4",
    "S5": "T5",
}


class OutOfReach(Exception):
    """The problem has too many types, or its relations are not regular."""


class Case(NamedTuple):
    formula: tuple
    logic: dict
    relations: tuple = ()
    assumptions: tuple = ()

    @property
    def text(self):
        return text(self.formula)

    @property
    def options(self):
        """For `solve` and `check`."""
        return {
            "logic": self.logic,
            "relations": [f"{' ; '.join(chain)} <= {letter}" for chain, letter in self.relations],
            "global_assumptions": list(map(text, self.assumptions)),
        }

    @property
    def letters(self):
        return [letter for agent in self.logic for letter in (agent, back(agent))]

    @property
    def axioms(self):
        """The relation axioms with those of the logics, each read from both ends."""
        axioms = list(self.relations)
        for r, name in self.logic.items():
            chains = {"T": (), "B": (back(r),), "4": (r, r), "5": (back(r), r)}
            axioms += [(chains[axiom], r) for axiom in CUBE[name] if axiom != "D"]
        mirrored = [(tuple(map(back, reversed(chain))), back(r)) for chain, r in axioms]
        return tuple(sorted({*axioms, *mirrored}))

    @property
    def everywhere(self):
        serial = [r for r, name in self.logic.items() if "D" in CUBE[name]]
        return [*self.assumptions, *(("dia", r, ("true",)) for r in serial)]


def back(letter):
    return letter[1:] if letter.startswith("-") else f"-{letter}"


def has_frame(case, worlds):
    """Whether a model's JSON worlds obey the axioms, seriality aside."""
    steps = {r: [neighbours(worlds, w, r) for w in range(len(worlds))] for r in case.letters}
    for chain, letter in case.axioms:
        for start in range(len(worlds)):
            reached = {start}
            for step in chain:
                reached = set().union(*(steps[step][w] for w in reached))
            if not reached <= steps[letter][start]:
                return False
    return True


# A language is a minimal automaton that starts in state 0: a tuple of (accepts, moves) per state.


def _determinised(edges, starts, ends):
    """An edge is (source, letter, target), with the letter "" for a free move."""
    leaving = defaultdict(list)
    for source, letter, target in edges:
        leaving[source].append((letter, target))

    def closed(states):
        for state in (found := list(states)):
            found += {t for letter, t in leaving[state] if not letter and t not in found}
        return frozenset(found)

    subsets, language = [closed(starts)], []
    for subset in subsets:
        if len(subsets) > 100:
            raise OutOfReach
        moves = []
        for letter in sorted({letter for state in subset for letter, _ in leaving[state]} - {""}):
            target = closed({t for state in subset for x, t in leaving[state] if x == letter})
            subsets += [target] * (target not in subsets)
            moves.append((letter, subsets.index(target)))
        language.append((not subset.isdisjoint(ends), tuple(moves)))
    return tuple(language)


def _minimal(edges, start, end):
    """Brzozowski's way: determinise backwards, and then forwards."""
    mirror = _determinised([(t, letter, s) for s, letter, t in edges], {end}, {start})
    edges = [(t, letter, s) for s, (_, moves) in enumerate(mirror) for letter, t in moves]
    return _determinised(edges, {s for s, (accepts, _) in enumerate(mirror) if accepts}, {0})


def _has_letter(language, letter):
    return any(x == letter and language[t][0] for x, t in language[0][1])


def _widened(r, axioms, languages):
    """An r at the end of a chain is a way back to the start, and one at its start likewise."""
    paths = [("in", (r,), "out")]
    for chain in (chain for chain, letter in axioms if letter == r):
        paths.append(("in", chain, "out"))
        if len(chain) > 1 and _has_letter(languages[chain[-1]], r):
            paths.append(("in", chain[:-1], "in"))
        if len(chain) > 1 and _has_letter(languages[chain[0]], r):
            paths.append(("out", chain[1:], "out"))
    edges = []
    for number, (source, chain, target) in enumerate(paths):
        ends = [source]
        for place, letter in enumerate(chain):
            edges += [(end, "", (number, place, 0)) for end in ends]
            states = list(enumerate(languages[letter]))
            for s, (_, moves) in states:
                edges += [((number, place, s), x, (number, place, t)) for x, t in moves]
            ends = [(number, place, s) for s, (accepts, _) in states if accepts]
        edges += [(end, "", target) for end in ends]
    return _minimal(edges, "in", "out")


@cache
def _languages(letters, axioms):
    """Per letter, the words that imply it. When nothing grows, they are closed under the axioms."""
    languages = {r: ((False, ((r, 1),)), (True, ())) for r in letters}
    for _ in range(8):
        before = dict(languages)
        for r in letters:
            languages[r] = _widened(r, axioms, languages)
        if languages == before:
            return languages
    raise OutOfReach


def _counter(f):
    """A modal formula as (letter, count, body), and whether it says that there are so many."""
    match f:
        case ("box", letter, x):
            return (letter, 1, x[1] if x[0] == "~" else ("~", x)), False
        case ("dia", letter, x):
            return (letter, 1, x), True
    return f[1:], True


class _Types:
    """Every valuation of the atoms, the counters, and "nothing after these words satisfies x".

    A set of types is a number with one bit for each.
    """

    def __init__(self, case, most_variables):
        self.languages = _languages(tuple(case.letters), case.axioms)
        self.atoms, self.counters, self.denied = {}, {}, {}
        for f in (case.formula, *case.everywhere):
            self._collect(f, {True})
        boxes = [(letter, x) for letter, count, x in self.denied if count == 1]
        promises = [
            (letter, state, x)
            for letter, x in boxes
            for state, (_, moves) in enumerate(self.languages[letter])
            if state and moves
        ]
        variables = [*self.atoms, *self.counters, *(("never", *p) for p in promises)]
        if len(variables) > most_variables:
            raise OutOfReach
        self.size = 1 << len(variables)
        self.all = (1 << self.size) - 1
        self.tables = {
            variable: int(("1" * (1 << i) + "0" * (1 << i)) * (self.size >> i + 1), 2)
            for i, variable in enumerate(variables)
        }
        self.possible = reduce(and_, map(self.where, case.everywhere), self.all)
        self.across = defaultdict(list)  # per letter: from a type of the first set to the second
        for letter, x in boxes:
            for state, (accepts, moves) in enumerate(self.languages[letter]):
                here = self._never(letter, state, x)
                self.possible &= ~(here & self.where(x)) if accepts else self.all
                for step, target in moves:
                    there = self._never(letter, target, x)
                    self.across[step].append((here, there))
                    self.across[back(step)].append((self.all ^ there, self.all ^ here))

    def _collect(self, f, signs):
        flipped = {not sign for sign in signs}
        if f[0] == "atom":
            self.atoms[f] = None
        elif f[0] == "~":
            self._collect(f[1], flipped)
        elif f[0] in CONNECTIVES:
            self._collect(f[1], {"->": flipped, "<->": {True, False}}.get(f[0], signs))
            self._collect(f[2], {True, False} if f[0] == "<->" else signs)
        elif len(f) > 1:
            counter, asserts = _counter(f)
            signs = signs if asserts else flipped
            self.counters.setdefault(counter, set()).update(signs)
            if False in signs:
                self.denied[counter] = None
            self._collect(counter[2], signs)

    def _never(self, letter, state, x):
        if not self.languages[letter][state][1]:
            return self.all ^ self.where(x)
        if state == 0:
            return self.all ^ self.tables[letter, 1, x]
        return self.tables["never", letter, state, x]

    def where(self, f):
        match f:
            case (constant,):
                return self.all if constant == "true" else 0
            case ("atom", _):
                return self.tables[f]
            case ("~", x):
                return self.all ^ self.where(x)
            case (op, x, y) if op in CONNECTIVES:
                x, y = self.where(x), self.where(y)
                return {"&": x & y, "|": x | y, "->": ~x | y, "<->": ~x ^ y}[op] & self.all
        counter, asserts = _counter(f)
        return self.tables[counter] ^ (0 if asserts else self.all)


def _with_edge(sources, targets, conditions):
    """Those of the sources that may have an edge to one of the targets."""
    if not (sources and targets and conditions):
        return sources if targets else 0
    (here, there), *rest = conditions
    if targets & there == targets:
        return _with_edge(sources, targets, rest)
    bound = _with_edge(sources & here, targets & there, rest)
    return bound | _with_edge(sources & ~here, targets, rest)


def satisfiable(case, most_variables=16):
    """Without counting: drops the types with a diamond that no other type can serve."""
    types = _Types(case, most_variables)
    assert all(count == 1 for _, count, _ in types.counters)
    alive, before = types.possible, None
    while alive != before:
        before = alive
        for (letter, _, x), signs in types.counters.items():
            if True in signs:
                needy = alive & types.tables[letter, 1, x]
                alive ^= needy ^ _with_edge(needy, alive & types.where(x), types.across[letter])
    return bool(alive & types.where(case.formula))


@cache
def _can_fill(bounds, kinds):
    """A bound is (least, most) for one counter. A kind of neighbour has a 1 for each it feeds."""
    if any(most < 0 for _, most in bounds):
        return False
    unmet = next((i for i, (least, _) in enumerate(bounds) if least > 0), None)
    return unmet is None or any(_can_fill(_less(bounds, k), kinds) for k in kinds if k[unmet])


def _less(bounds, kind):
    pairs = zip(bounds, kind, strict=True)
    return tuple((max(0, least - fed), most - fed) for (least, most), fed in pairs)


def _labels(case):
    """The sets of letters that an edge can have."""
    below = [(chain[0], letter) for chain, letter in case.axioms if len(chain) == 1]
    return [
        label
        for size in range(len(case.letters))
        for label in combinations(case.letters, size + 1)
        if all(wider in label for letter, wider in below if letter in label)
    ]


def satisfiable_with_counting(case, most_variables=8):
    """Over trees, which may be infinite. A type lives or dies with what its parent feeds it."""
    types = _Types(case, most_variables)
    counters = [(letter, types.where(x)) for letter, _, x in types.counters]
    members = [t for t in range(types.size) if types.possible >> t & 1]

    def kind(label, t):
        return tuple(int(letter in label and body >> t & 1) for letter, body in counters)

    def bound(counter, signs, t):
        if types.tables[counter] >> t & 1:
            return counter[1] * (True in signs), float("inf")
        return 0, counter[1] - 1 if False in signs else float("inf")

    children = defaultdict(list)  # per type: what it would feed a child, be fed, and which types
    for label in _labels(case):
        by_kind = defaultdict(int)
        for t in members:
            by_kind[kind(label, t)] |= 1 << t
        conditions = [pair for letter in label for pair in types.across[letter]]
        for t in members:
            fitting = reduce(and_, (there for here, there in conditions if here >> t & 1), -1)
            feeds = kind(list(map(back, label)), t)
            children[t] += [(feeds, fed, some & fitting) for fed, some in by_kind.items()]
    orphan = (0,) * len(counters)
    parents = {orphan, *(feeds for options in children.values() for feeds, _, _ in options)}
    alive, before = dict.fromkeys(parents, types.possible), None
    while alive != before:
        before = dict(alive)
        for t in members:
            kinds = frozenset(fed for feeds, fed, some in children[t] if some & alive[feeds])
            bounds = [bound(counter, signs, t) for counter, signs in types.counters.items()]
            for parent in parents:
                if alive[parent] >> t & 1 and not _can_fill(_less(bounds, parent), kinds):
                    alive[parent] ^= 1 << t
    _can_fill.cache_clear()
    return bool(alive[orphan] & types.where(case.formula))
