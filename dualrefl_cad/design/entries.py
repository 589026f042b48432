"""The entries of a list of tables, as steps of a dotted name: each by its name, or else by its number from 0."""

from collections.abc import Mapping, Sequence
from typing import Any

from .fields import fold

_LONGEST = 40


def _name_of(entry: object) -> object:
    if isinstance(entry, Mapping):
        return next((value for key, value in entry.items() if fold(key) == "name"), None)
    return getattr(entry, "name", None)


def label_of(entries: Sequence[object], index: int) -> str:
    name = _name_of(entries[index])
    plain = isinstance(name, str) and len(name) <= _LONGEST and fold(name).isalnum()
    return str(name) if plain and index_of(entries, str(name)) == index else str(index)


def index_of(entries: Sequence[object], step: str) -> int | None:
    names = [str(_name_of(entry)).strip().lower().replace(" ", "_") for entry in entries]
    if (name := step.lower().replace(" ", "_")) in names:
        return names.index(name)
    return int(step) if step.isdecimal() and len(step) < _LONGEST and int(step) < len(entries) else None


def value_in(design: object, field: str) -> Any:
    """By its dotted name, in a design or in its plain values; None if it is not there."""
    value: Any = design
    for step in field.split("."):
        if isinstance(value, list | tuple):
            value = None if (index := index_of(value, step)) is None else value[index]
        else:
            value = value.get(step) if isinstance(value, Mapping) else getattr(value, step, None)
    return value
