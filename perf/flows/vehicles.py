"""Trials on solid bodies, with no domain and no mesh. Each is saved as STEP and as STL."""

from dataclasses import dataclass, field
from math import asin, cos, pi, radians, sin, sqrt, tan
from pathlib import Path
from random import Random

from flows import cad, gas
from flows.families import any_mach

# The member of `coefficients`, its value, and how far the theory itself may be off.
Known = tuple[str, float, float]
# A turn of the file, and the axes that were x and y before it.
TURNS = [
    ("{1, 0, 0}", 0.0, "x", "y"),
    ("{1, 0, 0}", pi / 2, "x", "z"),
    ("{0, 0, 1}", pi / 2, "y", "-x"),
    ("{0, 0, 1}", pi, "-x", "-y"),
    ("{0, 1, 0}", pi / 2, "-z", "y"),
    ("{1, 1, 1}", -2 * pi / 3, "z", "x"),
]


@dataclass
class Vehicle:
    """The script makes solids of length about 1, along x."""

    script: str
    mach: float
    angle: float
    area: float
    known: list[Known] = field(default_factory=list)

    def write(self, folder: Path, r: Random) -> list[Path]:
        """Returns the cases of its STEP file and of its STL file."""
        folder.mkdir(parents=True, exist_ok=True)
        cases = []
        for kind in ("step", "stl"):
            size, (axis, turn, downstream, up) = r.choice([1, 39.37, 1000]), r.choice(TURNS)
            # Gmsh turns every surface that it scales into a spline.
            script = self.script + f"\nDilate {{{{0, 0, 0}}, {size}}} {{Volume{{:}};}}" * (
                size != 1
            )
            script += f"\nRotate {{{axis}, {{0, 0, 0}}, {turn}}} {{Volume{{:}};}}"
            if kind == "step":
                cad.export(script, folder / "shape.step")
            else:
                cad.save_stl(script, size, folder / "shape.stl", r)
            cases.append(folder / f"{kind}.toml")
            cases[-1].write_text(
                f'[mesh]\nfile = "shape.{kind}"\nbody = true\nscale = {1 / size}\n'
                f'downstream = "{downstream}"\nup = "{up}"\n'
                f"[freestream]\nmach = {self.mach}\nangle = {self.angle}\n"
                f"[reference]\narea = {self.area}\n"
            )
        return cases


def revolved(points: list[tuple[float, float]], centres: dict[int, tuple[float, float]]) -> str:
    """Volume 1, from an outline that starts and ends on the axis. The line that leaves point k is
    an arc if it has a centre.
    """
    text = [f"Point({k + 1}) = {{{x}, {y}, 0}};" for k, (x, y) in enumerate(points)]
    for k in range(len(points)):
        a, b = k + 1, (k + 1) % len(points) + 1
        if k in centres:
            text.append(f"Point({a + 50}) = {{{centres[k][0]}, {centres[k][1]}, 0}};")
            text.append(f"Circle({a}) = {{{a}, {a + 50}, {b}}};")
        else:
            text.append(f"Line({a}) = {{{a}, {b}}};")
    text += [
        f"Curve Loop(1) = {{1:{len(points)}}};\nPlane Surface(1) = {{1}};",
        "Extrude {{1, 0, 0}, {0, 0, 0}, 2 * Pi} {Surface{1};}\nRecursive Delete {Surface{1};}",
    ]
    return "\n".join(text)


def polyhedron(tag: int, points: list[tuple[float, float, float]], faces: list[list[int]]) -> str:
    first, lines = 100 * tag, dict[tuple[int, int], int]()
    text = [f"Point({first + k}) = {{{x}, {y}, {z}}};" for k, (x, y, z) in enumerate(points)]
    for n, face in enumerate(faces):
        loop = []
        for a, b in zip(face, [*face[1:], face[0]], strict=True):
            if (a, b) not in lines:
                lines[a, b] = first + len(lines)
                lines[b, a] = -lines[a, b]
                text.append(f"Line({lines[a, b]}) = {{{first + a}, {first + b}}};")
            loop.append(str(lines[a, b]))
        text.append(f"Curve Loop({first + 2 * n}) = {{{', '.join(loop)}}};")
        text.append(f"Plane Surface({first + n}) = {{{first + 2 * n}}};")
    text.append(f"Surface Loop({first}) = {{{first}:{first + len(faces) - 1}}};")
    return "\n".join([*text, f"Volume({tag}) = {{{first}}};\n"])


def diamond_slab(tag: int, sections: list[tuple[float, float, float]], thickness: float) -> str:
    """Between two double wedges, each with its z, its leading edge and its chord."""
    points = [
        (x + share * chord, side * thickness * chord / 2, z)
        for z, x, chord in sections
        for share, side in [(0, 0), (0.5, 1), (1, 0), (0.5, -1)]
    ]
    sides = [[k, (k + 1) % 4, (k + 1) % 4 + 4, k + 4] for k in range(4)]
    return polyhedron(tag, points, [[0, 1, 2, 3], [4, 5, 6, 7], *sides])


def incidence(r: Random, most: float) -> float:
    return round(r.uniform(1, most), 2)


def pointed_cone(r: Random) -> Vehicle:
    m = any_mach(r, 1.6, 12)
    t, p = gas.cone(m, asin(1 / m) + radians(r.uniform(5, 14)), 1.4)
    angle, known = 0.0, [("drag", (p - 1) / (0.7 * m * m), 0.0)]
    if r.random() < 0.6:
        angle, known = incidence(r, 20), [("centre_of_pressure", 2 / (3 * cos(t) ** 2), 0.0)]
    script = f"Cone(1) = {{0, 0, 0, 1, 0, 0, 0, {tan(t)}}};"
    return Vehicle(script, m, angle, pi * tan(t) ** 2, known)


def finned_ogive(r: Random) -> Vehicle:
    """The fins are solids of their own, which enter the body."""
    radius, nose = r.uniform(0.04, 0.07), r.uniform(0.25, 0.4)
    arc = (radius**2 + nose**2) / (2 * radius)
    outline = [(0.0, 0.0), (nose, radius), (1.0, radius), (1.0, 0.0)]
    text = [revolved(outline, {0: (nose, radius - arc)})]
    fins, chord, taper = r.choice([3, 4]), r.uniform(0.15, 0.25), r.uniform(0.4, 1)
    start, span, thickness = 0.98 - chord, radius * r.uniform(2.2, 3.2), r.uniform(0.04, 0.08)
    roll = r.choice([0, pi / fins])
    sections = [(radius / 2, start, chord), (span, start + (1 - taper) * chord, taper * chord)]
    for k in range(fins):
        turn = 2 * pi * k / fins + roll - pi / 2
        text.append(diamond_slab(k + 2, sections, thickness))
        text.append(f"Rotate {{{{1, 0, 0}}, {{0, 0, 0}}, {turn}}} {{Volume{{{k + 2}}};}}")
    return Vehicle("\n".join(text), any_mach(r, 0.6, 6), incidence(r, 12), pi * radius**2)


def assembled_rocket(r: Random) -> Vehicle:
    """Its parts only touch, and each has facets of its own. The tube may be hollow, and the fins
    may stand on it with a flat root.
    """
    radius, nose, tail = r.uniform(0.035, 0.07), r.uniform(0.2, 0.35), r.uniform(0.04, 0.12)
    arc, end = (radius**2 + nose**2) / (2 * radius), 1 - tail
    bore = radius * r.choice([0, r.uniform(0.85, 0.95)])
    shoulder = [(nose, bore), (nose + radius, bore), (nose + radius, 0.0)] if bore else [(nose, 0)]
    base = radius - tail * r.uniform(0.05, 0.2)
    text = [
        revolved([(0.0, 0.0), (nose, radius), *shoulder], {0: (nose, radius - arc)}),
        f"Cylinder(7) = {{{nose}, 0, 0, {end - nose}, 0, 0, {radius}}};",
        f"Cone(8) = {{{end}, 0, 0, {tail}, 0, 0, {radius}, {base}}};",
    ]

    def cut(volumes: str, size: float) -> None:
        text.append(f"Cylinder(9) = {{0, 0, 0, 1, 0, 0, {size}}};")
        text.append(f"BooleanDifference{{Volume{{{volumes}}}; Delete;}}{{Volume{{9}}; Delete;}}")

    if bore:
        cut("7", bore)
    text += [
        f"Rotate {{{{1, 0, 0}}, {{0, 0, 0}}, {r.random()}}} {{Volume{{{k}}};}}" for k in (7, 8)
    ]
    fins, chord, taper = r.choice([3, 4]), r.uniform(0.12, 0.2), r.uniform(0.4, 1)
    root, start = radius * r.choice([0.8, 1]), end - chord - r.choice([0, 0.02])
    tip = (radius * r.uniform(2.2, 3.2), start + (1 - taper) * chord, taper * chord)
    thickness = r.uniform(0.03, 0.07)
    for k in range(fins):
        turn = 2 * pi * k / fins - pi / 2
        text.append(diamond_slab(k + 2, [(root, start, chord), tip], thickness))
        text.append(f"Rotate {{{{1, 0, 0}}, {{0, 0, 0}}, {turn}}} {{Volume{{{k + 2}}};}}")
    if root < radius:
        cut(f"2:{fins + 1}", radius)
    return Vehicle("\n".join(text), any_mach(r, 1.3, 5), incidence(r, 8), pi * radius**2)


def blunt_cone(r: Random) -> Vehicle:
    t, nose = radians(r.uniform(8, 30)), r.uniform(0.04, 0.25)
    x, y = nose * (1 - sin(t)), nose * cos(t)
    base = y + (1 - x) * tan(t)
    script = revolved([(0, 0), (x, y), (1, base), (1, 0)], {0: (nose, 0)})
    return Vehicle(script, any_mach(r, 1.5, 12), incidence(r, 20), pi * base**2)


def capsule(r: Random) -> Vehicle:
    """Only a sphere's cap is wetted, so the force passes through its centre."""
    radius = 0.5 / sin(radians(r.uniform(25, 70)))
    x = radius - sqrt(radius**2 - 0.25)
    script = revolved([(0, 0), (x, 0.5), (x, 0)], {0: (radius, 0)})
    known = [("centre_of_pressure", radius, 0.0)]
    return Vehicle(script, any_mach(r, 2, 12), r.uniform(5, 20), pi / 4, known)


def delta_wing(r: Random) -> Vehicle:
    """A flat pyramid with supersonic edges. Its conical flow fixes where its force acts."""
    m, angle, half = any_mach(r, 2, 5), incidence(r, 5), r.uniform(0.015, 0.03)
    span = tan(asin(1 / m) + radians(r.uniform(12, 20)))
    points = [(0.0, 0.0, 0.0), (1, half, 0), (1, 0, span), (1, -half, 0), (1, 0, -span)]
    faces = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 1], [1, 2, 3, 4]]
    normal = 4 * radians(angle) / sqrt(m * m - 1)
    known = [("normal", normal, 0.2 * normal), ("centre_of_pressure", 2 / 3, half**2)]
    return Vehicle(polyhedron(1, points, faces), m, angle, span, known)


def rectangular_wing(r: Random) -> Vehicle:
    m, angle, aspect = any_mach(r, 1.6, 3.5), incidence(r, 5), r.uniform(1.5, 3)
    beta = sqrt(m * m - 1)
    normal = 4 * radians(angle) / beta * (1 - 1 / (2 * beta * aspect))
    script = diamond_slab(1, [(-aspect / 2, 0, 1), (aspect / 2, 0, 1)], r.uniform(0.02, 0.04))
    return Vehicle(script, m, angle, aspect, [("normal", normal, 0.03 * normal)])


VEHICLES = [
    pointed_cone,
    finned_ogive,
    assembled_rocket,
    blunt_cone,
    capsule,
    delta_wing,
    rectangular_wing,
]
