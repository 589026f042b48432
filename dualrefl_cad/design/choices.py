"""The names that a design can choose among."""

from typing import Literal, get_args

FamilyName = Literal["adc", "ade", "adg", "adh", "cassegrain", "gregorian"]
FAMILIES: tuple[FamilyName, ...] = get_args(FamilyName)
# Subreflector diameter, edge angle, path length and edge taper, for a 1.2 m dish with no blocked rays.
STARTS = {
    "adc": (150, 30, 700, 11),
    "ade": (150, 35, 600, 16),
    "adg": (150, 25, 1200, 11),
    "adh": (200, 14, 1100, 18),
    "cassegrain": (150, 25, 750, 11),
    "gregorian": (150, 20, 1000, 11),
}
DISPLACED, CLASSICAL = FAMILIES[:4], FAMILIES[4:]
FORMATS = (
    *("step", "stl", "png", "html", "cut", "aperture"),
    *("iges", "brep", "nas", "msh", "rsf", "tor", "openems"),
    *("dxf", "csv", "pdf", "3mf", "glb"),
)
SIMULATED = ("s1p", "fullwave", "nsma", "msi")
"""Formats that need the field solver, and so are no part of "all"."""
STAND_INS = ("path_length", "focal_length", "f_over_d")
"""Any one of these can take the place of another."""
STRAIGHT = 1e12
"""The eccentricity that stands for a straight line, since JSON has no infinity."""
AXES = ("+z", "-z", "+x", "-x", "+y", "-y", "beam")
MASKS = ("ITU-R S.465", "ITU-R S.580", "FCC Ku", "FCC Ka", "FCC", "ETSI class 2", "ETSI class 3", "ETSI class 4")
FREE_FIELDS = ("sub_diameter", "blockage_diameter", "edge_angle", "path_length", "edge_taper")
