"""The materials that a design can name."""

from typing import NamedTuple


class Material(NamedTuple):
    density: float
    """Typical, in kg/m³. Plastics are solid, with no infill allowed for."""
    conductivity: float | None = None
    """In S/m, of a common alloy. At microwave frequencies steel is taken as not magnetic."""


MATERIALS = {
    "aluminium": Material(2700.0, 2.5e7),
    "steel": Material(7850.0, 6e6),
    "stainless": Material(8000.0, 1.4e6),
    "brass": Material(8500.0, 1.5e7),
    "copper": Material(8960.0, 5.8e7),
    "cfrp": Material(1600.0),
    "gfrp": Material(1850.0),
    "pla": Material(1240.0),
    "petg": Material(1270.0),
    "abs": Material(1040.0),
}
CONDUCTIVITIES = {name: each.conductivity for name, each in MATERIALS.items() if each.conductivity}


def stock(name: str) -> tuple[str, float]:
    """A material's name, and its density."""
    return name, MATERIALS[name].density
