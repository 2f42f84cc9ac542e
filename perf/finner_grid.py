"""A family of structured grids about half of the Basic Finner, in SU2's format.

The diameter is 1. Each grid has the same map from its indices, so results on them extrapolate.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]
SLOPE = np.tan(np.pi / 18)
HEXAHEDRON, PRISM, SU2_FACES = 12, 13, {3: 5, 4: 9}


def cluster(cells: int, first: float, last: float) -> Reals:
    """From 0 to 1, with those slopes at the ends."""
    s = np.linspace(0, 1, cells + 1)
    return np.asarray(s + (first - 1) * s * (1 - s) ** 2 - (last - 1) * s * s * (1 - s))


def section(x: float, n: int, across: int) -> Reals:
    """(radius, angle, coordinate). The fins, at 45° and 135°, are `across` cells thick. What the
    outer boundary reflects passes behind them."""
    wall, far = min(0.5, x * SLOPE), min(4.5, 0.02 + 0.8 * x)
    tip = wall + (far - wall) / 4
    beyond = np.expm1(4.3 * np.linspace(0, 1, 4 * n + 1)[1:]) / np.expm1(4.3)
    r = np.hstack([wall + (tip - wall) * cluster(5 * n, 1, 0.12), tip + (far - tip) * beyond])
    half, fin = np.arcsin(0.04 * max(0, x - 9) / r)[:, None], np.pi / 4
    gap = (fin - half) * cluster(3 * n, 1.4, 0.15)
    through = fin + half * np.linspace(-1, 1, across + 1)[1:]
    quarter = np.hstack([gap, through, 2 * fin - gap[:, -2::-1]])
    angle = np.hstack([quarter, 2 * fin + quarter[:, 1:]])
    return np.stack(
        [np.full(angle.shape, x), r[:, None] * np.cos(angle), r[:, None] * np.sin(angle)], axis=-1
    )


def quads(sheet: Indices) -> Indices:
    return np.stack([sheet[:-1, :-1], sheet[1:, :-1], sheet[1:, 1:], sheet[:-1, 1:]], axis=-1)


def write(n: int, path: Path) -> int:
    """Returns the number of cells, which is about 2000 n³."""
    shoulder, leading, tip, across = 0.5 / SLOPE, 12 * n, 5 * n, max(2, n // 2)
    stations = [
        *(0.01 + (shoulder - 0.01) * cluster(4 * n, 0.2, 0.5)),
        *(shoulder + (9 - shoulder) * cluster(8 * n, 0.3, 0.06)[1:]),
        *(9 + cluster(6 * n, 0.25, 1.3)[1:]),
    ]
    points = np.array([section(x, n, across) for x in stations])
    index = np.arange(points.size // 3).reshape(points.shape[:3])
    gas, fins = np.ones([size - 1 for size in index.shape], bool), []
    for k in (3 * n, 9 * n + across):
        # Ahead of a fin, its cells have no thickness.
        index[: leading + 1, :, k : k + across + 1] = index[: leading + 1, :, k : k + 1]
        gas[:leading, :, k : k + across] = gas[:, :tip, k : k + across] = False
        fin = index[leading:, : tip + 1, k : k + across + 1]
        fins += [quads(fin[:, :, 0]), quads(fin[:, :, -1]), quads(fin[:, -1])]
    layers = quads(index)
    cells = np.concatenate([layers[:, :, :-1], layers[:, :, 1:]], axis=-1)[gas]
    markers = {
        "wall": [quads(index[:, 0])[gas[:, 0]], *fins],
        "mirror": [quads(index[:, :, 0]), quads(index[:, :, -1])],
        "exit": [quads(index[-1])[gas[-1]]],
        "far": [quads(index[0])[gas[0]], quads(index[:, -1])[gas[:, -1]]],
    }
    used, number = np.unique(cells), np.full(index.size, -1)
    number[used] = np.arange(len(used))
    thin = cells[:, 0] == cells[:, 4]
    with open(path, "w") as file:
        file.write(f"NDIME= 3\nNELEM= {len(cells)}\n")
        np.savetxt(file, number[cells[~thin]], f"{HEXAHEDRON}" + " %d" * 8)
        np.savetxt(file, number[cells[thin][:, [0, 1, 5, 3, 2, 6]]], f"{PRISM}" + " %d" * 6)
        file.write(f"NPOIN= {len(used)}\n")
        np.savetxt(file, points.reshape(-1, 3)[used], "%.12g")
        file.write(f"NMARK= {len(markers)}\n")
        for name, sheets in markers.items():
            faces = number[np.vstack([sheet.reshape(-1, 4) for sheet in sheets])]
            file.write(f"MARKER_TAG= {name}\nMARKER_ELEMS= {len(faces)}\n")
            for face in faces.tolist():
                corners = dict.fromkeys(face)
                print(SU2_FACES[len(corners)], *corners, file=file)
    return len(cells)
