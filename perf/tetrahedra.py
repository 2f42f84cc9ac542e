"""The memory of SQP steps on a large mesh of tetrahedra at degree 2, with incomplete factors."""

import argparse
import sys
from dataclasses import asdict

from runner import judge, print_table, run_case, save

SIZES = (2000, 20000)
STEPS, MOST_MEGABYTES, MOST_GROWTH = 2, 16000, 11


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    case: dict[str, object] = {
        "solver.fill": 0,
        "solver.max_iterations": STEPS,
        "tracking.start": "first_order",
        "tracking.homotopy": "false",
    }
    runs = [run_case(program, "sphere", 1, case | {"mesh.elements": size}) for size in SIZES]
    save("tetrahedra", [asdict(run) for run in runs])
    rows: list[list[object]] = [["tetrahedra", "peak MB", "GMRES steps a step"]]
    for run in runs:
        krylov = run.summary["krylov_iterations"] / run.summary["iterations"]
        rows.append([run.summary["elements"], f"{run.megabytes:.0f}", f"{krylov:.0f}"])
    print_table(rows)
    each = [run.megabytes / run.summary["elements"] for run in runs]
    stepped = all((run.summary["iterations"], run.summary["degree"]) == (STEPS, 2) for run in runs)
    return judge(
        {
            "each run takes its steps at degree 2": stepped,
            f"{SIZES[1]} cells fit in {MOST_MEGABYTES} MB": each[1] * SIZES[1] <= MOST_MEGABYTES,
            f"memory grows at most {MOST_GROWTH} times": 10 * each[1] <= MOST_GROWTH * each[0],
        }
    )


if __name__ == "__main__":
    sys.exit(main())
