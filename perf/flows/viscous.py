"""Laminar flows with sharp edges, separation and wakes, against boundary-layer theory."""

from math import asin, cos, log10, pi, pow, radians, sin, sqrt, tan
from random import Random

from flows import gas
from flows.families import any_mach
from flows.heating import fay_riddell
from flows.layer import GAMMA, GAS_CONSTANT, wall_loads
from flows.trial import Corner, Trial, outline


def any_reynolds(r: Random, low: float, high: float) -> float:
    return pow(10, r.uniform(log10(low), log10(high)))


def laminar(r: Random, trial: Trial, reynolds: float, stream: float, wall: float = 0) -> Trial:
    """Gives it viscosity and units. With no temperature the wall is adiabatic."""
    trial.length, trial.density = r.choice([1, 0.02, 2.5]), pow(10, r.uniform(-3, 0))
    trial.pressure = trial.density * GAS_CONSTANT * stream
    trial.physics += '\nequations = "navier_stokes"'
    trial.stream = f"reynolds = {reynolds / trial.length}"
    trial.conditions["wall"] = (
        f'{{ type = "no_slip_wall", temperature = {wall} }}' if wall else '"no_slip_wall"'
    )
    trial.elements, trial.degree = r.randint(80, 300), r.choice([2, 3, 3])
    return trial


def slope(t: float, top: float) -> str:
    return outline(
        [
            (-0.2, 0, 1, "axis"),
            (0, 0, 0.7, "wall"),
            (1, tan(t), 1, "exit"),
            (1, top, 1, "far"),
            (-0.2, top, 1, "far"),
        ]
    )


def pointed(r: Random, cone: bool) -> Trial:
    """The similarity solution under the inviscid flow, with Mangler's factor on a cone. It leaves
    out the layer's displacement, which the Reynolds number keeps to 2% or so.
    """
    m, stream = any_mach(r, 2, 7), r.uniform(60, 280)
    reynolds, wall = any_reynolds(r, 6e3 * m**3, 1e7), stream * r.uniform(1, 1 + 0.08 * m * m)
    beta = asin(1 / m) + radians(r.uniform(2, 14))
    t, p = gas.cone(m, beta, GAMMA) if cone else (gas.deflection(m, beta, GAMMA), 0)
    after, rise = gas.behind(m, beta, GAMMA)
    p = p or rise
    edge = gas.root(lambda x: p * gas.total(x, GAMMA) - rise * gas.total(after, GAMMA), 0.1, m)
    trial = Trial(slope(t, tan(beta) + 0.3), GAMMA, m, physics="axisymmetric = true" * cone)
    for x in (0.5, 0.8):
        loads = wall_loads(m, stream, wall, reynolds * x / cos(t) / (3 if cone else 1), (edge, p))
        for what, value in zip(("skin_friction", "stanton"), loads, strict=True):
            trial.probes.append(((x, x * tan(t)), what, value, 0.03))
    return laminar(r, trial, reynolds, stream, wall)


def laminar_wedge(r: Random) -> Trial:
    return pointed(r, cone=False)


def laminar_cone(r: Random) -> Trial:
    return pointed(r, cone=True)


def laminar_plate(r: Random) -> Trial:
    """Subsonic, with a stream that leaves through the far field."""
    m, stream, reynolds = any_mach(r, 0.1, 0.7), r.uniform(220, 300), any_reynolds(r, 1e4, 1e7)
    wall = stream * r.uniform(0.5, 0.8)
    geo = outline(
        [
            (-1, 0, 1, "axis"),
            (0, 0, 0.3, "wall"),
            (1.5, 0, 0.5, "far"),
            (1.5, 2, 1, "far"),
            (-1, 2, 1, "far"),
        ]
    )
    friction, stanton = wall_loads(m, stream, wall, reynolds * 0.6, (m, 1))
    probes = [("skin_friction", friction), ("stanton", stanton)]
    trial = Trial(geo, GAMMA, m, probes=[((0.6, 0), what, x, 0.03) for what, x in probes])
    return laminar(r, trial, reynolds, stream, wall)


def separating_ramp(r: Random) -> Trial:
    """A plate and a ramp. By triple-deck theory the layer separates once the turn is 1.57 times
    sqrt(Cf beta / 2), and here it is 3.5 to 5 times that. The bubble has Katzer's (1989) length,
    about half of it on the plate. Its plateau has a pressure coefficient of 1.8 sqrt(2 Cf / beta),
    with the Cf of where it begins. The plate's own displacement adds Hayes and Probstein's weak
    interaction to that, and the friction goes as the root of the pressure. Far up the ramp the
    pressure is near that of an oblique shock.
    """
    m, stream, reynolds = any_mach(r, 2, 4), r.uniform(100, 250), any_reynolds(r, 3e4, 2e5)
    wall = stream * (1 + r.uniform(0.1, 0.17) * m * m)
    friction, beta = wall_loads(m, stream, wall, reynolds, (m, 1))[0], sqrt(m * m - 1)
    t = r.uniform(3.5, 5) * sqrt(friction * beta / 2)
    geo = outline(
        [
            (-0.15, 0, 1, "axis"),
            (0, 0, 0.7, "wall"),
            (1, 0, 0.7, "wall"),
            (2.4, 1.4 * tan(t), 1, "exit"),
            (2.4, 1.6, 1.5, "far"),
            (-0.15, 0.6, 1, "far"),
        ]
    )
    displacement, last = 0.968 * wall / stream + 0.058 * m * m, gas.turn(m, t, GAMMA)[1]
    induced = GAMMA * displacement * m * friction / 0.664  # At x = 1.
    incipient = 1 + GAMMA / 2 * m * m * 1.85 * sqrt(2 * friction / beta)
    start = max(1 - 4.4 * displacement * (last - incipient) / m**3, 0.25)
    plateau = 1 + GAMMA / 2 * m * m * 1.8 * sqrt(2 * friction / sqrt(start) / beta)
    plateau *= 1 + induced / sqrt(start)
    x = 0.4 * start  # Ahead of what the bubble disturbs.
    trial = Trial(geo, GAMMA, m)
    trial.probes = [
        ((x, 0), "skin_friction", friction * sqrt((1 + induced / sqrt(x)) / x), 0.08),
        ((0.75, 0), "skin_friction", -friction, 1),  # Any reversed flow up to twice that.
        ((0.9, 0), "pressure", plateau, 0.08),
        ((2.2, 1.2 * tan(t)), "pressure", last, 0.04),
    ]
    return laminar(r, trial, reynolds, stream, wall)


def blunt_flare(r: Random) -> Trial:
    """A hemisphere, a cylinder and a flare that may separate its layer."""
    m, stream, reynolds = any_mach(r, 3, 9), r.uniform(70, 220), any_reynolds(r, 1e4, 4e4)
    wall, x = stream * (1 + r.uniform(0.02, 0.08) * m * m), r.uniform(1.5, 3)
    y = 1 + 2.5 * tan(radians(r.uniform(10, 20)))
    geo = outline(
        [
            (-1.8, 0, 0.4, "axis"),
            (-1, 0, 0.25, "wall", ("arc", 0, 0)),
            (0, 1, 0.3, "wall"),
            (x, 1, 0.4, "wall"),
            (x + 2.5, y, 0.5, "exit"),
            (x + 2.5, 6.5, 1.2, "far"),
            (-1.8, 2.5, 0.6, "far"),
        ]
    )
    trial = Trial(geo, GAMMA, m, physics="axisymmetric = true")
    trial.probes = [((-1, 0), "stanton", fay_riddell(m, reynolds, stream, wall, True), 0.12)]
    return laminar(r, trial, reynolds, stream, wall)


def far_circle(radius: float, size: float) -> list[Corner]:
    ends = [(radius, 0), (0, radius), (-radius, 0), (0, -radius)]
    return [(x, y, size, "far", ("arc", 0, 0)) for x, y in ends]


def slow_cylinder(r: Random) -> Trial:
    """Dennis and Chang (1970) have a drag of 2.045 at Re = 20 and 1.522 at 40. Later work is up to
    2% lower, and a far field at 40 diameters adds about as much.
    """
    reynolds, m, arc = r.uniform(20, 40), any_mach(r, 0.05, 0.15), ("arc", 0, 0)
    body = [(cos(k * pi / 2) / 2, sin(k * pi / 2) / 2, 0.2, "wall", arc) for k in range(4)]
    drag = 2.045 * pow(1.522 / 2.045, log10(reynolds / 20) / log10(2)) * GAMMA / 2 * m * m
    a = radians(r.uniform(-30, 30))
    trial = Trial(outline(far_circle(40, 14), body), GAMMA, m, a * 180 / pi)
    trial.force = ((drag * cos(a), drag * sin(a)), 0.03 * drag)
    return laminar(r, trial, reynolds, r.uniform(220, 300))


def thin_airfoil(r: Random) -> Trial:
    """A lens that is 1% to 2% thick has about a plate's drag: on each side 1.328 / sqrt(Re), and
    2.66 / Re^(7/8) for the trailing edge by triple-deck theory. Its thickness adds up to 4%.
    """
    reynolds, m, h = any_reynolds(r, 200, 3e4), any_mach(r, 0.1, 0.4), r.uniform(0.005, 0.01)
    centre = 1 / (8 * h) - h / 2
    body = [(0, 0, 0.1, "wall", ("arc", 0.5, -centre)), (1, 0, 0.1, "wall", ("arc", 0.5, centre))]
    drag = 1.015 * (1.328 / sqrt(reynolds) + 2.66 / pow(reynolds, 7 / 8)) * GAMMA * m * m
    trial = Trial(outline(far_circle(30, 10), body), GAMMA, m, force=((drag, 0), 0.04 * drag))
    return laminar(r, trial, reynolds, r.uniform(220, 300))


def viscous_nozzle(r: Random) -> Trial:
    """A plane nozzle that chokes. Its layers take a part of about 1 / sqrt(Re) from the ideal mass
    flow, so that must be 0.3 to 3 times the displacement of a plate's layer as long as the throat.
    """
    reynolds, total = any_reynolds(r, 2e3, 3e4), r.uniform(280, 600)
    wall = [(x / 5, 1 + (x / 5) ** 2 / 16) for x in range(19, -20, -1)]
    geo = outline(
        [
            (-6, 0, 1, "axis"),
            (4, 0, 1, "exit"),
            (4, 2, 1, "wall", ("spline", wall)),
            (-4, 2, 1, "axis"),
            (-6, 2, 1, "tank"),
        ]
    )
    ideal = sqrt(GAMMA) * pow(2 / (GAMMA + 1), 3)
    # Hall's series for the curved sonic line, with a radius of 8 half-heights.
    inviscid = ideal * (1 - (GAMMA + 1) / (90 * 8**2))
    loss = 1.72 / sqrt(reynolds)
    pressure = GAS_CONSTANT * total
    mu = ideal * sqrt(pressure) / reynolds
    tank = f'{{ type = "total_inlet", total_pressure = {pressure}, total_density = 1.0 }}'
    trial = Trial(geo, GAMMA, conditions={"tank": tank, "wall": '"no_slip_wall"'})
    trial.physics = f'equations = "navier_stokes"\n[transport]\nlaw = "constant"\nviscosity = {mu}'
    flow = inviscid * sqrt(pressure) * (1 - 1.65 * loss)
    trial.values = [("boundaries.exit.mass_flow", flow, 1.35 * loss)]
    trial.elements, trial.degree = r.randint(100, 300), r.choice([2, 3])
    return trial


VISCOUS = [
    laminar_wedge,
    laminar_cone,
    laminar_plate,
    separating_ramp,
    blunt_flare,
    slow_cylinder,
    thin_airfoil,
    viscous_nozzle,
]
