"""The currents on one element, whose parameter x runs from −1 to 1.

a = ρJ_t is continuous and of degree p. β = J_φ·ds/dx is discontinuous and of degree p − 1, so that the charge
q = da/dx + β is a polynomial too. An element's functions are the two hats, p − 1 bubbles, then p Legendre polynomials
for β. Each enters a reaction through four channels: aρ′ − ρβ, aρ′ + ρβ, az′ and q.
"""

import numpy as np

from ..geometry.vectors import Array
from .elements import DEGREE
from .machine import compiled, inlined, inner

SLOTS = 16
"""For an element's 2p + 1 functions: two packs."""
MORE_POINTS = 3
"""An element has this many Gauss points more than its degree."""
ON_THE_AXIS = 1e-9


@inlined
def place(shape: np.ndarray, x: float) -> tuple[float, float, float, float]:
    """ρ, z and their derivatives, by Horner's rule. Rounding must not put ρ below the axis."""
    r = z = d_r = d_z = 0.0
    for n in range(DEGREE, -1, -1):
        d_r, d_z = d_r * x + r, d_z * x + z
        r, z = r * x + shape[0, n], z * x + shape[1, n]
    return max(r, ON_THE_AXIS), z, d_r, d_z


@inner
def sample(shape: np.ndarray, order: int, x: float, weight: float, channels: np.ndarray) -> tuple[float, float]:
    """Fills the first 2p + 1 columns of `channels` (4, SLOTS), times the weight; returns ρ and z."""
    r, z, d_r, d_z = place(shape, x)
    _along(channels, 0, weight * (1 - x) / 2, -weight / 2, d_r, d_z)
    _along(channels, 1, weight * (1 + x) / 2, weight / 2, d_r, d_z)
    before, now = 0.0, weight
    for n in range(order):
        after = ((2 * n + 1) * x * now - n * before) / (n + 1)
        if n:
            _along(channels, n + 1, (after - before) / (2 * n + 1), now, d_r, d_z)
        slot = order + 1 + n
        channels[0, slot], channels[1, slot], channels[2, slot], channels[3, slot] = -r * now, r * now, 0.0, now
        before, now = now, after
    return r, z


@inlined
def _along(channels: np.ndarray, slot: int, a: float, slope: float, d_r: float, d_z: float) -> None:
    channels[0, slot], channels[1, slot], channels[2, slot], channels[3, slot] = a * d_r, a * d_r, a * d_z, slope


def sample_all(shapes: Array, orders: Array, owner: Array, x: Array, weights: Array) -> tuple[Array, Array]:
    """At points of many elements: ρ, z, ρ′ and z′ (n, 4), and the channels (n, 4, SLOTS)."""
    points, channels = np.empty((len(x), 4)), np.zeros((len(x), 4, SLOTS))
    _sample_into(points, channels, shapes, orders, owner, x, weights)
    return points, channels


@compiled
def _sample_into(
    points: Array, channels: Array, shapes: Array, orders: Array, owner: Array, x: Array, weights: Array
) -> None:
    for i in range(len(x)):
        points[i, 0], points[i, 1], points[i, 2], points[i, 3] = place(shapes[owner[i]], x[i])
        sample(shapes[owner[i]], orders[owner[i]], x[i], weights[i], channels[i])
