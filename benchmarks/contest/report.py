"""Summarise a results file in Markdown, and draw its plots."""

import argparse
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from .. import BenchmarkError
from . import results, scores
from .provers import PEERS
from .results import Contest

_COLUMNS = ("Prover", "Solved", "Wrong", "Failed", "PAR-2 (s)", "Peak memory (MB)", "Speed-up")
_PARTS = ("cegar", "ksp")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options of `report`."""
    add = parser.add_argument
    add("results", type=Path, help="the file that `run` wrote")
    add("--plots", type=Path, metavar="DIR", help="write cactus.png and scatter.png here")
    add("--prefix", default="", metavar="TEXT", help="put this before the names of the plots")
    add("--by-logic", action="store_true", help="add a table for each logic of a set")
    add("--limit", type=int, default=10, metavar="N", help="problems per list (default: 10)")


def main(options: argparse.Namespace) -> int:
    """Print the report. Returns 1 if it shows a wrong answer."""
    by_problem = results.by_problem(results.load(options.results))
    contests = [by_problem[key] for key in sorted(by_problem)]
    if not contests:
        raise BenchmarkError(f"{options.results} holds no runs")
    print(markdown(contests, limit=max(options.limit, 0), by_logic=options.by_logic))
    if options.plots:
        from . import plots  # matplotlib is slow to import, and only needed here

        plots.draw(contests, options.plots, options.prefix)
    return int(any(contest.disagreement for contest in contests))


def markdown(contests: Sequence[Contest], *, limit: int = 10, by_logic: bool = False) -> str:
    """Return the report: any wrong answers, the tables, and where the hybrid falls short."""
    blocks = [_legend(contests)]
    if wrong := [f"- {line}" for contest in contests if (line := contest.disagreement)]:
        blocks += [f"## WRONG ANSWERS: {len(wrong)}", "\n".join(wrong)]
    for title, group in _groups(contests, by_logic):
        blocks += [f"## {title}", _scores(group)]
    return "\n\n".join([*blocks, *_shortfalls(contests, limit)])


def table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a Markdown table, with all columns but the first set to the right."""
    rule = ["---", *["---:"] * (len(columns) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (columns, rule, *rows))


def _legend(contests: Collection[Contest]) -> str:
    caps = {(run.timeout, run.memory) for contest in contests for run in contest.runs.values()}
    stated = "; ".join(f"{time:g} s and {memory / 2**30:g} GB" for time, memory in sorted(caps))
    return (
        f"Wall-clock times of whole processes, capped at {stated}. A failed run crashed, ran out\n"
        "of memory or could not be given the problem. PAR-2 is the mean time, with twice the cap\n"
        "for an unsolved problem. The speed-up is the geometric mean over the better peer where\n"
        f"that peer needs at least {scores.HARD_SECONDS:g} s, with the cap for an unsolved problem."
    )


def _groups(contests: Collection[Contest], by_logic: bool) -> Iterator[tuple[str, list[Contest]]]:
    sets = results.by_set(contests)
    for title, members in sets.items():
        yield title, members
        logics = sorted({contest.logic for contest in members})
        for logic in logics if by_logic and len(logics) > 1 else []:
            yield f"{members[0].set} in {logic}", [c for c in members if c.logic == logic]
    if len(sets) > 1:
        yield "All sets", list(contests)


def _scores(contests: Collection[Contest]) -> str:
    rows = [
        [
            score.prover,
            f"{score.solved} of {score.attempted}",
            f"**{score.wrong}**" if score.wrong else "0",
            str(score.failed),
            f"{score.par2:.3f}",
            f"{score.peak_bytes / 2**20:.0f}",
            "-" if score.speed_up is None else f"{score.speed_up:.2f}× on {score.hard}",
        ]
        for score in scores.scores(contests)
    ]
    return table(_COLUMNS, rows)


def _shortfalls(contests: Collection[Contest], limit: int) -> Iterator[str]:
    contests = [contest for contest in contests if "hybrid" in contest.runs]
    provers = set(results.provers_in(contests))
    lists = {}
    if provers.intersection(PEERS):
        unsolved = [contest for contest in contests if not contest.solved("hybrid")]
        lists["Solved by a peer and not by hybrid"] = _behind(unsolved, PEERS, 0, 0)
        lists["Hybrid takes over the better peer + 0.25 s"] = _behind(contests, PEERS, 1, 0.25)
    if provers.intersection(_PARTS):
        title = "Hybrid takes over 1.3 × the better of cegar and ksp + 20 ms"
        lists[title] = _behind(contests, _PARTS, 1.3, 0.02)
    for title, lines in lists.items():
        yield f"## {title}: {len(lines)}"
        if lines:
            more = [f"- and {len(lines) - limit} more"] if len(lines) > limit else []
            yield "\n".join(lines[:limit] + more)


def _behind(
    contests: Collection[Contest], rivals: Collection[str], factor: float, slack: float
) -> list[str]:
    """List where hybrid needs over `factor * rival + slack` seconds, the worst first."""
    found = []
    for contest in contests:
        if rival := scores.fastest(contest, rivals):
            excess = contest.seconds("hybrid") - (factor * contest.seconds(rival) + slack)
            if excess > 0:
                line = f"- `{contest}`: {_result(contest, 'hybrid')}, {_result(contest, rival)}"
                found.append((-excess, line))
    return [line for _, line in sorted(found)]


def _result(contest: Contest, prover: str) -> str:
    run = contest.runs[prover]
    if contest.solved(prover):
        return f"{prover} {run.seconds:.3f} s"
    return f"{prover} {'wrong' if contest.wrong(prover) else run.outcome}"
