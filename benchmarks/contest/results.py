"""The results file, with one JSON line for each finished run, and the verdict on each run."""

import json
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .. import BenchmarkError
from ..corpus import ANSWERS, UNKNOWN
from ..process import Caps
from .provers import ENGINES, PEERS

Key = tuple[str, str, str]  # set, problem, logic


@dataclass(frozen=True)
class Run:
    """One prover on one problem.

    `outcome` is an answer, "unknown", "timeout", "error" (as when memory runs out) or
    "unsupported". `detail` explains the last two.
    """

    set: str
    problem: str
    logic: str
    expected: str
    prover: str
    outcome: str
    seconds: float
    peak_bytes: int
    timeout: float
    memory: int
    detail: str = ""

    @property
    def key(self) -> Key:
        """What the runs on one problem have in common."""
        return self.set, self.problem, self.logic


@dataclass
class Contest:
    """All the runs on one problem, by prover."""

    set: str
    problem: str
    logic: str
    runs: dict[str, Run] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.set}/{self.problem}" + ("" if self.logic == "K" else f" in {self.logic}")

    @property
    def expected(self) -> str:
        """The answer in the index, or "?"."""
        return next(iter(self.runs.values())).expected

    @property
    def answer(self) -> str | None:
        """The expected answer or, failing that, the one on which all who answered agree."""
        if self.expected != UNKNOWN:
            return self.expected
        given = {run.outcome for run in self.runs.values() if run.outcome in ANSWERS}
        return given.pop() if len(given) == 1 else None

    @property
    def disagreement(self) -> str | None:
        """A line on who answered what, if any answer is wrong."""
        if not any(map(self.wrong, self.runs)):
            return None
        given = [f"{p} says {r.outcome}" for p, r in self.runs.items() if r.outcome in ANSWERS]
        return f"{self}: expected {self.expected}; {', '.join(given)}"

    def solved(self, prover: str) -> bool:
        """Whether the prover gave the right answer within the caps."""
        return self.runs[prover].outcome == self.answer

    def wrong(self, prover: str) -> bool:
        """Whether its answer is wrong. With none expected, both sides of a dispute are."""
        return self.runs[prover].outcome in ANSWERS and not self.solved(prover)

    def seconds(self, prover: str, *, penalty: float = 1) -> float:
        """The prover's time if it solved the problem, or else `penalty` times the cap."""
        run = self.runs[prover]
        return run.seconds if self.solved(prover) else penalty * run.timeout


def load(path: Path) -> list[Run]:
    """Read a results file, without a last line that an interruption cut short."""
    runs = []
    for number, line in enumerate(path.read_bytes().split(b"\n")[:-1], start=1):
        try:
            if line.strip():
                runs.append(Run(**json.loads(line)))
        except (ValueError, TypeError):
            raise BenchmarkError(f"{path}:{number}: not a benchmark result") from None
    return runs


def resume(path: Path, caps: Caps) -> list[Run]:
    """Get a results file ready for `append`, and return the runs that it holds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        runs = load(path)
        if any(Caps(run.timeout, run.memory) != caps for run in runs):
            raise BenchmarkError(f"{path} has runs under another --timeout or --memory")
        file.seek(0)
        unfinished = file.read().rpartition(b"\n")[2]
        if not b'{"set": '.startswith(unfinished[:8]):
            raise BenchmarkError(f"{path} does not end in a benchmark result")
        file.truncate(file.tell() - len(unfinished))
    return runs


def append(path: Path, run: Run) -> None:
    """Add a run to the file at once."""
    with path.open("a", encoding="utf-8") as file:
        file.write(json.dumps(asdict(run)) + "\n")


def by_problem(runs: Iterable[Run]) -> dict[Key, Contest]:
    """Gather runs by problem. Of two runs by one prover, the later counts."""
    contests: dict[Key, Contest] = {}
    for run in runs:
        contests.setdefault(run.key, Contest(*run.key)).runs[run.prover] = run
    return contests


def by_set(contests: Collection[Contest]) -> dict[str, list[Contest]]:
    """Gather problems under the title of their set, which names its logic if it has just one."""
    sets = {}
    for name in sorted({contest.set for contest in contests}):
        members = [contest for contest in contests if contest.set == name]
        logic, *others = {contest.logic for contest in members}
        sets[name if others or logic == "K" else f"{name} in {logic}"] = members
    return sets


def provers_in(contests: Iterable[Contest]) -> list[str]:
    """Name the provers that ran: our engines first, then the peers."""
    names = {prover for contest in contests for prover in contest.runs}
    ours = [engine for engine in ENGINES if engine in names]
    return ours + sorted(names - {*ENGINES, *PEERS}) + [peer for peer in PEERS if peer in names]
