"""Default sizes that the ray checks need as well as the parts. All lengths are in mm."""

from ..errors import refuse
from .fields import Table, is_length
from .hardware import BOLTS
from .schema import T, replace
from .tables import Feed, Horn, Reflector
from .units import MM_PER, Scale, significant

MAIN_WALL, SUB_WALL = 1 / 400, 1 / 50
"""Default thickness over diameter."""
DEFAULT_TAPER = 12.0
EDGE_DISTANCE = 1.5
"""Least advisable distance from a hole's centre to an edge, in bolt diameters."""


def tidy(mm: float, scale: Scale) -> float:
    """Rounded up to three digits in the design's unit, as a shop would like to read it."""
    return significant(mm / MM_PER[scale.unit], "up") * MM_PER[scale.unit]


def filled(table: T, **defaults: object) -> T:
    """`table` with defaults in the fields that have no value."""
    return replace(table, **{name: value for name, value in defaults.items() if getattr(table, name) is None})


def adopt(table: T, complete: T, scale: Scale) -> T:
    """`table`, in the design's unit, with its gaps filled from its `complete` copy in mm."""
    changes: dict[str, object] = {}
    for name, value in complete:
        own = getattr(table, name)
        if isinstance(own, Table):
            changes[name] = adopt(own, value, scale)
        elif own is None and value is not None:
            length = is_length(type(table), name)
            changes[name] = float(f"{value / MM_PER[scale.unit]:.12g}") if length else value
    return replace(table, **changes)


def flange_width(reflector: Reflector, diameter: float, wall: float, scale: Scale) -> float:
    """Zero without a flange. `wall` is MAIN_WALL or SUB_WALL."""
    rim = reflector.rim
    if rim.style != "flange":
        return 0.0
    thickness = reflector.thickness or wall * diameter
    for_bolts = 2 * EDGE_DISTANCE * BOLTS[rim.bolts.size].nominal + thickness if rim.bolts else 0.0
    return rim.width or tidy(max(diameter / 60, 4 * thickness, for_bolts), scale)


def with_model(feed: Feed) -> Feed:
    """A file's polarisation and phase centre stay open, since they are found from it."""
    if feed.file is None:
        for name in ("set", "phase_center"):
            if getattr(feed, name):
                raise refuse(f"feed.{name}", "describes a pattern file, so it needs feed.file")
        return filled(feed, model="cos_q", edge_taper=DEFAULT_TAPER, polarization="x")
    for name in ("model", "edge_taper", "edge_taper_e", "edge_taper_h", "taper_angle"):
        if getattr(feed, name) is not None:
            raise refuse(f"feed.{name}", "describes a modelled feed, so it cannot go with feed.file; drop one")
    return feed


def with_horn(feed: Feed, scale: Scale) -> Feed:
    if feed.horn is None:
        return feed
    guide = feed.horn.waveguide_diameter
    horn: Horn = filled(feed.horn, waveguide_length=tidy(2 * guide, scale), thickness=tidy(guide / 10, scale))
    return replace(feed, horn=horn)


def need(value: float | None) -> float:
    """A length whose default has been filled in."""
    assert value is not None
    return value
