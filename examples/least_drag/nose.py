"""Finds the pointed nose of least drag at Mach 3, for a given length and base.

Run it after `pip install scipy` and installing Rankine:  python nose.py
"""

import numpy as np
import rankine
from numpy.typing import NDArray
from scipy.optimize import minimize

Reals = NDArray[np.float64]
LENGTH, RADIUS, MACH = 1.0, 0.25, 3.0
ALONG, ACROSS = 8, 3  # Curved quadrilaterals. The first column lies ahead of the tip.


def profile(x: Reals, shape: Reals) -> Reals:
    """A cubic from the tip to the base. With a shape of zeros it is a cone."""
    t = np.maximum(x / LENGTH, 0)
    radius: Reals = RADIUS * t * (1 + (1 - t) * (shape[0] * (1 - t) + shape[1] * t))
    return radius


def make_case(shape: Reals) -> rankine.Case:
    x = LENGTH * (np.arange(2 * ALONG + 1) - 2) / (2 * ALONG - 2)
    part = np.linspace(0, 1, 2 * ACROSS + 1)[:, None]
    y = (1 - part) * profile(x, shape) + part * 0.8 * LENGTH
    points = np.column_stack([np.broadcast_to(x, y.shape).ravel(), y.ravel()])
    index = np.arange(len(points)).reshape(y.shape)
    nine = [(0, 0), (0, 2), (2, 2), (2, 0), (0, 1), (1, 2), (2, 1), (1, 0), (1, 1)]
    cells = [index[j : j + 2 * ACROSS : 2, i : i + 2 * ALONG : 2].ravel() for j, i in nine]

    def edges(nodes: NDArray[np.int_]) -> NDArray[np.int_]:
        return np.column_stack([nodes[:-2:2], nodes[2::2]])

    sides = {
        "axis": edges(index[0, :3]),
        "nose": edges(index[0, 2:]),
        "exit": edges(index[:, -1]),
        "outside": np.vstack([edges(index[:, 0]), edges(index[-1])]),
    }
    types = {"axis": "symmetry", "nose": "slip_wall", "exit": "outflow", "outside": "farfield"}
    return (
        rankine.Case()
        .use_mesh(points, np.column_stack(cells), sides)
        .set("physics.axisymmetric", True)
        .set("freestream.mach", MACH)
        .set("boundary", types)
        .set("reference.area", np.pi * RADIUS**2)
    )


def drag(shape: Reals) -> float:
    solution = make_case(shape).solve()
    return solution.coefficients["drag"] if solution.converged else float("inf")


def main() -> None:
    cone = np.zeros(2)
    print(f"cone: drag {drag(cone):.4f}")
    # Each solve makes its own mesh, so differences of the drag are too rough for gradients.
    options = {"initial_simplex": [cone, [0.4, 0], [0.4, 0.4]], "xatol": 0.1, "fatol": 2e-4}
    best = minimize(drag, cone, method="Nelder-Mead", options=options)
    print(f"best: drag {best.fun:.4f} with the shape {best.x.round(2)}, after {best.nfev} solves")


if __name__ == "__main__":
    main()
