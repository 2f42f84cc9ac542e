"""A polar beside one cold solve, and a fine finite-volume mesh beside the script of its domain."""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from runner import ROOT, STAND_OFF, judge, median, print_table, run_case, save

MOST_COLD_SOLVES, MOST_FOR_FINE_MESH, STAND_OFF_TOLERANCE = 4, 2, 1e-3
ANGLES = "0:5:0.5"
DIAMOND = "1 0\n0.5 0.05\n0 0\n0.5 -0.05\n1 0\n"


def write_fine_mesh(path: Path, around: int = 150, outward: int = 134) -> None:
    """The domain of inputs/cylinder.geo in straight quadrilaterals, as an SU2 file."""
    corner = 2 * around // 3

    def place(i: int, j: int) -> tuple[float, float]:
        angle = math.pi / 2 * i / around
        outer = (-4, 8 * i / corner) if i <= corner else (-4 * (around - i) / (around - corner), 8)
        share = (j / outward) ** 1.5
        inner = (-math.cos(angle), math.sin(angle))
        return inner[0] + share * (outer[0] - inner[0]), inner[1] + share * (outer[1] - inner[1])

    def node(i: int, j: int) -> int:
        return i * (outward + 1) + j

    lines = ["NDIME= 2", f"NELEM= {around * outward}"]
    for i in range(around):
        lines += [
            f"9 {node(i, j)} {node(i + 1, j)} {node(i + 1, j + 1)} {node(i, j + 1)}"
            for j in range(outward)
        ]
    lines.append(f"NPOIN= {node(around + 1, 0)}")
    for i in range(around + 1):
        lines += ["{:.12g} {:.12g}".format(*place(i, j)) for j in range(outward + 1)]
    markers = {
        "cylinder": [(node(i, 0), node(i + 1, 0)) for i in range(around)],
        "inflow": [(node(i, outward), node(i + 1, outward)) for i in range(around)],
        "axis": [(node(0, j), node(0, j + 1)) for j in range(outward)],
        "outflow": [(node(around, j), node(around, j + 1)) for j in range(outward)],
    }
    lines.append(f"NMARK= {len(markers)}")
    for name, edges in markers.items():
        lines += [f"MARKER_TAG= {name}", f"MARKER_ELEMS= {len(edges)}"]
        lines += [f"3 {a} {b}" for a, b in edges]
    path.write_text("\n".join(lines) + "\n")


def time_polar(program: str, section: Path, mach: float) -> tuple[int, float]:
    """The exit status and the seconds of the whole process."""
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "polar", str(ROOT / "inputs/airfoil.toml"), "--output", folder]
        command += [f"--set=mesh.file={section}", f"--mach={mach}", f"--angle={ANGLES}"]
        start = time.perf_counter()
        done = subprocess.run([*command, "--threads=1"], stdout=subprocess.DEVNULL, check=False)
        return done.returncode, time.perf_counter() - start


def time_cold_solve(program: str, section: Path, mach: float) -> float:
    """The mean of those at the first, the middle and the last angle."""
    settings: dict[str, object] = {"mesh.file": section, "freestream.mach": mach}
    runs = [
        run_case(program, "airfoil", 1, settings | {"freestream.angle": a}) for a in (0, 2.5, 5)
    ]
    return sum(run.seconds for run in runs) / len(runs)


def compare_polars(program: str, targets: dict[str, bool]) -> list[list[object]]:
    rows: list[list[object]] = [["section", "Mach", "cold solve, s", "11 angles, s", "ratio"]]
    with tempfile.TemporaryDirectory() as folder:
        diamond, naca = Path(folder) / "diamond.dat", ROOT / "inputs/naca2412.dat"
        diamond.write_text(DIAMOND)
        for section, mach in ((diamond, 2.0), (naca, 0.4), (naca, 2.0), (naca, 0.7)):
            cold = time_cold_solve(program, section, mach)
            status, seconds = time_polar(program, section, mach)
            rows.append(
                [section.stem, mach, *(f"{x:.1f}" for x in (cold, seconds, seconds / cold))]
            )
            targets[f"{section.stem} at Mach {mach}: 11 angles in {MOST_COLD_SOLVES} solves"] = (
                status == 0 and seconds <= MOST_COLD_SOLVES * cold
            )
    return rows


def compare_meshes(program: str, targets: dict[str, bool]) -> list[list[object]]:
    with tempfile.TemporaryDirectory() as folder:
        mesh = Path(folder) / "fine.su2"
        write_fine_mesh(mesh)
        settings: list[dict[str, object]] = [{}, {"mesh.file": mesh}]
        rounds = [[run_case(program, "cylinder", 1, own) for own in settings] for _ in range(5)]
    script, fine = (median(runs) for runs in zip(*rounds, strict=True))
    errors = [abs(run.summary["stand_off"] - STAND_OFF[2]) for run in (script, fine)]
    targets[f"the fine mesh is right in {MOST_FOR_FINE_MESH} times the script's time"] = (
        fine.status == 0
        and errors[1] <= STAND_OFF_TOLERANCE
        and fine.seconds <= MOST_FOR_FINE_MESH * script.seconds
    )
    return [
        ["cylinder from", "seconds", "error of the stand-off"],
        ["its script", f"{script.seconds:.2f}", f"{errors[0]:.1e}"],
        ["20,100 straight quadrilaterals", f"{fine.seconds:.2f}", f"{errors[1]:.1e}"],
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    targets: dict[str, bool] = {}
    tables = {
        "meshes": compare_meshes(program, targets),
        "polars": compare_polars(program, targets),
    }
    save("workflows", tables)
    for rows in tables.values():
        print_table(rows)
    return judge(targets)


if __name__ == "__main__":
    sys.exit(main())
