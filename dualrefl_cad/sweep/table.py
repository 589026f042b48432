"""sweep.csv, written a batch at a time so that a sweep can go on where it stopped."""

import csv
import hashlib
import json
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from dataclasses import fields
from pathlib import Path

from ..analysis.budget import Efficiency
from ..errors import DesignError, refuse
from ..export.publish import write_whole
from ..optics.solver import REPORTED as ALL_OPTICS
from ..reports.documents import SweepRow
from ..reports.rows import row_text
from ..reports.waves import BAND_SUMMARY
from .evaluate import Task
from .points import Points

TABLE, PLOT, STATE = "sweep.csv", "sweep.png", "sweep.json"
_FORMAT = "0.1.0"
"""Of a sweep's folder. It does not follow the program's version, so that a later one can go on with the sweep."""
REPORTED = ALL_OPTICS[: ALL_OPTICS.index("subtended_angle")]
"""The columns of a stored table are fixed. The trade's other words all follow from these."""
_FACTORS = [f.name for f in fields(Efficiency)]


def open_table(folder: Path, task: Task, points: Points, overwrite: bool) -> int:
    """Starts the table, or finds this same sweep's; returns the number of rows that it already has."""
    table, state = folder / TABLE, json.dumps({"sweep": _fingerprint(task, points)})
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refuse("output", f'"{folder}" cannot be used as a folder: {error.strerror}') from None
    ours = (folder / STATE).is_file() and (folder / STATE).read_text("utf-8", "replace") == state
    if ours and not overwrite and table.is_file() and table.stat().st_size:
        return rows_in(folder, points, task.simulated)
    if not ours and not overwrite and (taken := [n for n in (TABLE, PLOT, STATE) if (folder / n).exists()]):
        raise refuse("output", f'"{folder}" holds the {taken[0]} of another sweep; use another folder, or --force')
    for name in (TABLE, PLOT):
        (folder / name).unlink(missing_ok=True)
    write_whole(folder / STATE, state.encode())
    write_whole(
        table, BOM_UTF8 + _header(points, task.simulated)
    )  # the mark makes Excel read the Greek letters in the reasons
    return 0


def _header(points: Points, simulated: bool) -> bytes:
    results = ["units", *REPORTED, *(f"efficiency.{name}" for name in _FACTORS), "gain_dbi"]
    results += [*(f"full_wave.{name}" for name in BAND_SUMMARY if simulated), "warnings", "error"]
    return row_text(["row", *(f"swept.{name}" for name in points.fields), *results]).encode()


def append(folder: Path, points: Points, simulated: bool, first: int, rows: Iterable[SweepRow]) -> None:
    lines = []
    for number, row in enumerate(rows, first):
        optics, budget = row["optics"] or {}, row["efficiency"] or {}
        cells = [number, *map(row["values"].get, points.fields), row["units"], *map(optics.get, REPORTED)]
        cells += [
            *map(budget.get, _FACTORS),
            row["gain_dbi"],
            *((row["full_wave"] or {}).get(name) for name in BAND_SUMMARY if simulated),
            " ".join(w["code"] for w in row["warnings"]),
            row["error"],
        ]
        lines.append(row_text(" ".join(c.splitlines()) if isinstance(c, str) else c for c in cells))
    with (folder / TABLE).open("ab") as file:
        file.write("".join(lines).encode())


def read_rows(table: Path) -> Iterator[dict[str, str]]:
    with table.open(encoding="utf-8-sig", newline="") as file:
        yield from csv.DictReader(file)


def rows_in(folder: Path, points: Points, simulated: bool) -> int:
    """Refuses a table whose rows are not 1, 2, 3 and so on. Cuts off a last line that a crash left unfinished."""

    def changed(line: int) -> DesignError:
        return refuse(
            "output",
            f'"{folder / TABLE}" is not as the sweep wrote it, at line {line}: it was edited, saved in another form, '
            "or written by two runs at once; move it away, or use --force to start again",
        )

    with (folder / TABLE).open("r+b") as file:
        if file.readline().removeprefix(BOM_UTF8).replace(b"\r\n", b"\n") != _header(points, simulated):
            raise changed(1)
        count, size = 0, file.tell()
        for line in file:
            if not line.endswith(b"\n"):
                file.truncate(size)
                break
            count, size = count + 1, size + len(line)
            is_utf8 = line.decode(errors="ignore").encode() == line
            if not (is_utf8 and line.startswith(b"%d," % count) and count <= len(points)):
                raise changed(count + 1)
    return count


def _fingerprint(task: Task, points: Points) -> str:
    patterns = {name: hashlib.sha256(data).hexdigest() for name, data in task.patterns.items()}
    facts = [_FORMAT, task.base, patterns, task.files, task.strict, repr(points)]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
