"""Write a small corpus from our own generators."""

import argparse
import random
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from . import BenchmarkError, generators
from .corpus import INDEX, UNKNOWN

_HEADER = "set\tfile\tformulas\tlogic\texpected\tsource\n"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options of `generate`."""
    parser.add_argument("folder", type=Path, help="where to write the problems and index.tsv")
    parser.add_argument("--seed", type=int, default=0, help="for the random sets (default: 0)")


def main(options: argparse.Namespace) -> int:
    """Write the corpus, over an earlier one of ours but never over another."""
    index = options.folder / INDEX
    if index.exists() and not _is_generated(index):
        raise BenchmarkError(f"{index} belongs to another corpus")
    rows = []
    for set, name, expected, text in _problems(random.Random(options.seed)):
        path = options.folder / set / f"{name}.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n", encoding="utf-8")
        rows.append(f"{set}\t{path.name}\t-\tK\t{expected}\tgenerator\n")
    index.write_text(_HEADER + "".join(rows), encoding="utf-8")
    print(f"Wrote {len(rows)} problems to {options.folder}")
    return 0


def _is_generated(index: Path) -> bool:
    rows = index.read_text(encoding="utf-8", errors="replace").splitlines()[1:]
    return all(row.endswith("\tgenerator") for row in rows)


def _problems(rng: random.Random) -> Iterator[tuple[str, str, str, str]]:
    """Yield the set, name, expected answer and text of each problem."""
    for depth, answer in product((2, 4, 6, 8, 10, 12, 14, 16, 20, 24), ("sat", "unsat")):
        text = generators.branching(depth, satisfiable=answer == "sat")
        yield "branching", f"depth{depth:02}-{answer}", answer, text

    for blocks, size, density, copy in product((2, 4, 6), (3, 4), (2, 4), range(2)):
        yield "qbf", *_qbf(rng, blocks, size, blocks * size * density, copy)

    for depth, clauses, copy in product((1, 2), (30, 60, 90, 120, 150, 180), range(2)):
        text = generators.random_modal_cnf(rng, depth=depth, atoms=4, clauses=clauses)
        yield "modal-cnf", f"depth{depth}-clauses{clauses:03}-{copy}", UNKNOWN, text

    for size, copy in product((5, 6, 8, 10), range(5)):
        yield "frontier", *_qbf(rng, 6, size, (15 * size + 1) // 2, copy)


def _qbf(
    rng: random.Random, blocks: int, size: int, clauses: int, copy: int
) -> tuple[str, str, str]:
    qbf = generators.random_qbf(rng, blocks=blocks, block_size=size, clauses=clauses)
    name = f"blocks{blocks}x{size}-clauses{clauses:02}-{copy}"
    return name, "sat" if qbf.evaluate() else "unsat", generators.qbf_to_k(qbf)
