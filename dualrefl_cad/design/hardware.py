"""The bolts that a design can name."""

import math
from typing import NamedTuple


class Bolt(NamedTuple):
    """Diameters in mm."""

    nominal: float
    clearance: float
    tap_drill: float


# Clearance: ISO 273, medium series. Tap drill: nominal less the coarse pitch, as stocked.
_METRIC = {
    "M2": (2, 2.4, 1.6),
    "M2.5": (2.5, 2.9, 2.05),
    "M3": (3, 3.4, 2.5),
    "M4": (4, 4.5, 3.3),
    "M5": (5, 5.5, 4.2),
    "M6": (6, 6.6, 5.0),
    "M8": (8, 9.0, 6.8),
    "M10": (10, 11.0, 8.5),
    "M12": (12, 13.5, 10.2),
    "M16": (16, 17.5, 14.0),
    "M20": (20, 22.0, 17.5),
    "M24": (24, 26.0, 21.0),
}
# Inches. Clearance: ASME B18.2.8, normal fit.
_UNIFIED = {
    "#4-40": (0.112, 0.128, 0.089),
    "#6-32": (0.138, 0.170, 0.1065),
    "#8-32": (0.164, 0.196, 0.136),
    "#10-24": (0.190, 0.221, 0.1495),
    "#10-32": (0.190, 0.221, 0.159),
    "1/4-20": (0.250, 0.281, 0.201),
    "1/4-28": (0.250, 0.281, 0.213),
    "5/16-18": (0.3125, 0.344, 0.257),
    "3/8-16": (0.375, 0.406, 0.3125),
    "1/2-13": (0.500, 0.562, 0.4219),
    "5/8-11": (0.625, 0.688, 0.5312),
    "3/4-10": (0.750, 0.812, 0.6562),
}
BOLTS = {name: Bolt(*sizes) for name, sizes in _METRIC.items()} | {
    name: Bolt(*(25.4 * size for size in sizes)) for name, sizes in _UNIFIED.items()
}
BOLT_NAMES = {name.lstrip("#"): name for name in _UNIFIED}


EDGE_DISTANCE = 1.5
"""Least advisable distance from a hole's centre to an edge, in bolt diameters."""

SPANNER = 1.2
"""The room that a nut, its washer and a socket spanner need round their axis, in bolt diameters."""
WASHER, NUT = 0.2, 0.9
"""Their heights, in bolt diameters; a little over those of ISO 7089 and ISO 4032."""

_LENGTHS = (3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, *range(80, 1000, 10))


def bolt_within(diameter: float, least: str = "M2") -> str:
    """The largest common metric thread that is no thicker."""
    return max(
        (n for n in _METRIC if n == least or (BOLTS[n].nominal <= diameter and n != "M2.5")), key=_METRIC.__getitem__
    )


def stock_lengths(size: str) -> list[float]:
    """In mm: of ISO 888, or in eighths and then quarters of an inch."""
    if size in _METRIC:
        return [float(length) for length in _LENGTHS]
    return [25.4 * eighths / 8 for eighths in (*range(1, 8), *range(8, 320, 2))]


def stock_length(size: str, least: float) -> float:
    return next((length for length in stock_lengths(size) if length >= least - 1e-6), least)


def into_a_thread(size: str, grip: float) -> tuple[float, float]:
    """A screw through `grip` and a washer: its length, and the depth to drill for it."""
    d = BOLTS[size].nominal
    length = stock_length(size, grip + (WASHER + 1.2) * d)
    return length, math.ceil(2 * (length - grip + (0.8 - WASHER) * d)) / 2
