"""The outlines and holes of the two reflectors."""

import math
from dataclasses import replace

import numpy as np

from ..design.hardware import BOLTS, EDGE_DISTANCE
from ..design.tables import Made
from ..design.tables.made import made_of
from ..design.units import Scale
from ..errors import DesignWarning, refuse
from ..geometry.curve import Curve, polygon
from ..optics.solver import faces
from .antenna import Antenna
from .bends import bent
from .bolts import bolt_holes, plain_holes
from .rims import Edge, edge
from .shapes import Holes, Outline, Part, Revolve, drilled, flipped, sampled
from .sizes import Hub, Main, Reflector, Sub
from .wall import Pen, Wall, greatest_thickness, least_wall

_LEAST_SUB = 1.2  # OCCT takes a face under 1 mm across for a point
PINHOLE = 1e-3
"""A blockage diameter under this share of the whole leaves no hole: the face runs on to the axis."""


def upright_faces(antenna: Antenna) -> tuple[Curve, Curve]:
    """Both faces as they are made, each with the light above it."""
    main, sub = faces(antenna.optics)
    inner = antenna.obstacles.hole_radius
    if 0 < inner < PINHOLE * main.end[0] and inner <= main.start[0]:
        main = main.between(-main.start[0] / main.frame(0)[1][0], main.count)
        main.arcs[0, 0, 0] = inner = 0.0
    return main.within(inner, float("inf")), sub.mapped(z=-1)


def wall_of(face: Curve, table: Reflector, field: str, scale: Scale) -> Wall:
    thickness, greatest = table.thickness, greatest_thickness(face)
    if thickness > greatest and not (isinstance(table, Sub) and table.back == "solid"):
        raise refuse(
            f"{field}.thickness",
            f"= {scale.show(thickness)} is too thick for the face's curvature and width; "
            f"the greatest that fits is {scale.at_most(greatest)}",
        )
    least = least_wall((face,))
    if thickness < least:
        raise refuse(
            f"{field}.thickness",
            f"= {scale.show(thickness)} is too thin for a solid of this size and place; it must be at least "
            f'{scale.at_least(least)}, or use export.body = "sheet"',
        )
    return Wall(face, thickness)


def hub_step(wall: Wall, hub: Hub) -> float:
    """The radius at which the hub's underside steps to the wall's back, clear of any sliver."""
    (inner, top), t = wall.face.start, wall.thickness
    room = wall.face.end[0] - t - inner
    options = [inner + min(k * t, share * room) for k, share in ((1, 0.2), (2, 0.4), (4, 0.6))]
    steps = [abs(wall.back_height(r) - top + (t if hub.separate else hub.thickness)) for r in options]
    return float(next(r for r, step in zip(options, steps, strict=True) if step >= min(t / 50, max(steps))))


def _land_mitre(wall: Wall) -> float | None:
    """The radius at which the underside of a central land meets the back, if they meet at a fair angle."""
    (inner, top), t = wall.face.start, wall.thickness
    found = wall.back(inner - t / 2, inner + 2 * t).meet(np.array([[0.0, top - t]]), np.array([[1.0, 0.0]]))[0][0]
    found = found[abs(found - inner) < t]
    return float(found[0]) if len(found) and abs(wall.face.tangent(0)[1]) > 0.02 else None


def section(
    wall: Wall, rim: Edge, hub: Hub | None, span: tuple[float, float] | None = None, deepen: float = 0.0
) -> Outline:
    """The closed outline; or that of one ring, `span`, with its back lowered by `deepen` for a frame."""
    (inner, top), outer = wall.face.start, wall.face.end[0]
    low, high = span or (inner, outer)
    pen = Pen(wall.face.within(low, high))
    hub = hub if low == inner else None
    start = hub_step(wall, hub) if hub else low
    if hub and hub.separate:  # the dish has a flat land, as thick as its wall
        hub = replace(hub, thickness=wall.thickness, bore=hub.joint)
        start = start if span else _land_mitre(wall) or start
    stop = rim.joins if high == outer else high
    if high == outer:
        pen.along(*rim.curves)
    if deepen:
        frame_end = frame_span(wall, rim, hub, (low, high))[1]
        if frame_end < stop:
            pen.along(wall.back(frame_end, stop).reversed())
        pen.along(wall.back(start, frame_end).mapped(lift=-deepen).reversed())
    else:
        pen.along(*((wall.back(start, stop).reversed(),) if hub else wall.closed_back(stop)))
    if hub:
        under, bore = top - hub.thickness, hub.bore / 2
        pen.to((start, under), (bore, under), (bore, top))
    return pen.closed()


def frame_span(wall: Wall, rim: Edge, hub: Hub | None, span: tuple[float, float]) -> tuple[float, float]:
    """The radii between which a ring's back can carry joining flanges."""
    start = hub_step(wall, hub) if hub and span[0] == wall.face.start[0] else span[0]
    if span[1] < wall.face.end[0]:
        return start, span[1]
    rolled = any(curve.kind == "circle" for curve in rim.curves)
    return start, rim.joins - wall.thickness * rolled


def flange_land(face: Curve, table: Reflector) -> tuple[float, float]:
    """The radii between which a flange is flat on both sides."""
    radius = float(face.end[0])
    rising = face.tangent(face.count)[1] > 0
    bend = table.bend_radius + table.thickness if isinstance(table, Main) and table.bend_radius else 0.0
    bend *= abs(math.tan(math.atan2(*face.tangent(face.count)[::-1]) / 2))
    return radius + table.thickness * bool(rising) + bend, radius + table.rim.width


def hub_land(antenna: Antenna, hub: Hub, wall: float) -> tuple[float, float]:
    """The radii between which the hub's own bolts go."""
    if hub.separate:
        return hub.joint / 2, hub.diameter / 2 - wall - (antenna.design.main.bend_radius or 0) / 2
    return (antenna.mount.flange_diameter if antenna.mount else hub.bore) / 2, antenna.obstacles.hole_radius


def _flange_holes(face: Curve, table: Reflector, field: str, scale: Scale) -> list[tuple[Holes, list[DesignWarning]]]:
    if table.rim.bolts is None:
        return []
    radius, top = face.end
    ends = top, top - table.thickness
    circle, land = table.rim.bolts.circle_diameter, flange_land(face, table)
    # The edge distance counts from the face's edge, once the hole itself is clear of the bend under it.
    clear = circle / 2 - 0.55 * BOLTS[table.rim.bolts.size].clearance >= land[0]
    return [bolt_holes(table.rim.bolts, (radius if clear else land[0], land[1]), ends, f"{field}.rim.bolts", scale)]


def main_reflector(antenna: Antenna, table: Main) -> tuple[Part, list[DesignWarning]]:
    """With the holes of its hub, unless that is separate."""
    scale, hub = antenna.scale, table.hub
    wall = wall_of(upright_faces(antenna)[0], table, "main", scale)
    circles = _flange_holes(wall.face, table, "main", scale)
    if hub:
        (inner, top), bore, plate = wall.face.start, hub.bore, hub.thickness
        if bore > 2 * inner - wall.thickness / 10:
            raise refuse(
                "main.hub.bore", f"= {scale.show(bore)} leaves nothing of the hub, {scale.show(2 * inner)} across"
            )
        if plate < wall.thickness:
            raise refuse(
                "main.hub.thickness", f"= {scale.show(plate)} is under main.thickness = {scale.show(wall.thickness)}"
            )
        if antenna.mount and antenna.mount.flange_diameter > (hub.joint or 2 * inner):
            raise refuse(
                "main.hub.diameter" if antenna.design.main.hub and antenna.design.main.hub.diameter else "feed.mount",
                f"gives a hub {scale.show(2 * inner)} across, and the horn's flange needs one of "
                f"{scale.at_least(antenna.least_hub)}",
            )
        if hub.bolts:
            ends = top, top - (wall.thickness if hub.separate else plate)
            land = hub_land(antenna, hub, wall.thickness) if hub.separate or antenna.mount else (bore / 2, inner)
            circles.append(bolt_holes(hub.bolts, land, ends, "main.hub.bolts", scale))
        if hub.feed_screws and not hub.separate:
            circles.append((plain_holes(hub.feed_screws, top, top - plate, "for the feed"), []))
    outline = section(wall, edge(wall, table.rim, "main", scale), hub)
    if table.bend_radius:
        outline = bent(outline, table, scale)
    return _part("main", table, antenna.design.main, outline, wall.face, tuple(c[0] for c in circles)), [
        w for c in circles for w in c[1]
    ]


def hub_plate(antenna: Antenna, table: Main, hub: Hub) -> Part:
    """It bolts behind the dish's land, with a boss that fills the dish's hole."""
    top, t, show = float(upright_faces(antenna)[0].start[1]), table.thickness, antenna.scale.show
    if hub.thickness < 1.5 * t:
        raise refuse(
            "main.hub.thickness", f"= {show(hub.thickness)} must be {show(1.5 * t)} or more for a separate hub"
        )
    if hub.joint < hub.bore + t:
        raise refuse(
            "main.hub", f"has no room for a separate plate; it needs a diameter of {show(antenna.least_hub, 4)}"
        )
    bore, boss, rim, under = hub.bore / 2, hub.joint / 2, hub_land(antenna, hub, t)[1], top - hub.thickness
    outline = polygon((bore, top), (boss, top), (boss, top - t), (rim, top - t), (rim, under), (bore, under))
    circles = (hub.feed_screws, top, "for the feed"), (hub.bolts, top - t, "for the dish")
    holes = tuple(plain_holes(bolts, entry, under, purpose) for bolts, entry, purpose in circles if bolts)
    notes = (("Boss, h9 for the dish's hole; diameter", hub.joint),)
    body, made = drilled(Revolve(outline), holes), made_of(antenna.design.main)
    return Part("hub", "hub", body, outline, 2 * rim, hub.thickness - t, *made, holes=holes, notes=notes)


def subreflector(antenna: Antenna, table: Sub) -> tuple[Part, list[DesignWarning]]:
    scale, optics = antenna.scale, antenna.optics
    if optics.sub_diameter < _LEAST_SUB:
        raise refuse(
            "optics.sub_diameter",
            f"= {scale.show(optics.sub_diameter)} is too small for the CAD kernel's STEP reader; "
            f"it must be at least {scale.at_least(_LEAST_SUB)}",
        )
    if optics.sub_principal_z < optics.sub_diameter / 100:
        raise refuse(
            "optics.path_length",
            f"= {scale.show(optics.path_length)} puts the subreflector's tip only "
            f"{scale.show(optics.sub_principal_z, 3)} from the feed, too sharp to be made; lengthen it",
        )
    wall = wall_of(upright_faces(antenna)[1], table, "sub", scale)
    circles = _flange_holes(wall.face, table, "sub", scale)
    if table.back == "solid" or table.carried:
        outline, back = _blank(wall, table) if table.back == "solid" else _bossed(wall, table, scale)
        if table.bolts:
            ends = back, back + table.bolts.depth
            circles.append(
                bolt_holes(
                    table.bolts,
                    (0, max(c.start[0] for c in outline if c.start[1] == back)),
                    ends,
                    "sub.bolts",
                    scale,
                    blind=True,
                )
            )
    elif table.bolts:
        raise refuse("sub.bolts", 'need sub.back = "solid": in a shell they would break through to the face')
    else:
        outline = section(wall, edge(wall, table.rim, "sub", scale), None)
    holes = tuple(replace(c[0], entry=-c[0].entry, floor=-c[0].floor) for c in circles)
    part = _part("sub", table, antenna.design.sub, flipped(outline), flipped((wall.face,))[0], holes)
    return part, [w for c in circles for w in c[1]]


def _blank(wall: Wall, table: Sub) -> tuple[Outline, float]:
    """A flat back, far enough behind the face's deepest point for the wall and for any drill's point."""
    (radius, top), t = wall.face.end, wall.thickness
    if table.rim.style == "rolled":
        raise refuse("sub.rim.style", '= "rolled" cannot go with sub.back = "solid"; use skirt, flange or none')
    cover = t + (table.bolts.depth + 0.3 * BOLTS[table.bolts.size].tap_drill if table.bolts else 0)
    back = float(wall.face.polyline(513)[:, 1].min()) - cover
    pen = Pen(wall.face)
    if table.rim.style == "flange":
        tip, back = radius + table.rim.width, min(back, top - 2 * t)
        pen.to((tip, top), (tip, top - t), (radius, top - t))
    elif table.rim.style == "skirt":
        back = min(back, top - t - table.rim.width)
    return pen.to((radius, back), (0, back)).closed(), back


def _bossed(wall: Wall, table: Sub, scale: Scale) -> tuple[Outline, float]:
    """A shell with a flat boss for a carrier's screws, standing clear of its rim."""
    assert table.bolts is not None
    rim, bolt, t = edge(wall, table.rim, "sub", scale), BOLTS[table.bolts.size], wall.thickness
    radius = table.bolts.circle_diameter / 2 + EDGE_DISTANCE * bolt.nominal
    if radius > min([rim.joins, *(curve.polyline(9)[:, 0].min() for curve in rim.curves)]) - t / 5:
        raise refuse(
            "sub.bolts", f'need a boss {scale.show(2 * radius)} across, too wide for a shell; use back = "solid"'
        )
    shell = wall.back(radius, rim.joins).reversed()
    cover = t + table.bolts.depth + 0.3 * bolt.tap_drill
    back = float(wall.face.within(0, radius).polyline(257)[:, 1].min()) - cover
    back = min(back, float(sampled((*rim.curves, shell))[:, 1].min()) - t / 2)
    return Pen(wall.face).along(*rim.curves, shell).to((radius, back), (0, back)).closed(), back


def _least_metal(outline: Outline, face: Curve, holes: tuple[Holes, ...]) -> float:
    """Along z in a solid subreflector: to its back or a flange's, or to the point of a drill."""
    r, z = face.polyline(513).T
    found = [float(sampled(outline)[:, 1].max() - z.max())]
    for each in holes:
        over = z[abs(r - each.circle_diameter / 2) <= each.diameter / 2 + np.ptp(r) / 256].max(initial=-math.inf)
        found.append(each.floor - 0.3 * each.diameter - over if each.blind else math.inf)
    lips = [c for c in outline if c.kind == "line" and min(c.start[0], c.end[0]) > r.max() * (1 + 1e-9)]
    return float(min([*found, *(abs(c.end[1] - c.start[1]) for c in lips)]))


def _part(name: str, table: Reflector, made: Made, outline: Outline, face: Curve, holes: tuple[Holes, ...]) -> Part:
    solid, t = isinstance(table, Sub) and table.back == "solid", table.thickness
    notes = (("Least thickness", _least_metal(outline, face, holes)) if solid else ("Wall, normal to the face", t),)
    diameter = 2 * float(face.points[..., 0].max())
    body = drilled(Revolve(outline), holes)
    return Part(name, name, body, outline, diameter, t, *made_of(made), face, holes, notes=notes)
