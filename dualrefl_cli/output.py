"""What the commands print."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from dualrefl_cad.design.units import MM_PER, Scale
from dualrefl_cad.reports import summaries
from dualrefl_cad.reports.documents import AnalysisReport, Manifest, WarningEntry


def document(report: object) -> None:
    print(json.dumps(report, indent=2))


def table(title: str, rows: Sequence[Sequence[str]]) -> None:
    """Words to the left and figures to the right, never wrapped, so that it can be pasted or searched."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(title)
    for first, *rest in rows:
        print("  " + "   ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())


def warnings(entries: Iterable[WarningEntry]) -> None:
    for entry in entries:
        print(f"{'note' if entry.get('note') else 'warning'} {entry['code']}: {entry['message']}")


def analysis(report: AnalysisReport) -> None:
    table("Efficiency", summaries.budget_rows(report))
    table("Beam", summaries.beam_rows(report))
    print(f"  {report['caveat']}")
    table("Feed", summaries.feed_rows(report))
    if report["tolerances"]:
        table("Tolerances", [("", "costs 0.1 dB", "beam squint"), *summaries.tolerance_rows(report)])
    print(summaries.defaults_text(report))
    warnings(report["warnings"])


def files(manifest: Manifest, folder: object) -> None:
    rows = []
    for entry in manifest["files"]:
        checks, note = manifest["checks"].get(entry["part"], {}), ""
        if entry["format"] == "stl":
            mesh = checks["mesh"]
            error = Scale(manifest["units"]).fine(mesh["max_error"] * MM_PER[manifest["units"]])
            note = f"{mesh['triangles']:,} triangles, within {error}"
        elif entry["format"] in ("step", "iges", "brep"):
            note = "read back and checked"
        rows.append((entry["path"], f"{entry['bytes'] / 1000:,.0f} kB", note))
    table(f"Wrote {folder}, with manifest.json", rows)
    warnings(manifest["warnings"])


@contextmanager
def progress(title: str) -> Iterator[Callable[[str], object]]:
    """Yields a function that shows each stage on a terminal's error stream."""
    from rich.console import Console
    from rich.text import Text

    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda _: None
        return
    with console.status(title) as status:
        yield lambda stage: status.update(Text(f"{title}: {stage}"))


def tolerant_streams() -> None:
    """A Windows code page has no λ, and must not fail a finished job for it."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
