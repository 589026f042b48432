"""A checked field as polar cuts about the feed's own axis and phase centre."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry.vectors import Array
from .beam import is_cuts
from .field import Field, field_of
from .scan import Unreadable
from .sphere import basis, coordinates, directions, frame_about, ludwig, namesakes

_AZIMUTHS = np.arange(0, 360, 10.0)


class Samples(NamedTuple):
    """Angles are in degrees; θ may be negative."""

    theta: Array
    phi: Array
    field: Array
    """(n, 2), complex: Ludwig 3 horizontal and vertical; (n, 1) for a level with no polarisation."""


def polar_samples(field: Field, axis: Array, centre: Array, shift: Array) -> Samples:
    """`centre` is k times the phase centre; the origin moves by `shift`, its part across the axis."""
    if field.scan.grid == "theta-phi" and axis[2] == 1:
        angles, vectors = field.scan.angles, field.vectors * np.exp(-1j * field.unit @ shift)[:, None]
    else:
        frame = frame_about(axis)
        angles = _polar_grid(field, frame)
        unit = directions("theta-phi", angles) @ frame.T
        # About its phase centre the field varies slowest, so that is where it is interpolated.
        vectors = _interpolated(field, field.vectors * np.exp(-1j * field.unit @ centre)[:, None], unit)
        vectors = vectors * np.exp(1j * unit @ (centre - shift))[:, None]
        vectors = vectors @ frame if field.scan.bases else vectors
    return Samples(angles[:, 0], angles[:, 1], ludwig(angles, vectors) if field.scan.bases else vectors)


def cuts_about(field: Field, axis: Array | None) -> Field:
    """A few cuts with θ counted from `axis`, or without one from the middle of each one's beam."""
    assert is_cuts(field)
    theta, phi = field.scan.angles.T
    plane = phi.round(3) % 180
    theta = np.where(np.cos(np.radians(phi - plane)) < 0, -theta, theta)
    values, kept = field.vectors, np.ones(len(theta), bool)
    if field.scan.bases:
        values = np.einsum("nck,nk->nc", basis("theta-phi", "theta-phi", np.column_stack([theta, plane])), values)
    for angle in np.unique(plane):
        own, across = plane == angle, np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle)), 0])
        toward = axis
        if toward is None:
            weights = ((field.size[own] / field.size[own].max()) ** 2 - 0.5).clip(0)
            toward = weights @ field.unit[own] / np.linalg.norm(weights @ field.unit[own])
        kept[own] = np.hypot(toward @ across, toward[2]) > 1 - 1e-6
        theta[own] = (theta[own] - np.degrees(np.arctan2(toward @ across, toward[2])).round(3) + 180) % 360 - 180
    if not kept.any():
        raise Unreadable("none of its cuts passes through feed.axis")
    if axis is not None and axis[2] < 0 and field.scan.bases:  # half a turn about x takes φ to −φ
        plane, theta = -plane, -theta
    bases = ("theta-phi",) if field.scan.bases else ()
    return field_of(replace(field.scan, angles=np.column_stack([theta, plane])[kept], values=values[kept], bases=bases))


def _lattice(field: Field) -> tuple[list[Array], Array]:
    """The values of each coordinate, and the sample at each node; −1 for none. A whole turn closes on itself."""
    axes, (rows, columns) = zip(*(np.unique(a.round(9), return_inverse=True) for a in field.scan.angles.T), strict=True)
    if min(map(len, axes)) < 4 or len(axes[0]) * len(axes[1]) > 2 * len(rows):
        raise Unreadable("its samples must form a grid of at least 4 points each way")
    nodes, found = np.full([len(values) for values in axes], -1), list(axes)
    nodes[rows, columns] = np.arange(len(rows))
    for side, values in enumerate(axes):
        if field.scan.grid not in ("uv", "true-view") and np.ptp(values) + 1.01 * np.diff(values).max() >= 360:
            turn = np.flatnonzero(values < values[0] + 360 - 1e-6)
            found[side] = np.concatenate([values[turn[-4:]] - 360, values[turn], values[turn[:5]] + 360])
            nodes = nodes.take(np.concatenate([turn[-4:], turn, turn[:5]]), axis=side)
    return found, nodes


def _located(field: Field, axes: list[Array], unit: Array) -> Array:
    """(n, 2): the coordinates of directions within the lattice; NaN for those outside it."""
    low, high = (np.array([values[end] for values in axes]) for end in (0, -1))
    found = np.full((len(unit), 2), np.nan)
    for option in reversed(namesakes(field.scan.grid, coordinates(field.scan.grid, unit))):
        if field.scan.grid not in ("uv", "true-view"):
            option = (option - (low + high) / 2 + 180) % 360 - 180 + (low + high) / 2
        inside = ((option > low - 1e-7) & (option < high + 1e-7)).all(axis=1)
        found[inside] = option[inside]
    return found


def _polar_grid(field: Field, frame: Array) -> Array:
    """(n, 2): θ and φ, over the widest cone about the axis that the samples cover."""
    axes, nodes = _lattice(field)

    def covered(theta: float) -> bool:
        ring = directions("theta-phi", np.column_stack([np.full(len(_AZIMUTHS), theta), _AZIMUTHS])) @ frame.T
        places = _located(field, axes, ring)
        if np.isnan(places).any():
            return False
        i, j = (np.searchsorted(axes[k], places[:, k]).clip(1, len(axes[k]) - 1) for k in (0, 1))
        return bool((np.max([nodes[i, j], nodes[i - 1, j], nodes[i, j - 1], nodes[i - 1, j - 1]], axis=0) >= 0).all())

    beyond = next((float(theta) for theta in range(181) if not covered(theta)), None)
    reach = 180.0 if beyond is None else max(beyond - 1, 0)
    for halving in range(1, 24) if beyond else ():
        reach += 0.5**halving * covered(reach + 0.5**halving)
    if reach < 1e-3:
        raise Unreadable("its samples do not surround the feed's axis")
    step = np.median(np.diff(axes[0])) * (np.degrees(1) if field.scan.grid == "uv" else 1)
    theta, phi = np.meshgrid(np.linspace(0, reach, int(np.clip(reach / step, 180, 1800)) + 1), _AZIMUTHS)
    return np.column_stack([theta.ravel(), phi.ravel()])


def _interpolated(field: Field, vectors: Array, unit: Array) -> Array:
    from scipy.interpolate import RectBivariateSpline
    from scipy.ndimage import distance_transform_edt

    axes, nodes = _lattice(field)
    nearest = nodes[tuple(distance_transform_edt(nodes < 0, return_distances=False, return_indices=True))]
    places, parts = np.nan_to_num(_located(field, axes, unit)), np.ascontiguousarray(vectors, complex).view(float)
    values = [RectBivariateSpline(*axes, part[nearest]).ev(*places.T) for part in parts.T]
    return np.asarray(np.column_stack(values).view(complex))
