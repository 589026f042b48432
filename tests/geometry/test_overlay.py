"""Figures laid over each other, against Shapely's areas."""

import math

import numpy as np
import pytest
import shapely

from dualrefl_cad.geometry.curve import circle, line, polygon
from dualrefl_cad.geometry.overlay import EMPTY, left_of, overlay


def signed_area(outline):
    r, z = np.vstack([curve.polyline(2001) for curve in outline]).T
    return float(z @ np.roll(r, -1) - r @ np.roll(z, -1)) / 2


@pytest.mark.parametrize("seed", range(20))
def test_what_shows_of_each_figure_is_what_the_earlier_ones_leave(seed):
    random = np.random.default_rng(seed)  # on a coarse grid, so that corners and edges often coincide
    hulls = [shapely.MultiPoint(random.integers(0, 7, (5, 2))).convex_hull for _ in range(4)]
    hulls = [shapely.geometry.polygon.orient(hull, -1) for hull in hulls if hull.area]
    pieces = overlay([polygon(*hull.exterior.coords[:-1]) for hull in hulls])
    for index, hull in enumerate(hulls):
        expected = hull.difference(shapely.union_all(hulls[:index])).area
        assert sum(map(signed_area, left_of(pieces, index))) == pytest.approx(expected, abs=1e-9)


def test_a_curve_that_two_figures_share_shows_once():
    arc = circle((0, 0), 2, math.pi / 2, 0)
    part = arc.between(0.2, 0.7)
    cap = part.reversed(), line(part.start, (3, 3)), line((3, 3), part.end)
    pieces = overlay([(arc, line((2, 0), (0, 0))), cap])
    assert [piece.left for piece in pieces if piece.curve.kind == "circle"] == [EMPTY, 1, EMPTY]
    assert signed_area(*left_of(pieces, 1)) == pytest.approx(signed_area(cap))
