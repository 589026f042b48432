"""The efficiency budget."""

import math
from dataclasses import dataclass

import numpy as np

from ..design.schema import Design, wavelength_of
from ..errors import DesignWarning, refuse
from ..feeds.choice import horn_cautions
from ..feeds.source import JONES, Source
from ..geometry.vectors import norm
from ..optics.solver import faces, is_focused
from ..parts.common.antenna import Antenna
from ..parts.feed.placing import OUT_OF_FOCUS
from ..parts.tracing import with_feed_of
from .aperture import Aperture, aperture, rays_cross

SMALL_SUB = 10.0
"""In wavelengths: under this, diffraction at the subreflector matters."""
HALF = 0.5
"""A factor under this is a loss of over 3 dB."""
_SHIFTS = np.linspace(-2, 2, 161)  # turns of phase at the edge angle, for a horn moved along the axis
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
    if passed > summed:  # what is blocked was out of phase: count its share of the field, and the rest as phase
        summed = passed * in_phase / float(abs(rings) @ aperture.open)
    factors = (
        min(power, 1.0),
        min(in_phase**2 / (co_power * (max(disc, aperture.area.sum()) if rays_cross(antenna) else disc)), 1.0),
        min(float(summed / in_phase) ** 2, 1.0),
        min(co_power / power, 1.0),
        min(float(passed / summed) ** 2, 1.0),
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


def loss_warnings(antenna: Antenna, budget: Efficiency) -> list[DesignWarning]:
    mismatched = antenna.design.main.profile and not (antenna.design.sub.profile or is_focused(antenna.optics))
    causes = {
        "phase": "the paths from the feed differ"
        + "; sub.fit = true shapes the subreflector to fit main.profile" * bool(mismatched),
        "blockage": "the subreflector, feed, hole or struts stop the rays",
    }
    losses = [
        f"{-10 * math.log10(max(factor, 1e-10)):.1f} dB is lost to {name}, since {cause}"
        for name, cause in causes.items()
        if (factor := getattr(budget, name)) < HALF
    ]
    return [DesignWarning("large_loss", f"by rays, {'; and '.join(losses)}")] if losses else []


def focus_warnings(antenna: Antenna, rings: Aperture) -> list[DesignWarning]:
    """Where the horn would give more gain further along the axis, by its own pattern."""
    horn, wave, show = antenna.loose_horn, antenna.scale.wave, antenna.scale.show
    if not (horn and wave and is_focused(antenna.optics) and antenna.feed.model == "horn") or antenna.through_plastic:
        return []
    lit = (
        rings.area * rings.open * (rings.tubes.field(antenna.source)[:, 0] @ JONES[antenna.source.polarization].conj())
    )
    shifts = _SHIFTS * wave / (1 - math.cos(math.radians(antenna.optics.edge_angle)))
    for _ in range(2):  # then forty times closer
        sums = abs(np.exp(2j * math.pi / wave * np.outer(shifts, np.cos(rings.tubes.rays.theta))) @ lit)
        best = float(shifts[sums.argmax()])
        shifts = best + (shifts - shifts.mean()) / 40
    if not lit.any() or (loss := 20 * math.log10(sums.max() / abs(lit.sum()))) <= OUT_OF_FOCUS:
        return []
    message = (
        f"feed.horn stands {show(abs(best), 3)} {'behind' if best > 0 else 'in front of'} its best focus, which costs "
        f"{loss:.2f} dB by rays; set feed.horn.phase_center_depth = {show(horn.phase_center_depth + best, 3)}"
    )
    return [DesignWarning("horn_out_of_focus", message, note=antenna.by_waves)]


def _is_beyond_rays(antenna: Antenna) -> bool:
    """Its faces may make up for what rays leave out, so a loss that they find proves nothing."""
    return antenna.by_waves and (antenna.through_plastic or (bool(antenna.design.sub.profile) and rays_cross(antenna)))


def _left_out(design: Design) -> list[DesignWarning]:
    names = [name for name in ("support", "shroud", "radome", "bodies") if getattr(design, name)]
    message = f"rays leave out the {' and the '.join(names)}, so their figures are of the bare metal; use simulate"
    return [DesignWarning("analysis_omits", message, note=True)] if names else []


def cautions(antenna: Antenna, rings: Aperture, budget: Efficiency) -> tuple[DesignWarning, ...]:
    """The antenna's warnings and the feed's, and where geometrical optics is not to be trusted."""
    source, focus = antenna.source, focus_warnings(antenna, rings)
    found = [each for each in antenna.optics.warnings if not (focus and each.code == focus[0].code)]
    found += [*source.warnings, *focus]
    found += [] if _is_beyond_rays(antenna) else loss_warnings(antenna, budget)
    found += _left_out(antenna.design)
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
        found.append(DesignWarning("sub_electrically_small", message, note=antenna.by_waves))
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
        found.append(DesignWarning("sub_in_near_field", message, note=antenna.by_waves))
    return tuple(found)
