"""sweep.csv, written a batch at a time so that a sweep can go on where it stopped."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path

from .._version import __version__
from ..analysis.budget import Efficiency
from ..errors import refuse
from ..formats.rows import row_text
from ..optics.solver import Optics
from ..reports import SweepRow
from .evaluate import Task
from .points import Points

TABLE, PLOT, STATE = "sweep.csv", "sweep.png", "sweep.json"
_OPTICS = [f.name for f in fields(Optics) if not f.name.startswith("_") and f.name != "warnings"]
_FACTORS = [f.name for f in fields(Efficiency)]


def open_table(folder: Path, task: Task, points: Points, overwrite: bool) -> int:
    """Starts the table, or finds this same sweep's; returns the number of rows that it already has."""
    table, state = folder / TABLE, json.dumps({"sweep": _fingerprint(task, points)})
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refuse("output", f'"{folder}" cannot be used as a folder: {error.strerror}') from None
    ours = (folder / STATE).is_file() and (folder / STATE).read_text("utf-8", "replace") == state
    if ours and not overwrite and table.is_file() and (lines := _whole_lines(table)):
        return lines - 1
    if not ours and not overwrite and (taken := [n for n in (TABLE, PLOT, STATE) if (folder / n).exists()]):
        raise refuse("output", f'"{folder}" holds the {taken[0]} of another sweep; use another folder, or --force')
    for name in (TABLE, PLOT):
        (folder / name).unlink(missing_ok=True)
    (folder / STATE).write_text(state, "utf-8")
    results = ["units", *_OPTICS, *(f"efficiency.{name}" for name in _FACTORS), "gain_dbi", "warnings", "error"]
    # The byte-order mark makes Excel read the Greek letters in the reasons.
    table.write_bytes(("\ufeff" + row_text(["row", *(f"swept.{name}" for name in points.fields), *results])).encode())
    return 0


def append(folder: Path, points: Points, first: int, rows: Iterable[SweepRow]) -> None:
    lines = []
    for number, row in enumerate(rows, first):
        optics, budget = row["optics"] or {}, row["efficiency"] or {}
        cells = [number, *map(row["values"].get, points.fields), row["units"], *map(optics.get, _OPTICS)]
        cells += [
            *map(budget.get, _FACTORS),
            row["gain_dbi"],
            " ".join(w["code"] for w in row["warnings"]),
            row["error"],
        ]
        lines.append(row_text(" ".join(c.splitlines()) if isinstance(c, str) else c for c in cells))
    with (folder / TABLE).open("ab") as file:
        file.write("".join(lines).encode())


def _whole_lines(table: Path) -> int:
    """Cuts off a line that a crash left unfinished."""
    count = size = 0
    with table.open("r+b") as file:
        for line in file:
            if line.endswith(b"\n"):
                count, size = count + 1, size + len(line)
        file.truncate(size)
    return count


def _fingerprint(task: Task, points: Points) -> str:
    patterns = {name: hashlib.sha256(data).hexdigest() for name, data in task.patterns.items()}
    facts = [__version__, task.base, patterns, task.files, task.strict, repr(points)]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
