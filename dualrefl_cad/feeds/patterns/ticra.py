"""TICRA .cut and .grd."""

import re

import numpy as np

from ...design.units import FREQUENCY
from ...geometry.vectors import Array
from .lines import Lines, numbers_in, pairs
from .scan import SPHERICAL, Scan, from_circular

_LOSSY = {
    4: "major and minor axes",
    5: "θ/φ ratios",
    6: "circular ratios",
    7: "Ludwig 3 ratios",
    8: "axis ratios",
    9: "total power",
}
_GRIDS = {1: "uv", 4: "-az-el", 5: "true-view", 6: "-el-az", 7: "theta-phi", 9: "az-el", 10: "el-az"}
_HEADER = "V_INI V_INC V_NUM C ICOMP ICUT NCOMP"


def _check_components(lines: Lines, icomp: float, ncomp: float) -> None:
    if abs(icomp) not in (1, 2, 3):
        name = _LOSSY.get(int(abs(icomp)), "unknown")
        raise lines.error(f"ICOMP {icomp:g} ({name}) does not hold the whole field; save it with ICOMP 1, 2 or 3")
    if icomp < 0:
        raise lines.error(f"ICOMP {icomp:g} refers the polarisation to another frame; save it in the feed's own")
    if ncomp not in (2, 3):
        raise lines.error(f"NCOMP must be 2 or 3, not {ncomp:g}")


def _components(rows: Array, icomp: float) -> tuple[Array, tuple[str, ...]]:
    field = pairs(rows)
    if icomp == 2:
        return from_circular(*field.T), ("ludwig-3", *SPHERICAL)
    return field, SPHERICAL if icomp == 1 else ("ludwig-3",)


def is_cut_header(line: str) -> bool:
    """Some programs leave out the last two numbers, and mean a polar cut of two components."""
    found = numbers_in(line) or []
    return len(found) in (5, 7) and all(value == int(value) for value in (found[2], *found[4:]))


def read_cut(text: str) -> list[Scan]:
    lines, frequency = Lines(text), None
    sets: list[dict[float, Scan]] = [{}]
    while lines or not sets[0]:
        # Titles may be blank, or any text, and there may be several; so look for the header after them.
        while not is_cut_header(lines.peek()) or is_cut_header(lines.peek(1)):
            title = lines.text("a cut's header")
            if len(numbers_in(title) or ()) in (4, 6) and not is_cut_header(lines.peek()):
                raise lines.error(f"expected a cut's title and {_HEADER}, found {title[:60]!r}")
            frequency = _frequency_in(title) or frequency
        header = lines.numbers(len(numbers_in(lines.peek()) or ()), _HEADER)
        start, step, size, constant, icomp, icut, ncomp = [*header, 1, 2][:7]
        _check_components(lines, icomp, ncomp)
        if icut not in (1, 2):
            raise lines.error(f"ICUT must be 1 or 2, not {icut:g}")
        rows = lines.rows(lines.count(size, "V_NUM"), 2 * int(ncomp))
        angles = np.column_stack([start + step * np.arange(len(rows)), np.full(len(rows), constant)])
        if constant in sets[-1]:
            sets.append({})
        sets[-1][constant] = Scan(angles[:, :: 1 if icut == 1 else -1], *_components(rows, icomp), frequency=frequency)
    if len(sets[-1]) < len(sets[0]):
        raise lines.error(f"the file is cut off: its last set has {len(sets[-1])} of {len(sets[0])} cuts")
    if any(len({cut.bases for cut in cuts.values()}) > 1 for cuts in sets):
        raise lines.error("its cuts differ in ICOMP; save them all with one")
    return [_joined(list(cuts.values())) for cuts in sets]


def _frequency_in(title: str) -> float | None:
    """Of a title that gives nothing else, or ends ", at" one."""
    found = re.fullmatch(r"(?:freq\w*\W*|.*, at )?(\d+(?:[.,]\d*)?)\s*([kmgt]?hz)", title.lower())
    return float(found[1].replace(",", ".")) * FREQUENCY[found[2]] if found else None


def _joined(cuts: list[Scan]) -> Scan:
    angles, values = np.vstack([cut.angles for cut in cuts]), np.vstack([cut.values for cut in cuts])
    return Scan(angles, values, cuts[0].bases, frequency=cuts[0].frequency, absolute=True)


def read_grd(text: str) -> list[Scan]:
    lines, frequencies, unit = Lines(text), list[float](), 0.0
    while not (line := lines.text("the line ++++")).startswith("++++"):
        if label := re.match(r"frequenc(?:y|ies)\s*\[(\w+)\]\s*:(.*)", line, re.IGNORECASE):
            unit, line = FREQUENCY.get(label[1].lower(), 0.0), label[2]
        elif alone := _frequency_in(line):
            frequencies.append(alone)
        found = numbers_in(line)
        unit = unit if found is not None else 0.0
        frequencies += [value * unit for value in found or () if unit]
    lines.numbers(1, "KTYPE")
    nset, icomp, ncomp, igrid = lines.numbers(4, "NSET ICOMP NCOMP IGRID")
    _check_components(lines, icomp, ncomp)
    if igrid not in _GRIDS:
        raise lines.error(f"IGRID {igrid:g} is no spherical grid; those are {', '.join(map(str, _GRIDS))}")
    centres, grid = lines.rows(lines.count(nset, "NSET"), 2), _GRIDS[int(igrid)]
    sets = []
    for index, centre in enumerate(centres):
        angles, rows = _grid(lines, centre, 2 * int(ncomp))
        if grid == "uv":
            angles, rows = (values[(angles**2).sum(axis=1) < 1 + 1e-9] for values in (angles, rows))
        frequency = frequencies[index] if len(frequencies) == len(centres) else None
        angles = angles[:, ::-1] if grid == "theta-phi" else angles
        sets.append(Scan(angles, *_components(rows, icomp), grid, frequency, absolute=True))
    lines.finish()
    return sets


def _grid(lines: Lines, centre: Array, columns: int) -> tuple[Array, Array]:
    """Each point's X and Y, and its row of numbers."""
    x_0, y_0, x_1, y_1 = lines.numbers(4, "XS YS XE YE")
    width, height, klimit = lines.numbers(3, "NX NY KLIMIT")
    nx, ny = lines.count(width, "NX"), lines.count(height, "NY")
    lines.count(nx * ny, "NX times NY, up to ten million,")
    x, y = (
        np.linspace(a, b, n) + shift * (b - a) / max(n - 1, 1)
        for a, b, n, shift in ((x_0, x_1, nx, centre[0]), (y_0, y_1, ny, centre[1]))
    )
    points = np.column_stack([values.ravel() for values in np.meshgrid(x, y)])
    if not klimit:
        return points, lines.rows(nx * ny, columns)
    rows = np.full((ny, nx, columns), np.nan)
    for row in rows:
        first, size = map(int, lines.numbers(2, "a row's first index and count"))
        if size < 0 or (size and not 1 <= first <= nx - size + 1):
            raise lines.error(f"{size} points from index {first} do not fit a row of {nx}")
        row[first - 1 : first - 1 + size] = lines.rows(size, columns)
    held = ~np.isnan(rows[..., 0].ravel())
    return points[held], rows.reshape(-1, columns)[held]
