"""How the horn stands to the dish: the hole that it needs, and its focus."""

import math

from ...design.units import Scale, tidy
from ...errors import DesignWarning
from ...feeds import horn_rules
from ...feeds.horn import Horn
from ...feeds.horn_sizes import is_in_its_mouth
from ...geometry.curve import Curve
from ...optics.solver import faces, is_focused
from ..common.antenna import Antenna
from ..reflectors.faces import MAIN_WALL, usual_wall

_PLAY = 1.02  # a hole's diameter over the horn's
OUT_OF_FOCUS = 0.1
"""dB: the loss from which a horn's place is worth a word."""


def hole_for(horn: Horn, face: Curve, hole: float, wall: float, scale: Scale) -> float | None:
    """The diameter of a hole that clears the horn; None if this `hole` does, or the horn does not reach the dish."""
    radius = horn.radius_at(face.height(hole / 2))
    if (
        2 * radius <= hole
        or horn.back >= face.height(radius)
        or horn.phase_center_depth <= face.height(hole / 2) - wall
    ):
        return None
    for _ in range(8):  # a wider hole's edge lies further forward, where the horn may be wider
        radius = max(radius, horn.radius_at(face.height(_PLAY * radius)))
    return tidy(2 * _PLAY * radius, scale)


def clash_with_the_dish(antenna: Antenna) -> str | None:
    """What to change, if the hole or the bore that the design gives is too small for the horn."""
    horn, main, scale, face = antenna.horn, antenna.design.main, antenna.scale, faces(antenna.optics)[0]
    if horn is None or antenna.mount:
        return None
    if main.hub:
        top = face.height(antenna.obstacles.hole_radius)
        needed, bore = tidy(2 * _PLAY * horn.radius_at(top), scale), main.hub.bore
        tight = (
            bore is not None
            and bore < 2 * horn.radius_at(top) * (1 - 1e-9)
            and horn.back < top < horn.phase_center_depth
        )
        return f"make main.hub.bore {scale.show(needed)} or more" if tight else None
    wall = main.thickness or usual_wall(antenna.optics.main_diameter, MAIN_WALL)
    hole = hole_for(horn, face, 2 * antenna.obstacles.hole_radius * (1 + 1e-9), wall, scale)
    return f"make main.hole_diameter {scale.show(hole)} or more, or leave it out" if hole else None


def placing_warnings(antenna: Antenna) -> list[DesignWarning]:
    cure = clash_with_the_dish(antenna)
    found = [DesignWarning("horn_overlaps_dish", f"feed.horn does not pass through the dish; {cure}")] if cure else []
    return found + _in_its_mouth(antenna)


def _in_its_mouth(antenna: Antenna) -> list[DesignWarning]:
    """By the rules, for the jobs that solve no field. Those that do replace this note with a warning."""
    horn, table, wave = antenna.horn, antenna.design.feed.horn, antenna.scale.wave
    if (
        not (horn and table and wave and is_in_its_mouth(table) and is_focused(antenna.optics))
        or antenna.by_waves
        or antenna.through_plastic
    ):
        return []
    slope, edge = math.tan(math.radians(horn.cone_angle or 0)), math.radians(antenna.optics.edge_angle)
    depth, loss = horn_rules.defocus("conical", horn.aperture_diameter / wave, slope, edge)
    message = (
        f"feed.horn is placed with its mouth at the focus, but its phase centre is about "
        f"{antenna.scale.show(depth * wave, 2)} "
        f'behind that, which costs about {loss:.1f} dB; set feed.horn.style = "conical" to have it placed'
    )
    return [DesignWarning("horn_out_of_focus", message, note=True)] if loss > OUT_OF_FOCUS else []
