"""Where curves cross each other, and where points lie on them."""

import numpy as np

from .curve import Curve
from .vectors import Array, cross, dot, norm

_CHORDS_AN_ARC, _FEWEST_CHORDS = 2, 32
_NEWTON_STEPS = 5
_GRAZING = 1e-4  # radians: curves that meet at less run together, and do not cross
_PAST_A_CHORD = 0.05  # of its length, since a crossing at a joint must not fall between two chords


def _samples(curve: Curve) -> Array:
    return curve.spread(2 if curve.kind == "line" else max(_CHORDS_AN_ARC * curve.count, _FEWEST_CHORDS) + 1)


def places_on(curve: Curve, points: Array, tolerance: float) -> Array:
    """The parameters of those of the points (n, 2) that lie on the curve."""
    u = _samples(curve)
    u = u[norm(curve.at(u) - points[:, None]).argmin(axis=1)]
    for _ in range(1 if curve.kind == "line" else _NEWTON_STEPS):
        at, heading, _ = curve.frame(u)
        u = (u + dot(points - at, heading) / dot(heading, heading)).clip(0, curve.count)
    return np.asarray(u[norm(curve.at(u) - points) < tolerance])


def crossings(one: Curve, other: Curve, tolerance: float) -> tuple[Array, Array]:
    """The parameters on each. The chords of one are cut with the other, and Newton's method finishes."""
    if other.kind == "line" and one.kind != "line":
        return crossings(other, one, tolerance)[::-1]
    marks = _samples(one)
    corners = one.at(marks)
    chords = np.diff(corners, axis=0)
    along, v = other.meet(corners[:-1], chords / norm(chords)[:, None])
    shares = along / norm(chords)[:, None]
    chord, root = np.nonzero(abs(shares - 0.5) < 0.5 + _PAST_A_CHORD)
    u, v = marks[chord] + shares[chord, root] * (marks[1] - marks[0]), v[chord, root]
    for _ in range(_NEWTON_STEPS):
        if not len(u):
            return u, v
        (a, d_a, _), (b, d_b, _) = one.frame(u), other.frame(v)
        turn = cross(d_a, d_b)
        steep = abs(turn) > _GRAZING * norm(d_a) * norm(d_b)
        u = (u[steep] + cross(b - a, d_b)[steep] / turn[steep]).clip(0, one.count)
        v = (v[steep] + cross(b - a, d_a)[steep] / turn[steep]).clip(0, other.count)
        if one.kind == "line":
            break
    met = norm(one.at(u) - other.at(v)) < tolerance
    return u[met], v[met]
