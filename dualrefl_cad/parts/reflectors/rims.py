"""Rims. Each runs from the face's edge round to the back, with the light above."""

import math
from typing import NamedTuple

import numpy as np

from ...design.units import Scale
from ...errors import refuse
from ...geometry.curve import circle, line
from ..common.shapes import Outline
from ..common.sizes import Rim
from .wall import Wall


class Edge(NamedTuple):
    curves: Outline
    joins: float
    """The radius at which the rim meets the wall's back."""


def edge(wall: Wall, rim: Rim, field: str, scale: Scale) -> Edge:
    """`field` is "main" or "sub": the subreflector's roll curls inward, to stay within its diameter."""
    radius, t = float(wall.face.end[0]), wall.thickness
    if rim.style == "none":
        return Edge((), radius)
    width = rim.width
    least, most = {"skirt": t / 20, "flange": t / 10, "rolled": 2.1 * t}[rim.style], math.inf
    if rim.style == "flange":
        least += max(_mitre(wall) - radius, 0)
    if rim.style == "rolled":
        most = 0.9 * radius if field == "sub" else 2 * radius
    if not least <= width <= most:
        limit = f"at least {scale.at_least(least)}" if width < least else f"at most {scale.at_most(most)}"
        raise refuse(
            f"{field}.rim.width",
            f"= {scale.show(width)} does not fit a {rim.style} rim on a wall {scale.show(t)} thick and "
            f"{scale.show(2 * radius)} across; it must be {limit}",
        )
    if rim.style == "skirt":
        foot = _lowest(wall, t) - width
        return Edge((line((radius, foot), (radius - t, foot)),), radius - t)
    if rim.style == "flange":
        top, tip, joins = wall.face.end[1], radius + width, _mitre(wall)
        return Edge((line((tip, top), (tip, top - t)), line((tip, top - t), (joins, top - t))), joins)
    return _bead(wall, width / 2) if field == "sub" else _roll(wall, width / 2)


def _lowest(wall: Wall, reach: float) -> float:
    """The lowest point of the back within `reach` of the rim."""
    radius = wall.face.end[0]
    return float(wall.back(radius - reach, radius).polyline(33)[:, 1].min())


def _mitre(wall: Wall) -> float:
    """The radius at which the underside of a flange meets the back."""
    (radius, top), t = wall.face.end, wall.thickness
    slope = math.atan2(*wall.face.tangent(wall.face.count)[::-1])
    flat = radius + t * math.tan(slope / 2)  # exact for a straight face
    back = wall.back(wall.face.start[0], radius + t)
    found = back.meet(np.array([[0.0, top - t]]), np.array([[1.0, 0.0]]))[0][0]
    found = found[abs(found - flat) < t]
    return float(found[abs(found - flat).argmin()] if len(found) else flat)


def _roll(wall: Wall, radius: float) -> Edge:
    """Leaves the face along its tangent and curls back and under."""
    normal = wall.face.normal(wall.face.count)
    center, start = wall.face.end - radius * normal, math.atan2(normal[1], normal[0])
    outer = circle(center, radius, start, -math.pi / 2)
    inner = circle(center, radius - wall.thickness, -math.pi / 2, start)
    return Edge((outer, inner), float(wall.offset.end[0]))


def _bead(wall: Wall, radius: float) -> Edge:
    """A short skirt that ends in half a turn toward the axis."""
    edge_radius, t = float(wall.face.end[0]), wall.thickness
    center = edge_radius - radius, _lowest(wall, 2 * radius) - t / 2
    return Edge((circle(center, radius, 0, -math.pi), circle(center, radius - t, -math.pi, 0)), edge_radius - t)
