"""Legs of plain stock, each in two sockets: one screwed to the main reflector from behind, and one to the carrier.

They are worked out in the plane y = 0, on the side x > 0. A leg bottoms in both, so its length sets the focus.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...design.hardware import BOLTS, SPANNER, into_a_thread, stock_length
from ...design.tables.made import made_of
from ...errors import refuse
from ...geometry.curve import Curve, line, polygon
from ...geometry.vectors import Array, cross, dot, left, norm, unit
from ...optics.solver import faces
from ..common.antenna import Antenna
from ..common.bolts import spaced
from ..common.pen import Pen
from ..common.shapes import Cut, Cylinder, Fastener, Holes, Part, Plate, Revolve, Shape, cos_sin, polar
from ..common.sizes import Main, Struts
from ..reflectors.sections import flange_land
from .carrier import Carrier
from .struts import Leg, check_diameter

STEEP = math.radians(30)
"""From flat: the least for a default leg, at which an error in its length is doubled along the axis."""
_INSERT = 2.0  # leg diameters within a socket


@dataclass(frozen=True, eq=False)
class Fitted:
    antenna: Antenna
    main: Main
    carrier: Carrier
    struts: Struts

    @property
    def screw(self) -> float:
        return BOLTS[self.carrier.screw].nominal

    @property
    def half(self) -> float:
        """Of a socket's width."""
        return self.struts.diameter / 2 + self.wall

    @property
    def wall(self) -> float:
        return round(max(0.3 * self.struts.diameter, self.screw), 1)

    @property
    def reach(self) -> float:
        """Half the length of a foot's sole."""
        return max(2.8 * self.screw, self.half + self.screw / 2)

    @cached_property
    def ground(self) -> Curve:
        """The main reflector's face, or the flat of its flange."""
        face = faces(self.antenna.optics)[0]
        if self.struts.foot_diameter / 2 <= face.end[0] or self.main.rim.style != "flange":
            return face.within(self.antenna.obstacles.hole_radius, math.inf)
        return line(*((r, face.end[1]) for r in flange_land(face, self.main)))

    @cached_property
    def seat(self) -> tuple[Array, Array]:
        """The middle of the foot's sole, and the normal there."""
        u = self.ground.where_r(self.struts.foot_diameter / 2)[0]
        return self.ground.at(u), self.ground.normal(u)

    def on_the_sole(self, along: float) -> Array:
        """The point of the ground that far outward of the middle."""
        return np.asarray(self.ground.at(self.ground.where_r(self.seat[0][0] + along * self.seat[1][1]))[0])

    @property
    def fastening(self) -> tuple[float, float]:
        return into_a_thread(self.carrier.screw, self.main.thickness)

    @property
    def corner(self) -> Array:
        """Where the head's barrel leaves its pad, just clear of the subreflector's shadow."""
        return np.array([self.antenna.obstacles.shadow_radius + self.screw / 3, self.carrier.top])

    @cached_property
    def leg(self) -> Leg:
        a, (point, normal) = self.struts.diameter / 2, self.seat
        foot = point + normal * max(self.fastening[1] + 0.8 * self.screw + a, math.hypot(self.half, self.wall) + a)
        head = self.corner
        for _ in range(30):
            along = unit(head - foot)
            head, last = self.corner - self.wall * along - self.half * left(along), head
            if (head == last).all():
                break
        return Leg(foot, head, a)

    def barrel(self, end: Array, outward: Array) -> Array:
        """(4, 2): round a leg's end, from which the leg runs `outward`."""
        side, mouth = self.half * left(outward), end + _INSERT * self.struts.diameter * outward
        closed = end - self.wall * outward
        return np.array([closed - side, mouth - side, mouth + side, closed + side])

    def obstacles(self) -> list[Leg]:
        """Round bars that hold all that stands in the rays."""
        leg, depth = self.leg, _INSERT * self.struts.diameter * self.leg.direction
        ends = [(leg.foot, leg.foot + depth), (leg.head - depth, leg.head + self.wall * leg.direction)]
        ends += [(self.seat[0], leg.foot), (self.on_the_sole(-self.reach), self.on_the_sole(self.reach))]
        return [leg, *(Leg(start, end, self.half) for start, end in ends)]

    def check(self) -> None:
        """Refuses what does not fit."""
        antenna, struts, show = self.antenna, self.struts, self.antenna.scale.show
        check_diameter(antenna, struts.diameter)
        if self.half > 0.98 * self.carrier.free * math.tan(math.pi / struts.count):
            raise refuse(
                "struts.diameter",
                f"= {show(struts.diameter)} gives sockets too wide for a carrier of {show(2 * self.carrier.radius)}",
            )
        foot, margin = f"= {show(struts.foot_diameter)}", 1.25 * self.reach
        r, (inner, outer) = struts.foot_diameter / 2, (self.ground.start[0], self.ground.end[0])
        if not inner + margin < r < outer - margin - self.half**2 / outer:
            raise refuse(
                "struts.foot_diameter",
                f"{foot} does not put a whole socket, {show(2 * margin, 3)} long, on the face or on the flange",
            )
        if r < 1.3 * self.half * struts.count / math.pi + margin or not self._leaves_room():
            raise refuse("struts.foot_diameter", f"{foot} leaves no room for a leg between its sockets; move the feet")
        if not self._clear_behind():
            raise refuse(
                "struts.foot_diameter",
                f"{foot} puts a socket's screws where the rim or a petal's flange leaves no room behind; move it",
            )

    def _leaves_room(self) -> bool:
        leg = self.leg
        along, between = leg.direction, leg.foot + np.outer(np.linspace(0, 1, 33), leg.head - leg.foot)
        face = faces(self.antenna.optics)[0]
        clear = between[:, 1] - face.at(face.where_r(between[:, 0]))[:, 1] > 1.3 * leg.radius
        long = leg.length > (2 * _INSERT + 0.5) * self.struts.diameter
        return bool(long and along[0] < -0.15 and along[1] > 0.02 and dot(along, self.seat[1]) > 0.15 and clear.all())

    def _clear_behind(self) -> bool:
        """Of the screws' heads and their key."""
        main, (point, normal), room = self.main, self.seat, SPANNER * self.screw
        behind = point[0] - normal[0] * (main.thickness + np.array([[0], [1.3 * self.screw]]))
        r = behind + np.array([-1, 1]) * (1.3 * self.screw + room) * normal[1]
        if self.ground.kind == "line":
            return True
        spans = (
            [ring.span for ring in main.segments.rings]
            if main.segments
            else [(self.ground.start[0], self.ground.end[0])]
        )
        edge = 2 * main.thickness + (main.segments.flange_thickness if main.segments else main.bend_radius or 0)
        curl = main.rim.width if main.rim.style == "rolled" else 0.0
        return any(
            low + edge < r.min() and r.max() < min(high, self.ground.end[0] - curl) - edge for low, high in spans
        )

    def holes_in_the_main(self) -> tuple[Holes, ...]:
        (_, normal), t, bolt = self.seat, self.main.thickness, BOLTS[self.carrier.screw]
        angles, found = spaced(self.struts.count, self.struts.angle), []
        for side in (-1, 1):
            point, flat = self.on_the_sole(side * 1.3 * self.screw), self.ground.kind == "line"
            entry, floor = (
                point + normal * self.screw / 4 * (not flat),
                point - normal * (t + self.screw / 4 * (not flat)),
            )
            lean = None if flat else float(normal[0] / normal[1])
            where = 2 * float(entry[0]), angles, float(entry[1]), float(floor[1])
            found.append(Holes(self.carrier.screw, bolt.clearance, *where, lean=lean, purpose="for the feet"))
        return tuple(found)


def socket_parts(fitted: Fitted, size: float) -> list[Part]:
    """The leg, its foot and its head. `size` sets their meshes' default tolerance."""
    struts, leg, design = fitted.struts, fitted.leg, fitted.antenna.design
    assert design.struts is not None and struts.length_tolerance is not None
    notes = (
        ("Plain round stock, with square ends; diameter", struts.diameter),
        ("Length", leg.length),
        ("Tolerance on it, each way", struts.length_tolerance),
        ("Angle to the z axis", f"{math.degrees(math.acos(leg.direction[1])):.3f}°"),
    )
    rod = _rod(struts, leg.foot, leg.head, leg.radius)
    strut = Part(
        "strut",
        "strut",
        rod,
        leg.section,
        size,
        leg.radius,
        *made_of(design.struts),
        placements=spaced(struts.count),
        notes=notes,
    )
    return [strut, _foot(fitted, size), _head(fitted, size)]


def _foot(fitted: Fitted, size: float) -> Part:
    struts, leg, (_, normal), ground = fitted.struts, fitted.leg, fitted.seat, fitted.ground
    inner, outer = (fitted.on_the_sole(side * fitted.reach) for side in (-1, 1))
    length, depth = fitted.fastening
    shoulders = [end + normal * (depth + 0.6 * fitted.screw) for end in (inner, outer)]
    over = _over(inner, outer, np.vstack([shoulders, fitted.barrel(leg.foot, leg.direction)]))
    sole = ground.within(inner[0], outer[0]).reversed()
    outline, bolt = Pen(sole).to(*over).closed(), BOLTS[fitted.carrier.screw]
    tools: list[Shape] = []
    for side in (-1, 1):
        point = fitted.on_the_sole(side * 1.3 * fitted.screw)
        tools.append(_rod(struts, point - normal * fitted.screw, point + normal * depth, bolt.tap_drill / 2))
    stock = outline
    if ground.kind != "line":  # it runs into the dish, and a local piece of the dish cuts it
        sunk = -normal * fitted.half / 3
        stock = polygon(outer + sunk, inner + sunk, *over)
        piece = ground.within(*(fitted.on_the_sole(side * 1.24 * fitted.reach)[0] for side in (-1, 1)))
        under = Pen(piece).to(piece.end + 6 * sunk, piece.start + 6 * sunk).closed()
        spread = min(math.degrees(2.5 * fitted.half / inner[0]), 80)
        tools.append(Revolve(under, struts.angle - spread, 2 * spread))
    notes = (
        ("Sole", "flat" if ground.kind == "line" else "cut to the main reflector's face; the STEP file has it"),
        (
            f"2 × tap {fitted.carrier.screw} square to the sole, {2.6 * fitted.screw:g} mm apart; drill depth",
            depth,
        ),
    )
    screws = Fastener("screw", fitted.carrier.screw, length, 2 * struts.count, "main to foot")
    return _socket(fitted, "foot", size, (outline, stock), (leg.foot, leg.direction), tools, notes, screws)


def _head(fitted: Fitted, size: float) -> Part:
    struts, leg, carrier = fitted.struts, fitted.leg, fitted.carrier
    top, barrel = carrier.top + carrier.pad, fitted.barrel(leg.head, -leg.direction)
    pad = (carrier.free, carrier.top), (carrier.free, top), (carrier.radius, top)
    outline, bolt = polygon(*pad, *barrel[::-1]), BOLTS[carrier.screw]
    ends = [(np.array([r, carrier.top - fitted.screw]), np.array([r, top + 0.01])) for r in carrier.circles]
    tools: list[Shape] = [_rod(struts, low, high, bolt.clearance / 2) for low, high in ends]
    first, second = carrier.circles
    notes = (
        (
            f"2 × ⌀{bolt.clearance:g} mm through the pad; the first from its end",
            first - carrier.free,
        ),
        ("Between them", second - first),
    )
    screws = Fastener(
        "screw", carrier.screw, into_a_thread(carrier.screw, carrier.pad)[0], 2 * struts.count, "head to carrier"
    )
    return _socket(fitted, "head", size, (outline, outline), (leg.head, -leg.direction), tools, notes, screws)


def _socket(
    fitted: Fitted,
    name: str,
    size: float,
    outlines: tuple[tuple[Curve, ...], tuple[Curve, ...]],
    bore: tuple[Array, Array],
    tools: list[Shape],
    notes: tuple[tuple[str, float | str], ...],
    screws: Fastener,
) -> Part:
    """`outlines` are its section and its stock's; `bore` is its floor and its direction."""
    struts, (floor, outward), screw, design = fitted.struts, bore, fitted.carrier.screw, fitted.antenna.design
    depth, (cos, sin) = _INSERT * struts.diameter, cos_sin(struts.angle)
    r, z = floor + outward * depth / 2
    middle, across = polar(r, struts.angle, z), np.array([-sin, cos, 0])
    tap = min(BOLTS[screw].tap_drill / 2, 0.42 * struts.diameter)
    tools += [
        _rod(struts, floor, floor + outward * depth * 1.05, struts.diameter / 2),
        Cylinder(middle, middle + across * 1.1 * fitted.half, tap),
    ]
    notes = (
        ("Width", 2 * fitted.half),
        ("Bore, H9, with a flat floor; diameter", struts.diameter),
        ("Its depth", depth),
        ("Set screw", f"tap {screw} through one side, at half that depth"),
        *notes,
    )
    grub = Fastener("set screw", screw, stock_length(screw, fitted.wall), struts.count, f"{name} to strut")
    void = Leg(floor, floor + outward * depth, struts.diameter / 2)
    shape = Cut(Plate(outlines[1], 2 * fitted.half, struts.angle), tuple(tools))
    return Part(
        f"strut_{name}", "socket", shape, outlines[0], size,
        fitted.wall / 2, *made_of(design.main if name == "foot" else design.sub), placements=spaced(struts.count),
        notes=notes, fasteners=(screws, grub), inside=void.section,
    )  # fmt: skip


def _rod(struts: Struts, start: Array, end: Array, radius: float) -> Cylinder:
    return Cylinder(polar(start[0], struts.angle, start[1]), polar(end[0], struts.angle, end[1]), radius)


def _over(start: Array, end: Array, points: Array) -> list[Array]:
    """The corners of a string drawn from one point to another over the rest, clockwise."""
    points, found = np.vstack([points, end]), [start]
    while norm(found[-1] - end) > 0:
        others, best = points[norm(points - found[-1]) > 0], end
        for point in others:
            if cross(best - found[-1], point - found[-1]) > 1e-9 * dot(point - found[-1], point - found[-1]):
                best = point
        found.append(best)
    return found
