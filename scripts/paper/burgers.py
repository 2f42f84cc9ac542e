"""Burgers' equation with a source that jumps (the paper's section 4.2)."""

from paper.report import Report, panels, plot_comparison, plot_errors
from paper.runs import FIXED, ONE_NODE, Output, Runner, Settings, order

# By degree: the element count and the error at the end of the paper's fitted line, and its slope.
PAPER = {
    1: (200, 2.9e-4, 1.95),
    2: (100, 2.0e-6, 3.13),
    3: (50, 2.4e-7, 3.85),
    4: (30, 8.8e-8, 5.47),
    5: (20, 4.2e-8, 4.36),
    6: (8, 5.2e-8, 8.67),
}
# An even number of equal elements would start with a vertex on the shock.
UNALIGNED: Settings = {"mesh.shift": 0.37}


def error_at(study: Output, count: int) -> float:
    elements, errors = study.errors()
    return float(min(errors[elements == count], default=float("inf")))


def elements_for(study: Output, error: float) -> str:
    elements, errors = study.errors()
    enough = elements[errors <= error]
    return f"{enough.min():.0f}" if enough.size else f"over {elements.max():.0f}"


def reproduce(runner: Runner, report: Report) -> None:
    default_case = runner.with_default_formulation("burgers")
    counts = {
        p: sorted({8, 10, 12, 16, 20, 30, *(n for n in (50, 100, 200) if n <= last)})
        for p, (last, _, _) in PAPER.items()
    }
    theirs = {p: runner.study("burgers", p, counts[p], ONE_NODE | UNALIGNED) for p in PAPER}
    one_node: Settings = {"tracking.parametrization": "one_node", **UNALIGNED}
    ours = {p: runner.study(default_case, p, counts[p], one_node) for p in PAPER}
    uniform = {p: runner.study("burgers", p, (9, 33, 129, 513, 1025), FIXED) for p in (1, 2, 3)}
    adaptive = {p: runner.adapt("burgers", p, 5, 19) for p in (1, 2, 3)}
    runs = {
        f"{n} elements, p = {p}": runner.solve(
            "burgers", p, {"mesh.elements": n, "tracking.capture": "true"}
        )
        for p in (1, 3)
        for n in (5, 9, 17)
    }
    report.profiles("burgers", 3, "value", runs)

    figure, axes = panels(3, 3, height=3.4)
    plot_errors(axes[0], "deviation", theirs)
    plot_errors(axes[1], "enriched_residual", ours)
    plot_comparison(axes[2], {p: theirs[p] for p in uniform}, uniform, adaptive)
    report.save("burgers_orders", figure)

    rows: list[list[object]] = [
        ["p", "elements", "paper", "order", "`deviation`", "order", "`enriched_residual`", "order"]
    ]
    for p, (count, error, slope) in PAPER.items():
        rows.append([p, count, f"{error:.1e}", slope])
        for study in (theirs[p], ours[p]):
            rows[-1] += [f"{error_at(study, count):.1e}", f"{order(study):.2f}"]
        report.check(error_at(ours[p], count) <= 1.5 * error, f"Burgers' error at p = {p}")
        report.check(abs(order(ours[p]) - p - 1) <= 0.3, f"Burgers' order at p = {p}")
    report.table("burgers", rows)
    report.table(
        "burgers baselines",
        [
            ["p", "tracked", "adaptive", "uniform", "order of uniform"],
            *(
                [
                    p,
                    *(elements_for(each[p], 1e-4) for each in (theirs, adaptive, uniform)),
                    f"{order(uniform[p]):.2f}",
                ]
                for p in uniform
            ),
        ],
    )
