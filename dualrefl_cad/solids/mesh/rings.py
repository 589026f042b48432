"""Where the rings of vertices go along a curve, and how many vertices each has.

At each place the tolerance and the edge bound allow a longest step along the meridian and a longest
one round the axis. Measured in those two lengths, a triangle is within both limits if it fits in a
circle of diameter 1. Rings of one count, staggered by half a step, give near-equilateral triangles,
the largest that fit; where the count has to change, one narrower band allows any alignment.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...geometry.curve import Curve
from ...geometry.vectors import Array, left, norm, unit

_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 200))) / 2  # closer at the ends, where tips are
_WIDEST_STEP = 30.0  # degrees round the axis, on solids
_GRADING = 0.4  # on sheets, the greatest change of size with distance


@dataclass(frozen=True)
class Limits:
    tolerance: float
    max_edge: float = math.inf
    sheet: bool = False
    """Keep the triangles well shaped, for solvers."""


@dataclass(frozen=True)
class Layout:
    """One way to space the rings. Every way keeps within the limits."""

    narrowest: float = 0.69
    widest: float = 0.87
    """The steps round the axis between which a count is kept; equal for a new count on every ring."""
    by_edges: bool = False
    """A staggered triangle need only have its sides within 1, as is enough where the edge bound rules."""
    stretch: float = 0.0
    """The rings are spread out, in place of adding one, over up to this much length."""
    aspect: float = 1.0
    """On sheets, how much longer the step along the meridian may be than that round the axis."""

    def height(self, width: float) -> float:
        """Of a staggered band."""
        return math.sqrt(1 - width**2 / 4) if self.by_edges else (1 + math.sqrt(1 - width**2)) / 2

    def width(self, height: Array) -> Array:
        """The inverse of `height`."""
        height = height.clip(0.5, 0.995)
        return np.asarray(np.minimum(2 * np.sqrt(1 - height**2 if self.by_edges else height * (1 - height)), 1))


@dataclass(frozen=True, eq=False)
class Rings:
    """The rings along one curve, its ends included."""

    curve: Curve
    u: Array
    counts: Array
    """Steps in the whole sweep."""
    staggered: Array
    """1 where a ring starts half a step early."""
    ruler: tuple[Array, Array]
    """Lengths along the curve and their parameters, to interpolate between."""

    @property
    def points(self) -> Array:
        points = self.curve.at(self.u)
        points[[0, -1]] = self.curve.start, self.curve.end
        return points


@dataclass(frozen=True, eq=False)
class _Field:
    """The longest steps, sampled along a curve."""

    u: Array
    r: Array
    length: Array
    sigma: Array
    """Distance along the curve, in longest meridional steps."""
    around: Array
    """The longest step round the axis."""


def _field(curve: Curve, limits: Limits, aspect: float = 1.0) -> _Field:
    u = np.union1d(curve.count * _SAMPLES, np.arange(curve.count)) if curve.count > 1 else _SAMPLES
    point, first, second = curve.frame(u)
    r, normal = np.maximum(point[:, 0], 0), left(unit(first))
    length = np.append(0, np.cumsum(norm(np.diff(point, axis=0))))
    bend = abs((second * normal).sum(axis=1)) / norm(first) ** 2
    # A chord c on a circle of curvature k stands k·c²/8 off it.
    along = np.minimum(np.sqrt(8 * limits.tolerance / np.maximum(bend, 1e-30)), limits.max_edge)
    around = np.sqrt(8 * limits.tolerance * r / np.maximum(abs(normal[:, 0]), 1e-15))
    for end, step in ((0, 1), (-1, -1)):
        if r[end] == 0:  # no ring is nearer to a tip than about one step, so the limits there do not bind
            reached = np.append(np.flatnonzero((r > 0.6 * around * abs(normal[:, 1]))[::step]), len(r) - 1)[0]
            view = around[::step]
            view[:reached] = np.maximum(view[:reached], view[reached])
    around = np.minimum(around, limits.max_edge)
    if limits.sheet:
        size = np.minimum(np.minimum(along, around), 0.75 * r.max())
        for end in (0, -1):  # the chords of a free edge leave the surface within its own plane
            size[end] = min(size[end], math.sqrt(8 * limits.tolerance * r[end]) / 0.87 or math.inf)
        around = (size + _GRADING * abs(length[:, None] - length)).min(axis=1)
        along = np.minimum(along, aspect * around)
    sigma = np.append(0, np.cumsum(np.diff(length) * (1 / along[1:] + 1 / along[:-1]) / 2))
    return _Field(u, r, length, sigma, around)


def is_square(curve: Curve) -> bool:
    """Whether it sweeps a plane or a cylinder."""
    run, rise = abs(curve.end - curve.start)
    return curve.kind == "line" and bool(min(run, rise) < 1e-12 * max(run, rise))


def _one_band(curve: Curve, sweep: float, limits: Limits) -> Rings | None:
    """A plane or a cylinder of a solid needs no rings but its ends, unless edges are bounded."""
    if not is_square(curve) or limits.sheet or math.isfinite(limits.max_edge):
        return None
    steps = math.radians(sweep) * np.sqrt(curve.polyline()[:, 0] / (8 * limits.tolerance))
    u, counts = np.array([0.0, 1.0]), np.ceil(np.maximum(steps, sweep / _WIDEST_STEP) - 1e-9).astype(np.int64)
    return Rings(curve, u, counts, np.zeros(2, np.int64), (u * norm(curve.end - curve.start), u))


def estimate(curve: Curve, sweep: float, limits: Limits) -> float:
    """About how many triangles `plan` would give, erring high, at a cost that does not depend on it."""
    if band := _one_band(curve, sweep, limits):
        return 2.0 * float(band.counts.sum())
    field = _field(curve, limits)
    steps = math.radians(sweep) * field.r / np.maximum(field.around, 1e-30)
    edges = math.radians(sweep) * np.sqrt(field.r[[0, -1]] / (8 * limits.tolerance)).sum()
    return float(np.trapezoid(steps, field.sigma) * 3.4 + 2 * edges + 2 * steps.max())


def plan(curve: Curve, sweep: float, limits: Limits, layout: Layout) -> Rings:
    if band := _one_band(curve, sweep, limits):
        return band
    field, angle = _field(curve, limits, layout.aspect), math.radians(sweep)
    needed = angle * field.r / np.maximum(field.around, 1e-30)
    sigma, groups = _march(field.sigma, needed, layout, limits.sheet and sweep < 360)
    if curve.kind == "circle" and len(sigma) <= 2 * curve.count:  # a small roll must still look like one
        sigma, groups = np.linspace(0, sigma[-1], 2 * curve.count + 1), np.arange(2 * curve.count + 1)
    u = np.interp(sigma, field.sigma, field.u)
    u[[0, -1]] = 0, curve.count
    r = np.interp(u, field.u, field.r)

    # The widest step that each band allows at its actual height, and from that the least counts.
    height, same = np.diff(sigma), groups[1:] == groups[:-1]
    widest = np.where(same, layout.width(height), np.sqrt(1 - np.minimum(height, 0.99) ** 2))
    if limits.sheet:
        widest = np.minimum(widest, np.where(same, 3.0, 1.8) * height)
    middle = np.interp((u[1:] + u[:-1]) / 2, field.u, field.around)
    around = np.minimum(np.interp(u, field.u, field.around), 1.05 * _either_side(middle))
    counts = angle * r / np.maximum(around * _either_side(widest), 1e-30)
    # Within its own plane a ring's chords must stay near the circle at an edge, and off the next ring.
    sag = _either_side(np.diff(np.interp(u, field.u, field.length))) / 4 if len(u) > 2 else np.full(2, np.inf)
    sag[[0, -1]] = np.minimum(sag[[0, -1]], limits.tolerance)
    counts = np.maximum(counts, angle * np.sqrt(r / (8 * sag)))
    least = sweep / (120 if limits.sheet else _WIDEST_STEP)
    counts = np.ceil(np.maximum(counts, least) - 1e-9).astype(np.int64)
    firsts = np.flatnonzero(np.append(True, ~same))
    counts = np.maximum.reduceat(counts, firsts)[groups]
    return Rings(curve, u, counts, (np.arange(len(u)) - firsts[groups]) % 2, (field.length, field.u))


def _either_side(bands: Array) -> Array:
    """For each ring, the lesser value of the bands beside it."""
    return np.asarray(np.minimum(np.append(bands, np.inf), np.append(np.inf, bands)))


def _march(sigma: Array, needed: Array, layout: Layout, half_steps: bool) -> tuple[Array, Array]:
    """The rings' places, and for each the number of its group of one count. The ends stand alone."""
    total, places, groups, count, width = float(sigma[-1]), [0.0], [0], 0.0, layout.narrowest
    while True:
        here, last = places[-1], math.sqrt(1 - width**2)
        if here + last + min(layout.stretch, 0.1 * here) >= total:
            return np.array([*places, here + last]) * total / (here + last), np.array([*groups, groups[-1] + 1])
        ahead = float(np.interp(here + 0.8, sigma, needed))
        kept = ahead / count if count and layout.widest > layout.narrowest else 0.0
        if layout.narrowest - 0.03 <= kept <= layout.widest and here + 0.8 < total:
            # On a cut plane a staggered ring ends in a half step, whose angle bounds the height.
            places.append(here + min(layout.height(kept), 0.98 * kept if half_steps else 1))
            groups.append(groups[-1])
            width = kept
        else:
            rising = float(np.interp(here + 1.6, sigma, needed)) >= ahead
            new = layout.narrowest if rising else (layout.narrowest + 2 * layout.widest) / 3
            places.append(here + math.sqrt(1 - max(width, new) ** 2))
            groups.append(groups[-1] + 1)
            count, width = float(np.interp(places[-1], sigma, needed)) / new, new
