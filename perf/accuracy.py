"""The true error in drag against time, for accuracy.relative and for adaptation.tolerance. And what
the slopes cost."""

import argparse
import sys
import tempfile
from pathlib import Path
from random import Random

from flows.families import cone
from plots import log_panel, save_plot
from runner import ROOT, Run, judge, median, print_table, run_case, save

GOALS = (1e-2, 1e-3, 1e-4)
TOLERANCES, WALL_TOLERANCES = (1e-4, 3e-5, 1e-5, 3e-6), (1e-2, 3e-3, 1e-3)
DIAMOND_FORCE = 0.1018988432  # By shock-expansion theory.
MOST_FOR_SLOPES = 0.5  # Of a solve.
Curve = list[tuple[float, float]]  # Seconds and the relative error.


def drag(member: dict[str, dict[str, list[float]]]) -> float:
    """Each case has one wall, and its stream is along x."""
    return next(iter(member["forces"].values()))[0]


def find_right_drag(program: str, case: str | Path) -> float:
    """From another mesh, at a higher degree."""
    degree, goal = (4, 3e-4) if case == "heating" else (3, 1e-5)  # That goal is the heat load's.
    settings = {"discretization.degree": degree, "mesh.size_factor": 0.6, "accuracy.relative": goal}
    run = run_case(program, case, 1, settings)
    doubt = drag(run.summary["uncertainty"]) / drag(run.summary)
    print(f"{case}: the right drag is taken as {drag(run.summary):.9g}, to {doubt:.0e}")
    return drag(run.summary)


def trace(runs: list[Run], right: float) -> Curve:
    return [(run.seconds, abs(drag(run.summary) / right - 1)) for run in runs if run.status == 0]


def compare_refinements(program: str, home: Path, targets: dict[str, bool]) -> list[list[object]]:
    trial = cone(Random("accuracy"))
    trial.degree = 2
    cases: dict[str, tuple[str | Path, float]] = {
        "diamond": ("diamond", DIAMOND_FORCE),
        "cone": (trial.write(home), trial.exact_force[0] * trial.force_unit()),
        "transonic NACA 0012": ("naca0012_transonic", 0),
        "heated cylinder": ("heating", 0),
    }
    rows: list[list[object]] = [["case", *(f"asked for {goal:.0e}" for goal in GOALS)]]
    panel = log_panel("seconds on one thread", "relative error in drag")
    for k, (name, (case, exact)) in enumerate(cases.items()):
        right = exact or find_right_drag(program, case)
        asked = trace([run_case(program, case, 1, {"accuracy.relative": g}) for g in GOALS], right)
        further = [run_case(program, case, 1, {"accuracy.relative": 1e-5})] if exact else []
        tolerances = WALL_TOLERANCES if case == "heating" else TOLERANCES
        others = [run_case(program, case, 1, {"adaptation.tolerance": t}) for t in tolerances]
        panel.plot(*zip(*asked, *trace(further, right), strict=True), f"C{k}o-", label=name)
        panel.plot(*zip(*trace(others, right), strict=True), f"C{k}x:")
        rows.append([name, *(f"{error:.0e} in {seconds:.1f} s" for seconds, error in asked)])
        targets[f"the {name} meets each goal"] = len(asked) == len(GOALS) and all(
            error <= goal for (_, error), goal in zip(asked, GOALS, strict=True)
        )
    panel.plot([], [], "kx:", label="by adaptation.tolerance")
    save_plot("accuracy", panel)
    return rows


def time_slopes(program: str, targets: dict[str, bool]) -> list[list[object]]:
    rows: list[list[object]] = [["case", "slopes", "their time over the run's"]]
    for case in ("inputs/diamond", "inputs/airfoil", "inputs/heating", "perf/ten_parameters"):
        keys: list[dict[str, object]] = [{}, {"output.derivatives": "true"}]
        rounds = [[run_case(program, ROOT / f"{case}.toml", 1, k) for k in keys] for _ in range(3)]
        plain, sloped = (median(runs) for runs in zip(*rounds, strict=True))
        share = sloped.seconds / plain.seconds - 1
        rows.append([case, ", ".join(sloped.summary["derivatives"]), f"{share:.2f}"])
        targets[f"the slopes of {case} cost under half a solve"] = share < MOST_FOR_SLOPES
    return rows


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    program = parser.parse_args().program
    targets: dict[str, bool] = {}
    with tempfile.TemporaryDirectory() as home:
        tables = {
            "refinement": compare_refinements(program, Path(home), targets),
            "slopes": time_slopes(program, targets),
        }
    save("accuracy", tables)
    for rows in tables.values():
        print_table(rows)
    return judge(targets)


if __name__ == "__main__":
    sys.exit(main())
