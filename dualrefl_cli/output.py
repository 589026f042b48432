"""What the commands print."""

import codecs
import json
import math
import sys
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from dualrefl_cad.design.units import MM_PER, Scale
from dualrefl_cad.reports import summaries
from dualrefl_cad.reports.documents import AnalysisReport, Manifest, SolveReport, WarningEntry

_LOG_EVERY = 3.0  # seconds
_SPELLINGS = {"−": "-", "–": "-", "×": "x", "·": "*", "±": "+/-", "°": " deg", "µ": "u", "≥": ">=", "≤": "<="}
_SPELLINGS |= {"⌀": "dia. ", "√": "sqrt ", "≈": "~", "→": "->", "∞": "inf", "²": "^2", "³": "^3"}


def document(report: object) -> None:
    print(json.dumps(report, indent=2))


def table(title: str, rows: Sequence[Sequence[str]]) -> None:
    """Words to the left and figures to the right, never wrapped, so that it can be pasted or searched."""
    if not rows:
        return
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(title)
    for first, *rest in rows:
        print("  " + "   ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())


def warnings(entries: Iterable[WarningEntry]) -> None:
    for entry in entries:
        print(f"{'note' if entry.get('note') else 'warning'} {entry['code']}: {entry['message']}")


def horn(report: SolveReport) -> None:
    table("Horn, as built", summaries.horn_rows(report))


def analysis(report: AnalysisReport) -> None:
    table("Efficiency", summaries.budget_rows(report))
    table("Beam", summaries.beam_rows(report))
    print(f"  {report['caveat']}")
    table("Feed", summaries.feed_rows(report))
    horn(report)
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
def progress(title: str, log: bool = False) -> Iterator[Callable[[str], object]]:
    """Yields a function that shows each stage on a terminal's error stream; with `log`, on any other too."""
    from rich.console import Console
    from rich.text import Text

    console = Console(stderr=True)
    if not console.is_terminal:
        yield _logger(title) if log else lambda _: None
        return
    with console.status(title) as status:
        yield lambda stage: status.update(Text(f"{title}: {stage}"))


def _logger(title: str) -> Callable[[str], object]:
    """A plain line every few seconds."""
    last = -math.inf

    def write(stage: str) -> None:
        nonlocal last
        if time.monotonic() > last + _LOG_EVERY:
            last = time.monotonic()
            print(f"{title}: {stage}", file=sys.stderr, flush=True)

    return write


def tolerant_streams() -> None:
    """A Windows code page has no λ, so what a stream cannot hold is spelt out."""
    codecs.register_error("spell", _spelt)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="spell")


def _spelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    name = unicodedata.name(letter, "")
    if letter in _SPELLINGS:
        return _SPELLINGS[letter], error.start + 1
    if name.startswith("GREEK"):
        return name.split()[-1].lower().replace("lamda", "lambda"), error.start + 1
    return unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?", error.start + 1
