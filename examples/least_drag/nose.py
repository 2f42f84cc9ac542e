"""Finds the pointed nose of least drag at Mach 3, for a given length and base.

Run it after `pip install scipy` and installing Rankine:  python nose.py
"""

from pathlib import Path

import numpy as np
import rankine
from numpy.typing import NDArray
from scipy.optimize import minimize

Reals = NDArray[np.float64]
RADIUS, MACH = 0.25, 3.0
NAMES = [f"y{k}" for k in range(1, 11)]
CONE = RADIUS * np.arange(1, 11) / 11
UNIT = 0.02  # Of a change in height, so that the optimizer's first step is a small one.


def drag_and_slopes(change: Reals) -> tuple[float, Reals]:
    """One solve gives the drag, and its slopes in all ten heights."""
    heights = (CONE + UNIT * change).tolist()
    types = {"axis": "symmetry", "nose": "slip_wall", "exit": "outflow", "outside": "farfield"}
    solution = (
        rankine.Case()
        .set("mesh.file", str(Path(__file__).with_suffix(".geo")))
        .set("parameters", dict(zip(NAMES, heights, strict=True)))
        .set("physics.axisymmetric", True)
        .set("freestream.mach", MACH)
        .set("boundary", types)
        .set("reference.area", np.pi * RADIUS**2)
        .set("output.derivatives", True)
        .solve()
    )
    if not solution.converged:
        raise RuntimeError(solution.failure)
    slopes = np.array([solution.derivatives[name]["drag"] for name in NAMES])
    return solution.coefficients["drag"], UNIT * slopes


def main() -> None:
    start = np.zeros(len(NAMES))
    print(f"cone: drag {drag_and_slopes(start)[0]:.4f}")
    # Each shape has its own mesh, and smaller gains are lost in the error of the drag.
    options = {"ftol": 1e-4, "maxfun": 25}
    bounds = [(-1, 3)] * len(NAMES)
    best = minimize(
        drag_and_slopes, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    heights = (CONE + UNIT * best.x).round(3)
    print(f"best: drag {best.fun:.4f} with the heights {heights}, after {best.nfev} solves")


if __name__ == "__main__":
    main()
