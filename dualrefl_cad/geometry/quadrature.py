"""Rules for integrals over [0, 1]."""

from functools import cache

import numpy as np

from .vectors import Array


@cache
def gauss(order: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


@cache
def gathered_gauss(order: int) -> tuple[Array, Array]:
    """Gauss's rule, gathered toward both ends so that a square root there costs no accuracy."""
    x, weights = gauss(order)
    return x * x * (3 - 2 * x), 6 * x * (1 - x) * weights
