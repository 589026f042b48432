"""Far fields of order one: E_θ = E(θ) cos φ and E_φ = −H(θ) sin φ, times exp(−jr)/r."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.fft import dct
from scipy.special import j0, j1

from ..geometry.vectors import Array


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

    @property
    def power(self) -> float:
        """Over the whole sphere, by Clenshaw and Curtis's rule, which is exact here."""
        terms = _terms((abs(self.evenly(2 * self.terms.shape[1])) ** 2).sum(axis=0, keepdims=True))[0, ::2]
        return math.pi * float(terms @ (2 / (1 - (2.0 * np.arange(len(terms))) ** 2)))

    def scaled(self, factor: complex) -> "Pattern":
        return Pattern(self.terms * factor)


def pattern_of(field: Callable[[Array], Array], radius: float) -> Pattern:
    """From E and H (2, n) at angles θ, of sources within `radius`."""
    steps = 2 * math.ceil((radius + 5 * radius ** (1 / 3) + 6) / 2)
    return Pattern(_terms(field(np.linspace(0, math.pi, steps + 1))))


def _terms(values: Array) -> Array:
    terms = np.asarray(dct(values, 1) / (values.shape[1] - 1))
    terms[:, [0, -1]] /= 2
    return terms


def radiated(points: Array, currents: Array, theta: Array) -> Array:
    """E and H (2, n) of the channels `currents` at `points`, at angles that are symmetric about 90°."""
    found, half = np.empty((2, len(theta)), complex), (len(theta) + 1) // 2
    both = np.stack([currents[:, :3], currents[:, :3].conj()], axis=-1)  # θ and π − θ have conjugate phases
    for block in np.array_split(np.arange(half), math.ceil(half * len(points) / 200_000)):
        cos, sin = np.cos(theta[block])[:, None], np.sin(theta[block])[:, None]
        x, phase = np.maximum(sin * points[:, 0], 1e-30), np.exp(1j * cos * points[:, 1])
        j_0, j_1 = j0(x), j1(x)
        even, double, axial = ((bessel * phase) @ both[:, k] for k, bessel in enumerate((j_0, 2 * j_1 / x - j_0, j_1)))
        for side, rows, read in ((0, block, np.asarray), (1, len(theta) - 1 - block, np.conj)):
            a, b, c = (read(part[:, side]) for part in (even, double, axial))
            found[:, rows] = (1 - 2 * side) * cos[:, 0] * (a - b) - 2j * sin[:, 0] * c, a + b
    return -0.25j * found


def plane_wave(points: Array, theta: float, plane: int = 0) -> Array:
    """(n, 4): what turns the channels into E (`plane` 0) or H (1) at one angle; by reciprocity, a wave from there."""
    cos, sin = math.cos(theta), math.sin(theta)
    x = np.maximum(sin * points[:, 0], 1e-30)
    j_0, j_1 = j0(x), j1(x)
    j_2, zero = 2 * j_1 / x - j_0, 0 * x
    factors = (j_0, j_2, zero, zero) if plane else (cos * j_0, -cos * j_2, -2j * sin * j_1, zero)
    return np.asarray(-0.25j * np.exp(1j * cos * points[:, 1])[:, None] * np.column_stack(factors))
