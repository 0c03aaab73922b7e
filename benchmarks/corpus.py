"""The problems of a corpus folder, and seeded selections from them."""

import csv
import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from . import BenchmarkError, formats

INDEX = "index.tsv"
UNKNOWN = "?"
OWN_LOGIC = "-"  # the file names its logic
ANSWERS = ("sat", "unsat", "valid", "invalid")


@dataclass(frozen=True)
class Problem:
    """One question: a file, or one numbered formula of an LWB file, in one logic."""

    set: str
    file: str
    path: Path
    number: int | None = None
    logic: str = "K"
    expected: str = UNKNOWN
    timed: bool = False

    @property
    def name(self) -> str:
        """The problem's name within its set."""
        return self.file if self.number is None else f"{self.file}#{self.number}"

    @property
    def asks_validity(self) -> bool:
        """Whether the question is validity, and not satisfiability."""
        if self.expected == UNKNOWN:
            return self.number is not None
        return self.expected in ("valid", "invalid")

    def text(self) -> str:
        """Read the whole file, or just the numbered formula."""
        text = _read(self.path)
        if self.number is None:
            return text
        try:
            return formats.split_lwb(text)[self.number]
        except KeyError:
            raise BenchmarkError(f"{self.path} has no formula {self.number}") from None


def load(folder: Path) -> list[Problem]:
    """List the problems in a folder's `index*.tsv` or, if it has none, in all of its files."""
    if not folder.is_dir():
        raise BenchmarkError(f"{folder} is not a folder")
    if indexes := sorted(folder.glob("index*.tsv")):
        return [problem for index in indexes for problem in _indexed(index)]
    return list(_scanned(folder))


def select(
    problems: Collection[Problem],
    *,
    sets: Collection[str] = (),
    logics: Collection[str] = (),
    timed: bool = False,
    sample: int | None = None,
    seed: int = 0,
) -> list[Problem]:
    """Filter the problems, keep `sample` for each set and logic, and shuffle them.

    With one seed, a larger sample contains a smaller one, so a run can be extended.
    """
    _require_known("set", sets, {problem.set for problem in problems})
    _require_known("logic", logics, {problem.logic for problem in problems})
    groups: dict[tuple[str, str], list[Problem]] = defaultdict(list)
    for problem in _shuffled(problems, f"sample {seed}"):
        wanted = (not sets or problem.set in sets) and (not logics or problem.logic in logics)
        if wanted and (problem.timed or not timed):
            groups[problem.set, problem.logic].append(problem)
    return _shuffled([p for group in groups.values() for p in group[:sample]], f"order {seed}")


def _require_known(kind: str, names: Collection[str], known: set[str]) -> None:
    for name in names:
        if name not in known:
            raise BenchmarkError(f"no {kind} {name!r}: the corpus has {', '.join(sorted(known))}")


def _shuffled(problems: Collection[Problem], salt: str) -> list[Problem]:
    """Sort by a hash, so that the order of two problems doesn't depend on the others."""
    return sorted(
        problems,
        key=lambda p: hashlib.sha256(f"{salt} {p.set} {p.name} {p.logic}".encode()).digest(),
    )


def _indexed(index: Path) -> Iterator[Problem]:
    rows = csv.DictReader(_read(index).splitlines(), delimiter="\t", restval="")
    for row in rows:
        try:
            set, file, logic, expected = row["set"], row["file"], row["logic"], row["expected"]
            numbers = _numbers(row.get("formulas") or "-")
        except KeyError as error:
            raise BenchmarkError(f"{index} has no column {error}") from None
        except ValueError:
            raise BenchmarkError(f"{index}:{rows.line_num}: bad range of formulas") from None
        if expected not in (*ANSWERS, UNKNOWN):
            raise BenchmarkError(f"{index}:{rows.line_num}: bad expected answer {expected!r}")
        timed = row.get("cegarbox_s", "-") not in ("-", "")
        for number in numbers:
            yield Problem(set, file, index.parent / set / file, number, logic, expected, timed)


def _numbers(span: str) -> Collection[int | None]:
    if span == "-":
        return [None]
    first, _, last = span.partition("-")
    return range(int(first), int(last or first) + 1)


def _scanned(folder: Path) -> Iterator[Problem]:
    """Take each subfolder as a set, and the loose files as a set named after the folder."""
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        hidden = any(part.startswith(".") for part in parts)
        if hidden or not path.is_file() or path.suffix in (".md", ".jsonl", ".png"):
            continue
        set, *rest = parts if len(parts) > 1 else (folder.resolve().name, *parts)
        is_lwb = formats.detect(_read(path, 4096)) == "lwb"
        for number in formats.split_lwb(_read(path)) if is_lwb else [None]:
            yield Problem(set, "/".join(rest), path, number)


def _read(path: Path, characters: int = -1) -> str:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.read(characters)
