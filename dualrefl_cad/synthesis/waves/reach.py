"""Refuses at once a brief that no antenna can meet."""

import math

import numpy as np
from scipy.special import j1

from ...design.schema import bands_of, scale_of
from ...design.units import LIGHT_SPEED, show_frequency
from ...errors import refuse
from .brief import Brief

WIDEST_BAND = 1.85
"""Top over foot. TM11 starts at 2.08 times TE11's cut-off, and a guide is of no use within an eighth of that."""
_MAIN_BEAM = np.linspace(0.01, 3.0, 300)  # πD sin θ / λ, out to 13 dB down
_POOR_EFFICIENCY, _NARROWED = 0.5, 3.0  # the least that is worth having; dB that a bright rim can take off the flank


def check_reach(brief: Brief) -> None:
    _check_band(brief)
    _check_gain(brief)
    for frequency in np.ravel(bands_of(brief.design)):
        _check_mask(brief, float(frequency))


def _greatest_gain(diameter: float, frequency: float) -> float:
    return 20 * math.log10(math.pi * diameter * frequency / LIGHT_SPEED)


def _check_band(brief: Brief) -> None:
    low, high = brief.band
    if high > WIDEST_BAND * low:
        raise refuse(
            "band",
            f"runs from {show_frequency(low)} to {show_frequency(high)}, which is wider than one round waveguide "
            f"carries in a single mode; from that foot it can reach {show_frequency(WIDEST_BAND * low, 3)}",
        )


def _check_gain(brief: Brief) -> None:
    wanted, most = brief.table.gain, _greatest_gain(brief.diameter, brief.band[0])
    if wanted and wanted > most:
        scale = scale_of(brief.design)
        raise refuse(
            "optimize.gain",
            f"= {wanted:g} dBi is above the {most:.2f} dBi that an aperture of {scale.show(brief.diameter)} has at "
            f"{show_frequency(brief.band[0])} with no loss at all; leave out the diameter, and it is found",
        )


def _check_mask(brief: Brief, frequency: float) -> None:
    """Against the beam of an evenly lit aperture, which is as narrow as a useful one can be."""
    if brief.mask is None:
        return
    degrees = np.degrees(np.arcsin(_MAIN_BEAM * LIGHT_SPEED / (math.pi * brief.diameter * frequency)))
    peak = _greatest_gain(brief.diameter, frequency) + 10 * math.log10(_POOR_EFFICIENCY)
    beam = peak + 20 * np.log10(2 * j1(_MAIN_BEAM) / _MAIN_BEAM)
    line = np.fmin(*brief.mask.limits(frequency, brief.diameter, degrees, peak)[:2])
    over = np.nan_to_num(beam - line, nan=-math.inf)
    if over[worst := int(over.argmax())] > _NARROWED:
        raise refuse(
            "simulate.mask",
            f"asks for {line[worst]:.1f} dBi at {degrees[worst]:.2g}°, inside the main beam: at "
            f"{show_frequency(frequency)} a dish of {scale_of(brief.design).show(brief.diameter)} has at least "
            f"{beam[worst]:.0f} dBi there. It takes a larger dish, or a mask that starts further out",
        )
