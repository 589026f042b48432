"""The far field of a ring-wise aperture field: one Bessel integral for each azimuthal harmonic."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.vectors import Array

LOBES = 10
"""The cuts reach sin θ = LOBES·λ/D, so their sampling is the same at any size."""
SAMPLES = 201
AZIMUTHS = (0.0, 45.0, 90.0, 135.0)
FLOOR_DB = -200.0


@dataclass(frozen=True, eq=False)
class Cut:
    """The far field in the plane at azimuth `phi`. Angles are in degrees; |field|² is the gain."""

    phi: float
    theta: Array
    co: Array
    cross: Array


def cuts(radius: Array, sources: Array, orders: Array, wave: float, diameter: float) -> tuple[Cut, ...]:
    """`sources` (rings, orders, 2) is the co- and cross-polar field times each ring's area."""
    theta = np.linspace(0, math.asin(min(LOBES * wave / diameter, 1)), SAMPLES)
    argument = np.outer(2 * math.pi / wave * np.sin(theta), radius)
    spectra = np.zeros((len(orders), SAMPLES, 2), complex)
    for order, bessel in _bessels(argument, int(abs(orders).max())):
        for index in np.flatnonzero(abs(orders) == order):
            spectra[index] = 1j**order * (bessel @ sources[:, index].real + 1j * (bessel @ sources[:, index].imag))
    spectra *= (math.sqrt(4 * math.pi) / wave * (1 + np.cos(theta)) / 2)[:, None]  # a Huygens source

    def cut(phi: float) -> Cut:
        near, far = (np.tensordot(np.exp(1j * orders * math.radians(a)), spectra, 1) for a in (phi, phi + 180))
        co, cross = np.vstack([far[:0:-1], near]).T
        return Cut(phi, np.degrees(np.append(-theta[:0:-1], theta)), co, cross)

    return tuple(map(cut, AZIMUTHS))


def _bessels(x: Array, top: int) -> Iterator[tuple[int, Array]]:
    """J_0 to J_top: by recurrence where that is stable, which is much faster."""
    from scipy.special import j0, j1, jv

    before = j0(x)
    yield 0, before
    now = j1(x) if top else before
    for order in range(1, top + 1):
        yield order, now
        if order < top:
            stable = x > (order + 1 if order > 1 else 1e-3)
            before, now = now, 2 * order / np.where(stable, x, 1) * now - before
            now[~stable] = jv(order + 1, x[~stable])


def decibels(field: Array) -> Array:
    return np.asarray(20 * np.log10(np.maximum(abs(field), 10 ** (FLOOR_DB / 20))))


def beam_figures(found: tuple[Cut, ...]) -> tuple[float | None, float | None, float | None]:
    """The half-power beamwidth in degrees, and the first sidelobe and peak cross-polar level in dB.

    The beamwidth is the mean of φ = 0° and 90°; the levels are the worst of all cuts, relative to the peak.
    Each is None where the cuts do not show it.
    """
    peak = max(float(abs(cut.co).max()) for cut in found)
    if not peak:
        return None, None, None
    widths, lobes = [], []
    for cut in found:
        level, step = abs(cut.co) / peak, cut.theta[1] - cut.theta[0]
        top = int(level.argmax())
        sides = level[top:], level[top::-1]
        if cut.phi in (0, 90):
            widths.append(step * sum(map(_half_power, sides)))
        lobes += [lobe for lobe in map(_first_lobe, sides) if lobe]
    cross = max(float(abs(cut.cross).max()) for cut in found) / peak
    width = float(np.mean(widths))
    return (
        None if math.isnan(width) else width,
        20 * math.log10(max(lobes)) if lobes else None,
        20 * math.log10(cross) if cross > 1e-8 else None,
    )


def _half_power(level: Array) -> float:
    """In samples from the peak, by a cubic through the four samples round the crossing."""
    target = level[0] / math.sqrt(2)
    below = int((level < target).argmax())
    if not 2 <= below < len(level) - 1:
        return math.nan
    near = level[below - 2 : below + 2] - target
    return below - 2 + float(np.linalg.lstsq(np.vander(near), np.arange(4.0))[0][-1])


def _first_lobe(level: Array) -> float:
    """The next maximum, by a parabola through three samples; 0 if there is none."""
    tops = np.flatnonzero((level[1:-1] > level[:-2]) & (level[1:-1] >= level[2:]))
    if not len(tops):
        return 0.0
    a, b, c = level[tops[0] : tops[0] + 3]
    return float(b + (a - c) ** 2 / (8 * (2 * b - a - c)))


def main_beam_efficiency(found: tuple[Cut, ...]) -> float | None:
    """The share of the feed's power within the first null of the mean pattern; None if the cuts show none."""
    middle, powers = len(found[0].theta) // 2, np.array([abs(cut.co) ** 2 for cut in found])
    mean, theta = (powers[:, middle:] + powers[:, middle::-1]).mean(axis=0) / 2, np.radians(found[0].theta[middle:])
    nulls = np.flatnonzero((np.diff(mean) > 0) & (mean[:-1] < mean[0] / 2))
    if not len(nulls):
        return None
    trapezoids = np.trapezoid((mean * np.sin(theta))[: nulls[0] + 1], theta[: nulls[0] + 1])
    return float(trapezoids + mean[0] * theta[1] ** 2 / 12) / 2  # with Euler and Maclaurin's term for the axis


def axial_ratio(found: tuple[Cut, ...], polarization: str) -> float | None:
    """In dB: the worst within the half-power beam of a circularly polarised antenna; None for any other."""
    if polarization in ("x", "y") or not found:
        return None
    co, cross = (abs(np.concatenate([getattr(cut, name) for cut in found])) for name in ("co", "cross"))
    beam = co >= co.max() / math.sqrt(2)
    ratio = float((cross[beam] / np.maximum(co[beam], 1e-300)).max())
    return 20 * math.log10((1 + ratio) / max(abs(1 - ratio), 1e-5))
