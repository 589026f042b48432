"""A body of revolution as rings of vertices, stitched into bands of triangles."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import ExportError
from ..optics.curve import Array, Curve
from ..parts.shapes import Revolve, cos_sin, on_axis
from .checks import shape_of_triangles
from .gauge import Reading, gauge
from .rings import Layout, Limits, Rings, plan

LEAST_ANGLE = 25.0
"""Of a sheet's triangles, in degrees."""
_FEW = 20_000  # triangles; with more, the layout hardly changes the mean edge
_SHEET_LAYOUTS = [
    Layout(narrowest, widest, stretch=stretch, aspect=aspect)
    for aspect in (1.0, 1.5)
    for narrowest, widest in (
        (0.69, 0.87), (0.78, 0.86), (0.7, 0.7), (0.76, 0.76), (0.62, 0.62), (0.82, 0.82), (0.55, 0.55), (0.73, 0.8)
    )
    for stretch in (0.0, 0.7)
]  # fmt: skip
_BLOCK = 1 << 17  # steps stitched at a time, which bounds the memory in use


class Triangles(NamedTuple):
    vertices: Array
    faces: Array
    error: float
    """The greatest distance from the true surface."""


def _fitted(curve: Curve, sweep: float, limits: Limits, layout: Layout) -> tuple[Rings, Reading]:
    """Rings that are measured to be within the limits."""
    aim = replace(limits, tolerance=0.97 * limits.tolerance)
    while aim.tolerance > limits.tolerance / 8 and aim.max_edge >= limits.max_edge / 2:
        rings = plan(curve, sweep, aim, layout)
        reading = gauge(rings, sweep, math.isfinite(limits.max_edge))
        error, edge = reading.error / limits.tolerance, reading.longest_edge / limits.max_edge
        if error <= 1 and edge <= 1:
            return rings, reading
        aim = replace(
            aim,
            tolerance=aim.tolerance / (min(error, 2) * 1.02 if error > 1 else 1),
            max_edge=aim.max_edge / (edge * 1.002 if edge > 1 else 1),
        )
    raise ExportError("no mesh was found within export.tolerance and export.max_edge")


def _well_shaped(curve: Curve, sweep: float, limits: Limits) -> tuple[Rings, Reading]:
    """For a sheet: the first layout with good angles and long edges, or else the best."""
    edges_rule = limits.max_edge**2 * abs(curve.curvature(curve.spread(33))).max() < 4 * limits.tolerance
    tried = []
    for layout in _SHEET_LAYOUTS:
        rings, _ = found = _fitted(curve, sweep, limits, replace(layout, by_edges=bool(edges_rule)))
        vertices, faces, _ = _stitch(rings.points, rings.counts, rings.staggered, Revolve((curve,), 0, sweep), False)
        _, mean, angle = shape_of_triangles(vertices, faces)
        tried.append((min(angle, LEAST_ANGLE + 0.01), mean, found))
        could_lengthen = math.isfinite(limits.max_edge) and mean < 0.8 * limits.max_edge and len(faces) < _FEW
        if angle > LEAST_ANGLE + 0.01 and not could_lengthen:
            break
    return max(tried, key=lambda trial: trial[:2])[2]


def revolve(shape: Revolve, limits: Limits) -> Triangles:
    curves = list(shape.outline)
    axis = [i for i, curve in enumerate(curves) if on_axis(curve)]
    if axis:
        curves = curves[axis[0] + 1 :] + curves[: axis[0]]
    loop = not axis and not shape.sheet
    found = [
        _well_shaped(curve, shape.sweep, limits) if shape.sheet else _fitted(curve, shape.sweep, limits, Layout())
        for curve in curves
    ]
    plans, readings = zip(*found, strict=True)
    points, counts, staggered = _join(plans, loop)
    vertices, faces, firsts = _stitch(points, counts, staggered, shape, loop)
    if shape.sweep < 360 and not shape.sheet:
        from manifold3d import triangulate

        cap = len(points) - 1 - np.asarray(triangulate([points[::-1].copy()], allow_convex=False))
        faces = np.vstack([faces, firsts[cap], (firsts[cap + 1] - 1)[:, ::-1]])
    return Triangles(vertices, faces, max(reading.error for reading in readings))


def _join(plans: tuple[Rings, ...], loop: bool) -> tuple[Array, Array, Array]:
    """One list of rings. A corner takes the larger count, and both ends of a plain cylinder the same."""
    ends = np.cumsum([0, *(len(rings.u) - 1 for rings in plans)])
    size = int(ends[-1]) + (not loop)
    points, counts, staggered = np.zeros((size, 2)), np.zeros(size, np.int64), np.zeros(size, np.int64)
    for rings, start in reversed(list(zip(plans, ends, strict=False))):
        index = (start + np.arange(len(rings.u))) % size
        points[index], staggered[index] = rings.points, rings.staggered
        counts[index] = np.maximum(counts[index], rings.counts)
    for rings, start in zip(plans, ends, strict=False):
        if len(rings.u) == 2 and math.isclose(rings.curve.start[0], rings.curve.end[0]):
            pair = [start, (start + 1) % size]
            counts[pair] = counts[pair].max()
    return points, counts, staggered


def _stitch(points: Array, counts: Array, early: Array, shape: Revolve, loop: bool) -> tuple[Array, Array, Array]:
    """The vertices, the triangles, and the index of each ring's first vertex, with the total after them."""
    whole, tip = shape.sweep == 360, points[:, 0] == 0
    steps = np.where(tip, 0, counts + (0 if whole else early))
    sizes = np.where(tip, 1, steps + (not whole))
    firsts = np.append(0, np.cumsum(sizes))
    vertices = np.empty((firsts[-1], 3))
    for block in _blocks(sizes):
        ring, j = _spread(block, sizes[block])
        share = (j - early[ring] / 2) / counts[ring]
        cos, sin = cos_sin(shape.start + shape.sweep * (share if whole else np.clip(share, 0, 1)))
        r, z = points[ring].T
        vertices[firsts[ring] + j] = np.column_stack([r * cos, r * sin, z]) + 0.0

    # Each step of a ring takes the nearest vertex of the next ring, and of the one before, as its apex.
    # Whole numbers decide which, so that both rings break a tie the same way.
    lower = np.arange(len(points) - (not loop))
    upper = (lower + 1) % len(points)
    faces, done = np.empty((steps[lower].sum() + steps[upper].sum(), 3), np.int64), 0
    for block in _blocks(steps[lower] + steps[upper]):
        for own, other, forward in ((lower, upper, True), (upper, lower, False)):
            band, i = _spread(block, steps[own[block]])
            a, b = own[band], other[band]
            place = (2 * i + 1 - early[a]) * counts[b] + (early[b] - 1) * counts[a]
            apex = (place - forward) // (2 * counts[a]) + 1
            apex = firsts[b] + (apex % sizes[b] if whole else np.clip(apex, 0, sizes[b] - 1))
            start, end = firsts[a] + i, firsts[a] + (i + 1) % sizes[a]
            faces[done : done + len(i)] = np.column_stack([start, apex, end] if forward else [start, end, apex])
            done += len(i)
    return vertices, faces, firsts


def _blocks(sizes: Array) -> list[Array]:
    return np.split(np.arange(len(sizes)), np.flatnonzero(np.diff(np.cumsum(sizes) // _BLOCK)) + 1)


def _spread(owners: Array, sizes: Array) -> tuple[Array, Array]:
    """Each owner repeated by its size, and a count from zero within each."""
    return np.repeat(owners, sizes), np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
