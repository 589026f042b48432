"""Which kind of feed a design has."""

import math
from dataclasses import replace

import numpy as np

from ..design.schema import Design, scale_of, wavelength_of
from ..design.tables import Feed
from ..errors import DesignWarning, refuse
from .horn import CUT_OFF, Horn
from .models import TAPERS, WIDTHS, modelled, with_model
from .patterns.scan import Unreadable
from .source import Source

_DISAGREEMENT = 1.5  # dB, in edge taper or in directivity


def feed_of(design: Design, horn: Horn | None) -> Feed:
    """The design's [feed] with its model chosen."""
    if design.feed.model == "horn" and horn is None:
        raise refuse("feed.model", '= "horn" needs a [feed.horn] table')
    return with_model(design.feed, _works(design, horn))


def _works(design: Design, horn: Horn | None) -> bool:
    wave = wavelength_of(design)
    return bool(horn and wave and horn.waveguide_diameter >= 1.002 * CUT_OFF * wave)


def source_of(design: Design, edge_angle: float, horn: Horn | None = None) -> Source:
    """The feed of a design in mm."""
    feed, edge = feed_of(design, horn), math.radians(edge_angle)
    if feed.model == "horn" and horn:
        from .horn_field import horn_source

        if design.frequency is None:
            raise refuse("frequency", 'is missing, and feed.model = "horn" needs it')
        source = horn_source(horn, design.frequency, edge, str(feed.polarization), scale_of(design))
        idle = [name for name in (*WIDTHS, *TAPERS) if getattr(feed, name) is not None]
        if idle and feed.horn and (feed.horn.aperture_diameter or feed.horn.profile):
            message = f"feed.{idle[0]} only guides the design of a horn's mouth; this one's is given"
            return replace(source, warnings=(DesignWarning("taper_not_used", message, note=True),))
        return source
    if feed.file is None:
        return modelled(feed, edge_angle, wavelength_of(design))
    from .measured import measured

    try:
        return measured(design, edge)
    except Unreadable as error:
        raise refuse("feed.file", f'"{feed.file}" cannot be used: {error}') from None


def edge_taper(source: Source, edge_angle: float) -> float:
    """The mean power at the edge angle below that on the axis, in dB."""
    axis, edge = (abs(source.field(np.radians([0, edge_angle]))) ** 2).sum(axis=(1, 2)) + 1e-300
    return 10 * math.log10(axis / edge)


def horn_cautions(design: Design, edge_angle: float, horn: Horn | None, source: Source) -> list[DesignWarning]:
    """Where the figures are of another feed than the horn that will be made."""
    if horn is None or source.model == "horn":
        return []
    if not (design.frequency and _works(design, horn)):
        why = "its waveguide is below cut-off" if design.frequency else "the design has no frequency"
        return [
            DesignWarning("horn_not_used", f"the figures are of the feed's {source.model}, not of feed.horn: {why}")
        ]
    from .horn_field import horn_source

    own = horn_source(horn, design.frequency, math.radians(edge_angle), source.polarization, scale_of(design))
    tapers, levels = zip(
        *((edge_taper(s, edge_angle), 10 * math.log10(s.directivity)) for s in (own, source)), strict=True
    )
    if max(np.ptp(tapers), np.ptp(levels)) <= _DISAGREEMENT:
        return []
    message = (
        f"feed.horn gives {levels[0]:.1f} dBi and an edge taper of {tapers[0]:.1f} dB, but the figures are of the "
        f'{source.model}, with {levels[1]:.1f} dBi and {tapers[1]:.1f} dB; set feed.model = "horn" to use the horn'
    )
    return [DesignWarning("horn_differs_from_model", message)]
