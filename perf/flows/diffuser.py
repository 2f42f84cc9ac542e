"""A normal shock in a plane diffuser whose floor falls away at a sharp corner.

The corner's fan is reflected from the roof and the floor, so the shock's strength varies across the
duct, and the gas leaves in layers. The flow ahead of the shock comes from the method of
characteristics. The shock is taken as plane, and each stream tube then keeps its total pressure.
Lengths are in the throat's height, and pressures in the total pressure there.
"""

from bisect import bisect
from collections.abc import Iterator
from math import asin, sqrt, tan

from flows import gas

TUBES = 120


def read_off(values: list[float], place: float) -> float:
    k = min(max(int(place), 0), len(values) - 2)
    return values[k] + (place - k) * (values[k + 1] - values[k])


def march(mach: float, slope: float, g: float) -> Iterator[tuple[float, list[float]]]:
    """The height and the Mach numbers, from the roof down, at each station past the corner.

    `slope` is the floor's angle. With the flow's angle t toward the floor, nu + t is carried toward
    the roof and nu - t away from it.
    """
    machs = [mach + 0.005 * k for k in range(800)]
    turns = [gas.prandtl_meyer(m, g) for m in machs]

    def mach_at(nu: float) -> float:
        k = min(max(bisect(turns, nu), 1), len(turns) - 1)
        return read_off(machs, k - 1 + (nu - turns[k - 1]) / (turns[k] - turns[k - 1]))

    up, down, height = [turns[0]] * (TUBES + 1), [turns[0]] * (TUBES + 1), 1.0
    while True:
        here = [mach_at((a + b) / 2) for a, b in zip(up, down, strict=True)]
        yield height, here
        step = height / TUBES / tan(asin(1 / mach) + slope)
        wider, carried = height + step * tan(slope), []
        for k, m in enumerate(here):
            t, mu = (up[k] - down[k]) / 2, asin(1 / m)
            feet = [(k * wider - TUBES * step * tan(t + side)) / height for side in (-mu, mu)]
            carried.append((read_off(up, feet[0]), read_off(down, feet[1])))
        up, down, height = [c[0] for c in carried], [c[1] for c in carried], wider
        down[0], up[-1] = up[0], down[-1] + 2 * slope


def leave(height: float, machs: list[float], back: float, g: float) -> tuple[float, float]:
    """The height that the gas fills at the back pressure, after a shock at this station, and its
    total pressure by mass. Gas that cannot reach that pressure fills any height.
    """
    filled = flow = kept = 0.0
    for m in ((a + b) / 2 for a, b in zip(machs, machs[1:], strict=False)):
        own, total = height / TUBES / gas.area(m, g), gas.pitot(m, g) / gas.total(m, g)
        leaving = sqrt(max(2 / (g - 1) * ((total / back) ** (1 - 1 / g) - 1), 1e-12))
        filled += own / total * gas.area(leaving, g)
        flow += own
        kept += own * total
    return filled, kept / flow


def total_pressure(mach: float, slope: float, exit_height: float, back: float, g: float) -> float:
    """That of the gas which leaves, with the shock at the first station where it fills the exit."""
    for height, machs in march(mach, slope, g):
        filled, kept = leave(height, machs, back, g)
        if filled >= exit_height:
            break
    return kept
