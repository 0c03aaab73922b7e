"""What every reader produces: axioms as nested tuples, shaped as in OWL's functional syntax.

A term is ``(constructor, *arguments)``. An argument is a term, a full IRI, a blank node's name
(``_:x``) or a cardinality's digits. A literal is ``("Literal", text, datatype, language)``.
"""

from collections import defaultdict
from collections.abc import Mapping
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

# The arguments of each constructor, as a pattern: c is a class, r an object property, s that or a
# chain, i an individual, p a data property, d a data range, v a literal, n a number, x anything.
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
    "DLSafeRule": "xx",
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
    **dict.fromkeys(ENTITIES, "x"),
    "ObjectInverseOf": "r",
    "ObjectPropertyChain": "rr*",
    "Declaration": "x",
    "Annotation": "xx",
    "Import": "x",
    "Variable": "x",
    "Body": "x*",
    "Head": "x*",
    "": "x*",  # a key's list of properties
}

_CONSTRUCTORS = {
    "c": CLASSES,
    "d": DATA_RANGES,
    "r": ("ObjectInverseOf",),
    "s": ("ObjectInverseOf", "ObjectPropertyChain"),
    "v": ("Literal",),
}
_SORTS = {
    "c": "a class",
    "d": "a data range",
    "r": "an object property",
    "s": "an object property or a chain",
    "v": "a literal",
    "i": "an individual",
    "p": "a data property",
    "n": "a number",
}


def sorts(constructor: str, count: int) -> str:
    """The sort of each of so many arguments. Its length differs if they are too many or few."""
    pattern = GRAMMAR[constructor]
    if pattern[-1] == "*":
        return pattern[:-2].ljust(count, pattern[-2])
    if pattern[-1] == "?":
        return pattern[: -2 if count < len(pattern) - 1 else -1]
    return pattern


def fault_in(term: Term) -> str | None:
    """What is wrong with a term's own arguments, if anything."""
    constructor, *arguments = term
    wanted = sorts(constructor, len(arguments))
    if len(wanted) != len(arguments):
        return (
            f"{constructor} has too {'few' if len(wanted) > len(arguments) else 'many'} arguments"
        )
    for place, (sort, argument) in enumerate(zip(wanted, arguments, strict=True), 1):
        if isinstance(argument, str):
            fits = sort != "v" and (sort == "n") == (argument.isascii() and argument.isdigit())
        else:
            fits = argument[0] in _CONSTRUCTORS.get(sort, ())
        if not fits and sort != "x":
            return f"argument {place} of {constructor} must be {_SORTS[sort]}"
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

    def mapped(self, declared: Mapping[str, list[str]], budget: Budget) -> "Document":
        """The finished document. RDF needs the declarations of all files to tell what it says."""
        return self

    def add(self, term: Term) -> bool:
        """Files a well-formed term. False if it is not one that stands alone."""
        constructor = term[0]
        if constructor in AXIOMS:
            self.axioms.append(term)
        elif constructor == "Declaration" and term[1][0] in ENTITIES:
            kind, iri = term[1]
            if not isinstance(iri, str):
                return False
            self.declared[kind].append(iri)
        elif constructor == "AnnotationAssertion":
            if term[1] in LABELS and term[3][0] == "Literal":
                self.labels.append((term[2], term[3][1], term[3][3]))
        elif constructor == "Import" and isinstance(term[1], str):
            self.imports.append(term[1])
        else:
            return constructor in ANNOTATION_AXIOMS
        return True
