"""Finds the agent of a relation axiom that was probably meant to be one of the formula's."""

from collections.abc import Sequence

from .._relations import Inclusion

_LENGTHS = range(4, 65)  # in which a slip can be told from another name


def _variants(name: str) -> set[str]:
    """Names share one if they differ by case, or by a letter that is added, changed or moved."""
    name = name.casefold()
    if len(name) not in _LENGTHS:
        return {name}
    return {name, *(name[:i] + name[i + 1 :] for i in range(len(name)))}


def _are_indexed(one: str, other: str) -> bool:
    """Like ``step1`` and ``step12``, or ``sees_a`` and ``sees_b``."""
    stems = {
        name[:-1] if name[-2:-1] == "_" or (name[-1:].isupper() and name[-2:-1].islower()) else name
        for name in (one, other)
    }
    return len({"".join(c for c in stem if c not in "0123456789_'") for stem in stems}) == 1 and (
        one.replace("_", "").casefold() != other.replace("_", "").casefold()
    )


def misspelt_agent(
    agents: Sequence[str], used: int, relations: Sequence[Inclusion]
) -> tuple[str, str] | None:
    """A name that only the axioms have, and one of the first ``used``, which formulas have.

    Axioms may well speak of more than a formula does, so an unused name alone is no evidence.
    """
    axioms = [{step >> 1 for step in (*each.chain, each.letter)} for each in relations]
    named = set().union(*axioms)
    if list(agents[:used]) == ["1"] and 0 not in named:
        return agents[used], agents[0]
    implied = {each.letter >> 1 for each in relations}
    links = implied & {
        step >> 1 for each in relations for step in each.chain if step >> 1 != each.letter >> 1
    }
    near = {variant: agent for agent in range(used) for variant in _variants(agents[agent])}
    for unused in sorted(named - links - set(range(used))):
        for agent in sorted(near[variant] for variant in _variants(agents[unused]) & near.keys()):
            pair = agents[unused], agents[agent]
            if not _are_indexed(*pair) and not any({unused, agent} <= each for each in axioms):
                return pair
    return None
