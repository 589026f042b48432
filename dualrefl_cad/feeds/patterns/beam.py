"""Where a sampled field points, and where it comes from."""

import numpy as np

from ...geometry.vectors import Array
from .field import Field
from .scan import Unreadable
from .sphere import directions

_MAIN_LOBE = 0.3  # of the peak field


def is_cuts(field: Field) -> bool:
    """Whether it is a few polar cuts, which stand for a symmetric horn, and not a map of the sphere."""
    theta, phi = field.scan.angles.T
    return (
        field.scan.grid == "theta-phi"
        and len(np.unique((phi + 180 * (np.sin(np.radians(theta)) < -1e-9)).round(3) % 360)) <= 4
    )


def solid_angles(field: Field) -> Array:
    """(n,): in proportion to the share of the sphere that each sample stands for."""
    grid, angles = field.scan.grid, field.scan.angles
    slopes = [directions(grid, angles + step) - directions(grid, angles - step) for step in 1e-4 * np.eye(2)]
    return np.asarray(np.linalg.norm(np.cross(slopes[0], slopes[1]), axis=1) / np.bincount(field.group)[field.group])


def surrounds(field: Field) -> bool:
    """Whether the samples lie on all sides of the z axis. Otherwise the file relies on symmetry."""
    if field.scan.grid != "theta-phi":
        return True
    x, y = field.unit[np.hypot(*field.unit.T[:2]) > 1e-6].T[:2]
    azimuths = np.unique(np.degrees(np.arctan2(y, x)).round(3) % 360)
    return bool(len(azimuths) and np.diff(azimuths, append=azimuths[0] + 360).max() < 180 + 1e-3)


def beam_direction(field: Field) -> Array:
    """The centre of the main lobe; for a pattern with no one lobe, +z if that is lit, and else its peak."""
    power = (field.size / field.size.max()) ** 2
    weights = (power - _MAIN_LOBE).clip(0) * (1 if is_cuts(field) else solid_angles(field) + 1e-14)
    centre = weights @ field.unit / weights.sum()
    if not surrounds(field) and field.unit[:, 2].max() > 1 - 1e-9:
        centre *= (0, 0, 1)
    if np.linalg.norm(centre) > 0.3:
        return np.asarray(centre / np.linalg.norm(centre))
    lit = power[field.unit[:, 2].argmax()] > 0.5
    return np.array([0.0, 0, 1]) if lit else np.asarray(field.unit[power.argmax()])


def phase_centre(field: Field, axis: Array) -> Array:
    """(3,): k times the point from which the main lobe about `axis` seems to come.

    A source at p turns the phase by k·p·Δû between two directions. That is fitted to the closest neighbours first,
    where it cannot have wrapped, and then to ever farther ones.
    """
    lobe = (field.size > _MAIN_LOBE * field.size.max()) & (field.unit @ axis > 0)
    pairs = field.pairs[lobe[field.pairs].all(axis=1)]
    steps = np.subtract(*field.unit[pairs.T])
    products = (field.vectors[pairs[:, 0]] * field.vectors[pairs[:, 1]].conj()).sum(axis=1)
    lengths, centre = np.linalg.norm(steps, axis=1), np.zeros(3)
    if not (lengths > 1e-9).any():
        return centre
    for share in (0.1, 0.3, 0.6, 1, 1):
        near = lengths <= 1.001 * np.quantile(lengths[lengths > 1e-9], share)
        left, weights = products[near] * np.exp(-1j * steps[near] @ centre), np.sqrt(abs(products[near]))
        centre = centre + np.linalg.lstsq(steps[near] * weights[:, None], np.angle(left) * weights, rcond=1e-4)[0]
    close = lengths <= 1.001 * np.median(lengths[lengths > 1e-9])
    if (products * np.exp(-1j * steps @ centre))[close].real.sum() < 0.5 * abs(products[close]).sum():
        raise Unreadable(
            "its phase leaps from sample to sample about any centre; it is sampled too coarsely for so distant an "
            "origin, or its columns are not those that its header names"
        )
    return centre
