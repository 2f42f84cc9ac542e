"""The Mach 2 cylinder in OpenFOAM's rhoCentralFoam, with local time steps on one core."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Entries = Mapping[str, object]

# With this molar mass the speed of sound is 1 at a temperature of 1.
MOLAR_MASS, HEAT_CAPACITY, MACH = 8314.47 * 1.4, 2.5, 2.0
# The error is a mean over the domain of inputs/cylinder.geo. Outside this grid the flow is exact.
AREA = 32 - np.pi / 4


@dataclass(frozen=True)
class Setting:
    cells: int  # along each side of the grid
    steps: int
    courant: float
    limiter: str


def render(entries: Entries) -> str:
    return "".join(
        f"{key} {{\n{render(value)}}}\n" if isinstance(value, Mapping) else f"{key} {value};\n"
        for key, value in entries.items()
    )


def header(name: str, kind: str) -> str:
    return render(
        {"FoamFile": {"version": 2.0, "format": "ascii", "class": kind, "object": Path(name).name}}
    )


def make_grid(n: int) -> Array:
    """(outward, along the wall, coordinate): from the wall to a parabola that clears the shock."""
    s = np.linspace(0, 1, n + 1)
    wall = np.stack([-np.cos(s * np.pi / 2), np.sin(s * np.pi / 2)], axis=-1)
    outer = np.stack([2.6 * (s * s - 1), 6.2 * s], axis=-1)
    return np.asarray(wall + s[:, None, None] * (outer - wall))


def dictionaries(setting: Setting) -> dict[str, Entries]:
    n = setting.cells
    sides = {"wall": "0 1 5 4", "outflow": "1 2 6 5", "inflow": "2 3 7 6", "axis": "3 0 4 7"}
    patches = (
        f"{name} {{type {'symmetryPlane' if name == 'axis' else 'patch'}; faces (({face}));}}"
        for name, face in sides.items()
    )
    cube = (f"({x} {y} {z})" for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1)))
    return {
        "system/blockMeshDict": {
            "vertices": f"({' '.join(cube)})",
            "blocks": f"(hex (0 1 2 3 4 5 6 7) ({n} {n} 1) simpleGrading (1 1 1))",
            "boundary": f"({' '.join(patches)})",
        },
        "system/controlDict": {
            "startFrom": "latestTime",
            "deltaT": 1,
            "endTime": setting.steps,
            "writeInterval": setting.steps,
            "writePrecision": 10,
            "maxCo": setting.courant,
        },
        "system/fvSchemes": {
            "fluxScheme": "Kurganov",
            "ddtSchemes": {"default": "localEuler"},
            "gradSchemes": {"default": "Gauss linear"},
            "divSchemes": {"default": "Gauss linear"},
            "laplacianSchemes": {"default": "Gauss linear corrected"},
            "interpolationSchemes": {
                "default": "linear",
                "reconstruct(rho)": setting.limiter,
                "reconstruct(T)": setting.limiter,
                "reconstruct(U)": setting.limiter + "V",
            },
        },
        "system/fvSolution": {"solvers": {'"rho.*"': {"solver": "diagonal"}}},
        "constant/turbulenceProperties": {"simulationType": "laminar"},
        "constant/thermophysicalProperties": {
            "thermoType": {
                "type": "hePsiThermo",
                "mixture": "pureMixture",
                "specie": "specie",
                "equationOfState": "perfectGas",
                "thermo": "hConst",
                "energy": "sensibleInternalEnergy",
                "transport": "const",
            },
            "mixture": {
                "specie": {"molWeight": MOLAR_MASS},
                "thermodynamics": {"Cp": HEAT_CAPACITY, "Hf": 0},
                "transport": {"mu": 0, "Pr": 1},
            },
        },
    }


def field(dimensions: str, value: str, on_wall: str) -> Entries:
    kinds = {
        "wall": on_wall,
        "outflow": "zeroGradient",
        "axis": "symmetryPlane",
        "defaultFaces": "empty",
    }
    inflow = {"type": "fixedValue", "value": f"uniform {value}"}
    return {
        "dimensions": f"[{dimensions} 0 0 0]",
        "internalField": f"uniform {value}",
        "boundaryField": {
            "inflow": inflow,
            **{name: {"type": kind} for name, kind in kinds.items()},
        },
    }


def read_field(path: Path, cells: int) -> Array:
    text = path.read_text()
    numbers = re.findall(r"[-+.\de]+", text[text.index("\n(\n") : text.index("\n)\n")])
    return np.array(numbers, dtype=float).reshape(cells, cells, -1)


def solve(setting: Setting) -> tuple[float, float]:
    """The seconds that the solver alone takes, and its enthalpy error: infinite if it fails."""
    grid = make_grid(setting.cells)
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder)

        def write(name: str, kind: str, body: str) -> None:
            (case / name).parent.mkdir(exist_ok=True)
            (case / name).write_text(header(name, kind) + body)

        def run(program: str, check: bool) -> int:
            environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
            return subprocess.run(
                [program], cwd=case, env=environment, check=check, stdout=subprocess.DEVNULL
            ).returncode

        for name, entries in dictionaries(setting).items():
            write(name, "dictionary", render(entries))
        write("0/p", "volScalarField", render(field("1 -1 -2 0", "1", "zeroGradient")))
        write("0/T", "volScalarField", render(field("0 0 0 1", "1", "zeroGradient")))
        write("0/U", "volVectorField", render(field("0 1 -1 0", f"({MACH} 0 0)", "slip")))
        run("blockMesh", check=True)
        # blockMesh has numbered a cube. Its points are now put on the grid.
        points = [f"({x} {y} {z})" for z in (0, 1) for x, y in grid.reshape(-1, 2)]
        write("constant/polyMesh/points", "vectorField", f"{len(points)}({' '.join(points)})")
        start = time.perf_counter()
        status = run("rhoCentralFoam", check=False)
        seconds = time.perf_counter() - start
        if status != 0:
            return seconds, float("inf")
        heat, velocity = (
            read_field(case / str(setting.steps) / name, setting.cells) for name in "TU"
        )
    enthalpy = HEAT_CAPACITY * heat[..., 0] + (velocity**2).sum(axis=-1) / 2
    a, b = grid[1:, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, 1:]
    areas = (a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]) / 2
    squares = (enthalpy / (HEAT_CAPACITY + MACH**2 / 2) - 1) ** 2
    return seconds, float(np.sqrt((areas * squares).sum() / AREA))
