"""The subreflector that brings the rays off any main reflector to the feed by equal paths.

A ray from the sky leaves the main reflector at P along d. Its path from the plane z = 0 to the feed is ℓ if it turns
after s, where |P + s·d| + s − P_z = ℓ; squared, that is linear in s.
"""

from collections.abc import Callable

import numpy as np

from ..design.choices import CLASSICAL
from ..errors import refuse
from ..geometry.curve import Curve
from ..geometry.vectors import Array, dot, norm
from .conics import CROSSED, INVERTED
from .profiles import CLOSENESS, face_of
from .rays import reflect

_RAYS = 161
_PATHS = np.geomspace(0.02, 5, 600)  # over the diameter
SIZES: dict[str, Callable[[Array, float], float]] = {
    "sub_diameter": lambda points, _: 2 * points[-1, 0],
    "edge_angle": lambda points, _: np.degrees(np.arctan2(*points[-1])),
    "path_length": lambda _, path: path,
    "sub_principal_z": lambda points, _: points[0, 1],
}
"""The values that can choose among such subreflectors, from its points and the path."""


def fitted_sub(family: str, main: Curve, name: str, wanted: float) -> Curve:
    """For the classical two it has the value `wanted` of the size `name`.

    A displaced one must meet the axis, which leaves no choice.
    """
    from scipy.interpolate import CubicSpline
    from scipy.optimize import brentq

    starts, directions = _leaving(main, family in CLASSICAL)
    side, order = -1 if family in CROSSED else 1, -1 if family in INVERTED else 1

    def points_for(path: float) -> Array:
        left = path + starts[:, 1]
        reach = (left**2 - dot(starts, starts)) / (2 * (left + dot(starts, directions)))
        reach = np.where((reach > 0) & (reach < left), reach, np.nan)
        return np.asarray(((starts + reach[:, None] * directions) * (side, 1))[::order])

    def miss(path: float) -> float:
        points = points_for(path)
        return float(SIZES[name](points, path) - wanted if family in CLASSICAL else points[0, 0])

    paths = _PATHS * 2 * main.end[0]
    misses = np.array([miss(path) for path in paths])
    for index in np.flatnonzero(misses[:-1] * misses[1:] <= 0):
        r, z = points_for(brentq(miss, paths[index], paths[index + 1])).T
        r[0] = 0.0
        if (np.diff(r) > 0).all() and z.min() > 0 and (np.diff(np.arctan2(r, z)) > 0).all():
            return face_of(CubicSpline(r, z), 0.0, r[-1], CLOSENESS * r[-1] / 5)
    raise refuse(
        "main.profile",
        f"has no smooth {family} subreflector that fits it{f' with this {name}' * (family in CLASSICAL)}: its rays "
        "cross, or do not come to the feed's side. Try another family, a larger subreflector or main.smoothing",
    )


def _leaving(main: Curve, from_the_axis: bool) -> tuple[Array, Array]:
    """Points and directions. A classical face goes on across its hole as a parabola, for the subreflector's centre."""
    (inner, low), (d_r, d_z) = main.start, main.tangent(0)
    radii = np.linspace(0 if from_the_axis else inner, main.end[0], _RAYS)
    u, hole = main.where_r(radii), radii < inner
    points, normals = main.at(u), main.normal(u)
    if hole.any():
        r, bend = radii[hole], d_z / d_r / inner
        points[hole] = np.column_stack([r, low + bend * (r**2 - inner**2) / 2])
        normals[hole] = np.column_stack([-bend * r, np.ones(len(r))])
    return points, reflect(np.array([0.0, -1]), normals / norm(normals)[:, None])
