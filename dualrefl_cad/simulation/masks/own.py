"""A mask from the user's own points, whose levels may be in dBi or count down from the peak."""

import re
from typing import NamedTuple

import numpy as np

from ...design.cells import Cells
from ...errors import DesignWarning, refuse
from ...geometry.vectors import Array

FIELD = "simulate.mask"
_RELATIVE = r"below|under|down|atten|suppress|discrim|\brel|peak|dbc|dbr|norm"
_RISE = 10.0  # dB: no envelope in dBi ends so far above its start
_NEAR_THE_BEAM = 10.0  # degrees, within which no envelope in dBi is at or under zero


class Points(NamedTuple):
    degrees: Array
    co: Array
    cross: Array | None
    relative: bool
    """The levels are over the peak, and so negative."""


def own_points(cells: Cells) -> tuple[Points, list[DesignWarning]]:
    headings, values = cells
    is_angle = [bool(re.search(r"angle|deg|theta|θ|phi|°|^az", text)) and "db" not in text for text in headings]
    first = is_angle.index(True) if any(is_angle) else int(bool(re.search(r"db|gain|level", headings[0])))
    others = [k for k in range(len(headings)) if k != first]
    cross = [k for k in others if re.search(r"cross|x-?pol|\bxp", headings[k])]
    co, degrees = [k for k in others if k not in cross], values[:, first]
    rising = (np.diff(degrees) >= 0).all() and 0 <= degrees[0] < degrees[-1] <= 180
    if len(co) != 1 or len(cross) > 1 or not (rising and np.isfinite(values).all()):
        raise refuse(
            FIELD,
            "must be pairs of degrees and dBi, with angles that rise from 0° to 180° at most; a third column "
            "must be headed cross-polar",
        )
    levels, heading = values[:, co[0]], headings[co[0]]
    said = bool(re.search(_RELATIVE, heading)) and not re.search(r"dbi|isotrop", heading)
    counts_down = levels.min() >= 0 and levels[-1] - levels[0] >= _RISE
    falls_from_zero = levels.max() <= 0 and degrees[0] <= _NEAR_THE_BEAM and levels[-1] < levels[0]
    relative, warnings = said, []
    if not said and (counts_down or falls_from_zero):
        relative = "dbi" not in heading
        why = "rises with the angle" if counts_down else "is at or under 0 dB beside the beam"
        how = (
            'are taken to count from the peak; head them "dB below peak" or "dBi"'
            if relative
            else "may not be the dBi of their heading"
        )
        warnings.append(DesignWarning("mask_levels_assumed", f"{FIELD} {why}, so its levels {how}"))
    lines = -abs(values) if relative else values
    return Points(degrees, lines[:, co[0]], lines[:, cross[0]] if cross else None, relative), warnings
