"""A whole tracked solve of the delta wing on over 10,000 tetrahedra, on two ranks and on one."""

import argparse
import sys
from dataclasses import asdict

from runner import judge, mpirun, print_table, run_case, save

CASE = {"mesh.refine": 2}
LEAST_CELLS, LEAST_SPEED_UP = 10000, 1.6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    two = run_case(program, "delta_wing", 1, CASE, launcher=mpirun(2))
    one = run_case(program, "delta_wing", 1, CASE)
    save("large", [asdict(one), asdict(two)])
    rows: list[list[object]] = [
        ["ranks", "tetrahedra", "seconds", "peak MB a rank", "GMRES steps", "enthalpy error"]
    ]
    for ranks, run in enumerate((one, two), 1):
        rows.append(
            [
                ranks,
                run.summary["elements"],
                f"{run.seconds:.0f}",
                f"{run.megabytes:.0f}",
                run.summary["krylov_iterations"],
                f"{run.error('enthalpy'):.1e}",
            ]
        )
    print_table(rows)
    return judge(
        {
            f"both converge on {LEAST_CELLS} tetrahedra or more": all(
                run.status == 0 and run.summary["elements"] >= LEAST_CELLS for run in (one, two)
            ),
            f"2 ranks are {LEAST_SPEED_UP} times faster": one.seconds
            >= LEAST_SPEED_UP * two.seconds,
        }
    )


if __name__ == "__main__":
    sys.exit(main())
