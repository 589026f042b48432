"""The columns of a table of lengths."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import refuse
from .cells import Cells
from .fields import LONGEST
from .units import MM_PER, UNIT_NAMES

RADIUS = r"(r|rho|ρ|rad\w*|x)\b"
DIAMETER = r"(d|dia\w*|ø|⌀)(\b|\s|$)"
HEIGHT = r"(z|h|height|sag|axial)\b"


def words_of(headings: list[str]) -> list[str]:
    """Each heading with its unit set apart, and without a first word that only says which side is meant."""
    words = (re.sub(r"[_(\[/]", " ", heading).strip() for heading in headings)
    return [re.sub(r"^(inner|inside|internal)\s+", "", word) for word in words]


def lengths_in(cells: Cells, columns: Sequence[int], unit: str) -> NDArray[Any]:
    """In mm, without empty rows; NaN for what is no length. They are in `unit` unless their headings give another."""
    words = words_of(cells.headings)
    values = cells.values[:, list(columns)] * [_unit_in(words[k], unit) for k in columns]
    values = values[~np.isnan(values).all(axis=1)]
    return np.where(abs(values) <= LONGEST, values, np.nan)


def outline_points(cells: Cells, field: str, name: str, unit: str) -> NDArray[Any]:
    """(n, 2): r and z in mm. Two columns without headings are in that order."""
    words = words_of(cells.headings)

    def column(pattern: str) -> int | None:
        return next((k for k, word in enumerate(words) if re.match(pattern, word)), None)

    across, halved, along = column(RADIUS), column(DIAMETER), column(HEIGHT)
    along = column(r"y\b") if along is None else along
    if along is None and len(words) == 2:
        along = 0 if 1 in (across, halved) else 1
    halved = halved if across is None else None
    across = halved if across is None else across
    if across is None and len(words) == 2 and along is not None:
        across = 1 - along
    if across is None or along is None:
        raise refuse(field, f'"{name}" has {len(words)} columns; head two of them r and z')
    points = lengths_in(cells, (across, along), unit) * (1 if halved is None else 0.5, 1)
    if (spoilt := np.isnan(points).any(axis=1)).any():
        raise refuse(field, f'"{name}" has an empty or impossible cell in its point {spoilt.argmax() + 1}')
    return np.asarray(points)


def _unit_in(heading: str, otherwise: str) -> float:
    units = [UNIT_NAMES.get(word, word) for word in re.split(r"[\s)\]]+", heading)[1:]]
    known = MM_PER | {"um": 1e-3, "μm": 1e-3}
    return next((known[unit] for unit in units if unit in known), MM_PER[otherwise])
