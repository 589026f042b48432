"""The radiation patterns in NEC-2's printed output."""

import re

import numpy as np

from .lines import Lines
from .scan import SPHERICAL, Scan, Unreadable, as_gain

_NUMBER = re.compile(r"[-+]?\d*[.,]\d+(?:[eEdD][-+]?\d+)?")  # Fortran's columns may touch


def read_nec(text: str) -> list[Scan]:
    """The tables of one frequency make one pattern."""
    lines, frequency, within = Lines(text), None, False
    tables: dict[float | None, list[list[float]]] = {}
    while lines:
        line = lines.text("a line").upper()
        numbers = [float(word.replace(",", ".").replace("D", "E")) for word in _NUMBER.findall(line)]
        if re.match(r"FREQUENCY\s*[:=].*MHZ", line) and numbers:
            frequency, within = numbers[0] * 1e6, False
        elif "RADIATION PATTERNS" in line:
            within = True
        elif within and re.match(r"[-+]?\d*[.,]\d", line):
            if len(numbers) != 11:
                cut = "" if lines else "; the file may be cut off"
                raise lines.error(f"expected 11 finite numbers in a row of the pattern, found {line[:60]!r}{cut}")
            tables.setdefault(frequency, []).append(numbers)
        elif tables.get(frequency) and ("---" in line or "- - -" in line or "DATA CARD" in line):
            within = within and bool(re.search("ANGLES|GAINS", line))
    if not tables:
        raise Unreadable("line 1: it has no rows under RADIATION PATTERNS; run NEC with an RP card")
    return [_scan(np.array(rows), frequency) for frequency, rows in tables.items()]


def _scan(rows: np.ndarray, frequency: float | None) -> Scan:
    field, absolute = as_gain(rows[:, [7, 9]] * np.exp(1j * np.radians(rows[:, [8, 10]])), rows[:, 4])
    return Scan(rows[:, :2], field, SPHERICAL, frequency=frequency, absolute=absolute)
