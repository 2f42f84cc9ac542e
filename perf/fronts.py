"""The multifrontal solver at degree 2 on a square: its parallelism, its peers, and one SQP step."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from runner import judge, print_table, save

LEAST_PARALLELISM, MOST_LAUNCHES = 500, 80
Results = dict[str, dict[str, float]]


def measure(program: Path) -> Results:
    output = subprocess.check_output(
        [program, "--benchmark_format=json"], env=os.environ | {"OMP_NUM_THREADS": "1"}
    )
    return {
        entry["name"].removesuffix("/real_time").removesuffix("/iterations:1"): entry
        for entry in json.loads(output)["benchmarks"]
    }


def print_solvers(results: Results) -> None:
    rows: list[list[object]] = [["triangles", "solver", "order, s", "factor, s", "solve, s", "MB"]]
    for size in (200, 2000, 20000):
        for name, title in (("fronts", "Rankine"), ("mumps", "MUMPS")):
            if run := results.get(f"{name}/{size}"):
                times = (f"{run[part]:.3g}" for part in ("order", "factor", "solve"))
                rows.append([size, title, *times, f"{run['bytes'] / 1e6:.0f}"])
    print_table(rows)


def print_counts(results: Results, name: str, columns: dict[str, str]) -> None:
    runs = [run for key, run in results.items() if key.startswith(f"{name}/")]
    print_table([[*columns.values()], *([f"{run[key]:.5g}" for key in columns] for run in runs)])


def print_products(results: Results) -> None:
    makers = ("own", "blas", "batched")
    rows: list[list[object]] = [["Gflop/s", "Rankine", "KokkosBlas", "KokkosBatched"]]
    for key in (key for key in results if "/own/" in key):
        runs = (results.get(key.replace("own", maker)) for maker in makers)
        rates = (f"{run['flops'] / run['real_time']:.1f}" if run else "" for run in runs)
        rows.append([key.replace("/own/", " ").replace("/", " × "), *rates])
    print_table(rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    results = measure(parser.parse_args().program.with_name("rankine_fronts"))
    save("fronts", results)
    print_solvers(results)
    gpu = {
        "elements": "triangles",
        "factor_parallelism": "work over critical path: factor",
        "solve_parallelism": "solve",
        "factor_launches": "launches: factor",
        "product_launches": "Krylov product",
    }
    print_counts(results, "fronts", gpu)
    counts = ("launches", "fences", "allocations", "copied", "downloaded", "serial")
    step = {key: key for key in counts}
    print_counts(results, "step", {"elements": "triangles", **step})
    print_products(results)
    largest = results["fronts/20000"]
    least = min(largest["factor_parallelism"], largest["solve_parallelism"])
    return judge(
        {
            f"work is {LEAST_PARALLELISM} times the critical path": least >= LEAST_PARALLELISM,
            f"at most {MOST_LAUNCHES} launches": largest["product_launches"] <= MOST_LAUNCHES,
        }
    )


if __name__ == "__main__":
    sys.exit(main())
