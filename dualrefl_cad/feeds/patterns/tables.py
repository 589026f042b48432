"""Patterns in columns: HFSS reports, and tables from a range or a spreadsheet."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...design.cells import Cells
from ...errors import DesignWarning
from ...geometry.vectors import Array
from .headings import Column, column_of
from .scan import SPHERICAL, Scan, Unreadable, from_circular

_LEVELS = ("db", "power", "field", "level")
_E, _H = (Column("level", phi=angle, plane=True) for angle in (0.0, 90.0))
_AXIS_MISMATCH = 3.0  # dB between two planes on the axis, which are one direction
_SHOULDER, _LEAST_FALL = 1.0, 6.0  # dB: how far a beam may ripple near its peak; and the least that it falls
_FLAT = DesignWarning(
    "pattern_phase_assumed", "feed.file holds no phase, so it is taken as flat about the phase centre"
)

Trace = dict[tuple[str, str], Array]
"""The values of one cut or map, by component and kind."""


def read_table(cells: Cells) -> list[Scan]:
    columns, warnings = _columns(cells)
    columns, turned = _the_right_way_up(cells.values, columns)
    warnings += turned
    by_frequency: dict[float | None, list[tuple[Array, Trace]]] = defaultdict(list)
    for frequency, angles, trace in _traces(cells.values, columns):
        by_frequency[frequency].append((angles, trace))
    levels = [column for column in columns if column.kind in (*_LEVELS, "re")]
    planes, scans = any(column.plane for column in levels), []
    for frequency, traces in by_frequency.items():
        fields = [_field(trace) for _, trace in traces]
        bases, phased = fields[0][1], all(field[2] for field in fields)
        if any(field[1] != bases for field in fields):
            raise Unreadable("its cuts do not all have the same components")
        cuts = [(angles, field[0]) for (angles, _), field in zip(traces, fields, strict=True)]
        if not bases and len(cuts) > 1:
            cuts = _matched_on_the_axis(cuts)
        angles, values = (np.vstack(parts) for parts in zip(*cuts, strict=True))
        held = np.isfinite(angles).all(axis=1) & np.isfinite(values).all(axis=1)
        absolute = all(column.gain for column in levels)
        notes = (*warnings, *(() if phased else (_FLAT,)))
        scans.append(Scan(angles[held], values[held], bases, "theta-phi", frequency, absolute, planes, notes))
    return scans


def _columns(cells: Cells) -> tuple[list[Column], list[DesignWarning]]:
    columns = [column_of(heading) for heading in cells.headings]
    kinds = [column.kind for column in columns]
    if not {*_LEVELS, "re"} & set(kinds):
        return _guessed(cells.values, columns[0] if kinds[0] == "theta" else Column("theta"))
    if "theta" not in kinds and not any(column.theta is not None for column in columns):
        if kinds[0] not in ("", "phase"):
            raise Unreadable("no column is headed theta or angle")
        columns[0] = Column("theta")
    if kinds.count("theta") > 1 and np.ptp([i for i, kind in enumerate(kinds) if kind == "theta"][:2]) == 1:
        raise Unreadable("it has two columns of angles side by side; head them theta and phi")
    for heading, column, values in zip(cells.headings, columns, cells.values.T, strict=True):
        if column.kind == "frequency" and not column.factor and np.nanmin(values) < 1e6:
            raise Unreadable(f'its column "{heading[:40]}" needs a unit, such as GHz')
    return columns, []


def _the_right_way_up(values: Array, columns: list[Column]) -> tuple[list[Column], list[DesignWarning]]:
    """Levels in dB that are about zero on the axis and grow away from it count down from the peak."""
    levels = [k for k, column in enumerate(columns) if column.kind in ("db", "level") and not column.gain]
    angles = next((values[:, k] for k, column in enumerate(columns) if column.kind == "theta"), None)
    if not levels or angles is None:
        return columns, []
    main = next((k for k in levels if columns[k].component != "cross"), levels[0])
    own = values[:, main] * columns[main].factor
    on_the_axis = own[np.nanargmin(abs(angles))]
    if not (np.nanmin(own) > -_SHOULDER and abs(on_the_axis) <= _SHOULDER and np.nanmax(own) > _LEAST_FALL):
        return columns, []
    turned = [c._replace(kind="db", factor=-c.factor) if k in levels else c for k, c in enumerate(columns)]
    message = "the levels in feed.file grow from zero on the axis, so they are read as dB down from the peak"
    return turned, [DesignWarning("pattern_levels_assumed", message, note=True)] * (columns[main].factor > 0)


def _guessed(values: Array, angle: Column) -> tuple[list[Column], list[DesignWarning]]:
    """For a table with no headings. Two planes agree on the axis, and fall away from it; a phase need not."""
    width, nearest = values.shape[1], int(np.nanargmin(abs(values[:, 0])))
    if np.nanmin(values[:, 1]) > -_SHOULDER and abs(values[nearest, 1]) <= _SHOULDER < np.nanmax(values[:, 1]) / 2:
        values = values * [1, *[-1] * (width - 1)]  # they count down
    axis = int(np.nanargmax(values[:, 1]))

    def is_level(k: int) -> bool:
        own = values[:, k]
        return bool(
            abs(own[axis] - values[axis, 1]) < 1 and np.nanmax(own) < own[axis] + 3 and np.nanmin(own) < own[axis] - 1
        )

    phase_e, phase_h = _E._replace(kind="phase"), _H._replace(kind="phase")
    if width == 2:
        return [angle, Column("level")], []
    if len(np.unique(values[:, 0])) < 0.9 * len(values) or width > 5:
        raise Unreadable("its columns need headings, such as theta, phi, gain dB")
    if width == 3 and is_level(2):
        columns, said = [_E, _H], "E plane, H plane"
    elif width == 3:
        columns, said = [Column("level"), Column("phase")], "level, phase"
    elif width == 4 and np.array_equal(abs(values[:, 0]), abs(values[:, 2])):
        columns, said = [_E, angle, _H], "E plane, angle, H plane"
    elif width == 5 and is_level(3):
        columns, said = [_E, phase_e, _H, phase_h], "E plane, its phase, H plane, its phase"
    elif width == 5 and is_level(2):
        columns, said = [_E, _H, phase_e, phase_h], "E plane, H plane, E phase, H phase"
    else:
        raise Unreadable("its columns need headings, such as angle, E plane dB, H plane dB")
    message = f"feed.file has no headings; its columns are taken as angle, {said}. Head them if that is wrong"
    return [angle, *columns], [DesignWarning("pattern_columns_assumed", message)]


def _traces(values: Array, columns: list[Column]) -> Iterator[tuple[float | None, Array, Trace]]:
    """The frequency, angles (n, 2) and values of each. A column goes with the last angles to its left."""
    swept = {
        c.kind: values[:, k] * (c.factor or 1)
        for k, c in reversed(list(enumerate(columns)))
        if c.kind in ("theta", "phi", "frequency")
    }
    groups: dict[tuple[float | None, ...], tuple[Array, Trace]] = {}
    before = Column("")
    for column, own in zip(columns, values.T, strict=True):
        if column.kind == "theta":
            swept["theta"] = own * column.factor
        elif column.kind in (*_LEVELS, "phase", "re", "im"):
            if column.kind == "phase" and column.component == "total" and column.phi is None and column.theta is None:
                column = before._replace(kind="phase", factor=column.factor)  # a bare "phase" is of the level before it
            fixed = {"theta": column.theta, "phi": column.phi}
            both = [swept.get(name, 0 * own) if at is None else np.full(len(own), at) for name, at in fixed.items()]
            _, trace = groups.setdefault((column.frequency, *fixed.values()), (np.column_stack(both), {}))
            if (column.component, column.kind) in trace and not (column.gain and before.gain):
                raise Unreadable("two of its columns hold the same thing; head them E plane and H plane, or with phi=")
            trace.setdefault((column.component, column.kind), own * column.factor)
            before = column
    for (frequency, _, _), (angles, trace) in groups.items():
        if "frequency" not in swept:
            yield frequency, angles, trace
        for value in np.unique(swept.get("frequency", [])):
            rows = swept["frequency"] == value
            yield float(value), angles[rows], {key: column[rows] for key, column in trace.items()}


def _component(trace: Trace, name: str) -> tuple[Array, bool] | None:
    """Its complex values, and whether they have a phase."""
    if (name, "re") in trace and (name, "im") in trace:
        return trace[name, "re"] + 1j * trace[name, "im"], True
    kind = next((kind for kind in _LEVELS if (name, kind) in trace), None)
    if kind is None:
        return None
    level = trace[name, kind]
    if kind == "level" and not np.nanmin(level) < 0:
        raise Unreadable('its levels could be in dB or linear; head the column with "dB", "power" or "field"')
    in_db = kind in ("db", "level") or np.nanmin(level) < 0
    size = 10 ** (level.clip(max=900) / 20) if in_db else level ** (0.5 if kind == "power" else 1)
    return size * np.exp(1j * np.radians(trace.get((name, "phase"), 0.0))), (name, "phase") in trace


def _field(trace: Trace) -> tuple[Array, tuple[str, ...], bool]:
    """The fullest description that the columns allow: components, their bases, and whether they have a phase."""
    held = {name: found for name in dict.fromkeys(key[0] for key in trace) if (found := _component(trace, name))}
    for first, second in (("theta", "phi"), ("right", "left"), ("co", "cross")):
        if first in held and second in held:
            pair, phased = np.column_stack([held[first][0], held[second][0]]), held[first][1] and held[second][1]
            if first == "right":
                return from_circular(*pair.T), ("ludwig-3", *SPHERICAL), phased
            if first == "co":
                return pair, ("ludwig-3",), held[first][1]
            if phased:
                return pair, SPHERICAL, True
            held.setdefault("total", (np.linalg.norm(pair, axis=1) + 0j, False))  # without phases they have no signs
    for name in ("total", "co", "right", "left"):
        if name in held:
            return held[name][0][:, None], (), held[name][1]
    raise Unreadable("it holds only part of the field; add the total, or both components")


def _matched_on_the_axis(cuts: list[tuple[Array, Array]]) -> list[tuple[Array, Array]]:
    """Cuts that were measured one by one, brought to one level and phase where they cross."""
    centres = [values[np.nanargmin(abs(angles[:, 0])), 0] for angles, values in cuts]
    peak = max(np.nanmax(abs(values)) for _, values in cuts)
    if any(np.nanmin(abs(angles[:, 0])) > 1e-6 for angles, _ in cuts) or not min(map(abs, centres)) > peak / 3:
        return cuts
    levels = 20 * np.log10(np.abs(centres))
    if np.ptp(levels) > _AXIS_MISMATCH:
        raise Unreadable(f"its cuts differ by {np.ptp(levels):.1f} dB on the axis, where they must agree")
    common = 10 ** (levels.mean() / 20)
    return [(angles, values * common / centre) for (angles, values), centre in zip(cuts, centres, strict=True)]
