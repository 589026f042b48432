"""A curve that the optimiser may bend: its start plus a cubic spline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline, make_lsq_spline

from ...geometry.vectors import Array

DEGREE = 3
_POINTS_A_SPAN = 4  # enough for a design file's reader to find the same curve again


@dataclass(frozen=True, eq=False)
class Spline:
    """Over 0 to 1. Its coefficients are `start` plus the variables at `place`, which are in wavelengths."""

    knots: Array
    start: Array
    place: slice

    def basis(self, share: Array, derivative: int = 0) -> Array:
        return np.asarray(BSpline(self.knots, np.eye(len(self.start)), DEGREE)(share.clip(0, 1), derivative))

    @cached_property
    def shares(self) -> Array:
        """Where it is written out."""
        return np.linspace(0, 1, _POINTS_A_SPAN * (len(self.start) - DEGREE) + 1)

    @cached_property
    def rows(self) -> list[Array]:
        """The basis there, with its first two derivatives."""
        return [self.basis(self.shares, derivative) for derivative in range(3)]

    def values(self, x: Array, wave: float, derivative: int = 0) -> Array:
        return np.asarray(self.rows[derivative] @ (self.start + wave * x[self.place]))


def fitted(shares: Array, values: Array, spans: int, first: int) -> Spline:
    """The nearest one to those values. Its variables are numbered from `first`."""
    knots = np.concatenate([[0.0] * DEGREE, np.linspace(0, 1, spans + 1), [1.0] * DEGREE])
    return Spline(knots, make_lsq_spline(shares, values, knots).c, slice(first, first + spans + DEGREE))
