"""Noses in a viscous stream, whose heating Fay and Riddell's correlation gives to a few percent."""

from math import pow, sqrt
from random import Random

from flows import gas
from flows.families import any_mach, quarter_circle
from flows.layer import GAMMA, GAS_CONSTANT, PRANDTL
from flows.trial import Trial


def fay_riddell(mach: float, reynolds: float, stream: float, wall: float, sphere: bool) -> float:
    """The Stanton number at the stagnation point, from the temperatures in K. The gradient of the
    velocity is Newton's. Quantities are over those of the free stream."""

    def product(temperature: float) -> float:
        """Of the density and the viscosity."""
        ratio = temperature / stream
        return pitot * sqrt(ratio) * (stream + 110.4) / (temperature + 110.4)

    pitot, total = gas.pitot(mach, GAMMA), stream * (1 + (GAMMA - 1) / 2 * mach**2)
    gradient = sqrt(2 * (1 - 1 / pitot) * total / stream / GAMMA) / mach
    mixed = pow(product(total), 0.4) * pow(product(wall), 0.1)
    return (0.763 if sphere else 0.57) * pow(PRANDTL, -0.6) * mixed * sqrt(gradient / reynolds)


def heated_nose(r: Random) -> Trial:
    """A cylinder or a sphere. Under Re = 1e4 the layer is too thick for the correlation."""
    mach, reynolds, sphere = any_mach(r, 3, 20), pow(10, r.uniform(3, 6)), r.random() < 0.5
    stream = r.uniform(60, 300)
    wall = min(r.uniform(250, 1500), 0.6 * stream * (1 + 0.2 * mach**2))
    length, density = r.choice([1, 0.02, 2.5]), pow(10, r.uniform(-4, 0))
    stanton = fay_riddell(mach, reynolds, stream, wall, sphere)
    return Trial(
        quarter_circle(mach, GAMMA),
        GAMMA,
        mach,
        physics='equations = "navier_stokes"' + "\naxisymmetric = true" * sphere,
        stream=f"reynolds = {reynolds / length}",
        conditions={"wall": f'{{ type = "no_slip_wall", temperature = {wall} }}'},
        probes=[((-1, 0), "stanton", stanton, 0.1 if reynolds > 1e4 else 0.25)],
        elements=r.randint(60, 200),
        degree=3,
        length=length,
        pressure=density * GAS_CONSTANT * stream,
        density=density,
    )


HEATED = [heated_nose]
