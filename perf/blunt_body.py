"""Writes flows/blunt_bodies.json: inviscid flow about a cylinder and a sphere, by another method.

The shock is fitted as a boundary, and the layer behind it is a Chebyshev series in the angle and
in the part of the way from the wall to the shock. Gauss and Newton's method solves the equations
at the nodes together with the conditions at both ends, in the least squares.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
ACROSS, ALONG = 13, 13  # Nodes. Those along the wall lie on one side of the axis.
ANGLES = [15, 30, 45]  # Degrees from the stagnation point, for the wall's pressure.
GAMMAS = [1.4, 1.3, 1.2, 5 / 3]


def chebyshev(count: int) -> tuple[Array, Array]:
    """Nodes from 1 down to -1, and the matrix that differentiates."""
    x = np.cos(np.pi * np.arange(count) / (count - 1))
    weights = np.r_[2, np.ones(count - 2), 2] * (-1.0) ** np.arange(count)
    matrix = np.outer(weights, 1 / weights) / (x[:, None] - x + np.eye(count))
    return x, matrix - np.diag(matrix.sum(axis=1))


class Layer:
    """The unknowns are the radial and angular velocities and log(p / rho^gamma) at each node, and
    then the shock's radius at each angle. The stream has a density and a speed of 1.
    """

    def __init__(self, sphere: bool, gamma: float) -> None:
        self.sphere, self.gamma = sphere, gamma
        # The gas must leave the last ray faster than sound.
        self.end = np.radians(63 if sphere else 75)
        x, across = chebyshev(ACROSS)
        self.part, self.across = (1 - x[:, None]) / 2, -2 * across
        x, along = chebyshev(2 * ALONG)
        self.angle = self.end * x[:ALONG]
        near, far = along[:ALONG, :ALONG], along[:ALONG, : ALONG - 1 : -1]
        self.even, self.odd = (near + far).T / self.end, (near - far).T / self.end

    def shocked(self, mach: float, slant: Array) -> tuple[Array, Array, Array]:
        """Behind a shock whose normal leans so far from the radius."""
        g, normal = self.gamma, np.cos(self.angle - slant)
        thinning = (g - 1 + 2 / (mach * normal) ** 2) / (g + 1)
        loss = normal * (1 - thinning)
        return (
            loss * np.cos(slant) - np.cos(self.angle),
            np.sin(self.angle) - loss * np.sin(slant),
            np.log((1 / (g * mach**2) + normal * loss) * thinning**g),
        )

    def split(self, z: Array) -> tuple[Array, Array, Array, Array]:
        fields = z[..., :-ALONG].reshape(*z.shape[:-1], 3, ACROSS, ALONG)
        u, v, s = np.moveaxis(fields, -3, 0)
        return u, v, s, z[..., None, -ALONG:]

    def state(self, mach: float, z: Array) -> tuple[Array, Array]:
        """log rho and p / rho."""
        g, (u, v, s, _) = self.gamma, self.split(z)
        theta = (1 / mach**2 + (g - 1) / 2 * (1 - u * u - v * v)) / g
        return (np.log(theta) - s) / (g - 1), theta

    def residual(self, mach: float, z: Array) -> Array:
        g, (u, v, s, shock) = self.gamma, self.split(z)
        log_density, theta = self.state(mach, z)
        gap, slope = shock - 1, shock @ self.even
        r = 1 + self.part * gap

        def gradient(f: Array, parity: Array) -> tuple[Array, Array]:
            radial = self.across @ f / gap
            return radial, (f @ parity - self.part * slope * radial) / r

        (u_r, u_t), (v_r, v_t) = gradient(u, self.even), gradient(v, self.odd)
        (s_r, s_t), (d_r, d_t) = gradient(s, self.even), gradient(log_density, self.even)
        spread = u_r + v_t + (u + self.sphere * (u + v / np.tan(self.angle))) / r
        vorticity, heat = v_r + v / r - u_t, theta / (g - 1)
        inside = [
            spread + u * d_r + v * d_t,
            v * vorticity + heat * s_r,  # Crocco's theorem.
            u * vorticity - heat * s_t,
        ]
        behind = self.shocked(mach, np.arctan(slope / shock))
        ends = [f[..., -1:, :] - b for f, b in zip((u, v, s), behind, strict=True)]
        ends += [u[..., :1, :], s[..., :1, :] - self.shocked(mach, self.angle)[2]]
        rows = np.concatenate([gap * f for f in inside] + [30 * f for f in ends], axis=-2)
        return rows.reshape(*z.shape[:-1], -1)

    def guess(self, mach: float) -> Array:
        thinning = (self.gamma - 1 + 2 / mach**2) / (self.gamma + 1)
        gap = (0.8 if self.sphere else 2.4) * thinning
        shock = 1 + gap * (1 + 0.55 * self.angle**2 + 0.35 * self.angle**4)
        u, v, s = self.shocked(mach, np.arctan(shock @ self.even / shock))
        wall = (0 * u, 0.62 * np.tanh(self.angle), self.shocked(mach, self.angle)[2])
        fields = [a + self.part * (b - a) for a, b in zip(wall, (u, v, s), strict=True)]
        return np.concatenate([np.ravel(fields), shock])

    def solve(self, mach: float, z: Array) -> Array:
        for _ in range(80):
            now = self.residual(mach, z)
            jacobian = self.residual(mach, z + 1e-30j * np.eye(len(z))).imag.T * 1e30
            step = np.linalg.solve(jacobian.T @ jacobian, jacobian.T @ now)
            if abs(step).max() < 1e-6:
                return z
            with np.errstate(invalid="ignore"):
                while not np.sum(self.residual(mach, z - step) ** 2) <= now @ now:
                    step /= 2
            z = z - step
        raise RuntimeError(f"no solution at Mach {mach}")

    def outputs(self, mach: float, z: Array) -> list[float]:
        """The stand-off, and the wall's pressures over the stagnation point's."""

        def at(values: Array, angles: Array) -> Array:
            nodes = np.r_[self.angle, -self.angle]
            fit = np.polynomial.Chebyshev.fit(nodes, np.r_[values, values], 2 * ALONG - 1)
            return np.asarray(fit(angles))

        log_density, theta = self.state(mach, z)
        pressure = at(np.exp(log_density[0]) * theta[0], np.radians([0, *ANGLES]))
        found = [*at(z[-ALONG:] - 1, np.zeros(1)), *(pressure[1:] / pressure[0])]
        return [float(f"{value:.6g}") for value in found]


def main() -> int:
    rows = []
    for sphere in (False, True):
        for gamma in GAMMAS:
            layer = Layer(sphere, gamma)
            start = layer.solve(5, layer.guess(5))
            for machs in ([5, 7, 10, 30], [4, 3.4, 3, 2.5]):
                z = start
                for mach in machs:
                    z = layer.solve(mach, z)
                    rows.append([int(sphere), round(gamma, 4), mach, *layer.outputs(mach, z)])
                    print(rows[-1], flush=True)
    lines = ",\n".join(json.dumps(row) for row in sorted(rows))
    (Path(__file__).parent / "flows/blunt_bodies.json").write_text(f"[\n{lines}\n]\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
