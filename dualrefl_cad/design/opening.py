"""The door: from a design as it is typed to one that the geometry can use, in mm and with its profiles as points."""

from typing import Any, NamedTuple

from ..errors import DesignWarning
from .attachments import held, table_of
from .columns import outline_points
from .entries import label_of, value_in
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
    support = design.support and _read(design, _read(design, design.support, "support.side"), "support.plug")
    bodies = design.bodies and tuple(
        _read(design, body, f"bodies.{label_of(design.bodies, index)}.profile")
        for index, body in enumerate(design.bodies)
    )
    return Opened(replace(design, main=main, sub=sub, feed=feed, support=support, bodies=bodies), tuple(notes))


def _read(design: Design, table: T, field: str) -> T:
    if not isinstance(name := value_in(design, field), str):
        return table
    points = outline_points(table_of(design, field), field, name, design.units)
    return _with_points(table, points, field.rpartition(".")[2])


def _with_points(table: T, points: Any, key: str = "profile") -> T:
    return replace(table, **{key: tuple(map(tuple, points.tolist()))})
