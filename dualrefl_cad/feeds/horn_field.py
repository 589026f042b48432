"""A horn as a closed body with a port, and its own pattern from the field solver."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ..design.units import LIGHT_SPEED, Scale, to_digits
from ..fullwave.bodies import Bodies, Guide, bodies_of
from ..fullwave.elements import NORMAL
from ..fullwave.layout import Layout
from ..geometry.curve import Curve
from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .harmonics import symmetric_horn
from .horn import CUT_OFF, Horn, below_cut_off, lines
from .source import JONES, Source, phase_slope

if TYPE_CHECKING:
    from ..fullwave.pattern import Pattern


def closed(horn: Horn) -> tuple[Curve, ...]:
    """From the axis round to the axis, with a wall across the back of the waveguide."""
    outer, under = horn.outside[-1].end[0], horn.back - horn.thickness
    back = lines(horn.outside[-1].start, (outer, under), (0, under))
    return *lines((0, horn.back), horn.inside[0].start), *horn.inside, *horn.outside[:-1], *back


def guide_of(horn: Horn, wave: float, scale: Scale) -> Guide:
    if horn.waveguide_diameter < 1.002 * CUT_OFF * wave:
        raise below_cut_off(horn.waveguide_diameter, wave, scale)
    return Guide(horn.waveguide_diameter / 2, horn.back, horn.waveguide_length)


def alone(horn: Horn, wave: float, scale: Scale) -> Bodies:
    return bodies_of(Layout([closed(horn)]), guide_of(horn, wave, scale), wave, NORMAL)


@lru_cache(maxsize=16)
def pattern_of(horn: Horn, frequency: float, scale: Scale) -> "Pattern":
    """Of unit power, about the origin."""
    bodies = alone(horn, LIGHT_SPEED / frequency, scale)
    from ..fullwave.solve import System, driven_by_port

    pattern = driven_by_port(System(bodies, 1)).pattern
    return pattern.scaled(1 / math.sqrt(pattern.power))


def centre_of(pattern: "Pattern", edge: float) -> float:
    """k·z of the phase centre."""
    theta = edge * gauss(48)[0]
    return phase_slope(theta, pattern.at(theta).mean(axis=0), gauss(48)[1] * np.sin(theta))


def phase_centre_of(horn: Horn, frequency: float, edge: float, scale: Scale) -> float:
    """Its z, in mm."""
    return centre_of(pattern_of(horn, frequency, scale), edge) * LIGHT_SPEED / frequency / (2 * math.pi)


def focused(horn: Horn, frequency: float, edge: float, scale: Scale) -> Horn:
    """Moved along the axis, so that its phase centre is at the origin."""
    depth = horn.phase_center_depth - phase_centre_of(horn, frequency, edge, scale)
    return replace(horn, phase_center_depth=to_digits(round(depth, 6), scale, 3))


def horn_source(horn: Horn, frequency: float, edge: float, polarization: str, scale: Scale) -> Source:
    """The horn stays where the design puts it, so a phase centre off the origin costs gain."""
    pattern, (orders, modes) = pattern_of(horn, frequency, scale), symmetric_horn(JONES[polarization])

    def field(theta: Array) -> Array:
        e, h = pattern.at(theta)
        return np.asarray(np.einsum("kn,kmc->nmc", [(e + h) / 2, (e - h) / 2], modes))

    directivity = 4 * math.pi * float(abs(pattern.evenly(360)).max()) ** 2
    return Source(
        orders, field, polarization, directivity, "horn", phase_centre_of(horn, frequency, edge, scale), frequency
    )
