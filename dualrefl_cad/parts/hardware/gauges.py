"""Flat tools: a template of each face, and a gauge that sets the subreflector."""

from ...design.materials import stock
from ...design.units import tidy
from ...geometry.curve import Curve, line
from ..common.antenna import Antenna
from ..common.pen import Pen
from ..common.shapes import Outline, Part, Plate, flipped
from ..common.sizes import Sizes
from ..reflectors.faces import upright_faces

_CHECKING = "Hold it on a radius, with its end at the face's edge, and try the gap with feelers"


def gauges(antenna: Antenna, sizes: Sizes) -> list[Part]:
    main, sub = upright_faces(antenna)
    thickness = tidy(min(max(antenna.optics.sub_diameter / 50, 1), 6), antenna.scale)
    found = [
        _tool("main_template", _template(main), thickness, _CHECKING),
        _tool("sub_template", flipped(_template(sub)), thickness, _CHECKING),
    ]
    base, where = _base(antenna, sizes, main, thickness)
    if outline := _setting_gauge(antenna, sub.mapped(z=-1), base):
        use = f"Stand it on {where}, bring the sub down on it, turn it by 90° to centre both ways, and slide it out"
        found.append(_tool("setting_gauge", outline, thickness, use))
    return found


def _tool(name: str, outline: Outline, thickness: float, use: str) -> Part:
    size = 2 * max(float(abs(curve.points[..., 0]).max()) for curve in outline)
    return Part(
        name, "gauge", Plate(outline, thickness), outline, size, thickness, *stock("aluminium"),
        placements=(), notes=(("Thickness", thickness), ("Use", use)),
    )  # fmt: skip


def _template(face: Curve) -> Outline:
    """On the lit side of one radius of a face."""
    (inner, low), (outer, high) = face.start, face.end
    web, chord = (outer - inner) / 10, face.polyline(129)
    lift = web + float((chord[:, 1] - low - (high - low) * (chord[:, 0] - inner) / (outer - inner)).max())
    corners = (inner, low + lift), (outer, high + lift)
    return Pen(face.reversed()).to(*corners).closed()


def _base(antenna: Antenna, sizes: Sizes, main: Curve, thickness: float) -> tuple[list[Curve], str]:
    """The gauge's lower edge on the side x > 0, from outside to the axis; and what that stands on."""
    step = antenna.optics.sub_diameter / 25
    if horn := antenna.horn:
        mouth, lip = horn.phase_center_depth, float(max(horn.bare[0].end[0], horn.radius_at(horn.phase_center_depth)))
        step = min(step, horn.thickness)
        pen = Pen(line((lip + 2 * step, mouth - step), (lip, mouth - step))).to((lip, mouth), (0, mouth))
        return pen.curves, "the horn's mouth"
    (inner, top), hub = main.start, sizes.main.hub
    if hub and hub.bore > 2 * thickness and not antenna.design.feed.diameter:
        tongue, rest = (hub.bore**2 - thickness**2) ** 0.5 / 2, min(hub.bore / 2 + 2 * step, inner)
        return Pen(line((rest, top), (tongue, top))).to((tongue, top - step), (0, top - step)).curves, "the hub"
    seat = main.within(max(inner, step), max(inner, step) + 4 * step).reversed()
    clear = max(seat.start[1], seat.end[1], top) + step
    return Pen(seat).to((seat.end[0] / 2, clear), (0, clear)).curves, "the inner edge of the main reflector's face"


def _setting_gauge(antenna: Antenna, sub: Curve, base: list[Curve]) -> Outline | None:
    """It touches the last of the face, and has a step outside the rim. None where there is no room for one."""
    (radius, edge), outer = sub.end, antenna.obstacles.shadow_radius
    step = radius / 25
    low, seat = float(sub.polyline(129)[:, 1].min()) - step, sub.within(0.9 * radius, radius)
    if low < max(curve.points[..., 1].max() for curve in base) + step:
        return None
    pen = Pen(line((0, low), (0.8 * radius, low))).along(seat).to((outer, edge), (outer, edge + step))
    half = pen.to((outer + 3 * step, edge + step), (outer + 3 * step, low - step / 2)).along(*base).curves
    whole = Pen(half[1]).along(*half[2:], *(curve.mapped(r=-1).reversed() for curve in reversed(half)))
    return whole.closed()
