"""Sources at the origin that are known by their fields, and cast no shadow."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import spherical_jn, spherical_yn

from ..geometry.vectors import Array


class Beam(Protocol):
    @property
    def radius(self) -> float:
        """Of a source with as fine a pattern."""

    @property
    def dual(self) -> "Beam":
        """The beam whose electric field is this one's magnetic field, turned back by 90° about the axis."""

    def near(self, r: Array, z: Array) -> Array:
        """(3, n): E_ρ over cos φ, E_φ over sin φ and E_z over cos φ."""

    def far(self, theta: Array) -> Array:
        """(2, n): the E and H planes."""


@dataclass(frozen=True)
class GaussianBeam:
    """Crossed electric and magnetic dipoles at the complex place z = −jb: an exact field (Deschamps, 1971)."""

    b: float

    @property
    def radius(self) -> float:
        return 6 * math.sqrt(self.b)

    @property
    def dual(self) -> "GaussianBeam":
        return self

    def near(self, r: Array, z: Array) -> Array:
        height = z + 1j * self.b
        distance = np.sqrt(r * r + height * height)
        out, up, k = r / distance, height / distance, 1 / distance
        across, along, magnetic = 1 - 1j * k - k * k, 1 - 3j * k - 3 * k * k, 1 - 1j * k
        field = [across - along * out * out + magnetic * up, -across - magnetic * up, -out * (along * up + magnetic)]
        return np.asarray(np.array(field) * k * np.exp(-1j * distance - self.b))

    def far(self, theta: Array) -> Array:
        return np.array([(1 + np.cos(theta)) * np.exp(self.b * (np.cos(theta) - 1))] * 2)


def gaussian_beam(angle: float, level: float) -> GaussianBeam | None:
    """With this relative field at this angle; None if a pair of dipoles is already narrower."""
    b = math.log(level * 2 / (1 + math.cos(angle))) / (math.cos(angle) - 1)
    return GaussianBeam(b) if b >= 0 else None


@dataclass(frozen=True, eq=False)
class SphericalWaves:
    """In the notation of Bohren and Huffman, chapter 4."""

    electric: Array
    magnetic: Array
    """The far field of each degree n, from 1."""

    @property
    def radius(self) -> float:
        return float(len(self.electric))

    @property
    def powers(self) -> Array:
        return np.asarray(math.pi * _norms(len(self.electric)) * (abs(self.electric) ** 2 + abs(self.magnetic) ** 2))

    @property
    def dual(self) -> "SphericalWaves":
        return SphericalWaves(self.magnetic, self.electric)

    def up_to(self, degree: int) -> "SphericalWaves":
        return SphericalWaves(self.electric[:degree], self.magnetic[:degree])

    def far(self, theta: Array) -> Array:
        pi, tau = _angular(theta, len(self.electric))
        return np.array([self.electric @ tau + self.magnetic @ pi, self.electric @ pi + self.magnetic @ tau])

    def near(self, r: Array, z: Array) -> Array:
        distance, theta, n = np.hypot(r, z), np.arctan2(r, z), np.arange(1, len(self.electric) + 1)[:, None]
        pi, tau = _angular(theta, len(n))
        orders = np.arange(len(n) + 1)[:, None]
        hankel = spherical_jn(orders, distance) - 1j * spherical_yn(orders, distance)
        h, slope = hankel[1:] * (-1j) ** n, (hankel[:-1] - n * hankel[1:] / distance) * (-1j) ** n
        polar = self.electric @ (tau * slope) - 1j * self.magnetic @ (pi * h)
        around = -self.electric @ (pi * slope) + 1j * self.magnetic @ (tau * h)
        outward = self.electric @ (n * (n + 1) * pi * h) * np.sin(theta) / distance
        cos, sin = np.cos(theta), np.sin(theta)
        return np.array([outward * sin + polar * cos, around, outward * cos - polar * sin])


def spherical_waves(theta: Array, weights: Array, planes: Array, degree: int) -> SphericalWaves:
    """Of the E and H planes (2, n), sampled for a rule in θ."""
    (pi, tau), (e, h) = _angular(theta, degree), planes * weights * np.sin(theta)
    return SphericalWaves((tau @ e + pi @ h) / _norms(degree), (pi @ e + tau @ h) / _norms(degree))


def _norms(degree: int) -> Array:
    n = np.arange(1.0, degree + 1)
    return np.asarray(2 * (n * (n + 1)) ** 2 / (2 * n + 1))


def _angular(theta: Array, degree: int) -> tuple[Array, Array]:
    """π_n and τ_n (degree, len(theta)), by upward recurrence."""
    cos, pi = np.cos(theta), np.zeros((degree + 1, len(theta)))
    pi[1] = 1
    for k in range(2, degree + 1):
        pi[k] = ((2 * k - 1) * cos * pi[k - 1] - k * pi[k - 2]) / (k - 1)
    n = np.arange(1, degree + 1)[:, None]
    return pi[1:], n * cos * pi[1:] - (n + 1) * pi[:-1]
