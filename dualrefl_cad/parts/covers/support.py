"""The support: plastic from the horn to the subreflector's face, which centres it."""

import math
from typing import NamedTuple

import numpy as np

from ...design import tables
from ...design.schema import filled
from ...design.units import Scale, tidy
from ...errors import refuse
from ...feeds.horn import Horn, cut_at
from ...geometry.curve import Curve
from ...geometry.figures import crossing_itself
from ...geometry.spline import with_corners
from ...geometry.vectors import Array, norm
from ..common.antenna import Antenna
from ..common.pen import Pen
from ..common.shapes import Outline, Part, sampled
from .plastics import adhesive, cover, stuff_of, with_material

USUAL_MATERIALS = {"solid": "ptfe", "shell": "polycarbonate", "foam": "foam"}
_TUBE = 1.3  # a mouth of up to this many waveguide diameters is a plain tube's
_SHELL_WALL, _THINNEST = 1 / 30, 0.5  # wavelengths, and mm
_SLEEVE, _SLEEVE_WALL, _LAND = 0.25, 0.12, 0.08  # wavelengths: over the horn's lip; and the cylinder under the sub
# The default plug, in waveguide diameters: its seat, its taper, the blunt tip's radius, and the guide left behind it.
_SEAT, _TAPER, _TIP, _CLEAR = 0.5, 1.5, 0.08, 0.6
_HANGING = 0.9  # of the narrowest radius, for a taper that must not touch a horn's teeth
_UNDERCUT = 0.02  # of the waveguide's diameter: less than this is no slot
_SNAP = 0.02  # wavelengths: an end that is this near the metal is on it


class Mouth(NamedTuple):
    """The front of a horn."""

    z: float
    inner: float
    outer: float


def mouth_of(horn: Horn) -> Mouth:
    r, z = np.vstack([curve.points[:, ::2].reshape(-1, 2) for curve in (*horn.inside, *horn.bare)]).T
    return Mouth(float(z.max()), float(r[np.isclose(z, z.max(), rtol=1e-9, atol=1e-9)].min()), float(r.max()))


def takes_a_plug(horn: Horn) -> bool:
    """Whether a solid that fills it can be pushed in: it has no slots."""
    steps = sampled(horn.inside, 33)
    return bool((np.maximum.accumulate(steps) - steps).max() < _UNDERCUT * horn.waveguide_diameter)


def wave_for(antenna: Antenna) -> float:
    assert antenna.horn is not None
    return antenna.scale.wave or antenna.horn.waveguide_diameter / 0.8


def sized_support(antenna: Antenna, table: tables.Support) -> tables.Support:
    horn = antenna.horn
    assert horn is not None
    tube = horn.aperture_diameter <= _TUBE * horn.waveguide_diameter
    usual = "shell" if table.thickness else "foam" if table.material == "foam" else None
    style = table.style or usual or ("solid" if tube or table.side or table.plug else "shell")
    for name, styles in (("thickness", ("shell",)), ("side", ("solid", "foam")), ("plug", ("solid",))):
        if getattr(table, name) and style not in styles:
            raise refuse(f"support.{name}", f"""is for the style {" or ".join(styles)}, and this one's is {style}""")
    wall = tidy(max(_SHELL_WALL * wave_for(antenna), _THINNEST), antenna.scale) if style == "shell" else None
    return with_material(filled(table, style=style, thickness=wall), USUAL_MATERIALS[style])


def support_part(antenna: Antenna, table: tables.Support, sub: Part) -> Part:
    horn, stuff, wave = antenna.horn, stuff_of(table), wave_for(antenna)
    assert horn is not None and sub.face is not None
    face, mouth = sub.face.reversed(), mouth_of(horn)
    if face.end[1] < mouth.z + 2 * _LAND * wave or face.points[..., 1].min() <= mouth.z:
        raise refuse(
            "support", "has no room, since the subreflector reaches the horn's mouth; lengthen optics.path_length"
        )
    if table.thickness:
        outline = _shell(mouth, face, table.thickness, wave, _collar(antenna, sub, _SLEEVE * wave))
    else:
        outline = _solid(horn, table, face, wave, antenna.scale)
    if (place := crossing_itself(outline)) is not None:
        field, show = "support." + ("side" if table.side else "plug" if table.plug else "style"), antenna.scale.show
        raise refuse(field, f"gives an outline that crosses itself at r = {show(place[0], 4)}, z = {show(place[1], 4)}")
    bonds = adhesive(stuff, "support to feed"), adhesive(stuff, "sub to support")
    notes = (("Wall of the cone", table.thickness),) if table.thickness else ()
    return cover("support", "support", outline, stuff, table.thickness or _LAND * wave, notes=notes, fasteners=bonds)


def usual_side(horn: Horn, style: str | None, edge: Array, wave: float) -> Array:
    """A cone from the horn's lip, or from a sleeve over it, to a land under the subreflector's `edge`."""
    mouth, plugged = mouth_of(horn), style == "solid" and takes_a_plug(horn)
    return np.array([(mouth.outer + _SLEEVE_WALL * wave * (not plugged), mouth.z), (edge[0], edge[1] - _LAND * wave)])


def usual_plug(horn: Horn) -> Array:
    """A taper: from a seat in the waveguide, or in a horn with slots, from the mouth's plane."""
    size, mouth = horn.waveguide_diameter, mouth_of(horn)
    if takes_a_plug(horn):
        room = horn.back + _CLEAR * size
        base = min(max(min(horn.throat, mouth.z - _SEAT * size), room + _SEAT * size), mouth.z)
        tip, radius = min(max(base - _TAPER * size, room), base), float(np.interp(base, *sampled(horn.inside).T[::-1]))
    else:
        r, z = sampled(horn.inside).T
        base, tip = mouth.z, max(mouth.z - _TAPER * size, horn.back + _CLEAR * size)
        radius = _HANGING * float(r[z >= min(tip, z.max())].min())
    return np.array([(0, tip), (_TIP * size, tip), (radius, base)])


def _solid(horn: Horn, table: tables.Support, face: Curve, wave: float, scale: Scale) -> Outline:
    """Of foam too. It runs out along the face, down its side, and in over the horn."""
    mouth, snap = mouth_of(horn), _SNAP * wave
    side = np.array(table.side) if table.side else usual_side(horn, table.style, face.end, wave)
    side = _between(side[::-1] if side[0, 1] > side[-1, 1] else side, mouth, face, snap, scale)
    (foot, _), (head, _) = side[[0, -1]]
    pen = Pen(face.within(0, head)).to((head, face.height(head))).along(*_smooth(side[::-1], wave)).to((foot, mouth.z))
    plugged = table.style == "solid" and takes_a_plug(horn)
    if not plugged and foot < mouth.outer + snap:
        least = scale.at_least(mouth.outer + snap)
        raise refuse("support.side", f"must start at r = {least} or more, for a sleeve over the horn's lip")
    if not plugged:
        end = mouth.z - _SLEEVE * wave
        pen.to((foot, end), (mouth.outer, end), (mouth.outer, mouth.z))
    if table.style == "foam":
        return pen.to((0, mouth.z)).closed()
    plug = np.array(table.plug) if table.plug else usual_plug(horn)
    plug = plug[::-1] if plug[0, 0] > plug[-1, 0] else plug
    if plug[0, 0] > 0 or plug[-1, 1] > mouth.z + snap / 100:
        raise refuse("support.plug", f"must start on the axis, and end behind the mouth at z = {scale.show(mouth.z)}")
    plug[-1, 1] = min(plug[-1, 1], mouth.z)
    seat = _wall_from(horn, plug[-1, 1]) if plugged else ()
    if seat:
        plug[-1] = seat[-1].end if plug[-1, 0] > seat[-1].end[0] - snap else plug[-1]
        pen.along(*seat)
    else:
        pen.to((plug[-1, 0], mouth.z))
    return pen.along(*_smooth(plug[::-1], wave)).closed()


def _between(side: Array, mouth: Mouth, face: Curve, snap: float, scale: Scale) -> Array:
    """With its ends on the metal where they are all but there."""
    side = side.astype(float)
    side[0, 0] = mouth.outer if abs(side[0, 0] - mouth.outer) < snap / 10 else side[0, 0]
    side[-1, 0] = face.end[0] if abs(side[-1, 0] - face.end[0]) < snap / 10 else side[-1, 0]
    low, high = mouth.z, face.height(side[-1, 0])
    if side[0, 1] < low - snap or side[-1, 1] > high + snap or side[:, 0].min() <= 0:
        raise refuse(
            "support.side",
            f"must keep clear of the axis, between the horn's mouth at z = {scale.show(low)} and the subreflector at "
            f"z = {scale.show(high)}",
        )
    side[0, 1] = low if side[0, 1] < low + snap else side[0, 1]
    side[-1, 1] = high if side[-1, 1] > high - snap else side[-1, 1]
    return side


def _smooth(points: Array, wave: float) -> tuple[Curve, ...]:
    return with_corners(points, 1e-4 * wave)


def _wall_from(horn: Horn, z: float) -> tuple[Curve, ...]:
    """The horn's inside, from its mouth back to that height."""
    wall = tuple(curve.reversed() for curve in reversed(horn.inside))
    return cut_at(wall, max(z, horn.back + horn.thickness))[0]


def _collar(antenna: Antenna, sub: Part, most: float) -> float:
    """How far a shell may reach up round the subreflector's rim: nothing where legs or a flange are in the way."""
    assert sub.face is not None
    rim = [curve for curve in sub.outline if curve.kind == "line" and np.allclose(curve.end, sub.face.start)]
    upright = rim and math.isclose(rim[0].start[0], rim[0].end[0]) and not antenna.design.struts
    return min(float(rim[0].start[1] - rim[0].end[1]), most) if upright else 0.0


def _shell(mouth: Mouth, face: Curve, wall: float, wave: float, collar: float) -> Outline:
    """A sleeve over the horn's lip, a cone, and a land under the face's edge with any collar."""
    (radius, edge), end = face.end, mouth.z - _SLEEVE * wave
    foot = np.array([max(mouth.inner, mouth.outer - wall), mouth.z + wall])
    head = np.array([radius - (wall if collar else 2 * wall), 0])
    head[1] = min(edge, face.height(head[0])) - wall
    across = wall * float(norm(head - foot)) / max(head[1] - foot[1], wall / 10)  # the cone's width along r
    outside = [mouth.outer + wall, radius + wall * bool(collar)]
    sleeve, ring = (
        inside[0] + across if abs(inside[0] + across - r) < wall / 4 else r
        for inside, r in zip((foot, head), outside, strict=True)
    )
    pen = Pen(face.within(head[0], radius)).to((radius, edge + collar), (ring, edge + collar), (ring, head[1]))
    pen.to(np.add(head, (across, 0)), np.add(foot, (across, 0)), (sleeve, foot[1]), (sleeve, end), (mouth.outer, end))
    return pen.to((mouth.outer, mouth.z), (foot[0], mouth.z), foot, head).closed()
