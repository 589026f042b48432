"""The outlines and holes of the two reflectors."""

from dataclasses import replace

from ..design.hardware import BOLTS, MATERIALS
from ..design.tables import Made
from ..design.units import Scale
from ..errors import DesignWarning, refuse
from ..geometry.curve import Curve
from ..optics.solver import faces
from .antenna import Antenna
from .bolts import bolt_holes
from .rims import Edge, edge
from .shapes import Holes, Outline, Part, Revolve, drilled, flipped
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


def made_of(table: Made) -> tuple[str, float]:
    """The material's name, and its density in kg/m³."""
    name = table.material or ("unspecified" if table.density else "aluminium")
    return name, table.density or MATERIALS[name]


def hub_step(wall: Wall, hub: Hub) -> float:
    """The radius at which the hub's underside steps to the wall's back, clear of any sliver."""
    (inner, top), t = wall.face.start, wall.thickness
    room = wall.face.end[0] - t - inner
    options = [inner + min(k * t, share * room) for k, share in ((1, 0.2), (2, 0.4), (4, 0.6))]
    steps = [abs(wall.back_height(r) - top + hub.thickness) for r in options]
    return float(next(r for r, step in zip(options, steps, strict=True) if step >= min(t / 50, max(steps))))


def section(
    wall: Wall, rim: Edge, hub: Hub | None, span: tuple[float, float] | None = None, deepen: float = 0.0
) -> Outline:
    """The closed outline; or that of one ring, `span`, with its back lowered by `deepen` for a frame."""
    (inner, top), outer = wall.face.start, wall.face.end[0]
    low, high = span or (inner, outer)
    pen = Pen(wall.face.within(low, high))
    hub = hub if low == inner else None
    start = hub_step(wall, hub) if hub else low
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
    return radius + table.thickness * bool(rising), radius + table.rim.width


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
        if hub.bolts:
            circles.append(bolt_holes(hub.bolts, (bore / 2, inner), (top, top - plate), "main.hub.bolts", scale))
    outline = section(wall, edge(wall, table.rim, "main", scale), hub)
    return _part("main", table, antenna.design.main, outline, wall.face, tuple(c[0] for c in circles)), [
        w for c in circles for w in c[1]
    ]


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
    if table.back == "solid":
        outline, back = _blank(wall, table)
        if table.bolts:
            ends = back, back + table.bolts.depth
            circles.append(bolt_holes(table.bolts, (0, wall.face.end[0]), ends, "sub.bolts", scale, blind=True))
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


def _part(name: str, table: Reflector, made: Made, outline: Outline, face: Curve, holes: tuple[Holes, ...]) -> Part:
    solid, t = isinstance(table, Sub) and table.back == "solid", table.thickness
    notes = (("Least thickness" if solid else "Wall, normal to the face", t),)
    diameter = 2 * float(face.points[..., 0].max())
    body = drilled(Revolve(outline), holes)
    return Part(name, name, body, outline, diameter, t, *made_of(made), face, holes, notes=notes)
