"""The laminar boundary layer under a uniform stream, by its similarity equations."""

from itertools import accumulate
from math import exp, sqrt

GAMMA, PRANDTL, SUTHERLAND, GAS_CONSTANT = 1.4, 0.72, 110.4, 287.05
STEP, POINTS = 0.02, 500


def viscosity(temperature: float) -> float:
    """But for a constant factor."""
    return temperature * sqrt(temperature) / (temperature + SUTHERLAND)


def integral(values: list[float]) -> list[float]:
    return [0, *accumulate(STEP * (a + b) / 2 for a, b in zip(values, values[1:], strict=False))]


def similar_layer(mach: float, edge: float, wall: float) -> tuple[float, float]:
    """Cf sqrt(Re_x), and q sqrt(Re_x) / (rho u c_p T), in the edge's quantities. The temperatures
    are in K.

    With u = f' and g = T / T_edge, (C u')' + f u' = 0 and (C g' / Pr)' + f g' = -(gamma - 1) M^2 C
    u'^2, where C = rho mu over that at the edge. Each is linear once f and C are given.
    """
    u = [1 - exp(-k * STEP) for k in range(POINTS)]
    g = [wall / edge + (1 - wall / edge) * v for v in u]
    for _ in range(60):
        c = [viscosity(edge * t) / (t * viscosity(edge)) for t in g]
        decay = integral([f / a for f, a in zip(integral(u), c, strict=True)])
        slope = [exp(-d) / a for d, a in zip(decay, c, strict=True)]
        shear = 1 / integral(slope)[-1]
        u = [shear * v for v in integral(slope)]
        free = [PRANDTL * exp(-PRANDTL * d) / a for d, a in zip(decay, c, strict=True)]
        made = integral([(shear * s) ** 2 * PRANDTL / h for s, h in zip(slope, free, strict=True)])
        forced = integral([(1 - GAMMA) * mach**2 * m * h for m, h in zip(made, free, strict=True)])
        heat = (1 - wall / edge - forced[-1]) / integral(free)[-1]
        g = [
            (t + wall / edge + heat * a + b) / 2
            for t, a, b in zip(g, integral(free), forced, strict=True)
        ]
    return sqrt(2) * shear, heat / sqrt(2)


def wall_loads(
    mach: float, stream: float, wall: float, reynolds: float, edge: tuple[float, float]
) -> tuple[float, float]:
    """Cf and St in the free stream's quantities. `edge` has the Mach number there, and the pressure
    over the stream's. `reynolds` is the stream's, on the distance from the leading edge.
    """
    total = 1 + (GAMMA - 1) / 2 * mach**2
    heating = total / (1 + (GAMMA - 1) / 2 * edge[0] ** 2)
    speed = edge[0] / mach * sqrt(heating)
    mass = edge[1] / heating * speed
    root = sqrt(reynolds * mass * viscosity(stream) / viscosity(stream * heating))
    friction, heat = similar_layer(edge[0], stream * heating, wall)
    return friction * mass * speed / root, heat * mass * heating / (root * (total - wall / stream))
