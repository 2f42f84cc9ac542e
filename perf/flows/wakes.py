"""Inviscid flows with dead gas, free jets or a back pressure, judged where none of those acts."""

from math import asin, atan, cos, pi, radians, sin, sqrt, tan
from random import Random

from flows import diffuser, gas
from flows.blunt import judge_nose
from flows.families import any_mach
from flows.trial import Trial, outline


def plume(r: Random) -> Trial:
    """A round jet expands into slow air. Its own state holds up to the fan from the lip."""
    m, p = any_mach(r, 1.2, 2.5), r.uniform(2, 8)
    density = p * r.uniform(0.5, 2)
    geo = outline(
        [
            (0, 0, 0.4, "axis"),
            (6, 0, 0.7, "far"),
            (6, 4, 1.5, "far"),
            (0, 4, 1.5, "far"),
            (0, 0.5, 0.3, "jet"),
        ]
    )
    state = f"density = {density}, velocity = [{m * sqrt(1.4 * p / density)}, 0], pressure = {p}"
    # Just behind the lip the fan is Prandtl and Meyer's. On this ray p has fallen by 1.6.
    after = gas.root(lambda x: gas.total(x, 1.4) - 1.6 * gas.total(m, 1.4), 1, 10)
    ray = gas.prandtl_meyer(after, 1.4) - gas.prandtl_meyer(m, 1.4) - asin(1 / after)
    return Trial(
        geo,
        1.4,
        r.uniform(0.2, 0.6),
        physics="axisymmetric = true",
        conditions={"jet": f'{{ type = "farfield", {state} }}'},
        probes=[
            ((0.25 * sqrt(m * m - 1), 0.05), "pressure", p, 5e-3),
            ((0.06 * cos(ray), 0.5 + 0.06 * sin(ray)), "pressure", p / 1.6, 0.08),
        ],
    ).vary(r, 300, 600)


def bullet(r: Random) -> Trial:
    """A cone with a flat base, whose forebody is Taylor and Maccoll's."""
    m = any_mach(r, 1.8, 8)
    beta = asin(1 / m) + radians(r.uniform(3, 14))
    t, p = gas.cone(m, beta, 1.4)
    y, end = tan(t), 1 + 7 * tan(t)
    geo = outline(
        [
            (-0.3, 0, 1, "axis"),
            (0, 0, 0.4, "wall"),
            (1, y, 0.4, "wall"),
            (1, 0, 0.4, "axis"),
            (end, 0, 1, "far"),
            (end, tan(beta) + 0.6, 1, "far"),
            (-0.3, tan(beta) + 0.6, 1, "far"),
        ]
    )
    trial = Trial(geo, 1.4, m, physics="axisymmetric = true", enthalpy=0.05).vary(r, 200, 500)
    base = pi * (y * trial.length) ** 2
    trial.values = [
        ("forebody.drag", (p - 1) * base / (0.7 * m * m), 5e-3),
        ("forebody.base_area", base, 1e-6),
    ]
    return trial


def capsule(r: Random) -> Trial:
    """A hemisphere with a conical afterbody and its wake."""
    m, back = any_mach(r, 3, 15), r.uniform(0.3, 0.7)
    x = (1 - back) / tan(radians(r.uniform(25, 45)))
    geo = outline(
        [
            (-1.8, 0, 0.4, "axis"),
            (-1, 0, 0.25, "wall", ("arc", 0, 0)),
            (0, 1, 0.3, "wall"),
            (x, back, 0.4, "wall"),
            (x, 0, 0.4, "axis"),
            (7, 0, 1, "far"),
            (7, 5, 1.5, "far"),
            (-1.8, 3, 0.8, "far"),
        ]
    )
    trial = Trial(geo, 1.4, m, physics="axisymmetric = true", enthalpy=0.05)
    return judge_nose(trial.vary(r, 250, 500), sphere=True)


def throttled_inlet(r: Random) -> Trial:
    """A ramp, a cowl whose shock ends on the shoulder, and a diffuser. The back pressure holds a
    normal shock in its first half.
    """
    g, m, t = 1.4, any_mach(r, 2.4, 3.2), radians(r.uniform(9, 13))
    m1, p1 = gas.turn(m, t, g)
    m2, p2 = gas.turn(m1, t, g)
    lip = 1 / tan(gas.shock_angle(m, t, g)) + 0.15  # The ramp's shock passes above it.
    fall = tan(gas.shock_angle(m1, t, g) - t)
    foot = (1 + fall * lip) / (fall + tan(t))
    floor, wider = foot * tan(t), 1.6
    gap, end = 1 - floor, foot + 5.5
    low = 1 - wider * gap
    geo = outline(
        [
            (-0.3, 0, 1, "axis"),
            (0, 0, 1, "wall"),
            (foot, floor, 1, "wall"),
            (foot + 0.6, floor, 1, "wall"),
            (end - 1, low, 1, "wall"),
            (end, low, 1, "engine"),
            (end, 1, 1, "wall"),
            (lip, 1, 1, "wall"),
            (lip + 1.2, 1 + 1.2 * tan(t + atan(0.02)), 1, "exit"),
            (lip + 1.2, 2.4, 1, "far"),
            (-0.3, 2.4, 1, "far"),
        ]
    )
    throat, place = gas.area(m2, g), r.uniform(1.1, 1.3)
    fastest = gas.root(lambda x: gas.area(x, g) - throat * place, 1, 6)
    kept = gas.pitot(fastest, g) / gas.total(fastest, g)
    leaving = gas.root(lambda x: gas.area(x, g) - throat * wider * kept, 0.01, 1)
    ahead, back = p1 * p2 * gas.total(m2, g), kept / gas.total(leaving, g)
    total = ahead * diffuser.total_pressure(m2, atan((floor - low) / 3.9), wider, back, g)
    outlet = f'{{ type = "pressure_outlet", pressure = {ahead * back} }}'
    flow = p1 * p2 * m2 * gap * sqrt(g * (1 + 0.2 * m2 * m2) / (1 + 0.2 * m * m))
    return Trial(
        geo,
        g,
        m,
        conditions={"engine": outlet},
        enthalpy=5e-3,
        values=[
            ("boundaries.engine.mass_flow", flow, 3e-3),
            ("boundaries.engine.total_pressure", total, 1e-2),
        ],
    ).vary(r, 300, 600)


WAKES = [plume, bullet, capsule, throttled_inlet]
