"""From the fields of one frequency and their slopes: the goal, and the fields that are near the mask."""

import math
from functools import lru_cache
from typing import NamedTuple, cast

import numpy as np
from scipy.special import roots_legendre

from ...fullwave.sensitivity import Changes
from ...geometry.vectors import Array
from ...simulation.masks.mask import Mask
from ...simulation.noise import GROUND, surroundings

DB = 10 / math.log(10)
"""Decibels of power for a change of one in its natural logarithm."""
_FAR_UNDER = 0.25  # of the mask's amplitude: a step does not bring a lower field up to the line


class Envelope(NamedTuple):
    mask: Mask
    diameter: float
    degrees: Array
    """At which it is held."""
    circular: bool


class Reading(NamedTuple):
    gain: float
    """In dBi, with the mismatch and the plastic's heat."""
    goal: float
    slope: Array
    curvature: Array
    """The goal is in dB, and a step d changes it by slope·d − d·curvature·d."""
    echo: Array
    """(1 + variables,): S11, and its slopes."""
    lobes: Array
    """(n, 2, 1 + variables): the same of fields near the mask, over its level. Each has two components."""
    angles: Array
    """(n,): theirs, in degrees."""


def read(changes: Changes, frequency: float, noise: tuple[float, float] | None, envelope: Envelope | None) -> Reading:
    """`noise` is the elevation and the receiver's temperature, if G/T is the goal."""
    terms, echo = changes
    axis = terms[0].sum(axis=0)
    growth, (theta, weights) = axis / axis[0], _sphere(terms.shape[1])
    planes = _at(terms, theta)
    products = np.einsum("pn,pnk->nk", planes[..., 0].conj(), planes).real
    power, gain = weights @ products[:, 0], DB * math.log(4 * math.pi * abs(axis[0]) ** 2)
    # Power is conserved, so whatever a step sends elsewhere than in the present pattern is lost to the axis.
    astray, echoed = planes[..., 1:] - planes[..., :1] * growth[1:], echo[1:] - echo[0] * growth[1:]
    goal, slope, curvature = gain, 2 * growth[1:].real, _gram(astray, weights) + np.outer(echoed, echoed.conj()).real
    if noise:  # what is neither radiated nor sent back is heat, at the ground's temperature
        sky = weights * surroundings(frequency, noise[0], theta)
        warmth = (sky - GROUND * weights) @ products - GROUND * (echo[0].conjugate() * echo).real
        kelvin = warmth[0] + GROUND + noise[1]
        goal, slope = gain - DB * math.log(kelvin), slope - 2 * warmth[1:] / kelvin
        curvature += _gram(astray, sky) / kelvin
    drift = np.append(0, (weights @ products / power + 1j * growth.imag)[1:])  # of the whole pattern's level and phase
    directive = (terms - terms[..., :1] * drift) * math.sqrt(4 * math.pi / power)
    lobes, angles = _lobes(envelope, frequency, directive, gain - DB * math.log(power))
    return Reading(gain, goal, DB * slope, DB * curvature, echo, lobes, angles)


def _sphere(count: int) -> tuple[Array, Array]:
    """Angles, and weights that sum the power of a pattern of so many terms."""
    nodes, weights = _legendre(count)
    return np.arccos(nodes), math.pi * weights


@lru_cache(maxsize=64)
def _legendre(count: int) -> tuple[Array, Array]:
    return cast(tuple[Array, Array], roots_legendre(count))


def _at(terms: Array, theta: Array) -> Array:
    cosines = np.cos(np.outer(theta.astype(np.float32), np.arange(terms.shape[1], dtype=np.float32)))
    return np.asarray((cosines @ np.ascontiguousarray(terms, np.complex64).view(np.float32)).view(np.complex64))


def _gram(fields: Array, weights: Array) -> Array:
    rows = (fields * np.sqrt(weights.clip(0))[:, None]).reshape(-1, fields.shape[-1])
    return np.asarray((rows.conj().T @ rows).real)


def _lobes(envelope: Envelope | None, frequency: float, terms: Array, peak: float) -> tuple[Array, Array]:
    if envelope is None:
        return np.zeros((0, 2, terms.shape[2]), np.complex64), np.zeros(0)
    mask, diameter, degrees, circular = envelope
    levels = 10 ** (mask.limits(frequency, diameter, degrees, peak) / 20)
    e, h = _at(terms, np.radians(degrees))
    near = mask.powers(np.array([e[:, 0], h[:, 0]]), circular) > (_FAR_UNDER * levels) ** 2
    rows = [(e / math.sqrt(2), h / math.sqrt(2))] * 2 if circular else [(e, 0 * e), (h, 0 * h)]
    rows.append(((e - h) / 2, 0 * e))
    found = [
        np.stack([a[own], b[own]], axis=1) / level[own, None, None]
        for (a, b), own, level in zip(rows, near, levels, strict=True)
    ]
    return np.concatenate(found).astype(np.complex64), degrees[np.nonzero(near)[1]]
