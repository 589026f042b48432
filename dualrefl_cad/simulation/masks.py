"""Envelopes for the sidelobes of earth stations. Each rule excuses some peaks, so a margin here is no certificate."""

from dataclasses import dataclass

import numpy as np

from ..design.attachments import is_file_name, table_of
from ..design.schema import Design
from ..errors import refuse
from ..geometry.vectors import Array

S580_FROM = 50.0
"""Wavelengths."""


@dataclass(frozen=True)
class Margin:
    name: str
    margin_db: float
    """The least, in any plane; negative where the pattern is over the line."""
    angle_deg: float
    """Where that is."""
    share_over: float
    """Of the angles that the mask covers."""


def mask_name(design: Design) -> str | None:
    mask = design.simulate and design.simulate.mask
    return None if not mask else mask if isinstance(mask, str) and not is_file_name(mask) else "own"


def envelope(design: Design, size: float, degrees: Array) -> Array:
    """In dBi, for a diameter of `size` wavelengths; NaN where the mask says nothing."""
    assert design.simulate and design.simulate.mask
    name, log = mask_name(design), np.log10(np.maximum(degrees, 1e-9))
    if name == "own":
        mask = design.simulate.mask
        points = _own_points(design) if isinstance(mask, str) else np.array(mask)
        angles = points[:, 0]
        if points.shape[1] != 2 or not (
            (np.diff(angles) >= 0).all() and 0 <= angles[0] < angles[-1] <= 180 and np.isfinite(points).all()
        ):
            raise refuse(
                "simulate.mask", "must be pairs of degrees and dBi, with angles that rise from 0° to 180° at most"
            )
        return np.asarray(np.interp(degrees, angles, points[:, 1], left=np.nan, right=np.nan))
    start = max(1, 100 / size) if size >= S580_FROM else max(2, 114 * size**-1.09)
    limits, levels = [48.0], [32 - 25 * log, -10]
    if name == "ITU-R S.580":
        limits, levels = [20, 26.3, *limits], [29 - 25 * log, -3.5, *levels]
    elif name != "ITU-R S.465":  # 47 CFR 25.209, along the geostationary arc
        start, limits, levels = 1.5 if name == "FCC Ku" else 2, [7, 9.2, 19.1], [29 - 25 * log, 8, 32 - 25 * log, 0]
    return np.select([degrees < start, *(degrees <= limit for limit in limits), degrees <= 180], [np.nan, *levels])


def _own_points(design: Design) -> Array:
    headings, values = table_of(design, "simulate.mask")
    return values[:, ::-1] if "db" in headings[0] else values


def margin(name: str, limit: Array, degrees: Array, level: Array) -> Margin | None:
    if np.isnan(limit).all():
        return None
    worst = int(np.nanargmin(limit - level))
    return Margin(
        name,
        float((limit - level)[worst]),
        float(degrees[worst]),
        float((level > limit).sum() / np.isfinite(limit).sum()),
    )
