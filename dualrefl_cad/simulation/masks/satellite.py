"""The envelopes for earth stations, in dBi at angles in degrees; NaN where they say nothing."""

from collections.abc import Sequence

import numpy as np

from ...geometry.vectors import Array

S580_FROM = 50.0
"""Wavelengths."""
FCC_BANDS = {"FCC Ku": ((11.7, 12.2), (14.0, 14.5)), "FCC Ka": ((24.75, 25.25), (27.5, 30.0))}
"""In GHz: where 47 CFR 25.209(a)(2) and (3) allow 0 dBi past 19.1°."""


def itu(name: str, size: float, degrees: Array) -> Array:
    """For a diameter of `size` wavelengths."""
    start, log = max(1, 100 / size) if size >= S580_FROM else max(2, 114 * size**-1.09), _log(degrees)
    near = [(20, 29 - 25 * log), (26.3, -3.5)] if name == "ITU-R S.580" else []
    return _pieces(degrees, start, [*near, (48, 32 - 25 * log), (180, -10)])


def fcc_band(frequency: float) -> str | None:
    """The name of the laxer line that holds there, if one does."""
    gigahertz = round(frequency / 1e9, 9)
    return next((name for name, bands in FCC_BANDS.items() if any(a <= gigahertz <= b for a, b in bands)), None)


def fcc(band: str | None, degrees: Array) -> Array:
    """Co-polar, along the geostationary arc."""
    log = _log(degrees)
    far = [(19.1, 32 - 25 * log), (180, 0)] if band else [(48, 32 - 25 * log), (180, -10)]
    return _pieces(degrees, 2 if band == "FCC Ka" else 1.5, [(7, 29 - 25 * log), (9.2, 8), *far])


def fcc_cross(band: str | None, degrees: Array) -> Array:
    return _pieces(degrees, 2 if band == "FCC Ka" else 1.8, [(7, 19 - 25 * _log(degrees))])


def _log(degrees: Array) -> Array:
    return np.asarray(np.log10(np.maximum(degrees, 1e-9)))


def _pieces(degrees: Array, start: float, pieces: Sequence[tuple[float, Array | float]]) -> Array:
    """Each level holds up to its angle."""
    within, levels = [degrees <= end for end, _ in pieces], [level for _, level in pieces]
    return np.select([degrees < start, *within], [np.nan, *levels], np.nan)
