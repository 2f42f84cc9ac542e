"""Textbook flows with random numbers. Each function draws one trial whose right values are
known.
"""

from math import asin, cos, degrees, exp, pi, pow, radians, sin, sqrt, tan
from random import Random

from flows import gas
from flows.blunt import judge_nose
from flows.trial import Probe, Trial, outline


def any_gamma(r: Random) -> float:
    return r.choice([1.4, 1.4, 1.4, 1.3, 1.2, 5 / 3])


def any_mach(r: Random, low: float, high: float) -> float:
    return round(low * pow(high / low, r.random()), 2)


def ramp(r: Random) -> Trial:
    """From a 1 degree turn to one near detachment. The shock may leave through the far field."""
    g, m = any_gamma(r), any_mach(r, 1.3, 15)
    t = max(radians(1), r.uniform(0, 0.85) * gas.detachment(m, g)[0])
    top = tan(t) + r.uniform(0.6, 1.2)
    geo = outline(
        [
            (-0.4, 0, 1, "axis"),
            (0, 0, 1, "wall"),
            (1, tan(t), 1, "exit"),
            (1, top, 1, "far"),
            (-0.4, top, 1, "far"),
        ]
    )
    return Trial(
        geo, g, m, probes=[((0.4, 0.4 * tan(t)), "pressure", gas.turn(m, t, g)[1], 1e-3)]
    ).vary(r)


def double_ramp(r: Random) -> Trial:
    """Two shocks merge, and leave a slip line."""
    g, m = any_gamma(r), any_mach(r, 2.5, 9)
    a, b = radians(r.uniform(6, 14)), radians(r.uniform(6, 12))
    (m1, p1), y1 = gas.turn(m, a, g), 0.5 * tan(a)
    y2 = y1 + tan(a + b)
    geo = outline(
        [
            (-0.3, 0, 1, "axis"),
            (0, 0, 1, "wall"),
            (0.5, y1, 1, "wall"),
            (1.5, y2, 1, "exit"),
            (1.5, 1.6, 1, "far"),
            (-0.3, 1.6, 1, "far"),
        ]
    )
    return Trial(
        geo,
        g,
        m,
        probes=[
            ((0.3, 0.3 * tan(a)), "pressure", p1, 2e-3),
            ((0.65, y1 + 0.15 * tan(a + b)), "pressure", p1 * gas.turn(m1, b, g)[1], 2e-3),
        ],
    ).vary(r)


def expansion(r: Random) -> Trial:
    """A centred fan and no shock."""
    g, m, t = any_gamma(r), any_mach(r, 1.3, 5), radians(r.uniform(5, 30))
    geo = outline(
        [
            (-0.4, 0, 1, "wall"),
            (0, 0, 1, "wall"),
            (1, -tan(t), 1, "exit"),
            (1, 1.3, 1, "far"),
            (-0.4, 1.3, 1, "far"),
        ]
    )
    p = gas.turn(m, -t, g)[1]
    return Trial(
        geo,
        g,
        m,
        probes=[((0.8, -0.8 * tan(t)), "pressure", p, 1e-2)],
        exact_force=((1 - p) * tan(t), 1 - p),
    ).vary(r)


def duct(r: Random) -> Trial:
    """A shock reflects between the walls of a converging duct."""
    g, m, t = 1.4, any_mach(r, 3, 6), radians(r.uniform(4, 8))
    x, y, mach, p = 0.0, 0.0, m, 1.0
    probes: list[Probe] = []
    for k in range(4):
        slope = tan(gas.shock_angle(mach, t, g) - k % 2 * t) * (-1) ** k
        x1 = x + (1 - y) / slope if k % 2 == 0 else (y - slope * x) / (tan(t) - slope)
        mach, rise = gas.turn(mach, t, g)
        p *= rise
        probes.append(
            (((x + x1) / 2, (x + x1) / 2 * tan(t) if k % 2 == 0 else 1), "pressure", p, 2e-3)
        )
        x0, x, y = x, x1, 1 if k % 2 == 0 else x1 * tan(t)
    end = x0 + 0.8 * (x - x0)
    geo = outline(
        [
            (-0.5, 0, 1, "wall"),
            (0, 0, 1, "wall"),
            (end, end * tan(t), 1, "exit"),
            (end, 1, 1, "wall"),
            (-0.5, 1, 1, "far"),
        ]
    )
    return Trial(geo, g, m, probes=probes).vary(r, 200, 500)


def mach_reflection(r: Random) -> Trial:
    """A wedge too steep for a regular reflection: a stem, a triple point and a slip line."""
    m, t = r.choice([(3, 21.9), (4, 26.0), (5, 28.1)])
    t, gap = radians(t + r.uniform(0, 0.6)), r.uniform(0.4, 0.46)
    x, y = cos(t), gap + sin(t)
    geo = outline(
        [
            (-0.2, 0, 1, "axis"),
            (1.9, 0, 1, "exit"),
            (1.9, gap, 1, "wall"),
            (x, gap, 0.6, "wall"),
            (0, y, 1, "axis"),
            (-0.2, y, 1, "far"),
        ]
    )
    return Trial(
        geo,
        1.4,
        m,
        probes=[
            ((0.4 * x, y - 0.4 * sin(t)), "pressure", gas.turn(m, t, 1.4)[1], 2e-3),
            # The gas on the axis has come through the stem, which is a normal shock there.
            ((1.3, 0), "total_pressure", gas.pitot(m, 1.4), 2e-2),
        ],
    ).vary(r, 250, 500)


def cone(r: Random) -> Trial:
    g, m = any_gamma(r), any_mach(r, 1.5, 10)
    beta = asin(1 / m) + radians(r.uniform(2, 18))
    t, p = gas.cone(m, beta, g)
    top = tan(beta) + 0.4
    geo = outline(
        [
            (-0.3, 0, 1, "axis"),
            (0, 0, 0.5, "wall"),
            (1, tan(t), 1, "exit"),
            (1, top, 1, "far"),
            (-0.3, top, 1, "far"),
        ]
    )
    return Trial(
        geo,
        g,
        m,
        physics="axisymmetric = true",
        probes=[((0.7, 0.7 * tan(t)), "pressure", p, 2e-3)],
        exact_force=((p - 1) * pi * tan(t) ** 2,),
    ).vary(r)


def diamond(r: Random) -> Trial:
    """A whole airfoil at incidence, with its wake."""
    g, m, t, a = 1.4, any_mach(r, 1.8, 4), radians(r.uniform(3, 8)), radians(r.uniform(1, 8))
    h, fx, fy = 0.5 * tan(t), 0.0, 0.0
    for side in (1, -1):
        m1, p1 = gas.turn(m, t - side * a, g)
        p2 = p1 * gas.turn(m1, -2 * t, g)[1]
        fx, fy = fx + (p1 - p2) * h, fy - side * (p1 + p2) / 2
    geo = outline(
        [
            (-0.5, -1.2, 1, "far"),
            (1.8, -1.2, 1, "exit"),
            (1.8, 1.2, 1, "far"),
            (-0.5, 1.2, 1, "far"),
        ],
        [(0, 0, 0.3, "wall"), (0.5, h, 0.3, "wall"), (1, 0, 0.3, "wall"), (0.5, -h, 0.3, "wall")],
    )
    return Trial(
        geo, g, m, degrees(a), force=((fx, fy), 5e-3 * abs(fy) + 2e-3 * fx), exact_force=(fx, fy)
    ).vary(r, 250, 500)


def bow_room(m: float, g: float, sphere: bool = False) -> tuple[float, float]:
    """How far ahead of a unit body and above it the domain must reach, from Billig's fit with a
    wide margin.
    """
    gap = (0.143 * exp(3.24 / m**2) if sphere else 0.386 * exp(4.67 / m**2)) * (g / 1.4) ** 2.5
    return 1.6 + 1.7 * gap, 3 + 4.5 * gap


def quarter_circle(m: float, g: float) -> str:
    """The flow ahead of a unit nose, above its axis."""
    x, y = bow_room(m, g)
    return outline(
        [
            (-x, 0, 1, "axis"),
            (-1, 0, 0.5, "wall", ("arc", 0, 0)),
            (0, 1, 0.5, "exit"),
            (0, y, 1, "far"),
            (-x, y, 1, "far"),
        ]
    )


def cylinder(r: Random) -> Trial:
    g, m = any_gamma(r), any_mach(r, 1.6, 25)
    geo = quarter_circle(m, g)
    trial = Trial(geo, g, m, probes=[((-1, 0), "pressure", gas.pitot(m, g), 2e-3)])
    return judge_nose(trial.vary(r), sphere=False)


def whole_cylinder(r: Random) -> Trial:
    """No axis holds the stagnation streamline."""
    g, m = any_gamma(r), any_mach(r, 2.5, 20)
    x, y = bow_room(m, g)
    c, s = cos(1), sin(1)
    geo = outline(
        [
            (0, -y, 1, "exit"),
            (0, -1, 0.5, "wall", ("arc", 0, 0)),
            (-c, s, 0.5, "wall", ("arc", 0, 0)),
            (0, 1, 0.5, "exit"),
            (0, y, 1, "far", ("ellipse", 0, 0)),
            (-x, 0, 1, "far", ("ellipse", 0, 0)),
        ]
    )
    trial = Trial(geo, g, m, probes=[((-1, 0), "pressure", gas.pitot(m, g), 2e-3)])
    return judge_nose(trial.vary(r, 150, 400), sphere=False)


def sphere_cone(r: Random) -> Trial:
    g, m, t, end = any_gamma(r), any_mach(r, 3, 20), radians(r.uniform(5, 30)), r.uniform(2, 6)
    x0, y0 = -sin(t), cos(t)
    y1 = y0 + (end - x0) * tan(t)
    geo = outline(
        [
            (-1.8, 0, 0.4, "axis"),
            (-1, 0, 0.25, "wall", ("arc", 0, 0)),
            (x0, y0, 0.4, "wall"),
            (end, y1, 1, "exit"),
            (end, y1 + 2 + 0.4 * end, 1, "far"),
            (-1.8, 2.2, 0.7, "far"),
        ]
    )
    trial = Trial(geo, g, m, physics="axisymmetric = true")
    trial.probes = [((-1, 0), "pressure", gas.pitot(m, g), 2e-3)]
    return judge_nose(trial.vary(r, 150, 400), sphere=True)


def flat_face(r: Random) -> Trial:
    """A square shoulder, plane or axisymmetric. The face has the gas of a normal shock."""
    m, round_ = any_mach(r, 2.5, 8), r.random() < 0.5
    x, y = (1.6, 4) if round_ else (3.2, 7)
    geo = outline(
        [
            (-x, 0, 0.8, "axis"),
            (0, 0, 0.5, "wall"),
            (0, 1, 0.3, "wall"),
            (1, 1, 0.6, "exit"),
            (1, y, 1, "far"),
            (-x, y, 1, "far"),
        ]
    )
    return Trial(
        geo,
        1.4,
        m,
        physics="axisymmetric = true" * round_,
        enthalpy=3e-3,
        probes=[
            ((0, 0), "pressure", gas.pitot(m, 1.4), 2e-3),
            ((0, 0.7), "total_pressure", gas.pitot(m, 1.4), 5e-3),
        ],
    ).vary(r, 150, 400)


def nozzle(r: Random) -> Trial:
    """A slender plane nozzle whose back pressure holds a shock inside, against quasi-1D theory."""
    g, ratio = 1.4, r.uniform(1.8, 2.6)
    at_shock = 1 + (ratio - 1) * r.uniform(0.2, 0.6)
    m1 = gas.root(lambda m: gas.area(m, g) - at_shock, 1, 5)
    kept = gas.pitot(m1, g) / gas.total(m1, g)
    leaving = gas.root(lambda m: gas.area(m, g) - ratio * kept, 0.01, 1)

    def height(x: float) -> float:
        return 0.3 * (
            1 + ((2 if x < 0 else ratio) - 1) * sin(pi / 2 * x / (3 if x < 0 else 6)) ** 2
        )

    wall = [(x / 4, height(x / 4)) for x in range(23, -12, -1)]
    geo = outline(
        [
            (-3, 0, 1, "axis"),
            (7, 0, 1, "back"),
            (7, height(6), 1, "wall"),
            (6, height(6), 1, "wall", ("spline", wall)),
            (-3, height(-3), 1, "tank"),
        ]
    )
    conditions = {
        "tank": '{ type = "total_inlet", total_pressure = 1.0, total_density = 1.0 }',
        "back": f'{{ type = "pressure_outlet", pressure = {kept / gas.total(leaving, g)} }}',
    }
    entering = gas.root(lambda m: gas.area(m, g) - 2, 0.01, 1)
    return Trial(
        geo,
        g,
        conditions=conditions,
        probes=[
            ((-3, 0.3), "mach", entering, 2e-2),
            ((6.9, 0.3 * ratio / 2), "mach", leaving, 1e-1),
        ],
    ).vary(r, 150, 400)


def naca0012(r: Random) -> Trial:
    """Mach 0.8 at 1.25 degrees, in a far field of 100 chords: lift 0.35 and drag 0.0226."""

    def y(x: float) -> float:
        return 0.594689181 * (
            0.298222773 * sqrt(x)
            - 0.127125232 * x
            - 0.357907906 * x**2
            + 0.291984971 * x**3
            - 0.105174606 * x**4
        )

    upper = [(x, y(x)) for x in (sin(pi / 2 * k / 60) ** 2 for k in range(1, 60))]
    far, arc = r.uniform(25, 40), ("arc", 0, 0)
    geo = outline(
        [
            (100, 0, far, "far", arc),
            (0, 100, far, "far", arc),
            (-100, 0, far, "far", arc),
            (0, -100, far, "far", arc),
        ],
        [
            (0, 0, r.uniform(0.03, 0.05), "wall", ("spline", upper)),
            (1, 0, r.uniform(0.06, 0.1), "wall", ("spline", [(x, -v) for x, v in upper[::-1]])),
        ],
    )
    q, a, lift, drag = 0.7 * 0.64, radians(1.25), 0.350, 0.0226
    return Trial(
        geo,
        1.4,
        0.8,
        1.25,
        values=[("coefficients.lift", lift, 0.03)],
        force=((q * (drag * cos(a) - lift * sin(a)),), q * 1e-3),
    )


def shock_tube(r: Random) -> Trial:
    """Any Riemann problem with no vacuum, in x and t."""
    g = any_gamma(r)
    left = (1.0, r.uniform(-0.5, 1.5), 10 ** r.uniform(0, 2))
    right = (10 ** r.uniform(-1, 0.5), r.uniform(-1.5, 0.5), 10 ** r.uniform(-1, 0))
    p, u, slowest, fastest = gas.riemann(left, right, g)
    end = 0.4 / max(-slowest, fastest)
    state = '{{ type = "farfield", density = {}, velocity = {}, pressure = {} }}'
    geo = outline(
        [
            (-0.5, 0, 1, "left"),
            (0, 0, 0.5, "right"),
            (0.5, 0, 1, "right"),
            (0.5, end, 1, "end"),
            (-0.5, end, 1, "left"),
        ]
    )
    conditions = {"left": state.format(*left), "right": state.format(*right), "end": '"outflow"'}
    return Trial(
        geo,
        g,
        physics="spacetime = true",
        conditions=conditions,
        probes=[(((u + 0.2 * (fastest - u)) * end, end), "pressure", p, 5e-3)],
    ).vary(r, 100, 300)


FAMILIES = [
    ramp,
    double_ramp,
    expansion,
    duct,
    mach_reflection,
    cone,
    diamond,
    cylinder,
    whole_cylinder,
    sphere_cone,
    flat_face,
    nozzle,
    naca0012,
    shock_tube,
]
