"""How to have each OWL reasoner classify a file, and how to read and compare its hierarchy."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Protocol
from xml.etree import ElementTree

OURS = "cegar-async"
KONCLUDE = "Konclude"
HERMIT = "HermiT"

_OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = f"{_OWL}Thing", f"{_OWL}Nothing"

Edge = tuple[str, str]  # a class and a superclass


@dataclass(frozen=True)
class Hierarchy:
    """Edges whose transitive closure is the subsumptions. `complete`: it is said to have all."""

    edges: Sequence[Edge]
    complete: bool = True

    def verdict(self, expected: "Hierarchy") -> str:
        """Either "exact", "partial" if it admits that it may miss subsumptions, or "wrong"."""
        if not expected.entails(self):
            return "wrong"
        return "exact" if self.entails(expected) else "wrong" if self.complete else "partial"

    def entails(self, other: "Hierarchy") -> bool:
        """Whether every edge of `other` follows from these."""
        parents = defaultdict(set)
        for child, parent in self.edges:
            parents[child].add(parent)

        def follows(child: str, parent: str) -> bool:
            seen, pending = {child, THING}, [child, THING]
            while pending and parent not in seen:
                found = parents[pending.pop()] - seen
                seen |= found
                pending += found
            return parent in seen or NOTHING in seen

        return all(follows(*edge) for edge in other.edges)


INCONSISTENT = Hierarchy([(THING, NOTHING)])


class Reasoner(Protocol):
    """A program that classifies."""

    @property
    def name(self) -> str:
        """Its name in the results."""

    def command(self, ontology: Path, written: Path) -> list[str]:
        """The command line, which may write the hierarchy to `written`."""

    def read(self, output: str, written: Path) -> Hierarchy | None:
        """The hierarchy that it gave, if any."""


@dataclass(frozen=True)
class Ours:
    executable: str
    name: str = OURS

    def command(self, ontology: Path, written: Path) -> list[str]:
        return [self.executable, "classify", str(ontology), "--json"]

    def read(self, output: str, written: Path) -> Hierarchy | None:
        if not (line := re.search(r"^\{.*\}$", output, re.MULTILINE)):  # warnings may surround it
            return None
        result = json.loads(line[0])
        if "parents" not in result:
            return None
        if result["consistent"] is False:
            return INCONSISTENT
        edges = [(child, parent) for child, ups in result["parents"].items() for parent in ups]
        edges += [(name, NOTHING) for name in result["unsatisfiable"]]
        edges += _edges(("EquivalentClasses", group) for group in result["equivalent"])
        return Hierarchy(edges, result["complete"])


@dataclass(frozen=True)
class Konclude:
    """Konclude, with two threads."""

    executable: str
    name: str = KONCLUDE

    def command(self, ontology: Path, written: Path) -> list[str]:
        files = ["-i", str(ontology), "-o", str(written)]
        return [self.executable, "classification", "-w", "2", *files]

    def read(self, output: str, written: Path) -> Hierarchy | None:
        if "' is inconsistent" in output:
            return INCONSISTENT
        if "{error}" in output or not written.exists():  # it goes on after an error in parsing
            return None
        axioms = (
            (axiom.tag.rpartition("}")[2], [name.get("IRI", "") for name in axiom])
            for axiom in ElementTree.parse(written).getroot()
        )
        return Hierarchy(list(_edges(axioms)))


@dataclass(frozen=True)
class Hermit:
    java: str
    jar: str
    name: str = HERMIT

    def command(self, ontology: Path, written: Path) -> list[str]:
        # Left to itself, Java reserves more address space than the cap allows.
        java = [self.java, "-Xmx3g", "-cp", self.jar, "org.semanticweb.HermiT.cli.CommandLine"]
        return [*java, "--classify", f"--output={written}", ontology.as_uri()]

    def read(self, output: str, written: Path) -> Hierarchy | None:
        if "InconsistentOntologyException" in output:
            return INCONSISTENT
        if "Exception" in output or "went pear-shaped" in output or not written.exists():
            return None
        lines = (line.partition("(") for line in written.read_text(encoding="utf-8").splitlines())
        axioms = ((kind, re.findall("<([^>]*)>", rest)) for kind, _, rest in lines)
        return Hierarchy(list(_edges(axioms)))


def _edges(axioms: Iterable[tuple[str, list[str]]]) -> Iterator[Edge]:
    for kind, classes in axioms:
        if kind == "SubClassOf":
            yield from pairwise(classes)
        elif kind == "EquivalentClasses":
            yield from pairwise(classes + classes[:1])
