"""From all the lemmas of a search to a proof with just those that are needed.

Working back from the problem, each needed lemma is refuted again with the candidates switchable,
and the core says which of them it uses.

The engines speak of simplified formulas. Each is named here by its twin, the first subformula as
written that simplifies to it. A box around any other spelling is tied to the box around the twin
by a lemma of its own, which rests only on ties between earlier subformulas.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from heapq import heappop, heappush
from typing import NamedTuple

from .._native.base import TOP, Budget
from .._sat import Interrupter
from .._syntax.question import Question
from .proof import TRUE, Derivation, Lemma, Proof, renumbered
from .theory import Formulas, Theory

_ROOT = 0


class _Step(NamedTuple):
    """A candidate lemma. It may use only steps that sort after it."""

    home: float  # the context in which it follows; infinite for a tie
    age: int  # a later lemma, or a tie for a later subformula, is lower
    lemma: Lemma


_TIES = float("inf")


class _Search:
    """The lemmas of the search and the ties, as formulas of the checker."""

    def __init__(self, question: Question, twins: Sequence[int], budget: Budget) -> None:
        self.formulas = Formulas(question, budget)
        self.budget = budget
        self.interrupter = Interrupter()
        budget.on_stop.append(self.interrupter.interrupt)
        self.learned: dict[int, list[_Step]] = defaultdict(list)  # by context
        self._agents = question.table.agents
        self._twins: dict[int, dict[int, int]] = defaultdict(dict)
        for node, formula in enumerate(self.formulas.of_node):
            budget.check()
            if (twin := self._formula(twins[node])) != formula:
                self._twins[formula].setdefault(twin, node)
                self._twins[-formula].setdefault(-twin, node)

    def _formula(self, signed_node: int) -> int:
        formula = TRUE if signed_node & ~1 == TOP else self.formulas.of_node[signed_node >> 1]
        return -formula if signed_node & 1 else formula

    def read_lemmas(self, records: Sequence[int]) -> None:
        start = 0
        while start < len(records):
            self.budget.check()
            context, home, agent_number, size = records[start : start + 4]
            agent = self._agents[agent_number]
            diamond, *boxes = map(self._formula, records[start + 4 : start + 4 + size])
            whole = [self.formulas.box(agent, body) for body in boxes]
            boxes += (box for box in whole if self.formulas.is_transitive_box(box, agent))
            self.learned[context].append(_Step(home, -start, Lemma(agent, tuple(boxes), diamond)))
            start += 4 + size

    def ties(self, box: int) -> Iterator[_Step]:
        """The lemmas by which a box, or a negated box, implies that of its body's twin."""
        _, agent, body = self.formulas.definitions[abs(box)]
        for twin, node in self._twins.get(body, {}).items():
            premise, conclusion = (body, twin) if box > 0 else (twin, body)
            yield _Step(_TIES, -node, Lemma(agent, (premise,), -conclusion))


class _Prover:
    """Refutes sets of formulas in one context, and says which steps it used."""

    def __init__(self, search: _Search, candidates: Iterable[_Step]) -> None:
        self._search = search
        self._theory = Theory(search.formulas, search.budget, search.interrupter, self._add_ties)
        self._steps: dict[int, _Step] = {}  # by the literal that switches it on
        self._on: list[int] = []  # those that sort first come last
        self._on_is_sorted = True
        self._offer(candidates)

    def close(self) -> None:
        self._theory.close()

    def _offer(self, steps: Iterable[_Step]) -> None:
        for step in steps:
            self._search.budget.check()
            off = self._theory.new_variable()
            self._theory.lift(step.lemma, unless=off)
            self._steps[-off] = step
            self._on.append(-off)
            self._on_is_sorted = False

    def _add_ties(self, box: int) -> None:
        self._offer(self._search.ties(box))

    def uses(self, formulas: Iterable[int], after: tuple[float, int]) -> list[_Step]:
        """Only steps that sort after ``after`` count, and that bound must never go down."""
        literals = self._theory.mention(formulas)
        if not self._on_is_sorted:
            self._on.sort(key=lambda literal: self._steps[literal][:2], reverse=True)
            self._on_is_sorted = True
        while self._on and self._steps[self._on[-1]][:2] <= after:
            self._on.pop()
        core = self._theory.refute(self._on + literals)
        if core is None:
            raise RuntimeError("a lemma of the search does not follow; please report this formula")
        return [self._steps[literal] for literal in core if literal in self._steps]


def _trace(search: _Search) -> tuple[list[_Step], dict[_Step, list[_Step]]]:
    """The steps that refute the problem, and each needed step with those that it uses."""
    uses: dict[_Step, list[_Step]] = {}
    agenda: list[_Step] = []

    def need(steps: list[_Step]) -> list[_Step]:
        for step in steps:
            if step not in uses:
                uses[step] = []
                heappush(agenda, step)
        return steps

    with closing(_Prover(search, search.learned[_ROOT])) as prover:
        conclusion = need(prover.uses([search.formulas.goal], (-1, 0)))
    while agenda:
        home = agenda[0].home
        candidates = [] if home == _TIES else search.learned[int(home)]
        with closing(_Prover(search, candidates)) as prover:
            while agenda and agenda[0].home == home:
                step = heappop(agenda)
                uses[step] = need(prover.uses([*step.lemma.boxes, step.lemma.diamond], step[:2]))
                if home == _TIES:  # ties have little in common, and a fresh solver is faster
                    break
    return conclusion, uses


def _mentioned(formulas: Formulas, lemmas: Iterable[Lemma], budget: Budget) -> list[int]:
    """The numbers of the lemmas' formulas and of all their subformulas, in order."""
    seen = {TRUE}
    stack = [body for lemma in lemmas for body in (*lemma.boxes, lemma.diamond)]
    while stack:
        budget.check()
        if (number := abs(stack.pop())) not in seen:
            seen.add(number)
            stack += (part for part in formulas.definitions[number] if isinstance(part, int))
    return sorted(seen)


def build_proof(
    question: Question, records: Sequence[int], twins: Sequence[int], budget: Budget
) -> Proof:
    search = _Search(question, twins, budget)
    search.read_lemmas(records)
    conclusion, uses = _trace(search)
    positions = {step: i for i, step in enumerate(sorted(uses, reverse=True))}
    mentioned = _mentioned(search.formulas, (step.lemma for step in uses), budget)
    numbers = {old: new for new, old in enumerate(mentioned, TRUE)}

    def number(formula: int) -> int:
        budget.check()
        return numbers[formula] if formula > 0 else -numbers[-formula]

    def cite(steps: list[_Step]) -> tuple[int, ...]:
        return tuple(sorted(positions[step] for step in steps))

    definitions = tuple(
        renumbered(search.formulas.definitions[old], number) for old in mentioned[1:]
    )
    lemmas = tuple(
        Lemma(lemma.agent, tuple(map(number, lemma.boxes)), number(lemma.diamond), cite(uses[step]))
        for step in positions
        for lemma in [step.lemma]
    )
    return Proof(Derivation(question.negate, definitions, lemmas, cite(conclusion)))
