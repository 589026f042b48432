"""The brightness of a clear sky at sea level, from the absorption of its gases (ITU-R P.676-12, Annex 1)."""

import numpy as np

from ..geometry.vectors import Array
from .gas_lines import OXYGEN, WATER

SURFACE = 288.15
"""K."""
HIGHEST = 1e12
"""Hz: the model's limit."""
_COSMOS = 2.7
_EARTH = 8500.0  # km: four thirds of its radius, for refraction
_HEIGHTS = 30 * np.linspace(0, 1, 61) ** 2  # km


def absorption(gigahertz: float, dry: Array, kelvin: Array, vapour: Array) -> Array:
    """In dB/km, at a dry pressure in hPa and a vapour density in g/m³. Equations 1 to 9."""
    f, theta, wet = gigahertz, 300 / kelvin, vapour * kelvin / 216.7

    def shape(line: Array, width: Array, skew: Array | float) -> Array:
        sides = [(width - skew * gap) / (gap**2 + width**2) for gap in (line - f, line + f)]
        return np.asarray(f / line * (sides[0] + sides[1]))

    line, a_1, a_2, a_3, a_4, a_5, a_6 = OXYGEN
    width = np.hypot(a_3 * 1e-4 * (dry * theta ** (0.8 - a_4) + 1.1 * wet * theta), 1.5e-3)
    skew = (a_5 + a_6 * theta) * 1e-4 * (dry + wet) * theta**0.8
    oxygen = a_1 * 1e-7 * dry * theta**3 * np.exp(a_2 * (1 - theta)) * shape(line, width, skew)

    line, b_1, b_2, b_3, b_4, b_5, b_6 = WATER
    width = b_3 * 1e-4 * (dry * theta**b_4 + b_5 * wet * theta**b_6)
    width = 0.535 * width + np.sqrt(0.217 * width**2 + 2.1316e-12 * line**2 / theta)
    water = b_1 * 0.1 * wet * theta**3.5 * np.exp(b_2 * (1 - theta)) * shape(line, width, 0.0)

    debye = 5.6e-4 * (dry + wet) * theta**0.8
    continuum = 6.14e-5 / (debye * (1 + (f / debye) ** 2)) + 1.4e-12 * dry * theta**1.5 / (1 + 1.9e-5 * f**1.5)
    return np.asarray(0.182 * f * (oxygen.sum(axis=0) + water.sum(axis=0) + f * dry * theta**2 * continuum))


def attenuation(frequency: float, elevation: Array) -> Array:
    """In dB, at elevations in radians, through a standard atmosphere with 7.5 g/m³ of vapour at the ground."""
    h = (_HEIGHTS[1:] + _HEIGHTS[:-1]) / 2
    kelvin = np.maximum(SURFACE - 6.5 * h, 216.65)
    pressure = 1013.25 * (kelvin / SURFACE) ** 5.2559 * np.exp(-np.maximum(h - 11, 0) / 6.342)
    vapour = 7.5 * np.exp(-h / 2)
    paths = np.diff(np.sqrt((_EARTH + _HEIGHTS) ** 2 - (_EARTH * np.cos(elevation)[:, None]) ** 2))
    return np.asarray(paths @ absorption(frequency / 1e9, pressure - vapour * kelvin / 216.7, kelvin, vapour))


def brightness(frequency: float, elevation: Array) -> Array:
    """In K."""
    passed = 10 ** (-attenuation(frequency, elevation) / 10)
    return np.asarray((37.34 + 0.81 * SURFACE) * (1 - passed) + _COSMOS * passed)
