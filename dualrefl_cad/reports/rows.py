"""Rows of text: numbers in columns, and CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable

from ..geometry.vectors import Array


def row_text(values: Iterable[object]) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerow(map(_cell, values))
    return stream.getvalue()


def _cell(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
        return "'" + value
    return f"{value:.10g}" if isinstance(value, float) else value


def table(columns: Array, separator: str = " ") -> str:
    return "".join(separator.join(f"{value + 0.0:.12g}" for value in row) + "\n" for row in columns.round(14).tolist())
