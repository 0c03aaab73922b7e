"""Respell a formula for an outside prover, token by token and in linear time.

Provers disagree on how operators bind and group, so `normalise` adds parentheses until no
prover has a choice. It changes nothing else, since simplifying is part of what we time.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..formats import Body, Format, Untranslatable

_SPELLINGS = {
    "(": "(",
    ")": ")",
    "~": "~ ! - not ¬",
    "&": "& && ^ and ∧",
    "|": "| || or ∨",
    "->": "-> => --> →",
    "<->": "<-> <=> <--> ↔",
    "true": "true $true ⊤",
    "false": "false $false ⊥",
}
_KSP_SPELLINGS = {"->": "imp then", "<->": "iff ifonlyif", "<-": "<- <="}
_BINDING = {"&": 4, "|": 3, "->": 2, "<-": 2, "<->": 1}

_TOKEN = r"[()~]|\w+|\[[^][]*\]|<(?:--?|=)>|<\s*-?\w*\s*>|(?:--?|=)>|<[-=]|&&|\|\||\$\w+|\S"
_TOKENS = re.compile(_TOKEN)
_KSP_TOKENS = re.compile(rf"(?:box|dia)\s+\d+|{_TOKEN}")
_BOX = re.compile(r"\[\s*(\w*)\s*\]|box(?:\s+(\d+))?|□")
_DIAMOND = re.compile(r"<\s*(\w*)\s*>|dia(?:\s+(\d+))?|◇|◊")
_HYBRID_LOGIC = re.compile(r"[nN]\d+|[AEDB]")
_PORTABLE_ATOM = re.compile(r"[a-z]\d*")


@dataclass(frozen=True)
class Formula:
    """Tokens in one spelling, with numbered agents and atoms that every prover can read."""

    tokens: list[str]
    agents: int

    def atoms(self) -> list[str]:
        """List the atoms, each once."""
        tokens = dict.fromkeys(self.tokens)
        return [token for token in tokens if token.isidentifier() and token not in _SPELLINGS]

    def spell(self, spellings: Mapping[str, str]) -> str:
        """Return the formula on one line, with the tokens in `spellings` replaced."""
        return "".join(map(spellings.get, self.tokens, self.tokens))


def normalise(body: Body, *, negate: bool = False) -> Formula:
    """Conjoin the formulas of a problem, and negate the whole if asked.

    Raises `Untranslatable` for bad syntax and for operators outside multi-modal logic.
    """
    vocabulary = _Vocabulary(body.format)
    pattern = _KSP_TOKENS if body.format == "ksp" else _TOKENS
    tokens = ["~", "("] if negate else []
    for position, text in enumerate(body.formulas or ["true"]):
        if position:
            tokens.append("&")
        words = map(vocabulary.__getitem__, pattern.findall(text))
        tokens += _parenthesise(words, implies_groups_left=body.format == "ksp")
    if negate:
        tokens.append(")")
    return Formula(tokens, len(vocabulary.agents))


class _Vocabulary(dict[str, str]):
    """The token for each word of the input, worked out when the word is first met."""

    def __init__(self, format: Format) -> None:
        super().__init__()
        self.format = format
        self.agents: dict[str, int] = {}
        for table in (_SPELLINGS, _KSP_SPELLINGS if format == "ksp" else {}):
            self.update({word: token for token, words in table.items() for word in words.split()})

    def __missing__(self, word: str) -> str:
        if box := _BOX.fullmatch(word):
            token = f"[{self._agent(box)}]"
        elif diamond := _DIAMOND.fullmatch(word):
            token = f"<{self._agent(diamond)}>"
        elif not word.isidentifier() or (
            self.format == "intohylo" and _HYBRID_LOGIC.fullmatch(word)
        ):
            raise Untranslatable(f"{word!r} is not supported")
        else:
            # Any other name might be a keyword of the prover, or lose its letter case there.
            token = word if _PORTABLE_ATOM.fullmatch(word) else f"atom{len(self)}"
        self[word] = token
        return token

    def _agent(self, operator: re.Match[str]) -> int:
        return self.agents.setdefault(operator[1] or operator[2] or "1", len(self.agents) + 1)


def _parenthesise(tokens: Iterable[str], *, implies_groups_left: bool) -> list[str]:
    """Bracket a formula so that each pair holds one operator, or a chain of `&` or of `|`."""
    output = ["("]
    openings: Counter[int] = Counter()  # parentheses still to be put before output[i]
    pending = [("(", 0)]  # open groups and unfinished operations, and where each starts
    start = 1  # where the latest operand starts, prefix operators included

    def finish_operation(*, bracket: bool) -> int:
        operator, first = pending.pop()
        if operator == "<-":
            output.append(")")
        if bracket:
            openings[first] += 1
            output.append(")")
        return first

    def finish_group() -> int:
        while pending[-1][0] != "(":
            finish_operation(bracket=pending[-2][0] != "(")
        output.append(")")
        return pending.pop()[1]

    def comes_first(earlier: str, later: str) -> bool:
        if earlier == "(" or _BINDING[earlier] != _BINDING[later]:
            return _BINDING.get(earlier, 0) > _BINDING[later]
        return later not in "&|" and (implies_groups_left or later != "->")

    expect_operand = True
    for token in tokens:
        if expect_operand:
            if token == ")" or token in _BINDING:
                raise Untranslatable(f"expected a formula before {token!r}")
            output.append(token)
            if token == "(":
                pending.append((token, start))
                start = len(output)
            else:
                expect_operand = token[0] in "~[<"
        elif token == ")":
            start = finish_group()
            if not pending:
                raise Untranslatable("')' has no '('")
        else:
            operator = "|" if token == "v" else token
            if operator not in _BINDING:
                raise Untranslatable(f"expected an operator before {token!r}")
            while comes_first(pending[-1][0], operator):
                start = finish_operation(bracket=True)
            if operator not in "&|" or pending[-1][0] != operator:
                pending.append((operator, start))
            output += ("|", "~", "(") if operator == "<-" else (operator,)
            start = len(output)
            expect_operand = True
    if expect_operand:
        raise Untranslatable("the formula ends too early")
    finish_group()
    if pending:
        raise Untranslatable("'(' has no ')'")
    return _insert_openings(output, openings)


def _insert_openings(tokens: list[str], openings: Mapping[int, int]) -> list[str]:
    result: list[str] = []
    copied = 0
    for position in sorted(openings):
        result += tokens[copied:position] + ["("] * openings[position]
        copied = position
    result += tokens[copied:]
    return result
