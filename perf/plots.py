"""Figures that are the same from run to run, if their data are."""

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from runner import output_path

mpl.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "rankine", "font.size": 9})


def log_panel(x: str, y: str) -> Axes:
    panel = Figure(figsize=(6.5, 4), layout="constrained").add_subplot()
    panel.set(xlabel=x, ylabel=y, xscale="log", yscale="log")
    panel.grid(color="0.9")
    return panel


def save_plot(name: str, panel: Axes) -> None:
    panel.legend()
    figure = panel.get_figure()
    assert isinstance(figure, Figure)
    figure.savefig(output_path(f"{name}.svg"), metadata={"Date": None, "Creator": None})
