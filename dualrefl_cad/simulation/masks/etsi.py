"""The radiation pattern envelopes of ETSI EN 302 217-4, for fixed links.

The corner points are from one public transcription of V2.2.1, not from the standard. From 30 to 71 GHz, class 3 is 3B.
"""

from typing import NamedTuple

import numpy as np

from ...design.units import show_frequency
from ...errors import refuse
from ...geometry.vectors import Array


class Line(NamedTuple):
    """Corners are degrees:dBi, in the azimuth plane."""

    grade: int
    lowest: float
    highest: float
    """In GHz."""
    co: str
    cross: str
    vertical: str = ""
    """The co-polar line for vertical polarisation, where it differs."""


LINES = (
    Line(2, 3, 14, "5:26 10:20 20:12 50:5 65:2 80:2 105:-20 180:-20", "5:10 10:5 15:5 30:-3 70:-3 100:-20 180:-20"),
    Line(
        2,
        14,
        20,
        "5:25 15:13 20:10 70:0 80:-8 100:-18 160:-20 180:-20",
        "5:10 7:7 15:2 20:2 25:-1 45:-1 70:-10 90:-20 180:-20",
    ),
    Line(2, 20, 24, "5:20 10:12 20:10 50:2 70:0 100:-20 180:-20", "5:-5 20:-5 35:-7 100:-25 180:-25"),
    Line(2, 24, 30, "5:23 12:13 30:4 70:-1 100:-18 180:-18", "5:2 15:2 25:-4 80:-20 180:-20"),
    Line(2, 30, 47, "5:25 10:17 15:13 25:8 30:4 70:-4 90:-17 180:-17", "5:5 15:5 20:0 25:-4 55:-6 75:-18 180:-18"),
    Line(2, 47, 71, "5:25 10:17 15:14 40:2 70:-2 90:-18 180:-18", "5:5 15:5 20:0 60:-8 75:-18 180:-18"),
    Line(
        2, 71, 86, "5:25 15:10 20:7 40:2 70:-2 88.75:-7 100:-7 100:-10 180:-10", "5:5 15:5 20:0 60:-8 100:-10 180:-10"
    ),
    Line(3, 3, 14, "5:20 20:8 70:-5 100:-25 180:-25", "5:5 10:0 13:-5 20:-5 40:-6 50:-10 75:-15 95:-25 180:-25"),
    Line(3, 14, 20, "5:18 10:9 25:2 60:-4 95:-27 180:-27", "5:5 10:1 30:-13 50:-15 85:-25 95:-31 180:-31"),
    Line(3, 20, 24, "5:20 10:12 20:7 40:3 50:0 100:-23 180:-23", "5:-5 10:-5 15:-8 35:-8 100:-30 180:-30"),
    Line(3, 24, 30, "5:20 20:5 55:0 100:-23 180:-25", "5:-3 20:-3 80:-25 180:-25"),
    Line(
        3,
        30,
        47,
        "5:20 10:11 15:6 20:0 50:-1 70:-4 90:-17 180:-17",
        "5:-2 8:-5 12:-10 20:-10 30:-12 50:-15 70:-17 180:-17",
        "5:16 10:9 15:5 20:0 40:-7 50:-8 65:-10 75:-10 90:-17 180:-17",
    ),
    Line(
        3,
        47,
        71,
        "5:16 10:6 20:1 75:-10 90:-17 180:-17",
        "5:-4 10:-8 40:-8 65:-10 75:-18 180:-18",
        "5:16 10:9 15:5 20:0 40:-7 50:-8 65:-10 75:-10 90:-17 180:-17",
    ),
    Line(3, 71, 86, "5:16 10:9 20:1 50:-1 70:-4 90:-17 180:-17", "5:3 15:3 20:-2 60:-10 90:-17 180:-17"),
    Line(
        4,
        3,
        14,
        "5:16 10:5 20:-7 50:-18 70:-20 85:-24 105:-30 180:-30",
        "5:5 10:0 13:-5 20:-15 30:-20 40:-24 45:-24 70:-25 85:-25 105:-33 180:-33",
    ),
    Line(4, 14, 20, "5:18 10:9 20:-4 40:-13 80:-25 100:-30 180:-30", "5:-3 13:-7 20:-15 30:-20 65:-22 95:-31 180:-31"),
    Line(4, 20, 24, "5:18 10:9 20:-4 40:-13 80:-25 100:-30 180:-30", "5:-5 13:-7 20:-15 30:-20 65:-22 95:-31 180:-31"),
    Line(4, 24, 30, "5:18 10:9 20:-4 40:-13 80:-25 100:-30 180:-30", "5:-3 13:-7 20:-15 30:-20 65:-22 95:-31 180:-31"),
    Line(4, 30, 47, "5:12 10:5 20:-4 40:-13 90:-24 180:-24", "5:-4 10:-10 30:-20 70:-22 100:-27 180:-27"),
    Line(4, 71, 86, "5:12 10:5 20:-4 90:-21 180:-21", "5:0 15:0 20:-4 90:-21 180:-21"),
)


def envelopes(grade: int, frequency: float, degrees: Array) -> tuple[Array, Array, Array]:
    """Co-polar in the E plane and in the H plane, and cross-polar. At the end of a range, that below it holds.

    The azimuth plane is the E plane of a horizontally polarised antenna, and the H plane of a vertically polarised one.
    """
    own = [line for line in LINES if line.grade == grade]
    line = next((line for line in own if line.lowest <= frequency / 1e9 <= line.highest), None)
    if line is None:
        gap = ", but for 47 to 71 GHz" * (grade == 4)
        raise refuse(
            "simulate.mask",
            f'= "ETSI class {grade}" has no line at {show_frequency(frequency)}; it covers 3 to 86 GHz{gap}',
        )
    return _through(line.co, degrees), _through(line.vertical or line.co, degrees), _through(line.cross, degrees)


def _through(corners: str, degrees: Array) -> Array:
    angles, levels = np.array([corner.split(":") for corner in corners.split()], float).T
    return np.asarray(np.interp(degrees, angles, levels, left=np.nan))
