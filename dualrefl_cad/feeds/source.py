"""A feed of any kind, as azimuthal harmonics about their phase centre."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import DesignWarning
from ..geometry.quadrature import gauss
from ..geometry.vectors import Array

JONES = {
    "x": np.array([1, 0j]),
    "y": np.array([0j, 1]),
    "rhcp": np.array([1, -1j]) / math.sqrt(2),
    "lhcp": np.array([1, 1j]) / math.sqrt(2),
}
CROSS = {"x": "y", "y": "x", "rhcp": "lhcp", "lhcp": "rhcp"}


@dataclass(frozen=True)
class Source:
    orders: Array
    """Of the harmonics; the first is 0."""
    field: Callable[[Array], Array]
    """From θ (n,), in radians, to Ludwig 3 harmonics (n, orders, 2), scaled to a total power of 1."""
    polarization: str
    directivity: float
    model: str
    """What kind of feed it is, for reports."""
    phase_center: float | None = 0.0
    """Its z in the file's frame, in mm; None without a frequency."""
    frequency: float | None = None
    """Of the file's pattern."""
    peak_db: float | None = None
    power: float | None = None
    """The file's own peak level, and its power over 4π, where it holds gain."""
    warnings: tuple[DesignWarning, ...] = ()
    reach: float = math.pi
    """The greatest θ at which the field is known."""
    offset: tuple[float, ...] = ()
    """From the file's origin, across its axis, to the phase centre: x, y and z in mm."""


def mirror_misfit(source: Source, edge_angle: float, plane: str) -> float:
    """The share of a linear feed's power toward the subreflector that is odd about "x=0" or "y=0"."""
    theta, phi = math.radians(edge_angle) * gauss(16)[0], np.linspace(0, 2 * math.pi, 72, endpoint=False)
    mirrored, signs = ((math.pi if plane == "x=0" else 0) - phi, (1, -1) if source.polarization == "x" else (-1, 1))
    here, there = (np.exp(1j * np.outer(angles, source.orders)) @ source.field(theta) for angles in (phi, mirrored))
    return float((abs(here - signs * there) ** 2).sum() / (4 * abs(here) ** 2).sum())


def phase_slope(theta: Array, field: Array, weights: Array) -> float:
    """k·z of the phase centre: the point about which the field within the edge angle adds up best."""
    x = np.cos(theta) - 1
    lobe = np.logical_and.accumulate(abs(field) > 0.2 * abs(field[0])) | (np.arange(len(x)) < 3)
    slope = np.polyfit(x[lobe], np.unwrap(np.angle(field[lobe])), 1, w=np.sqrt(weights * abs(field))[lobe] + 1e-30)[0]
    for span in (2.0, 0.1, 0.005):  # radians of phase at the edge
        trials = slope + np.linspace(-span, span, 41) / abs(x).max()
        slope = trials[abs(np.exp(-1j * np.outer(trials, x)) @ (weights * field)).argmax()]
    return float(slope)


def copolar_power(source: Source, theta: Array) -> Array:
    """Per solid angle, of the part of the field that adds up on the axis."""
    return np.asarray(abs(source.field(theta)[:, 0] @ JONES[source.polarization].conj()) ** 2)
