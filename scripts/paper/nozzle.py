"""Quasi-1D nozzles (the paper's section 4.3), against their exact solutions."""

from paper.report import Report, panels, plot_errors
from paper.runs import ONE_NODE, Runner, order

PAPER_ORDERS = {1: 1.97, 2: 2.70}
LEAST_ORDERS = {1: 1.9, 2: 2.7}
SMOOTH_SHOCK = 7.9395701084


def reproduce(runner: Runner, report: Report) -> None:
    counts = (8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)
    tracked = {p: runner.study("nozzle", p, counts, ONE_NODE) for p in PAPER_ORDERS}
    adaptive = {1: runner.adapt("nozzle", 1, 8, 12)}
    smooth = {p: runner.study("nozzle_smooth", p, counts[:7], {}) for p in range(1, 6)}
    finest = runner.solve("nozzle_smooth", 5, {"mesh.elements": 64})
    runs = {
        f"{n} elements, p = {p}": runner.solve("nozzle", p, {"mesh.elements": n})
        for p in (1, 2)
        for n in (8, 16, 32)
    }
    report.profiles("nozzle", 3, "density", runs)

    figure, axes = panels(2, 2, height=3.4)
    plot_errors(axes[0], "", adaptive, "--")
    plot_errors(axes[0], "the paper's nozzle: deviation (dots), adaptive (dashed)", tracked)
    plot_errors(axes[1], "the smooth nozzle: enriched_residual", smooth)
    report.save("nozzle_orders", figure)

    def cells(orders: dict[int, float]) -> list[str]:
        return [f"{orders[p]:.2f}" if p in orders else "" for p in smooth]

    miss = min(abs(x - SMOOTH_SHOCK) for x in finest.summary()["shocks"])
    report.table(
        "nozzle",
        [
            ["", *(f"p = {p}" for p in smooth)],
            ["order in the paper", *cells(PAPER_ORDERS)],
            ["order on `nozzle.toml`", *cells({p: order(tracked[p]) for p in tracked})],
            ["order on `nozzle_smooth.toml`", *cells({p: order(smooth[p]) for p in smooth})],
            ["its shock's error on 64 elements", "", "", "", "", f"{miss:.0e}"],
        ],
    )
    for p, least in LEAST_ORDERS.items():
        report.check(order(tracked[p]) >= least, f"the nozzle's order at p = {p}")
    for p, study in smooth.items():
        report.check(order(study) >= p + 0.7, f"the smooth nozzle's order at p = {p}")
    report.check(miss <= 1e-9, "the smooth nozzle's shock is within 1e-9")
