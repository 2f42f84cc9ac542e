"""Solves the cylinder at degree 2 over Mach numbers, mesh sizes and meshing algorithms."""

import argparse
import itertools
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

from runner import STAND_OFF, Run, run_cylinder, save

ALGORITHMS = ("frontal", "delaunay", "meshadapt")
Case = tuple[int, int, str]


def stand_off_error(mach: int, run: Run) -> float | None:
    if mach not in STAND_OFF:
        return None
    return abs(float(run.summary.get("stand_off", 0)) / STAND_OFF[mach] - 1)


def is_right(mach: int, run: Run) -> bool:
    return run.error("enthalpy") < 3e-4 and (stand_off_error(mach, run) or 0) < 3e-3


def describe(mach: int, run: Run) -> str:
    miss = stand_off_error(mach, run)
    text = f"{run.error('enthalpy'):.1e}, {'-' if miss is None else f'{100 * miss:.3f}%'}"
    text += f", {run.summary.get('iterations', 0)}"
    if run.status != 0:
        return f"**exit {run.status}**: {text}"
    return text if is_right(mach, run) else f"**wrong**: {text}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--mach", type=int, nargs="+", default=[2, 3, 5, 10, 20])
    parser.add_argument("--elements", type=int, nargs="+", default=[60, 130, 280, 600])
    options = parser.parse_args()

    def solve(case: Case) -> Run:
        keys = ("freestream.mach", "mesh.elements", "mesh.algorithm", "discretization.degree")
        return run_cylinder(options.program, 1, dict(zip(keys, (*case, 2), strict=True)))

    cases: list[Case] = list(itertools.product(options.mach, options.elements, ALGORITHMS))
    runs: dict[Case, Run] = {}
    print("Each cell: enthalpy error, stand-off error, SQP steps.\n")
    print(f"| Mach | triangles | {' | '.join(ALGORITHMS)} |\n" + "|---" * 5 + "|")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for (mach, size, algorithm), run in zip(cases, pool.map(solve, cases), strict=True):
            runs[mach, size, algorithm] = run
            if algorithm == ALGORITHMS[-1]:
                cells = (describe(mach, runs[mach, size, name]) for name in ALGORITHMS)
                print(f"| {mach} | {size} | {' | '.join(cells)} |", flush=True)
    save("sweep", [{"case": case, **asdict(run)} for case, run in runs.items()])

    verdicts = [is_right(case[0], run) for case, run in runs.items() if run.status == 0]
    right, wrong = sum(verdicts), verdicts.count(False)
    print(f"\n{right} of {len(runs)} converged to the right answer; {wrong} wrong ones exited 0.")
    return 0 if right >= 0.95 * len(runs) and wrong == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
