"""A CSV of designs, one a row, as a spreadsheet saves it."""

import csv
import io
import re
import unicodedata
from pathlib import Path

from ..design.attachments import may_name_a_file
from ..design.fields import fold
from ..design.text import decode, read_bytes
from ..design.units import ANGLE, FREQUENCY, MM_PER
from ..errors import DesignError, Problem, refuse
from .points import Point, Points, swept_field

MAX_BYTES = 16 << 20
_HEADER_WITHIN = 20  # lines
_UNITS = {*MM_PER, *ANGLE, *FREQUENCY, "db", "lambda", "λ"}
_REMARKS = ("remark", "note", "comment", "description")


def _is_text(field: str) -> bool:
    return field in ("name", "") or may_name_a_file(field)


_THOUSANDS_OR_DECIMALS = r"[+-]?[1-9]\d{0,2}%s\d{3}(?![\d.,])"


def read_points(path: Path) -> Points:
    """The header names the fields, perhaps with a unit, "main_diameter (m)", or over a row of units.

    An empty cell changes nothing.
    """
    text = decode(read_bytes(path, MAX_BYTES, "file"), "file", str(path))
    try:
        rows, columns = _table(text, path)
    except csv.Error as error:
        raise refuse("file", f'"{path}" cannot be read as CSV: {error}') from None
    if (
        rows
        and not re.search(r"\d", "".join(rows[0][1]))
        and any(cell.strip("[]()").lower() in _UNITS for cell in rows[0][1])
    ):
        units = [cell.strip("[]()-–") for cell in rows.pop(0)[1]] + [""] * len(columns)
        columns = [
            c and (c[0], c[1] or ("" if _is_text(c[0]) else unit)) for c, unit in zip(columns, units, strict=False)
        ]
    numbers = [c for _, cells in rows for c, col in zip(cells, columns, strict=False) if col and not _is_text(col[0])]
    commas = any(
        re.match(r"[+-]?[\d.]+,\d+(?![\d.,])", c) and not re.match(_THOUSANDS_OR_DECIMALS % ",", c) for c in numbers
    )
    points: list[Point] = []
    for line, cells in rows:
        points.append({})
        for index, cell in enumerate(cells):
            column = columns[index] if index < len(columns) else None
            if cell and column is None:
                raise refuse("file", f'"{path}", line {line}: "{cell[:40]}" stands in a column with no heading')
            if not cell or column is None or not column[0]:
                continue
            field, unit = column
            if commas and not _is_text(field):  # the file has shown that a comma is its decimal mark
                if re.match(_THOUSANDS_OR_DECIMALS % r"\.", cell):
                    raise refuse(
                        "file",
                        f'"{path}", line {line}: {field} = "{cell}" is ambiguous among decimal commas; '
                        "save it without a thousands separator",
                    )
                cell = cell.replace(",", ".") if re.match(_THOUSANDS_OR_DECIMALS % ",", cell) else cell
            points[-1][field] = f"{cell} {unit}" if unit and cell[-1].isdigit() else cell
    if not points:
        raise refuse("file", f'"{path}" has no designs under its header')
    return Points(tuple(column[0] for column in columns if column and column[0]), listed=points)


def _table(text: str, path: Path) -> tuple[list[tuple[int, list[str]]], list[tuple[str, str] | None]]:
    """The separator and the header are those of the line near the top that names the most fields."""
    top = [line[:5000] for line in text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN]]
    options = [
        (next(csv.reader([line], delimiter=mark), []), n, mark) for n, line in enumerate(top) for mark in ",;\t|"
    ]
    header, number, mark = max(options, key=lambda option: sum(isinstance(_column(c), tuple) for c in option[0][:100]))
    columns = [_column(cell) for cell in header]
    fields = [column[0] for column in columns if isinstance(column, tuple) and column[0]]
    if not fields:
        raise refuse("file", f'"{path}" has no header row of field names, such as optics.family,main_diameter')
    problems = [column for column in columns if isinstance(column, Problem)]
    problems += [Problem(f, f"{f} heads two columns") for f in dict.fromkeys(fields) if fields.count(f) > 1]
    if problems:
        raise DesignError(*(Problem(p.field, f'"{path}", line {number + 1}: {p.message}') for p in problems))
    reader = csv.reader(io.StringIO("\n".join(text.split("\n")[number + 1 :])), delimiter=mark, skipinitialspace=True)
    rows = [(number + 1 + reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    rows = [(line, cells) for line, cells in rows if any(cells) and cells != [cell.strip() for cell in header]]
    return rows, [column if isinstance(column, tuple) else None for column in columns]


def _column(heading: str) -> tuple[str, str] | Problem | None:
    """The field and the unit; no field for a column of remarks, and None for an empty heading."""
    name, _, unit = unicodedata.normalize("NFKC", heading).strip().strip('"').replace("[", "(").partition("(")
    if not name.strip():
        return None
    if fold(name).removesuffix("s") in _REMARKS:
        return "", ""
    try:
        return swept_field(name.strip()[:100]), unit.strip(" )]")
    except DesignError as error:
        return error.problems[0]
