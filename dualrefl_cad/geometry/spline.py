"""Smooth chains of arcs through points."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from .curve import Curve, line, polynomial
from .vectors import Array, cross, dot, norm

Smooth = Callable[[Array, int], Array]
"""Points, or a derivative of them, at values of a parameter."""
_MOST_ARCS = 512
_CORNER = math.radians(25)


def chords(points: Array) -> Array:
    """The length of the polygon up to each point."""
    return np.append(0, np.cumsum(norm(np.diff(points, axis=0))))


def through(points: Array, tolerance: float, least: int = 4) -> Curve:
    """Within `tolerance` of the cubic spline through the points, with the same ends."""
    from scipy.interpolate import CubicSpline

    along = chords(points)
    return following(CubicSpline(along, points), along[-1], tolerance, least)


def following(curve: Smooth, length: float, tolerance: float, least: int = 4) -> Curve:
    """A chain near `curve(s, derivative)`, for s from 0 to `length`. Its error falls as the cube of an arc's length."""
    count, s = least, np.linspace(0, length, 2049)
    weight = norm(curve(s, 3)) ** (1 / 3)
    measure = np.append(0, np.cumsum(weight[1:] + weight[:-1] + weight.mean() + 1e-30))
    while True:
        knots = np.interp(np.linspace(0, measure[-1], count + 1), measure, s)
        chain = _quadratic(curve, knots)
        u = np.linspace(0, count, 4 * count + 1)
        at = np.interp(u, np.arange(count + 1), knots)
        error = float(abs(cross(chain.at(u) - curve(at, 0), curve(at, 1)) / norm(curve(at, 1))).max())
        if error <= tolerance or count == _MOST_ARCS:
            return chain
        count = min(math.ceil(1.1 * count * min((error / tolerance) ** (1 / 3), 4)), _MOST_ARCS)


def _quadratic(curve: Smooth, knots: Array) -> Curve:
    """The quadratic spline with these knots through the curve's ends and the middles of its spans."""
    from scipy.interpolate import make_interp_spline

    sites = np.concatenate([knots[:1], (knots[1:] + knots[:-1]) / 2, knots[-1:]])
    spline = make_interp_spline(sites, curve(sites, 0), 2, np.concatenate([knots[[0, 0]], knots, knots[[-1, -1]]]))
    joints = spline(knots)
    joints[[0, -1]] = curve(knots[[0, -1]], 0)
    return polynomial(np.stack([joints[:-1], spline.c[1:-1], joints[1:]], axis=1), "spline")


def with_corners(points: Array, tolerance: float, bulge: float = math.inf) -> tuple[Curve, ...]:
    """Lines and smooth chains. A corner is a turn of over 25°, the end of a straight run, or a point given twice.

    Fewer than five points between corners are joined by lines, and so are those where a curve would `bulge` further.
    """
    twice = norm(np.diff(points, axis=0)) <= tolerance
    marked, points = np.append(twice, False)[np.append(True, ~twice)], points[np.append(True, ~twice)]
    steps = np.diff(points, axis=0)
    turns = abs(np.arctan2(cross(steps[:-1], steps[1:]), dot(steps[:-1], steps[1:])))
    straight = np.concatenate([[False], turns < 1e-9, [False]])
    beside = np.concatenate([[0], turns, [0]])
    kink = (straight[:-2] | straight[2:]) & (turns > 0.02) & (turns > 5 * np.maximum(beside[:-2], beside[2:]))
    kink |= turns * np.maximum(norm(steps[:-1]), norm(steps[1:])) / 8 > bulge
    corners = [0, *(np.flatnonzero((turns > _CORNER) | kink | marked[1:-1]) + 1), len(points) - 1]
    curves: list[Curve] = []
    for first, last in pairwise(corners):
        run = points[first : last + 1]
        if straight[first + 1 : last].all():
            curves.append(line(run[0], run[-1]))
        elif len(run) < 5:
            curves += map(line, run[:-1], run[1:])
        else:
            arcs = through(run, tolerance).arcs
            arcs[-1, 2, 0] *= run[-1, 0] != 0  # an end on the axis is exactly there
            curves.append(Curve(arcs, "spline"))
    return tuple(curves)
