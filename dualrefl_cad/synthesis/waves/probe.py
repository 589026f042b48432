"""One shape at one frequency: its figures, and how each changes as the metal moves. It can run on another machine."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...design.units import LIGHT_SPEED
from ...fullwave.bodies import Guide, bodies_of
from ...fullwave.elements import NORMAL
from ...fullwave.layout import Layout
from ...fullwave.machine import blas_threads
from ...fullwave.sensitivity import far_field_change, reflection_change
from ...fullwave.solve import Solution, System, driven_by_port
from ...geometry.curve import Curve
from ...geometry.vectors import Array, unit
from ...simulation.masks.mask import Mask
from ...simulation.noise import surroundings

_DB = 10 / math.log(10)
_MASK_MARGIN = 0.5  # dB


@dataclass(frozen=True, eq=False)
class Probe:
    outlines: list[tuple[Curve, ...]]
    guide: Guide
    frequency: float
    noise: tuple[float, float] | None
    """The elevation and the receiver's temperature, if G/T is the goal."""
    mask: tuple[Mask, float, Array] | None
    """With the antenna's diameter, and the angles in degrees at which it is held."""
    circular: bool


class Reading(NamedTuple):
    figures: Array
    """The goal in dB; |S11|; and the mean square of the dB over the mask."""
    gain: float
    """In dBi, with the mismatch."""
    over_the_mask: float
    """The most, in dB."""
    points: Array
    """(n, 4): r and z in mm, and the unit tangent."""
    owners: Array
    """(n,): the outline of each point; −1 for none."""
    changes: Array
    """(n, 3): of each figure, as each point moves a millimetre into the air."""


def read(probe: Probe) -> Reading:
    wave = LIGHT_SPEED / probe.frequency
    with blas_threads(1):
        bodies = bodies_of(Layout(probe.outlines), probe.guide, wave, NORMAL)
        system = System(bodies, 1)
        sent, s11 = (solution := driven_by_port(system)), solution.reflections[0]
        goal, (excess, worst, over) = _goal(probe, system, sent), _over_the_mask(probe, system, sent)
        gain = _DB * math.log(4 * math.pi * abs(_on_the_axis(sent)) ** 2)
        echo = (reflection_change(sent) * s11.conjugate()).real / abs(s11)
    k, mesh = 2 * math.pi / wave, sent.mesh
    owners = np.array([bodies.curves[e.curve][1] if e.curve >= 0 else -1 for e in mesh.elements])[mesh.owner]
    points = np.column_stack([mesh.points[:, :2] / k, unit(mesh.points[:, 2:])])
    return Reading(
        np.array([goal[0], abs(s11), excess]), gain, worst, points, owners, k * np.column_stack([goal[1], echo, over])
    )


def _on_the_axis(sent: Solution) -> complex:
    """The port brings unit power, so the gain with its mismatch is 4π|E|²."""
    return complex(-0.25j * (np.exp(1j * sent.mesh.points[:, 1]) @ sent.channels[0, :, 0]))


def _goal(probe: Probe, system: System, sent: Solution) -> tuple[float, Array]:
    axis = np.full((2, 1), _on_the_axis(sent))
    gain, weights = _DB * math.log(4 * math.pi * abs(axis[0, 0]) ** 2), _DB / axis
    if probe.noise is None:
        return gain, far_field_change(system, sent, np.zeros(1), weights).real
    planes = sent.pattern.evenly(2 * sent.pattern.terms.shape[1])
    theta = np.linspace(0, math.pi, planes.shape[1])
    rings, sky = np.sin(theta), surroundings(probe.frequency, probe.noise[0], theta)
    power = float((abs(planes) ** 2).sum(axis=0) @ rings)
    kelvin = float((abs(planes) ** 2).sum(axis=0) @ (rings * sky)) / power
    at_the_port = sent.supplied * kelvin + probe.noise[1]
    cooling = -2 * _DB * sent.supplied / at_the_port * planes.conj() * rings * (sky - kelvin) / power
    cooling[:, :1] += weights
    unmatched = 2 * _DB * kelvin / at_the_port * reflection_change(sent) * sent.reflections[0].conjugate()
    return gain - _DB * math.log(at_the_port), (far_field_change(system, sent, theta, cooling) + unmatched).real


def _over_the_mask(probe: Probe, system: System, sent: Solution) -> tuple[float, float, Array]:
    if probe.mask is None:
        return 0.0, -math.inf, np.zeros(len(sent.mesh.points))
    mask, diameter, degrees = probe.mask
    theta, peak = np.radians(degrees), _DB * math.log(4 * math.pi * abs(_on_the_axis(sent)) ** 2 / sent.supplied)
    planes = sent.pattern.at(theta)
    power = mask.powers(planes, probe.circular)[:2]
    excess = (
        _DB * np.log(4 * math.pi * power / sent.supplied + 1e-30)
        - mask.limits(probe.frequency, diameter, degrees, peak)[:2]
    )
    excess = np.nan_to_num(excess, nan=-math.inf)
    over = (excess + _MASK_MARGIN).clip(0)
    rows = over.any(axis=0)
    weights = (4 * _DB / over.size * over * planes.conj() / power)[:, rows]
    unmatched = 4 * _DB * over.mean() / sent.supplied * reflection_change(sent) * sent.reflections[0].conjugate()
    change = far_field_change(system, sent, theta[rows], weights) + unmatched
    return float((over**2).mean()), float(excess.max()), change.real
