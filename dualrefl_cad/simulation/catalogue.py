"""The figures of a band as a catalogue gives them."""

import math
from dataclasses import dataclass

import numpy as np

from ..analysis.farfield import decibels
from ..geometry.vectors import Array
from .result import Result
from .simulate import Simulation, innards

BEHIND = 140.0
"""Degrees from the beam: the front-to-back ratio is over 180° ± 40°, as makers of link antennas state it."""


@dataclass(frozen=True)
class Band:
    """A ratio is the worst among the frequencies that were solved."""

    low: Result
    middle: Result
    high: Result
    front_to_back_db: float
    discrimination_db: float
    """The beam's peak over the most cross-polar field within a cone twice as wide as the half-power beam."""
    vswr: float | None


def bands_of(simulation: Simulation) -> list[Band]:
    found = []
    for curve in simulation.curves:
        low, high = curve.frequency[[0, -1]]
        solved = [each for each in innards(simulation).solved if low <= each.frequency <= high]
        middle = min(solved, key=lambda each: abs(each.frequency - (low + high) / 2))
        echo = None if curve.s11 is None else float(abs(curve.s11).max())
        vswr = None if echo is None else (1 + echo) / (1 - echo) if echo < 1 else math.inf
        found.append(
            Band(
                solved[0], middle, solved[-1], min(map(_front_to_back, solved)), min(map(_discrimination, solved)), vswr
            )
        )
    return found


def _front_to_back(result: Result) -> float:
    behind = [np.hypot(abs(cut.co), abs(cut.cross))[cut.theta >= BEHIND].max() for cut in result.cuts]
    return result.directivity_dbi - float(decibels(np.array(behind)).max())


def _discrimination(result: Result) -> float:
    edge = result.beamwidth_deg or 90.0
    within = np.linspace(0, edge, 33)
    cross = max(np.interp(within, cut.theta, abs(cut.cross)).max() for cut in result.cuts)
    return result.directivity_dbi - float(decibels(np.array([cross]))[0])


def levels(result: Result, polarization: str) -> tuple[Array, Array, Array]:
    """In dB over the field on the axis, at the cuts' angles: in the E plane, in the H plane, and the cross-polar.

    That last is from the diagonal plane, where it is greatest. With circular polarisation all planes are alike.
    """
    along_x, diagonal, along_y = result.cuts
    e, h = (along_y, along_x) if polarization == "y" else (along_x, along_y)
    first, second, third = (decibels(field) - result.directivity_dbi for field in (e.co, h.co, diagonal.cross))
    return first, second, third


def half_power_width(degrees: Array, level: Array) -> float:
    """Of a plane's `levels`. Near the axis they fall as the square of the angle, so that is what is interpolated."""
    half, under = 10 * math.log10(0.5), level < 10 * math.log10(0.5)
    if not under.any():
        return 360.0
    ends = [int(under.argmax()), int(under.argmax()) - 1]
    return 2 * math.sqrt(np.interp(half, level[ends], degrees[ends] ** 2))
