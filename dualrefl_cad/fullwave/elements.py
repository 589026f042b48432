"""Curves cut into curved elements.

Current and charge grow without bound at an edge. Beside one, an element's parameter slows almost to a halt, which
gives its polynomials nearly that growth at no cost in unknowns.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..geometry.curve import Curve
from ..geometry.vectors import Array, angle_between, cross, dot, norm

DEGREE = 9
"""Of the polynomials that give an element's shape."""
HIGHEST_ORDER = 7
AIR, METAL = 0, -1
"""The numbers of two media. Those of the plastics count from 1."""
JOINED = 1e-6
"""Ends as near as this are one point."""
_WAVE = 2 * math.pi
_BLUNT = math.radians(25)  # a corner of plastic, at which the field is far less singular than at one of metal
_RULER_MARKS = 513
_SHARP = math.radians(3)
NODES = -np.cos(np.linspace(0, np.pi, DEGREE + 1))
_FIT = np.linalg.inv(np.vander(NODES, increasing=True))


@dataclass(frozen=True)
class Density:
    longest: float
    """Element, in wavelengths."""
    at_edges: float
    """The length of one beside an edge."""
    least_order: int
    orders_a_wave: float
    crawl: float
    """The parameter's speed at an edge."""
    turn: float
    """The most by which an element's direction changes, in radians."""

    def guided(self) -> "Density":
        """For a horn, where the wave runs along the wall and errors add up over its length."""
        return replace(self, longest=0.65 * self.longest, orders_a_wave=1.5 * self.orders_a_wave, turn=0.65 * self.turn)

    def within(self, index: float) -> "Density":
        """For a surface with a medium of this refractive index beside it."""
        return replace(
            self, longest=self.longest / index, at_edges=self.at_edges / index, orders_a_wave=self.orders_a_wave * index
        )

    def order(self, length: float, edges: int) -> int:
        return min(math.ceil(self.least_order - 0.3 + self.orders_a_wave * length / _WAVE) + (edges > 0), HIGHEST_ORDER)


NORMAL = Density(1.6, 0.3, 2, 2.6, 0.1, math.pi / 2)
FINE = Density(1.2, 0.15, 3, 3.5, 0.03, 3 * math.pi / 8)


class Element(NamedTuple):
    shape: Array
    """(2, DEGREE + 1): ρ and z as polynomials in x, which runs from −1 to 1."""
    order: int
    curve: int
    """The number of the curve that it lies on, counted through all chains."""
    shares: Array
    """(DEGREE + 1,): how far along that curve its nodes are, from 0 to 1."""
    left: int = AIR
    right: int = METAL


class Stretch(NamedTuple):
    """A curve between two media."""

    curve: Curve
    owner: int
    """The number of the outline that it came from."""
    left: int = AIR
    right: int = METAL


Chain = Sequence[Stretch]
"""End to end: all of a body of metal, or of one interface. It closes on itself, or ends on the axis, in a free edge
or on another chain."""


def is_closed(chain: Chain) -> bool:
    start = chain[0].curve.start
    return bool(norm(start - chain[-1].curve.end) < JOINED and start[0] > JOINED)


def cut_up(chains: Sequence[Chain], densities: Sequence[Density]) -> list[list[Element]]:
    """The elements of each chain, in order. Each curve has its own density."""
    edges = [_edges(chain) for chain in chains]
    corners = [
        np.array([each.curve.start for each, edge in zip(chain, flags, strict=False) if edge]).reshape(-1, 2)
        for chain, flags in zip(chains, edges, strict=True)
    ]
    found: list[list[Element]] = []
    number = 0
    for index, chain in enumerate(chains):
        foreign = np.vstack([np.empty((0, 2)), *corners[:index], *corners[index + 1 :]])
        found.append([])
        for k, stretch in enumerate(chain):
            found[-1] += _elements_of(stretch, number, edges[index][k : k + 2], foreign, densities[number])
            number += 1
    return found


def shape_through(points: Array) -> Array:
    """From an element's nodes (..., DEGREE + 1, 2)."""
    return np.asarray(np.swapaxes(_FIT @ points, -1, -2))


@lru_cache(maxsize=256)
def ruler(curve: Curve) -> tuple[Array, Array, Array]:
    """Parameters, with the length up to each, and the points there."""
    u = curve.spread(2 if curve.kind == "line" else max(_RULER_MARKS, 8 * curve.count + 1))
    points = curve.at(u)
    return u, np.append(0, np.cumsum(norm(np.diff(points, axis=0)))), points


def _edges(chain: Chain) -> list[bool]:
    """At each joint, ends included: whether the field may be singular there."""

    def heading(stretch: Stretch, end: int) -> Array:
        legs = stretch.curve.points[-end]
        return np.asarray(legs[1 + end] - legs[end])

    def juts(before: Stretch, after: Stretch) -> bool:
        turn = angle_between(heading(before, 1), heading(after, 0))
        return (turn < -_SHARP or before.left != after.left) if before.right == METAL else abs(turn) > _BLUNT

    def pointed(stretch: Stretch, end: int) -> bool:
        run, rise = abs(heading(stretch, end))
        sharp = _SHARP if stretch.right == METAL else _BLUNT
        return bool((stretch.curve.end if end else stretch.curve.start)[0] > JOINED or rise > sharp * run)

    inner = [juts(before, after) for before, after in pairwise(chain)]
    if is_closed(chain):
        return [joint := juts(chain[-1], chain[0]), *inner, joint]
    return [pointed(chain[0], 0), *inner, pointed(chain[-1], 1)]


def _elements_of(stretch: Stretch, number: int, edges: list[bool], foreign: Array, density: Density) -> list[Element]:
    curve = stretch.curve
    u, lengths, points = ruler(curve)
    cost = lengths / (density.longest * _WAVE)  # in elements
    if curve.kind != "line":
        steps = np.diff(points, axis=0)
        turns = np.arctan2(cross(steps[:-1], steps[1:]), dot(steps[:-1], steps[1:]))
        cost[2:] += np.cumsum(abs(turns)) / density.turn
    marks = [0.0, *_facing(points, lengths, foreign, density.at_edges * _WAVE), float(lengths[-1])]
    sharp = [edges[0], *[True] * (len(marks) - 2), edges[1]]
    spans = [
        span
        for k in range(len(marks) - 1)
        for span in _spans(marks[k], marks[k + 1], sharp[k], sharp[k + 1], lengths, cost, density)
    ]
    along = np.array([start + (stop - start) * _pace(*ends, density.crawl) for start, stop, ends in spans])
    shapes, costs = shape_through(curve.at(np.interp(along, lengths, u))), np.interp(along, lengths, cost)
    sizes = ((costs[:, -1] - costs[:, 0]) * density.longest * _WAVE).tolist()
    return [
        Element(shape, density.order(size, sum(span[2])), number, shares, stretch.left, stretch.right)
        for shape, size, span, shares in zip(shapes, sizes, spans, along / lengths[-1], strict=True)
    ]


def _facing(points: Array, lengths: Array, corners: Array, reach: float) -> list[float]:
    """The lengths along a curve at which another body's corner stands close by."""
    low, high = points.min(axis=0) - reach / 2, points.max(axis=0) + reach / 2
    marks: list[float] = []
    for corner in corners[((corners > low) & (corners < high)).all(axis=1)]:
        steps = np.diff(points, axis=0)
        shares = (((corner - points[:-1]) * steps).sum(axis=1) / (steps**2).sum(axis=1)).clip(0, 1)
        gaps = norm(points[:-1] + shares[:, None] * steps - corner)
        k = int(gaps.argmin())
        at = float(lengths[k] + shares[k] * (lengths[k + 1] - lengths[k]))
        if gaps[k] < reach / 2 and min(abs(at - other) for other in (0, lengths[-1], *marks)) > max(
            gaps[k], reach / 20
        ):
            marks.append(at)
    return sorted(marks)


def _spans(
    start: float, stop: float, first: bool, last: bool, lengths: Array, cost: Array, density: Density
) -> list[tuple[float, float, tuple[bool, bool]]]:
    """Each element's two ends, and whether each is at an edge."""
    small = density.at_edges * _WAVE
    if stop - start < 1.3 * small:
        inner = np.array([start, stop])
    elif stop - start < (first + last + 0.6) * small:
        inner = np.linspace(start, stop, 3)
    else:
        low, high = start + first * small, stop - last * small
        ends = np.interp([low, high], lengths, cost)
        inner = np.interp(np.linspace(ends[0], ends[1], math.ceil(ends[1] - ends[0] - 1e-9) + 1), cost, lengths)
        inner = np.concatenate([[start] * first, inner, [stop] * last])
    count = len(inner) - 1
    return [(inner[k], inner[k + 1], (first and k == 0, last and k == count - 1)) for k in range(count)]


@cache
def _pace(first: bool, last: bool, crawl: float) -> Array:
    """How far along an element its nodes are."""
    t = (NODES + 1) / 2
    slowed = t * t * (3 - 2 * t) if first and last else t * t if first else t * (2 - t) if last else t
    return np.asarray(crawl * t + (1 - crawl) * slowed)
