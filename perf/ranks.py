"""SQP steps on the cylinder with over 100,000 unknowns: one thread, two threads and two ranks."""

import argparse
import sys
from dataclasses import asdict

from runner import judge, mpirun, print_table, save
from steps import RefinedCylinder

LEAST_SPEED_UP, MOST_MEMORY = 1.5, 0.65


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    with RefinedCylinder(parser.parse_args().program, 3, 57, 3) as case:
        runs = {
            "1 thread": case.time(3),
            "2 threads": case.time(3, 2),
            "2 ranks": case.time(3, 1, mpirun(2)),
        }
    save("ranks", {name: asdict(run) for name, run in runs.items()})
    one, two = runs["1 thread"], runs["2 ranks"]
    print(f"{one.elements} triangles of degree 3, with {one.unknowns} unknowns")
    rows: list[list[object]] = [
        ["", "seconds a step", "speed-up", "peak MB a process", "share", "last objective"]
    ]
    for name, run in runs.items():
        rows.append(
            [
                name,
                f"{run.seconds:.2f}",
                f"{one.seconds / run.seconds:.2f}",
                f"{run.megabytes:.0f}",
                f"{run.megabytes / one.megabytes:.0%}",
                f"{run.objective:.5e}",
            ]
        )
    print_table(rows)
    return judge(
        {
            f"2 ranks are {LEAST_SPEED_UP} times faster": one.seconds
            >= LEAST_SPEED_UP * two.seconds,
            f"each has at most {MOST_MEMORY:.0%} of the memory": two.megabytes
            <= MOST_MEMORY * one.megabytes,
        }
    )


if __name__ == "__main__":
    sys.exit(main())
