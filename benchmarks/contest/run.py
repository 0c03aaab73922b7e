"""Run provers over a corpus, or resume an interrupted run."""

import argparse
import re
import signal
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tqdm import tqdm  # type: ignore[import-untyped, unused-ignore]

from .. import BenchmarkError, corpus, process
from ..corpus import Problem
from ..formats import Untranslatable
from ..process import Caps
from . import arguments, provers, results
from .provers import Prover, Question
from .results import Contest, Key, Run


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options of `run`."""
    add = parser.add_argument
    add("corpus", type=Path, help="a folder of problems; index*.tsv give the expected answers")
    arguments.add_shared(parser)

    add = parser.add_argument_group("provers").add_argument
    add(
        "--engines",
        type=arguments.names,
        default=["hybrid"],
        metavar="A,B",
        help=f"any of {','.join(provers.ENGINES)}, or '' for none (default: hybrid)",
    )
    add("--cegarbox", metavar="EXE", help="the kaleidoscope executable of CEGARBox++")
    add("--ksp", metavar="EXE", help="the executable of KSP 0.1.6")
    add(
        "--ksp-config",
        nargs="+",
        action="extend",
        default=[],
        metavar="[LOGICS=]FILE",
        help="KSP's search options, for these logics or for all others; the axioms are added",
    )
    add("--s5cheetah", metavar="EXE", help="the executable of S5Cheetah, for S5 alone")
    add("--s52sat", metavar="EXE", help="the executable of S52SAT, for S5 alone")

    add = parser.add_argument_group("problems").add_argument
    for option in ("--sets", "--logics"):
        add(option, type=arguments.names, nargs="+", default=[], metavar="A,B", help="default: all")
    add("--timed", action="store_true", help="only rows with a figure under cegarbox_s")
    add("--match", type=arguments.pattern, default="", metavar="REGEX", help="only these names")
    add("--sample", type=arguments.count, metavar="N", help="at most N for each set and logic")
    add("--seed", type=int, default=0, help="for the sample and the order (default: 0)")


def main(options: argparse.Namespace) -> int:
    """Do the runs that the results lack. Returns 1 if an answer is wrong, 130 if interrupted."""
    problems = corpus.select(
        [problem for problem in corpus.load(options.corpus) if options.match.search(problem.name)],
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
    contests = results.by_problem(results.resume(options.results, caps))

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
    work, total = [], 0
    for problem in problems:
        key = (problem.set, problem.name, problem.logic)
        contest = contests.get(key, Contest(*key))
        able = [prover for prover in entrants if prover.serves(problem.logic)]
        work.append((problem, contest, [p for p in able if p.name not in contest.runs]))
        total += len(able)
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
    if answer and not measured.timed_out and (measured.exit_code == 0 or answer == "unknown"):
        return answer, ""
    return measured.failure


def _entrants(options: argparse.Namespace, problems: Sequence[Problem]) -> list[Prover]:
    entrants: list[Prover] = []
    if options.engines:
        solver = arguments.solver(options)
        for engine in dict.fromkeys(options.engines):
            if engine not in provers.ENGINES:
                raise BenchmarkError(f"no engine {engine!r}: try {', '.join(provers.ENGINES)}")
            entrants.append(provers.Engine(solver, engine))
    if options.cegarbox:
        entrants.append(provers.CegarBox(arguments.executable(options.cegarbox)))
    if options.ksp:
        configurations = _ksp_configurations(options.ksp_config)
        lacking = {problem.logic for problem in problems} - configurations.keys()
        if lacking and "" not in configurations:
            raise BenchmarkError(f"--ksp needs --ksp-config for {', '.join(sorted(lacking))}")
        entrants.append(provers.Ksp(arguments.executable(options.ksp), configurations))
    for name, program in ((provers.CHEETAH, options.s5cheetah), (provers.S52SAT, options.s52sat)):
        if program:
            entrants.append(provers.S5Prover(arguments.executable(program), name))
    if not entrants:
        raise BenchmarkError("no prover is selected")
    return entrants


def _ksp_configurations(words: Sequence[str]) -> dict[str, list[str]]:
    configurations: dict[str, list[str]] = {}
    for word in words:
        scoped = re.fullmatch(r"([\w,]+)=(.+)", word)
        logics, file = scoped.groups() if scoped else ("", word)
        for logic in logics.split(","):
            configurations.setdefault(logic, []).append(arguments.file(file))
    return configurations
