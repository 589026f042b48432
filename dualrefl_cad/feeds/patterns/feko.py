"""FEKO .ffe."""

import re

from .lines import Lines, numbers_in, pairs
from .scan import SPHERICAL, Scan, as_gain

_COLUMNS = ("theta", "phi", "re(etheta)", "im(etheta)", "re(ephi)", "im(ephi)")


def read_ffe(text: str) -> list[Scan]:
    lines = Lines(text, comment=("##", "**"))
    sets: list[Scan] = []
    while lines or not sets:
        sets.append(_block(lines))
    return sets


def _block(lines: Lines) -> Scan:
    keys: dict[str, float] = {}
    names: list[str] = []
    while not names or lines.peek().startswith("#"):
        line = lines.text("the names of the columns").lower()
        if not line.startswith("#"):
            raise lines.error("expected a block's keys and column names, each on a line that starts with #")
        key, colon, value = line[1:].partition(":")
        if not colon:
            names = names or [name.strip(" '") for name in re.findall(r'"([^"]*)"', line)]
        elif found := numbers_in(value):
            keys[key.strip()] = found[0]
    counts = [keys.get(f"no. of {angle} samples") for angle in ("theta", "phi")]
    if not set(_COLUMNS) <= set(names) or None in counts:
        raise lines.error("the block must hold Etheta and Ephi over Theta and Phi, with their sample counts")
    n_theta, n_phi = (lines.count(count or 0, "a sample count") for count in counts)
    table = lines.rows(n_theta * n_phi, len(names))
    rows, total = table[:, [names.index(name) for name in _COLUMNS]], [n for n in names if n.endswith("(total)")]
    field, absolute = pairs(rows[:, 2:]), False
    if total:
        field, absolute = as_gain(field, table[:, names.index(total[0])])
    return Scan(rows[:, :2], field, SPHERICAL, frequency=keys.get("frequency"), absolute=absolute)
