"""Feeds, modelled or from a file, as azimuthal harmonics about their phase centre."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..design.defaults import with_model
from ..design.files import pattern_bytes
from ..design.schema import Design, wavelength_of
from ..design.tables import Feed
from ..errors import DesignWarning, refuse
from ..optics.curve import Array, gauss
from .harmonics import Harmonics, harmonics_of, symmetric_horn
from .patterns import read_patterns
from .patterns.table import Samples, Unreadable

JONES = {
    "x": np.array([1, 0j]),
    "y": np.array([0j, 1]),
    "rhcp": np.array([1, -1j]) / math.sqrt(2),
    "lhcp": np.array([1, 1j]) / math.sqrt(2),
}
CROSS = {"x": "y", "y": "x", "rhcp": "lhcp", "lhcp": "rhcp"}


@dataclass(frozen=True)
class Source:
    orders: Array
    """Of the harmonics; the first is 0."""
    field: Callable[[Array], Array]
    """From θ (n,), in radians, to Ludwig 3 harmonics (n, orders, 2), scaled to a total power of 1."""
    polarization: str
    directivity: float
    phase_center: float | None = 0.0
    """Its z in the file's frame, in mm; None without a frequency."""
    frequency: float | None = None
    """Of the file's pattern."""
    peak_db: float | None = None
    power: float | None = None
    """The file's own peak level, and its power over 4π, where it holds gain."""
    warnings: tuple[DesignWarning, ...] = ()


def source_of(design: Design, edge_angle: float) -> Source:
    """The feed of a design in mm."""
    feed = with_model(design.feed)
    if feed.file is None:
        return modelled(feed, edge_angle)
    try:
        return _measured(design, math.radians(edge_angle))
    except Unreadable as error:
        raise refuse("feed.file", f'"{feed.file}" cannot be used: {error}') from None


def modelled(feed: Feed, edge_angle: float) -> Source:
    edge, polarization = math.radians(feed.taper_angle or edge_angle), str(feed.polarization)
    tapers = [feed.edge_taper if own is None else own for own in (feed.edge_taper_e, feed.edge_taper_h)]
    if max(abs(taper or 0) for taper in tapers) * (edge_angle / math.degrees(edge)) ** 2 > 200:
        raise refuse(
            "feed.taper_angle",
            f"= {feed.taper_angle:g}° leaves the feed over 200 dB down at the edge angle of {edge_angle:g}°",
        )
    nepers = np.array([abs(taper or 0.0) for taper in tapers]) * (math.log(10) / 20)
    if feed.model == "gaussian":
        rates = nepers / edge**2
        nodes, weights = gauss(48)
        reach = np.minimum(math.pi, 6 / np.sqrt(rates + 1e-12))[:, None]
        power = (reach * np.exp(-2 * rates[:, None] * (reach * nodes) ** 2) * np.sin(reach * nodes)) @ weights
    else:
        rates = -nepers / math.log(math.cos(edge))  # the q of cos^q
        power = 1 / (2 * rates + 1)
    gain = 1 / math.sqrt(math.pi * power.sum())
    orders, modes = symmetric_horn(JONES[polarization])
    kept = 1 if rates[0] == rates[1] else 3
    mix = gain / 2 * np.array([modes[0] + modes[1], modes[0] - modes[1]])[:, :kept].reshape(2, -1)

    def field(theta: Array) -> Array:
        exponent = -(theta**2) if feed.model == "gaussian" else np.log(np.cos(theta))
        return np.asarray((np.exp(exponent[:, None] * rates) @ mix).reshape(len(theta), kept, 2))

    return Source(orders[:kept], field, polarization, 4 * math.pi * gain**2)


def _measured(design: Design, edge: float) -> Source:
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


def mirror_misfit(source: Source, edge_angle: float, plane: str) -> float:
    """The share of a linear feed's power toward the subreflector that is odd about "x=0" or "y=0"."""
    theta, phi = math.radians(edge_angle) * gauss(16)[0], np.linspace(0, 2 * math.pi, 72, endpoint=False)
    mirrored, signs = ((math.pi if plane == "x=0" else 0) - phi, (1, -1) if source.polarization == "x" else (-1, 1))
    here, there = (np.exp(1j * np.outer(angles, source.orders)) @ source.field(theta) for angles in (phi, mirrored))
    return float((abs(here - signs * there) ** 2).sum() / (4 * abs(here) ** 2).sum())
