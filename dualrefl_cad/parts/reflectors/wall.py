"""The wall behind a reflecting face.

Here a face runs outward with the light above it and the wall below; the subreflector is built that
way up and then flipped.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...geometry.curve import Curve, circle, joined, polynomial
from ...geometry.vectors import Array, dot, norm
from ..common.shapes import Outline

THICKNESS_ERROR = 1e-5
"""The back is a spline, this close to the true offset as a fraction of the thickness."""
_MOST_PIECES = 400


def greatest_thickness(face: Curve) -> float:
    """Behind a convex face the offset folds at the centre of curvature; and a rim must fit inside the part."""
    bend = -face.curvature(face.spread(max(64, 8 * face.count) + 1)).min()
    return float(min(0.95 / bend if bend > 0 else math.inf, 0.9 * (face.end[0] - face.start[0])))


def least_wall(outline: Outline) -> float:
    """What the CAD kernel and 32-bit floats can hold, this far from the origin."""
    return max(2e-5 * float(abs(joined(outline).points).max()), 0.01)


@dataclass(frozen=True, eq=False)
class Wall:
    face: Curve
    thickness: float

    @cached_property
    def offset(self) -> Curve:
        """The curve one thickness behind the face, from the normal at one end to that at the other."""
        pieces, most = math.ceil(4 / self.face.count), max(_MOST_PIECES // self.face.count, 4)
        while True:
            knots = self.face.spread(self.face.count * pieces + 1)
            points = self.face.split(knots).points
            normals = self.face.normal(knots)
            a, b = normals[:-1], normals[1:]
            # Moving each leg of the control polygon keeps the ends and their tangents exact.
            shifts = np.stack([a, (a + b) / (1 + dot(a, b))[:, None], b], axis=1)
            back = polynomial(points - self.thickness * shifts, "spline")
            middles = np.arange(back.count) + 0.5
            depth = distance(self.face, back.at(middles), middles / pieces)
            excess = float(abs(depth / self.thickness - 1).max()) / THICKNESS_ERROR
            if excess <= 1 or pieces == most:
                return back
            pieces = min(math.ceil(1.05 * pieces * excess**0.25), most)  # the error goes as length⁴

    def back(self, inner: float, outer: float) -> Curve:
        """The offset between two radii, carried on along its tangent where it falls short."""
        start, end = self.offset.start[0], self.offset.end[0]
        back = self._reach(self.offset, outer) if outer > end else self.offset
        back = self._reach(back.reversed(), inner).reversed() if inner < start else back
        return back.within(inner, outer)

    def _reach(self, back: Curve, radius: float) -> Curve:
        tangent = back.tangent(back.count)
        gap = (radius - back.end[0]) / tangent[0]
        end = np.array([radius, back.end[1] + gap * tangent[1]])
        points = back.points.copy()
        if gap < 1e-3 * self.thickness:
            points[-1, 2] = end
            return polynomial(points, "spline")
        return polynomial([*points, (back.end, (back.end + end) / 2, end)], "spline")

    def back_height(self, radius: float) -> float:
        return self.back(self.face.start[0], self.face.end[0] + self.thickness).height(radius)

    def closed_back(self, outer: float) -> Outline:
        """The back from `outer` to the face's inner edge; over a dimple on the axis it ends in a sphere."""
        slope = math.atan2(*self.face.tangent(0)[::-1])
        # A cap over a slight dimple would be a speck; the tangent is within 0.13 % of the thickness there.
        slight = slope < min(0.05, max(5e-3, 2e-3 * outer / self.thickness))
        if self.face.start[0] > 0 or slight or outer < 1.01 * self.offset.start[0]:
            return (self.back(self.face.start[0], outer).reversed(),)
        cap = circle(self.face.start, self.thickness, slope - math.pi / 2, -math.pi / 2)
        cap.arcs[-1, 2, 0] = 0.0
        return self.back(self.offset.start[0], outer).reversed(), cap


def distance(curve: Curve, points: Array, near: Array, steps: int = 3) -> Array:
    """From each point to the curve, starting from parameters `near` the nearest ones."""
    u = near
    for _ in range(steps):
        foot, first, _ = curve.frame(u)
        u = np.clip(u + dot(points - foot, first) / dot(first, first), 0, curve.count)
    return norm(points - curve.at(u))
