"""Input that is probably not what its writer meant: another format, or an operator as an atom."""

import re
from collections.abc import Iterator

_BYTES_EXAMINED = 1 << 14
_MOST_ATOMS_NAMED = 5
_BYTES_AT_ONCE = 1 << 16  # a search holds the GIL

_OTHER_FORMATS = {
    rb"\((?i:def(ine-)?(prim(itive-)?)?(concept|role|attribute)|implies(_[cr])?|equal_[cr]"
    rb"|equivalent|disjoint|in-(tbox|knowledge-base)|signature|concept-satisfiable\?)\s+[\w(|*:]"
    rb"|\((?i:and|or|some|all)\s+[\w(|*]": (
        "the KRSS format, which is not supported; write concepts as in 'Cat ⊑ Pet ⊓ ∃eats.Fish'"
    ),
    rb"signature\s*\{": "HTab's format, which is not supported",
    rb"begin_problem\s*\(": "the DFG format of SPASS, which is not supported",
    rb"\((set-logic|set-info|set-option|declare-\w+)\s": "SMT-LIB, which is not supported",
    rb"(c\b.*\s+)*+p cnf \d": "DIMACS, which is not supported",
    rb"[\w./\\-]{1,200}\.(txt|p|ksp|intohylo|spart|gz|bz2|xz)\s*\Z": (
        "the name of a file; pass it as a pathlib.Path, or without -e"
    ),
}
_COMMENTS = rb"(?:\s|[;%#].*|\{[^}]*\})*+"

_LOWERED = rb"(?:\xe2\x82[\x80-\x9c]|\xe1\xb5[\xa2-\xaa]|\xe2\xb1\xbc)"
_RAISED = rb"(?:\xe2\x81[\xb0-\xbf]|\xe1\xb4[\xac-\xbf]|\xe1\xb5[\x80-\xa1])"
_MISLEADING = (
    rb"\0(?:(?P<constant>[01]|True|False|TRUE|FALSE|[Ff]alsum|FALSUM|[Vv]erum|VERUM"
    rb"|Top|TOP|Bot|BOT|Bottom|BOTTOM)"
    rb"|(?:[KLM]+|(?:not|box|dia|Box|Dia)+)(?P<operand>[a-z]\d*)"
    rb"|(?:K|box|dia)?(?:(?P<subscript>(?:_\d+|" + _LOWERED + rb"+)[A-Za-z][^\0]*)"
    rb"|_[a-z](?P<after_agent>[a-z]\d*))"
    rb"|(?P<superscript>" + _RAISED + rb"[^\0]*)"
    rb"|(?P<left>[A-Za-z]\d*+)(?P<right>(?:v[A-Za-z]\d*)+))(?=\0)"
)


def near_miss(text: bytes | bytearray) -> str | None:
    """What a text that could not be read seems to be."""
    start = text[:_BYTES_EXAMINED]
    for pattern, name in _OTHER_FORMATS.items():
        if re.match(_COMMENTS + b"(?:" + pattern + b")", start):
            return f"this looks like {name}"
    return None


def _advice(match: re.Match[bytes], letters: set[bytes]) -> str | None:
    def is_variable(name: bytes) -> bool:
        """Unlike the rest of `Me`, `note` or `ivy`."""
        return name[:1] in letters

    if match["constant"]:
        return "the constants are true and false"
    if match["subscript"] or (match["after_agent"] and is_variable(match["after_agent"])):
        return "put a space after an agent's subscript, and none before it"
    if match["superscript"]:
        return "the only superscript of a box or diamond is a minus, right after its agent or sign"
    if match["operand"]:
        return "the operators are [], <> and ~" if is_variable(match["operand"]) else None
    left, right = match["left"], match["right"]
    if left and (left[1:] or (is_variable(left) and is_variable(right[1:]))):
        return 'v means "or" only with a space on each side'
    return None


def misleading_atoms(atoms: bytes) -> Iterator[str]:
    """``atoms`` has a NUL before and after each name."""
    pattern, start, named = re.compile(_MISLEADING), 0, 0
    letters = {b"a", b"b", b"p", b"q"}  # and those that are atoms, with or without digits
    letters.update(re.findall(rb"\0([A-Za-z])\d*(?=\0)", atoms[:_BYTES_EXAMINED]))
    while start + 1 < len(atoms):
        end = atoms.find(b"\0", start + _BYTES_AT_ONCE) + 1 or len(atoms)
        for match in pattern.finditer(atoms, start, end):
            if advice := _advice(match, letters):
                yield f"{match[0][1:].decode()} is read as an atom; {advice}"
                named += 1
                if named == _MOST_ATOMS_NAMED:
                    return
        start = end - 1
