"""Wall heating against a spectral solution, and what viscosity and hot air cost, on one thread."""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from math import cos, radians, sin
from pathlib import Path

from flows.trial import outline
from runner import ROOT, Run, judge, print_table, run_case, save


@dataclass(frozen=True)
class Row:
    mach: float
    reynolds: float
    stream: float
    wall: float
    values: tuple[float, ...]  # The Stanton number at 0°, 30° and 45°, and the friction at 45°.
    prandtl: float = 0.72
    sphere: bool = False
    tolerance: float = 5e-3

    def settings(self) -> dict[str, object]:
        return {
            "freestream.mach": self.mach,
            "freestream.reynolds": self.reynolds,
            "freestream.temperature": self.stream,
            "boundary.body.temperature": self.wall,
            "transport.prandtl": self.prandtl,
            "physics.axisymmetric": str(self.sphere).lower(),
        }


# From a Chebyshev solution of the Navier-Stokes equations behind a fitted shock.
TABLE = [
    Row(5, 1e4, 200, 500, (2.3416e-2, 1.8794e-2, 1.4252e-2, 2.0204e-2)),
    Row(5, 1e5, 200, 500, (7.4208e-3, 5.9406e-3, 4.4830e-3, 6.4543e-3)),
    Row(8.1, 123300, 63.73, 300, (1.1138e-2, 8.8572e-3, 6.6303e-3, 8.6610e-3)),
    Row(17.605, 376930, 200, 500, (8.21e-3, 6.57e-3, 4.95e-3, 4.91e-3), 0.71, tolerance=1e-2),
    Row(8, 1e5, 100, 300, (1.5981e-2, 1.2469e-2, 8.9650e-3, 1.0072e-2), sphere=True),
]
MESHES: list[dict[str, object]] = [
    {},
    {"mesh.size_factor": 1.35},
    {"mesh.size_factor": 0.8, "mesh.algorithm": "delaunay"},
]


def compare(row: Row, run: Run) -> tuple[list[float], int]:
    """The relative errors, and how many of them lie within their error bars."""
    if run.status != 0:
        return [float("inf")], 0
    places = [(0, "stanton"), (1, "stanton"), (2, "stanton"), (2, "skin_friction")]
    errors, held = [], 0
    for (k, name), value in zip(places, row.values, strict=True):
        errors.append(abs(run.summary["probes"][k][name] / value - 1))
        held += errors[-1] * value <= run.summary["uncertainty"]["probes"][k][name]
    return errors, held


def lopsidedness(program: str) -> float:
    """Of the heat flux on both halves of a cylinder, whose mesh has no axis."""
    arc, ellipse = ("arc", 0, 0), ("ellipse", 0, 0)
    corners = [
        (0, -3.5, 0.9, "outflow"),
        (0, -1, 0.4, "body", arc),
        (-cos(1), sin(1), 0.35, "body", arc),
        (0, 1, 0.4, "outflow"),
        (0, 3.5, 0.9, "inflow", ellipse),
        (-2, 0, 0.6, "inflow", ellipse),
    ]
    angles = [radians(sign * angle) for angle in (5, 15, 30, 45, 60) for sign in (1, -1)]
    with tempfile.TemporaryDirectory() as scratch:
        case = Path(scratch) / "whole.toml"
        case.write_text((ROOT / "inputs/heating.toml").read_text().replace('axis = "symmetry"', ""))
        case.with_name("heating.geo").write_text("L = 1;\n" + outline(corners))
        run = run_case(program, case, 1, {"output.probes": [[-cos(a), sin(a)] for a in angles]})
    if run.status != 0:
        return float("inf")
    flux = [probe["heat_flux"] for probe in run.summary["probes"]]
    return float(max(abs(a / b - 1) for a, b in zip(flux[::2], flux[1::2], strict=True)))


def time_without(program: str, name: str, keys: list[str], settings: dict[str, object]) -> float:
    """The seconds of a shipped case without the lines of some keys."""
    lines = (ROOT / f"inputs/{name}.toml").read_text().splitlines()
    with tempfile.TemporaryDirectory() as scratch:
        case = Path(scratch) / "case.toml"
        case.write_text("\n".join(line for line in lines if line.split(" =")[0] not in keys))
        run = run_case(program, case, 1, {"mesh.file": ROOT / "inputs/heating.geo", **settings})
    return run.seconds if run.status == 0 else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    lines: list[list[object]] = [["Mach", "Re", "largest error by mesh", "unknowns", "seconds"]]
    within, held = True, 0
    for row in TABLE:
        runs = [run_case(program, "heating", 1, row.settings() | mesh) for mesh in MESHES]
        found = [compare(row, run) for run in runs]
        within &= all(max(errors) <= row.tolerance for errors, _ in found)
        held += sum(count for _, count in found)
        lines.append(
            [
                f"{row.mach}{', sphere' * row.sphere}",
                f"{row.reynolds:.0f}",
                ", ".join(f"{max(errors):.2%}" for errors, _ in found),
                max(run.summary.get("unknowns", 0) for run in runs),
                ", ".join(f"{run.seconds:.0f}" for run in runs),
            ]
        )
    print_table(lines)
    print(f"Error bars hold {held} of {4 * len(TABLE) * len(MESHES)} errors.")
    lopsided = lopsidedness(program)
    viscous, air = run_case(program, "heating", 1, {}), run_case(program, "hot_air", 1, {})
    inviscid = time_without(
        program,
        "heating",
        ["equations", "reynolds", "body"],
        {"boundary.body": "slip_wall", "discretization.degree": 3},
    )
    perfect = time_without(program, "hot_air", ["gas"], {})
    print(f"The halves of a whole cylinder differ by up to {lopsided:.2%}.")
    print(f"inputs/heating.toml takes {viscous.seconds:.1f} s, and {inviscid:.1f} s inviscid.")
    print(f"inputs/hot_air.toml takes {air.seconds:.1f} s, and {perfect:.1f} s as a perfect gas.")
    save("heating", {"table": lines, "bars held": held, "lopsided": lopsided})
    return judge(
        {
            "each row within its tolerance": within,
            "symmetric to 0.2%": lopsided <= 2e-3,
            "at most 30,000 unknowns": viscous.status == 0 and viscous.summary["unknowns"] <= 30000,
            "at most 10 times the inviscid time": viscous.seconds <= 10 * inviscid,
            "at most 3 times a perfect gas's time": air.status == 0 and air.seconds <= 3 * perfect,
        }
    )


if __name__ == "__main__":
    sys.exit(main())
