"""Quantities as people type them: "1,2 m", "35°", "30GHz", 48", "λ/50"."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

Unit = Literal["mm", "cm", "m", "in", "ft"]
MM_PER: dict[str, float] = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
LIGHT_SPEED = 299_792_458_000.0  # mm/s

UNIT_NAMES = {
    name: unit
    for unit, names in {
        "mm": "millimeter millimeters millimetre millimetres",
        "cm": "centimeter centimeters centimetre centimetres",
        "m": "meter meters metre metres",
        "in": "inch inches \" '' ” “ ′′",
        "ft": "foot feet ' ’ ′",
    }.items()
    for name in names.split()
}
_SMALL_LENGTHS = {"um": 1e-3, "μm": 1e-3, "micron": 1e-3, "microns": 1e-3, "mil": 0.0254, "thou": 0.0254}
_WAVELENGTHS = ("lambda", "lambdas", "λ", "wavelength", "wavelengths")

ANGLE = {"deg": 1.0, "°": 1.0, "o": 1.0, "degree": 1.0, "degrees": 1.0, "rad": 180 / math.pi}
FREQUENCY = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
DECIBEL = {"db": 1.0}
DENSITY = {"kg/m3": 1.0, "g/cm3": 1000.0}
RATIO = {"%": 0.01}

_QUANTITY = re.compile(r"([+-]?[\d.,]+(?:[ _'’]\d{3}[\d.,]*)*(?:e[+-]?\d+)?)(?:/(\d+))?\s*(.*)")
_PART_OF_WAVE = re.compile(r"(?:lambda|λ)\s*/\s*(\d+(?:\.\d+)?)")


@dataclass(frozen=True)
class Scale:
    """What gives a length its meaning: the design's unit, and its frequency in Hz."""

    unit: str = "mm"
    frequency: float | None = None

    def show(self, mm: float, digits: int = 6) -> str:
        """A length for a message, in the design's unit."""
        return f"{float(f'{mm / MM_PER[self.unit]:.{digits}g}'):.12g} {self.unit}"

    def at_most(self, mm: float) -> str:
        """An upper limit for a message, rounded down so that typing it in works."""
        return self.show(significant(mm / MM_PER[self.unit], "down") * MM_PER[self.unit])

    def at_least(self, mm: float) -> str:
        """A lower limit for a message, rounded up so that typing it in works."""
        return self.show(significant(mm / MM_PER[self.unit], "up") * MM_PER[self.unit])


def significant(value: float, toward: Literal["up", "down"], digits: int = 3) -> float:
    """A positive `value` rounded to a few significant digits."""
    if value <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    steps = math.ceil(value / step - 1e-9) if toward == "up" else math.floor(value / step + 1e-9)
    return float(f"{steps * step:.{digits + 1}g}")


def quantity(value: object, units: Mapping[str, float]) -> float:
    """A bare number, or a number followed by one of `units`, in the unit whose factor is 1."""
    number, unit = _split(value)
    if unit and unit not in units:
        raise ValueError(f'has the unknown unit "{unit}"; use {", ".join(units) or "a bare number"}')
    return _convert(number, units[unit], 1.0) if unit else number


def length(value: object, scale: Scale) -> float:
    """A length in the design's unit."""
    number, unit = _split(value)
    unit = UNIT_NAMES.get(unit, unit)
    if unit in ("", scale.unit):
        return number
    if unit in _WAVELENGTHS:
        if scale.frequency is None:
            raise ValueError('is in wavelengths, so the design needs a frequency, such as "30 GHz"')
        return _convert(number, LIGHT_SPEED / scale.frequency, MM_PER[scale.unit])
    factor = MM_PER.get(unit) or _SMALL_LENGTHS.get(unit)
    if factor is None:
        raise ValueError(f'has the unknown unit "{unit}"; use mm, cm, m, in, ft, um or lambda')
    return _convert(number, factor, MM_PER[scale.unit])


def _convert(number: float, times: float, over: float) -> float:
    """In decimal, so that "1.1 m" is 1100 mm to the last bit."""
    return _finite(float(Decimal(repr(number)) * Decimal(repr(times)) / Decimal(repr(over))))


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError("is not a finite number")
    return number


def _split(value: object) -> tuple[float, str]:
    if not isinstance(value, str):
        if isinstance(value, bool) or not hasattr(value, "__float__"):
            raise ValueError("is not a number")
        try:
            return _finite(float(value)), ""
        except (OverflowError, TypeError):
            raise ValueError("is not a finite number") from None
    if len(value) > 100:
        raise ValueError("is too long for a number")
    text = unicodedata.normalize("NFKC", value).strip().lower().replace("−", "-")
    if re.match(r"[+-]?\.?(nan|inf)", text):
        raise ValueError("is not a finite number")
    if (part := _PART_OF_WAVE.fullmatch(text)) and float(part[1]):
        return 1 / float(part[1]), "lambda"
    match = _QUANTITY.fullmatch(text)
    if not match or (match[2] and not int(match[2])):
        raise ValueError("is not a number")
    return _finite(_decimal(match[1]) / int(match[2] or 1)), match[3]


def _decimal(text: str) -> float:
    """A number with a decimal point or comma, and perhaps with its thousands marked."""
    text = re.sub(r"[ _'’]", "", text)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise ValueError(
            "is ambiguous: the comma may mark thousands or decimals; "
            f"write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})", text):
        text = text.replace(".", "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ValueError("is not a number") from None


def tidy(mm: float, scale: Scale) -> float:
    """Rounded up to three digits in the design's unit, as a shop would like to read it."""
    return significant(mm / MM_PER[scale.unit], "up") * MM_PER[scale.unit]


def stored(mm: float, scale: Scale) -> float:
    """A length as it comes back from a manifest, which holds twelve digits in the design's unit."""
    return in_unit(mm, scale) * MM_PER[scale.unit]


def in_unit(mm: float, scale: Scale) -> float:
    return float(f"{mm / MM_PER[scale.unit]:.12g}")
