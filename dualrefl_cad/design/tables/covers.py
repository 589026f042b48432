"""The tables of the plastic parts, the shroud, and any other round body."""

import re
from typing import Annotated, ClassVar

from pydantic import BeforeValidator, WithJsonSchema

from .. import units
from ..fields import Length, LengthOrZero, Profile, Table, fold, key, number, reader
from ..materials import PLASTICS
from ..values import Density, MaterialName, material_among, one_of
from .made import Made

MOST_BODIES, MOST_CORNERS = 32, 1000
_MOST_PERMITTIVITY, _MOST_LOSS = 30.0, 5.0
_SAFE_NAME = re.compile(r"(?!(?:con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9_-]{0,39}")


def _loss_tangent(value: object) -> float:
    if (found := units.quantity(value, units.RATIO)) < 0:
        raise ValueError("is negative, which would make a medium that gains power")
    return found


def _part_name(value: object) -> str:
    name = str(value).strip().lower().replace(" ", "_")
    if not (isinstance(value, str | int) and _SAFE_NAME.fullmatch(name)):
        raise ValueError("names files, so it must be 1 to 40 of a-z, 0-9, _ and -, and no device's name, such as con")
    return name


def few_bodies(value: object) -> object:
    """[bodies] for [[bodies]] is one body."""
    if isinstance(value, list | tuple) and len(value) > MOST_BODIES:
        raise ValueError(f"has {len(value):,} bodies, over the limit of {MOST_BODIES}")
    return [value] if isinstance(value, dict) else value


Permittivity = Annotated[
    float, number({}, lambda e: 1 <= e <= _MOST_PERMITTIVITY, f"must be from 1 to {_MOST_PERMITTIVITY:g}")
]
LossTangent = Annotated[float, reader(_loss_tangent, lambda t: t <= _MOST_LOSS, f"is over the limit of {_MOST_LOSS:g}")]


class Plastic(Table):
    """What a part that waves pass through is made of."""

    synonyms: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("dielectric_constant", "relative_permittivity", "eps_r", "dk"), "permittivity"),
        **dict.fromkeys(("tan_delta", "dissipation_factor", "df"), "loss_tangent"),
    }

    material: Annotated[str, *material_among(PLASTICS)] | None = key("A plastic, by its name. Default: to suit.")
    permittivity: Permittivity | None = key("Relative; overrides the material's.")
    loss_tangent: LossTangent | None = key("Overrides the material's. Default with no material: 0.")
    density: Density | None = key("In kg/m³; overrides the material's. Default with no material: by the permittivity.")


class Support(Plastic):
    """Plastic between the horn and the subreflector."""

    shorthand = "style"

    style: Annotated[str, *one_of("solid", "shell", "foam", splash_plate="solid")] | None = key(
        "solid (a splash plate), shell or foam. Default: solid on a plain tube, else shell; or the optimiser's choice."
    )
    thickness: Length | None = key("Of a shell's wall. Default: λ / 30, and 0.5 mm or more.")
    side: Profile | None = key(
        "Of a solid or of foam, from the horn to the subreflector: [[r, z], ...], or a CSV file. Default: a cone."
    )
    plug: Profile | None = key(
        "Of a solid, its end in the horn, from the axis outward: [[r, z], ...], or a CSV file. Default: a taper."
    )


class Radome(Plastic):
    """A plastic cover on the rim, or on the shroud."""

    shorthand = "style"

    style: Annotated[str, *one_of("flat", "cone", "dome", conical="cone", spherical="dome")] | None = key(
        "flat, cone (default) or dome."
    )
    thickness: Length | None = key("Of the wall. Default: what reflects least in the band.")
    rise: Length | None = key("Of its middle over its edge. Default: 7 % of its diameter, or what clears the parts.")


def _lining_thickness(value: object) -> object:
    return {"false": 0, "none": 0, "no": 0, "true": None, "yes": None}.get(fold(value), value)


class Absorber(Plastic):
    """The lining of a shroud. Its defaults are an assumption, not a product."""

    shorthand = "thickness"

    thickness: Annotated[
        LengthOrZero | None,
        BeforeValidator(_lining_thickness),
        WithJsonSchema({"type": ["number", "string", "boolean"]}),
    ] = key("0, or absorber = false, for none. Default: 0.7 of the longest wavelength.")


class Shroud(Made):
    """A metal drum on the main reflector's rim. It and its lining stand outside the aperture."""

    length: Length | None = key("In front of the rim. Default: a fifth of the diameter, or what clears the parts.")
    thickness: Length | None = key("Of the wall. Default: the main reflector's usual.")
    absorber: Absorber | None = key("Its lining, or false. Default: permittivity 1.6 and loss tangent 0.6.")


class Body(Plastic):
    """Anything else that is round: a lens, a window, a choke, a baffle."""

    material: MaterialName | None = key("A plastic, or a metal, which makes it metal. Or give its permittivity.")
    name: Annotated[str, BeforeValidator(_part_name)] = key("Of the part and its files, in lower case.", ...)
    profile: Profile = key("A closed outline in the antenna's frame: [[r, z], ...], or a CSV file.", ...)
