"""What models and proofs are built from, after a search of a graph. See ``ksp_records.h``."""

from array import array
from collections.abc import Callable
from typing import Any

from .base import checked, copy_words, ffi, lib
from .graph import Graph


def _fetch(verb: Callable[[Any, Any], int], graph: Graph) -> "array[int]":
    out = ffi.new("ksp_words *")
    checked(verb(graph.pointer, out))
    return copy_words(out)


def variables(graph: Graph) -> "array[int]":
    return _fetch(lib.ksp_graph_variables, graph)


def automata(graph: Graph) -> "array[int]":
    return _fetch(lib.ksp_graph_automata, graph)


def lemmas(graph: Graph) -> "array[int]":
    return _fetch(lib.ksp_graph_lemmas, graph)


def start_recording(graph: Graph) -> None:
    checked(lib.ksp_graph_record(graph.pointer))


def worlds(graph: Graph) -> "array[int]":
    return _fetch(lib.ksp_graph_worlds, graph)
