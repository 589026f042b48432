"""The shadow that a leg casts on a ring of rays. Vectors in space are arrays (3, n)."""

import numpy as np

from ..geometry.vectors import Array
from ..optics.rays import Rays
from ..parts.supports.struts import Leg

_HALVINGS = 18


def leg_shadow(rays: Rays, leg: Leg, widest: float) -> Array:
    """The azimuth to each side of a leg within which a ring's rays strike it, before or after the main.

    Found by bisection up to `widest`, in radians, since a ray nearer to the leg's plane is nearer to the leg.
    """
    starts, steps = _segments(rays, leg)
    struck, clear = np.zeros(len(starts)), np.full(len(starts), widest)
    for _ in range(_HALVINGS):
        azimuth = (struck + clear) / 2
        from_foot = _turned(starts, azimuth) - np.array([[leg.foot[0]], [0], [leg.foot[1]]])
        hit = _squared_gap(from_foot, _turned(steps, azimuth), leg) < leg.radius**2
        struck, clear = np.where(hit, azimuth, struck), np.where(hit, clear, azimuth)
    return np.asarray(struck.reshape(2, -1).max(axis=0))


def _segments(rays: Rays, leg: Leg) -> tuple[Array, Array]:
    """Each ray from the main reflector back to the subreflector, then each to the sky: starts and steps in (r, z)."""
    side = np.column_stack([np.sign(rays.main[:, 0]), np.ones(len(rays.theta))])
    skyward = np.broadcast_to((0, max(4 * leg.length, 2 * (leg.head[1] - rays.main[:, 1].min()))), rays.main.shape)
    return np.vstack([rays.main * side] * 2), np.vstack([(rays.sub - rays.main) * side, skyward])


def _turned(vectors: Array, azimuth: Array) -> Array:
    r, z = vectors.T
    return np.array([r * np.cos(azimuth), r * np.sin(azimuth), z])


def _squared_gap(start: Array, step: Array, leg: Leg) -> Array:
    """Between segments and the leg's axis, from its foot at the origin: the nearest point on each, in turn."""
    axis = np.array([leg.direction[0], 0, leg.direction[1]])

    def across(vectors: Array) -> Array:
        return np.asarray(vectors - np.outer(axis, axis @ vectors))

    near_the_line = start + _nearest_share(across(start), across(step)) * step
    on_leg = np.outer(axis, (axis @ near_the_line).clip(-leg.radius, leg.length))
    on_ray = start + _nearest_share(start - on_leg, step) * step
    return np.asarray(((on_ray - on_leg) ** 2).sum(axis=0))


def _nearest_share(start: Array, step: Array) -> Array:
    """How far along each segment it comes nearest to the origin, from 0 to 1."""
    return np.asarray((-(start * step).sum(axis=0) / np.maximum((step * step).sum(axis=0), 1e-300)).clip(0, 1))
