"""The result of a solve."""

import html
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Reals = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Samples(Mapping[str, Reals]):
    """Quantities by name, each with a row for each of `points`.

    A gas has density, velocity, pressure, mach, temperature, total_pressure and entropy; any other
    law has value. `cells` lists small straight simplices between the points, for plots.
    """

    points: Reals
    cells: NDArray[np.intc]
    _values: dict[str, Reals]

    def __getitem__(self, name: str) -> Reals:
        array = self._values[name]
        return array[:, 0] if array.shape[1] == 1 and name != "velocity" else array

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"<Samples at {len(self.points)} points: {', '.join(self)}>"


class Solution:
    """In the units of its case. Case.solve() makes one, and a notebook draws it."""

    def __init__(self, core: _core.Solution) -> None:
        self._core = core
        #: The content of summary.json.
        self.summary: dict[str, Any] = json.loads(core.summary())

    @property
    def converged(self) -> bool:
        return bool(self.summary["converged"])

    @property
    def failure(self) -> str:
        """Why it did not converge; empty if it did."""
        return str(self.summary.get("failure", ""))

    @property
    def forces(self) -> dict[str, Reals]:
        """By wall. Their error bars are in summary["uncertainty"]."""
        return {wall: np.array(force) for wall, force in self.summary["forces"].items()}

    @property
    def coefficients(self) -> dict[str, float]:
        """Lift, drag, moment and the rest. Empty with no wall or no free stream."""
        return dict(self.summary.get("coefficients", {}))

    @property
    def derivatives(self) -> dict[str, dict[str, float]]:
        """By parameter, the slopes of the coefficients. They need output.derivatives."""
        return {name: dict(own) for name, own in self.summary.get("derivatives", {}).items()}

    def sample(self, points: ArrayLike) -> Samples:
        """At rows of coordinates, or at one point. Raises InputError if one is outside the mesh."""
        array = np.asarray(points, dtype=np.float64)
        if array.ndim < 2:
            array = array.reshape((-1, 1) if "shocks" in self.summary else (1, -1))
        return Samples(*self._core.probe(array))

    def fields(self) -> Samples:
        """On a lattice in each element, with points of its own so that jumps show."""
        return Samples(*self._core.fields())

    def walls(self) -> dict[str, Samples]:
        """The same on each slip wall, with pressure_coefficient if there is a free stream."""
        return {name: Samples(*wall) for name, wall in self._core.walls().items()}

    def shocks(self) -> Samples:
        """The same on the tracked faces, with only their strength: the jump over the state."""
        return Samples(*self._core.shocks())

    def report(self) -> str:
        """The text of report.html."""
        return self._core.report()

    def __repr__(self) -> str:
        if not self.converged:
            return f"<Solution NOT CONVERGED: {self.failure}>"
        size = f"{self.summary['elements']} elements of degree {self.summary['degree']}"
        return f"<Solution on {size}>"

    def _repr_svg_(self) -> str:
        return self._core.picture()

    def _repr_html_(self) -> str:
        lines = [repr(self).strip("<>")]
        if self.converged:
            bars = self.summary["uncertainty"].get("coefficients", {})
            lines += [f"{name} {x:.6g} ± {bars[name]:.1g}" for name, x in self.coefficients.items()]
        lines += [f"Warning: {warning['message']}" for warning in self.summary["warnings"]]
        return f"<p>{'<br>'.join(map(html.escape, lines))}</p>{self._repr_svg_()}"
