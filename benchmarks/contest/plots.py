"""The plots: cactus and scatter for a run of provers, and one for classification."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .provers import CEGARBOX, CHEETAH, KSP, PEERS, S52SAT
from .reasoners import HERMIT, KONCLUDE, OURS
from .results import Contest, by_set, provers_in

_COLOURS = {
    "hybrid": "#d55e00",
    "cegar": "#0072b2",
    "recar": "#cc79a7",
    "portfolio": "#e69f00",
    "ksp": "#009e73",
    CEGARBOX: "#000000",
    KSP: "#808080",
    CHEETAH: "#56b4e9",
    S52SAT: "#8c510a",
}
_REASONERS = {OURS: ("o", "#d55e00"), KONCLUDE: ("x", "#000000"), HERMIT: ("+", "#0072b2")}
# Label, answers, marker, colour. A formula is invalid when its negation is satisfiable.
_KINDS = (
    ("satisfiable", ("sat", "invalid"), "+", "#0072b2"),
    ("unsatisfiable", ("unsat", "valid"), "x", "#d55e00"),
    ("answer unknown", (None,), ".", "#808080"),
)


def draw(contests: Sequence[Contest], folder: Path, prefix: str) -> None:
    """Write `cactus.png` and, if hybrid ran beside another prover, `scatter.png`."""
    _save(_cactus(contests), folder / f"{prefix}cactus.png")
    shared = [contest for contest in contests if "hybrid" in contest.runs]
    if rivals := [prover for prover in provers_in(shared) if prover != "hybrid"]:
        _save(_scatter(shared, rivals), folder / f"{prefix}scatter.png")


def draw_classification(times: Mapping[str, Mapping[str, float]], cap: float, folder: Path) -> None:
    """Write `classification.png`, given the seconds by ontology and reasoner."""
    names = sorted(times, key=lambda name: times[name][OURS])
    figure, (axes,) = _panels(1, width=7, height=0.5 + 0.2 * len(names))
    for reasoner, (marker, colour) in _REASONERS.items():
        if rows := [row for row, name in enumerate(names) if reasoner in times[name]]:
            seconds = [times[names[row]][reasoner] for row in rows]
            axes.plot(seconds, rows, label=reasoner, color=colour, marker=marker, linestyle="")
    axes.axvline(cap, color="black", linewidth=0.6, linestyle=":")
    axes.set_yticks(range(len(names)), names, fontsize="small")
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.set(xscale="log", xlabel="seconds to classify (dotted: no right hierarchy)")
    _save(figure, folder / "classification.png")


def _cactus(contests: Sequence[Contest]) -> Figure:
    sets = by_set(contests)
    figure, panels = _panels(len(sets), width=4.2, height=3.1)
    low, cap = _time_range(contests)
    for (name, members), axes in zip(sets.items(), panels, strict=True):
        for prover in provers_in(members):
            times = sorted(
                c.seconds(prover) for c in members if prover in c.runs and c.solved(prover)
            )
            axes.plot(
                range(1, len(times) + 1),
                times,
                label=prover,
                color=_COLOURS.get(prover),
                linestyle="--" if prover in PEERS else "-",
                linewidth=2 if prover == "hybrid" else 1.2,
                marker="o",
                markersize=3,
                markevery=[-1] if times else None,
            )
        axes.set(title=f"{name} ({len(members)} problems)", xlabel="problems solved")
        axes.set(ylabel="seconds", yscale="log", ylim=(low, cap * 1.3))
        axes.set_xlim(0, len(members) * 1.03)
        axes.locator_params(axis="x", integer=True, nbins=6)
    return figure


def _scatter(contests: Sequence[Contest], rivals: Sequence[str]) -> Figure:
    figure, panels = _panels(len(rivals), width=3.2, height=3.2)
    low, cap = _time_range(contests)
    limits = (low, cap * 1.5)
    for rival, axes in zip(rivals, panels, strict=True):
        axes.plot(limits, limits, color="black", linewidth=0.6)
        axes.plot([low, cap, cap], [cap, cap, low], color="black", linewidth=0.6, linestyle=":")
        for label, answers, marker, colour in _KINDS:
            if points := [c for c in contests if rival in c.runs and c.answer in answers]:
                axes.plot(
                    [contest.seconds(rival) for contest in points],
                    [contest.seconds("hybrid") for contest in points],
                    label=label,
                    color=colour,
                    linestyle="",
                    marker=marker,
                    markersize=4.5,
                    alpha=0.75,
                )
        axes.set(xscale="log", yscale="log", xlim=limits, ylim=limits, aspect="equal")
        axes.set(xlabel=f"{rival} (s)", ylabel="hybrid (s)")
    figure.suptitle("Below the diagonal, hybrid is faster.\nDotted: unsolved.", fontsize="medium")
    return figure


def _panels(count: int, *, width: float, height: float) -> tuple[Figure, list[Axes]]:
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(width * columns, height * rows + 0.7), layout="constrained")
    panels = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    for axes in panels:
        axes.grid(color="#e4e4e4", linewidth=0.6)
    return figure, panels


def _time_range(contests: Sequence[Contest]) -> tuple[float, float]:
    """Return a little less than the shortest time, and the cap."""
    shortest = min(contest.seconds(prover) for contest in contests for prover in contest.runs)
    return shortest / 1.5, max(run.timeout for c in contests for run in c.runs.values())


def _save(figure: Figure, path: Path) -> None:
    """Give the panels one legend, and write the file."""
    lines: dict[str, Line2D] = {
        label: line
        for axes in figure.axes
        for line in axes.get_lines()
        if not (label := str(line.get_label())).startswith("_")
    }
    columns = max(1, int(figure.get_figwidth() / 1.6))
    figure.legend(lines.values(), lines, loc="outside lower center", ncols=columns, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=90, pil_kwargs={"optimize": True})
