"""The solved antenna: its optics, with what stands in the rays' way."""

import math
from dataclasses import dataclass, replace

from ..design.defaults import SUB_WALL, flange_width, need, with_horn, with_model
from ..design.schema import Design, in_mm, scale_of
from ..design.tables import Horn, Main
from ..design.units import Scale
from ..errors import refuse
from .clearance import Clearance, Obstacles, clearance, ray_warnings
from .curve import Curve, line, polygon
from .solver import Optics, bare_optics, faces


@dataclass(frozen=True)
class Antenna:
    design: Design
    """With its lengths in mm."""
    optics: Optics
    obstacles: Obstacles
    clearance: Clearance

    @property
    def scale(self) -> Scale:
        return scale_of(self.design)


def solve(design: Design) -> Optics:
    """The antenna's optics and warnings. Raises `DesignError` if no such antenna exists."""
    return traced(design).optics


def traced(design: Design) -> Antenna:
    return surround(in_mm(design), bare_optics(design))


def surround(design: Design, optics: Optics) -> Antenna:
    """Trace `optics` among the obstacles of a design in mm."""
    scale = scale_of(design)
    obstacles = Obstacles(
        optics.sub_diameter / 2 + flange_width(design.sub, optics.sub_diameter, SUB_WALL, scale),
        face_start(design.main, optics, scale) / 2,
        _feed_body(design, optics),
    )
    found = clearance(optics, obstacles)
    warnings = optics.warnings + ray_warnings(optics, obstacles, found, scale)
    return Antenna(design, replace(optics, warnings=warnings), obstacles, found)


def face_start(main: Main, optics: Optics, scale: Scale) -> float:
    """The diameter at which the main reflector's face starts, outside any hole or hub."""
    field, asked = "main.hole_diameter", main.hole_diameter
    if main.hub and asked:
        raise refuse(field, f"= {scale.show(asked)} cannot go with main.hub; give it as main.hub.bore")
    if main.hub:
        field, asked = "main.hub.diameter", main.hub.diameter
    if asked is None and not optics.blockage_diameter and faces(optics)[0].start[1] >= 0:
        return optics.sub_diameter  # the feed is behind the vertex, and looks through a hole in the shadow
    if not asked:
        return max(optics.blockage_diameter, optics.sub_diameter if main.hub else 0.0)
    if asked > 0.95 * optics.main_diameter:
        raise refuse(
            field, f"= {scale.show(asked)} leaves no face within main_diameter = {scale.show(optics.main_diameter)}"
        )
    if asked < optics.blockage_diameter * (1 - 1e-9):
        raise refuse(
            field,
            f"= {scale.show(asked)} is less than blockage_diameter = {scale.show(optics.blockage_diameter)}, "
            "where the face starts; "
            + ("make it at least that" if main.hub else "to close the centre, use main.hub with a bore"),
        )
    return max(asked, optics.blockage_diameter)


def horn_outline(horn: Horn, scale: Scale) -> tuple[Curve, ...]:
    """Clockwise; the first two lines are the inside of the waveguide and of the flare."""
    guide, mouth, wall = horn.waveguide_diameter / 2, horn.aperture_diameter / 2, need(horn.thickness)
    if mouth < 1.001 * guide:
        raise refuse(
            "feed.horn.aperture_diameter",
            f"= {scale.show(2 * mouth)} must exceed waveguide_diameter = {scale.show(2 * guide)}",
        )
    front = horn.phase_center_depth
    throat = front - horn.flare_length
    back = throat - need(horn.waveguide_length)
    flare = math.atan2(mouth - guide, horn.flare_length)
    knee = throat - min(wall * math.tan(flare / 2), (throat - back) / 2)
    inside = (guide, back), (guide, throat), (mouth, front)
    return polygon(*inside, (mouth + wall / math.cos(flare), front), (guide + wall, knee), (guide + wall, back))


def _feed_body(design: Design, optics: Optics) -> tuple[Curve, ...]:
    """The horn with its mouth closed, and a cylinder of feed.diameter from the phase centre backward."""
    scale = scale_of(design)
    feed = with_horn(with_model(design.feed), scale)
    body: list[Curve] = []
    if feed.horn:
        outline = horn_outline(feed.horn, scale)
        body += [*outline[2:5], line((0, outline[2].start[1]), outline[2].start)]
    if feed.diameter:
        radius = feed.diameter / 2
        back = min(faces(optics)[0].points[..., 1].min(), 0.0) - radius
        body += [line((0, 0), (radius, 0)), line((radius, 0), (radius, back))]
    return tuple(body)
