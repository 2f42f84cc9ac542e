"""Solves random solids from their STEP and their STL files, with no solver setting.

A run is wrong if it exits 0 and misses a known value by over twice its bar, or differs by over
twice their bars from the run on the other file. Times are those of one thread.
"""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path
from random import Random
from statistics import median

from flows.vehicles import VEHICLES, Known
from runner import Run, judge, print_table, run_case, save

FACETS = 2e-4  # The share of a coefficient that an STL file's facets leave open.


@dataclass
class Result:
    name: str
    outcome: str
    seconds: float
    note: str = ""
    misses: list[float] = field(default_factory=list)  # Each error over its bar.


def figure(run: Run, name: str) -> tuple[float, float]:
    """A centre of pressure is missing where the normal force is within its bar."""
    value = run.summary["coefficients"].get(name, 0.0)
    return value, run.summary["uncertainty"]["coefficients"].get(name, float("inf"))


def assess(name: str, run: Run, other: Run, known: list[Known]) -> Result:
    if run.status != 0:
        outcome = {2: "refused", 3: "failed", -9: "slow"}.get(run.status, "crashed")
        return Result(name, outcome, run.seconds, run.summary.get("failure", ""))
    if other.status == 0:
        known = known + [(key, *figure(other, key)) for key in ("axial", "normal", "moment")]
    result = Result(name, "right", run.seconds, f"{run.summary['elements']} elements")
    for key, right, doubt in known:
        value, bar = figure(run, key)
        result.misses.append(abs(value - right) / (bar + doubt + FACETS * abs(right)))
        result.note += f", {key} {value:.5g} +/- {bar:.1g} for {right:.5g}"
    if max(result.misses, default=0) > 2:
        result.outcome = "wrong"
    return result


def attempt(options: argparse.Namespace, name: str, home: Path) -> list[Result]:
    r = Random(name)
    vehicle = {family.__name__: family for family in VEHICLES}[name.split("-")[0]](r)
    cases, limit = vehicle.write(home / name, r), ("prlimit", f"--cpu={options.limit}")
    runs = [
        run_case(options.program, case, 1, {}, launcher=limit, output=case.with_suffix(".out"))
        for case in cases
    ]
    results = [
        assess(f"{name} {case.stem}", run, other, vehicle.known)
        for case, run, other in zip(cases, runs, reversed(runs), strict=True)
    ]
    for own in results:
        print(f"{own.name:25} {own.outcome:8}{own.seconds:6.1f} s  {own.note}", flush=True)
    return results


def summarize(name: str, results: list[Result]) -> list[object]:
    right, seconds = sum(r.outcome == "right" for r in results), [r.seconds for r in results]
    return [name, f"{right} of {len(results)}", f"{median(seconds):.0f}", f"{max(seconds):.0f}"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--seeds", default="0:2")
    parser.add_argument("--only", default=",".join(family.__name__ for family in VEHICLES))
    parser.add_argument("--limit", type=int, default=600, help="seconds for each run")
    parser.add_argument("--keep", type=Path, help="a folder for the cases and their results")
    options = parser.parse_args()
    families, seeds = options.only.split(","), range(*map(int, options.seeds.split(":")))
    names = [f"{family}-{seed}" for seed in seeds for family in families]
    jobs = len(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(jobs) as pool:
        pairs = pool.map(lambda name: attempt(options, name, options.keep or Path(scratch)), names)
        results = [result for pair in pairs for result in pair]
    save("vehicles", [asdict(result) for result in results])
    rows = [summarize(f, [r for r in results if r.name.startswith(f)]) for f in families]
    print_table([["family", "right", "median s", "longest s"], *rows, summarize("all", results)])
    misses = [miss for result in results for miss in result.misses]
    return judge(
        {
            "95% right": sum(r.outcome == "right" for r in results) >= 0.95 * len(results),
            "none wrong": all(r.outcome != "wrong" for r in results),
            "bars hold 95% of the errors": sum(x <= 1 for x in misses) >= 0.95 * len(misses),
        }
    )


if __name__ == "__main__":
    sys.exit(main())
