"""Bolts and materials that a design can name."""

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

# Typical densities in kg/m³; plastics are solid, with no infill allowed for.
MATERIALS = {
    "aluminium": 2700.0,
    "steel": 7850.0,
    "stainless": 8000.0,
    "brass": 8500.0,
    "copper": 8960.0,
    "cfrp": 1600.0,
    "gfrp": 1850.0,
    "pla": 1240.0,
    "petg": 1270.0,
    "abs": 1040.0,
}

EDGE_DISTANCE = 1.5
"""Least advisable distance from a hole's centre to an edge, in bolt diameters."""

CONDUCTIVITIES = {"aluminium": 2.5e7, "steel": 6e6, "stainless": 1.4e6, "brass": 1.5e7, "copper": 5.8e7}
"""In S/m, of common alloys. At microwave frequencies steel is taken as not magnetic."""
