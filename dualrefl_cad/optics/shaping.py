"""Two faces that turn a feed's pattern into a wanted aperture field of one phase (Galindo, 1964).

Conservation of power says where in the aperture each ray must land. Equal paths then fix its direction between the
reflectors, and the law of reflection makes that a differential equation for the subreflector. The five inputs keep
their meanings, and the family its order of rays.
"""

import math
from collections.abc import Callable

import numpy as np

from ..design.fields import Pairs
from ..errors import refuse
from ..geometry.curve import Curve
from ..geometry.vectors import Array
from .conics import CROSSED, INVERTED
from .profiles import CLOSENESS, face_of
from .solver import Optics

_RAYS = 400
_FIELD = "shaping.aperture"


def wanted_power(aperture: float | str | Pairs, share: Array) -> Array:
    """Per area, at fractions of the rim's radius. A taper is a parabola on a pedestal."""
    if isinstance(aperture, tuple):
        radii, levels = np.array(aperture)[np.argsort([row[0] for row in aperture])].T
        if radii[0] < 0 or not 0.98 <= radii[-1] <= 1.02:
            raise refuse(_FIELD, "must give radii as fractions of the rim's, up to 1")
        return np.asarray(np.interp(share, radii, 10 ** ((levels - levels.max()) / 10)))
    pedestal = 1.0 if isinstance(aperture, str) else 10 ** (-aperture / 20)
    return np.asarray((1 - (1 - pedestal) * share**2) ** 2)


def shaped_faces(
    optics: Optics,
    feed_power: Callable[[Array], Array],
    aperture: float | str | Pairs,
    inner: float,
    wave: float | None,
) -> tuple[Curve, Curve]:
    """The main reflector's and the subreflector's. No ray lands within the radius `inner`."""
    from scipy.interpolate import CubicHermiteSpline

    side, outer, path = -1 if optics.family in CROSSED else 1, optics.main_diameter / 2, optics.path_length
    if isinstance(aperture, tuple) and min(aperture)[0] == 0:
        inner = optics.blockage_diameter / 2  # the table itself asks for rays in the shadow
    theta = math.radians(optics.edge_angle) * np.linspace(1, 0, 2 * _RAYS + 1)  # with the half steps of Runge and Kutta
    landing = _landings(theta[::-1], feed_power, aperture, inner, outer, optics.family in INVERTED)[::-1]

    def descent(k: int | slice, reach: Array) -> Array:
        """The angle from −z at which a ray leaves the subreflector."""
        angle = side * theta[k]
        return np.asarray(2 * np.arctan2(landing[k] - reach * np.sin(angle), path - reach * (1 - np.cos(angle))))

    def growth(k: int, reach: float) -> float:
        return reach * math.tan((side * theta[k] + float(descent(k, np.array(reach)))) / 2)

    reaches, step = [optics.sub_diameter / 2 / math.sin(theta[0])], side * (theta[2] - theta[0])
    for k in range(0, 2 * _RAYS, 2):
        here = reaches[-1]
        a = growth(k, here)
        b = growth(k + 1, here + step * a / 2)
        c = growth(k + 1, here + step * b / 2)
        reaches.append(here + step * (a + 2 * b + 2 * c + growth(k + 2, here + step * c)) / 6)
    reach, angle, x = np.array(reaches), side * theta[::2], landing[::2]
    down = descent(slice(None, None, 2), reach)
    sub_r, sub_z = reach * np.sin(theta[::2]), reach * np.cos(angle)
    main_z = sub_z - (path - reach + sub_z) * np.cos(down) / (1 + np.cos(down))
    if not (np.isfinite(main_z).all() and (np.diff(sub_r) < 0).all() and reach.min() > 0):
        raise refuse(_FIELD, "needs a subreflector that curls back on itself; change the edge angle or the path length")

    order = np.argsort(x)
    apart = order[np.append(np.diff(x[order]) > 1e-5 * outer, True)]
    knots, heights, slopes = x[apart], main_z[apart], np.tan(down / 2)[apart]
    knots[0], start = inner, optics.blockage_diameter / 2
    if inner > start + 1e-3 * outer:  # the unlit centre goes on as a parabola about the axis
        lower = slopes[0] * (inner**2 - start**2) / (2 * inner)
        knots, heights, slopes = (
            np.append(*pair)
            for pair in ((start, knots), (heights[0] - lower, heights), (slopes[0] * start / inner, slopes))
        )
    tolerance = min(CLOSENESS * outer, (wave or math.inf) / 1e4)
    sub = CubicHermiteSpline(sub_r[::-1], sub_z[::-1], (side * np.tan((down - angle) / 2))[::-1])
    return (
        face_of(CubicHermiteSpline(knots, heights, slopes), start, outer, tolerance),
        face_of(sub, 0.0, optics.sub_diameter / 2, min(tolerance, CLOSENESS * sub_r[0] / 5)),
    )


def _landings(
    theta: Array,
    feed_power: Callable[[Array], Array],
    aperture: float | str | Pairs,
    inner: float,
    outer: float,
    inverted: bool,
) -> Array:
    """For each θ, rising from 0: the radius with the same share of the aperture's power before it as of the feed's."""
    from scipy.integrate import cumulative_simpson

    fed = cumulative_simpson(feed_power(theta) * np.sin(theta), x=theta, initial=0)
    squares = np.linspace(inner**2, outer**2, 4001)[:: -1 if inverted else 1]
    power = wanted_power(aperture, np.sqrt(squares) / outer) + 1e-9
    lit = np.append(0, np.cumsum(power[1:] + power[:-1]))
    return np.asarray(np.sqrt(np.interp(fed / fed[-1], lit / lit[-1], squares)))
