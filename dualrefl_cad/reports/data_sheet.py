"""The rows of a data sheet."""

from typing import TYPE_CHECKING

from ..design.units import show_frequency
from .summaries import Rows, figure, small_angle

if TYPE_CHECKING:
    from ..simulation.catalogue import Band

NOTE = (
    "Computed, not measured. The gain has every loss in it. Front-to-back is over 180° ± 40°, and discrimination is "
    "within twice the half-power beamwidth, in the worst plane; each is the worst of the frequencies solved."
)


def band_rows(bands: "list[Band]") -> Rows:
    """A column for each band; a row with no figure is left out."""
    columns = [_cells(band) for band in bands]
    rows = [(name, *(column[name] for column in columns)) for name in columns[0]]
    return [row for row in rows if set(row[1:]) != {"–"}]


def _cells(band: "Band") -> dict[str, str]:
    wide, (low, middle, high) = band.low is not band.high, (band.low, band.middle, band.high)
    ends = dict.fromkeys(show_frequency(each.frequency, 6) for each in (low, high))
    return {
        "frequency": " to ".join(ends),
        "gain, at the band's foot": figure(low.gain_dbi if wide else None, ".2f", " dBi"),
        "gain, in the middle": figure(middle.gain_dbi if low is not middle is not high else None, ".2f", " dBi"),
        "gain, at the top": figure(high.gain_dbi if wide else None, ".2f", " dBi"),
        "gain": figure(None if wide else middle.gain_dbi, ".2f", " dBi"),
        "half-power beamwidth": small_angle(middle.beamwidth_deg),
        "front-to-back ratio": figure(band.front_to_back_db, ".0f", " dB"),
        "cross-polar discrimination": figure(band.discrimination_db, ".0f", " dB"),
        "VSWR, at most": figure(band.vswr, ".2f"),
    }
