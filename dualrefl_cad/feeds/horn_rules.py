"""Design rules for horns, in wavelengths at the design's frequency. They need no field solver, which checks them.

The mouth is taken to hold one mode with a spherical phase front. The corrugations start from Granet and James's
rules and the dual-mode step from Pickett's; the constants were then tuned with this project's solver.
"""

import math
from collections.abc import Callable

import numpy as np

from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .horn import CUT_OFF
from .source import phase_slope

WIDEST_MOUTH = 12.0
TM11_CUT_OFF = 3.8317060 / math.pi
STEP = (1.17, 1.44)
"""The diameters to each side of a dual-mode horn's step."""
PITCH, SLOT_WIDTH, FIRST_SLOT = 1 / 6, 0.75, 0.44
_FRINGE = 0.08  # by which the field reaches past the mouth's diameter
_THROAT_ECHO = {"conical": 0.02, "dual-mode": 0.01, "corrugated": 0.02}  # a gentler cone would trap TM11
_PHASE_ERROR = {"conical": 0.15, "dual-mode": 0.08, "corrugated": 0.2}  # at the mouth's rim, in wavelengths
_STEP_PHASE = 0.91  # of a turn: TE11 gains this on TM11 between the step and the mouth


def waveguide(style: str, longest: float) -> float:
    """`longest` is the band's longest wavelength."""
    return (0.955 if style == "corrugated" else 0.88) * longest


def steepest(style: str, guide: float, longest: float) -> float:
    """The slope of a cone whose throat reflects little: |Γ| = (k_c/β)²·slope/(4βa)."""
    ratio = min(CUT_OFF * longest / guide, 0.97)
    beta_a = math.pi * guide / longest * math.sqrt(1 - ratio**2)
    return min(max(_THROAT_ECHO[style] * 4 * beta_a * (1 / ratio**2 - 1), 0.02), 0.25)


def cone_length(style: str, start: float, mouth: float, slope: float) -> float:
    """Of the cone between two diameters: no steeper than `slope`, and with little phase error."""
    return max(mouth - start, 0) / 2 / min(slope, 4 * _PHASE_ERROR[style] / mouth)


def mouth_field(style: str, mouth: float, slope: float, theta: Array) -> tuple[Array, Array]:
    """Half the sum and half the difference of the E and H planes, about the mouth's centre."""
    from scipy.special import jv

    r, weights = gauss(48)
    source = weights * r * np.exp(-0.5j * math.pi * mouth * slope * r * r)
    x, tilt = math.pi * (mouth + _FRINGE) * np.outer(np.sin(theta), r), (1 + np.cos(theta)) / 2
    root = math.pi * CUT_OFF if style == "conical" else 2.4048
    mean = tilt * (jv(0, x) @ (jv(0, root * r) * source))
    return mean, tilt * (jv(2, x) @ (jv(2, root * r) * source)) * (style == "conical")


def mouth_for(style: str, edge: float, taper: float, least: float, slope_of: Callable[[float], float]) -> float | None:
    """The least mouth that is `taper` dB down at the angle `edge`; None if that is over WIDEST_MOUTH."""

    def excess(mouth: float) -> float:
        mean, split = mouth_field(style, mouth, slope_of(mouth), np.array([0, edge]))
        return 10 * math.log10(abs(mean[0]) ** 2 / (abs(mean[1]) ** 2 + abs(split[1]) ** 2)) - taper

    low = high = least
    while excess(high) < 0:
        low, high = high, 1.1 * high
        if low > WIDEST_MOUTH:
            return None
    for _ in range(10 * (high > low)):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) < 0 else (low, middle)
    return high


def phase_centre(style: str, mouth: float, slope: float, edge: float) -> float:
    """Its depth behind the mouth."""
    theta = edge * gauss(48)[0]
    mean = mouth_field(style, mouth, slope, theta)[0]
    return -phase_slope(theta, mean, gauss(48)[1] * np.sin(theta)) / (2 * math.pi)


def defocus(style: str, mouth: float, slope: float, edge: float) -> tuple[float, float]:
    """The phase centre's depth, and the dB lost with the mouth at the focus in its place."""
    theta, depth = edge * gauss(48)[0], phase_centre(style, mouth, slope, edge)
    rings = mouth_field(style, mouth, slope, theta)[0] * gauss(48)[1] * np.sin(theta)
    return depth, 20 * math.log10(abs(rings @ np.exp(2j * math.pi * depth * np.cos(theta))) / abs(rings.sum()))


def slot_depth(mouth: float) -> float:
    return math.exp(1 / (2.114 * (math.pi * mouth) ** 1.134)) / 4


def phasing_length(step: float, mouth: float, cone: float) -> float:
    """Of the cylinder that, with the cone after it, brings the two modes into phase."""

    def gain(diameter: Array) -> Array:
        return np.asarray(
            np.sqrt(1 - (CUT_OFF / diameter) ** 2) - np.sqrt((1 - (TM11_CUT_OFF / diameter) ** 2).clip(0))
        )

    t, weights = gauss(32)
    turns = _STEP_PHASE - cone * float(weights @ gain(step + (mouth - step) * t))
    return float(turns % 1 / gain(np.array(step)))
