"""The ``set(...).`` lines of a KSP file."""

import re

from .._errors import InputError
from .._logic import Axioms, name_of

_AXIOMS = {
    "ser": Axioms.SERIAL,
    "ref": Axioms.REFLEXIVE,
    "t": Axioms.REFLEXIVE,
    "sym": Axioms.SYMMETRIC,
    "five": Axioms.EUCLIDEAN,
    "euc1": Axioms.EUCLIDEAN,
    "euc2": Axioms.EUCLIDEAN,
    "trans": Axioms.TRANSITIVE,
    "four": Axioms.TRANSITIVE,
    "four1": Axioms.TRANSITIVE,
    "four2": Axioms.TRANSITIVE,
}

# These steer KSP's search or output. An option that is not known might change the question.
_TUNING = r"""
    (anti|a)?prenex | [bn]nfsimp | logsimp | cnf | snf(\+\+?|--?|_only|_plus_only)? | \w+_renaming
    | (early_)?(ml)?ple | (sat)?mle | (lhs_)?unit | mres | gen2 | interleave_ires | propdia
    | forward | backward | sos_subsumption | check_full_repeated | full_check_repeated
    | diamond_restricted_resolution | negative(_ordered)? | positive | ordered(_selection)?
    | saturation | shortest | smallest | greatest | newest | oldest | order(_level)? | inc_step
    | populate_\w+ | parallel | maxproof | verbosity | print_\w+ | global2local
"""


class KspOptions:
    def __init__(self) -> None:
        self._mode = "local"
        self._has_initial_resolution = False
        self._axioms: dict[str, Axioms] = {}

    @property
    def is_global(self) -> bool:
        """With ``ires``, ``global`` chooses a calculus in which the formulas hold at the root."""
        return self._mode == "global" and not self._has_initial_resolution

    @property
    def logic(self) -> dict[str, str]:
        return {agent: name_of(axioms) for agent, axioms in self._axioms.items()}

    def obey(self, option: str) -> None:
        """``option`` is the text between the parentheses."""
        name, *arguments = (part.strip() for part in option.lower().split(","))
        if box := re.fullmatch(r"box(?:\s+(\w+))?|\[\s*(\w*)\s*\]", name):
            for axiom in arguments:
                self._add_axiom(box[1] or box[2] or "1", axiom)
        elif name in ("global", "local"):
            self._mode = name
        elif name == "ires":
            self._has_initial_resolution = True
        elif not re.fullmatch(_TUNING, name, re.VERBOSE):
            raise InputError(f"the KSP option '{name}' is not supported")

    def _add_axiom(self, agent: str, axiom: str) -> None:
        if axiom not in _AXIOMS:
            raise InputError(
                f"the axiom '{axiom}' is not supported; choose from ser, ref, sym, trans, five"
            )
        self._axioms[agent] = self._axioms.get(agent, Axioms.NONE) | _AXIOMS[axiom]
