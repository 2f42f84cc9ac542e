"""The L2 projections (the paper's section 4.1)."""

import numpy as np
from matplotlib.axes import Axes

from paper.report import Report, panels, plot_comparison, plot_errors
from paper.runs import FIXED, ONE_NODE, Output, Runner, order

CASE = "projection_1d"
COUNTS = (5, 9, 17)


def miss(run: Output) -> float:
    """How far the nearest vertex is from the jump."""
    element, x = run.columns("profile", "element", "x")
    return float(abs(x[np.flatnonzero(np.diff(element))] - 0.5).min())


def plot_history(runner: Runner, panel: Axes) -> None:
    whole = runner.solve(CASE, 1, {})
    step, objective, residual = whole.columns(
        "history", "iteration", "objective", "residual_norm", phase="track"
    )
    stopped = [runner.solve(CASE, 1, {"solver.max_iterations": int(k)}) for k in step]
    panel.semilogy(step, objective, label="objective")
    panel.semilogy(step, residual, label="|r|")
    panel.semilogy(step, [max(miss(run), 1e-16) for run in stopped], label="error of the vertex")
    panel.set(title="17 elements, p = 1, α = 1", xlabel="SQP step")
    panel.legend()


def reproduce(runner: Runner, report: Report) -> None:
    discs = {f"p = {p}": runner.solve("projection_2d", p, {}) for p in (1, 2, 3)}
    discs = {"p = 1, fixed mesh": runner.solve("projection_2d", 1, FIXED), **discs}
    runs = {
        (alpha, p, n): runner.solve(CASE, p, {"mesh.elements": n, "tracking.alpha": alpha})
        for alpha, p in ((1, 1), (1, 3), (0, 1), (10, 1))
        for n in COUNTS
    }
    tracked = {p: runner.study(CASE, p, (5, 9, 17, 25, 33, 65), ONE_NODE) for p in range(1, 7)}
    uniform = {p: runner.study(CASE, p, (5, 17, 65, 257, 1025), FIXED) for p in (1, 3, 5)}
    adaptive = {p: runner.adapt(CASE, p, 5, 14 + 4 * p) for p in (1, 3, 5)}

    titled = {f"{n} elements, p = {p}, α = {a}": run for (a, p, n), run in runs.items()}
    report.profiles("projection", 3, "value", titled)
    rows: list[list[object]] = [["α", "p", *(f"{n} elements" for n in COUNTS)]]
    for alpha, p, _ in list(runs)[:: len(COUNTS)]:
        row = [runs[alpha, p, n] for n in COUNTS]
        cells = [f"{run.summary()['errors']['l1']:.1e}, {miss(run):.0e}" for run in row]
        rows.append([alpha, p, *cells])
    report.table("projection", rows)
    report.check(
        all(miss(run) < 1e-6 for (alpha, _, _), run in runs.items() if alpha == 1),
        "the projection's jump is tracked with α = 1",
    )

    figure, axes = panels(3, 3, height=3.4)
    plot_history(runner, axes[0])
    plot_errors(axes[1], "one node, α = 0", tracked)
    plot_comparison(axes[2], {p: tracked[p] for p in uniform}, uniform, adaptive)
    report.save("projection_orders", figure)
    orders = {p: order(study, 17) for p, study in tracked.items()}
    report.table(
        "projection orders",
        [["p", *orders], ["order", *(f"{slope:.2f}" for slope in orders.values())]],
    )
    report.check(all(abs(orders[p] - p - 1) < 0.3 for p in orders), "projection has order p + 1")

    report.fields("disc", discs)
    errors = [run.summary()["errors"]["l1"] for run in discs.values()]
    report.table("disc", [["", *discs], ["L¹ error", *(f"{error:.1e}" for error in errors)]])
    report.check(errors[-1] < errors[0] / 10, "the disc is tracked")
