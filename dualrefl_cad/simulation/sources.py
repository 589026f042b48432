"""A feed that has no metal, as a field in space."""

import math
from typing import NamedTuple

import numpy as np

from ..design.attachments import pattern_in
from ..design.schema import replace
from ..design.units import LIGHT_SPEED, Scale, show_frequency
from ..errors import DesignError, DesignWarning
from ..feeds.choice import edge_taper, source_of
from ..feeds.harmonics import symmetric_horn
from ..feeds.source import JONES, Source
from ..fullwave.beams import Beam, gaussian_beam, spherical_waves
from ..geometry.quadrature import gauss
from ..geometry.vectors import norm
from ..parts.common.shapes import sampled
from .scene import Scene

_NEGLIGIBLE = 1e-5  # of the power
_WORTH_A_WORD = 0.005


class Illumination(NamedTuple):
    beam: Beam
    share: float
    """Of the feed's power that the beam holds. The rest adds nothing on the axis."""
    description: str
    warnings: tuple[DesignWarning, ...] = ()


def illumination(scene: Scene, frequency: float) -> Illumination:
    """A model keeps its pattern across the band."""
    antenna, edge = scene.antenna, scene.antenna.optics.edge_angle
    source, warnings = antenna.source, antenna.source.warnings
    if antenna.feed.file and frequency != antenna.design.frequency:
        try:
            feed = replace(antenna.design.feed, phase_center=source.phase_center, polarization=source.polarization)
            source = source_of(feed, edge, Scale(antenna.scale.unit, frequency), pattern=pattern_in(antenna.design))
            warnings += tuple(w for w in source.warnings if w.code == "pattern_frequency")
        except DesignError:
            message = (
                f"feed.file has no pattern for {show_frequency(frequency)}; that of the design's frequency is used"
            )
            warnings += (DesignWarning("pattern_frequency", message),)
    if not antenna.feed.file and len(source.orders) == 1:
        taper = edge_taper(source, edge)
        if beam := gaussian_beam(math.radians(edge), 10 ** (-taper / 20)):
            return Illumination(beam, 1.0, f"a Gaussian beam, {taper:.3g} dB down at the edge angle")
    nearest = (
        min(float(norm(sampled(outline)).min()) for outline in scene.outlines) * 2 * math.pi * frequency / LIGHT_SPEED
    )
    found = _as_waves(source, nearest)
    return found._replace(warnings=warnings + found.warnings)


def _as_waves(source: Source, nearest: float) -> Illumination:
    """A wave of degree n holds only outside the radius n/k, so the series stops short of the `nearest` metal."""
    most = min(int(nearest) + 2, 1500)
    nodes, weights = gauss(max(200, int(most * source.reach)))
    theta, weights = source.reach * nodes, source.reach * weights
    harmonics, (orders, modes) = source.field(theta), symmetric_horn(JONES[source.polarization])
    held = np.stack([harmonics[:, source.orders == order].sum(axis=1) for order in orders], axis=1)
    mean, split = np.einsum("nmc,kmc->kn", held, modes.conj())
    whole, order_one = (
        2 * math.pi * float(power @ (weights * np.sin(theta)))
        for power in ((abs(harmonics) ** 2).sum(axis=(1, 2)), abs(mean) ** 2 + abs(split) ** 2)
    )
    waves = spherical_waves(theta, weights, np.array([mean + split, mean - split]), most)
    powers = np.cumsum(waves.powers)
    waves = waves.up_to(int(np.searchsorted(powers, (1 - _NEGLIGIBLE) * powers[-1])) + 1)
    kept, warnings = float(waves.powers.sum()), []
    if (other := 1 - order_one / whole) > _NEGLIGIBLE * 10:
        message = f"{100 * other:.2g} % of the feed's power is not of order one and co-polar; it counts as lost"
        warnings.append(DesignWarning("pattern_not_order_one", message, note=other < _WORTH_A_WORD))
    if (beyond := 1 - kept / order_one) > _WORTH_A_WORD:
        message = (
            f"{100 * beyond:.2g} % of the feed's power would need a source so large that it reached the nearest metal; "
            "it counts as lost. Give feed.horn for the true field"
        )
        warnings.append(DesignWarning("pattern_source_too_large", message))
    description = f"the {source.model} pattern, as spherical waves up to degree {len(waves.electric)}"
    return Illumination(waves, min(kept, 1.0), description, tuple(warnings))
