"""A design as the text of a file."""

import copy
import json
import os
import re
from pathlib import Path
from typing import Any

from ..design.attachments import file_fields, is_file_name
from ..design.entries import value_in
from ..design.units import show_frequency
from ..design.values import pairs_of

_PAIR = re.compile(r"\[\n\s+(-?[\d.e+-]+),\n\s+(-?[\d.e+-]+),?\n\s*\]")


def readable(data: dict[str, Any]) -> dict[str, Any]:
    """With its frequencies in their usual units."""
    if isinstance(hertz := data.get("frequency"), float):
        data = data | {"frequency": show_frequency(hertz, 15)}
    if data.get("band") and isinstance(data["band"][0], float):
        pairs = [[show_frequency(end, 15) for end in pair] for pair in pairs_of(data["band"])]
        data = data | {"band": pairs if len(pairs) > 1 else pairs[0]}
    return data


def design_text(data: dict[str, Any], source: Path | None, target: Path) -> str:
    """In the syntax of the target's suffix. With a `source`, each file's name still points at that file."""
    data = copy.deepcopy(readable(data))
    for field in file_fields(data) if source else ():
        tables, _, key = field.rpartition(".")
        table = value_in(data, tables) or {}
        if source and is_file_name(table.get(key)) and not Path(table[key]).is_absolute():
            path = (source.parent / table[key]).absolute()
            moved = os.path.relpath(path, target.parent) if path.drive == target.absolute().drive else path
            table[key] = Path(moved).as_posix()
    if target.suffix.lower() == ".json":
        return _PAIR.sub(r"[\1, \2]", json.dumps(data, indent=2)) + "\n"
    if target.suffix.lower() in (".yaml", ".yml"):
        import yaml

        return yaml.safe_dump(data, sort_keys=False, allow_unicode=True)
    import tomli_w

    return _PAIR.sub(r"[\1, \2]", tomli_w.dumps(data))  # a point to a line
