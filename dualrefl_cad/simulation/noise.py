"""The noise that an antenna takes from the sky and the ground, and adds by its own loss."""

import math
from typing import NamedTuple

import numpy as np

from ..geometry.vectors import Array
from .sky import brightness

GROUND = 290.0
"""K: of the ground, taken as black, and of the metal."""
_RINGS = np.pi * np.linspace(0, 1, 181)
_AROUND = np.cos((np.arange(90) + 0.5) * np.pi / 90)
_ELEVATIONS = np.pi / 2 * np.linspace(0, 1, 46) ** 2


def surroundings(frequency: float, elevation: float, theta: Array) -> Array:
    """The mean temperature round each ring at θ from a beam at this elevation, in degrees."""
    up = math.radians(elevation)
    sines = math.sin(up) * np.cos(_RINGS)[:, None] + math.cos(up) * np.outer(np.sin(_RINGS), _AROUND)
    sky = np.interp(np.arcsin(sines.clip(0, 1)), _ELEVATIONS, brightness(frequency, _ELEVATIONS))
    return np.asarray(np.interp(theta, _RINGS, np.where(sines < 0, GROUND, sky).mean(axis=1)))


def ring_weights(planes: Array) -> tuple[Array, Array]:
    """θ, and each ring's share of the power, for E and H planes sampled evenly from 0 to π."""
    theta = np.linspace(0, math.pi, planes.shape[1])
    weights = (abs(planes) ** 2).sum(axis=0) * np.sin(theta)
    weights[0] = (abs(planes[:, 0]) ** 2).sum() * theta[1] / 12  # Euler and Maclaurin's term for the axis
    return theta, weights / weights.sum()


class Fates(NamedTuple):
    """The shares of the power that leave the pattern, each of what those before it have left."""

    mismatch: float = 0.0
    heat: float = 0.0
    rough: float = 0.0
    """Scattered by the faces' errors; taken to spread over the half-space in front, as from a matt surface."""
    struts: float = 0.0
    """Scattered by the legs; taken to spread evenly in all directions."""


def noise_temperature(planes: Array, frequency: float, elevation: float, fates: Fates) -> float:
    """In K, at the port."""
    theta, weights = ring_weights(planes)
    for share, spread in ((fates.struts, np.ones(len(theta))), (fates.rough, np.cos(theta).clip(0))):
        weights = (1 - share) * weights + share * ring_weights(np.sqrt(spread)[None])[1]
    radiated = float(weights @ surroundings(frequency, elevation, theta))
    return (1 - fates.mismatch) * ((1 - fates.heat) * radiated + fates.heat * GROUND)
