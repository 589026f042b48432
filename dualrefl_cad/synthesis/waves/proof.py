"""Checks that an optimum is no artefact of the mesh, of the frequencies chosen, or of a perfect surface."""

import numpy as np

from ...design.files import changed
from ...design.schema import Design
from ...errors import DesignError, DesignWarning
from ...geometry.vectors import Array
from ...parts.defaults import sizes_of
from ...parts.tracing import traced
from ...simulation.simulate import Simulation, simulate
from ..optimum import Proof
from .answer import design_of
from .brief import Brief
from .descent import Mapper, judged
from .freedom import HORN
from .outlines import Outliner

_MOST_POINTS = 49  # with more, the proof would take as long as the search


def proof_of(outliner: Outliner, x: Array, mapper: Mapper, steps: int, stopped: str) -> Proof:
    freedom = outliner.freedom
    brief, design = freedom.brief, design_of(freedom, freedom.shape(x))
    count = len(brief.frequencies(1))
    # Thirds of the search's spacing: two in three are new, even to its finish, which took halves.
    after = _solved(design, min(3 * count - 2, _MOST_POINTS), "fine")
    try:
        before = _solved(freedom.start.plain, count, "normal")
    except DesignError:
        before = None
    tolerance = max(zone or 0.0 for zone in sizes_of(traced(design, rays=False)).zones)
    loss = _tolerance_loss(outliner, x, tolerance, mapper)
    return Proof(before, after, tolerance, loss, steps, stopped, _unmet(brief, after))


def least_gain(simulation: Simulation) -> float:
    return min(result.gain_dbi for result in simulation.results)


def _solved(design: Design, points: int, accuracy: str) -> Simulation:
    return simulate(changed(design, {"simulate.points": points}), accuracy=accuracy)


def _tolerance_loss(outliner: Outliner, x: Array, tolerance: float, mapper: Mapper) -> float:
    """The faces at either edge of the zone, then four seeded ripples that touch both edges."""
    freedom = outliner.freedom
    frequencies, random = freedom.brief.frequencies(), np.random.default_rng(0)
    ends, gains = list(dict.fromkeys([frequencies[0], frequencies[-1]])), []
    for edge in (0, 1, -1, None, None, None, None):
        error = np.zeros(len(x))
        for name, spline in freedom.splines.items():
            shape = random.uniform(-1, 1, len(spline.start))
            shape = shape / abs(spline.rows[0] @ shape).max() if edge is None else np.full(len(shape), float(edge))
            error[spline.place] = 0 if name == HORN else shape * (-1 if name == "main" else 1)
        gains.append(judged(outliner, x + error * tolerance / 2 / freedom.wave, ends, mapper).gain)
    return gains[0] - min(gains)


def _unmet(brief: Brief, after: Simulation) -> tuple[DesignWarning, ...]:
    found = []
    if (echo := min(result.return_loss_db or 0 for result in after.results)) < brief.return_loss:
        found.append(f"the return loss falls to {echo:.1f} dB, not {brief.return_loss:g} dB")
    if (margin := min(result.mask.margin_db if result.mask else 0 for result in after.results)) < 0:
        found.append(f"the pattern passes the mask by {-margin:.1f} dB")
    if least_gain(after) < (brief.table.gain or 0):
        found.append(f"the gain falls to {least_gain(after):.2f} dBi, not {brief.table.gain:g} dBi")
    return (DesignWarning("goal_not_met", "; ".join(found)),) if found else ()
