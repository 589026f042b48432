"""A feed from a pattern file."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..design.tables import Feed
from ..design.units import Scale
from ..errors import DesignWarning, refuse
from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .harmonics import Harmonics
from .mounting import Mounted, mounted
from .patterns import read_patterns
from .patterns.scan import Scan, Unreadable
from .source import JONES, Source, phase_slope

_WHOLE = 170.0  # degrees: a pattern that reaches this far holds all the power
_LINEAR = 0.8  # the degree of linear polarisation from which a feed counts as linear
_LEAST_SLANT = math.radians(0.5)  # whose cross-polar level is 41 dB down
_OFF_CENTRE = 0.05  # wavelengths across the axis that are worth a word


class Pattern(NamedTuple):
    mount: Mounted
    spline: Callable[[Array], Array]
    """Through the harmonics, in θ."""
    power: float
    """Within the file's reach."""


def measured(feed: Feed, data: bytes, edge: float, scale: Scale) -> Source:
    sets, wave = read_patterns(data, str(feed.file)), scale.wave
    index, warnings = _choose(sets, scale.frequency, feed.set)
    scan, (mount, spline, power) = sets[index], _pattern(data, str(feed.file), index, feed.axis, feed.polarization)
    found, reach = mount.harmonics, math.degrees(mount.harmonics.theta[-1])
    if found.theta[-1] < edge - 1e-9:
        raise Unreadable(f"it ends at θ = {reach:g}°, inside the edge angle of {math.degrees(edge):g}°{mount.hint}")
    peak = float((abs(scan.values) ** 2).sum(axis=1).max())
    as_gain = reach < _WHOLE and scan.absolute and _is_gain(found, power, peak)
    total = max(power, 4 * math.pi) if as_gain else power
    warnings += [*scan.warnings, *mount.warnings, *_coverage(found, as_gain)]
    offset = mount.shift / (2 * math.pi)
    if np.linalg.norm(offset) > _OFF_CENTRE:
        x, y, z = (scale.show(v * wave, 4) if wave else f"{v:.3g} λ" for v in offset.round(6) + 0.0)
        message = f"the phase centre in feed.file is off its axis by ({x}, {y}, {z}); the feed is re-centred on it"
        warnings.append(DesignWarning("pattern_recentred", message, note=True))

    theta = edge * gauss(48)[0]
    weights = gauss(48)[1] * np.sin(theta)
    if slant := _slant(spline(theta)[:, 0], weights, feed.polarization):
        spline = _turned(spline, found.orders, slant)
        message = (
            f"the feed in feed.file is linearly polarised, but turned {math.degrees(slant):.3g}° about its "
            f"axis, from x "
            "toward y; the figures are for it turned back"
        )
        warnings.append(DesignWarning("polarization_turned", message, note=True))
    mean = spline(theta)[:, 0]
    shares = {name: float(weights @ abs(mean @ jones.conj()) ** 2) for name, jones in JONES.items()}
    polarization = feed.polarization or max(shares, key=shares.__getitem__)
    purity = shares[polarization] / max(shares["x"] + shares["y"], 1e-20 * peak)
    if purity < 1e-9:
        cure = mount.hint or "; check feed.polarization"
        raise Unreadable(f"it has no {polarization} field toward the subreflector{cure}")
    if purity < 0.9:
        message = f"only {100 * purity:.2g} % of the feed's field is {polarization}; the rest counts as lost"
        warnings.append(DesignWarning("polarization_mismatch", message))

    if feed.phase_center is None:
        turn = phase_slope(theta, mean @ JONES[polarization].conj(), weights)
    elif wave is None:
        raise refuse("feed.phase_center", "needs the design's frequency")
    else:
        turn = 2 * math.pi * feed.phase_center / wave

    def field(theta: Array) -> Array:
        return np.asarray(spline(theta) * (np.exp(-1j * turn * np.cos(theta)) / math.sqrt(total))[:, None, None])

    return Source(
        found.orders,
        field,
        polarization,
        4 * math.pi * peak / total,
        "file",
        wave and turn * wave / (2 * math.pi),
        scan.frequency,
        10 * math.log10(peak) if scan.absolute else None,
        power / (4 * math.pi) if scan.absolute else None,
        tuple(warnings),
        float(found.theta[-1]),
        tuple((offset * wave).round(9).tolist()) if wave else (),
    )


def _slant(mean: Array, weights: Array, wanted: str | None) -> float:
    """In radians: how far a linear feed's field is from the nearer of x and y; 0 if that is slight, or it is not
    linear.

    From Stokes's parameters of its mean field (n, 2) toward the subreflector.
    """
    (along_x, mixed), (_, along_y) = (mean.T * weights) @ mean.conj()
    q, u, power = (along_x - along_y).real, 2 * mixed.real, (along_x + along_y).real
    if wanted in ("rhcp", "lhcp") or not math.hypot(q, u) > _LINEAR * power:
        return 0.0
    slant = (math.atan2(u, q) / 2 + math.pi / 4) % (math.pi / 2) - math.pi / 4
    return slant if abs(slant) > _LEAST_SLANT else 0.0


def _turned(spline: Callable[[Array], Array], orders: Array, slant: float) -> Callable[[Array], Array]:
    """The harmonics of the whole feed, turned back about its axis."""
    cos, sin = math.cos(slant), math.sin(slant)
    return lambda theta: (spline(theta) * np.exp(1j * orders * slant)[:, None]) @ np.array([[cos, -sin], [sin, cos]])


@lru_cache(maxsize=4)
def _pattern(data: bytes, name: str, index: int, axis: str | None, polarization: str | None) -> Pattern:
    from scipy.interpolate import CubicSpline

    mount = mounted(read_patterns(data, name)[index], axis, polarization)
    found = mount.harmonics
    spline, (nodes, weights), steps = CubicSpline(found.theta, found.values), gauss(4), np.diff(found.theta)
    theta = (found.theta[:-1, None] + steps[:, None] * nodes).ravel()
    density = (abs(spline(theta)) ** 2).sum(axis=(1, 2)) * np.sin(theta)
    return Pattern(mount, spline, float(2 * math.pi * density @ np.outer(steps, weights).ravel()))


def _is_gain(found: Harmonics, power: float, peak: float) -> bool:
    """Files in a format for gain are often normalised or in volts. In one that is not, the missing power is little,
    or no more than the level at its last angle would give over the rest of the sphere."""
    missing, rest = 4 * math.pi - power, 2 * math.pi * (1 + math.cos(found.theta[-1]))
    allowed = max(2 * math.pi, 1.5 * rest * float((abs(found.values[-1]) ** 2).sum()))
    return peak > 1.5 and -0.2 * math.pi < missing < allowed


def _coverage(found: Harmonics, as_gain: bool) -> list[DesignWarning]:
    reach, warnings = math.degrees(found.theta[-1]), []
    if reach < _WHOLE:
        rest = "its levels are kept as gain" if as_gain else "power beyond that is not counted as spillover"
        warnings.append(DesignWarning("pattern_partial", f"feed.file ends at θ = {reach:.4g}°; {rest}", note=as_gain))
    if found.one_cut:
        message = "feed.file holds one cut, so the feed is assumed to be symmetric about its axis"
        warnings.append(DesignWarning("pattern_symmetry_assumed", message))
    if found.misfit > 0.01:
        message = f"{100 * found.misfit:.2g} % of the power in feed.file fits no field that so few cuts can describe"
        warnings.append(DesignWarning("pattern_undersampled", message))
    return warnings


def _choose(sets: list[Scan], wanted: float | None, asked: int | None) -> tuple[int, list[DesignWarning]]:
    def gigahertz(values: list[float]) -> str:
        return ", ".join(f"{value / 1e9:g}" for value in values[:30]) + " GHz"

    held = [s.frequency for s in sets if s.frequency]
    if asked and asked > len(sets):
        raise refuse("feed.set", f"= {asked} is more than the {len(sets)} that feed.file holds")
    index = (asked or 1) - 1
    if not asked and len(sets) > 1:
        if len(held) < len(sets):
            message = f"feed.file holds {len(sets)} patterns and no frequencies; the first is used. Set feed.set"
            return 0, [DesignWarning("pattern_set_assumed", message)]
        index = int(abs(np.array(held) - (wanted or 0)).argmin())
        if not wanted or abs(held[index] / wanted - 1) > 1e-3:
            said = f"= {gigahertz([wanted])} is not in" if wanted else "is needed to choose from"
            raise refuse("frequency", f"{said} feed.file, which holds {gigahertz(held)}; use one, or feed.set")
    own = sets[index].frequency
    if own and wanted and abs(own / wanted - 1) > 1e-3:
        message = f"feed.file holds {gigahertz([own])}; it is used as if the feed were scaled to {gigahertz([wanted])}"
        return index, [DesignWarning("pattern_frequency", message)]
    return index, []
