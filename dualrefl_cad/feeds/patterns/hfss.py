"""HFSS .ffd."""

import re

import numpy as np

from .lines import Lines, numbers_in, pairs
from .scan import SPHERICAL, Scan


def read_ffd(text: str) -> list[Scan]:
    lines = Lines(text)

    def axis(name: str) -> tuple[float, float, int]:
        start, stop, count = lines.numbers(3, f"the first {name}, the last and their count")
        return start, stop, lines.count(count, f"the count of {name}")

    def labelled(what: str) -> float:
        line = lines.text(what)
        found = numbers_in(re.sub(r"(?i)^freq[a-z]*[\s,;]*", "", line))
        if not line.lower().startswith("freq") or found is None or len(found) != 1:
            raise lines.error(f"expected {what}, found {line[:60]!r}")
        return found[0]

    thetas, phis = axis("θ"), axis("φ")
    several = lines.peek().lower().startswith("freq")
    counted = several and lines.peek(1).lower().startswith("freq")
    sets = []
    for _ in range(lines.count(labelled("Frequencies N"), "the number of frequencies") if counted else 1):
        frequency = labelled("Frequency and its value in Hz") if several else None
        rows = lines.rows(thetas[2] * phis[2], 4)
        theta, phi = (a.ravel() for a in np.meshgrid(np.linspace(*thetas), np.linspace(*phis), indexing="ij"))
        sets.append(Scan(np.column_stack([theta, phi]), pairs(rows), SPHERICAL, frequency=frequency))
    lines.finish()
    return sets
