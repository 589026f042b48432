"""The dotted names of a design's keys, and what to say of one that is not known."""

import difflib
import re
from collections.abc import Iterator
from functools import cache

from .fields import Table, fold, spellings, subtable
from .tables import Axis

_NO_HINTS = ("optimize.bounds.", "bodies.")


def all_fields(table: type[Table], prefix: str = "") -> Iterator[str]:
    """The dotted name of every field and table."""
    for name in table.model_fields:
        yield prefix + name
        if name != "sweep" and (inner := subtable(table, name)):
            yield from all_fields(inner, f"{prefix}{name}.")


def unknown_key(root: type[Table], path: list[str]) -> str:
    """Why the last key of `path` is wrong. A hint is given only for a slip of the pen or a key in the wrong table:
    a key that merely looks alike is another quantity, and would build another antenna."""
    table = Axis if path[0] == "sweep" else root
    for name in path[:-1] if table is root else ():
        table = subtable(table, name) or table
    key = _respelt(path[-1], _vocabulary(root))
    guess = spellings(table).get(key) or (None if table is Axis else _elsewhere(root, path[:-1], key))
    if not guess and path[-1].isalpha() and path[-1].islower():  # its words may be run together
        guess = next(map(spellings(table).get, difflib.get_close_matches(key, spellings(table), 1, 0.93)), None)
    if guess:
        return f'is not a known key; did you mean "{guess}"?'
    return f"is not a known key; the keys here are {', '.join(table.model_fields)}"


@cache
def _vocabulary(root: type[Table]) -> frozenset[str]:
    return frozenset(word for name in (*all_fields(root), *Axis.model_fields) for word in re.split("[._]", name))


def _respelt(key: str, vocabulary: frozenset[str]) -> str:
    """Folded, with each word that is no word of ours replaced by the one that it nearly is."""

    def mended(word: str) -> str:
        if word in vocabulary or not word.isalpha():
            return word
        swapped = (known for known in sorted(vocabulary) if sorted(known) == sorted(word))
        return next(swapped, None) or next(iter(difflib.get_close_matches(word, sorted(vocabulary), 1, 0.8)), word)

    return "".join(mended(word.lower()) for word in re.split(r"[\s_-]+|(?<=[a-z])(?=[A-Z])", key[:60]))


def _elsewhere(root: type[Table], tables: list[str], key: str) -> str | None:
    """The same quantity in another table: main.diameter is optics.main_diameter, but sub.depth is not optics.depth."""
    here, names = ".".join(tables), [name for name in all_fields(root) if not name.startswith(_NO_HINTS)]
    whole = [
        name
        for name in names
        if fold(here + key) == fold(name.rpartition(".")[2]) or key == fold(name.replace(".", ""))
    ]
    alone = [name for name in names if key == fold(name.rpartition(".")[2])]
    if whole:
        return whole[0]
    if len(alone) == 1 and (here in ("", "optics") or "." not in alone[0] or (here == "main" and "focal" in key)):
        return alone[0] if "_" in alone[0] or "." not in alone[0] or not here else None
    return None
