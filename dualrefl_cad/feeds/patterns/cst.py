"""CST far-field sources (.ffs) and ASCII exports."""

import re

import numpy as np

from ...geometry.vectors import Array
from .table import Lines, Samples, from_circular, from_spherical, pairs, polar_grid, regridded


def read_ffs(text: str) -> list[Samples]:
    """Goes by position, since the labels vary. The field is taken in the source's own frame."""
    lines = Lines(text, comment=("//",))
    lines.text("the version")
    if (kind := lines.text("the data type")).lower() != "farfield":
        raise lines.error(f"the data type is {kind[:40]!r}, not Farfield")
    count = lines.count(lines.numbers(1, "the number of frequencies")[0], "the number of frequencies")
    for what in ("the position", "the z axis", "the x axis"):
        lines.numbers(3, what)
    sets = []
    for frequency in lines.rows(4 * count, 1)[3::4, 0]:
        n_phi, n_theta = (lines.count(n, "a sample count") for n in lines.numbers(2, "the φ and θ counts"))
        rows = lines.rows(n_phi * n_theta, 6)
        sets.append(Samples(rows[:, 1], rows[:, 0], from_spherical(pairs(rows[:, 2:]), rows[:, 0]), float(frequency)))
    lines.finish()
    return sets


def read_ascii(text: str) -> list[Samples]:
    lines = Lines(text, comment=("---",))
    header = [(name.lower(), unit.lower()) for name, unit in re.findall(r"([^\[\]]+)\[([^\]]*)\]", lines.text("it"))]
    if len(header) != 8:
        raise lines.error(f"the header names {len(header)} columns; CST's export of a 3-D far field has 8")
    pair = next((name for name in ("theta", "horiz", "left", "azimu") if name in header[3][0]), None)
    if pair is None or not ("theta" in header[0][0] or "elev" in header[0][0]):
        raise lines.error("save it with the components Theta/Phi, Horiz/Verti, Left/Right or Azimu/Eleva")
    rows = lines.rows(max(len(lines), 1), 8)
    firsts, seconds = np.unique(rows[:, 0]), np.unique(rows[:, 1])
    if len(rows) != len(firsts) * len(seconds):
        raise lines.error(f"the file is cut off: {len(rows)} rows for {len(firsts)} × {len(seconds)} angles")
    unit, is_power = header[3][1], any(word in header[2][0] for word in ("dir", "gain", "grlz", "(p"))
    size = 10 ** (rows[:, [3, 5]].clip(max=900) / 20) if "db" in unit else abs(rows[:, [3, 5]]) ** (1 - is_power / 2)
    field = size * np.exp(1j * np.radians(rows[:, [4, 6]]))

    theta, phi = rows[:, 0], rows[:, 1]
    if "elev" in header[0][0]:
        elevation, azimuth = np.radians(theta), np.radians(phi)
        x, y, z = np.cos(elevation) * np.sin(azimuth), np.sin(elevation), np.cos(elevation) * np.cos(azimuth)
        theta, phi = np.degrees(np.arccos(z.clip(-1, 1))), np.degrees(np.arctan2(y, x))
    field = _ludwig(field, pair, theta, phi)
    if "elev" in header[0][0]:
        theta, phi, field = _resampled(rows[:, 0], rows[:, 1], field)
    return [Samples(theta, phi, field, absolute=is_power)]


def _ludwig(field: Array, pair: str, theta: Array, phi: Array) -> Array:
    if pair == "theta":
        return from_spherical(field, phi)
    if pair == "left":
        # Circular components may be referred to θ and φ or to Ludwig 3: the right choice is steady at the pole.
        linear, pole = from_circular(field[:, 1], field[:, 0]), abs(theta) == abs(theta).min()
        return min(linear, from_spherical(linear, phi), key=lambda option: option[pole].var(axis=0).sum())
    if pair == "azimu":
        # Ludwig 2, azimuth over elevation: the elevation vector is the part of ŷ across the ray.
        t, p = np.radians(theta), np.radians(phi)
        turn = np.arctan2(np.cos(t) * np.sin(p), np.cos(p))
        return from_spherical(field, phi - np.degrees(turn))
    return field


def _resampled(elevation: Array, azimuth: Array, field: Array) -> tuple[Array, Array, Array]:
    """From a grid in elevation and azimuth to one in θ and φ."""
    azimuth = (azimuth + 180) % 360 - 180
    (ups, row), (arounds, column) = (np.unique(a, return_inverse=True) for a in (elevation, azimuth))
    grid = np.zeros((len(ups), len(arounds), 2), complex)
    grid[row, column] = field
    reach = min(-ups[0], ups[-1], -arounds[0], arounds[-1])
    theta, phi = polar_grid(180 if reach >= 90 and np.ptp(arounds) > 330 else max(reach, 0))
    t, p = np.radians(theta), np.radians(phi)
    where = (np.degrees(np.arcsin(np.sin(t) * np.sin(p))), np.degrees(np.arctan2(np.sin(t) * np.cos(p), np.cos(t))))
    return theta, phi, regridded(ups, arounds, grid, where)
