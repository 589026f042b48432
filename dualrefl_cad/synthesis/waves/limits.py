"""What a shape must keep to, so that it can be made and fits its bounds."""

import math

import numpy as np

from ...design.schema import scale_of
from ...geometry.vectors import Array
from .freedom import HORN, MAIN, SUB, Freedom
from .starts import range_of

_STEEPEST_FACE, _STEEPEST_WALL = math.tan(math.radians(65)), math.tan(math.radians(50))
_MARGIN = 0.04
"""The search aims this far inside each limit, since a penalty lets it stray a little."""


def least_radius(freedom: Freedom) -> float:
    walls = freedom.sizes.main.thickness, freedom.sizes.sub.thickness, freedom.horn.thickness
    return max(freedom.brief.table.min_radius or freedom.wave / 2, 2.2 * max(walls))


def excesses(freedom: Freedom, x: Array) -> dict[str, Array]:
    """By how much each limit is passed, in units of about its own size; negative within it."""
    brief, wave, show, radius = freedom.brief, freedom.wave, scale_of(freedom.brief.design).show, least_radius(freedom)
    values, found = {name: spline.values(x, wave) for name, spline in freedom.splines.items()}, {}
    for name, spline in freedom.splines.items():
        span = freedom.horn.flare_length if name == HORN else np.ptp(freedom.radii(name, x))
        slope, bend = spline.values(x, wave, 1) / span, spline.values(x, wave, 2) / span**2
        part = "horn" if name == HORN else name
        found[f"the {part}'s radius of curvature >= {show(radius, 3)}"] = abs(bend) / (1 + slope**2) ** 1.5 * radius - 1
        found[f"the {part}'s slope"] = abs(slope) / (_STEEPEST_WALL if name == HORN else _STEEPEST_FACE) - 1
        if name == HORN:
            found["no undercut in the horn"] = -4 * slope
    rim, mouth = freedom.radii(SUB, x)[-1], freedom.horn.phase_center_depth + wave * x[1]
    found["the gap from the horn to the subreflector"] = (max(mouth, 0) - values[SUB]) / wave + 0.2
    found["a subreflector in the feed's view"] = -np.diff(np.arctan2(freedom.radii(SUB, x), values[SUB])) * len(
        values[SUB]
    )
    if MAIN in values:
        main, dish = values[MAIN], freedom.radii(MAIN, x)
        hole = freedom.mount.spigot_diameter / 2 if freedom.mount else freedom.inner
        lip = np.interp(hole - 0.05 * wave - freedom.horn.thickness, *_skin(freedom, x))
        found["the gap from the horn to the dish"] = (main[:1] - lip) / wave + 0.1
    else:
        dish, main = freedom.start.antenna.optics._main.polyline(33).T
    end = 0 if freedom.start.antenna.optics.family in ("ade", "adh") else -1
    path = math.hypot(rim, values[SUB][-1]) + math.hypot(dish[end] - rim, main[end] - values[SUB][-1]) - main[end]
    for name, value, unit in (
        ("edge_angle", math.degrees(math.atan2(rim, values[SUB][-1])), 10.0),
        ("path_length", path, 0.1 * path),
    ):
        low, high = range_of(brief, name)
        for sign, limit, word in ((-1, low, ">="), (1, high, "<=")):
            if 0 < limit < math.inf:
                shown = f"{limit:g}°" if name == "edge_angle" else show(limit)
                found[f"{name} {word} {shown}"] = np.array(
                    [sign * (value - limit) / unit - 2 * _MARGIN * (low == high)]
                )
    if depth := brief.table.max_depth:
        found[f"depth <= {show(depth)}"] = (np.append(values[SUB], main).max() - main - depth) / wave
    return found


def _skin(freedom: Freedom, x: Array) -> tuple[Array, Array]:
    """The horn's greatest inner radius up to each height, and those heights."""
    horn = freedom.horn
    if HORN in freedom.splines:
        spline = freedom.splines[HORN]
        r, z = spline.values(x, freedom.wave), horn.throat + spline.shares * horn.flare_length
    else:
        r, z = (np.vstack([curve.polyline(9) for curve in horn.outside[1:]])[::-1] - (horn.thickness, 0))[1:].T
    return np.maximum.accumulate(r), z


def penalty(freedom: Freedom, x: Array) -> tuple[float, Array]:
    """With its gradient, by differences: it needs no field."""

    def at(point: Array) -> float:
        return 2 * float(((np.concatenate([*excesses(freedom, point).values()]) + _MARGIN).clip(0) ** 2).sum())

    value = at(x)
    return value, np.array([(at(x + step) - value) / 1e-7 for step in 1e-7 * np.eye(len(x))]) if value else 0 * x


def holding(freedom: Freedom, x: Array, within: float = 1.5 * _MARGIN) -> list[str]:
    return [name for name, values in excesses(freedom, x).items() if values.max() > -within]
