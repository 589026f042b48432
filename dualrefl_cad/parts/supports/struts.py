"""Round legs, with each end cut to the surface that it meets.

A leg stands on the main reflector's flange or face, and meets the subreflector's flange or its side.
It is worked out in the plane y = 0, on the side x > 0.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...design.tables import Made
from ...design.tables.made import made_of
from ...errors import DesignError, refuse
from ...geometry.curve import Curve, line, polygon
from ...geometry.vectors import Array, left, unit
from ...optics.solver import faces
from ..common.antenna import Antenna
from ..common.bolts import nearest_angle, spaced
from ..common.pen import Pen
from ..common.shapes import Cut, Cylinder, Outline, Part, Revolve, rectangle
from ..common.sizes import Struts

_MARGIN = 0.1  # between a joint and the edge of its face, in leg radii


@dataclass(frozen=True)
class Leg:
    foot: Array
    """(r, z) where its axis meets the main reflector."""
    head: Array
    """(r, z) where its axis meets the subreflector."""
    radius: float

    @property
    def direction(self) -> Array:
        return unit(self.head - self.foot)

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.head - self.foot))

    @property
    def section(self) -> Outline:
        """With square ends."""
        side = self.radius * left(self.direction)
        return polygon(self.foot - side, self.foot + side, self.head + side, self.head - side)

    def points(self, along: Array) -> tuple[Array, Array]:
        """r and z on 64 lines along its surface, each at its own distance from the foot."""
        around = np.linspace(0, 2 * np.pi, 64, endpoint=False)
        (d_r, d_z), up, side = self.direction, self.radius * np.cos(around), self.radius * np.sin(around)
        return np.hypot(self.foot[0] + along * d_r + up * d_z, side), self.foot[1] + along * d_z - up * d_r

    def joint(self, buried: Callable[[Array, Array], Array], end: float) -> tuple[Array, Array, Array]:
        """Where each of those lines enters a neighbour, from mid-length toward `end`: distance, r and z."""
        free, inside = np.full(64, self.length / 2), np.full(64, end)
        for _ in range(40):
            middle = (free + inside) / 2
            hit = buried(*self.points(middle))
            free, inside = np.where(hit, free, middle), np.where(hit, middle, inside)
        return inside, *self.points(inside)


def leg_at(antenna: Antenna, foot_radius: float, radius: float) -> Leg:
    main, sub = faces(antenna.optics)
    foot = np.array([foot_radius, main.height(foot_radius)])
    sub_radius, edge = sub.end
    if antenna.obstacles.shadow_radius > sub_radius * (1 + 1e-9):
        return Leg(foot, np.array([(sub_radius + antenna.obstacles.shadow_radius) / 2, edge]), radius)
    # The leg's lowest line passes just behind the face's edge: a tangent to a circle about that point.
    to_edge = sub.end + np.array([0, _MARGIN * radius]) - foot
    rise = math.atan2(to_edge[1], -to_edge[0]) + math.asin(min(radius / np.linalg.norm(to_edge), 1))
    return Leg(foot, np.array([sub_radius, foot[1] + (foot_radius - sub_radius) * math.tan(min(rise, 1.5))]), radius)


def _foot_joint(leg: Leg, face: Curve) -> tuple[Array, Array, Array]:
    if leg.foot[0] > face.end[0]:
        return leg.joint(lambda _, z: z < face.end[1], -leg.length)
    profile = face.polyline(513)
    return leg.joint(lambda r, z: (z < np.interp(r, *profile.T)) | (r > face.end[0]), -leg.length)


def _head_joint(leg: Leg, sub: Curve) -> tuple[Array, Array, Array]:
    if leg.head[0] > sub.end[0]:
        return leg.joint(lambda _, z: z > sub.end[1], 2 * leg.length)
    return leg.joint(lambda r, _: r < sub.end[0], leg.length + leg.head[0] / abs(leg.direction[0]))


def _stands(antenna: Antenna, leg: Leg) -> bool:
    """Whether the whole foot is on the flange, or on the face."""
    face = faces(antenna.optics)[0]
    low, high = antenna.obstacles.hole_radius, face.end[0]
    if leg.foot[0] > high:
        low, high = high, high + antenna.flanges[0]
    along, r, _ = _foot_joint(leg, face)
    margin = _MARGIN * leg.radius
    return bool(low + margin < r.min() and r.max() < high - margin and along.max() < leg.length / 3)


def default_foot(antenna: Antenna, radius: float) -> float:
    """The middle of the flange if the foot fits there, else as far out on the face as it fits."""
    width, edge = antenna.flanges[0], antenna.optics.main_diameter / 2
    options = [edge + width / 2] if width else []
    options += [edge - radius * k for k in (1.5, 2, 3, 5, 8) if radius * k < edge / 2]
    return next((r for r in options if _stands(antenna, leg_at(antenna, r, radius))), edge)


def side_needed(antenna: Antenna, leg: Leg) -> float:
    """The height of the subreflector's side, behind the face's edge, that the leg's head takes."""
    sub = faces(antenna.optics)[1]
    return float(_head_joint(leg, sub)[2].max() + _MARGIN * leg.radius - sub.end[1])


def check_diameter(antenna: Antenna, diameter: float) -> None:
    scale, optics = antenna.scale, antenna.optics
    if diameter > optics.sub_diameter / 3:
        raise refuse(
            "struts.diameter",
            f"= {scale.show(diameter)} is over a third of sub_diameter = {scale.show(optics.sub_diameter)}",
        )


def leg_of(antenna: Antenna, struts: Struts) -> Leg:
    """The leg, once its foot is known to fit."""
    scale, optics = antenna.scale, antenna.optics
    diameter, foot = struts.diameter, struts.foot_diameter
    check_diameter(antenna, diameter)
    leg = leg_at(antenna, foot / 2, diameter / 2)
    if foot < 2 * antenna.obstacles.shadow_radius + 4 * diameter or leg.direction[0] > -0.1:
        raise refuse(
            "struts.foot_diameter",
            f"= {scale.show(foot)} makes the legs too steep to meet a subreflector "
            f"{scale.show(2 * antenna.obstacles.shadow_radius)} across; move the feet outward",
        )
    if not _stands(antenna, leg):
        raise refuse(
            "struts.foot_diameter",
            f"= {scale.show(foot)} does not put the whole foot of a {scale.show(diameter)} leg on the flange, or on "
            f"the face, which ends at {scale.show(optics.main_diameter)}; move it, or use thinner legs",
        )
    return leg


def strut(antenna: Antenna, struts: Struts, made: Made, main: Part, sub: Part) -> Part:
    leg, (main_face, sub_face) = leg_of(antenna, struts), faces(antenna.optics)
    a, first = leg.radius, struts.angle
    foot, head = _foot_joint(leg, main_face), _head_joint(leg, sub_face)
    check_head(antenna, leg, sub)
    for part, joint in ((main, foot), (sub, head)):
        check_bolts(antenna, part, joint[1], spaced(struts.count, first), a)

    # The stock runs a little way into each neighbour, and a local piece of that neighbour cuts it.
    ends = [leg.foot + along * leg.direction for along in (foot[0].min() - a / 5, head[0].max() + a / 5)]
    low, high = min(end[1] for end in ends) - 2 * a, max(end[1] for end in ends) + 2 * a
    inner, far = max(foot[1].min() - a, main_face.start[0]), max(ends[0][0], main_face.end[0]) + 2 * a
    if leg.foot[0] > main_face.end[0]:
        under = rectangle(inner, far, low, main_face.end[1])
    else:
        seat = main_face.within(inner, min(foot[1].max() + a / 20, main_face.end[0]))
        top, bottom = max(high, seat.end[1] + a), min(low, seat.points[..., 1].min() - a)
        under = Pen(seat).to((seat.end[0], top), (far, top), (far, bottom), (seat.start[0], bottom)).closed()
    if leg.head[0] > sub_face.end[0]:
        over = rectangle(0, head[1].max() + 3 * a, sub_face.end[1], high)
    else:
        over = rectangle(0, sub_face.end[0], low, high)
    spread = min(math.degrees(2.1 * a / inner), 80) if inner > 0 else 80
    cos, sin = math.cos(math.radians(first)), math.sin(math.radians(first))
    start, end = (np.array([r * cos, r * sin, z]) for r, z in ends)
    tools = Revolve(under, first - spread, 2 * spread), Revolve(over, first + 180)

    on_flange = leg.foot[0] > main_face.end[0], leg.head[0] > sub_face.end[0]
    notes = (
        ("Leg diameter", 2 * a),
        ("Length on the axis, between the mating faces", leg.length),
        ("Stock length", float(head[0].max() - foot[0].min())),
        ("Angle to the z axis", f"{math.degrees(math.acos(leg.direction[1])):.3f}°"),
        ("Foot: axis on diameter", 2 * float(leg.foot[0])),
        ("Foot cut to", "the main flange (flat)" if on_flange[0] else "the main reflecting face"),
        ("Head: axis on diameter", 2 * float(leg.head[0])),
        ("Head cut to", "the subreflector's flange (flat)" if on_flange[1] else "the subreflector's side"),
    )
    corners = [np.array([joint[1][k], joint[2][k]]) for joint, k in ((head, 0), (foot, 0), (foot, 32), (head, 32))]
    sole = line(corners[1], corners[2])
    if not on_flange[0]:
        sole = main_face.within(corners[2][0], corners[1][0]).reversed()
    outline = Pen(sole).to(corners[3], corners[0]).closed()
    shape = Cut(Cylinder(start, end, a), tools)
    return Part(
        "strut", "strut", shape, outline, sub.diameter, a, *made_of(made),
        placements=spaced(struts.count), notes=notes,
    )  # fmt: skip


def check_head(antenna: Antenna, leg: Leg, sub: Part) -> None:
    scale, (radius, edge) = antenna.scale, faces(antenna.optics)[1].end
    _, r, z = _head_joint(leg, faces(antenna.optics)[1])

    def misfit(needs: float, what: str, has: float, remedy: str) -> DesignError:
        return refuse(
            "struts.diameter",
            f"= {scale.show(2 * leg.radius)} needs {scale.at_least(needs)} of the subreflector's {what}, "
            f"which has {scale.show(has, 4)}; {remedy}, or use thinner legs",
        )

    if leg.head[0] > radius:
        width, takes = antenna.obstacles.shadow_radius - radius, 2 * abs(r - leg.head[0]).max()
        if leg.direction[1] < 0.05:
            raise refuse("struts", "cannot reach the subreflector's flange from below; give the subreflector a skirt")
        if takes + 2 * _MARGIN * leg.radius > width:
            raise misfit(takes + 2 * _MARGIN * leg.radius, "flange", width, "widen sub.rim.width")
    elif z.max() > edge + side_height(sub.outline, radius):
        raise misfit(
            z.max() - edge, "side", side_height(sub.outline, radius), "give it a skirt with more sub.rim.width"
        )


def side_height(outline: Outline, radius: float) -> float:
    """Of the cylinder at the subreflector's diameter."""
    sides = [c for c in outline if c.kind == "line" and np.allclose(c.points[..., 0], radius, rtol=1e-9, atol=0)]
    return max((abs(float(c.end[1] - c.start[1])) for c in sides), default=0.0)


def check_bolts(antenna: Antenna, part: Part, radii: Array, angles: tuple[float, ...], radius: float) -> None:
    """For legs that cover those `radii` of a part."""
    for holes in part.holes:
        r, reach = holes.circle_diameter / 2, holes.diameter
        gap = math.radians(nearest_angle(holes.angles, angles)) * r
        if not holes.blind and radii.min() - reach < r < radii.max() + reach and gap < radius + reach:
            raise refuse(
                "struts.angle",
                f"= {angles[0]:g}° stands a leg {antenna.scale.show(gap, 3)} from one of {part.role}.rim.bolts "
                f"({holes.size}, the first at {holes.angles[0]:g}°); turn one or the other",
            )
