"""The door: from a design as it is typed to one that the geometry can use, in mm and with its profiles as points."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import refuse
from .attachments import held, table_of, value_in
from .fields import LONGEST
from .schema import Design, T, in_mm, replace
from .units import MM_PER, UNIT_NAMES

_RADIUS = r"(r|rho|ρ|rad\w*|x)\b"
_DIAMETER = r"(d|dia\w*|ø|⌀)(\b|\s|$)"
_HEIGHT = r"(z|h|height|sag|axial)\b"


def opened(design: Design) -> Design:
    design = in_mm(held(design))

    def with_points(table: T, field: str) -> T:
        if not isinstance(value_in(design, field), str):
            return table
        return replace(table, profile=tuple(map(tuple, _points_in(design, field).tolist())))

    main, sub, horn = with_points(design.main, "main.profile"), with_points(design.sub, "sub.profile"), design.feed.horn
    return replace(
        design, main=main, sub=sub, feed=replace(design.feed, horn=horn and with_points(horn, "feed.horn.profile"))
    )


def _points_in(design: Design, field: str) -> NDArray[Any]:
    """(n, 2): r and z in mm, for a design in mm. A file is in the design's unit unless its headings give another."""
    value = value_in(design, field)
    headings, values = table_of(design, field)
    words = [re.sub(r"[_(\[/]", " ", heading).strip() for heading in headings]

    def column(pattern: str) -> int | None:
        return next((k for k, word in enumerate(words) if re.match(pattern, word)), None)

    across, halved, along = column(_RADIUS), column(_DIAMETER), column(_HEIGHT)
    along = column(r"y\b") if along is None else along
    if along is None and len(words) == 2:
        along = 0 if 1 in (across, halved) else 1
    halved = halved if across is None else None
    across = halved if across is None else across
    if across is None and len(words) == 2 and along is not None:
        across = 1 - along
    if across is None or along is None:
        raise refuse(field, f'"{value}" has {len(words)} columns; head two of them r and z')
    points = values[:, [across, along]] * [_unit_in(words[k], design.units) for k in (across, along)]
    points = points[~np.isnan(points).all(axis=1)] * (1 if halved is None else 0.5, 1)
    if not (abs(points) <= LONGEST).all():
        row = int((~(abs(points) <= LONGEST).all(axis=1)).argmax()) + 1
        raise refuse(field, f'"{value}" has an empty or impossible cell in its point {row}')
    return np.asarray(points)


def _unit_in(heading: str, otherwise: str) -> float:
    units = [UNIT_NAMES.get(word, word) for word in re.split(r"[\s)\]]+", heading)[1:]]
    known = MM_PER | {"um": 1e-3, "μm": 1e-3}
    return next((known[unit] for unit in units if unit in known), MM_PER[otherwise])
