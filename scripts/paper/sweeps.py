"""The objectives as one vertex crosses the jump (the paper's section 3.2)."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from paper.report import Report, panels
from paper.runs import Column, Output, Runner, Settings

PLANAR_JUMP: Settings = {
    "physics.function": "0.25 * sin(4 * pi * x) + (x < 0.5 ? -0.5 : 0.5)",
    "discretization.quadrature_points": 8,
}
INDICATORS = ("deviation", "p_enriched", "h_enriched", "rankine_hugoniot")


@dataclass
class Sweep:
    output: Output
    jump: float
    width: float
    degrees: range

    def curve(self, degree: int, name: str, alpha: float) -> tuple[Column, Column]:
        """The vertex's distance from the jump in element widths, and the value there."""
        x, value, distortion = self.output.columns(
            "sweep", "position", name, "distortion", degree=degree, converged="true"
        )
        return (x - self.jump) / self.width, value + alpha * distortion

    def descent(
        self, degree: int, name: str = "deviation", alpha: float = 0
    ) -> tuple[float, float]:
        """The first range of distances, up to 0.5, over which the value falls toward the jump."""
        x, value = self.curve(degree, name, alpha)
        nearer = np.round(np.minimum(abs(x[1:]), abs(x[:-1])), 3)
        wrong = nearer[np.diff(value) * np.sign(x[1:] + x[:-1]) <= 0]
        start = min(set(nearer) - set(wrong), default=0.5)
        return min(start, 0.5), min([0.5, *wrong[wrong > start]])

    def show(
        self, panel: Axes, title: str, name: str = "deviation", alpha: float = 0
    ) -> list[object]:
        """Draws the curves, and returns the row of the table."""
        for degree in self.degrees:
            panel.plot(*self.curve(degree, name, alpha), label=f"p = {degree}")
        panel.axvspan(-0.5, 0.5, color="0.92")
        panel.set(title=title, xlabel="distance from the jump / h")
        ranges = [self.descent(degree, name, alpha) for degree in self.degrees]
        reaches = [f"{start:g} to {end:g}" if start < end else "none" for start, end in ranges]
        return [title, *reaches, *[""] * (4 - len(reaches))]

    def is_monotonic(self, alpha: float = 0, beyond: float = 0) -> bool:
        ranges = [self.descent(degree, alpha=alpha) for degree in self.degrees]
        return all(start <= beyond and end == 0.5 for start, end in ranges)


def reproduce(runner: Runner, report: Report) -> None:
    def sweep(case: str, settings: Settings, jump: float, width: float, top: int) -> Sweep:
        degrees = range(1, top + 1)
        options = (f"--centre={jump}", "--degrees=" + ",".join(map(str, degrees)))
        return Sweep(runner.start("sweep", case, settings, *options), jump, width, degrees)

    burgers = sweep("burgers", {"mesh.elements": 40}, 0, 0.1, 3)
    plane = sweep("projection_2d", PLANAR_JUMP, 0.5, 0.2, 3)
    line = sweep("projection_1d", {}, 0.5, 1 / 17, 4)
    waves = {
        k: sweep("projection_1d", {"mesh.elements": 2, "define.k": k}, 0.5, 0.5, 4)
        for k in (1, 3, 5, 7)
    }
    plane_waves = {
        (k, n): sweep(
            "projection_2d",
            {
                "physics.function": f"0.25 * sin({2 * k} * pi * x) + (x < 0.5 ? -0.5 : 0.5)",
                "discretization.quadrature_points": 8 if n == 5 else 5,
                "mesh.elements": 2 * n * n,
            },
            0.5,
            1 / n,
            3,
        )
        for n in (5, 13)
        for k in (1, 3, 5, 7)
    }

    figure, axes = panels(26, 4, height=2.2)
    free = iter(axes)
    rows: list[list[object]] = [["sweep", "p = 1", "p = 2", "p = 3", "p = 4"]]
    rows += [line.show(next(free), f"1D, α = {a}", alpha=a) for a in (0, 1, 10, 20, 40, 1000)]
    rows += [each.show(next(free), f"1D, 2 elements, k = {k}") for k, each in waves.items()]
    rows += [plane.show(next(free), f"2D, α = {a}", alpha=a) for a in (0, 1, 10, 1000)]
    rows += [
        each.show(next(free), f"2D, {2 * n * n} triangles, k = {k}")
        for (k, n), each in plane_waves.items()
    ]
    rows += [burgers.show(next(free), f"Burgers, {name}", name) for name in INDICATORS]
    axes[0].legend()
    report.save("sweeps", figure)
    report.table("sweeps", rows)
    for alpha in (0, 1):
        report.check(line.is_monotonic(alpha), f"a monotonic deviation in 1D, with α = {alpha}")
        report.check(plane.is_monotonic(alpha), f"a monotonic deviation in 2D, with α = {alpha}")
    # For odd k the sine falls where the jump rises, and the minimum lies just beside the jump.
    for k in (1, 3):
        report.check(waves[k].is_monotonic(beyond=0.05), f"a monotonic deviation in 1D, k = {k}")
        report.check(
            plane_waves[k, 13].is_monotonic(beyond=0.05), f"a monotonic deviation in 2D, k = {k}"
        )
