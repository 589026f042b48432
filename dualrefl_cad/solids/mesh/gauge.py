"""Measures the triangles between rings against the true surface.

Within a band, triangles differ only in how far the apex stands from the middle of the base. So the
band's worst is found among a few, at a cost that does not grow with the size of the mesh.
"""

from typing import NamedTuple

import numpy as np

from ...geometry.vectors import Array, cross, dot, norm
from .rings import Rings, is_square

_GRID = np.array([(across, up) for across in (-1, 0, 1) for up in (-1, 0, 1)])


class Reading(NamedTuple):
    error: float
    longest_edge: float


def gauge(rings: Rings, sweep: float, edges: bool) -> Reading:
    """The longest edge is measured only if `edges`."""
    square = is_square(rings.curve)
    corners, u = _extremes(rings, np.radians(sweep)) if edges or not square else (np.empty((0, 3, 3)), rings.u)
    longest = float(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max()) if edges else 0.0
    if not square:
        return Reading(_farthest(rings, corners, np.interp(u, *rings.ruler[::-1])), longest)
    # On a cylinder nothing is farther off than the middle of a chord; on a plane, of a chord at its edge.
    radii = rings.points[:, 0]
    sags = radii * (1 - np.cos(np.radians(sweep) / rings.counts / 2))
    return Reading(float((sags if np.isclose(radii[0], radii[-1]) else sags[[0, -1]]).max()), longest)


def _extremes(rings: Rings, sweep: float) -> tuple[Array, Array]:
    """Triangles (n, 3, 3) that span the shapes in each band, and their corners' parameters (n, 3)."""
    points, steps, index = rings.points, sweep / rings.counts, np.arange(len(rings.u) - 1)
    base, apex = np.append(index, index + 1), np.append(index + 1, index)
    base, apex = base[points[base, 0] > 0], apex[points[base, 0] > 0]
    equal, tip = rings.counts[base] == rings.counts[apex], points[apex, 0] == 0
    centred = tip | (equal & (rings.staggered[base] != rings.staggered[apex]))
    shifts = [(0.0, centred | ~equal), (0.25, ~centred & ~equal), (0.5, ~centred)]
    ring = np.vstack([np.column_stack([base, base, apex])[chosen] for _, chosen in shifts])
    shift = np.concatenate([np.full(chosen.sum(), value) for value, chosen in shifts])
    phi = steps[ring] * np.column_stack([np.full(len(ring), -0.5), np.full(len(ring), 0.5), shift])
    r, z = points[ring, 0], points[ring, 1]
    return np.stack([r * np.cos(phi), r * np.sin(phi), z], axis=-1), rings.u[ring]


def _farthest(rings: Rings, corners: Array, lengths: Array) -> float:
    """Searches each triangle on a grid, then on finer ones round the farthest point."""
    curve, best = rings.curve, np.full((len(corners), 2), 0.5)
    for reach in (0.5, 0.25, 0.1, 0.04):
        across, up = np.clip(best[:, None] + reach * _GRID, 0, 1).T
        weights = np.stack([(1 - up) * (1 - across), (1 - up) * across, up], axis=-1).swapaxes(0, 1)
        x, y, z = np.moveaxis(weights @ corners, -1, 0)
        points, near = np.stack([np.hypot(x, y), z], axis=-1), (weights @ lengths[..., None])[..., 0]
        foot, slope, _ = curve.frame(np.interp(near, *rings.ruler))
        near = near + dot(points - foot, slope) / norm(slope)
        foot, slope, _ = curve.frame(np.interp(near, *rings.ruler))
        past_the_end = (near < 0) | (near > rings.ruler[0][-1])
        error = np.where(past_the_end, norm(points - foot), abs(cross(slope, points - foot)) / norm(slope))
        chosen = error.argmax(axis=1), np.arange(len(corners))
        best = np.column_stack([across[chosen], up[chosen]])
        keep = error.max(axis=1) >= (1 - 0.6 * reach) * error.max()
        corners, lengths, best = corners[keep], lengths[keep], best[keep]
    return float(error.max())
