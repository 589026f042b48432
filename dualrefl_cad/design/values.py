"""The kinds of value that an antenna's keys take, each with its reader and its range."""

import re
from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from . import units
from .choices import (
    AXES,
    FAMILIES,
    FORMATS,
    MASKS,
    SIMULATED,
    STRAIGHT,
    FamilyName,
)
from .fields import (
    Pairs,
    angle,
    choice,
    fold,
    listed,
    number,
    pairs_or_text,
    reader,
)
from .hardware import BOLT_NAMES, BOLTS
from .materials import MATERIALS, OTHER_NAMES
from .units import ANGLE, DECIBEL, DENSITY, DIRECTIVITY, MM_PER, RATIO, UNIT_NAMES, Unit

MOST_BANDS = 8
_THROUGH = r"\bto\b|\.\.|–|(?<=[^eE])-"


def one_of(*names: str, **aliases: str) -> tuple[BeforeValidator, Any]:
    return choice(names, aliases), Field(json_schema_extra={"examples": list(names)})


def once_each(values: tuple[str, ...]) -> tuple[str, ...]:
    if not values:
        raise ValueError("must not be empty")
    return tuple(dict.fromkeys(values))


def read_all_formats(value: object) -> object:
    value = listed(value)
    if not isinstance(value, list | tuple) or "all" not in [str(v).lower() for v in value]:
        return value
    return [*FORMATS, *(v for v in value if str(v).lower() != "all")]


def read_sides(value: object) -> object:
    """A bed as "220 x 220", [220, 220, 250] or just 220."""
    sides: Any = re.split(r"\s*[x×]\s*", value.lower()) if isinstance(value, str) else value
    sides = list(sides) if isinstance(sides, list | tuple) else [sides]
    if isinstance(value, str) and (unit := re.search(r"[^\d\s.,]+$", sides[-1])):
        sides = [side + unit[0] if side[-1:].isdigit() else side for side in sides]
    if not 1 <= len(sides) <= 3:
        raise ValueError("must be [width, depth] or [width, depth, height]")
    return sides * 2 if len(sides) == 1 else sides


def read_kept(value: object) -> object:
    value = listed(value)
    names = [name for name in value if fold(name) != "and"] if isinstance(value, list | tuple) else value
    return ["main", "horn"] if isinstance(names, list) and "both" in map(fold, names) else names


def read_free_fields(value: object) -> object:
    value = listed(value)
    return [str(name).rpartition(".")[2] for name in value] if isinstance(value, list | tuple) else value


def read_eccentricity(value: object) -> float:
    return STRAIGHT if fold(value) == "straight" else units.quantity(value, {})


def _ratio(value: object) -> float:
    """A focal ratio, also as opticians write it: "f/8"."""
    return units.quantity(re.sub(r"(?i)^\s*f\s*/", "", value) if isinstance(value, str) else value, {})


def read_size(value: object) -> float:
    return abs(units.quantity(value, {"x": 1.0, "×": 1.0}))


def read_axis(value: object) -> str:
    text = re.sub("[−–]", "-", str(value)).strip().lower()
    if (name := "+" * (len(text) == 1) + text) not in AXES:
        raise ValueError(f"is unknown; the choices are {', '.join(AXES)}")
    return name


def _band(value: object) -> object:
    """The ends of one band or several, as one list. Also "9.75 to 10.25 GHz", and several such with commas."""
    if isinstance(value, str) and len(ranges := re.split(r"\s*(?:;|,\s|(?<=[zZ]),|\band\b|&)\s*", value)) > 1:
        value = ranges if all(re.search(_THROUGH, each) for each in ranges) else value
    if isinstance(value, list | tuple) and 0 < len(value) <= 2 * MOST_BANDS:
        if (
            all(isinstance(each, list | tuple) or re.search(_THROUGH, str(each)) for each in value)
            and len(value) <= MOST_BANDS
        ):
            return [end for each in value for end in _ends(each)]
        if len(value) % 2 == 0:
            return value
    return _ends(value)


def _ends(value: object) -> list[object]:
    ends: Any = re.split(rf"\s*(?:{_THROUGH}|;|,\s|(?<=[zZ]),)\s*", value) if isinstance(value, str) else value
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise ValueError(f'must be its two ends, such as ["9.75 GHz", "10.25 GHz"], or up to {MOST_BANDS} such pairs')
    if isinstance(value, str) and ends[0][-1:].isdigit() and (unit := re.search(r"[^\d\s.,]+$", ends[1])):
        return [ends[0] + unit[0], ends[1]]
    return list(ends)


def pairs_of(ends: Sequence[float]) -> list[tuple[float, float]]:
    return list(zip(ends[::2], ends[1::2], strict=True))


def _rising(ends: tuple[float, ...]) -> tuple[float, ...]:
    """In order, with bands that overlap joined."""
    found: list[float] = []
    for low, high in sorted(map(sorted, pairs_of(ends))):
        found = [*found[:-1], max(high, found[-1])] if found and low <= found[-1] else [*found, low, high]
    return tuple(found)


def _mask_name(value: object) -> object:
    """A rule's name with or without its edition; any other text names a file."""
    if not isinstance(value, str) or re.search(r"\.[A-Za-z]{3}$", value):
        return value
    names = {name.removeprefix("ITU-R "): name for name in MASKS} | {f"ITU {name[6:]}": name for name in MASKS[:2]}
    names |= {name.replace("class ", ""): name for name in MASKS} | {"FCC 25.209": "FCC"}
    return choice(MASKS, names).func(re.sub(r"(?<=\d)-\d+$", "", value))  # type: ignore[call-arg]


def _aperture(value: object) -> object:
    if isinstance(value, list | tuple) or hasattr(value, "tolist"):
        read = pairs_or_text(
            lambda r: units.quantity(r, RATIO), lambda level: units.quantity(level, DECIBEL), "r/R, dB"
        )
        return read[0].func(value)
    if fold(value) == "uniform":
        return "uniform"
    try:
        taper = abs(units.quantity(value, DECIBEL))
    except ValueError:
        raise ValueError('must be "uniform", an edge taper in dB, or pairs of [r/R, dB]') from None
    if taper > 60:
        raise ValueError("is over the limit of 60 dB")
    return taper


Aperture = Annotated[float | str | Pairs, BeforeValidator(_aperture), WithJsonSchema({"type": "array"})]
Mask = Annotated[
    str | Pairs,
    *pairs_or_text(lambda a: units.quantity(a, ANGLE), lambda g: units.quantity(g, DIRECTIVITY), "degrees, dBi"),
    BeforeValidator(_mask_name),
]
FocalRatio = Annotated[float, reader(_ratio, lambda x: 1e-9 < x < 1e9, "must be from 1e-9 to 1e9")]
_ROMAN = {"I": "adc", "II": "ade", "III": "adg", "IV": "adh", "ring-focus": "ade"}
Family = Annotated[FamilyName, choice(FAMILIES, _ROMAN)]
UnitName = Annotated[Unit, choice(MM_PER, UNIT_NAMES)]
Frequency = Annotated[
    float, reader(units.frequency, lambda f: 1e6 <= f <= 1e16, "must be 1 MHz or more; a bare number is Hz")
]
Band = Annotated[tuple[Frequency, ...], BeforeValidator(_band), AfterValidator(_rising)]
EdgeAngle = Annotated[float, angle(0.01, 90)]
Beamwidth = Annotated[float, angle(0.02, 360, full=True)]
Tilt = Annotated[float, number(ANGLE, lambda a: abs(a) <= 180, "must be from -180° to 180°")]
Azimuth = Annotated[float, number(ANGLE, lambda a: abs(a) <= 360, "must be from -360° to 360°")]
Taper = Annotated[float, number(DECIBEL, lambda t: abs(t) <= 100, "is over the limit of 100 dB")]
Density = Annotated[float, number(DENSITY, lambda d: 10 <= d <= 3e4, "must be 10 to 30000 kg/m3")]


def material_among(names: Sequence[str]) -> tuple[BeforeValidator, Any]:
    return one_of(*names, **{other: name for name in names for other in OTHER_NAMES.get(name, ())})


MaterialName = Annotated[str, *material_among(tuple(MATERIALS))]
BoltSize = Annotated[str, *one_of(*BOLTS, **BOLT_NAMES)]
Format = Annotated[
    str,
    *one_of(
        *FORMATS,
        *SIMULATED,
        touchstone="s1p",
        adf="nsma",
        planet="msi",
        stp="step",
        igs="iges",
        nastran="nas",
        gmsh="msh",
    ),
]
