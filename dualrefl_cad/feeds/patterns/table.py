"""What the pattern readers share: a cursor over lines of numbers, and the field's components."""

import re
from typing import NamedTuple

import numpy as np

from ...geometry.vectors import Array


class Unreadable(Exception):
    """Carries the cause, with its line where there is one."""


class Samples(NamedTuple):
    """One far field, in any order. Angles are in degrees; θ may be negative."""

    theta: Array
    phi: Array
    field: Array
    """(n, 2), complex: Ludwig 3 horizontal and vertical."""
    frequency: float | None = None
    absolute: bool = False
    """|E|² is the gain."""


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


def from_spherical(field: Array, phi: Array) -> Array:
    """Ludwig 3 from E_θ and E_φ."""
    cos, sin = np.cos(np.radians(phi)), np.sin(np.radians(phi))
    return np.column_stack([field[:, 0] * cos - field[:, 1] * sin, field[:, 0] * sin + field[:, 1] * cos])


def from_circular(right: Array, left: Array) -> Array:
    """The two linear components, where E_rhc = (E_h + jE_v)/√2."""
    return np.asarray(np.column_stack([right + left, -1j * (right - left)]) / np.sqrt(2))


def regridded(first: Array, second: Array, field: Array, where: tuple[Array, Array]) -> Array:
    """A field (len(first), len(second), 2) on a rectangular grid, interpolated at other points."""
    from scipy.interpolate import RectBivariateSpline

    if min(len(first), len(second)) < 4 or not (np.ptp(first) and np.ptp(second)):
        raise Unreadable("its grid needs at least 4 points each way")
    a, b = np.argsort(first), np.argsort(second)
    parts = np.ascontiguousarray(field[a][:, b]).view(float)
    values = [RectBivariateSpline(first[a], second[b], parts[..., k]).ev(*where) for k in range(4)]
    return pairs(np.column_stack(values))


def polar_grid(limit: float) -> tuple[Array, Array]:
    """θ and φ, in degrees, on which to resample a field that is known out to θ = `limit`."""
    theta, phi = np.meshgrid(np.linspace(0, limit, 181), np.arange(0, 360, 10.0))
    return theta.ravel(), phi.ravel()
