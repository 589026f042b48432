"""The horn: its sizes and its outline, in mm."""

import math
from dataclasses import dataclass

from ..design import tables
from ..design.units import Scale, tidy
from ..errors import refuse
from ..geometry.curve import Curve, polygon


@dataclass(frozen=True)
class Horn:
    """`feed.horn` with every size known."""

    waveguide_diameter: float
    aperture_diameter: float
    flare_length: float
    phase_center_depth: float
    waveguide_length: float
    thickness: float


def sized_horn(table: tables.Horn, scale: Scale) -> Horn:
    guide, mouth = table.waveguide_diameter, table.aperture_diameter
    if mouth < 1.001 * guide:
        raise refuse(
            "feed.horn.aperture_diameter",
            f"= {scale.show(mouth)} must exceed waveguide_diameter = {scale.show(guide)}",
        )
    length = table.waveguide_length or tidy(2 * guide, scale)
    wall = table.thickness or tidy(guide / 10, scale)
    return Horn(guide, mouth, table.flare_length, table.phase_center_depth, length, wall)


def horn_outline(horn: Horn) -> tuple[Curve, ...]:
    """Clockwise; the first two lines are the inside of the waveguide and of the flare."""
    guide, mouth, wall = horn.waveguide_diameter / 2, horn.aperture_diameter / 2, horn.thickness
    front = horn.phase_center_depth
    throat = front - horn.flare_length
    back = throat - horn.waveguide_length
    flare = math.atan2(mouth - guide, horn.flare_length)
    knee = throat - min(wall * math.tan(flare / 2), (throat - back) / 2)
    inside = (guide, back), (guide, throat), (mouth, front)
    return polygon(*inside, (mouth + wall / math.cos(flare), front), (guide + wall, knee), (guide + wall, back))
