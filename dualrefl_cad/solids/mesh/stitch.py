"""Rings of vertices into bands of triangles."""

import numpy as np

from ...geometry.vectors import Array
from ...parts.common.shapes import Revolve, cos_sin

_BLOCK = 1 << 17  # steps stitched at a time, which bounds the memory in use


def stitch(points: Array, counts: Array, early: Array, shape: Revolve, loop: bool) -> tuple[Array, Array, Array]:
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
