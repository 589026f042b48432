"""Everything that geometrical optics says of a design."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..design.schema import Design, wavelength_of
from ..errors import DesignWarning
from ..feeds.choice import edge_taper
from ..feeds.source import CROSS, JONES, Source
from ..optics.solver import Optics
from ..parts.common.antenna import Antenna
from ..parts.tracing import with_a_dish
from .aperture import aperture, rays_cross
from .assumptions import at_defaults
from .budget import Efficiency, cautions, efficiency, gain_dbi
from .farfield import Cut, axial_ratio, beam_figures, cuts, main_beam_efficiency
from .tolerances import Bundle, Tolerance, tolerances


@dataclass(frozen=True)
class FeedFacts:
    """The feed as it was used."""

    polarization: str
    phase_center: float | None
    """Its z in the pattern file's frame, in mm."""
    edge_taper_db: float
    """Mean power at the edge angle, below that on the axis."""
    directivity_dbi: float
    frequency: float | None
    """Of the pattern taken from the file, in Hz."""
    peak_db: float | None
    power: float | None
    """The file's own peak level and its power over 4π, where the file holds gain."""
    model: str = ""
    """cos_q, gaussian, horn or file."""
    offset: tuple[float, ...] = ()
    """From the file's origin, across the feed's axis, to the phase centre: x, y and z in mm."""


@dataclass(frozen=True)
class Analysis:
    """What needs a frequency is None or empty without one. Levels are in dB relative to the peak."""

    optics: Optics
    efficiency: Efficiency
    gain_dbi: float | None
    beamwidth_deg: float | None
    first_sidelobe_db: float | None
    cross_polarization_db: float | None
    feed: FeedFacts
    cuts: tuple[Cut, ...] = field(repr=False)
    warnings: tuple[DesignWarning, ...]
    _antenna: Antenna = field(repr=False)

    @property
    def frequency(self) -> float | None:
        """In Hz."""
        return self._antenna.design.frequency

    @property
    def main_beam_efficiency(self) -> float | None:
        """The share of the feed's power that leaves within the first null."""
        return main_beam_efficiency(self.cuts) if self.cuts else None

    @property
    def axial_ratio_db(self) -> float | None:
        """With circular polarisation: the worst within the half-power beam."""
        return axial_ratio(self.cuts, self.feed.polarization)

    @property
    def defaults(self) -> tuple[str, ...]:
        """The keys that the figures depend on and that are at their defaults, as "key = value"."""
        return at_defaults(self._antenna)

    @cached_property
    def tolerances(self) -> tuple[Tolerance, ...]:
        """Traced when first asked for."""
        antenna, wave = self._antenna, wavelength_of(self._antenna.design)
        if wave is None or not self.efficiency.blockage:
            return ()
        rings, source = aperture(antenna, 32), antenna.source
        amplitude = rings.tubes.field(source)[:, 0] @ JONES[source.polarization].conj()
        return tolerances(Bundle(self.optics, rings, amplitude, wave))


def analyze(design: Design) -> Analysis:
    """The efficiency budget, gain, patterns and tolerances. Raises `DesignError` for bad input."""
    return analysis_of(with_a_dish(design))


def analysis_of(antenna: Antenna) -> Analysis:
    optics, wave = antenna.optics, wavelength_of(antenna.design)
    rings, source = aperture(antenna), antenna.source
    budget, found = efficiency(antenna, rings, source), tuple[Cut, ...]()
    if wave and not rays_cross(antenna):
        basis = np.column_stack([JONES[source.polarization], JONES[CROSS[source.polarization]]]).conj()
        weights = rings.area * rings.open * math.sqrt(budget.surface)
        sources = rings.tubes.field(source) @ basis * weights[:, None, None]
        found = cuts(rings.tubes.radius, sources, source.orders, wave, optics.main_diameter)
    width, sidelobe, cross = beam_figures(found) if found else (None, None, None)
    gain, facts = gain_dbi(antenna, budget.total), _facts(source, optics.edge_angle)
    return Analysis(
        optics, budget, gain, width, sidelobe, cross, facts, found, cautions(antenna, rings, budget), antenna
    )


def _facts(source: Source, edge_angle: float) -> FeedFacts:
    return FeedFacts(
        source.polarization,
        source.phase_center,
        edge_taper(source, edge_angle),
        10 * math.log10(source.directivity),
        source.frequency,
        source.peak_db,
        source.power,
        source.model,
        source.offset,
    )
