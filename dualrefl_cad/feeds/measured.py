"""A feed from a pattern file."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ..design.files import pattern_bytes
from ..design.schema import Design, wavelength_of
from ..errors import DesignWarning, refuse
from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .harmonics import Harmonics, harmonics_of
from .patterns import read_patterns
from .patterns.table import Samples, Unreadable
from .source import JONES, Source


def measured(design: Design, edge: float) -> Source:
    feed, data = design.feed, pattern_bytes(design)
    sets = read_patterns(data, str(feed.file))
    index, warnings = _choose(sets, design)
    found, spline, power = _splined(data, str(feed.file), index)
    reach, samples = math.degrees(found.theta[-1]), sets[index]
    if found.theta[-1] < edge - 1e-9:
        raise Unreadable(f"it ends at θ = {reach:g}°, inside the edge angle of {math.degrees(edge):g}°")
    if reach < 170:
        message = f"feed.file ends at θ = {reach:.4g}°; power beyond that is not counted as spillover"
        warnings.append(DesignWarning("pattern_partial", message))
    if found.misfit > 0.01:
        message = f"{100 * found.misfit:.2g} % of the power in feed.file fits no field that so few cuts can describe"
        warnings.append(DesignWarning("pattern_undersampled", message))

    theta = edge * gauss(48)[0]
    mean, weights = spline(theta)[:, 0], gauss(48)[1] * np.sin(theta)
    shares = {name: float(weights @ abs(mean @ jones.conj()) ** 2) for name, jones in JONES.items()}
    polarization = feed.polarization or max(shares, key=shares.__getitem__)
    purity = shares[polarization] / max(shares["x"] + shares["y"], 1e-300)
    if purity < 1e-9:
        raise Unreadable(f"it has no {polarization} field toward the subreflector; check feed.polarization")
    if purity < 0.9:
        message = f"only {100 * purity:.2g} % of the feed's field is {polarization}; the rest counts as lost"
        warnings.append(DesignWarning("polarization_mismatch", message))

    wave = wavelength_of(design)
    if feed.phase_center is None:
        turn = _phase_slope(theta, mean @ JONES[polarization].conj(), weights)
    elif wave is None:
        raise refuse("feed.phase_center", "needs the design's frequency")
    else:
        turn = 2 * math.pi * feed.phase_center / wave

    def field(theta: Array) -> Array:
        return np.asarray(spline(theta) * (np.exp(-1j * turn * np.cos(theta)) / math.sqrt(power))[:, None, None])

    peak = float((abs(samples.field) ** 2).sum(axis=1).max())
    return Source(
        found.orders,
        field,
        polarization,
        4 * math.pi * peak / power,
        wave and turn * wave / (2 * math.pi),
        samples.frequency,
        10 * math.log10(peak) if samples.absolute else None,
        power / (4 * math.pi) if samples.absolute else None,
        tuple(warnings),
    )


@lru_cache(maxsize=4)
def _splined(data: bytes, name: str, index: int) -> tuple[Harmonics, Callable[[Array], Array], float]:
    """One pattern of a file: its harmonics, a spline through them in θ, and its total power."""
    from scipy.interpolate import CubicSpline

    found = harmonics_of(read_patterns(data, name)[index])
    spline, (nodes, weights), steps = CubicSpline(found.theta, found.values), gauss(4), np.diff(found.theta)
    theta = (found.theta[:-1, None] + steps[:, None] * nodes).ravel()
    density = (abs(spline(theta)) ** 2).sum(axis=(1, 2)) * np.sin(theta)
    return found, spline, float(2 * math.pi * density @ np.outer(steps, weights).ravel())


def _choose(sets: list[Samples], design: Design) -> tuple[int, list[DesignWarning]]:
    def gigahertz(values: list[float]) -> str:
        return ", ".join(f"{value / 1e9:g}" for value in values[:30]) + " GHz"

    held, wanted, asked = [s.frequency for s in sets if s.frequency], design.frequency, design.feed.set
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


def _phase_slope(theta: Array, field: Array, weights: Array) -> float:
    """k·z of the phase centre: the point about which the field within the edge angle adds up best."""
    x = np.cos(theta) - 1
    lobe = np.logical_and.accumulate(abs(field) > 0.2 * abs(field[0])) | (np.arange(len(x)) < 3)
    slope = np.polyfit(x[lobe], np.unwrap(np.angle(field[lobe])), 1, w=np.sqrt(weights * abs(field))[lobe] + 1e-30)[0]
    for span in (2.0, 0.1, 0.005):  # radians of phase at the edge
        trials = slope + np.linspace(-span, span, 41) / abs(x).max()
        slope = trials[abs(np.exp(-1j * np.outer(trials, x)) @ (weights * field)).argmax()]
    return float(slope)
