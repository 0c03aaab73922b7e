"""What every reader produces: axioms as nested tuples, shaped as in OWL's functional syntax.

A term is ``(constructor, *arguments)``. An argument is a term, a full IRI, a blank node's name
(``_:x``) or a cardinality's digits. A literal is ``("Literal", text, datatype, language)``.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

from .._native.base import Budget

Term: TypeAlias = tuple[Any, ...]
Expression: TypeAlias = str | Term

OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
STANDARD_PREFIXES = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}

THING, NOTHING = OWL + "Thing", OWL + "Nothing"
TOP_PROPERTY, BOTTOM_PROPERTY = OWL + "topObjectProperty", OWL + "bottomObjectProperty"
TOP_DATA, BOTTOM_DATA = OWL + "topDataProperty", OWL + "bottomDataProperty"
ANY_VALUE, STRING = RDFS + "Literal", XSD + "string"
LABELS = (RDFS + "label", "http://www.w3.org/2004/02/skos/core#prefLabel")

MOST_DEPTH = 200  # what walks a term recurses, with up to three frames a level
TOO_DEEP = f"expressions are nested more than {MOST_DEPTH} deep; give the inner ones a name"

ENTITIES = (
    *("Class", "ObjectProperty", "DataProperty"),
    *("AnnotationProperty", "NamedIndividual", "Datatype"),
)
CHARACTERISTICS = (
    *("Functional", "InverseFunctional", "Transitive", "Symmetric"),
    *("Asymmetric", "Reflexive", "Irreflexive"),
)

# The arguments of each constructor, as a pattern of ``_SORTS``, where x is anything.
CLASSES = {
    "ObjectIntersectionOf": "c*",
    "ObjectUnionOf": "c*",
    "ObjectComplementOf": "c",
    "ObjectOneOf": "i*",
    "ObjectSomeValuesFrom": "rc",
    "ObjectAllValuesFrom": "rc",
    "ObjectHasValue": "ri",
    "ObjectHasSelf": "r",
    "DataSomeValuesFrom": "pd",
    "DataAllValuesFrom": "pd",
    "DataHasValue": "pv",
    **{f"Object{bound}Cardinality": "nrc?" for bound in ("Min", "Max", "Exact")},
    **{f"Data{bound}Cardinality": "npd?" for bound in ("Min", "Max", "Exact")},
}
DATA_RANGES = {
    "DataIntersectionOf": "d*",
    "DataUnionOf": "d*",
    "DataComplementOf": "d",
    "DataOneOf": "v*",
    "DatatypeRestriction": "dxx*",
}
AXIOMS = {
    "SubClassOf": "cc",
    "EquivalentClasses": "cc*",
    "DisjointClasses": "cc*",
    "DisjointUnion": "cc*",
    "SubObjectPropertyOf": "sr",
    "EquivalentObjectProperties": "rr*",
    "DisjointObjectProperties": "rr*",
    "InverseObjectProperties": "rr",
    "ObjectPropertyDomain": "rc",
    "ObjectPropertyRange": "rc",
    **{f"{name}ObjectProperty": "r" for name in CHARACTERISTICS},
    "SubDataPropertyOf": "pp",
    "EquivalentDataProperties": "pp*",
    "DisjointDataProperties": "pp*",
    "DataPropertyDomain": "pc",
    "DataPropertyRange": "pd",
    "FunctionalDataProperty": "p",
    "DatatypeDefinition": "dd",
    "HasKey": "cxx*",
    "SameIndividual": "ii*",
    "DifferentIndividuals": "ii*",
    "ClassAssertion": "ci",
    "ObjectPropertyAssertion": "rii",
    "NegativeObjectPropertyAssertion": "rii",
    "DataPropertyAssertion": "piv",
    "NegativeDataPropertyAssertion": "piv",
    "DLSafeRule": "bb",
}
RULE_ATOMS = {
    "ClassAtom": "cx",
    "DataRangeAtom": "dx",
    "ObjectPropertyAtom": "rxx",
    "DataPropertyAtom": "pxx",
    "BuiltInAtom": "xx*",
    "SameIndividualAtom": "xx",
    "DifferentIndividualsAtom": "xx",
}
ANNOTATION_AXIOMS = {
    "AnnotationAssertion": "xxx",
    "SubAnnotationPropertyOf": "xx",
    "AnnotationPropertyDomain": "xx",
    "AnnotationPropertyRange": "xx",
}
GRAMMAR = {
    **CLASSES,
    **DATA_RANGES,
    **AXIOMS,
    **RULE_ATOMS,
    **ANNOTATION_AXIOMS,
    **dict.fromkeys(ENTITIES, "u"),
    "ObjectInverseOf": "r",
    "ObjectPropertyChain": "rr*",
    "Declaration": "e",
    "Annotation": "xx",
    "Import": "u",
    "Variable": "u",
    "Body": "a*",
    "Head": "a*",
    "": "x*",  # a key's list of properties
}

_NAME, _NUMBER = "a name", "a number"
_SORTS: dict[str, tuple[str, Collection[str]]] = {  # what it is called, and what may stand for it
    "c": ("a class", {_NAME, *CLASSES}),
    "d": ("a data range", {_NAME, *DATA_RANGES}),
    "r": ("an object property", {_NAME, "ObjectInverseOf"}),
    "s": ("an object property or a chain", {_NAME, "ObjectInverseOf", "ObjectPropertyChain"}),
    "p": ("a data property", {_NAME}),
    "i": ("an individual", {_NAME}),
    "e": ("an entity, such as Class(...)", ENTITIES),
    "u": ("an IRI", {_NAME}),
    "v": ("a literal", {"Literal"}),
    "n": ("a number", {_NUMBER}),
    "a": ("an atom", RULE_ATOMS),
    "b": ("a Body or Head", {"Body", "Head"}),
}


def _sorts(constructor: str, count: int) -> str:
    """The sort of each of so many arguments. Its length differs if they are too many or few."""
    pattern = GRAMMAR[constructor]
    if pattern[-1] == "*":
        return pattern[:-2].ljust(count, pattern[-2])
    if pattern[-1] == "?":
        return pattern[: -2 if count < len(pattern) - 1 else -1]
    return pattern


def fault_in(term: Term) -> str | None:
    """What is wrong with a term's own arguments, if anything."""
    shape = [
        part[0] if type(part) is tuple else _NUMBER if part.isdecimal() else _NAME
        for part in term[1:]
    ]
    return _fault_in_shape(term[0], *shape)


@lru_cache(maxsize=256)
def _fault_in_shape(constructor: str, *arguments: str) -> str | None:
    wanted = _sorts(constructor, len(arguments))
    if len(wanted) != len(arguments):
        amount = "few" if len(wanted) > len(arguments) else "many"
        return f"{constructor} has too {amount} arguments"
    for place, (sort, argument) in enumerate(zip(wanted, arguments, strict=True), 1):
        if sort != "x" and argument not in _SORTS[sort][1]:
            return f"argument {place} of {constructor} must be {_SORTS[sort][0]}"
    return None


class Document:
    """The content of one file. Declarations and annotations are not among its ``axioms``."""

    def __init__(self) -> None:
        self.iris: list[str] = []  # the ontology's, then its version's
        self.imports: list[str] = []
        self.prefixes: dict[str, str] = {}
        self.declared: defaultdict[str, list[str]] = defaultdict(list)  # by kind of entity
        self.labels: list[tuple[str, str, str]] = []  # IRI, text, language
        self.axioms: list[Term] = []
        self.unmapped: list[str] = []
        self.passed_over: dict[str, str] = {}  # predicates taken for annotations, and their file

    def mapped(self, declared: Mapping[str, list[str]], budget: Budget) -> "Document":
        """The finished document. RDF needs the declarations of all files to tell what it says."""
        return self

    def add(self, term: Term) -> bool:
        """Files a well-formed term. False if it is not one that stands alone."""
        constructor = term[0]
        if constructor in AXIOMS:
            self.axioms.append(term)
        elif constructor == "Declaration":
            kind, iri = term[1]
            self.declared[kind].append(iri)
        elif constructor == "AnnotationAssertion":
            if term[1] in LABELS and term[3][0] == "Literal" and isinstance(term[2], str):
                self.labels.append((term[2], term[3][1], term[3][3]))
        elif constructor == "Import":
            self.imports.append(term[1])
        else:
            return constructor in ANNOTATION_AXIOMS
        return True
