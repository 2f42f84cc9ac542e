"""One SQP step on the refined sphere with incomplete factors, on more and more ranks."""

import argparse
import itertools
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from runner import judge, mpirun, print_table, run_case, save

RANKS = (1, 2, 4, 8, 16)
STEP = {"mesh.refine": 1, "solver.fill": 1, "solver.max_iterations": 1}
KRYLOV_CAP = 150


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    with tempfile.TemporaryDirectory() as scratch:
        # With only the steps of the coarse solve, it stops just after the refinement.
        steps = run_case(program, "sphere", 1, {}).summary["iterations"]
        until = {"mesh.refine": 1, "solver.max_iterations": steps}
        coarse = run_case(program, "sphere", 1, until, output=Path(scratch))
        runs = [
            run_case(program, "sphere", 1, STEP, f"--restart={scratch}", launcher=mpirun(ranks))
            for ranks in RANKS
        ]
    save("scaling", [asdict(run) for run in runs])
    counts = [
        run.summary["krylov_iterations"] - coarse.summary["krylov_iterations"] for run in runs
    ]
    print(f"{runs[0].summary['elements']} tetrahedra of degree 2")
    print_table(
        [
            ["ranks", *RANKS],
            ["GMRES steps", *counts],
            ["peak MB a rank", *(f"{run.megabytes:.0f}" for run in runs)],
        ]
    )
    return judge(
        {
            "GMRES reaches its tolerance": 0 < min(counts) <= max(counts) < KRYLOV_CAP,
            "its steps at most double": max(counts) <= 2 * counts[0],
            "the memory of a rank keeps falling": all(
                b.megabytes < a.megabytes for a, b in itertools.pairwise(runs)
            ),
        }
    )


if __name__ == "__main__":
    sys.exit(main())
