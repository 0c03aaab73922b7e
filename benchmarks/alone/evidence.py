"""Solve a corpus with models and proofs, check them, and report the rates and the overhead."""

import argparse
import statistics
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cegar_async

from .. import corpus


class _Outcome(NamedTuple):
    kind: str  # "proof" or "model"
    verdict: str  # "checked", "over the limit", or what went wrong
    plain: float
    with_evidence: float
    checking: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", type=Path, help="an unpacked corpus")
    add("--sets", type=lambda text: text.split(","), default=[], help="default: all")
    add("--logics", type=lambda text: text.split(","), default=["K"], help="default: K")
    add("--sample", type=int, metavar="N", help="so many problems per set and logic")
    add("--timeout", type=float, default=10, help="for the answer alone (default: 10)")
    add("--evidence-timeout", type=float, default=60, help="with evidence (default: 60)")
    add("--jobs", type=int, default=1, help="more than 1 is faster, but disturbs the times")


def _try(problem: corpus.Problem, timeout: float, evidence_timeout: float) -> _Outcome | None:
    """``None`` if the problem is not decided even without evidence."""
    formula: str | cegar_async.Formula = problem.text()
    valid, logic = problem.asks_validity, None if problem.logic == "-" else problem.logic
    try:
        formula = cegar_async.parse(str(formula))
    except cegar_async.InputError:  # a conjecture is no bare formula, so its reading is timed too
        valid = True
    decide = cegar_async.prove if valid else cegar_async.solve
    plain = decide(formula, logic=logic, timeout=timeout)
    if plain.status == "unknown":
        return None
    proof = plain.status in ("unsat", "valid")
    result = decide(formula, logic=logic, timeout=evidence_timeout, proof=proof, model=not proof)
    start = time.perf_counter()
    if problem.expected not in (plain.status, corpus.UNKNOWN):
        verdict = f"WRONG answer {plain.status}"
    elif evidence := result.proof or result.model:
        try:
            cegar_async.check(formula, evidence, valid=valid, logic=logic)
            verdict = "checked"
        except cegar_async.EvidenceError as error:
            verdict = f"WRONG evidence: {error}"
    else:
        verdict = "over the limit" if "more than" in str(result.reason) else str(result.reason)
    times = plain.stats.total_time, result.stats.total_time, time.perf_counter() - start
    return _Outcome("proof" if proof else "model", verdict, *times)


def _row(name: str, kind: str, outcomes: list[_Outcome]) -> str:
    checked = [outcome for outcome in outcomes if outcome.verdict == "checked"]
    over = sum(outcome.verdict == "over the limit" for outcome in outcomes)
    cells = [name, kind, len(outcomes), len(checked), over, len(outcomes) - len(checked) - over]
    if checked:
        cells += (
            f"{statistics.median(x.with_evidence / x.plain for x in checked):.1f}",
            f"{max(x.with_evidence for x in checked):.1f}",
            f"{max(x.checking for x in checked):.1f}",
        )
    return "| " + " | ".join(map(str, cells)) + " |"


def main(options: argparse.Namespace) -> int:
    problems = corpus.select(
        corpus.load(options.corpus), sets=options.sets, logics=options.logics, sample=options.sample
    )
    groups: dict[tuple[str, str], list[_Outcome]] = defaultdict(list)
    attempt = partial(_try, timeout=options.timeout, evidence_timeout=options.evidence_timeout)
    with ProcessPoolExecutor(options.jobs) as pool:
        for problem, outcome in zip(problems, pool.map(attempt, problems), strict=True):
            if outcome:
                groups[problem.set, outcome.kind].append(outcome)
                if outcome.verdict not in ("checked", "over the limit"):
                    print(f"{problem.set}/{problem.name}: {outcome.verdict}", flush=True)
    print("| Set | Evidence | Decided | Checked | Over the world limit | Missing", end=" ")
    print("| Median time, times the plain solve | Longest solve, s | Longest check, s |")
    print("| --- | --- |" + " ---: |" * 7)
    for (name, kind), outcomes in sorted(groups.items()):
        print(_row(name, kind, outcomes))
    return int(any("WRONG" in x.verdict for outcomes in groups.values() for x in outcomes))
