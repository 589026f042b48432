"""The reaction between elements that touch or lie close, where the kernels are singular or nearly so.

The rules go by distance, not by adjacency: the two faces of a thin wall are as close as neighbours are. For a pack of
test points, each kernel is integrated against the polynomials that interpolate at the source's Gauss points. That
gives values to put in the kernel's place at those points, after which the pair is summed as any other is.
"""

import math
from typing import NamedTuple

import numpy as np

from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .basis import MORE_POINTS, ON_THE_AXIS, SLOTS, place, sample
from .elements import DEGREE, HIGHEST_ORDER
from .machine import inlined, inner
from .packs import WIDTH, Pack, anywhere, load, single, store, where
from .reaction import ALL_TERMS, add_row, kernels
from .rings import WORK
from .waves import decay

NEAR = 0.5
"""In lengths of an element: beyond this its own Gauss points serve."""
_MOST, _MOST_POINTS = 24, HIGHEST_ORDER + MORE_POINTS
_RULES = np.array([np.pad(gauss(count or 1), ((0, 0), (0, _MOST - (count or 1)))) for count in range(_MOST + 1)])
_PANEL = 0.3  # of the parameter, to each side of the nearest point, that gets the singular rule
_TOUCHING = 1e-6  # of the parameter: a point as near as this is on the element
_R, _Z, _X, _BLUR, _PANELS, _SPAN = range(6)


def _scales(count: int) -> Array:
    """Of the products that make Lagrange's polynomials on Gauss's points, over those points' weights."""
    x, weights = 2 * gauss(count)[0] - 1, 2 * gauss(count)[1]
    return np.pad(1 / (weights * (x[:, None] - x + np.eye(count)).prod(axis=1)), (0, _MOST_POINTS - count))


_SCALES = np.array([_scales(count or 1) for count in range(_MOST_POINTS + 1)])


class Room(NamedTuple):
    """One thread's working space."""

    block: Array
    rings: Array
    lanes: Array
    """(6, WIDTH): each test point's ρ and z; the source's nearest parameter, and the distance in units of it; and the
    length of the graded panel, with its span."""
    tests: Array
    cuts: Array
    node: Array
    products: Array
    values: Array


def room() -> Room:
    shapes = (4, SLOTS, SLOTS), WORK, (WIDTH, 4, SLOTS), (2 * ALL_TERMS, WIDTH), _MOST_POINTS * WIDTH
    block, rings, tests, node, products = (np.zeros(shape, np.float32) for shape in shapes)
    values = np.zeros((2 * ALL_TERMS, _MOST_POINTS * WIDTH), np.float32)
    return Room(block, rings, np.zeros((6, WIDTH)), tests, np.zeros(4), node, products, values)


class Seen(NamedTuple):
    """An element, as compiled code takes it."""

    shape: Array
    order: int
    length: float
    channels: Array


@inner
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
        if min(abs(step), high - low) < 1e-9 + 1e-2 * math.sqrt(least / speed_2):
            break
        x = x + step if low < x + step < high else (low + high) / 2
    return x, math.sqrt(least), math.sqrt(speed_2)


@inner
def add_near(space: Room, test: Seen, source: Seen, k: complex, terms: int) -> None:
    """To the room's block. The source's potential is rough only opposite its ends, so the test element is cut there."""
    cuts, rough = space.cuts, False
    cuts[0], cuts[3] = -1.0, 1.0
    for end in range(2):
        r, z, _, _ = place(source.shape, 2.0 * end - 1)
        x, gap, _ = nearest(test.shape, r, z)
        rough |= gap < NEAR / 2 * test.length
        cuts[1 + end] = x if gap < NEAR / 2 * test.length and abs(x) < 0.995 else -1.0
    cuts[1], cuts[2] = min(cuts[1], cuts[2]), max(cuts[1], cuts[2])
    for piece in range(3):
        start, width = cuts[piece], cuts[piece + 1] - cuts[piece]
        if width < 1e-9:
            continue
        count = WIDTH if width * test.order < (4 if rough else 11) else 2 * WIDTH
        for first in range(0, count, WIDTH):
            for lane in range(WIDTH):
                t, weight = _RULES[count, 0, first + lane], _RULES[count, 1, first + lane]
                if rough:  # gathered toward both ends
                    t, weight = t * t * (3 - 2 * t), 6 * t * (1 - t) * weight
                r, z = sample(test.shape, test.order, start + width * t, width * weight, space.tests[lane])
                _aim(space.lanes, lane, r, z, source)
            _integrate(space, source, k, terms)
            for lane in range(WIDTH):
                rows, slots = 2 * test.order + 1, 2 * source.order + 1
                add_row(space.block, space.tests[lane], rows, space.values, lane, WIDTH, source.channels, slots, terms)


@inlined
def _aim(lanes: Array, lane: int, r: float, z: float, source: Seen) -> None:
    x, gap, speed = nearest(source.shape, r, z)
    lanes[_R, lane], lanes[_Z, lane], lanes[_X, lane] = r, z, x
    lanes[_BLUR, lane] = min(gap / speed, math.sqrt(4 * gap / source.length))


@inner
def _integrate(space: Room, source: Seen, k: complex, terms: int) -> None:
    """Fills the room's values: from the nearest point to each end, a graded panel and then a plain one."""
    lanes, x, blur = space.lanes, load(space.lanes, _X * WIDTH), load(space.lanes, _BLUR * WIDTH)
    for row in range(2 * terms):
        for point in range(len(source.channels)):
            store(space.values, (row * _MOST_POINTS + point) * WIDTH, single(0.0))
    for side in (-1.0, 1.0):
        count, longest = _graded_panels(lanes, side, source.order)
        panel, span = load(lanes, _PANELS * WIDTH), load(lanes, _SPAN * WIDTH)
        for i in range(count):
            offset, rate = _graded(_RULES[count, 0, i], panel, blur, span)
            _add_node(space, source, x + side * offset, rate * _RULES[count, 1, i], k, terms)
        rest, count = 1 - side * x - panel, 4 + int(longest * (source.order + MORE_POINTS) / 2) if longest > 1e-9 else 0
        for i in range(count):
            _add_node(
                space, source, x + side * (panel + rest * _RULES[count, 0, i]), rest * _RULES[count, 1, i], k, terms
            )


@inlined
def _graded_panels(lanes: Array, side: float, order: int) -> tuple[int, float]:
    """Lays them out. Returns the points that the hardest needs, and the most that is left beyond one."""
    count, longest, any_close = 0, 0.0, anywhere(load(lanes, _BLUR * WIDTH) < _PANEL)
    for lane in range(WIDTH):
        reach, blur = 1 - side * lanes[_X, lane], lanes[_BLUR, lane]
        panel = 0.0 if not any_close else reach if reach < 1.5 * _PANEL else _PANEL
        span = 0.0 if blur < _TOUCHING else math.asinh(panel / blur)
        lanes[_PANELS, lane], lanes[_SPAN, lane], longest = panel, span, max(longest, reach - panel)
        if panel > 1e-9:
            count = max(count, 4 + order // 3 + (3 if blur < _TOUCHING else int(0.9 * span)))
    return count, longest


@inlined
def _graded(t: float, panel: Pack, blur: Pack, span: Pack) -> tuple[Pack, Pack]:
    """An offset and its rate: Johnston and Elliott's sinh transformation, or a fourth power on the element itself."""
    half = decay(span * (t / 4))
    shrunk = half * half * half * half
    sinh, cosh = 0.5 * (1 / shrunk - shrunk), 0.5 * (1 / shrunk + shrunk)
    touching = blur < _TOUCHING
    return where(touching, panel * t**4, blur * sinh), where(touching, panel * (4 * t**3), blur * span * cosh)


@inner
def _add_node(space: Room, source: Seen, x: Pack, weight: Pack, k: complex, terms: int) -> None:
    r, z = 0 * x, 0 * x
    for n in range(DEGREE, -1, -1):
        r, z = r * x + source.shape[0, n], z * x + source.shape[1, n]
    tests = load(space.lanes, _R * WIDTH), load(space.lanes, _Z * WIDTH)
    kernels(space.node, 0, tests, (where(r < ON_THE_AXIS, ON_THE_AXIS, r), z), k, terms, space.rings)

    # Each polynomial is the product of the factors before its point and of those after it.
    count, at, product = len(source.channels), single(0.5 * (x + 1)), single(weight)
    for point in range(count):
        store(space.products, point * WIDTH, product * _SCALES[count, point])
        product = product * 2 * (at - _RULES[count, 0, point])
    product = single(1.0)
    for point in range(count - 1, -1, -1):
        share = product * load(space.products, point * WIDTH)
        product = product * 2 * (at - _RULES[count, 0, point])
        for row in range(2 * terms):
            index = (row * _MOST_POINTS + point) * WIDTH
            store(space.values, index, load(space.values, index) + share * load(space.node, row * WIDTH))
