"""Flows with several waves or several bodies, whose right values are known at some points."""

from math import atan, cos, radians, sin, sqrt, tan
from random import Random

from flows import gas
from flows.blunt import judge_nose
from flows.families import any_gamma, any_mach, bow_room
from flows.trial import Corner, Trial, outline


def inlet(r: Random) -> Trial:
    """A ramp, a cowl with a sharp lip, and a shoulder that leads into a duct."""
    g, m, t = 1.4, any_mach(r, 4, 8), radians(r.uniform(7, 12))
    m1, p1 = gas.turn(m, t, g)
    beta = gas.shock_angle(m, t, g)
    lip = tan(t) + r.uniform(0.6, 0.85) * (tan(beta) - tan(t))
    # The cowl's shock meets the ramp at this x, a little ahead of the shoulder.
    foot = 1 + (lip - tan(t)) / (tan(t) + tan(gas.shock_angle(m1, t, g) - t))
    shoulder = foot + r.uniform(0.15, 0.3) * (lip - foot * tan(t)) / tan(t)
    floor, end = shoulder * tan(t), shoulder + 0.5
    geo = outline(
        [
            (-0.2, 0, 1, "axis"),
            (0, 0, 1, "wall"),
            (shoulder, floor, 0.4, "wall"),
            (end, floor, 0.4, "exit"),
            (end, lip, 0.4, "wall"),
            (1, lip, 0.4, "wall"),
            (end, lip + 0.08, 1, "exit"),
            (end, 0.8, 1, "far"),
            (-0.2, 0.8, 1, "far"),
        ]
    )
    return Trial(
        geo,
        g,
        m,
        probes=[
            ((0.6, 0.6 * tan(t)), "pressure", p1, 2e-3),
            (((1 + foot) / 2, lip), "pressure", p1 * gas.turn(m1, t, g)[1], 2e-3),
        ],
    ).vary(r, 250, 500)


def jet(r: Random) -> Trial:
    """A plane supersonic jet beside a supersonic stream of another pressure and density."""
    g, m, inner = any_gamma(r), any_mach(r, 1.8, 3), any_mach(r, 2, 3.5)
    p, density = 2.5 ** r.uniform(-1, 1), r.uniform(0.5, 3)
    t = gas.root(lambda t: gas.turn(m, t, g)[1] - p * gas.turn(inner, -t, g)[1], -0.2, 0.2)
    geo = outline(
        [
            (0, 0, 1, "axis"),
            (2, 0, 1, "exit"),
            (2, 1.5, 1, "far"),
            (0, 1.5, 1, "far"),
            (0, 0.5, 0.5, "jet"),
        ]
    )
    state = f"density = {density}, velocity = [{inner * sqrt(g * p / density)}, 0], pressure = {p}"
    return Trial(
        geo,
        g,
        m,
        conditions={"jet": f'{{ type = "supersonic_inflow", {state} }}'},
        probes=[((0.6, 0.5 + 0.6 * tan(t + 0.08)), "pressure", gas.turn(m, t, g)[1], 5e-3)],
    ).vary(r, 150, 400)


def flare(r: Random) -> Trial:
    """A cone, a cylinder and a flare, about their axis."""
    g, m = any_gamma(r), any_mach(r, 2.5, 8)
    beta = atan(1 / sqrt(m * m - 1)) + radians(r.uniform(4, 12))
    (t, p), rise = gas.cone(m, beta, g), tan(radians(r.uniform(8, 22)))
    y = tan(t)
    geo = outline(
        [
            (-0.3, 0, 1, "axis"),
            (0, 0, 0.5, "wall"),
            (1, y, 0.5, "wall"),
            (2, y, 0.5, "wall"),
            (3, y + rise, 1, "exit"),
            (3, 2.2, 1, "far"),
            (-0.3, 2.2, 1, "far"),
        ]
    )
    return Trial(
        geo, g, m, physics="axisymmetric = true", probes=[((0.7, 0.7 * y), "pressure", p, 2e-3)]
    ).vary(r, 200, 500)


def bump(r: Random) -> Trial:
    """A circular arc in a channel. Subsonic flow gives it no drag, and transonic flow has a
    shock.
    """
    m, h = r.choice([(0.5, 0.1), (0.675, 0.1), (1.65, 0.04), (2.2, 0.06)])
    m, h = round(m * r.uniform(0.98, 1.02), 3), h * r.uniform(0.9, 1)
    centre, transonic = h / 2 - 1 / (8 * h), 0.55 < m < 1
    geo = outline(
        [
            (-1, 0, 1, "axis"),
            (0, 0, 0.4, "wall", ("arc", 0.5, centre)),
            (1, 0, 0.4, "axis"),
            (2, 0, 1, "far"),
            (2, 1, 1, "axis"),
            (-1, 1, 1, "tank" if transonic else "far"),
        ]
    )
    trial = Trial(
        geo, 1.4, m, force=((0,), 1e-4) if m < 0.55 else None, exact_force=(0,) * (m < 0.55)
    )
    if transonic:
        # Ahead of its shock the flow is isentropic. A far field would not hold the total pressure,
        # since the bump's drag slows the gas that enters.
        total = gas.total(m, 1.4)
        trial.conditions["tank"] = (
            f'{{ type = "total_inlet", total_pressure = {total}, '
            f"total_density = {total ** (1 / 1.4)} }}"
        )
        trial.probes = [(place, "total_pressure", total, 2e-3) for place in [(0.5, h), (0.5, 0.5)]]
    if m > 1:
        # Shock and expansion theory, which is right to third order in the turn.
        m1, p1 = gas.turn(m, atan(-0.5 / centre), 1.4)
        trial.probes = [((0.5, h), "pressure", p1 * gas.turn(m1, atan(0.5 / centre), 1.4)[1], 5e-3)]
    return trial.vary(r, 150, 400)


def two_noses(r: Random) -> Trial:
    """Two cylinders abreast, whose bow shocks cross or make a Mach stem between them.

    Any nearer, they would merge and turn the stream, and no pressure would be known.
    """
    m, gap = any_mach(r, 3, 8), r.uniform(3.6, 4.5)
    x, y = bow_room(m, 1.4)
    arc = ("arc", 0, gap)
    geo = outline(
        [
            (-x, 0, 1, "axis"),
            (1.5, 0, 1, "exit"),
            (1.5, gap - 1, 0.6, "wall"),
            (0, gap - 1, 0.5, "wall", arc),
            (-1, gap, 0.5, "wall", arc),
            (0, gap + 1, 0.5, "exit"),
            (0, gap + y, 1, "far"),
            (-x, gap + y, 1, "far"),
        ]
    )
    trial = Trial(geo, 1.4, m, probes=[((-1, gap), "pressure", gas.pitot(m, 1.4), 2e-3)])
    return judge_nose(trial.vary(r, 250, 500), sphere=False, y=gap)


def biplane(r: Random) -> Trial:
    """Two half diamonds that face each other, with their crossing shocks and their wakes."""
    g, m, t = 1.4, any_mach(r, 2, 4), radians(r.uniform(4, 8))
    h, gap, (m1, p1) = 0.5 * tan(t), r.uniform(0.25, 0.4), gas.turn(m, t, g)

    def wing(side: int) -> list[Corner]:
        return [
            (0, side * gap, 0.3, "wall"),
            (0.5, side * (gap - h), 0.3, "wall"),
            (1, side * gap, 0.3, "wall"),
        ]

    geo = outline(
        [
            (-0.3, -0.9, 1, "far"),
            (1.6, -0.9, 1, "exit"),
            (1.6, 0.9, 1, "far"),
            (-0.3, 0.9, 1, "far"),
        ],
        wing(1),
        wing(-1),
    )
    return Trial(
        geo,
        g,
        m,
        probes=[
            ((0.3 * cos(t), gap - 0.3 * sin(t)), "pressure", p1, 2e-3),
            ((0.65, 0.7 * h - gap), "pressure", p1 * gas.turn(m1, -2 * t, g)[1], 1e-2),
        ],
    ).vary(r, 250, 500)


ASSEMBLIES = [inlet, jet, flare, bump, two_noses, biplane]
