"""The boundary of figures that touch along straight edges."""

from collections.abc import Sequence

import numpy as np

from .curve import Curve, line
from .vectors import Array, cross, dot, norm

Owned = tuple[Curve, int]
"""A curve, and the number of the figure that it came from."""


def boundaries(figures: Sequence[Sequence[Curve]], tolerance: float) -> list[list[Owned]]:
    """Chains of curves end to end, less the edges that two figures share. A figure may be open at the axis."""
    corners = [np.array([point for curve in figure for point in (curve.start, curve.end)]) for figure in figures]
    pieces: list[Owned] = []
    for index, figure in enumerate(figures):
        others = np.vstack([np.empty((0, 2)), *corners[:index], *corners[index + 1 :]])
        pieces += [(piece, index) for curve in figure for piece in split_at(curve, others, tolerance)]
    starts, ends = (np.array([getattr(curve, end) for curve, _ in pieces]) for end in ("start", "end"))
    follows = norm(ends[:, None] - starts) < tolerance
    straight = np.array([curve.kind == "line" for curve, _ in pieces])
    left = ~(follows & follows.T & straight & straight[:, None]).any(axis=1)
    chains = []
    while left.any():
        loose = left & ~follows[left].any(axis=0)
        chain = [int((loose if loose.any() else left).argmax())]
        left[chain[0]] = False
        while (options := np.flatnonzero(follows[chain[-1]] & left)).size:
            chain.append(int(min(options, key=lambda k: pieces[k][1] != pieces[chain[-1]][1])))
            left[chain[-1]] = False
        chains.append([pieces[k] for k in chain])
    return chains


def split_at(curve: Curve, points: Array, tolerance: float) -> list[Curve]:
    """A line in pieces, between those of the points that lie on it."""
    if curve.kind != "line":
        return [curve]
    step, offsets = curve.end - curve.start, points - curve.start
    along, length = dot(offsets, step) / norm(step), float(norm(step))
    on = (abs(cross(step, offsets)) < tolerance * length) & (along > tolerance) & (along < length - tolerance)
    if not on.any():
        return [curve]
    order = np.argsort(along[on])
    inner = points[on][order][np.diff(along[on][order], prepend=0) > tolerance]
    return list(map(line, [curve.start, *inner], [*inner, curve.end]))
