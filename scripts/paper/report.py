"""Collects tables, plots and the verdict on each target."""

import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paper.runs import Output

mpl.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "rankine", "font.size": 9})


class Report:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.tables: dict[str, str] = {}
        self.plots: list[Path] = []
        self.missed: list[str] = []
        shutil.rmtree(folder / "runs", ignore_errors=True)
        folder.mkdir(exist_ok=True)

    def check(self, met: bool, target: str) -> None:
        if not met:
            self.missed.append(target)

    def table(self, name: str, rows: Sequence[Sequence[object]]) -> None:
        lines = [f"| {' | '.join(map(str, row))} |" for row in rows]
        lines.insert(1, "|---" * len(rows[0]) + "|")
        self.tables[name] = "\n".join(lines) + "\n"
        (self.folder / f"{name}.md").write_text(self.tables[name])
        print(f"\n{name}\n{self.tables[name]}", end="", flush=True)

    def save(self, name: str, figure: Figure) -> None:
        self.plots.append(self.folder / f"paper_{name}.svg")
        figure.savefig(self.plots[-1], metadata={"Date": None, "Creator": None})

    def fields(self, name: str, runs: Mapping[str, Output]) -> None:
        """The pictures of some runs' reports, side by side."""
        left, tallest, parts = 0, 0, []
        for title, run in runs.items():
            html = run.path("report.html").read_text()
            svg = html[html.index("<svg") : html.index("\n</svg>") + len("\n</svg>")]
            width, height = map(int, re.findall(r"viewBox='0 0 (\d+) (\d+)", svg)[0])
            parts.append(f"<text x='{left + 8}' y='22' font-size='20'>{title}</text>")
            parts.append(f"<g transform='translate({left} 28)'>{svg}</g>")
            left, tallest = left + width, max(tallest, height + 28)
        self.plots.append(self.folder / f"paper_{name}.svg")
        self.plots[-1].write_text(
            f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {left} {tallest}'"
            " font-family='sans-serif'><rect width='100%' height='100%' fill='white'/>"
            f"{''.join(parts)}</svg>\n"
        )

    def profiles(self, name: str, columns: int, quantity: str, runs: Mapping[str, Output]) -> None:
        """1D solutions, with their vertices marked on the axis."""
        figure, axes = panels(len(runs), columns, height=1.7)
        for panel, (title, run) in zip(axes, runs.items(), strict=True):
            element, x, value = run.columns("profile", "element", "x", quantity)
            starts = np.flatnonzero(np.diff(element)) + 1
            panel.plot(np.insert(x, starts, np.nan), np.insert(value, starts, np.nan))
            panel.vlines(x[starts], 0, 0.06, "k", transform=panel.get_xaxis_transform(), lw=0.7)
            panel.set_title(title, fontsize=9)
        self.save(name, figure)


def panels(count: int, columns: int, height: float = 2.6) -> tuple[Figure, list[Axes]]:
    rows = -(-count // columns)
    figure = Figure(figsize=(10, height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def plot_errors(panel: Axes, title: str, studies: Mapping[int, Output], style: str = "o-") -> None:
    for degree, study in studies.items():
        label = f"p = {degree}" if style == "o-" else None
        panel.loglog(*study.errors(), style, color=f"C{degree - 1}", markersize=3, label=label)
    panel.set(title=title, xlabel="elements", ylabel="L¹ error")
    if style == "o-":
        panel.legend()


def plot_comparison(panel: Axes, *studies: Mapping[int, Output]) -> None:
    for each, style in zip(studies, ("o-", ":", "--"), strict=True):
        plot_errors(panel, "with uniform (···) and adaptive (– –)", each, style)
