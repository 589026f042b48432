"""A body of revolution as a mesh."""

import math
from typing import NamedTuple

import numpy as np

from ...geometry.vectors import Array
from ...parts.common.shapes import Revolve, on_axis
from .fitting import fitted, well_shaped
from .rings import Layout, Limits, Rings
from .stitch import stitch


class Triangles(NamedTuple):
    vertices: Array
    faces: Array
    error: float
    """The greatest distance from the true surface."""


def revolve(shape: Revolve, limits: Limits) -> Triangles:
    curves = list(shape.outline)
    axis = [i for i, curve in enumerate(curves) if on_axis(curve)]
    if axis:
        curves = curves[axis[0] + 1 :] + curves[: axis[0]]
    loop = not axis and not shape.sheet
    found = [
        well_shaped(curve, shape.sweep, limits) if shape.sheet else fitted(curve, shape.sweep, limits, Layout())
        for curve in curves
    ]
    plans, readings = zip(*found, strict=True)
    points, counts, staggered = _join(plans, loop)
    vertices, faces, firsts = stitch(points, counts, staggered, shape, loop)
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
