"""Every value by which the trade describes an antenna, from the five inputs. They take floats or arrays alike."""

from typing import Any

import numpy as np

from ..design.choices import CLASSICAL
from ..design.units import Scale
from .conics import INVERTED, Inputs, conics, main_height

UNITLESS = ("f_over_d", "eccentricity", "magnification", "effective_f_over_d", "sub_conic_constant")
CLASSICAL_ONLY = {
    "effective_focal_length": "focal_length",
    "effective_f_over_d": "f_over_d",
    "back_focal_distance": "main_principal_z",
    "mirror_separation": "sub_principal_z and main_principal_z",
    "sub_conic_constant": "eccentricity",
    "main_vertex_radius": "focal_length",
    "sub_vertex_radius": "sub_semi_major_axis and sub_semi_minor_axis",
    "plate_scale": "focal_length",
}
"""Words that need a vertex or a point focus, and the keys that describe a displaced family's same part."""
MEASURABLE = (
    "family",
    "shaped",
    "main_diameter",
    "sub_diameter",
    "blockage_diameter",
    "edge_angle",
    "path_length",
    "depth",
    "sub_principal_z",
)
"""What still describes an antenna whose faces are not conics."""
_ARCSECONDS = 180 * 3600 / np.pi  # in a radian


def is_length(name: str) -> bool:
    return name not in (*UNITLESS, "family", "shaped", "plate_scale") and not name.endswith("_angle")


def unit_of(name: str, length_unit: str) -> str:
    """As it follows a number."""
    if is_length(name):
        return f" {length_unit}"
    return "°" if name.endswith("_angle") else " arcsec/mm" if name == "plate_scale" else ""


def show(name: str, value: float, scale: Scale, digits: int = 6) -> str:
    return scale.show(value, digits) if is_length(name) else f"{value:.{digits}g}{unit_of(name, '')}"


def measure(family: str, inputs: Inputs) -> dict[str, Any]:
    """Every value that a design of this family may give."""
    s = conics(family, inputs)
    with np.errstate(all="ignore"):
        angles = [np.degrees(2 * np.arctan(t)) + 0.0 for t in (s.t_1, s.t_2)]
        lower, upper = angles[::-1] if family in INVERTED else angles
        a, b = abs(s.two_a) / 2, np.sqrt(abs(s.two_c**2 - s.two_a**2)) / 2
        magnification = abs((s.two_c + s.two_a) / (s.two_c - s.two_a))
        values = inputs._asdict() | {
            "focal_length": s.focal_length,
            "f_over_d": s.focal_length / inputs.main_diameter,
            "depth": main_height(s, inputs.main_diameter / 2) - main_height(s, inputs.blockage_diameter / 2),
            "eccentricity": s.two_c / s.two_a,
            "interfocal_distance": s.two_c,
            "magnification": magnification,
            "sub_principal_z": s.v_s,
            "main_principal_z": s.v_m,
            "tilt_angle": np.degrees(np.arctan2(s.p_x + 0.0, s.p_z)) + 0.0,
            "lower_angle": lower,
            "upper_angle": upper,
            "subtended_angle": 2 * inputs.edge_angle,
            "main_rim_angle": abs(upper),
            "sub_semi_major_axis": a,
            "sub_semi_minor_axis": b,
        }
        if family not in CLASSICAL:
            return values
        effective = magnification * s.focal_length
        return values | {
            "effective_focal_length": effective,
            "effective_f_over_d": effective / inputs.main_diameter,
            "back_focal_distance": s.v_m,
            "mirror_separation": s.v_s - s.v_m,
            "sub_conic_constant": -((s.two_c / s.two_a) ** 2),
            "main_vertex_radius": 2 * s.focal_length,
            "sub_vertex_radius": b * b / a,
            "plate_scale": _ARCSECONDS / effective,
        }
