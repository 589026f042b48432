"""Fills in a design's defaults, each of which is chosen to fit the antenna."""

from dataclasses import replace as with_fields
from typing import TypeVar

import numpy as np

from ..design import defaults as sizes
from ..design.defaults import filled, need, tidy
from ..design.hardware import BOLTS
from ..design.schema import Design, replace, wavelength_of
from ..design.tables import CLASSICAL, Made, Main, Reflector, Struts, Sub
from ..design.units import Scale
from ..optics.antenna import Antenna, horn_outline, traced
from ..optics.curve import Curve
from . import bolts, petals, struts
from .reflectors import flange_land, subreflector, upright_faces
from .shapes import sampled
from .wall import greatest_thickness

M = TypeVar("M", bound=Made)
R = TypeVar("R", bound=Reflector)


def completed(design: Design) -> Design:
    """The same design with its defaults written out. Completing it again changes nothing."""
    antenna = traced(design)
    scale, (main_face, sub_face) = antenna.scale, upright_faces(antenna)
    feed = sizes.with_horn(sizes.with_model(antenna.design.feed), scale)
    wave = wavelength_of(design)
    antenna = _with(
        antenna,
        main=_reflector(antenna.design.main, main_face, sizes.MAIN_WALL, scale),
        sub=_blind_holes(_reflector(antenna.design.sub, sub_face, sizes.SUB_WALL, scale), sub_face),
        feed=replace(feed, horn=_made(feed.horn)) if feed.horn else feed,
        export=filled(antenna.design.export, units=design.units, profile_tolerance=wave and wave / 50),
    )
    antenna = _with(antenna, main=_hub(antenna))
    if design.struts:
        antenna = _with(antenna, struts=legs(antenna))
    antenna = _bolt_circles(antenna)
    if antenna.design.struts and design.sub.rim.style == "skirt" and design.sub.rim.width is None:
        antenna = _with(antenna, sub=_skirt_for(antenna, antenna.design.struts))
    result = sizes.adopt(design, antenna.design, scale)
    optics = design.optics
    # Among five other values, the blockage diameter is one of the unknowns.
    if optics.family in CLASSICAL or sum(value is not None for _, value in optics) <= 5:
        default = 0.0 if optics.family in CLASSICAL else optics.sub_diameter
        result = replace(result, optics=filled(optics, blockage_diameter=default))
    return result


def legs(antenna: Antenna) -> Struts:
    """The design's struts with their defaults."""
    table, scale, optics = antenna.design.struts, antenna.scale, antenna.optics
    assert table is not None
    diameter = table.diameter or tidy(min(optics.main_diameter / 120, optics.sub_diameter / 6), scale)
    foot = table.foot_diameter or float(f"{2 * struts.default_foot(antenna, diameter / 2):.6g}")
    return _made(filled(table, diameter=diameter, foot_diameter=foot, angle=45.0 if table.count == 4 else 0.0))


def _with(antenna: Antenna, **tables: object) -> Antenna:
    return with_fields(antenna, design=replace(antenna.design, **tables))


def _made(table: M) -> M:
    return table if table.density else filled(table, material="aluminium")


def _reflector(table: R, face: Curve, wall: float, scale: Scale) -> R:
    diameter = 2 * float(face.end[0])
    t = table.thickness or tidy(min(wall * diameter, greatest_thickness(face) / 2), scale)
    width = {
        "skirt": tidy(2 * t if isinstance(table, Sub) else max(diameter / 100, t), scale),
        "flange": sizes.flange_width(table, diameter, wall, scale),
        "rolled": tidy(max(diameter / 60, (3 if isinstance(table, Sub) else 4) * t), scale),
        "none": None,
    }[table.rim.style]
    return _made(replace(table, thickness=t, rim=filled(table.rim, width=width)))


def _blind_holes(sub: Sub, face: Curve) -> Sub:
    if sub.bolts is None:
        return sub
    holes = filled(sub.bolts, depth=2 * BOLTS[sub.bolts.size].nominal)
    return replace(sub, bolts=bolts.with_defaults(holes, 4, (0, float(face.end[0])), ()))


def _hub(antenna: Antenna) -> Main:
    main, feed, scale = antenna.design.main, antenna.design.feed, antenna.scale
    diameter = 2 * antenna.obstacles.hole_radius
    if main.hub is None:
        return filled(main, hole_diameter=diameter) if diameter > antenna.optics.blockage_diameter else main
    thickness = main.hub.thickness or tidy(2 * need(main.thickness), scale)
    bore = feed.diameter or 0.0
    if feed.horn:  # clear the horn where it passes the plate, or else its waveguide
        outline, top = horn_outline(feed.horn, scale), upright_faces(antenna)[0].start[1]
        r, z = sampled(outline[3:5])[::-1].T
        radius = float(np.interp(top, z, r) if top < z[-1] + thickness else r[0])
        bore = max(bore, tidy(2.04 * radius, scale))
    return replace(main, hub=filled(main.hub, diameter=diameter, thickness=thickness, bore=bore))


def _bolt_circles(antenna: Antenna) -> Antenna:
    """Whole numbers of holes to a petal, clear of joints and legs."""
    main, sub, table = antenna.design.main, antenna.design.sub, antenna.design.struts
    main_face, sub_face = upright_faces(antenna)
    feet = bolts.spaced(table.count, need(table.angle)) if table else ()
    inner = outer = 1
    if main.segments:
        segments = petals.with_defaults(antenna, main.segments)
        main = replace(main, segments=segments)
        rings = petals.rings_of(petals.frame_of(antenna, segments))
        inner, outer = rings[0].count, rings[-1].count

    def joints(count: int) -> tuple[float, ...]:
        return bolts.spaced(count) if count > 1 else ()

    def on_flange(reflector: R, face: Curve, count: int, avoid: tuple[float, ...]) -> R:
        if reflector.rim.bolts is None or reflector.rim.style != "flange":
            return reflector
        holes = bolts.with_defaults(reflector.rim.bolts, count, flange_land(face, reflector), avoid)
        return replace(reflector, rim=replace(reflector.rim, bolts=holes))

    if main.hub and main.hub.bolts:
        land = need(main.hub.bore) / 2, need(main.hub.diameter) / 2
        holes = bolts.with_defaults(main.hub.bolts, inner * -(-4 // inner), land, joints(inner))
        main = replace(main, hub=replace(main.hub, bolts=holes))
    main = on_flange(main, main_face, outer * -(-12 // outer), joints(outer) + feet)
    return _with(antenna, main=main, sub=on_flange(sub, sub_face, 12, feet))


def _skirt_for(antenna: Antenna, table: Struts) -> Sub:
    """The subreflector, with a skirt deep enough to take the legs."""
    sub = antenna.design.sub
    needed = struts.side_needed(antenna, struts.leg_of(antenna, table))
    if struts.side_height(subreflector(antenna)[0].outline, antenna.optics.sub_diameter / 2) >= needed:
        return sub
    return replace(sub, rim=replace(sub.rim, width=tidy(needed - need(sub.thickness), antenna.scale)))
