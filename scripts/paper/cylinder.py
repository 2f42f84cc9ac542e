"""The Mach 2 cylinder on 48 triangles (the paper's section 4.4)."""

from paper.report import Report
from paper.runs import Output, Runner

# By degree: the enthalpy error, the stagnation pressure error and the iterations of that stage.
PAPER = {
    1: (1.06e-2, 7.11e-2, 396),
    2: (4.62e-4, 4.79e-3, 283),
    3: (1.51e-3, 1.12e-2, 103),
    4: (8.85e-4, 6.16e-4, 121),
}
# The paper's errors are absolute. These are the exact values at unit density and speed.
ENTHALPY, STAGNATION_PRESSURE = 1.125, 5.64044081 / 5.6


def measures(run: Output) -> tuple[float, float, int]:
    summary = run.summary()
    if not summary["converged"]:
        return float("inf"), float("inf"), summary["iterations"]
    errors = summary["errors"]
    return (
        ENTHALPY * errors["enthalpy"],
        STAGNATION_PRESSURE * errors["stagnation_pressure"],
        summary["iterations"],
    )


def reproduce(runner: Runner, report: Report) -> None:
    default_case = runner.with_default_formulation("cylinder_paper")
    theirs = {p: runner.solve("cylinder_paper", p, {"output.indicators": "true"}) for p in PAPER}
    ours = {p: runner.solve(default_case, p, {"adaptation.enabled": "false"}) for p in PAPER}
    viscous = runner.solve(
        "cylinder_paper", 1, {"tracking.enabled": "false", "physics.viscosity": 0.05}
    )
    report.fields("cylinder", {"viscous start": viscous} | {f"p = {p}": theirs[p] for p in PAPER})

    columns = {
        "paper": PAPER,
        "`deviation`": {p: measures(theirs[p]) for p in PAPER},
        "`enriched_residual`": {p: measures(ours[p]) for p in PAPER},
    }
    rows: list[list[object]] = [["", "", *(f"p = {p}" for p in PAPER)]]
    for k, name in enumerate(("enthalpy error", "stagnation pressure error", "iterations")):
        for source, values in columns.items():
            cells = [format(values[p][k], ".2e" if k < 2 else "") for p in PAPER]
            rows.append([name if source == "paper" else "", source, *cells])
        for p, bounds in PAPER.items():
            report.check(measures(theirs[p])[k] <= bounds[k], f"the cylinder's {name} at p = {p}")
    report.table("cylinder", rows)
    report.check(measures(ours[4])[0] <= 2e-6, "the default formulation reaches 2e-6 at p = 4")
