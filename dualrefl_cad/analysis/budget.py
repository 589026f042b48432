"""The efficiency budget."""

import math
from dataclasses import dataclass

from ..design.schema import Design, wavelength_of
from ..errors import DesignWarning, refuse
from ..feeds.choice import horn_cautions
from ..feeds.source import JONES, Source
from ..geometry.vectors import norm
from ..optics.solver import faces, is_focused
from ..parts.common.antenna import Antenna
from ..parts.tracing import with_feed_of
from .aperture import Aperture, aperture, rays_cross

SMALL_SUB = 10.0
"""In wavelengths: under this, diffraction at the subreflector matters."""
_WORTH_A_WORD = 0.01  # dB
_HORN_EFFICIENCY = 0.7  # to estimate a feed's size from its directivity


@dataclass(frozen=True)
class Efficiency:
    """Factors from 0 to 1. `total` is their product, relative to the whole disc π·D_M²/4."""

    spillover: float
    illumination: float
    phase: float
    polarization: float
    blockage: float
    surface: float
    total: float


def efficiency(antenna: Antenna, aperture: Aperture, source: Source) -> Efficiency:
    """Only the mean of the co-polar field round each ring adds up on the axis."""
    field = aperture.tubes.field(source)
    co = field @ JONES[source.polarization].conj()
    power = float(aperture.area @ (abs(field) ** 2).sum(axis=(1, 2)))
    co_power = float(aperture.area @ (abs(co) ** 2).sum(axis=1))
    rings = aperture.area * co[:, 0]
    in_phase, summed, passed = float(abs(rings).sum()), abs(rings.sum()), abs(rings @ aperture.open)
    disc = math.pi * antenna.optics.main_diameter**2 / 4
    factors = (
        min(power, 1.0),
        in_phase**2 / (co_power * (max(disc, aperture.area.sum()) if rays_cross(antenna) else disc)),
        min(float(summed / in_phase) ** 2, 1.0),
        min(co_power / power, 1.0),
        float(passed / summed) ** 2,
        ruze(antenna.design, wavelength_of(antenna.design)),
    )
    return Efficiency(*factors, total=math.prod(factors))


def ruze(design: Design, wave: float | None) -> float:
    rms = math.hypot(design.main.surface_rms, design.sub.surface_rms)
    if rms and wave is None:
        raise refuse("frequency", "is needed to turn surface_rms into a loss")
    return math.exp(-((4 * math.pi * rms / wave) ** 2)) if wave else 1.0


def gain_dbi(antenna: Antenna, total: float) -> float | None:
    wave = wavelength_of(antenna.design)
    if not (wave and total) or rays_cross(antenna):
        return None
    return 10 * math.log10(total * (math.pi * antenna.optics.main_diameter / wave) ** 2)


def implied_diameter(source: Source, wave: float) -> float:
    """Of a horn with the feed's directivity."""
    return wave / math.pi * math.sqrt(source.directivity / _HORN_EFFICIENCY)


def _shadow_of_the_feed(antenna: Antenna, source: Source, diameter: float) -> float:
    """In dB."""
    sized = with_feed_of(antenna, diameter)
    if sized is antenna:
        return 0.0
    free, shaded = (efficiency(each, aperture(each, 24), source).total for each in (antenna, sized))
    return 10 * math.log10(free / max(shaded, 1e-10 * free)) if free else 0.0


def cautions(antenna: Antenna, source: Source) -> tuple[DesignWarning, ...]:
    """The antenna's warnings and the feed's, and where geometrical optics is not to be trusted."""
    found = [*antenna.optics.warnings, *source.warnings]
    found += horn_cautions(antenna.horn, source, antenna.optics.edge_angle, antenna.scale)
    wave, feed, show = wavelength_of(antenna.design), antenna.design.feed, antenna.scale.show
    if rays_cross(antenna):
        message = (
            "rays cross off these faces, so give no gain or pattern, and efficiencies that mean little; use simulate"
        )
        found.append(DesignWarning("rays_cross", message, note=True))
    elif not is_focused(antenna.optics):
        why = (
            "its figures are only a rough guide; use simulate" if wave else "without a frequency the phase is left out"
        )
        found.append(
            DesignWarning("rays_unfocused", f"these faces do not give the rays equal paths, so {why}", note=bool(wave))
        )
    if wave is None or not is_focused(antenna.optics):
        return tuple(found)
    if (size := antenna.optics.sub_diameter / wave) < SMALL_SUB * (1 - 1e-9):
        message = (
            f"the subreflector is {size:.3g} λ across; under about {SMALL_SUB:g} λ diffraction, "
            "which geometrical optics leaves out, takes a real share of the gain"
        )
        found.append(DesignWarning("sub_electrically_small", message))
    mouth = antenna.horn.aperture_diameter if antenna.horn else feed.diameter
    diameter = mouth or implied_diameter(source, wave)
    if not mouth and (loss := _shadow_of_the_feed(antenna, source, diameter)) >= _WORTH_A_WORD:
        message = (
            f"the feed has no size, so casts no shadow here; its directivity needs one about {show(diameter, 4)} "
            f"across, which would cost {loss:.2f} dB more. Give feed.diameter or feed.horn"
        )
        found.append(DesignWarning("feed_size_assumed", message))
    distance, far = float(norm(faces(antenna.optics)[1].polyline(9)).min()), 2 * diameter**2 / wave
    if distance < far:
        message = (
            f"the subreflector is {show(distance, 4)} from the feed, whose far field starts at {show(far, 4)} "
            f"(2d²/λ, with d = {show(diameter, 4)}{'' if mouth else ' from its directivity'})"
        )
        found.append(DesignWarning("sub_in_near_field", message))
    return tuple(found)
