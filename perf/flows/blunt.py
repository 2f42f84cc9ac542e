"""What blunt_bodies.json says of inviscid flow about a cylinder or a sphere of radius 1. It comes
from perf/blunt_body.py, and holds to about 1e-3 from Mach 2.5 on.
"""

import json
from math import cos, prod, radians, sin
from pathlib import Path

from flows import gas
from flows.trial import Trial

# Each has 1 for a sphere, gamma, the Mach number, the stand-off, and the pressures at 15, 30 and 45
# degrees over the pitot pressure.
ROWS: list[list[float]] = json.loads((Path(__file__).parent / "blunt_bodies.json").read_text())
LEAST_MACH = 2.5


def look_up(sphere: bool, gamma: float, mach: float, column: int) -> float:
    """By a cubic in 1 / M^2."""
    rows = [row for row in ROWS if row[0] == sphere and abs(row[1] - gamma) < 1e-3]
    rows = sorted(rows, key=lambda row: abs(row[2] ** -2 - mach**-2))[:4]
    return sum(
        a[column]
        * prod((mach**-2 - b[2] ** -2) / (a[2] ** -2 - b[2] ** -2) for b in rows if b != a)
        for a in rows
    )


def judge_nose(
    trial: Trial, sphere: bool, y: float = 0, angles: tuple[int, ...] = (30, 45)
) -> Trial:
    """Adds the pressures on a nose about (0, y), away from the stagnation point."""
    if trial.mach < LEAST_MACH:
        return trial
    for angle in angles:
        part = look_up(sphere, trial.gamma, trial.mach, 3 + angle // 15)
        place = (-cos(radians(angle)), y + sin(radians(angle)))
        trial.probes.append((place, "pressure", part * gas.pitot(trial.mach, trial.gamma), 1e-2))
    if y == 0:
        stand_off = look_up(sphere, trial.gamma, trial.mach, 3)
        trial.values.append(("stand_off", stand_off * trial.length, 1e-2))
    return trial
