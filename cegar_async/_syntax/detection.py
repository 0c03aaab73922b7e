"""Tells an ontology's syntax from its first bytes. No modal formula begins like any of them."""

import re

_EXAMINED = 1 << 16
_COMMENTS = rb"(?:\xef\xbb\xbf)?(?:\s++|[#!][^\r\n]*+)*+"
_IRI = rb"<(?:[a-z]++://|urn:)[^<>\s]*+>"
_STARTS = {
    "xml": rb"<\?xml|<!DOCTYPE|<!--|<[\w:.-]++\s[^<>]*?xmlns[\w:.-]*+\s*+=",
    "functional": rb"Prefix\s*+\(\s*+[^\s:()]*+:|Ontology\s*+\(",
    "turtle": rb"@prefix\b|@base\b|(?i:prefix\s++[^\s:]*+:\s*+<|base\s*+<[a-z]++:\D)"
    rb"|(?:%b|_:\S++)\s++(?:%b|a)\s++(?:%b\s*+[.;,]|\"|_:)" % (_IRI, _IRI, _IRI),
    "obo": rb"(?:format-version|data-version|ontology|default-namespace):"
    rb"|(?:[\w-]++:[^\r\n]*+\s++)*+\[(?:Term|Typedef|Instance)\]\s++[\w-]++:",
    "manchester": rb"Prefix:\s|Ontology:\s",
}


def syntax_of(start: bytes | bytearray) -> str | None:
    """One of xml, functional, turtle, obo and manchester, or None."""
    start = start[:_EXAMINED]
    if not any(sign in start for sign in (b":", b"Ontology", b"<!", b"<?")):  # spares compiling
        return None
    for syntax, pattern in _STARTS.items():
        if re.match(b"%b(?:%b)" % (_COMMENTS, pattern), start):
            return syntax
    return None


def is_ontology(start: bytes | bytearray | str) -> bool:
    """Whether a text that begins so is an ontology. Up to 64 kB of it are looked at."""
    if isinstance(start, str):
        start = start[:_EXAMINED].encode(errors="replace")
    return syntax_of(start) is not None
