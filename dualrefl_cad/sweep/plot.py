"""sweep.png: the efficiency, in full wave if there is that, over the first one or two swept fields that vary."""

import math
from pathlib import Path

import numpy as np

from ..drawing.figures import figure, render, shortened
from .table import read_rows

_MOST_LINES, _MOST_CELLS = 8, 200
_FULL_WAVE = "full_wave.aperture_efficiency"


def plot(table: Path) -> bytes | None:
    """Where more fields vary, each point shows the best over the others. None if there is nothing to show."""
    levels = _levels(table)
    varied = [name for name, values in levels.items() if len(values) > 1]
    varied = [name for name in varied if name != "swept.name"] or varied
    if not varied:
        return None
    names = varied[:2]
    if len(names) == 2 and len(levels[names[0]]) <= _MOST_LINES < len(levels[names[1]]):
        names.reverse()
    if len(names) == 2 and isinstance(levels[names[0]][0], str) and not isinstance(levels[names[1]][0], str):
        names.reverse()
    best = np.full([len(levels[name]) for name in names], np.nan)
    for row in read_rows(table):
        if _merit(row) and all(row[name] for name in names):
            place = tuple(_place(levels[name], row[name]) for name in names)
            best[place] = np.fmax(best[place], float(_merit(row)))
    labels = [name.removeprefix("swept.") for name in names]
    with figure(9, 5.5) as drawing:
        drawing.set_layout_engine("constrained")
        axes, x = drawing.add_subplot(), levels[names[0]]
        what = "least full-wave efficiency" if _FULL_WAVE in next(read_rows(table)) else "total efficiency"
        what += " (best over the other swept fields)" * (len(varied) > 2)
        if len(names) == 2 and len(levels[names[1]]) > _MOST_LINES:
            cells = axes.pcolormesh(np.array(x), np.array(levels[names[1]]), best.T, shading="nearest")
            drawing.colorbar(cells, label=what)
            axes.set(ylabel=labels[1], title="White: no such antenna" * bool(np.isnan(best).any()))
        else:
            for k, line in enumerate(best.reshape(len(x), -1).T):
                level = levels[names[-1]][k]
                axes.plot(
                    x,
                    line,
                    "o" if isinstance(x[0], str) else ".-",
                    label=level if isinstance(level, str) else f"{level:g}",
                )
            axes.set(ylabel=what)
            axes.grid()
            if len(names) == 2:
                axes.legend(title=labels[1])
        axes.set(xlabel=labels[0])
        return render(drawing, "png")


def _levels(table: Path) -> dict[str, list[float] | list[str]]:
    """Each swept field's values in the rows that exist; many numbers are gathered into even bins."""
    words: dict[str, dict[str, None]] = {}
    spans: dict[str, tuple[float, float]] = {}
    for row in read_rows(table):
        for name, cell in row.items():
            if name.startswith("swept.") and cell and _merit(row):
                if len(words.setdefault(name, {})) <= _MOST_CELLS:
                    words[name][cell] = None
                low, high = spans.get(name, (math.inf, -math.inf))
                spans[name] = np.minimum(low, _number(cell)), np.maximum(high, _number(cell))
    levels: dict[str, list[float] | list[str]] = {}
    for name, seen in words.items():
        if math.isnan(spans[name][0]):
            levels[name] = list(dict.fromkeys(shortened(word, 30) for word in seen))
        else:
            levels[name] = (
                sorted(map(float, seen))
                if len(seen) <= _MOST_CELLS
                else np.linspace(*spans[name], _MOST_CELLS).tolist()
            )
    return levels


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _place(levels: list[float] | list[str], cell: str) -> int:
    if isinstance(levels[0], str):
        return next((k for k, level in enumerate(levels) if level == shortened(cell, 30)), len(levels) - 1)
    return int(abs(np.subtract(levels, float(cell))).argmin())


def _merit(row: dict[str, str]) -> str:
    return row.get(_FULL_WAVE, row["efficiency.total"])
