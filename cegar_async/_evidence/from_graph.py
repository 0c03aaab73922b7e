"""Models and proofs from a graph of worlds."""

from .._native.base import Budget, Dag
from .._native.graph import Graph
from .._syntax.question import Question
from .model import Model
from .proof import Proof


def graph_model(question: Question, graph: Graph, most_worlds: int, budget: Budget) -> Model | None:
    raise NotImplementedError


def graph_proof(question: Question, graph: Graph, dag: Dag, budget: Budget) -> Proof:
    raise NotImplementedError
