"""The ONERA M6 wing at Mach 0.84, from its solid and with no solver setting.

Its dimensions and ordinates are those of Schmitt and Charpin, AGARD AR-138 (1979). Here the
trailing edge is closed and the tip is flat.
"""

import argparse
import sys
import tempfile
from itertools import pairwise
from math import radians, tan
from pathlib import Path

from flows import cad
from runner import judge, print_table, run_case, save

ROOT_CHORD, SPAN, TAPER, SWEEP = 0.8059, 1.1963, 0.562, radians(30)
ORDINATES = [
    *[(0, 0), (0.00007, 0.00144), (0.00032, 0.00314), (0.00129, 0.00626)],
    *[(0.00344, 0.01022), (0.00771, 0.0151), (0.01562, 0.02062)],
    *[(0.0297, 0.02582), (0.05412, 0.03033), (0.09564, 0.03577)],
    *[(0.165, 0.04191), (0.2718, 0.0472), (0.37614, 0.04893), (0.47812, 0.04717)],
    *[(0.60238, 0.04052), (0.7232, 0.03087), (0.84073, 0.01958), (0.93633, 0.00833), (1, 0)],
]
STATION = 0.44  # Of the span, where the tunnel shows two shocks.
PLACES = [k / 40 for k in range(2, 32)]  # Of its chord.
LEAST_RISE = 0.08  # Of the pressure coefficient in a shock.
MACH = 0.8395


def place(share: float, x: float, y: float) -> tuple[float, float, float]:
    """From a share of the span, and a point of the section."""
    chord = ROOT_CHORD * (1 - (1 - TAPER) * abs(share))
    return abs(share) * SPAN * tan(SWEEP) + chord * x, chord * y, share * SPAN


def make_script() -> str:
    outline = [*reversed(ORDINATES), *[(x, -y) for x, y in ORDINATES[1:-1]]]
    text, nose = [], len(ORDINATES) - 1
    for k, share in enumerate((-1, 0, 1), 1):
        first, last = 100 * k, 100 * k + len(outline) - 1
        for n, (x, y) in enumerate(outline, first):
            text.append("Point({}) = {{{}, {}, {}}};".format(n, *place(share, x, y)))
        text.append(f"Spline({2 * k}) = {{{first}:{first + nose}}};")
        text.append(f"Spline({2 * k + 1}) = {{{first + nose}:{last}, {first}}};")
        text.append(f"Curve Loop({2 * k}) = {{{2 * k}, {2 * k + 1}}};")
    return "\n".join([*text, "Ruled ThruSections(1) = {2, 4, 6};"])


def list_probes() -> list[list[float]]:
    """Just above the upper surface."""
    probes = []
    for x in PLACES:
        (a, ya), (b, yb) = next(pair for pair in pairwise(ORDINATES) if pair[1][0] >= x)
        probes.append(list(place(STATION, x, ya + (yb - ya) * (x - a) / (b - a) + 0.003)))
    return probes


def find_shocks(pressures: list[float]) -> list[float]:
    """The places of the steepest rises, each over 5% of the chord, that stand apart."""
    rises = [after - before for before, after in zip(pressures, pressures[2:], strict=False)]
    return [
        PLACES[k + 1]
        for k, rise in enumerate(rises)
        if rise > LEAST_RISE and rise == max(rises[max(k - 4, 0) : k + 5])
    ]


def write_case(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    cad.export(make_script(), folder / "m6.step")
    case = folder / "m6.toml"
    case.write_text(
        'mesh = { file = "m6.step", body = true }\n'
        f"freestream = {{ mach = {MACH}, angle = 3.06, pressure = 1, density = 1 }}\n"
        f"reference.area = {SPAN * ROOT_CHORD * (1 + TAPER)}\n"
        f"accuracy.relative = 0.02\noutput.probes = {list_probes()}\n"
    )
    return case


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--keep", type=Path, help="a folder for the case and its results")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        case = write_case(options.keep or Path(scratch))
        run = run_case(options.program, case, 1, {}, output=case.with_suffix(".out"))
    if not run.summary.get("converged"):
        return judge({"it converges": False})
    pressures = [(probe["pressure"] - 1) / (0.7 * MACH**2) for probe in run.summary["probes"]]
    shocks = find_shocks(pressures)
    values, bars = run.summary["coefficients"], run.summary["uncertainty"]["coefficients"]
    save("onera", {"coefficients": values, "bars": bars, "pressures": pressures})
    figures = [f"{values[name]:.4f} ± {bars[name]:.4f}" for name in ("lift", "drag")]
    print_table(
        [
            ["tetrahedra", "seconds", "lift", "drag", f"shocks at {STATION} of the span"],
            [run.summary["elements"], f"{run.seconds:.0f}", *figures, shocks],
        ]
    )
    return judge(
        {"two shocks": len(shocks) == 2, "a bar of 2% on lift": bars["lift"] <= values["lift"] / 50}
    )


if __name__ == "__main__":
    sys.exit(main())
