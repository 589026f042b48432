"""Figures laid over each other, the first on top: the boundaries that show, and what is left of each figure.

A figure is a simple outline that runs clockwise. It may be open at the axis.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .crossings import crossings, places_on
from .curve import Curve, joined, line
from .vectors import Array, angle_between, left, norm, unit

EMPTY = -1
_TOLERANCE = 2e-7  # of the whole's size: points as near as this are one
_ASIDE = 3.0  # tolerances, at which a piece's two sides are tried
_OUTWARD = np.array([np.cos(0.3), np.sin(0.3)])  # a ray that leaves the axis behind, and runs along no edge


class Piece(NamedTuple):
    curve: Curve
    left: int
    """The figure that shows on that side, or EMPTY. It is never above the one on the right."""
    right: int


class Tangled(Exception):
    """The pieces do not close, since two outlines all but coincide."""

    def __init__(self, figure: int, place: Array) -> None:
        super().__init__(figure, place)
        self.figure, self.place = figure, place


def overlay(figures: Sequence[Sequence[Curve]]) -> list[Piece]:
    """Each boundary once, in the order of the figures. Pieces that meet have the same point exactly."""
    figures = [[curve for curve in figure if curve.arcs[..., 0].any()] for figure in figures]
    curves = [curve for figure in figures for curve in figure]
    owners = np.repeat(np.arange(len(figures)), list(map(len, figures)))
    boxes = np.array([(curve.points.min(axis=(0, 1)), curve.points.max(axis=(0, 1))) for curve in curves])
    tolerance = _TOLERANCE * float(np.ptp(boxes.reshape(-1, 2), axis=0).max())
    cuts = _cuts(curves, owners, boxes + np.array([[-tolerance], [tolerance]]), tolerance)
    pieces = [
        (piece, int(owner))
        for curve, owner, own in zip(curves, owners, cuts, strict=True)
        for piece in _cut(curve, own, tolerance)
    ]
    sides = _sides(figures, pieces, _ASIDE * tolerance)
    shown = [
        Piece(curve, int(left), owner)
        for (curve, owner), (left, right) in zip(pieces, sides, strict=True)
        if right == owner and (left == EMPTY or left > owner)
    ]
    return _snapped(shown, _ASIDE * tolerance)


def _cuts(curves: list[Curve], owners: Array, boxes: Array, tolerance: float) -> list[list[float]]:
    """The parameters on each curve at which another figure crosses it, or has a corner on it."""
    found: list[list[float]] = [[] for _ in curves]
    meet = (boxes[:, None, 0] <= boxes[:, 1]).all(axis=2)
    meet &= meet.T & (owners[:, None] != owners)
    for index in np.flatnonzero(meet.any(axis=1)):
        others = np.flatnonzero(meet[index])
        corners = np.array([point for other in others for point in (curves[other].start, curves[other].end)])
        if (boxed := ((corners >= boxes[index, 0]) & (corners <= boxes[index, 1])).all(axis=1)).any():
            found[index] += places_on(curves[index], corners[boxed], tolerance).tolist()
        for other in others[others > index]:
            here, there = crossings(curves[index], curves[other], tolerance)
            found[index] += here.tolist()
            found[other] += there.tolist()
    return found


def _cut(curve: Curve, cuts: list[float], tolerance: float) -> list[Curve]:
    if not cuts:
        return [curve]
    marks, last = [0.0], curve.start
    for u, point in zip(sorted(cuts), curve.at(sorted(cuts)), strict=True):
        if min(norm(point - last), norm(point - curve.end)) > _ASIDE * tolerance:
            marks, last = [*marks, u], point
    if len(marks) == 1:
        return [curve]
    return [curve.between(start, stop) for start, stop in pairwise([*marks, curve.count])]


def _sides(figures: Sequence[Sequence[Curve]], pieces: list[tuple[Curve, int]], aside: float) -> Array:
    """(n, 2): the figure that shows just to the left of each piece's middle, and to its right."""
    middles, headings = np.array([curve.frame(curve.count / 2)[:2] for curve, _ in pieces]).swapaxes(0, 1)
    lefts, owners = aside * left(unit(headings)), np.array([owner for _, owner in pieces])
    points, found = np.stack([middles + lefts, middles - lefts], axis=1), np.full((len(pieces), 2), EMPTY)
    for index in reversed(range(len(figures))):
        found[owners == index, 1] = index
        found[(owners != index)[:, None] & holds(figures[index], points)] = index
    return found


def holds(figure: Sequence[Curve], points: Array) -> Array:
    """Whether each point (..., 2) is inside: a ray from there crosses the outline an odd number of times."""
    arcs = joined(figure)
    low, high = arcs.points.min(axis=(0, 1)), arcs.points.max(axis=(0, 1))
    found = np.asarray(((points >= low) & (points <= high)).all(axis=-1))
    if found.any():
        along = arcs.meet(points[found], np.broadcast_to(_OUTWARD, points[found].shape), slack=0)[0]
        found[found] = (along > 0).sum(axis=1) % 2 == 1
    return found


def _snapped(pieces: list[Piece], reach: float) -> list[Piece]:
    """Each end goes to the first end within reach of it."""
    ends = np.array([(piece.curve.start, piece.curve.end) for piece in pieces]).reshape(-1, 2)
    firsts = (norm(ends[:, None] - ends) < reach).argmax(axis=1)
    targets = ends[firsts[firsts]].reshape(-1, 2, 2)
    found = []
    for piece, (start, end) in zip(pieces, targets, strict=True):
        curve = piece.curve
        if (start != curve.start).any() or (end != curve.end).any():
            arcs = curve.arcs.copy()
            arcs[0, 0, :2], arcs[-1, 2, :2] = start * arcs[0, 0, 2], end * arcs[-1, 2, 2]
            curve = line(start, end) if curve.kind == "line" else Curve(arcs, curve.kind)
        found += [piece._replace(curve=curve)] * bool((start != end).any() or curve.count > 1)
    return found


def linked(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """As chains, end to end. One that has a loose end starts there."""
    if not pieces:
        return []
    starts, ends = (np.array([getattr(piece.curve, end) for piece in pieces]) for end in ("start", "end"))
    follows = (norm(ends[:, None] - starts) < 1e-12 * abs(starts).max()) & (starts[:, 0] > 0)
    unused, chains = np.ones(len(pieces), bool), []
    while unused.any():
        loose = unused & ~follows[unused].any(axis=0)
        chain = [int((loose if loose.any() else unused).argmax())]
        unused[chain[0]] = False
        while options := np.flatnonzero(follows[chain[-1]] & unused).tolist():
            before = pieces[chain[-1]].curve
            chain.append(min(options, key=lambda k: _turn(before, pieces[k].curve)))
            unused[chain[-1]] = False
        chains.append([pieces[k] for k in chain])
    return chains


def _turn(before: Curve, after: Curve) -> float:
    """Where two ways lead on, the one that turns most to the right keeps to the same patch."""
    return angle_between(before.end - before.points[-1, 1], after.points[0, 1] - after.start)


def left_of(pieces: Sequence[Piece], figure: int) -> list[tuple[Curve, ...]]:
    """The closed outlines of what shows of one figure. One that runs anticlockwise is a hole in another."""
    own = [piece for piece in pieces if piece.right == figure]
    own += [Piece(piece.curve.reversed(), piece.right, figure) for piece in pieces if piece.left == figure]
    chains = [[piece.curve for piece in chain] for chain in linked(own)]
    on_the_axis = [chain for chain in chains if not chain[0].start[0]]
    loops = [tuple(chain) for chain in chains if chain[0].start[0]]
    while on_the_axis:
        loop = on_the_axis.pop(0)
        while True:  # up the axis, to the next chain that leaves it
            end = loop[-1].end
            above = [chain for chain in (*on_the_axis, loop) if chain[0].start[1] >= end[1]]
            if end[0] or not above:
                raise Tangled(figure, end)
            following = min(above, key=lambda chain: chain[0].start[1])
            loop += [line(end, following[0].start)] * bool(following[0].start[1] > end[1])
            if following is loop:
                break
            on_the_axis = [chain for chain in on_the_axis if chain is not following]
            loop += following
        loops.append(tuple(loop))
    for closed in loops:
        if norm(closed[0].start - closed[-1].end) > 1e-12 * abs(closed[0].points).max():
            raise Tangled(figure, closed[-1].end)
    return loops
