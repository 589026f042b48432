"""The reaction between elements that touch or lie close, where the ring integrals grow as a logarithm.

The rules go by distance, not by adjacency: the two faces of a thin wall are as close as neighbours are.
"""

import math

import numpy as np

from ..geometry.quadrature import gauss
from .basis import SLOTS, place, sample
from .machine import compiled, inlined
from .reaction import add_source, add_sources, add_test

NEAR = 0.6
"""In lengths of an element: beyond this its own Gauss points serve."""
_MOST = 24
_RULES = np.array([np.pad(gauss(count or 1), ((0, 0), (0, _MOST - (count or 1)))) for count in range(_MOST + 1)])
_PANEL = 0.3  # of the parameter, to each side of the nearest point, that gets the singular rule


@compiled
def nearest(shape: np.ndarray, r: float, z: float) -> tuple[float, float, float]:
    """The element's nearest parameter to (ρ, z), the distance, and ds/dx there: Newton's method in a bracket."""
    x, least = 0.0, 1e300
    for k in range(5):
        at_r, at_z, _, _ = place(shape, k / 2 - 1)
        gap = (at_r - r) ** 2 + (at_z - z) ** 2
        if gap < least:
            x, least = k / 2 - 1, gap
    low, high, speed_2 = max(x - 0.5, -1.0), min(x + 0.5, 1.0), 1.0
    for _ in range(30):
        at_r, at_z, d_r, d_z = place(shape, x)
        least, speed_2 = (at_r - r) ** 2 + (at_z - z) ** 2, d_r * d_r + d_z * d_z
        step = ((r - at_r) * d_r + (z - at_z) * d_z) / speed_2
        low, high = (x, high) if step > 0 else (low, x)
        if min(abs(step), high - low) < 1e-11 + 1e-3 * math.sqrt(least / speed_2):
            break
        x = x + step if low < x + step < high else (low + high) / 2
    return x, math.sqrt(least), math.sqrt(speed_2)


@compiled
def near_block(
    block: np.ndarray,
    shapes: np.ndarray,
    orders: np.ndarray,
    lengths: np.ndarray,
    firsts: np.ndarray,
    points: np.ndarray,
    channels: np.ndarray,
    test: int,
    source: int,
    work: np.ndarray,
) -> None:
    """The source's potential is rough only opposite its ends, so the test element is cut there."""
    own, other, potentials = np.zeros((4, SLOTS)), np.zeros((4, SLOTS)), np.zeros((8, SLOTS))
    cuts = np.array([-1.0, -1.0, -1.0, 1.0])
    for end in range(2):
        r, z, _, _ = place(shapes[source], 2.0 * end - 1)
        x, gap, _ = nearest(shapes[test], r, z)
        cuts[1 + end] = x if gap < NEAR / 2 * lengths[test] and abs(x) < 0.995 else -1.0
    cuts[1], cuts[2] = min(cuts[1], cuts[2]), max(cuts[1], cuts[2])
    for piece in range(3):
        start, width = cuts[piece], cuts[piece + 1] - cuts[piece]
        count = 7 + int(0.75 * width * orders[test]) if width > 1e-12 else 0
        for i in range(count):
            t, weight = _RULES[count, 0, i], _RULES[count, 1, i]  # gathered toward both ends
            r, z = sample(
                shapes[test], orders[test], start + width * t * t * (3 - 2 * t), 6 * width * t * (1 - t) * weight, own
            )
            x, gap, speed = nearest(shapes[source], r, z)
            if gap > NEAR * lengths[source]:
                add_sources(potentials, r, z, points, channels, firsts[source], firsts[source + 1], work)
            else:
                blur = min(gap / speed, math.sqrt(4 * gap / lengths[source]))
                for side in (-1.0, 1.0):
                    _add_side(potentials, r, z, shapes[source], orders[source], x, side, blur, other, work)
            add_test(block, 2 * orders[test] + 1, own, potentials)


@compiled
def _add_side(
    potentials: np.ndarray,
    r: float,
    z: float,
    shape: np.ndarray,
    order: int,
    x: float,
    side: float,
    blur: float,
    channels: np.ndarray,
    work: np.ndarray,
) -> None:
    """From the nearest point x to one end. `blur` is the distance to the element, in units of its parameter."""
    reach = 1 - side * x
    panel = reach if reach < 1.5 * _PANEL else _PANEL if blur < _PANEL else 0.0
    if panel > 1e-12:
        span = math.asinh(panel / max(blur, 1e-300))
        count = min(4 + order // 3 + int(0.9 * span), 10)
        for i in range(count):
            offset, weight = _graded(_RULES[count, 0, i], panel, blur, span)
            r_2, z_2 = sample(shape, order, x + side * offset, weight * _RULES[count, 1, i], channels)
            add_source(potentials, r, z, r_2, z_2, channels, work)
    if reach > panel:
        count = 4 + int((reach - panel) * (order + 3) / 2)
        for i in range(count):
            offset = panel + (reach - panel) * _RULES[count, 0, i]
            r_2, z_2 = sample(shape, order, x + side * offset, (reach - panel) * _RULES[count, 1, i], channels)
            add_source(potentials, r, z, r_2, z_2, channels, work)


@inlined
def _graded(t: float, panel: float, blur: float, span: float) -> tuple[float, float]:
    """An offset and its rate: Johnston and Elliott's sinh transformation, or a fourth power on the element itself."""
    if span > 9:
        return panel * t**4, 4 * panel * t**3
    growth = math.exp(span * t)
    return blur * (growth - 1 / growth) / 2, blur * span * (growth + 1 / growth) / 2
