"""The kinds of field in a design, and the table that holds them."""

import difflib
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from functools import cache
from typing import Annotated, Any, ClassVar, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from . import units

SCALE: ContextVar[units.Scale] = ContextVar("scale")
"""The unit and frequency of the design being read, for its lengths."""

LENGTH = "length"
"""Marks the fields that scale with the design's unit."""

MAX_POINTS = 20_000
SHORTEST, LONGEST = 1e-6, 1e7  # mm
_NUMBER_OR_TEXT = WithJsonSchema({"type": ["number", "string"]})


def fold(word: object) -> str:
    """A key or name without its letter case and separators: mainDiameter is main_diameter."""
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", str(word))).casefold()


def nearest(word: object, known: Iterable[str]) -> str | None:
    """The known word that `word` is most likely a misspelling of."""
    folded = {fold(name): name for name in known}
    close = difflib.get_close_matches(fold(word)[:60], folded, n=1, cutoff=0.6)
    return folded[close[0]] if close else None


def choice(names: Iterable[str], aliases: Mapping[str, str] | None = None) -> BeforeValidator:
    """One of `names` in any letter case, or an alias of one."""
    names = tuple(names)
    known = {fold(name): name for name in names} | {fold(k): v for k, v in (aliases or {}).items()}

    def pick(value: object) -> str:
        if fold(value) in known:
            return known[fold(value)]
        guess = nearest(value, known)
        hint = f'did you mean "{known[guess]}"? The' if guess else "the"
        raise ValueError(f"is unknown; {hint} choices are {', '.join(names)}")

    return BeforeValidator(pick)


def number(
    known: Mapping[str, float], test: Callable[[float], bool] = lambda _: True, otherwise: str = ""
) -> BeforeValidator:
    """A number with one of the `known` units, which must pass `test`."""
    return reader(lambda value: units.quantity(value, known), test, otherwise)


def reader(read: Callable[[object], float], test: Callable[[float], bool], otherwise: str) -> BeforeValidator:
    """A number as `read` takes it, which must pass `test`."""

    def checked(value: object) -> float:
        result = read(value)
        if not test(result):
            raise ValueError(otherwise)
        return result

    return BeforeValidator(checked, json_schema_input_type=float | str)


def angle(least: float, under: float, full: bool = False) -> BeforeValidator:
    """From the axis to one side, or if `full` from side to side: so "±15°" is 15° or 30°."""

    def read(value: object) -> float:
        value, both_ways = units.plus_minus(value)
        return units.quantity(value, units.ANGLE) * (2 if both_ways and full else 1)

    return reader(read, lambda a: least <= a < under, f"must be from {least:g}° to under {under:g}°; it has no sign")


def whole(least: int, most: int) -> BeforeValidator:
    def read(value: object) -> int:
        result = units.quantity(value, {})
        if result != int(result) or not least <= result <= most:
            raise ValueError(f"must be a whole number from {least} to {most}")
        return int(result)

    return BeforeValidator(read)


def listed(value: object) -> object:
    """Lets "step, stl" stand for ["step", "stl"]."""
    return re.split(r"[,;\s]+", value.strip(" ,;")) if isinstance(value, str) else value


def _length(*, zero: bool = False, signed: bool = False, unsigned: bool = False) -> BeforeValidator:
    """An `unsigned` length drops a sign that is only a convention."""

    def read(value: object) -> float:
        scale = SCALE.get(units.Scale())
        result = units.length(value, scale)
        result = abs(result) if unsigned else result
        mm = result * units.MM_PER[scale.unit]
        if not signed and (mm < 0 or (mm == 0 and not zero)):
            raise ValueError("must not be negative" if zero else "must be greater than zero")
        if abs(mm) > LONGEST:
            raise ValueError(f"is over the limit of {scale.show(LONGEST)}")
        if not (zero or signed) and mm < SHORTEST:
            raise ValueError(f"is under the limit of {scale.show(SHORTEST)}")
        return result

    return BeforeValidator(read)


def pairs_or_text(first: Callable[[object], float], second: Callable[[object], float], what: str) -> Any:
    """Rows of two numbers, or else text: the name of a file that holds them."""

    def read(value: object) -> object:
        if isinstance(value, str | os.PathLike):
            return _text(value)
        rows: Any = value.tolist() if hasattr(value, "tolist") else value
        if not isinstance(rows, list | tuple) or not 2 <= len(rows) <= MAX_POINTS:
            raise ValueError(f"must be a file's name, or 2 to {MAX_POINTS:,} pairs of [{what}]")
        pairs = []
        for number, row in enumerate(rows, 1):
            if not isinstance(row, list | tuple) or len(row) != 2:
                raise ValueError(f"must have [{what}] as its point {number}")
            try:
                pairs.append((first(row[0]), second(row[1])))
            except ValueError as error:
                raise ValueError(f"has a value in its point {number} that {error}") from None
        return tuple(pairs)

    pair = {"type": "array", "items": {"type": ["number", "string"]}}
    return BeforeValidator(read), WithJsonSchema({"type": "array", "items": pair})


def _text(value: object) -> str:
    if isinstance(value, bool | Mapping | list | tuple):
        raise ValueError("must be text")
    text = unicodedata.normalize("NFC", str(value)).strip()
    if not 0 < len(text) <= 250:
        raise ValueError("must have 1 to 250 characters")
    if any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in "\ufffe\uffff" for c in text):
        raise ValueError("must be one line, without control characters; in a path, write / for each backslash")
    return text


Length = Annotated[float, _length(), _NUMBER_OR_TEXT, LENGTH]
LengthOrZero = Annotated[float, _length(zero=True), _NUMBER_OR_TEXT, LENGTH]
Magnitude = Annotated[float, _length(unsigned=True), _NUMBER_OR_TEXT, LENGTH]
Position = Annotated[float, _length(signed=True), _NUMBER_OR_TEXT, LENGTH]
Text = Annotated[str, BeforeValidator(_text)]
Pairs = tuple[tuple[float, float], ...]
Profile = Annotated[str | Pairs, *pairs_or_text(_length(zero=True).func, _length(signed=True).func, "r, z"), LENGTH]


class Table(BaseModel):
    """A frozen table of a design. Its keys may come in any letter case."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    shorthand: ClassVar[str | None] = None
    """The key that a bare value stands for: `rim = "flange"` is `rim = { style = "flange" }`."""
    synonyms: ClassVar[dict[str, str]] = {}
    """Other words for the very same quantities."""

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            return respell(cls, data)
        return {cls.shorthand: data} if cls.shorthand and not isinstance(data, Table) else data


def respell(table: type[Table], data: Mapping[Any, Any]) -> dict[str, Any]:
    """`data` with the keys as `table` spells them. A null is a value left out."""
    known = spellings(table)
    result: dict[str, Any] = {}
    for key, value in data.items():
        name = key if key in table.model_fields else known.get(fold(key), str(key))
        if name in result:
            raise ValueError(f'holds the key "{name}" twice')
        if value is not None:
            result[name] = value
    return result


@cache
def spellings(table: type[Table]) -> dict[str, str]:
    """Each field by its folded name, British and American."""
    known = {fold(word): name for word, name in table.synonyms.items()}
    known |= {fold(name): name for name in table.model_fields}
    for ours, theirs in (("center", "centre"), ("ization", "isation"), ("mize", "mise"), ("mould", "mold")):
        known |= {key.replace(ours, theirs): name for key, name in known.items()}
    return known


def _flatten(annotation: Any) -> list[Any]:
    return [annotation, *(leaf for part in get_args(annotation) for leaf in _flatten(part))]


@cache
def subtable(table: type[Table], name: str) -> type[Table] | None:
    """The kind of table that the field holds, if it holds one."""
    leaves = _flatten(table.model_fields[name].annotation)
    return next((x for x in leaves if isinstance(x, type) and issubclass(x, Table)), None)


def is_list_of_tables(table: type[Table], name: str) -> bool:
    leaves = _flatten(table.model_fields[name].annotation)
    return bool(subtable(table, name)) and any(get_origin(leaf) is tuple for leaf in leaves)


@cache
def is_length(table: type[Table], name: str) -> bool:
    field = table.model_fields[name]
    return any(x is LENGTH for x in (*field.metadata, *_flatten(field.annotation)))


def key(description: str, default: Any = None) -> Any:
    """A table's field. Its description is also its help in editors."""
    return Field(default, description=description)
