"""A design's mask, and how a pattern stands to it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...design.attachments import is_file_name, table_of
from ...design.cells import Cells
from ...design.schema import Design, bands_of
from ...design.units import LIGHT_SPEED
from ...errors import DesignWarning
from ...geometry.vectors import Array
from . import etsi, satellite
from .own import FIELD, Points, own_points


@dataclass(frozen=True)
class Margin:
    name: str
    margin_db: float
    """The least, in any plane; negative where the pattern is over the line."""
    angle_deg: float
    """Where that is."""
    share_over: float
    """Of the angles that the mask covers."""
    cross_polar: bool = False
    """The least is to the cross-polar line."""
    without_struts: bool = False
    """The antenna has struts, whose sidelobes are left out."""


@dataclass(frozen=True, eq=False)
class Mask:
    name: str
    """A rule's, or "own"."""
    points: Points | None = None

    def limits(self, frequency: float, diameter: float, degrees: Array, peak: float) -> Array:
        """(3, n) in dBi, for the rows of `levels`; NaN where it says nothing. `peak` is the directivity."""
        silent = np.full(len(degrees), np.nan)
        if points := self.points:
            co, cross = (
                silent
                if line is None
                else np.interp(degrees, points.degrees, line + peak * points.relative, np.nan, np.nan)
                for line in (points.co, points.cross)
            )
        elif self.name.startswith("ETSI"):
            return np.array(etsi.envelopes(int(self.name[-1]), frequency, degrees))
        elif self.name.startswith("FCC"):
            band = satellite.fcc_band(frequency) if self.name == "FCC" else self.name
            co, cross = (
                satellite.fcc(band, degrees),
                satellite.fcc_cross(band, degrees) if self.name == "FCC" else silent,
            )
        else:
            co, cross = satellite.itu(self.name, diameter * frequency / LIGHT_SPEED, degrees), silent
        return np.array([co, co, cross])

    def powers(self, planes: Array, circular: bool) -> Array:
        """(3, n), from the field in the E and H planes: the most in each of those, and the most cross-polar.

        A link's mask is for its azimuth plane, where a linear feed on the axis has no cross-polar field.
        """
        cross = abs(planes[0] - planes[1]) ** 2 / 4
        if circular:
            return np.array([*[(abs(planes) ** 2).mean(axis=0)] * 2, cross])
        return np.array([*abs(planes) ** 2, cross * (not self.name.startswith("ETSI"))])

    def margin(self, limits: Array, powers: Array, degrees: Array, struts: bool) -> Margin | None:
        if np.isnan(limits).all():
            return None
        gaps = limits - 10 * np.log10(powers + 1e-20)
        row, worst = np.unravel_index(np.nanargmin(gaps), gaps.shape)
        share = (gaps < 0).any(axis=0).sum() / np.isfinite(gaps).any(axis=0).sum()
        return Margin(self.name, float(gaps[row, worst]), float(degrees[worst]), float(share), bool(row == 2), struts)


class Chosen(NamedTuple):
    mask: Mask | None
    warnings: list[DesignWarning]


def mask_of(design: Design, diameter: float) -> Chosen:
    """Refuses one that cannot be used. `diameter` is in mm."""
    value = design.simulate.mask if design.simulate else None
    if not value:
        return Chosen(None, [])
    if not isinstance(value, str) or is_file_name(value):
        points, warnings = own_points(
            table_of(design, FIELD) if isinstance(value, str) else Cells(["", ""], np.array(value))
        )
        return Chosen(Mask("own", points), warnings)
    mask, bands = Mask(value), bands_of(design)
    frequencies = np.ravel([np.linspace(low, high, 41) for low, high in bands])
    for frequency in frequencies if value.startswith("ETSI") else ():
        mask.limits(frequency, diameter, np.zeros(1), 0.0)
    message, size = "", diameter * bands[0][0] / LIGHT_SPEED
    if value == "ITU-R S.580" and size < satellite.S580_FROM:
        message = (
            f"{value} is for antennas of {satellite.S580_FROM:g} λ and more; this one, of {size:.3g} λ, is held "
            f"to it anyway"
        )
    if value in satellite.FCC_BANDS and any(satellite.fcc_band(frequency) != value for frequency in frequencies):
        own = " and ".join(f"{low:g} to {high:g} GHz" for low, high in satellite.FCC_BANDS[value])
        message = (
            f"{value} is the line for {own} only; elsewhere the rule is up to 10 dB stricter. simulate.mask = "
            f'"FCC" follows the frequency'
        )
    return Chosen(mask, [DesignWarning("mask_out_of_scope", message, note=True)] if message else [])
