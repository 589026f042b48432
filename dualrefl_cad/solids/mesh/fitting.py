"""Rings that are measured to keep within the limits, and on sheets to give well-shaped triangles."""

import math
from dataclasses import replace
from typing import NamedTuple

from ...errors import ExportError
from ...geometry.curve import Curve
from ...parts.common.shapes import Revolve
from .checks import shape_of_triangles
from .gauge import Reading, gauge
from .rings import Layout, Limits, Rings, plan
from .stitch import stitch

LEAST_ANGLE = 25.0
"""Of a sheet's triangles, in degrees."""
_GOOD_MEAN, _HOPELESS_MEAN = 0.8, 0.55  # of the edge bound; under the second, the tolerance rules
_FEW_RINGS = 40  # with more, the layout hardly changes the mean edge
_SHEET_LAYOUTS = [
    Layout(narrowest, widest, stretch=stretch, aspect=aspect)
    for aspect in (1.0, 1.5)
    for narrowest, widest in (
        (0.69, 0.87), (0.78, 0.86), (0.7, 0.7), (0.76, 0.76), (0.62, 0.62), (0.82, 0.82), (0.55, 0.55), (0.73, 0.8)
    )
    for stretch in (0.0, 0.7)
]  # fmt: skip


def fitted(curve: Curve, sweep: float, limits: Limits, layout: Layout) -> tuple[Rings, Reading]:
    """Rings that are measured to be within the limits."""
    aim = replace(limits, tolerance=0.97 * limits.tolerance)
    while aim.tolerance > limits.tolerance / 8 and aim.max_edge >= limits.max_edge / 2:
        rings = plan(curve, sweep, aim, layout)
        reading = gauge(rings, sweep, math.isfinite(limits.max_edge))
        error, edge = reading.error / limits.tolerance, reading.longest_edge / limits.max_edge
        if error <= 1 and edge <= 1:
            return rings, reading
        aim = replace(
            aim,
            tolerance=aim.tolerance / (min(error, 2) * 1.02 if error > 1 else 1),
            max_edge=aim.max_edge / (edge * 1.002 if edge > 1 else 1),
        )
    raise ExportError("no mesh was found within export.tolerance and export.max_edge")


class _Merit(NamedTuple):
    """Compares as a sheet's aims rank."""

    within_bound: bool
    angle: float
    """The least, counted only up to what is promised."""
    mean: float
    """Over the edge bound."""


def _merit(rings: Rings, sweep: float, limits: Limits) -> _Merit:
    vertices, faces, _ = stitch(rings.points, rings.counts, rings.staggered, Revolve((rings.curve,), 0, sweep), False)
    longest, mean, angle = shape_of_triangles(vertices, faces)
    return _Merit(longest <= limits.max_edge, min(angle, LEAST_ANGLE + 0.01), mean / limits.max_edge)


def well_shaped(curve: Curve, sweep: float, limits: Limits) -> tuple[Rings, Reading]:
    """For a sheet: the first layout with good angles and long edges, or else the best."""
    bend = float(abs(curve.curvature(curve.spread(33))).max())
    edges_rule = math.isfinite(limits.max_edge) and limits.max_edge**2 * bend < 4 * limits.tolerance
    tried = []
    for layout in _SHEET_LAYOUTS:
        rings, reading = fitted(curve, sweep, limits, replace(layout, by_edges=edges_rule))
        tried.append((merit := _merit(rings, sweep, limits), rings, reading))
        could_gain = len(rings.u) < _FEW_RINGS and _HOPELESS_MEAN < merit.mean < _GOOD_MEAN
        if merit.angle > LEAST_ANGLE and not could_gain:
            return rings, reading
    tried.sort(key=lambda trial: trial[0], reverse=True)
    if len(tried[0][1].u) < _FEW_RINGS and curve.is_face:
        tried = [_thinned(*trial, sweep, limits) for trial in tried[:4]]
    return max(tried, key=lambda trial: trial[0])[1:]


def _thinned(
    merit: _Merit, rings: Rings, reading: Reading, sweep: float, limits: Limits
) -> tuple[_Merit, Rings, Reading]:
    """Counts are planned for the worst alignment; on a small sheet, some rings can do with fewer."""
    for index in [*range(len(rings.u))] * 2:
        counts = rings.counts.copy()
        counts[index] = max(counts[index] - 1, math.ceil(sweep / 120))
        trial = replace(rings, counts=counts)
        if (better := _merit(trial, sweep, limits)) > merit:
            measured = gauge(trial, sweep, False)
            if measured.error <= limits.tolerance:
                merit, rings, reading = better, trial, measured
    return merit, rings, reading
