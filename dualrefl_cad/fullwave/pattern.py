"""Far fields of order one: E_θ = E(θ) cos φ and E_φ = −H(θ) sin φ, times exp(−jr)/r."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.fft import dct
from scipy.special import j0, j1

from ..geometry.vectors import Array
from .elements import AIR
from .mesh import Mesh

_AT_A_TIME = 200_000  # pairs of a point and an angle


@dataclass(frozen=True, eq=False)
class Pattern:
    """A source within a radius R has about R terms in a series of cosines of θ, so few samples hold it all."""

    terms: Array
    """(2, n): of cos nθ, in the E and H planes."""

    def at(self, theta: Array) -> Array:
        """(2, len(theta))."""
        return np.asarray(self.terms @ np.cos(np.outer(np.arange(self.terms.shape[1]), theta)))

    def evenly(self, steps: int) -> Array:
        """(2, steps + 1): from θ = 0 to π."""
        finer = math.ceil(self.terms.shape[1] / steps)
        padded = np.pad(self.terms, ((0, 0), (0, steps * finer + 1 - self.terms.shape[1])))
        return np.asarray((dct(padded, 1) + padded[:, :1])[:, ::finer] / 2)

    @cached_property
    def power(self) -> float:
        """Over the whole sphere, by Clenshaw and Curtis's rule, which is exact here."""
        terms = _terms((abs(self.evenly(2 * self.terms.shape[1])) ** 2).sum(axis=0, keepdims=True))[0, ::2]
        return math.pi * float(terms @ (2 / (1 - (2.0 * np.arange(len(terms))) ** 2)))

    def scaled(self, factor: complex) -> "Pattern":
        return Pattern(self.terms * factor)


def pattern_of(field: Callable[[Array], Array], radius: float) -> Pattern:
    """From E and H (2, n) at angles θ, of sources within `radius`."""
    return Pattern(_terms(field(_enough_angles(radius))))


def _enough_angles(radius: float) -> Array:
    return np.linspace(0, math.pi, 2 * math.ceil((radius + 5 * radius ** (1 / 3) + 6) / 2) + 1)


def patterns_of(mesh: Mesh, currents: Array) -> Array:
    """(2, n, k): the terms of the patterns of many sets of currents (unknowns, k), from each function's own."""
    in_air = np.flatnonzero(mesh.sides[0] == AIR)
    r, z = mesh.points[in_air, :2].T[..., None]
    theta = _enough_angles(float(np.hypot(r, z).max()))
    cos, sin = (each(theta[: (len(theta) + 1) // 2]) for each in (np.cos, np.sin))
    (j_0, j_1, j_2), phase = _bessels(r * sin), np.exp(1j * z * cos)
    even, double, axial = (
        (
            mesh.gathered(np.broadcast_to(np.eye(4)[channel], (len(mesh.points), 2, 4)))[:, in_air]
            @ (bessel * phase).view(float)
        )
        .view(complex)
        .astype(np.complex64)
        for channel, bessel in enumerate((j_0, j_2, j_1))
    )
    magnetic = np.isin(np.arange(mesh.count), mesh.unknowns[:, 1])[:, None]
    e, h = (cos * (even - double) - 2j * sin * axial).astype(np.complex64), even + double
    front = np.array([np.where(magnetic, h, e), np.where(magnetic, e, h)]).swapaxes(1, 2) @ currents
    # At π − θ the phases are conjugate, and both the cosine and the factor j change sign.
    rear = np.array([np.where(magnetic, h, -e), np.where(magnetic, -e, h)]).swapaxes(1, 2) @ currents.conj()
    return _terms(-0.25j * np.concatenate([front, rear.conj()[:, -2::-1]], axis=1))


def _terms(values: Array) -> Array:
    terms = np.asarray(dct(values, 1, axis=1) / (values.shape[1] - 1))
    terms[:, [0, -1]] /= 2
    return terms


def radiated(points: Array, currents: Array, theta: Array) -> Array:
    """E and H (2, n) of the channels of J and M at `points`, at angles that are symmetric about 90°.

    By duality, M gives in each plane what the same J would give in the other.
    """
    found, half = np.empty((2, len(theta)), complex), (len(theta) + 1) // 2
    both = np.concatenate([currents, currents.conj()]).T  # θ and π − θ have conjugate phases
    for block in np.array_split(np.arange(half), math.ceil(half * len(points) / _AT_A_TIME)):
        cos, sin = np.cos(theta[block])[:, None], np.sin(theta[block])[:, None]
        (j_0, j_1, j_2), phase = _bessels(sin * points[:, 0]), np.exp(1j * cos * points[:, 1])
        even, double, axial = ((bessel * phase) @ both[k] for k, bessel in enumerate((j_0, j_2, j_1)))
        for side, rows, read in ((0, block, np.asarray), (1, len(theta) - 1 - block, np.conj)):
            a, b, c = (read(part[:, 2 * side : 2 * side + 2]) for part in (even, double, axial))
            e, h = (1 - 2 * side) * cos * (a - b) - 2j * sin * c, a + b
            found[:, rows] = e[:, 0] + h[:, 1], h[:, 0] + e[:, 1]
    return -0.25j * found


def plane_waves(points: Array, theta: Array, weights: Array) -> Array:
    """(n, 4): what turns the channels into the sum of `weights` (2, len(theta)) times E and H at those angles.

    By reciprocity it is also the field of waves that arrive from there.
    """
    cos, sin = np.cos(theta)[:, None], np.sin(theta)[:, None]
    (j_0, j_1, j_2), phase = _bessels(sin * points[:, 0]), np.exp(1j * cos * points[:, 1])
    e, h = weights[0] * cos[:, 0], weights[1]
    factors = (h + e) @ (j_0 * phase), (h - e) @ (j_2 * phase), -2j * (weights[0] * sin[:, 0]) @ (j_1 * phase)
    return np.asarray(-0.25j * np.column_stack([*factors, 0 * factors[0]]))


def _bessels(x: Array) -> tuple[Array, Array, Array]:
    x = np.maximum(x, 1e-30)
    j_0, j_1 = j0(x), j1(x)
    return j_0, j_1, 2 * j_1 / x - j_0
