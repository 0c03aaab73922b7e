"""Input that is probably not what its writer meant: another format, or an operator as an atom."""

import re
import unicodedata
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
    rb"|(?P<capitals>[BFGHKLMOP]++)(?P<argument>[a-z]\d*)"
    rb"|(?:K|box|dia)?(?:(?P<subscript>(?:_\d+|" + _LOWERED + rb"+)[A-Za-z][^\0]*)"
    rb"|_[a-z](?P<after_agent>[a-z]\d*))"
    rb"|(?P<superscript>" + _RAISED + rb"[^\0]*)"
    rb"|(?P<left>[A-Za-z]\d*+)(?P<right>(?:v[A-Za-z]\d*)+))(?=\0)"
)

_COMPARISON = r"(?:[≥⩾≤⩽]|[<>]?=|\\[gl]e(?:q|qslant)?)"
_GAP = r"(?:\s|\\[,;: ])*+"
_BARE_COUNT = (
    rf"{_COMPARISON}{_GAP}\d++{_GAP}[-\"]?(\w[\w']*+)\"?+(?!{_GAP}(?:\^[-{{1}}]++{_GAP})?\.)"
)
_GRADE = (
    r"(?:[◇◊⋄♢⬦□◻☐]|<>|\[\]|\\Diamond|\\lozenge|\\Box)[\w^{}, ]{0,12}"
    rf"(?:{_COMPARISON}|[<>]){_GAP}\d+\s*"
)
_LETTER_OPERATOR = r"(?<![\w'])(?:[A-Z]|[BFGHKLMOP]+|Box|Dia)\}?(?:_\w+|_\{\w+\}|[₀-ₜᵢ-ᵪⱼ]+)?\s*\Z"
_BYTES_AROUND = 48


def syntax_hint(text: bytes | bytearray, offset: int, message: str) -> str | None:
    """What to write instead, where the text around an error shows what was meant."""
    before = text[max(offset - _BYTES_AROUND, 0) : offset].decode(errors="ignore")
    after = text[offset : offset + _BYTES_AROUND].decode(errors="ignore")
    if message.endswith("the end of the formula") and (
        after.startswith(";") or re.search(r"[\r\n]\s*\Z", before)
    ):
        return "several formulas are written as 'begin p; q end'"
    if (
        message.startswith("expected an operator")
        and re.search(_LETTER_OPERATOR, before)
        and re.match(r"[\w(\[<~!¬□◇\\]", after)
    ):
        return "a box is written []p, [a]p or K_a p, and a diamond <>p or <a>p"
    if any(m.start() < len(before) <= m.end() for m in re.finditer(_GRADE, before + after)):
        return "at least two successors with p is <:2>p, or <a:2>p for agent a"
    return None


def counted_atoms(text: bytes | bytearray, names: set[bytes]) -> Iterator[str]:
    """``names`` are agents that could pass for atoms."""
    for name in re.findall(_BARE_COUNT, text.decode(errors="ignore")):
        if name.encode() in names:
            yield (
                f"{name} after a count is read as an agent; write <:2>{name} for two successors "
                f"with {name}, or ≥2 {name}.⊤ for two successors by {name}"
            )
            return


def lookalikes(names: bytes) -> Iterator[str]:
    """Such as a letter in mathematical italics, pasted from a PDF, beside the plain one."""
    seen: dict[str, str] = {}
    for name in unicodedata.normalize("NFC", names.decode(errors="ignore")).split("\0"):
        if (other := seen.setdefault(unicodedata.normalize("NFKC", name), name)) != name:
            yield f"{other} and {name} are different names, written {other!a} and {name!a}"
            return


def near_miss(text: bytes | bytearray) -> str | None:
    """What a text that could not be read seems to be."""
    start = text[:_BYTES_EXAMINED]
    for pattern, name in _OTHER_FORMATS.items():
        if re.match(_COMMENTS + b"(?:" + pattern + b")", start):
            return f"this looks like {name}"
    return None


def _advice(match: re.Match[bytes], variables: set[bytes], letters: set[bytes]) -> str | None:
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
    if argument := match["argument"]:  # one capital starts too many names: `Pa`, `Go`, `Op1`
        is_applied = argument in variables or (match["capitals"][1:] and is_variable(argument))
        return "the operators are [] and <>, or [a] and <a> for agent a" if is_applied else None
    left, right = match["left"], match["right"]
    if left and (left[1:] or (is_variable(left) and is_variable(right[1:]))):
        return 'v means "or" only with a space on each side'
    return None


def misleading_atoms(atoms: bytes) -> Iterator[str]:
    """``atoms`` has a NUL before and after each name."""
    pattern, start, named = re.compile(_MISLEADING), 0, 0
    variables = {b"p", b"q", *re.findall(rb"\0([A-Za-z]\d*)(?=\0)", atoms[:_BYTES_EXAMINED])}
    letters = {b"a", b"b", *(name[:1] for name in variables)}
    while start + 1 < len(atoms):
        end = atoms.find(b"\0", start + _BYTES_AT_ONCE) + 1 or len(atoms)
        for match in pattern.finditer(atoms, start, end):
            if advice := _advice(match, variables, letters):
                yield f"{match[0][1:].decode()} is read as an atom; {advice}"
                named += 1
                if named == _MOST_ATOMS_NAMED:
                    return
        start = end - 1
