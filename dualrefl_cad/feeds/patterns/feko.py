"""FEKO .ffe."""

import re

from .table import Lines, Samples, from_spherical, numbers_in, pairs

_COLUMNS = ("theta", "phi", "re(etheta)", "im(etheta)", "re(ephi)", "im(ephi)")


def read_ffe(text: str) -> list[Samples]:
    lines = Lines(text, comment=("##", "**"))
    sets: list[Samples] = []
    while lines or not sets:
        sets.append(_block(lines))
    return sets


def _block(lines: Lines) -> Samples:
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
    rows = lines.rows(n_theta * n_phi, len(names))[:, [names.index(name) for name in _COLUMNS]]
    return Samples(rows[:, 0], rows[:, 1], from_spherical(pairs(rows[:, 2:]), rows[:, 1]), keys.get("frequency"))
