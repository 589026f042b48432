"""A table of numbers as an instrument or a spreadsheet saves it: any separator, titles above, remarks below."""

import csv
import math
import re
import unicodedata
from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_NUMBER = re.compile(r"([-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[ed][-+]?\d+)?|-inf(?:inity)?)\s*(°|deg|dbi?|mm)?")
_SPOILT = re.compile(r"([-+]?nan|\+?inf(inity)?|#?n/?a|#(div/0|value|ref|num|null)!|#name\?)(?![a-z])")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[ .,'’])\d{3}(?:(?P=mark)\d{3})*(?!(?P=mark))[.,]\d+")
"""Thousands marks are beyond doubt only beside a decimal mark of another kind."""
_SEPARATORS = ("\t", ";", ",", "|", " ")
_LOOKED_AT = 300  # lines, to find the separator
Row = list[float | None]


class Cells(NamedTuple):
    headings: list[str]
    """In lower case, with any row of units joined on; empty text where there is none."""
    values: NDArray[Any]
    """(rows, columns); NaN for an empty cell."""


def read_cells(text: str) -> Cells | None:
    """None if it holds no table of two columns or more. Raises ValueError, with the line, for a faulty one."""
    text = unicodedata.normalize("NFKC", text).lower().replace("−", "-").replace("–", "-")
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t;,|-="')]
    mark = max(_SEPARATORS, key=lambda mark: _merit([line for _, line in lines[:_LOOKED_AT]], mark))
    rows = [[_number(cell) for cell in _split(line, mark)] for _, line in lines]
    full = [index for index, row in enumerate(rows) if _is_data(row, mark)]
    if not full:
        return None
    counts = Counter(k for index in full for k in _numeric(rows[index]))
    columns = sorted(k for k, count in counts.items() if count > len(full) / 10)  # the others hold remarks
    first, last = (_end(rows, columns, ends) for ends in (full, full[::-1]))
    for index in (first - 1, last + 1):
        if 0 <= index < len(lines) and _is_spoilt(_split(lines[index][1], mark), columns):
            raise _fault(*lines[index], columns)
    above, table = [line for _, line in lines[:first]], []
    for (number, line), row in zip(lines[first : last + 1], rows[first:], strict=False):
        if line in above or _is_remark(line):
            continue
        values = [row[k] if k < len(row) else math.nan for k in columns]
        if None in values or (mark == " " and len(row) != len(columns)):
            raise _fault(number, line, columns)
        table.append(values)
    headings = _headings(above, mark, columns[-1] + 1)
    return Cells([headings[k] for k in columns], np.array(table)) if len(columns) > 1 else None


def _fault(number: int, line: str, columns: list[int]) -> ValueError:
    return ValueError(f"line {number}: expected {len(columns)} numbers, found {line.strip()[:60]!r}")


def _is_remark(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "!", "//")) and not _SPOILT.match(line.lstrip())


def _is_spoilt(cells: list[str], columns: list[int]) -> bool:
    """Is a line beside the table one of its rows, with a faulty first cell? Dropping it would cut the table short."""
    if len(cells) <= columns[-1] or len(columns) < 2:
        return False
    first, *others = (cells[k] for k in columns)
    if not all(_NUMBER.fullmatch(cell) for cell in others):
        return False
    # In a wider table such a line may hold the columns' angles.
    near_a_number = len(others) == 1 and not _is_remark(first) and re.fullmatch(r"|\D*[\d.,]+", first)
    return bool(_SPOILT.fullmatch(first) or near_a_number or re.fullmatch(r"[-+]?\d[\d.,'’ ]*", first))


def _number(cell: str) -> float | None:
    """NaN for an empty cell, and None for text. Accountants' brackets are a minus."""
    if not cell:
        return math.nan
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped["mark"], "")
    found = _NUMBER.fullmatch(f"-{cell[1:-1]}" if cell[0] + cell[-1] == "()" else cell.lstrip("'"))
    value = float(found[1].replace(",", ".").replace("d", "e")) if found else math.inf
    return None if value == math.inf else value


def _numeric(row: Row) -> list[int]:
    return [k for k, value in enumerate(row) if value is not None and not math.isnan(value)]


def _is_data(row: Row, mark: str) -> bool:
    return len(_numeric(row)) >= 2 and not (mark == " " and None in row)


def _merit(lines: list[str], mark: str) -> tuple[int, int]:
    """The rows of numbers that a separator gives, and then how few cells it leaves as text."""
    rows = [row for line in lines if _is_data(row := [_number(cell) for cell in _split(line, mark)], mark)]
    return len(rows), -sum(row.count(None) for row in rows)


def _end(rows: list[Row], columns: list[int], full: list[int]) -> int:
    """The first line of the data, going the way of `full`. One that starts with a number is data, however faulty."""

    def starts_well(index: int) -> bool:
        return 0 <= index < len(rows) and columns[0] in _numeric(rows[index])

    index = next((index for index in full if starts_well(index) and len(rows[index]) > columns[-1]), full[0])
    step = 1 if full[0] > full[-1] else -1
    while starts_well(index + step) and (step > 0 or len(rows[index + step]) == len(rows[index])):
        index += step
    return index


def _split(line: str, mark: str) -> list[str]:
    if mark == " ":
        return [cell.strip('"') for cell in line.split()]
    try:
        cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True)) if '"' in line else line.split(mark)
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _headings(above: list[str], mark: str, width: int) -> list[str]:
    """From the one or two lines just above the numbers that have a cell for each column."""
    found = [""] * width
    for line in reversed(above[-2:]):
        line = line.lstrip("#%!/ ")
        options = [_split(line, other) for other in (mark, ",", ";") if other != " "]
        # Among spaces, a unit or the word "plane" belongs to the heading before it.
        options += [
            re.split(r"\t|\s{2,}", line.strip()),
            re.split(r"\s+(?![\s(\[=]|plane|dbi?\b|deg)(?<!=\s)", line.strip()),
        ]
        options.append(line.split())
        cells = next((cells for cells in options if len(cells) == width or (len(cells) > width and mark != " ")), None)
        if cells is None or sum(map(bool, cells)) < min(2, width - 1):
            break
        found = [f"{cell} {below}".strip() for cell, below in zip(cells, found, strict=False)]
    return found
