"""From a table of points to a smooth face.

The face is a function z(r). It follows the points as closely as their digits deserve and no closer, since a curve
forced through rounding errors ripples, and a ripple's curvature ruins both the rays and the wall behind.
"""

import math
from collections.abc import Callable

import numpy as np

from ..design.units import Scale
from ..errors import DesignWarning, refuse
from ..geometry.curve import Curve
from ..geometry.spline import following
from ..geometry.vectors import Array

CLOSENESS = 1e-6
"""Of the rim's radius: how near a face's arcs are to the smooth curve."""
Height = Callable[[Array, int], Array]
"""z, or a derivative of it, at values of r."""


def face_of(height: Height, inner: float, outer: float, tolerance: float) -> Curve:
    def curve(s: Array, derivative: int) -> Array:
        r = inner + s if derivative == 0 else np.full(len(s), float(derivative == 1))
        return np.column_stack([r, height(inner + s, derivative)])

    return Curve(following(curve, outer - inner, tolerance, 16).arcs, "profile")


def fitted_face(points: Array, smoothing: float | None, field: str, scale: Scale) -> tuple[Curve, list[DesignWarning]]:
    """`field` is "main" or "sub"."""
    r, z = _in_order(points, f"{field}.profile", scale).T
    slack, notes = max(_rounding(r, z), CLOSENESS * r[-1] / 2), []
    if smoothing:
        height = _simplest(r, z, lambda gaps: math.sqrt((gaps**2).mean()) <= max(smoothing, slack / 2), len(r) // 3)
        gaps = abs(height(r, 0) - z)
        message = f"{field}.profile was smoothed: "
        message += f"by {scale.fine(math.sqrt((gaps**2).mean()))} RMS, and {scale.fine(gaps.max())} at most"
        notes.append(DesignWarning("profile_smoothed", message, note=True))
    else:
        _refuse_noise(r, z, slack, field, scale)
        height = _simplest(r, z, lambda gaps: abs(gaps).max() <= slack, None)
    return face_of(height, r[0], r[-1], CLOSENESS * r[-1] / 2), notes


def _in_order(points: Array, field: str, scale: Scale) -> Array:
    """Outward, without points given twice."""
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    backward = points[0, 0] > points[-1, 0]
    steps = np.diff(points[:, 0]) * (-1 if backward else 1)
    if len(points) < 3 or points[:, 0].min() < 0:
        raise refuse(field, "needs three points or more, on one side of the axis: r must not be negative")
    if (steps <= 0).any():
        k = int((steps <= 0).argmax()) + 1
        raise refuse(
            field,
            f"folds back at r = {scale.show(points[k, 0])}, z = {scale.show(points[k, 1])}; a face must have one z for "
            "each r, in order. Give the reflecting face alone",
        )
    return np.asarray(points[::-1] if backward else points)


def _rounding(r: Array, z: Array) -> float:
    """How far in z the last digits can have moved a point, in mm or in inches; 0 for short round numbers."""

    def last_place(values: Array) -> float:
        places = (unit * 10.0**-digits for digits in range(9) for unit in (1.0, 25.4))
        exact = (
            place
            for place in sorted(places, reverse=True)
            if abs(values / place - np.round(values / place)).max() < 1e-4
        )
        return next(exact, 0.0)

    even = np.ptp(np.diff(r)) < 1e-9 * r[-1]
    slope = float(np.quantile(abs(np.diff(z) / np.diff(r)), 0.9))
    found = 0.6 * (last_place(z) + (0 if even else slope * min(last_place(r), 10 * last_place(z))))
    return found if len(r) > 8 and found < 1e-3 * r[-1] else 0.0


def _simplest(r: Array, z: Array, close_enough: Callable[[Array], bool], most: int | None) -> Height:
    """The cubic spline of fewest spans that comes close enough; failing that, one of `most`, or through every point."""
    from scipy.interpolate import CubicSpline, make_lsq_spline

    spans, found = 1, None
    while spans <= min(most or len(r) // 3, 300) and len(r) > 5:
        inner = np.interp(np.linspace(0, len(r) - 1, spans + 1), np.arange(len(r)), r)
        found = make_lsq_spline(r, z, np.concatenate([[r[0]] * 3, inner, [r[-1]] * 3]))
        if close_enough(found(r) - z):
            return found  # type: ignore[no-any-return]
        spans = math.ceil(1.4 * spans)
    return found if most and found else CubicSpline(r, z)  # type: ignore[no-any-return]


def _refuse_noise(r: Array, z: Array, slack: float, field: str, scale: Scale) -> None:
    """Noise shows as points that lie off the cubic through their neighbours, to each side in turn."""
    if len(r) < 7:
        return
    window = np.arange(2, len(r) - 2)[:, None] + np.array([-2, -1, 1, 2])
    x = r[window] - r[2:-2, None]
    weights = [np.prod([x[:, m] / (x[:, m] - x[:, k]) for m in range(4) if m != k], axis=0) for k in range(4)]
    off = z[2:-2] - (np.transpose(weights) * z[window]).sum(axis=1)
    middle = off[1:-1]
    zigzag = (off[:-2] * middle < -0.25 * middle**2) & (off[2:] * middle < -0.25 * middle**2)
    usual = max(abs(2 * np.polyfit(r, z, 2)[0]), 0.1 / r[-1])
    ripples = np.flatnonzero(
        zigzag & (abs(middle) > 3 * slack) & (2 * abs(middle) / -(x[1:-1, 1] * x[1:-1, 2]) > 0.2 * usual)
    )
    if len(ripples):
        worst = ripples[abs(middle[ripples]).argmax()]
        raise refuse(
            f"{field}.profile",
            f"is noisy: the point at r = {scale.show(r[worst + 3])} lies {scale.fine(abs(middle[worst]), 2)} off "
            f"the curve of its neighbours. Correct it, or set {field}.smoothing to the points' RMS error, "
            f"about {scale.at_least(math.sqrt((off**2).mean() / 1.7))}",
        )
