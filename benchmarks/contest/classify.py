"""Classify ontologies beside Konclude and HermiT, and print the table."""

import argparse
import csv
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import BenchmarkError, process
from ..corpus import INDEX, UNKNOWN
from ..process import Caps
from . import arguments, reasoners, report, results
from .reasoners import HERMIT, KONCLUDE, OURS, Hierarchy, Reasoner
from .results import Contest, Run

# "unchecked": there is no expected hierarchy to compare with.
_FINISHED = ("exact", "partial", "unchecked")
_SLACK_SECONDS = {KONCLUDE: 0.5, HERMIT: 0.0}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options of `classify`."""
    add = parser.add_argument
    add("folder", type=Path, help="with functional/NAME.ofn, expected/NAME.tsv and index.tsv")
    add("--konclude", metavar="EXE", help="the executable of Konclude")
    add("--hermit", metavar="JAR", help="the jar of HermiT, for the java on PATH")
    add("--match", type=arguments.pattern, default="", metavar="REGEX", help="only these names")
    add("--plots", type=Path, metavar="DIR", help="write classification.png here")
    arguments.add_shared(parser)


def main(options: argparse.Namespace) -> int:
    """Do the runs that the results lack, and report. Returns 1 if a hierarchy of ours is wrong."""
    files = sorted(options.folder.absolute().glob("functional/*.ofn"))
    if not (files := [file for file in files if options.match.search(file.stem)]):
        raise BenchmarkError("no ontology is selected")
    caps, entrants = Caps(options.timeout, options.memory), _entrants(options)
    done = {(run.problem, run.prover) for run in results.resume(options.results, caps)}
    for file in files:
        for reasoner in entrants:
            if (file.stem, reasoner.name) not in done:
                run = _attempt(reasoner, file, _expected(options.folder, file.stem), caps)
                results.append(options.results, run)
                print(f"{run.prover} on {run.problem}: {run.outcome} {run.detail}", file=sys.stderr)

    contests = list(results.by_problem(results.load(options.results)).values())
    names = [name for name in (OURS, KONCLUDE, HERMIT) if any(name in c.runs for c in contests)]
    print("\n\n".join([_table(contests, names), *_shortfalls(contests)]))
    if options.plots:
        from . import plots  # matplotlib is slow to import, and only needed here

        times = {c.problem: {name: _seconds(run) for name, run in c.runs.items()} for c in contests}
        plots.draw_classification(times, caps.seconds, options.plots)
    return int(any(c.runs[OURS].outcome == "wrong" for c in contests))


def _entrants(options: argparse.Namespace) -> list[Reasoner]:
    entrants: list[Reasoner] = [reasoners.Ours(arguments.solver(options))]
    if options.konclude:
        entrants.append(reasoners.Konclude(arguments.executable(options.konclude)))
    if options.hermit:
        java = arguments.executable("java")
        entrants.append(reasoners.Hermit(java, arguments.file(options.hermit)))
    return entrants


def _expected(folder: Path, name: str) -> Hierarchy | None:
    with (folder / INDEX).open(encoding="utf-8") as index:
        rows = csv.DictReader(index, delimiter="\t")
        kind = {Path(row["file"]).stem: row["expected"] for row in rows}.get(name, UNKNOWN)
    if kind != "hierarchy":
        return reasoners.INCONSISTENT if kind == "inconsistent" else None
    lines = (folder / "expected" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return Hierarchy([(child, parent) for child, parent in (line.split("\t") for line in lines)])


def _attempt(reasoner: Reasoner, file: Path, expected: Hierarchy | None, caps: Caps) -> Run:
    with tempfile.TemporaryDirectory(prefix="benchmark-") as scratch:
        written = Path(scratch, "hierarchy.owx")
        command = reasoner.command(file, written)
        measured = process.measure(command, caps, Path(scratch), raise_stack=False)
        ended = not measured.timed_out and measured.exit_code >= 0
        hierarchy = reasoner.read(measured.output, written) if ended else None
    if hierarchy:
        outcome, detail = hierarchy.verdict(expected) if expected else "unchecked", ""
    else:
        outcome, detail = measured.failure
    return Run(
        set="ontologies",
        problem=file.stem,
        logic="OWL",
        expected="exact" if expected else UNKNOWN,
        prover=reasoner.name,
        outcome=outcome,
        seconds=round(measured.seconds, 5),
        peak_bytes=measured.peak_bytes,
        timeout=caps.seconds,
        memory=caps.memory,
        detail=detail,
    )


def _seconds(run: Run) -> float:
    return run.seconds if run.outcome in _FINISHED else run.timeout


def _table(contests: Sequence[Contest], names: Sequence[str]) -> str:
    def cell(run: Run | None) -> str:
        if run is None or run.outcome not in _FINISHED:
            return run.outcome if run else "-"
        remark = "" if run.outcome == "exact" else f", {run.outcome}"
        return f"{run.seconds:.2f} s, {run.peak_bytes / 2**20:.0f} MB{remark}"

    rows = [[f"`{c.problem}`", *(cell(c.runs.get(name)) for name in names)] for c in contests]
    return report.table(["Ontology", *names], rows)


def _shortfalls(contests: Sequence[Contest]) -> Iterator[str]:
    for peer, slack in _SLACK_SECONDS.items():
        if shared := [c for c in contests if peer in c.runs]:
            behind = [c for c in shared if _seconds(c.runs[OURS]) > _seconds(c.runs[peer]) + slack]
            listed = ", ".join(f"`{contest.problem}`" for contest in behind) or "none"
            yield f"Over the time of {peer} plus {slack:g} s: {listed}."
