"""CST far-field sources (.ffs) and ASCII exports."""

import re

import numpy as np

from .lines import Lines, pairs
from .scan import SPHERICAL, Scan, from_circular

COPOLAR = ("ludwig-3", "ludwig-3 swapped")
"""The file does not say whether co-polar is along x or y."""
_GRIDS = {"theta": "theta-phi", "elev": "az-el", "alpha": "el-az"}
_BASES = {
    "theta": SPHERICAL,
    "horiz": ("ludwig-3",),
    "azim": ("az-el", "az-el own"),
    "alpha": ("el-az", "el-az own"),
    "cross": COPOLAR,
    "left": (),
}
_IMPEDANCE = 376.730313  # of free space, in ohms


def read_ffs(text: str) -> list[Scan]:
    """Goes by position, since the labels vary. The field is taken in the source's own frame."""
    lines = Lines(text, comment=("//",))
    lines.text("the version")
    if (kind := lines.text("the data type")).lower() != "farfield":
        raise lines.error(f"the data type is {kind[:40]!r}, not Farfield")
    count = lines.count(lines.numbers(1, "the number of frequencies")[0], "the number of frequencies")
    for what in ("the position", "the z axis", "the x axis"):
        lines.numbers(3, what)
    sets = []
    for radiated, _, _, frequency in lines.rows(4 * count, 1).reshape(-1, 4):
        n_phi, n_theta = (lines.count(n, "a sample count") for n in lines.numbers(2, "the φ and θ counts"))
        rows = lines.rows(n_phi * n_theta, 6)
        to_gain = np.sqrt(2 * np.pi / (_IMPEDANCE * radiated)) if radiated > 0 else 1.0
        field = to_gain * pairs(rows[:, 2:])
        sets.append(Scan(rows[:, 1::-1], field, SPHERICAL, frequency=float(frequency), absolute=bool(radiated > 0)))
    lines.finish()
    return sets


def read_ascii(text: str) -> list[Scan]:
    lines = Lines(text, comment=("---",))
    header = [(name.lower(), unit.lower()) for name, unit in re.findall(r"([^\[\]]+)\[([^\]]*)\]", lines.text("it"))]
    if len(header) != 8:
        raise lines.error(f"the header names {len(header)} columns; CST's export of a far field has 8")
    grid = next((kind for name, kind in _GRIDS.items() if name in header[0][0]), None)
    pair = next((name for name in _BASES if name in header[3][0]), None)
    if grid is None or pair is None:
        raise lines.error(
            "expected the angles Theta, Elev. or Alpha, and the components Theta, Horiz, Azimu, Alpha, Cross or Left"
        )
    rows = lines.rows(max(len(lines), 1), 8)
    firsts, seconds = np.unique(rows[:, 0]), np.unique(rows[:, 1])
    one_cut = len(seconds) == 2 and np.ptp(seconds) == 180  # its two halves share their ends
    if len(rows) < len(firsts) * len(seconds) - 2 * one_cut:
        raise lines.error(f"the file is cut off: {len(rows)} rows for {len(firsts)} × {len(seconds)} angles")
    is_gain = any(word in header[2][0] for word in ("dir", "gain", "grlz"))
    root = 0.5 if is_gain or "(p" in header[2][0] else 1.0
    size = 10 ** (rows[:, [3, 5]].clip(max=900) / 20) if "db" in header[3][1] else abs(rows[:, [3, 5]]) ** root
    field, bases = size * np.exp(1j * np.radians(rows[:, [4, 6]])), _BASES[pair]
    if pair == "cross":
        field = field[:, ::-1]
    if pair == "left":  # circular components may be referred to any of the linear pairs
        field = from_circular(field[:, 1], field[:, 0])
        bases = tuple(dict.fromkeys(("ludwig-3", grid, f"{grid} own", *SPHERICAL)))
    return [Scan(rows[:, 1::-1] if grid == "az-el" else rows[:, :2], field, bases, grid, absolute=is_gain)]
