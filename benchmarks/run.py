"""Run provers over a corpus, or resume an interrupted run."""

import argparse
import math
import re
import shutil
import signal
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tqdm import tqdm  # type: ignore[import-untyped, unused-ignore]

from . import BenchmarkError, corpus, process, provers, results
from .corpus import Problem
from .formats import Untranslatable
from .process import Caps
from .provers import Prover, Question
from .results import Contest, Key, Run


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options of `run`."""
    add = parser.add_argument
    add("corpus", type=Path, help="a folder of problems; index.tsv gives the expected answers")
    add("--results", type=Path, required=True, metavar="FILE", help="JSON lines to add to")

    add = parser.add_argument_group("provers").add_argument
    add(
        "--engines",
        type=_names,
        default=["hybrid"],
        metavar="A,B",
        help=f"any of {','.join(provers.ENGINES)}, or '' for none (default: hybrid)",
    )
    add("--solver", metavar="EXE", help="cegar-async (default: beside this Python, or on PATH)")
    add("--cegarbox", metavar="EXE", help="the kaleidoscope executable of CEGARBox++")
    add("--ksp", metavar="EXE", help="the executable of KSP 0.1.6")
    add(
        "--ksp-config",
        nargs="+",
        action="extend",
        default=[],
        metavar="[LOGIC=]FILE",
        help="KSP's search options, for one logic or for all others; the axioms are added",
    )

    add = parser.add_argument_group("problems").add_argument
    for option in ("--sets", "--logics"):
        add(option, type=_names, nargs="+", default=[], metavar="A,B", help="default: all")
    add("--timed", action="store_true", help="only rows with a figure under cegarbox_s")
    add("--sample", type=_count, metavar="N", help="at most N problems for each set and logic")
    add("--seed", type=int, default=0, help="for the sample and the order (default: 0)")

    add = parser.add_argument_group("caps on each run").add_argument
    add("--timeout", type=_seconds, default=10.0, metavar="SECONDS", help="default: 10")
    add("--memory", type=_size, default="8G", metavar="SIZE", help="address space (default: 8G)")


def main(options: argparse.Namespace) -> int:
    """Do the runs that the results lack. Returns 1 if an answer is wrong, 130 if interrupted."""
    problems = corpus.select(
        corpus.load(options.corpus),
        sets=[name for names in options.sets for name in names],
        logics=[name for names in options.logics for name in names],
        timed=options.timed,
        sample=options.sample,
        seed=options.seed,
    )
    if not problems:
        raise BenchmarkError("no problem is selected")
    entrants = _entrants(options, problems)
    caps = Caps(options.timeout, options.memory)
    earlier = results.resume(options.results)
    if any(Caps(run.timeout, run.memory) != caps for run in earlier):
        raise BenchmarkError(f"{options.results} has runs under another --timeout or --memory")
    contests = results.by_problem(earlier)

    # SIGINT is named too, because a shell starts its background jobs with it ignored.
    stops = (signal.SIGINT, signal.SIGTERM)
    handlers = {stop: signal.signal(stop, signal.default_int_handler) for stop in stops}
    interrupted = False
    try:
        _run_missing(problems, entrants, caps, contests, options.results)
    except KeyboardInterrupt:
        interrupted = True
        print("Interrupted. The same command resumes the run.", file=sys.stderr)
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)

    disagreements = [line for contest in contests.values() if (line := contest.disagreement)]
    for line in disagreements:
        print(f"WRONG ANSWER on {line}", file=sys.stderr)
    return 130 if interrupted else int(bool(disagreements))


def _run_missing(
    problems: Sequence[Problem],
    entrants: Sequence[Prover],
    caps: Caps,
    contests: dict[Key, Contest],
    path: Path,
) -> None:
    """Run all provers on a problem before the next, so that drift in speed hits them alike."""
    work = []
    for problem in problems:
        key = (problem.set, problem.name, problem.logic)
        contest = contests.get(key, Contest(*key))
        work.append((problem, contest, [p for p in entrants if p.name not in contest.runs]))
    total = len(problems) * len(entrants)
    done = total - sum(len(missing) for _, _, missing in work)
    with (
        tempfile.TemporaryDirectory(prefix="benchmark-") as scratch,
        tqdm(total=total, initial=done, unit="run", smoothing=0) as bar,
    ):
        for problem, contest, missing in work:
            question = Question(problem, Path(scratch))
            for prover in missing:
                run = _attempt(prover, question, caps)
                results.append(path, run)
                contest.runs[prover.name] = run
                contests[run.key] = contest
                if contest.wrong(prover.name):
                    bar.write(f"WRONG ANSWER on {contest.disagreement}", file=sys.stderr)
                elif run.detail:
                    bar.write(f"{prover.name} on {contest}: {run.detail}", file=sys.stderr)
                bar.update()


def _attempt(prover: Prover, question: Question, caps: Caps) -> Run:
    problem = question.problem
    seconds, peak_bytes = 0.0, 0
    try:
        command = prover.prepare(question)
    except Untranslatable as error:
        outcome, detail = "unsupported", str(error)
    else:
        # The peers recurse over the formula. Ours gets the stack that a user would give it.
        is_peer = prover.name in provers.PEERS
        measured = process.measure(command, caps, question.scratch, raise_stack=is_peer)
        seconds, peak_bytes = round(measured.seconds, 5), measured.peak_bytes
        outcome, detail = _outcome(provers.read_answer(prover, problem, measured.output), measured)
    return Run(
        set=problem.set,
        problem=problem.name,
        logic=problem.logic,
        expected=problem.expected,
        prover=prover.name,
        outcome=outcome,
        seconds=seconds,
        peak_bytes=peak_bytes,
        timeout=caps.seconds,
        memory=caps.memory,
        detail=detail,
    )


def _outcome(answer: str | None, measured: process.Measurement) -> tuple[str, str]:
    if measured.timed_out:
        return "timeout", ""
    code = measured.exit_code
    if answer and (code == 0 or answer == "unknown"):
        return answer, ""
    ending = f"signal {-code}" if code < 0 else f"exit status {code}"
    last_line = measured.output.strip().rpartition("\n")[2][:200]
    return "error", f"{ending}: {last_line or 'no output'}"


def _entrants(options: argparse.Namespace, problems: Sequence[Problem]) -> list[Prover]:
    entrants: list[Prover] = []
    if options.engines:
        beside = shutil.which("cegar-async", path=Path(sys.executable).parent)
        solver = _executable(options.solver or beside or "cegar-async")
        for engine in dict.fromkeys(options.engines):
            if engine not in provers.ENGINES:
                raise BenchmarkError(f"no engine {engine!r}: try {', '.join(provers.ENGINES)}")
            entrants.append(provers.Engine(solver, engine))
    if options.cegarbox:
        entrants.append(provers.CegarBox(_executable(options.cegarbox)))
    if options.ksp:
        configurations = _ksp_configurations(options.ksp_config)
        lacking = {problem.logic for problem in problems} - configurations.keys()
        if lacking and "" not in configurations:
            raise BenchmarkError(f"--ksp needs --ksp-config for {', '.join(sorted(lacking))}")
        entrants.append(provers.Ksp(_executable(options.ksp), configurations))
    if not entrants:
        raise BenchmarkError("no prover is selected")
    return entrants


def _ksp_configurations(arguments: Sequence[str]) -> dict[str, list[str]]:
    configurations: dict[str, list[str]] = {}
    for argument in arguments:
        scoped = re.fullmatch(r"(\w+)=(.+)", argument)
        logic, file = scoped.groups() if scoped else ("", argument)
        if not Path(file).is_file():
            raise BenchmarkError(f"{file} is not a file")
        configurations.setdefault(logic, []).append(file)
    return configurations


def _executable(name: str) -> str:
    if path := shutil.which(name):
        return path
    raise BenchmarkError(f"{name} is not an executable")


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("expected a whole number above zero")
    return int(text)


def _seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("expected a number of seconds above zero")
    return float(text)


def _size(text: str) -> int:
    if not (size := re.fullmatch(r"(\d+(?:\.\d+)?)([KMGT])(?:I?B)?", text.upper())):
        raise argparse.ArgumentTypeError("expected a size such as 512M or 8G")
    return int(float(size[1]) * 1024 ** ("KMGT".index(size[2]) + 1))
