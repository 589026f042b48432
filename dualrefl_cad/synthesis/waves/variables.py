"""The search's variables: one vector `x`, of departures from the start in wavelengths.

Whatever follows from them takes several vectors at once, along a leading axis, so that its slopes come in one go.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline, make_lsq_spline

from ...geometry.vectors import Array

DEGREE = 3
POINTS_A_SPAN = 4  # enough for a design file's reader to find the same curve again


@dataclass(frozen=True, eq=False)
class Lengths:
    """One or several, in mm."""

    start: Array
    places: Array
    """Of their variables in `x`; −1 for one that is fixed."""
    wave: float

    def of(self, x: Array) -> Array:
        return np.asarray(self.start + self.wave * np.where(self.places >= 0, x[..., self.places], 0))


@dataclass
class Variables:
    wave: float
    box: list[tuple[float, float]] = field(default_factory=list)
    """The least and greatest of each."""

    def lengths(self, start: ArrayLike, low: ArrayLike, high: ArrayLike) -> Lengths:
        """Between bounds in mm. Equal bounds fix a length at its start."""
        start, low, high = np.broadcast_arrays(*(np.asarray(each, float) for each in (start, low, high)))
        free = low < high
        places = np.where(free, len(self.box) + np.cumsum(free).reshape(free.shape) - 1, -1)
        self.box += zip(
            ((low - start) / self.wave)[free].tolist(), ((high - start) / self.wave)[free].tolist(), strict=True
        )
        return Lengths(start, places, self.wave)

    def near(self, start: ArrayLike, travel: ArrayLike) -> Lengths:
        """Within so many wavelengths of the start."""
        reach = np.multiply(travel, self.wave)
        return self.lengths(start, np.subtract(start, reach), np.add(start, reach))


@dataclass(frozen=True, eq=False)
class Spline:
    """Cubic, over 0 to 1."""

    coefficients: Lengths
    points_a_span: int = POINTS_A_SPAN

    @cached_property
    def shares(self) -> Array:
        """Where it is written out."""
        return np.linspace(0, 1, self.points_a_span * (len(self.coefficients.start) - DEGREE) + 1)

    @cached_property
    def rows(self) -> list[Array]:
        """The basis there, with its first three derivatives."""
        count = len(self.coefficients.start)
        basis = BSpline(_knots(count - DEGREE), np.eye(count), DEGREE)
        return [basis(self.shares, derivative) for derivative in range(DEGREE + 1)]

    def values(self, x: Array, derivative: int = 0) -> Array:
        return np.asarray(self.coefficients.of(x) @ self.rows[derivative].T)


def _knots(spans: int) -> Array:
    return np.concatenate([[0.0] * DEGREE, np.linspace(0, 1, spans + 1), [1.0] * DEGREE])


def fitted(values: Array, spans: int) -> Array:
    """The coefficients of the spline that is nearest to evenly spaced values."""
    return np.asarray(make_lsq_spline(np.linspace(0, 1, len(values)), values, _knots(spans)).c)


def points(r: ArrayLike, z: ArrayLike) -> Array:
    return np.stack(np.broadcast_arrays(np.asarray(r, float), np.asarray(z, float)), axis=-1)


def path(*corners: tuple[ArrayLike, ArrayLike]) -> Array:
    """(..., n, 2)."""
    return np.stack(np.broadcast_arrays(*(points(*corner) for corner in corners)), axis=-2)
