"""Measure how the library behaves inside a host: latency, lag, cancellation and throughput."""

import argparse
import asyncio
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import cegar_async

from .. import generators
from ..process import our_command

_SMALL = "[](p -> q) & []p & <>(~q | <>r)"
_TICK_SECONDS = 0.001


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--repeat", type=int, default=9, help="runs per figure (default: 9)")


def _timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _run(command: list[str]) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def _medians(repeat: int, *works: Callable[[], object]) -> list[float]:
    """The works take turns, so that a drift of the machine touches them alike."""
    rounds = [[_timed(work) for work in works] for _ in range(repeat)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


async def _small_solves() -> float:
    start = time.perf_counter()
    for _ in range(500):
        await cegar_async.solve_async(_SMALL)
    return (time.perf_counter() - start) / 500


async def _lag(formula: str, options: dict[str, Any]) -> float:
    """By how much a 1 ms sleep overruns during a solve, at the 99th percentile."""
    solve = asyncio.create_task(cegar_async.solve_async(formula, timeout=3, **options))
    overruns = []
    while not solve.done():
        start = time.perf_counter()
        await asyncio.sleep(_TICK_SECONDS)
        overruns.append(time.perf_counter() - start - _TICK_SECONDS)
    return statistics.quantiles(overruns, n=100)[98]


async def _time_to_cancel(formula: str, options: dict[str, Any], delay: float) -> float:
    """From when the cancellation was due until the call has ended and freed everything."""
    due = time.perf_counter() + delay
    solve = asyncio.create_task(cegar_async.solve_async(formula, **options))
    await asyncio.sleep(delay)
    solve.cancel()
    await asyncio.wait([solve])
    return time.perf_counter() - due


async def _solve_beside(formula: str, options: dict[str, Any], *, busy: bool) -> None:
    """A busy loop computes in Python for a millisecond at a time, and never idles."""
    solve = asyncio.create_task(cegar_async.solve_async(formula, **options))
    while busy and not solve.done():
        end = time.perf_counter() + _TICK_SECONDS
        while time.perf_counter() < end:
            pass
        await asyncio.sleep(0)
    await solve


def _latency(repeat: int) -> None:
    print(f"Small formula, solve_async: {1000 * asyncio.run(_small_solves()):.2f} ms")
    (blocking,) = _medians(500, partial(cegar_async.solve, _SMALL))
    print(f"Small formula, solve: {1000 * blocking:.2f} ms")
    commands = our_command("solve", "-e", _SMALL), [sys.executable, "-c", "pass"]
    ours, python = _medians(3 * repeat, *(partial(_run, command) for command in commands))
    print(f"Command line: {1000 * ours:.0f} ms, {ours / python:.2f} times python -c pass")


def _responsiveness(repeat: int) -> None:
    rng = random.Random(0)
    hard: dict[str, tuple[str, dict[str, Any]]] = {
        "a long SAT call": (f"<>({generators.pigeonhole(16)})", {}),
        "a long search": (generators.branching(40), {"engine": "cegar"}),
        "a 30 MB input": (" & ".join(f"[](p{i} | <>~q{i})" for i in range(1_200_000)), {}),
    }
    for name, (formula, options) in hard.items():
        lag = asyncio.run(_lag(formula, options))
        delays = [rng.uniform(0, 1) for _ in range(2 * repeat)]
        worst = max(asyncio.run(_time_to_cancel(formula, options, delay)) for delay in delays)
        print(f"During {name}: lag {1000 * lag:.1f} ms, cancelled within {1000 * worst:.0f} ms")


def _slowdown(repeat: int) -> None:
    finite: dict[str, tuple[str, dict[str, Any]]] = {
        "many worlds": (generators.branching(16), {"engine": "cegar"}),
        "many layers": (generators.branching(200), {}),
        "SAT calls": (f"<>({generators.pigeonhole(10)})", {}),
    }
    for name, (formula, options) in finite.items():

        def solve(busy: bool, formula: str = formula, options: dict[str, Any] = options) -> None:
            asyncio.run(_solve_beside(formula, options, busy=busy))

        idle, busy = _medians(repeat, partial(solve, False), partial(solve, True))
        print(f"Beside a busy loop, {name}: {busy / idle:.2f} times {idle:.2f} s")


def _throughput() -> None:
    count = 24
    with tempfile.TemporaryDirectory() as folder:
        for i in range(count):
            Path(folder, str(i)).write_text(f"<>(q{i} & {generators.pigeonhole(9)})")
        for engine in ("hybrid", "cegar"):
            commands = (
                our_command("solve", folder, "--engine", engine, "--jobs", n) for n in (1, 2)
            )
            one, two = (count / t for t in _medians(1, *(partial(_run, c) for c in commands)))
            print(f"Problems a second, {engine}: {one:.1f} with --jobs 1, {two:.1f} with --jobs 2")


def main(options: argparse.Namespace) -> int:
    _latency(options.repeat)
    _responsiveness(options.repeat)
    _slowdown(options.repeat)
    _throughput()
    return 0
