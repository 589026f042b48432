"""TICRA .cut and .grd."""

import re

import numpy as np

from ...design.units import FREQUENCY
from ...geometry.vectors import Array
from .table import Lines, Samples, from_circular, from_spherical, numbers_in, pairs, polar_grid, regridded

_LOSSY = {
    4: "major and minor axes",
    5: "θ/φ ratios",
    6: "circular ratios",
    7: "Ludwig 3 ratios",
    8: "axis ratios",
    9: "total power",
}


def _check_components(lines: Lines, icomp: float, ncomp: float) -> None:
    if abs(icomp) not in (1, 2, 3):
        name = _LOSSY.get(int(abs(icomp)), "unknown")
        raise lines.error(f"ICOMP {icomp:g} ({name}) does not hold the whole field; save it with ICOMP 1, 2 or 3")
    if icomp < 0:
        raise lines.error(f"ICOMP {icomp:g} refers the polarisation to another frame; save it in the feed's own")
    if ncomp not in (2, 3):
        raise lines.error(f"NCOMP must be 2 or 3, not {ncomp:g}")


def _ludwig(rows: Array, icomp: float, phi: Array) -> Array:
    field = pairs(rows)
    return from_spherical(field, phi) if icomp == 1 else from_circular(*field.T) if icomp == 2 else field


def read_cut(text: str) -> list[Samples]:
    lines = Lines(text)
    sets: list[dict[float, tuple[Array, Array, Array]]] = [{}]
    while lines or not sets[0]:
        # The title may be blank, or any text; so look for the header after it.
        if len(numbers_in(lines.peek()) or ()) != 7 or len(numbers_in(lines.peek(1)) or ()) == 7:
            lines.text("a cut's title")
        start, step, size, constant, icomp, icut, ncomp = lines.numbers(7, "V_INI V_INC V_NUM C ICOMP ICUT NCOMP")
        _check_components(lines, icomp, ncomp)
        if icut not in (1, 2):
            raise lines.error(f"ICUT must be 1 or 2, not {icut:g}")
        rows = lines.rows(lines.count(size, "V_NUM"), 2 * int(ncomp))
        swept, fixed = start + step * np.arange(len(rows)), np.full(len(rows), constant)
        theta, phi = (swept, fixed) if icut == 1 else (fixed, swept)
        if constant in sets[-1]:
            sets.append({})
        sets[-1][constant] = theta, phi, _ludwig(rows, icomp, phi)
    if len(sets[-1]) < len(sets[0]):
        raise lines.error(f"the file is cut off: its last set has {len(sets[-1])} of {len(sets[0])} cuts")
    joined = ([np.concatenate(column) for column in zip(*cuts.values(), strict=True)] for cuts in sets)
    return [Samples(theta, phi, field, absolute=True) for theta, phi, field in joined]


def read_grd(text: str) -> list[Samples]:
    lines, frequencies, unit = Lines(text), list[float](), 0.0
    while not (line := lines.text("the line ++++")).startswith("++++"):
        if label := re.match(r"frequenc(?:y|ies)\s*\[(\w+)\]\s*:(.*)", line, re.IGNORECASE):
            unit, line = FREQUENCY.get(label[1].lower(), 0.0), label[2]
        found = numbers_in(line)
        unit = unit if found is not None else 0.0
        frequencies += [value * unit for value in found or () if unit]
    lines.numbers(1, "KTYPE")
    nset, icomp, ncomp, igrid = lines.numbers(4, "NSET ICOMP NCOMP IGRID")
    _check_components(lines, icomp, ncomp)
    if igrid not in (1, 7):
        raise lines.error(f"IGRID {igrid:g} is not read; save it as a θφ grid (7) or a uv grid (1)")
    centres = lines.rows(lines.count(nset, "NSET"), 2)
    sets = []
    for index, centre in enumerate(centres):
        x, y, rows = _grid(lines, centre, 2 * int(ncomp))
        across, up = (values.ravel() for values in np.meshgrid(x, y))
        if igrid == 7:
            theta, phi, field = up, across, _ludwig(rows, icomp, across)
        else:
            field = _ludwig(rows, icomp, np.degrees(np.arctan2(up, across))).reshape(len(y), len(x), 2)
            reach = min(-x.min(), x.max(), -y.min(), y.max(), 1)
            if reach <= 0:
                raise lines.error("the uv grid does not surround the axis")
            theta, phi = polar_grid(np.degrees(np.arcsin(reach)))
            uv = np.sin(np.radians(theta)) * np.exp(1j * np.radians(phi))
            field = regridded(y, x, field, (uv.imag, uv.real))
        frequency = frequencies[index] if len(frequencies) == len(centres) else None
        sets.append(Samples(theta, phi, field, frequency, absolute=True))
    lines.finish()
    return sets


def _grid(lines: Lines, centre: Array, columns: int) -> tuple[Array, Array, Array]:
    x_0, y_0, x_1, y_1 = lines.numbers(4, "XS YS XE YE")
    width, height, klimit = lines.numbers(3, "NX NY KLIMIT")
    nx, ny = lines.count(width, "NX"), lines.count(height, "NY")
    lines.count(nx * ny, "NX times NY, up to ten million,")
    x, y = (
        np.linspace(a, b, n) + shift * (b - a) / max(n - 1, 1)
        for a, b, n, shift in ((x_0, x_1, nx, centre[0]), (y_0, y_1, ny, centre[1]))
    )
    if not klimit:
        return x, y, lines.rows(nx * ny, columns)
    rows = np.zeros((ny, nx, columns))
    for row in rows:
        first, size = map(int, lines.numbers(2, "a row's first index and count"))
        if size < 0 or (size and not 1 <= first <= nx - size + 1):
            raise lines.error(f"{size} points from index {first} do not fit a row of {nx}")
        row[first - 1 : first - 1 + size] = lines.rows(size, columns)
    return x, y, rows.reshape(-1, columns)
