"""What a shape must keep to, so that it can be made and fits its bounds.

Each limit gives, by its name, how far it is passed, in units of about its own size; negative within it.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...design.schema import scale_of
from ...geometry.vectors import Array
from ...optics.conics import INVERTED
from ...optics.solver import faces
from .freedom import HORN, MAIN, SUB, Freedom, Shape
from .starts import range_of

Excesses = Iterator[tuple[str, Array]]

_STEEPEST_FACE, _STEEPEST_WALL = math.tan(math.radians(65)), math.tan(math.radians(50))  # for a turning tool's flank
_WALLS_IN_A_RADIUS = 2.2  # with fewer, the wall behind a face would come close to folding
_UNDERCUT = 0.25  # the slope that counts as one unit
_SUB_GAP, _DISH_GAP, _BORE_GAP = 0.2, 0.1, 0.05  # wavelengths round the horn, for it to be fitted and adjusted
_ANGLE_UNIT, _PATH_UNIT = 10.0, 0.1  # degrees, and a share of the path
_MARGIN = 0.04
"""The search aims this far inside each limit, since a penalty lets it stray a little."""
_STIFFNESS = 2.0  # dB for an excess of one unit
_STEP = 1e-7  # wavelengths, for the penalty's gradient


def _curvature_and_slope(freedom: Freedom, shape: Shape) -> Excesses:
    walls = freedom.sizes.main.thickness, freedom.sizes.sub.thickness, freedom.horn.thickness
    least = max(freedom.brief.table.min_radius or freedom.wave / 2, _WALLS_IN_A_RADIUS * max(walls))
    shown = scale_of(freedom.brief.design).show(least, 3)
    for name, run in shape.runs.items():
        part, steepest = ("horn", _STEEPEST_WALL) if name == HORN else (name, _STEEPEST_FACE)
        yield f"the {part}'s radius of curvature >= {shown}", abs(run.bend) / (1 + run.slope**2) ** 1.5 * least - 1
        yield f"the {part}'s slope", abs(run.slope) / steepest - 1


def _no_undercut(_: Freedom, shape: Shape) -> Excesses:
    if wall := shape.runs.get(HORN):
        yield "no undercut in the horn", -wall.slope / _UNDERCUT


def _gap_to_the_subreflector(freedom: Freedom, shape: Shape) -> Excesses:
    front = max(freedom.horn.phase_center_depth + shape.horn_shift, 0)
    yield "the gap from the horn to the subreflector", (front - shape.runs[SUB].value) / freedom.wave + _SUB_GAP


def _in_view(_: Freedom, shape: Shape) -> Excesses:
    """Seen from the feed, no part of the subreflector hides another."""
    angles = np.arctan2(shape.runs[SUB].along, shape.runs[SUB].value)
    yield "a subreflector in the feed's view", -np.diff(angles) * len(angles)


def _gap_to_the_dish(freedom: Freedom, shape: Shape) -> Excesses:
    """The dish's centre stays behind the height at which the horn would fill its hole."""
    if main := shape.runs.get(MAIN):
        hole = freedom.mount.spigot_diameter / 2 if freedom.mount else freedom.inner
        filled = np.interp(hole - _BORE_GAP * freedom.wave - freedom.horn.thickness, *_skin(freedom, shape))
        yield "the gap from the horn to the dish", (main.value[:1] - filled) / freedom.wave + _DISH_GAP


def _edge_angle(freedom: Freedom, shape: Shape) -> Excesses:
    angle = math.degrees(math.atan2(shape.sub_radius, shape.runs[SUB].value[-1]))
    yield from _bounded(freedom, "edge_angle", angle, _ANGLE_UNIT)


def _path_length(freedom: Freedom, shape: Shape) -> Excesses:
    """Of the ray by the subreflector's rim."""
    rim = np.array([shape.sub_radius, shape.runs[SUB].value[-1]])
    landing = _dish(freedom, shape)[0 if freedom.start.antenna.optics.family in INVERTED else -1]
    path = math.hypot(*rim) + math.hypot(*(landing - rim)) - landing[1]
    yield from _bounded(freedom, "path_length", path, _PATH_UNIT * path)


def _depth(freedom: Freedom, shape: Shape) -> Excesses:
    if depth := freedom.brief.table.max_depth:
        heights = _dish(freedom, shape)[:, 1]
        top = max(shape.runs[SUB].value.max(), heights.max())
        yield f"depth <= {scale_of(freedom.brief.design).show(depth)}", (top - heights - depth) / freedom.wave


_LIMITS = (
    *(_curvature_and_slope, _no_undercut, _gap_to_the_subreflector, _in_view, _gap_to_the_dish),
    *(_edge_angle, _path_length, _depth),
)


def _bounded(freedom: Freedom, name: str, value: float, unit: float) -> Excesses:
    low, high = range_of(freedom.brief, name)
    slack = 2 * _MARGIN * (low == high)  # a fixed value has no inside to aim for
    for sign, limit, word in ((-1, low, ">="), (1, high, "<=")):
        if 0 < limit < math.inf:
            shown = f"{limit:g}°" if name == "edge_angle" else scale_of(freedom.brief.design).show(limit)
            yield f"{name} {word} {shown}", np.array([sign * (value - limit) / unit - slack])


def _dish(freedom: Freedom, shape: Shape) -> Array:
    """(n, 2): points of its face, shaped or kept."""
    main = shape.runs.get(MAIN)
    return np.column_stack(main[:2]) if main else faces(freedom.start.antenna.optics)[0].polyline(33)


def _skin(freedom: Freedom, shape: Shape) -> tuple[Array, Array]:
    """The horn's greatest inner radius up to each height, and those heights."""
    horn = freedom.horn
    if wall := shape.runs.get(HORN):
        r, z = wall.value, horn.throat + wall.along
    else:
        r, z = (np.vstack([curve.polyline(9) for curve in horn.outside[1:]])[::-1] - (horn.thickness, 0))[1:].T
    return np.maximum.accumulate(r), z


def excesses(freedom: Freedom, x: Array) -> dict[str, Array]:
    shape = freedom.shape(x)
    return dict(each for limit in _LIMITS for each in limit(freedom, shape))


def penalty(freedom: Freedom, x: Array) -> tuple[float, Array]:
    """With its gradient, by differences: it needs no field."""

    def at(point: Array) -> float:
        over = (np.concatenate([*excesses(freedom, point).values()]) + _MARGIN).clip(0)
        return _STIFFNESS * float((over**2).sum())

    value = at(x)
    return value, np.array([(at(x + step) - value) / _STEP for step in _STEP * np.eye(len(x))]) if value else 0 * x


def holding(freedom: Freedom, x: Array, within: float = 1.5 * _MARGIN) -> list[str]:
    """The limits that the shape is against, or past."""
    return [name for name, values in excesses(freedom, x).items() if values.max() > -within]
