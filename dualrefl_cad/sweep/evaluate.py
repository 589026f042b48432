"""One batch of a sweep. It needs no file system in common with whoever asked."""

import tempfile
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.aperture import aperture
from ..analysis.budget import cautions, efficiency, gain_dbi
from ..design.files import build, read_pattern
from ..design.schema import Design
from ..errors import DesignError, ExportError, forbid
from ..export.run import write_files
from ..feeds.choice import source_of
from ..parts.antenna import traced
from ..reports.documents import SweepRow, solve_report
from .points import Point, Points, base_of, value_in

BATCH = 50
"""Designs in a batch, when no files are made."""


@dataclass(frozen=True)
class Task:
    """What every batch of one sweep shares."""

    base: dict[str, Any]
    patterns: dict[str, bytes] = field(default_factory=dict)
    """The content of each feed.file."""
    files: bool = False
    strict: bool = False

    @property
    def batch_size(self) -> int:
        return 1 if self.files else BATCH


def task_of(
    design: Design | None, points: Points, pattern: Path | bytes, files: bool = False, strict: bool = False
) -> Task:
    """Reads every feed.file that the sweep names, from the folder `pattern`."""
    names = {str(name) for name in points.values_of("feed.file") | {design and design.feed.file} if name}
    patterns = {name: read_pattern(pattern, name) if isinstance(pattern, Path) else pattern for name in sorted(names)}
    return Task(base_of(design) if design else {}, patterns, files, strict)


class Outcome(NamedTuple):
    row: SweepRow
    files: dict[str, bytes]


def evaluate(task: Task, points: list[Point]) -> list[Outcome]:
    if not task.files:
        return [Outcome(row_of(task, point), {}) for point in points]
    outcomes = []
    for point in points:
        with tempfile.TemporaryDirectory(prefix="dualrefl-") as folder:
            row = row_of(task, point, Path(folder))
            outcomes.append(
                Outcome(row, {} if row["error"] else {p.name: p.read_bytes() for p in Path(folder).iterdir()})
            )
    return outcomes


def row_of(task: Task, point: Point, folder: Path | None = None, max_triangles: int | None = None) -> SweepRow:
    """A design that cannot exist is a row with its reason. With a `folder`, its files are written there."""
    row: SweepRow = {
        "values": dict(point),
        "error": "",
        "units": "",
        "optics": None,
        "efficiency": None,
        "gain_dbi": None,
        "warnings": [],
    }
    try:
        design = _design(task, point)
        row["values"] |= {name: v for name in point if isinstance(v := value_in(design, name), str | int | float)}
        antenna = traced(design)
        source = source_of(antenna.design, antenna.optics.edge_angle)
        budget, warnings = efficiency(antenna, aperture(antenna, 48), source), cautions(antenna, source)
        report = solve_report(antenna.optics, design.units, warnings)
        row["units"], row["optics"], row["warnings"] = report["units"], report["optics"], report["warnings"]
        row["efficiency"], row["gain_dbi"] = asdict(budget), gain_dbi(antenna, budget.total)
        if task.strict:
            forbid(warnings)
        if folder:
            write_files(design, folder, task.strict, None, max_triangles)
    except (DesignError, ExportError) as error:
        row["error"] = " | ".join(str(error).splitlines())
    return row


def _design(task: Task, point: Point) -> Design:
    design = build(task.base, point, b"")
    design._pattern = task.patterns.get(design.feed.file or "", b"")
    return design
