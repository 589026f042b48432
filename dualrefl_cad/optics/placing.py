"""Where a face's table belongs along the axis. Published ones count z from the face's own vertex."""

import numpy as np

from ..design.units import Scale
from ..errors import DesignWarning, refuse
from ..geometry.curve import Curve
from ..geometry.vectors import Array

_AT_ZERO = 0.02  # of the face's depth
_NEAR, _FAR = 1e-3, 0.05  # of the main diameter: a gap that is only shaping; and one that is a mistake
_BETTER, _SAME_SHAPE = 3.0, 10.0  # times by which moving the table must shrink the gap


def counts_from_itself(face: Curve) -> bool:
    """Whether z is zero at one of its edges, or at the vertex of a parabola that goes on to the axis."""
    (inner, low), high, (d_r, d_z) = face.start, face.end[1], face.tangent(0)
    vertex = low - inner * d_z / d_r / 2
    return bool(min(abs(low), abs(high), abs(vertex)) <= _AT_ZERO * np.ptp(face.polyline(33)[:, 1]))


def placed(
    tables: dict[str, Curve], conics: dict[str, Curve], scale: Scale
) -> tuple[dict[str, Curve], list[DesignWarning]]:
    """Each that counts from itself, moved to where its conic is. A subreflector may count from the main vertex."""
    found, notes, size, lifts = {}, [], 2 * conics["main"].end[0], list[float]()
    for name, face in tables.items():
        conic, found[name] = conics[name], face
        inner, outer = max(face.start[0], conic.start[0]), min(face.end[0], conic.end[0])
        if inner >= outer:
            continue
        own, wanted = (_heights(each, np.linspace(inner, outer, 33)) for each in (face, conic))
        moves = [(sign, float(wanted[0] - sign * own[0])) for sign in (1, -1)]
        free = counts_from_itself(face)
        moves = moves if free or not lifts else [(1, lifts[0])]
        gap, (left, sign, lift) = _gap(own, wanted), min((_gap(s * own + up, wanted), s, up) for s, up in moves)
        if (free or lifts) and gap > max(_NEAR * size, _BETTER * left):
            found[name] = face.mapped(z=sign, lift=lift)
            notes.append(moved_note(name, lift, scale, sign < 0))
            lifts.append(lift)
        elif len(tables) == 1 and gap > max(_FAR * size, _SAME_SHAPE * left):
            raise refuse(
                f"{name}.profile",
                f"lies {scale.show(gap, 4)} along the axis from where [optics] puts that face; count its z from the "
                "feed's phase centre, or from its own vertex",
            )
    return found, notes


def moved_note(name: str, lift: float, scale: Scale, turned: bool = False) -> DesignWarning:
    message = f"{name}.profile does not count z from the feed, so it is {'turned over and ' * turned}moved "
    return DesignWarning("profile_placed", f"{message}by {scale.show(lift)}, to where [optics] puts it", note=True)


def _heights(face: Curve, radii: Array) -> Array:
    return np.asarray(face.at(face.where_r(radii))[:, 1])


def _gap(one: Array, other: Array) -> float:
    return float(abs(one - other).mean())
