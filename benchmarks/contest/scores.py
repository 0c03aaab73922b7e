"""The figures by which provers are compared."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from statistics import fmean, geometric_mean

from .provers import PEERS
from .results import Contest, provers_in

HARD_SECONDS = 1.0


@dataclass(frozen=True)
class Score:
    """One prover over a group of problems."""

    prover: str
    attempted: int
    solved: int
    wrong: int
    failed: int  # crashed, ran out of memory, or could not be given the problem
    par2: float  # mean seconds, with twice the cap for each unsolved problem
    peak_bytes: int
    speed_up: float | None  # geometric mean over the better peer, on the hard problems
    hard: int  # problems on which the better peer needs at least HARD_SECONDS


def scores(contests: Collection[Contest]) -> Iterator[Score]:
    """Score each prover on the problems that it was given."""
    provers = provers_in(contests)
    peers: dict[str, set[str]] = defaultdict(set)  # by logic, as some serve only one
    for contest in contests:
        peers[contest.logic].update(contest.runs.keys() & PEERS)
    for prover in provers:
        own = [contest for contest in contests if prover in contest.runs]
        ratios = [] if prover in PEERS else list(_speed_ups(own, prover, peers))
        yield Score(
            prover=prover,
            attempted=len(own),
            solved=sum(contest.solved(prover) for contest in own),
            wrong=sum(contest.wrong(prover) for contest in own),
            failed=sum(c.runs[prover].outcome in ("error", "unsupported") for c in own),
            par2=fmean(contest.seconds(prover, penalty=2) for contest in own),
            peak_bytes=max(contest.runs[prover].peak_bytes for contest in own),
            speed_up=geometric_mean(ratios) if ratios else None,
            hard=len(ratios),
        )


def fastest(contest: Contest, provers: Iterable[str]) -> str | None:
    """Name the first of these provers to solve the problem, if any did."""
    solvers = [prover for prover in provers if prover in contest.runs and contest.solved(prover)]
    return min(solvers, key=contest.seconds, default=None)


def _speed_ups(
    contests: Iterable[Contest], prover: str, peers: Mapping[str, Collection[str]]
) -> Iterator[float]:
    for contest in contests:
        # A peer that never saw the problem might have been the better one.
        runs = [contest.runs.get(peer) for peer in peers[contest.logic]]
        if runs and all(run and run.outcome != "unsupported" for run in runs):
            best = min(map(contest.seconds, peers[contest.logic]))
            if best >= HARD_SECONDS:
                yield best / contest.seconds(prover)
