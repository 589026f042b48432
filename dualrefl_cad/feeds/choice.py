"""Which kind of feed a design has."""

import math

from ..design.schema import Design, wavelength_of
from ..errors import refuse
from .measured import measured
from .models import modelled, with_model
from .patterns.scan import Unreadable
from .source import Source


def source_of(design: Design, edge_angle: float) -> Source:
    """The feed of a design in mm."""
    feed = with_model(design.feed)
    if feed.file is None:
        return modelled(feed, edge_angle, wavelength_of(design))
    try:
        return measured(design, math.radians(edge_angle))
    except Unreadable as error:
        raise refuse("feed.file", f'"{feed.file}" cannot be used: {error}') from None
