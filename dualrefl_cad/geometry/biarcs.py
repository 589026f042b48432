"""A curve as circular arcs that meet on common tangents, for machines that know only G1, G2 and G3."""

import math

import numpy as np

from .curve import Curve
from .vectors import Array, angle_between, cross, dot, norm, unit


def biarcs(curve: Curve, tolerance: float) -> list[tuple[Array, Array, float]]:
    """Each arc's start, end and anticlockwise turn in radians; a turn of 0 is a straight line."""
    along = curve.spread(1025)
    length = np.append(0, np.cumsum(norm(np.diff(curve.at(along), axis=0))))

    def fit(low: float, high: float, depth: int) -> list[tuple[Array, Array, float]]:
        u = np.interp(np.linspace(low, high, 41), length, along)
        points, (first, last) = curve.at(u), curve.tangent(u[[0, -1]])
        a, b = points[0], points[-1]
        if depth == 0 and abs(cross(unit(b - a), points - a)).max() < tolerance / 2:
            return [(a, b, 0.0)]
        # With equal legs d from each end, the joint is the middle of the leg between them.
        chord, both = b - a, first + last
        reach = dot(chord, chord) / (
            dot(chord, both) + math.sqrt(dot(chord, both) ** 2 + (4 - dot(both, both)) * dot(chord, chord))
        )
        joint = (a + b + reach * (first - last)) / 2
        arcs = [(a, joint, 2 * angle_between(first, joint - a)), (joint, b, 2 * angle_between(b - joint, last))]
        in_first = dot(points - joint, chord) < 0
        error = np.where(in_first, _off(points, *arcs[0]), _off(points, *arcs[1])).max()
        if error < 0.9 * tolerance or depth == 16:
            return arcs
        return fit(low, (low + high) / 2, depth + 1) + fit((low + high) / 2, high, depth + 1)

    return fit(0.0, float(length[-1]), 0)


def _off(points: Array, start: Array, end: Array, turn: float) -> Array:
    """The distance from the arc's circle, in a form that holds as it straightens."""
    chord, offset = end - start, points - start
    cos, sin = math.cos(turn / 2), math.sin(turn / 2)
    tangent, curvature = unit(chord) @ np.array([[cos, -sin], [sin, cos]]), 2 * sin / norm(chord)
    return np.asarray(abs(cross(tangent, offset) - curvature * dot(offset, offset) / 2))
