"""Checks of a finished mesh, as a file of 32-bit floats will hold it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...geometry.vectors import Array

BLOCK = 1 << 15
"""Triangles handled at a time."""


class Survey(NamedTuple):
    flaws: tuple[str, ...]
    inner_edges: int
    """Edges with a triangle on each side: one RWG unknown each."""
    volume: float
    area: float


def blocks(vertices: Array, faces: Array) -> Iterator[tuple[Array, Array]]:
    """The corners (3 corners, 3 axes, n) of some triangles at a time, and twice their vector areas (3, n)."""
    columns = np.ascontiguousarray(vertices.T)
    for start in range(0, len(faces), BLOCK):
        corners = columns.take(faces[start : start + BLOCK].T, axis=1).swapaxes(0, 1)
        # Sides are taken in the vertices' own precision, as a reader of the file takes them.
        p, q = (corners[1:] - corners[0]).astype(float)
        yield (corners, np.array([p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]]))


def survey(vertices: Array, faces: Array, closed: bool) -> Survey:
    """`vertices` are float32, in the file's unit."""
    flaws = []
    if _any_coincide(vertices):
        flaws.append("two vertices coincide")
    # Each side as one number: its lower vertex, its higher one, and in the last bit its direction.
    keys: Array = np.empty((3, len(faces)), np.uint32 if len(vertices) < 46_000 else np.int64)
    for k in range(3):
        a, b = faces[:, k], faces[:, (k + 1) % 3]
        keys[k] = (np.minimum(a, b) * len(vertices) + np.maximum(a, b)) * 2 + (a > b)
    keys = keys.ravel()
    keys.sort(kind="stable")  # merges the long runs that rings leave, several times faster than the default
    if (keys[1:] == keys[:-1]).any():
        flaws.append("its triangles are not consistently oriented")
    keys >>= 1
    inner = int((keys[1:] == keys[:-1]).sum())
    if closed and 2 * inner != len(keys):
        flaws.append("it is not watertight")
    volume = area = 0.0
    flat = False
    for corners, doubled in blocks(vertices, faces):
        areas = np.sqrt((doubled * doubled).sum(axis=0))
        volume += float(((corners[0] - vertices[0, :, None]) * doubled).sum()) / 6
        area += float(areas.sum()) / 2
        flat |= not areas.min() > 0
    if flat:
        flaws.append("a triangle has no area")
    if closed and volume <= 0:
        flaws.append("it is inside out")
    return Survey(tuple(flaws), inner, volume, area)


def _any_coincide(vertices: Array) -> bool:
    bits = (vertices + np.float32(0)).view(np.uint32).astype(np.uint64)
    keys = (bits[:, 0] << np.uint64(32) | bits[:, 1]) + bits[:, 2] * np.uint64(0x9E3779B97F4A7C15)
    keys.sort()
    # Equal keys almost always mean equal vertices; the slow comparison makes sure.
    return bool((keys[1:] == keys[:-1]).any()) and len(np.unique(bits, axis=0)) < len(bits)


def shape_of_triangles(vertices: Array, faces: Array) -> tuple[float, float, float]:
    """The longest edge, the mean edge, and the least angle in degrees."""
    longest, total, least = 0.0, 0.0, 1.0
    for corners, doubled in blocks(vertices, faces):
        sides = np.sqrt(((corners - corners[[1, 2, 0]]) ** 2).sum(axis=1))
        longest, total = max(longest, float(sides.max())), total + float(sides.sum())
        sines = np.sqrt((doubled * doubled).sum(axis=0)) * sides.min(axis=0) / sides.prod(axis=0)
        least = min(least, float(sines.min()))
    # An inner edge is the side of two triangles, so the mean counts the free edges once more.
    following = faces[:, [1, 2, 0]]
    keys = np.sort((np.minimum(faces, following) * len(vertices) + np.maximum(faces, following)).T, None, "stable")
    differs = np.diff(keys, prepend=-1, append=-1) != 0
    a, b = np.divmod(keys[differs[1:] & differs[:-1]], len(vertices))
    total += float(np.linalg.norm(vertices[a] - vertices[b], axis=1).sum())
    return longest, total / (len(keys) + len(a)), float(np.degrees(np.arcsin(least)))
