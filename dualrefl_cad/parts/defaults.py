"""Fills in a design's defaults in one pass. Each is chosen to fit the antenna and those before it.

Every default is rounded as a manifest stores it, so that the manifest's design gives the same bytes again.
"""

from dataclasses import replace
from functools import lru_cache
from typing import TypeVar

import numpy as np

from ..design import tables
from ..design.hardware import BOLTS
from ..design.schema import wavelength_of
from ..design.units import Scale, stored, tidy
from ..errors import refuse
from ..geometry.curve import Curve
from . import bolts, petals, struts
from .antenna import MAIN_WALL, SUB_WALL, Antenna
from .reflectors import flange_land, subreflector, upright_faces
from .shapes import sampled
from .sizes import Hub, Main, Rim, Sizes, Struts, Sub
from .wall import greatest_thickness

R = TypeVar("R", Main, Sub)


def sizes_of(antenna: Antenna) -> Sizes:
    design, wave = antenna.design, wavelength_of(antenna.design)
    held = legs(antenna, design.struts) if design.struts else None
    feet = bolts.spaced(held.count, held.angle) if held else ()
    main, sub = _main(antenna, feet), _sub(antenna, feet)
    if held and design.sub.rim.style == "skirt" and design.sub.rim.width is None:
        sub = _skirt_for(antenna, sub, held)
    tolerance = design.export.profile_tolerance or (wave and stored(wave / 50, antenna.scale))
    return Sizes(main, sub, held, tolerance)


@lru_cache(maxsize=2)  # the analysis asks for them too
def legs(antenna: Antenna, table: tables.Struts) -> Struts:
    scale, optics = antenna.scale, antenna.optics
    diameter = table.diameter or tidy(min(optics.main_diameter / 120, optics.sub_diameter / 6), scale)
    foot = table.foot_diameter or stored(float(f"{2 * struts.default_foot(antenna, diameter / 2):.6g}"), scale)
    angle = (45.0 if table.count == 4 else 0.0) if table.angle is None else table.angle
    return Struts(table.count, diameter, foot, angle)


def _wall_and_rim(table: tables.Reflector, face: Curve, flange: float, scale: Scale) -> tuple[float, Rim]:
    diameter, is_sub = 2 * float(face.end[0]), isinstance(table, tables.Sub)
    usual = (SUB_WALL if is_sub else MAIN_WALL) * diameter
    t = table.thickness or tidy(min(usual, greatest_thickness(face) / 2), scale)
    width = {
        "skirt": tidy(2 * t if is_sub else max(diameter / 100, t), scale),
        "flange": flange,
        "rolled": tidy(max(diameter / 60, (3 if is_sub else 4) * t), scale),
        "none": 0.0,
    }[table.rim.style]
    return t, Rim(table.rim.style, table.rim.width or width)


def _main(antenna: Antenna, feet: tuple[float, ...]) -> Main:
    """Bolt circles have whole numbers of holes to a petal, clear of joints and legs."""
    table, face, scale = antenna.design.main, upright_faces(antenna)[0], antenna.scale
    main = Main(*_wall_and_rim(table, face, antenna.flanges[0], scale))
    main = replace(main, hub=_hub(antenna, table.hub, main.thickness) if table.hub else None)
    inner = outer = 1
    if table.segments:
        segments = petals.planned(antenna, main, table.segments)
        main, inner, outer = replace(main, segments=segments), segments.rings[0].count, segments.rings[-1].count

    def joints(count: int) -> tuple[float, ...]:
        return bolts.spaced(count) if count > 1 else ()

    if main.hub and table.hub and table.hub.bolts:
        land = main.hub.bore / 2, main.hub.diameter / 2
        holes = bolts.sized(table.hub.bolts, inner * -(-4 // inner), land, joints(inner), scale)
        main = replace(main, hub=replace(main.hub, bolts=holes))
    return _flange_bolts(main, table.rim, face, outer * -(-12 // outer), joints(outer) + feet, scale)


def _hub(antenna: Antenna, table: tables.Hub, wall: float) -> Hub:
    thickness, bore = table.thickness or tidy(2 * wall, antenna.scale), antenna.design.feed.diameter or 0.0
    if antenna.horn:  # clear the horn where it passes the plate, or else its waveguide
        top = upright_faces(antenna)[0].start[1]
        r, z = sampled(antenna.horn.outside[1:])[::-1].T
        radius = float(np.interp(top, z, r) if top < z[-1] + thickness else r[0])
        bore = max(bore, tidy(2.04 * radius, antenna.scale))
    diameter = table.diameter or stored(2 * antenna.obstacles.hole_radius, antenna.scale)
    return Hub(diameter, thickness, stored(bore, antenna.scale) if table.bore is None else table.bore)


def _sub(antenna: Antenna, feet: tuple[float, ...]) -> Sub:
    table, face, scale = antenna.design.sub, upright_faces(antenna)[1], antenna.scale
    sub = Sub(*_wall_and_rim(table, face, antenna.flanges[1], scale), table.back)
    if table.bolts:
        depth = table.bolts.depth or stored(2 * BOLTS[table.bolts.size].nominal, scale)
        sub = replace(sub, bolts=replace(bolts.sized(table.bolts, 4, (0, float(face.end[0])), (), scale), depth=depth))
    return _flange_bolts(sub, table.rim, face, 12, feet, scale)


def _flange_bolts(
    reflector: R, table: tables.Rim, face: Curve, count: int, avoid: tuple[float, ...], scale: Scale
) -> R:
    if table.bolts is None:
        return reflector
    if table.style != "flange":
        field = "sub" if isinstance(reflector, Sub) else "main"
        raise refuse(f"{field}.rim.bolts", f'need the rim style "flange", not "{table.style}"')
    holes = bolts.sized(table.bolts, count, flange_land(face, reflector), avoid, scale)
    return replace(reflector, rim=replace(reflector.rim, bolts=holes))


def _skirt_for(antenna: Antenna, sub: Sub, held: Struts) -> Sub:
    """The subreflector, with a skirt deep enough to take the legs."""
    needed = struts.side_needed(antenna, struts.leg_of(antenna, held))
    if struts.side_height(subreflector(antenna, sub)[0].outline, antenna.optics.sub_diameter / 2) >= needed:
        return sub
    return replace(sub, rim=replace(sub.rim, width=tidy(needed - sub.thickness, antenna.scale)))
