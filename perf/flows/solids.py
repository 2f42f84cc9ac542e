"""Trials on tetrahedra. Each function draws one whose right values are known."""

from math import asin, atan, cos, degrees, radians, sin, tan
from random import Random

from flows import gas
from flows.families import any_mach
from flows.trial import Probe, Trial

Box = tuple[float, ...]  # The least coordinates, and then the greatest.
Groups = dict[str, list[Box]]


def carved(room: Box, body: str, groups: Groups, sizes: str = "") -> str:
    """A box less the volumes from 2 up. A face takes the name of the first box that holds it, or
    else `far`.
    """
    x, y, z, *upper = room
    text = [
        'SetFactory("OpenCASCADE");',
        f"Box(1) = {{{x}, {y}, {z}, {upper[0] - x}, {upper[1] - y}, {upper[2] - z}}};",
        body,
        "cut() = Volume{:}; cut() -= {1};",
        "BooleanDifference(99) = {Volume{1}; Delete;}{Volume{cut()}; Delete;};",
        'Physical Volume("gas") = {99};\nrest() = Surface{:};\ntaken() = {};',
        sizes,
    ]
    for name, boxes in groups.items():
        text.append("s() = {};")
        for box in boxes:
            wider = ", ".join(str(c + (1e-2 if k > 2 else -1e-2)) for k, c in enumerate(box))
            text.append(f"s() += Surface In BoundingBox{{{wider}}};")
        text.append(f's() -= {{taken()}};\nPhysical Surface("{name}") = {{s()}};')
        text.append("taken() += {s()};")
    return "\n".join(text) + '\nrest() -= {taken()};\nPhysical Surface("far") = {rest()};\n'


def quarter(room: Box, body: Box) -> Groups:
    x0, _, _, x1, y, z = room
    return {
        "axis": [(x0, 0, 0, x1, 0, z), (x0, 0, 0, x1, y, 0)],
        "exit": [(x1, 0, 0, x1, y, z)],
        "wall": [body],
    }


def slope(tag: int, t: float, about: str, start: tuple[float, float] = (0, 0)) -> str:
    """A slab under a plane from `start` that rises at the angle t: toward y about "z", or toward z
    about "y".
    """
    box, axis = {"z": ("4, 2, 4", "0, 0, 1"), "y": ("4, 4, 2", "0, -1, 0")}[about]
    return (
        f"Box({tag}) = {{0, -2, -2, {box}}};\n"
        f"Rotate {{{{{axis}}}, {{0, 0, 0}}, {t}}} {{Volume{{{tag}}};}}\n"
        f"Translate {{{start[0]}, {start[1]}, 0}} {{Volume{{{tag}}};}}\n"
    )


def fine_near(size: float) -> str:
    return (
        "MeshSize{Point{:}} = 0.9;\n"
        f"MeshSize{{Point In BoundingBox{{-1.1, -1.1, -1.1, 1.1, 1.1, 1.1}}}} = {size};"
    )


def ramp_3d(r: Random) -> Trial:
    m, t, room = any_mach(r, 2, 6), radians(r.uniform(6, 18)), (-0.3, 0, 0, 1, 1.4, 0.7)
    groups = quarter(room, (0, 0, 0, 1, tan(t), 0.7))
    groups["axis"].append((-0.3, 0, 0.7, 1, 1.4, 0.7))
    p = gas.turn(m, t, 1.4)[1]
    return Trial(
        carved(room, slope(2, t, "z"), groups),
        1.4,
        m,
        elements=r.randint(300, 600),
        probes=[((0.6, 0.6 * tan(t), 0.3), "pressure", p, 1e-3)],
    )


def corner_3d(r: Random) -> Trial:
    """Two ramps at right angles, whose shocks meet. Far from the corner each flow is plane."""
    m, t, room = any_mach(r, 2.5, 4), radians(r.uniform(8, 12)), (-0.2, 0, 0, 1, 1.1, 1.1)
    groups = quarter(room, (0, 0, 0, 1, tan(t), 1.1))
    groups["wall"].append((0, 0, 0, 1, 1.1, tan(t)))
    groups["axis"] += [(-0.2, 0, 1.1, 1, 1.1, 1.1), (-0.2, 1.1, 0, 1, 1.1, 1.1)]
    return Trial(
        carved(room, slope(2, t, "z") + slope(3, t, "y"), groups),
        1.4,
        m,
        elements=r.randint(600, 900),
        enthalpy=3e-3,
        probes=[((0.5, 0.5 * tan(t), 1.0), "pressure", gas.turn(m, t, 1.4)[1], 5e-3)],
    )


def cone_3d(r: Random) -> Trial:
    m, room = any_mach(r, 2, 4), (-0.3, 0, 0, 1, 1.3, 1.3)
    t, p = gas.cone(m, asin(1 / m) + radians(r.uniform(8, 14)), 1.4)
    y = tan(t)
    body = f"Cone(2) = {{0, 0, 0, 1, 0, 0, 0, {y}}};"
    return Trial(
        carved(room, body, quarter(room, (0, 0, 0, 1, 1.1 * y, 1.1 * y))),
        1.4,
        m,
        elements=r.randint(400, 700),
        enthalpy=3e-3,
        probes=[((0.7, 0.701 * y * cos(0.7), 0.701 * y * sin(0.7)), "pressure", p, 1e-2)],
        exact_force=((p - 1) * radians(45) * y * y, -(p - 1) * y / 2, -(p - 1) * y / 2),
    )


def sphere_3d(r: Random) -> Trial:
    m, room = any_mach(r, 2.5, 12), (-2, 0, 0, 0, 2.6, 2.6)
    groups = quarter(room, (-1.1, -0.1, -0.1, 0.1, 1.1, 1.1))
    return Trial(
        carved(room, "Sphere(2) = {0, 0, 0, 1};", groups, fine_near(0.3)),
        1.4,
        m,
        elements=r.randint(400, 700),
        probes=[((-1, 0, 0), "pressure", gas.pitot(m, 1.4), 3e-3)],
    )


def double_ramp_3d(r: Random) -> Trial:
    """The second shock starts within the layer of the first, and merges with it."""
    m, room = any_mach(r, 2.5, 5), (-0.3, 0, 0, 1.2, 1.4, 0.6)
    t, more = radians(r.uniform(6, 12)), radians(r.uniform(6, 12))
    (m1, p1), y = gas.turn(m, t, 1.4), 0.5 * tan(t)
    groups = quarter(room, (0, 0, 0, 1.2, y + 0.7 * tan(t + more), 0.6))
    groups["axis"].append((-0.3, 0, 0.6, 1.2, 1.4, 0.6))
    behind = (0.8, y + 0.3 * tan(t + more), 0.3)
    return Trial(
        carved(room, slope(2, t, "z") + slope(3, t + more, "z", (0.5, y)), groups),
        1.4,
        m,
        elements=r.randint(500, 900),
        enthalpy=3e-3,
        probes=[
            ((0.3, 0.3 * tan(t), 0.3), "pressure", p1, 5e-3),
            (behind, "pressure", p1 * gas.turn(m1, more, 1.4)[1], 5e-3),
        ],
    )


def duct_3d(r: Random) -> Trial:
    """A ramp's shock reflects off a lid."""
    m, t = any_mach(r, 2.5, 4), radians(r.uniform(6, 10))
    beta, (m1, p1) = gas.shock_angle(m, t, 1.4), gas.turn(m, t, 1.4)
    top = 0.9 * tan(beta)
    room = (-0.3, 0, 0, 1.4, top, 0.5)
    groups = quarter(room, (0, 0, 0, 1.4, 1.4 * tan(t), 0.5))
    groups["axis"] += [(-0.3, 0, 0.5, 1.4, top, 0.5), (-0.3, top, 0, 1.4, top, 0.5)]
    return Trial(
        carved(room, slope(2, t, "z"), groups),
        1.4,
        m,
        elements=r.randint(500, 900),
        enthalpy=3e-3,
        probes=[((1.2, top, 0.25), "pressure", p1 * gas.turn(m1, t, 1.4)[1], 5e-3)],
    )


def diamond_3d(r: Random) -> Trial:
    """A shock, and then a fan from a sharp edge."""
    m, t, room = any_mach(r, 2, 4), radians(r.uniform(5, 10)), (-0.3, 0, 0, 1, 1.1, 0.6)
    (m1, p1), y = gas.turn(m, t, 1.4), 0.5 * tan(t)
    body = (
        slope(2, t, "z")
        + f"Box(3) = {{0.5, {y}, -1, 2, 1, 3}};\n"
        + "BooleanDifference(4) = {Volume{2}; Delete;}{Volume{3}; Delete;};"
    )
    groups = quarter(room, (0, 0, 0, 1, y, 0.6))
    groups["axis"].append((-0.3, 0, 0.6, 1, 1.1, 0.6))
    return Trial(
        carved(room, body, groups),
        1.4,
        m,
        elements=r.randint(500, 900),
        enthalpy=3e-3,
        probes=[
            ((0.25, 0.25 * tan(t), 0.3), "pressure", p1, 5e-3),
            ((0.9, y, 0.3), "pressure", p1 * gas.turn(m1, -t, 1.4)[1], 2e-2),
        ],
    )


def swept_wedge_3d(r: Random) -> Trial:
    """The leading edge is swept back from a plane of symmetry. Far from that the flow is plane."""
    m, t, sweep = any_mach(r, 3, 5), radians(r.uniform(6, 12)), radians(r.uniform(20, 40))
    room, rise = (-0.2, 0, 0, 1, 0.9, 1), tan(t) * cos(sweep)
    body = slope(2, t, "z") + f"Rotate {{{{0, 1, 0}}, {{0, 0, 0}}, {sweep}}} {{Volume{{2}};}}"
    groups = quarter(room, (0, 0, 0, 1, rise, 1))
    groups["axis"].append((-0.2, 0, 1, 1, 0.9, 1))
    x, z = 0.7, 0.55
    y = rise * (x - z * tan(sweep))
    probe: Probe = ((x, y, z), "pressure", gas.turn(m * cos(sweep), t, 1.4)[1], 5e-3)
    return Trial(
        carved(room, body, groups),
        1.4,
        m,
        elements=r.randint(500, 900),
        enthalpy=3e-3,
        probes=[probe],
    )


def tilted_sphere_3d(r: Random) -> Trial:
    """Half a sphere at incidence, so that the gas stagnates at no vertex."""
    m, room, angle = any_mach(r, 3, 8), (-2, -2.8, 0, 0, 2.8, 2.8), atan(r.uniform(0.05, 0.2))
    groups: Groups = {
        "axis": [(-2, -2.8, 0, 0, 2.8, 0)],
        "exit": [(0, -2.8, 0, 0, 2.8, 2.8)],
        "wall": [(-1.1, -1.1, -0.1, 0.1, 1.1, 1.1)],
    }
    return Trial(
        carved(room, "Sphere(2) = {0, 0, 0, 1};", groups, fine_near(0.4)),
        1.4,
        m,
        degrees(angle),
        elements=r.randint(600, 900),
        probes=[((-cos(angle), -sin(angle), 0), "pressure", gas.pitot(m, 1.4), 3e-3)],
    )


SOLIDS = [ramp_3d, corner_3d, cone_3d, sphere_3d]
OTHER_SOLIDS = [double_ramp_3d, duct_3d, diamond_3d, swept_wedge_3d, tilted_sphere_3d]
