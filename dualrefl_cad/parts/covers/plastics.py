"""What a cover is made of, and the part that its outline makes."""

from typing import Any, NamedTuple, TypeVar

from ...design import tables
from ...design.materials import MATERIALS
from ...design.schema import Design, band_of, filled
from ...design.units import LIGHT_SPEED
from ...errors import refuse
from ...geometry.curve import joined
from ..common.shapes import Dielectric, Fastener, Outline, Part, Revolve, drilled

P = TypeVar("P", bound=tables.Plastic)
_DENSITY_A_UNIT, _DENSEST, _LIGHTEST = 720.0, 2000.0, 10.0  # kg/m³: foams and common plastics go nearly as ε − 1
_HARD_TO_BOND = ("ptfe", "polyethylene", "polypropylene")


class Stuff(NamedTuple):
    material: str
    density: float
    dielectric: Dielectric | None = None


def with_material(table: P, usual: str) -> P:
    return table if table.permittivity else filled(table, material=usual)


def stuff_of(table: tables.Plastic) -> Stuff:
    """For a table that has a material or a permittivity. A material with none is metal."""
    known = MATERIALS[table.material] if table.material else None
    permittivity = table.permittivity or (known and known.permittivity)
    guess = min(max(round(_DENSITY_A_UNIT * ((permittivity or 1) - 1)), _LIGHTEST), _DENSEST)
    loss = (known and known.loss_tangent) or 0.0 if table.loss_tangent is None else table.loss_tangent
    return Stuff(
        table.material or "plastic",
        table.density or (known.density if known else float(guess)),
        Dielectric(permittivity, loss) if permittivity else None,
    )


def adhesive(stuff: Stuff, joins: str) -> Fastener:
    kind = "epoxy, on an etched surface" if stuff.material in _HARD_TO_BOND else "epoxy"
    return Fastener("adhesive", kind, 0, 1, joins)


def cover(name: str, role: str, outline: Outline, stuff: Stuff, wall: float, **more: Any) -> Part:
    diameter = 2 * float(joined(outline).points[..., 0].max())
    shape = drilled(Revolve(outline), more.get("holes", ()))
    return Part(
        name, role, shape, outline, diameter, wall, stuff.material, stuff.density, dielectric=stuff.dielectric, **more
    )


def needed_wave(design: Design, field: str) -> float:
    """The longest in the band."""
    if not (band := band_of(design)):
        raise refuse("frequency", f"is missing, and is needed to design {field}; or give that")
    return LIGHT_SPEED / band[0]
