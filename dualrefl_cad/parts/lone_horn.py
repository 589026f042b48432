"""A horn without a dish. It is traced in one that stands in, far off, and that is no part of any result."""

import math

import numpy as np

from ..design import tables
from ..design.horn_table import from_the_throat, in_diameters
from ..design.schema import Design, scale_of
from ..errors import DesignWarning, refuse
from ..optics.conics import Inputs
from ..optics.solver import Optics, from_inputs

_USUAL_EDGE = 30.0  # degrees
_WIDEST_SINE = 0.85  # a mouth of D wavelengths is about 12 dB down where sin θ = 1/D
_FOR_A_DISH = ("shaping", "struts", "support", "shroud", "radome")


def stand_in(design: Design) -> tuple[Optics, list[DesignWarning]]:
    """Optics with the edge angle that the horn is designed and judged for; and a note, if that is our choice."""
    for name in _FOR_A_DISH:
        if getattr(design, name):
            raise refuse(name, "needs a dish; add [optics], or drop it")
    for name, plain in (("main", tables.Main()), ("sub", tables.Sub())):
        if getattr(design, name) != plain:
            raise refuse("optics", f"is missing, and [{name}] needs it")
    if design.feed.mount or design.feed.file or design.export.moulds:
        field = "feed.mount" if design.feed.mount else "feed.file" if design.feed.file else "export.moulds"
        raise refuse(field, "needs a dish; add [optics], or drop it")
    edge = design.feed.taper_angle or _edge_for(design)
    message = f"with no dish, the horn's taper and phase centre are for ±{edge:g}°; feed.taper_angle sets that"
    notes = [DesignWarning("edge_angle_assumed", message, note=True)] * (design.feed.taper_angle is None)
    return from_inputs("cassegrain", Inputs(1e6, 1e5, 0.0, edge, 1e6 / math.tan(math.radians(edge / 2)))), notes


def _edge_for(design: Design) -> float:
    feed, scale = design.feed, scale_of(design)
    assert feed.horn is not None
    mouth = in_diameters(feed.horn, scale).aperture_diameter
    if feed.horn.profile:
        mouth = 2 * from_the_throat(np.array(feed.horn.profile))[-1, 0]
    if feed.f_over_d:
        return min(round(math.degrees(2 * math.atan(1 / (4 * feed.f_over_d)))), 85)
    if not (mouth and scale.wave):
        return _USUAL_EDGE
    return max(round(math.degrees(math.asin(min(scale.wave / mouth, _WIDEST_SINE)))), 1)
