"""The files that a design names. They are read from its folder, or have come with it as bytes."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import refuse
from .cells import Cells, read_cells
from .choices import MASKS
from .fields import LONGEST, MAX_POINTS
from .schema import Design
from .text import decode, read_bytes
from .units import MM_PER, UNIT_NAMES

FIELDS = {
    "feed.file": "feed_pattern",
    "main.profile": "main_profile",
    "sub.profile": "sub_profile",
    "feed.horn.profile": "horn_profile",
    "simulate.mask": "mask",
}
"""The keys that may name a file, and the stem of its copy beside a manifest."""
MAX_PATTERN_BYTES, MAX_TABLE_BYTES = 64 << 20, 4 << 20
_RADIUS = r"(r|rho|ρ|rad\w*|x)\b"
_DIAMETER = r"(d|dia\w*|ø|⌀)(\b|\s|$)"
_HEIGHT = r"(z|h|height|sag|axial)\b"


def value_in(design: Design, field: str) -> Any:
    value: Any = design
    for step in field.split("."):
        value = getattr(value, step, None)
    return value


def named_files(design: Design) -> dict[str, str]:
    """Each name, by its key."""
    values = {field: value_in(design, field) for field in FIELDS}
    return {field: name for field, name in values.items() if is_file_name(name)}


def is_file_name(value: object) -> bool:
    return isinstance(value, str) and bool(value) and value not in MASKS


def read_file(folder: Path, name: str, field: str) -> bytes:
    limit = MAX_PATTERN_BYTES if field == "feed.file" else MAX_TABLE_BYTES
    return read_bytes(folder / name.replace("\\", "/"), limit, field)


def content(design: Design, field: str) -> bytes:
    name = value_in(design, field)
    if isinstance(design._files, Path):
        return read_file(design._files, name, field)
    if not design._files.get(name):
        raise refuse(field, "is set, but its content did not come with the design, or is empty")
    return design._files[name]


def contents(design: Design, but: str = "") -> dict[str, bytes]:
    """Of every file that it names, by name."""
    return {name: content(design, field) for field, name in named_files(design).items() if field != but}


def table_of(design: Design, field: str) -> Cells:
    name = value_in(design, field)
    try:
        cells = read_cells(decode(content(design, field), field, name))
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        raise refuse(field, f'"{name}", {error}') from None
    if cells is None or not 2 <= len(cells.values) <= MAX_POINTS:
        raise refuse(field, f'"{name}" must hold two columns of numbers, in 2 to {MAX_POINTS:,} rows')
    return cells


def profile_of(design: Design, field: str) -> NDArray[Any]:
    """(n, 2): r and z in mm, for a design in mm. A file is in the design's unit unless its headings give another."""
    value = value_in(design, field)
    if not isinstance(value, str):
        return np.array(value, float)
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
