"""Which kind of feed a design has."""

import math
from dataclasses import replace

import numpy as np

from ..design.tables import Feed
from ..design.units import Scale
from ..errors import DesignWarning, refuse
from .horn import CUT_OFF, Horn
from .models import TAPERS, WIDTHS, modelled, with_model
from .patterns.scan import Unreadable
from .source import Source

_DISAGREEMENT = 1.5  # dB, in edge taper or in directivity


def feed_of(feed: Feed, horn: Horn | None, scale: Scale) -> Feed:
    """The design's [feed] with its model chosen."""
    if feed.model == "horn" and horn is None:
        raise refuse("feed.model", '= "horn" needs a [feed.horn] table')
    return with_model(feed, _works(horn, scale.wave))


def _works(horn: Horn | None, wave: float | None) -> bool:
    return bool(horn and wave and horn.waveguide_diameter >= 1.002 * CUT_OFF * wave)


def source_of(feed: Feed, edge_angle: float, scale: Scale, horn: Horn | None = None, pattern: bytes = b"") -> Source:
    """For a table in mm. `pattern` is the content of its file."""
    feed, edge = feed_of(feed, horn, scale), math.radians(edge_angle)
    if feed.model == "horn" and horn:
        from .horn_field import horn_source

        if scale.frequency is None:
            raise refuse("frequency", 'is missing, and feed.model = "horn" needs it')
        source = horn_source(horn, scale.frequency, edge, str(feed.polarization), scale)
        idle = [name for name in (*WIDTHS, *TAPERS) if getattr(feed, name) is not None]
        if idle and feed.horn and (feed.horn.aperture_diameter or feed.horn.profile):
            message = f"feed.{idle[0]} only guides the design of a horn's mouth; this one's is given"
            return replace(source, warnings=(DesignWarning("taper_not_used", message, note=True),))
        return source
    if feed.file is None:
        return modelled(feed, edge_angle, scale.wave)
    from .measured import measured

    try:
        return measured(feed, pattern, edge, scale)
    except Unreadable as error:
        raise refuse("feed.file", f'"{feed.file}" cannot be used: {error}') from None


def edge_taper(source: Source, edge_angle: float) -> float:
    """The mean power at the edge angle below that on the axis, in dB."""
    axis, edge = (abs(source.field(np.radians([0, edge_angle]))) ** 2).sum(axis=(1, 2)) + 1e-300
    return 10 * math.log10(axis / edge)


def horn_cautions(horn: Horn | None, source: Source, edge_angle: float, scale: Scale) -> list[DesignWarning]:
    """Where the figures are of another feed than the horn that will be made."""
    if horn is None or source.model == "horn":
        return []
    if not (scale.frequency and _works(horn, scale.wave)):
        why = "its waveguide is below cut-off" if scale.frequency else "the design has no frequency"
        return [
            DesignWarning("horn_not_used", f"the figures are of the feed's {source.model}, not of feed.horn: {why}")
        ]
    from .horn_field import horn_source

    own = horn_source(horn, scale.frequency, math.radians(edge_angle), source.polarization, scale)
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
