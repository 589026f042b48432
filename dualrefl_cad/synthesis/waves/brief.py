"""What the full-wave optimiser is asked for. Lengths are in mm."""

import math
from dataclasses import dataclass

import numpy as np

from ...design.opening import opened
from ...design.schema import Design, band_of, bands_of, optics_table, replace
from ...design.tables import Bounds, Optimize
from ...design.tables.studies import Simulate
from ...design.units import LIGHT_SPEED
from ...errors import refuse
from ...simulation.band import evenly
from ...simulation.masks.mask import Mask, mask_of
from ...simulation.result import ELEVATION

RETURN_LOSS = 20.0
_SIZES = (8.0, 200.0)  # wavelengths across
_LIKELY_EFFICIENCY = 0.8
_ECHO_PATH, _SHORTEST_ECHO = 1.1, 30.0  # an echo's round trip in diameters; and the least diameter, in wavelengths
_MOST_FREQUENCIES = 24


@dataclass(frozen=True)
class Brief:
    original: Design
    design: Design
    """In mm."""
    table: Optimize
    bounds: Bounds
    band: tuple[float, ...]
    wave: float
    """At the middle of the band."""
    diameter: float
    keep: tuple[str, ...]
    return_loss: float
    goal: str
    mask: Mask | None

    @property
    def size(self) -> float:
        return self.diameter / self.wave

    @property
    def noise(self) -> tuple[float, float] | None:
        """The elevation and the receiver's temperature, if G/T is the goal."""
        table = self.design.simulate or Simulate()
        elevation = ELEVATION if table.elevation is None else table.elevation
        return (elevation, table.receiver_temperature or 0.0) if self.goal == "g_over_t" else None

    def frequencies(self, finer: int = 1) -> list[float]:
        """Enough to follow the ripple that echoes between the reflectors make, which is quicker in a larger antenna."""
        return [frequency for band in bands_of(self.design) for frequency in self._within(band, finer)]

    def _within(self, band: tuple[float, float], finer: int) -> list[float]:
        low, high = band
        ripples = 2 * (high - low) / (high + low) * max(self.size, _SHORTEST_ECHO) * _ECHO_PATH
        count = min(2 * math.ceil(ripples), _MOST_FREQUENCIES)
        return list(evenly(band, finer * max(count - 1, 0) + 1).tolist())


def is_sized(design: Design) -> bool:
    return bool(optics_table(design).main_diameter or design.main.profile)


def brief_of(original: Design, diameter: float | None = None) -> Brief:
    """`diameter` is that of a further try at a gain."""
    design = opened(original).design
    table, band = design.optimize or Optimize(), band_of(design)
    if not band:
        raise refuse("band", "is missing: the full-wave optimiser needs it, or a frequency")
    if design.feed.file:
        raise refuse(
            "feed.file",
            "cannot go with the full-wave optimiser, which needs a horn's metal; give feed.horn, or no feed",
        )
    keep, wave = table.keep or (), 2 * LIGHT_SPEED / sum(band)
    if table.gain and not is_sized(design):
        diameter = diameter or LIGHT_SPEED / band[0] / math.pi * math.sqrt(10 ** (table.gain / 10) / _LIKELY_EFFICIENCY)
    if design.main.profile:
        diameter = 2 * float(np.array(design.main.profile)[:, 0].max())
    if not (diameter := diameter or optics_table(design).main_diameter):
        raise refuse("optics.main_diameter", "is missing: give it, or optimize.gain")
    if not _SIZES[0] <= diameter / wave <= _SIZES[1]:
        raise refuse(
            "optics.main_diameter" if is_sized(design) else "optimize.gain",
            f"makes the antenna {diameter / wave:.3g} λ across; the full-wave optimiser takes {_SIZES[0]:g} to "
            f"{_SIZES[1]:g} λ. Shape a larger one by rays, with [shaping]",
        )
    if "horn" in keep and not design.feed.horn:
        raise refuse("optimize.keep", "holds horn, but the design has no feed.horn")
    bounds = table.bounds or Bounds()
    for name, ends in bounds:
        if ends is not None and not (len(ends) == 2 and abs(ends[0]) < abs(ends[1])):
            raise refuse(f"optimize.bounds.{name}", "must be two values, the least and then the greatest")
    wanted = RETURN_LOSS if table.return_loss is None else abs(table.return_loss)
    goal = table.goal or ("gain" if table.gain else "efficiency")
    return Brief(
        original,
        replace(design, optimize=None),
        table,
        bounds,
        band,
        wave,
        diameter,
        keep,
        wanted,
        goal,
        mask_of(design, diameter).mask,
    )
