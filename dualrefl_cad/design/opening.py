"""The door: from a design as it is typed to one that the geometry can use, in mm and with its profiles as points."""

from typing import Any, NamedTuple

from ..errors import DesignWarning
from .attachments import held, table_of, value_in
from .columns import outline_points
from .horn_table import horn_points
from .schema import Design, T, in_mm, replace, scale_of


class Opened(NamedTuple):
    design: Design
    notes: tuple[DesignWarning, ...]
    """Of what was assumed in reading its files."""


def opened(design: Design) -> Opened:
    design = in_mm(held(design))
    feed, notes = design.feed, list[DesignWarning]()
    if feed.horn and isinstance(feed.horn.profile, str):
        points, notes = horn_points(table_of(design, "feed.horn.profile"), feed.horn, scale_of(design))
        feed = replace(feed, horn=_with_points(feed.horn, points))
    main, sub = _read(design, design.main, "main.profile"), _read(design, design.sub, "sub.profile")
    return Opened(replace(design, main=main, sub=sub, feed=feed), tuple(notes))


def _read(design: Design, table: T, field: str) -> T:
    if not isinstance(name := value_in(design, field), str):
        return table
    return _with_points(table, outline_points(table_of(design, field), field, name, design.units))


def _with_points(table: T, points: Any) -> T:
    return replace(table, profile=tuple(map(tuple, points.tolist())))
