"""What the pattern readers share: a cursor over lines of numbers."""

import re

import numpy as np

from ...geometry.vectors import Array
from .scan import Unreadable


class Lines:
    """The lines of a file from the top, less blank ones and those that start with `comment`."""

    def __init__(self, text: str, comment: tuple[str, ...] = ()) -> None:
        numbered = [(number, line.strip()) for number, line in enumerate(text.rstrip().split("\n"), 1)]
        self._lines = [(n, line) for n, line in numbered if line and not line.startswith(comment)]
        self._last, self._next = len(numbered), 0

    def __len__(self) -> int:
        return len(self._lines) - self._next

    def peek(self, ahead: int = 0) -> str:
        return self._lines[self._next + ahead][1] if ahead < len(self) else ""

    def error(self, cause: str) -> Unreadable:
        """About the line that was read last."""
        return Unreadable(f"line {self._lines[max(self._next - 1, 0)][0] if self._lines else 1}: {cause}")

    def text(self, what: str) -> str:
        if not self:
            raise Unreadable(f"line {self._last}: the file is cut off before {what}")
        self._next += 1
        return self._lines[self._next - 1][1]

    def numbers(self, count: int, what: str) -> list[float]:
        line = self.text(what)
        found = numbers_in(line.replace(",", ".") if count == 1 and "." not in line else line)
        if found is None or len(found) != count:
            cut = "" if self else "; the file may be cut off"
            raise self.error(f"expected {count} finite number{'s' * (count > 1)} for {what}, found {line[:60]!r}{cut}")
        return found

    def count(self, value: float, what: str) -> int:
        if value != int(value) or not 1 <= value <= 1e7:
            raise self.error(f"{what} must be a positive whole number, not {value:g}")
        return int(value)

    def rows(self, count: int, columns: int) -> Array:
        """(count, columns) numbers."""
        chosen = [line for _, line in self._lines[self._next : self._next + count]]
        try:
            table = np.array([line.split() for line in chosen], dtype=float)
            if table.shape == (count, columns) and (abs(table) < 1e100).all():
                self._next += count
                return table
        except ValueError:
            pass  # other separators, or a fault that the slow way will find
        return np.array([self.numbers(columns, f"row {i + 1} of {count}") for i in range(count)]).reshape(-1, columns)

    def finish(self) -> None:
        if self:
            self.text("")
            raise self.error("there is more data than the header announces")


def numbers_in(line: str) -> list[float] | None:
    """Separated by spaces, semicolons or commas, with decimal points or commas; None if it is not that."""
    decimal_commas = "." not in line and re.search(r"\d[;\s]+[-+\d]", line)
    line = line.replace(",", "." if decimal_commas else " ").replace("−", "-")
    # Fortran writes 1.0D-3, and leaves out the E before an exponent of three digits.
    line = re.sub(r"(?<=\d)[dD](?=[-+]?\d)|(?<=\d)(?=[-+]\d{3}\b)", "e", line)
    try:
        found = [float(word.strip('"')) for word in line.replace(";", " ").split()]
    except ValueError:
        return None
    return found if all(abs(value) < 1e100 for value in found) else None


def pairs(columns: Array) -> Array:
    """(n, 2) complex from four columns: real, imaginary, real, imaginary."""
    return np.asarray(columns[:, 0:4:2] + 1j * columns[:, 1:4:2])
