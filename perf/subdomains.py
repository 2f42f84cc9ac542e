"""The same SQP step on tetrahedra on more and more ranks, with the solver of large meshes."""

import argparse
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from runner import judge, mpirun, print_table, run_case, save

RANKS, STEPS = (1, 2, 4, 8, 16), 1
CAP = 50  # Of GMRES steps.


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    case: dict[str, object] = {
        "mesh.elements": 2000,
        "discretization.degree": 1,
        "solver.factorization": "schwarz",
    }
    case["solver.max_iterations"] = STEPS
    with tempfile.TemporaryDirectory() as start:
        first = run_case(program, "sphere", 1, case, output=Path(start))
        runs = [
            run_case(program, "sphere", 1, case, "--restart", start, launcher=mpirun(ranks))
            for ranks in RANKS
        ]
    save("subdomains", [asdict(run) for run in runs])
    before = first.summary["krylov_iterations"]
    krylov = [(run.summary["krylov_iterations"] - before) / STEPS for run in runs]
    megabytes = [run.megabytes for run in runs]
    print(f"{first.summary['elements']} tetrahedra of degree 1")
    rows: list[list[object]] = [["ranks", "GMRES steps", "peak MB a rank", "seconds"]]
    for ranks, count, run in zip(RANKS, krylov, runs, strict=True):
        rows.append([ranks, f"{count:.0f}", f"{run.megabytes:.0f}", f"{run.seconds:.0f}"])
    print_table(rows)
    return judge(
        {
            "each run takes its step": all(run.summary["iterations"] == 2 * STEPS for run in runs),
            "iterations at most double, under their cap": max(krylov) < min(2 * krylov[0] + 1, CAP),
            "memory falls from 2 ranks on": megabytes[1:] == sorted(megabytes[1:], reverse=True),
        }
    )


if __name__ == "__main__":
    sys.exit(main())
