"""Modal formulas as propositional ones, in which each box is an atom. Proofs are checked in this.

Every clause that a ``Theory`` holds is true in every world of every model of the question, provided
that the lemmas which it was given are.
"""

from collections.abc import Callable, Iterable

from .._logic import Axioms
from .._native.base import Budget
from .._sat import Interrupter, SatSolver
from .._syntax import table as ops
from .._syntax.question import Question
from .proof import TRUE, Definition, Lemma


class Formulas:
    """The question's subformulas, and others, each with one number."""

    def __init__(self, question: Question, budget: Budget) -> None:
        self.definitions: list[Definition] = [(), ("true",)]
        self._numbers: dict[Definition, int] = {}
        self.of_node: list[int] = []
        table = question.table
        for op, a, b in table.all_nodes():
            budget.check()
            name = table.atoms[a] if op == ops.ATOM else ""
            name = table.agents[b >> 1] if op in (ops.BOX, ops.DIAMOND) else name
            operands = [self.of_node[child] for child in ops.operands(op, a, b)]
            self.of_node.append(self._translate(op, name, *operands))
        self.axioms = dict(zip(table.agents, question.axioms, strict=True))
        self.everywhere = [self.of_node[node] for node in question.everywhere]
        goal = TRUE
        for node in question.local:
            goal = self.number(("and", goal, self.of_node[node]))
        self.goal = -goal if question.negate else goal

    def number(self, definition: Definition) -> int:
        if definition[0] == "box" and definition[2] == TRUE:
            return TRUE
        number = self._numbers.setdefault(definition, len(self.definitions))
        if number == len(self.definitions):
            self.definitions.append(definition)
        return number

    def box(self, agent: str, body: int) -> int:
        return self.number(("box", agent, body))

    def is_transitive_box(self, formula: int, agent: str) -> bool:
        is_box = formula > 0 and self.definitions[formula][:2] == ("box", agent)
        return is_box and Axioms.TRANSITIVE in self.axioms.get(agent, Axioms.NONE)

    def _translate(self, op: int, name: str, x: int = 0, y: int = 0) -> int:
        match op:
            case ops.BOX:
                return self.box(name, x)
            case ops.DIAMOND:
                return -self.box(name, -x)
            case ops.NOT:
                return -x
            case ops.AND:
                return self.number(("and", x, y))
            case ops.OR:
                return -self.number(("and", -x, -y))
            case ops.IMPLIES:
                return -self.number(("and", x, -y))
            case ops.IFF:
                return self.number(("iff", x, y))
            case ops.ATOM:
                return self.number(("atom", name))
        return TRUE if op == ops.TRUE else -TRUE


class Theory:
    """A SAT solver over formulas. A formula's clauses are added when it is first mentioned."""

    def __init__(
        self,
        formulas: Formulas,
        budget: Budget,
        interrupter: Interrupter,
        on_new_box: Callable[[int], None] = lambda _: None,
    ) -> None:
        self.size = 0
        self._formulas = formulas
        self._budget = budget
        self._on_new_box = on_new_box
        self._solver = SatSolver(interrupter)
        self._variables: dict[int, int] = {}
        self._mentioned: set[int] = set()
        self._undefined: list[int] = []
        self._add(TRUE)
        for assumption in formulas.everywhere:
            self._add(assumption)

    def close(self) -> None:
        self._solver.close()

    def lift(self, lemma: Lemma, unless: int = 0) -> None:
        """The one rule: if the bodies are inconsistent, so are their boxes with the diamond.

        ``unless`` is a variable from ``new_variable`` that switches the lemma off.
        """
        box = self._formulas.box
        clause = [box(lemma.agent, -lemma.diamond), *(-box(lemma.agent, x) for x in lemma.boxes)]
        self._solver.add_clause([*map(self._literal, clause), *([unless] if unless else [])])

    def new_variable(self) -> int:
        self.size += 1
        return self.size

    def mention(self, formulas: Iterable[int] = ()) -> list[int]:
        """Defines these formulas and all that were mentioned before, and returns their literals."""
        literals = [self._literal(formula) for formula in formulas]
        while self._undefined:
            self._budget.check()
            self._define(self._undefined.pop())
        return literals

    def refute(self, literals: list[int]) -> list[int] | None:
        """A core of the literals, or ``None`` if they are consistent."""
        consistent = self._solver.solve(literals)
        self._budget.check()
        return self._solver.witness if consistent is False else None

    def _literal(self, formula: int) -> int:
        if formula not in self._mentioned:
            self._mentioned.add(formula)
            self._undefined.append(formula)
        variable = self._variables.get(abs(formula))
        if variable is None:
            variable = self._variables[abs(formula)] = self.new_variable()
        return variable if formula > 0 else -variable

    def _add(self, *disjuncts: int) -> None:
        self._solver.add_clause([self._literal(formula) for formula in disjuncts])

    def _imply(self, premise: int, *disjuncts: int) -> None:
        variable = self._variables[abs(premise)]
        negated = -variable if premise > 0 else variable
        self._solver.add_clause([negated, *map(self._literal, disjuncts)])

    def _define(self, formula: int) -> None:
        """Says what the formula implies. Its negation is defined only if that is mentioned too."""
        sign = 1 if formula > 0 else -1
        match self._formulas.definitions[abs(formula)]:
            case ("and", x, y) if formula > 0:
                self._imply(formula, x)
                self._imply(formula, y)
            case ("and", x, y):
                self._imply(formula, -x, -y)
            case ("iff", x, y):
                self._imply(formula, -x, sign * y)
                self._imply(formula, x, -sign * y)
            case ("box", agent, body):
                self._define_box(formula, agent, body)
                self._on_new_box(formula)

    def _define_box(self, formula: int, agent: str, body: int) -> None:
        formulas = self._formulas
        axioms = formulas.axioms.get(agent, Axioms.NONE)
        if body == -TRUE and axioms & (Axioms.SERIAL | Axioms.REFLEXIVE):
            self._add(-abs(formula))  # D: there is a successor
        if formula < 0:
            if body != -TRUE:
                self._imply(formula, -formulas.box(agent, -TRUE))  # a diamond has a successor
            if formulas.is_transitive_box(body, agent):
                self._imply(formula, -body)  # 4: [a]x implies [a][a]x
        elif Axioms.REFLEXIVE in axioms:
            self._imply(formula, body)  # T: [a]x implies x
