"""The designs of a sweep, each as changes to a base design."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..design.entries import value_in
from ..design.files import build, field_path
from ..design.schema import Design, as_data, wavelength_of
from ..design.tables import Axis
from ..design.units import MM_PER
from ..errors import DesignError, Problem, refuse

MAX_ROWS = 10_000_000
Point = dict[str, Any]
"""Values by their dotted names."""


@dataclass(frozen=True)
class Steps:
    """Evenly spaced values, without a list of them."""

    start: float
    step: float
    count: int

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float:
        value = self.start + index * self.step
        return float(f"{value:.12g}") if abs(value) > 1e-9 * abs(self.step) else 0.0


@dataclass(frozen=True)
class Points:
    """Every combination of `axes`, the last changing fastest; or else the `listed` points."""

    fields: tuple[str, ...]
    axes: tuple[Steps | tuple[Any, ...], ...] = ()
    listed: Sequence[Point] = ()

    def __len__(self) -> int:
        return math.prod(map(len, self.axes)) if self.axes else len(self.listed)

    def __getitem__(self, index: int) -> Point:
        if not self.axes:
            return self.listed[index]
        values = []
        for axis in reversed(self.axes):
            index, place = divmod(index, len(axis))
            values.append(axis[place])
        return dict(zip(self.fields, reversed(values), strict=True))

    def batches(self, start: int, size: int) -> Iterator[list[Point]]:
        for first in range(start, len(self), size):
            yield [self[index] for index in range(first, min(first + size, len(self)))]

    def values_of(self, field: str) -> set[Any]:
        """Of a field that holds text."""
        axis = self.axes[self.fields.index(field)] if self.axes and field in self.fields else ()
        return {
            *(axis if isinstance(axis, tuple) else ()),
            *(point[field] for point in self.listed if isinstance(point.get(field), str)),
        }


def base_of(design: Design) -> dict[str, Any]:
    """What the designs share, as plain values."""
    return {key: value for key, value in as_data(design).items() if key not in ("sweep", "optimize")}


def swept_field(name: str) -> str:
    """The field's dotted name as the schema spells it."""
    path = field_path(name)
    if path[0] in ("sweep", "optimize"):
        raise refuse(name, "cannot be swept")
    return ".".join(path)


def swept_value(design: Design, field: str) -> Any:
    """As the design took it."""
    if field == "wavelength":
        return (wave := wavelength_of(design)) and wave / MM_PER[design.units]
    return value_in(design, field)


def listed_points(points: Sequence[Mapping[str, Any]]) -> Points:
    listed = [{swept_field(name): value for name, value in point.items()} for point in points]
    return Points(tuple(dict.fromkeys(name for point in listed for name in point)), listed=listed)


def grid_points(design: Design) -> Points:
    if not design.sweep:
        raise refuse("sweep", 'is missing: add a [sweep] table, with lines such as "optics.edge_angle" = [30, 35, 40]')
    axes: dict[str, Steps | tuple[Any, ...]] = {}
    problems: list[Problem] = []
    for name, axis in design.sweep.items():
        try:
            if (field := swept_field(name)) in axes:
                raise refuse(f"sweep.{name}", "is swept twice")
            axes[field] = _axis(design, field, axis)
        except DesignError as error:
            problems += error.problems
    if problems:
        raise DesignError(*problems)
    if (count := math.prod(map(len, axes.values()))) > MAX_ROWS:
        raise refuse("sweep", f"has {count:,} designs, over the limit of {MAX_ROWS:,}")
    return Points(tuple(axes), tuple(axes.values()))


def _axis(design: Design, field: str, axis: Axis) -> Steps | tuple[Any, ...]:
    given = {name for name, value in axis if value is not None}
    if given == {"values"} and axis.values:
        return axis.values
    if given not in ({"start", "stop", "count"}, {"start", "stop", "step"}):
        raise refuse(f"sweep.{field}", "needs a list of values, or start and stop with either count or step")

    def number(value: object) -> float:
        """Text is read as the field itself reads it, with its units."""
        if isinstance(value, str):
            try:
                value = float(value)
            except ValueError:
                value = swept_value(build(base_of(design), {field: value}, Path()), field)
        if not isinstance(value, int | float) or not abs(value) < 1e100:
            raise refuse(f"sweep.{field}", "is a range, so its ends and step must be finite numbers")
        return value

    start, stop = number(axis.start), number(axis.stop)
    if axis.count:
        return Steps(start, (stop - start) / max(axis.count - 1, 1), axis.count)
    step = math.copysign(number(axis.step), stop - start)
    if not step or (stop - start) / step > MAX_ROWS:
        raise refuse(f"sweep.{field}.step", f"= {axis.step} gives over {MAX_ROWS:,} designs")
    return Steps(start, step, int((stop - start) / step + 1e-9) + 1)
