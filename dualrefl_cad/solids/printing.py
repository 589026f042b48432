"""How a part lies on a printer's bed, and how much of it then needs support."""

import math
from typing import NamedTuple

import numpy as np

from ..geometry.vectors import Array
from ..parts.common.shapes import Part, moved
from .mesh.build import Mesh

_OVERHANG = math.cos(math.radians(44.5))  # a face that looks down more steeply than 45° needs support


class Lie(NamedTuple):
    """In the mesh's unit."""

    matrix: Array
    contact: float
    overhang: float


def lie_of(part: Part, mesh: Mesh, mm_per_unit: float) -> Lie:
    """A petal stands as it was fitted to the bed. Another part takes the large flat that leaves least to support."""
    a, b, c = mesh.vertices[mesh.faces].swapaxes(0, 1)
    doubled = np.cross(b - a, c - a)
    areas = np.linalg.norm(doubled, axis=1) / 2
    normals, slack = doubled / (2 * areas[:, None]), 2 * mesh.error + 1e-6 * float(np.ptp(mesh.vertices))

    def judged(matrix: Array) -> Lie:
        heights = moved(mesh.vertices, matrix)[:, 2]
        down = normals @ matrix[2, :3] < -_OVERHANG
        resting = (heights[mesh.faces] < heights.min() + slack).all(axis=1)
        return Lie(matrix, float(areas[down & resting].sum()), float(areas[down & ~resting].sum()))

    if part.bed is not None:
        return judged(part.bed / (1, 1, 1, mm_per_unit))
    flats, which = np.unique(normals.round(4), axis=0, return_inverse=True)
    largest = np.argsort(-np.bincount(which.ravel(), areas), kind="stable")[: 0 if part.revolved else 8]
    downward = [(0, 0, -1.0), (0, 0, 1.0), *(normals[(which.ravel() == k).argmax()] for k in largest if flats[k].any())]
    options = [judged(_standing_on(np.array(normal), mesh.vertices)) for normal in downward]
    widest = max(option.contact for option in options)
    return min(
        (option for option in options if option.contact >= widest / 20),
        key=lambda option: option.overhang - option.contact,
    )


def _standing_on(normal: Array, vertices: Array) -> Array:
    """The matrix that turns `normal` downward, with the part on the bed and clear of its corner."""
    across = np.cross((0, 1, 0) if abs(normal[1]) < 0.9 else (1, 0, 0), -normal)
    across = across / np.linalg.norm(across)
    matrix = np.eye(4)
    matrix[:3, :3] = across, np.cross(-normal, across), -normal
    matrix[:3, 3] = -moved(vertices, matrix).min(axis=0)
    return matrix
