"""A trial: a geometry, a flow and the right values, written out as a user would write them."""

import json
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path
from random import Random
from typing import Any

Point = tuple[float, ...]
Probe = tuple[Point, str, float, float]  # Where, what, its value, and the relative tolerance.
Corner = tuple[Any, ...]  # See outline().
CONDITIONS = {
    "wall": "slip_wall",
    "axis": "symmetry",
    "far": "farfield",
    "exit": "supersonic_outflow",
}


@dataclass
class Trial:
    """Lengths are of order 1 and the free stream has p = rho = 1, until `length`, `pressure` and
    `density` scale them.
    """

    geo: str
    gamma: float
    mach: float = 0
    angle: float = 0
    physics: str = ""
    stream: str = ""  # More lines of [freestream].
    conditions: dict[str, str] = field(default_factory=dict)
    probes: list[Probe] = field(default_factory=list)
    # Members of summary.json, in the case's units: the path, the value and the relative tolerance.
    values: list[tuple[str, float, float]] = field(default_factory=list)
    force: tuple[Point, float] | None = None  # on `wall`, and the absolute tolerance
    exact_force: Point = ()  # On `wall`, by which its error bar is judged.
    enthalpy: float = 1e-3
    elements: int = 0
    degree: int = 2
    length: float = 1
    pressure: float = 1
    density: float = 1

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "shape.geo").write_text(f"L = {self.length};\n{self.geo}")
        named = {
            k: f'"{v}"' for k, v in CONDITIONS.items() if f'("{k}")' in self.geo
        } | self.conditions
        lines = [
            '[mesh]\nfile = "shape.geo"',
            f"elements = {self.elements}" if self.elements else "",
            f"[physics]\ngamma = {self.gamma}",
            self.physics,
        ]
        if self.mach:
            lines += [
                f"[freestream]\nmach = {self.mach}\nangle = {self.angle}",
                f"pressure = {self.pressure}\ndensity = {self.density}",
                self.stream,
            ]
        lines += [
            "[boundary]",
            *(f"{k} = {v}" for k, v in named.items()),
            f"[discretization]\ndegree = {self.degree}",
            "[output]\nprobes = "
            + json.dumps([[c * self.length for c in p[0]] for p in self.probes]),
        ]
        (folder / "case.toml").write_text("\n".join(line for line in lines if line) + "\n")
        return folder / "case.toml"

    def force_unit(self) -> float:
        return self.pressure * self.length ** (2 if "axisymmetric" in self.physics else 1)

    def misses(self, summary: dict[str, Any]) -> list[tuple[float, str]]:
        """Each error as a multiple of its tolerance, with a description."""
        found = []
        for (_, what, value, tolerance), probe in zip(self.probes, summary["probes"], strict=True):
            unit = self.pressure if "pressure" in what else self.density if what == "density" else 1
            got = probe[what] / unit
            found.append((abs(got / value - 1) / tolerance, f"{what} {got:.6g} for {value:.6g}"))
        for path, value, tolerance in self.values:
            got = reduce(lambda member, key: member.get(key, {}), path.split("."), summary) or 0
            found.append((abs(got / value - 1) / tolerance, f"{path} {got:.6g} for {value:.6g}"))
        if self.force:
            for axis, got, value in zip(
                "xyz", summary["forces"]["wall"], self.force[0], strict=False
            ):
                got /= self.force_unit()
                found.append(
                    (abs(got - value) / self.force[1], f"force {axis} {got:.6g} for {value:.6g}")
                )
        if (error := summary.get("errors", {}).get("enthalpy")) is not None:
            found.append((error / self.enthalpy, f"enthalpy error {error:.1e}"))
        return found

    def bars_over_errors(self, summary: dict[str, Any]) -> list[float]:
        """For each component of the force that is known: its error bar over its error."""
        if not self.exact_force or "uncertainty" not in summary:
            return []
        unit = self.force_unit()
        parts = zip(
            summary["forces"]["wall"],
            summary["uncertainty"]["forces"]["wall"],
            self.exact_force,
            strict=False,
        )
        return [bar / (abs(got - value * unit) + 1e-300) for got, bar, value in parts]

    def vary(self, random: Random, fewest: int = 100, most: int = 400) -> "Trial":
        self.elements = self.elements or random.randint(fewest, most)
        self.degree = random.choice([2, 2, 3])
        if self.mach and not self.conditions:
            self.length = random.choice([1, 1, 0.0254, 300])
            self.pressure, self.density = random.choice([(1, 1), (101325, 1.225), (287.1, 0.004)])
        return self


def outline(*loops: list[Corner]) -> str:
    """A plane .geo from an outer loop and its holes.

    A loop lists (x, y, size, group) for each corner and the line that leaves it. A fifth entry
    bends that line:
    ("arc", x, y) about a centre, ("ellipse", x, y), or ("spline", points).
    """
    text: list[str] = []
    groups: dict[str, list[int]] = {}
    tag = 1000
    for n, loop in enumerate(loops):
        first = 100 * n + 1
        text += [
            f"Point({first + k}) = {{{c[0]!r} * L, {c[1]!r} * L, 0, {c[2]!r} * L}};"
            for k, c in enumerate(loop)
        ]
        for k, (_, _, size, group, *bend) in enumerate(loop):
            a, b = first + k, first + (k + 1) % len(loop)
            groups.setdefault(group, []).append(a)
            kind, *data = bend[0] if bend else ("line",)
            inner = []
            for x, y in data[0] if kind == "spline" else [data] if data else []:
                tag += 1
                inner.append(tag)
                text.append(f"Point({tag}) = {{{x!r} * L, {y!r} * L, 0, {size!r} * L}};")
            name = {"line": "Line", "arc": "Circle", "ellipse": "Ellipse", "spline": "Spline"}[kind]
            through = [a, *inner, *([a] if kind == "ellipse" else []), b]
            text.append(f"{name}({a}) = {{{', '.join(map(str, through))}}};")
        text.append(f"Curve Loop({n + 1}) = {{{first}:{first + len(loop) - 1}}};")
    text.append(f'Plane Surface(1) = {{1:{len(loops)}}};\nPhysical Surface("gas") = {{1}};')
    text += [f'Physical Curve("{k}") = {{{", ".join(map(str, v))}}};' for k, v in groups.items()]
    return "\n".join(text) + "\n"
