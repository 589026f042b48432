"""All the parts of a design, checked against each other and against the rays."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ..design.schema import Design
from ..errors import DesignWarning, refuse
from ..geometry.curve import joined
from ..geometry.vectors import Array, dot, left, norm, unit
from ..optics.clearance import fate
from ..optics.rays import fan, strikes
from . import solver_views
from .antenna import Antenna, traced
from .bolts import spaced
from .carrier import carrier_parts
from .defaults import bars, sizes_of
from .fasteners import fasteners_of
from .feed import feed_parts
from .gauges import gauges
from .legs import fitted_legs, joint_warnings, length_tolerance
from .moulds import mould
from .petals import petals
from .record import written_out
from .reflectors import hub_plate, main_reflector, subreflector, upright_faces
from .shapes import Fastener, Outline, Part, Revolve, drilled, on_axis, sampled
from .sizes import Sizes
from .sockets import socket_parts
from .struts import check_bolts, strut
from .wall import least_wall

# These meet on mating faces, or pass through each other's holes, by construction.
_MATED = ({"socket", "strut"}, {"socket", "main"}, {"screw", "sub"}, {"screw", "carrier"})
_BUTTED = ({"strut", "main"}, {"strut", "sub"})


@dataclass(frozen=True)
class Assembly:
    design: Design
    """In its own units, with its defaults written out."""
    antenna: Antenna
    sizes: Sizes
    whole: dict[str, Part]
    """By name: main, sub, and any strut, feed and hardware, as uncut solids."""
    parts: tuple[Part, ...]
    """What is exported: as petals, sheets or sectors if the design says so, and with any moulds."""
    warnings: tuple[DesignWarning, ...]
    fasteners: tuple[Fastener, ...]

    @property
    def leg_error(self) -> tuple[float, float] | None:
        """The tolerance on the legs' length, and how far along the axis it moves the subreflector."""
        if not self.sizes.struts:
            return None
        leg = bars(self.antenna)[1][0]
        tolerance = length_tolerance(self.antenna, leg.length)
        return tolerance, tolerance / max(abs(float(leg.direction[1])), 1e-3)


def assemble(design: Design) -> Assembly:
    antenna = traced(design)
    sizes = sizes_of(antenna)
    whole, warnings = whole_parts(antenna, sizes)
    parts, more = _exported(antenna, sizes, whole)
    _check_sizes(antenna, parts)
    if pieces := [part for part in parts if part.name.startswith("petal")]:
        _check_overlaps(antenna, [*pieces, *(part for name, part in whole.items() if name != "main")])
    warnings = [*antenna.optics.warnings, *warnings, *more]
    bought = fasteners_of(sizes, whole.values(), pieces) if antenna.design.export.body == "solid" else ()
    return Assembly(written_out(design, antenna, sizes), antenna, sizes, whole, tuple(parts), tuple(warnings), bought)


def whole_parts(antenna: Antenna, sizes: Sizes) -> tuple[dict[str, Part], list[DesignWarning]]:
    """Uncut solids, which are clear of each other and of the rays."""
    mm = antenna.design
    (main, main_warnings), (sub, sub_warnings) = main_reflector(antenna, sizes.main), subreflector(antenna, sizes.sub)
    hub, held = sizes.main.hub, sizes.struts
    others = feed_parts(antenna, hub.feed_screws if hub else None)
    if held and mm.struts and mm.struts.fittings:
        fitted = fitted_legs(antenna, sizes.main, sizes.sub, held)
        feet, others = fitted.holes_in_the_main(), [*others, *socket_parts(fitted, sub.diameter)]
        check_bolts(antenna, main, sampled(others[-2].outline)[:, 0], feet[0].angles, fitted.half)
        main = replace(main, holes=(*feet, *main.holes), shape=drilled(Revolve(main.outline), (*feet, *main.holes)))
    elif held and mm.struts:
        others.append(strut(antenna, held, mm.struts, main, sub))
        main_warnings += joint_warnings(sizes.main, held)
    if sizes.sub.carried:
        others += carrier_parts(antenna, sizes.sub, sub, spaced(held.count, held.angle) if held else ())
    if hub and hub.separate:
        others.append(hub_plate(antenna, sizes.main, hub))
    whole = {part.name: part for part in (main, sub, *others)}
    if antenna.optics._focused:
        _check_rays(antenna, sizes, main, sub)
    _check_overlaps(antenna, list(whole.values()))
    return whole, [*main_warnings, *sub_warnings]


def _exported(antenna: Antenna, sizes: Sizes, whole: dict[str, Part]) -> tuple[list[Part], list[DesignWarning]]:
    design, export = antenna.design, antenna.design.export
    parts, warnings = list(whole.values()), []
    if export.body == "sheet":
        parts = [solver_views.as_sheet(part) for part in parts if part.role in ("main", "sub", "feed")]
        left_out = [
            name
            for name, there in (("struts", design.struts), ("hub", design.main.hub), ("carrier", sizes.sub.carried))
            if there
        ]
        if left_out:
            message = f'export.body = "sheet" leaves out the {" and the ".join(left_out)}; "solid" has every part'
            warnings.append(DesignWarning("sheet_omits_parts", message))
    elif sizes.main.segments and export.symmetry == "full":
        parts[:1] = petals(antenna, sizes.main, sizes.main.segments, parts[0])
        size, bed, show = 2 * antenna.obstacles.shadow_radius, sizes.main.segments.bed, antenna.scale.show
        if bed and size > min(bed[:2]):
            message = f"the subreflector is {show(size)} across, and main.segments.bed only {show(min(bed[:2]))}"
            warnings.append(DesignWarning("sub_larger_than_bed", message))
    elif design.main.segments:
        message = f"a {export.symmetry} model has the main reflector in one piece, without main.segments"
        warnings.append(DesignWarning("symmetry_omits_petals", message))
    if export.symmetry != "full":
        if sizes.struts:
            angles = spaced(sizes.struts.count, sizes.struts.angle)
            warnings += solver_views.asymmetry("the struts", angles, export.symmetry)
        for part in parts:
            for holes in part.holes:
                warnings += solver_views.asymmetry(f"the holes in {part.name}", holes.angles, export.symmetry)
        parts = [piece for part in parts for piece in solver_views.cut_to(part, export.symmetry)]
    if export.moulds:
        main, sub = upright_faces(antenna)
        parts += [
            mould("main", main, sizes.main, export, antenna.scale),
            mould("sub", sub, sizes.sub, export, antenna.scale),
        ]
    if design.sub.adjuster and (export.body, export.symmetry) == ("solid", "full"):
        parts += gauges(antenna, sizes)
    return parts, warnings


def _check_sizes(antenna: Antenna, parts: list[Part]) -> None:
    """Specks would come out of the kernel, or of float32, as something else."""
    tables = {"feed": "feed.horn", "strut": "struts", "mould": "export.moulds", "hub": "main.hub"}
    tables |= {"shim": "feed.mount", "socket": "struts.fittings"} | dict.fromkeys(("gauge", "screw", "carrier"), "sub")
    for part in parts:
        details = [float(norm(c.end - c.start)) for c in part.outline if c.kind == "line"]
        details += [float(c.start[0]) for c in part.outline if c.start[0] > 0]
        least = least_wall(part.outline)
        for size, limit in ((part.wall, least), (min(details, default=least), least / 100)):
            if size < limit:
                raise refuse(
                    tables.get(part.role, part.role),
                    f"gives the part {part.name} a detail of only {antenna.scale.show(size, 3)}; at its size and "
                    f"place that must be at least {antenna.scale.at_least(limit)}",
                )


def _check_rays(antenna: Antenna, sizes: Sizes, main: Part, sub: Part) -> None:
    """No ray that clears the faces may strike a wall, a rim or the hub."""
    rays = fan(antenna.optics, np.linspace(edge := 3e-3 if antenna.optics.shaped else 1e-5, 1 - edge, 200))
    clear = fate(antenna.optics, antenna.obstacles, rays) == 0
    for part, table in ((main, sizes.main), (sub, sizes.sub)):
        # The back is hidden by the face and the rim, so a ray that reached it would have crossed one.
        kinds = ("line",) if part is main and sizes.main.bend_radius else ("line", "circle")
        body = [c for c in part.outline if c.kind in kinds and not on_axis(c)]
        struck = clear & strikes(rays, body).any(axis=(0, 2))
        if not struck.any():
            continue
        share, show = f"in the way of {100 * struck.mean():.3g} % of the rays", antenna.scale.show
        if part is sub:
            raise refuse(
                "sub.rim",
                f"({table.rim.style}, {show(table.rim.width)} wide) stands {share}, which leave the "
                f"subreflector at up to {antenna.optics.upper_angle:.4g}°; use a narrower one, or a skirt",
            )
        hub = sizes.main.hub
        centre = f"its bore of {show(hub.bore)}" if hub else f"its hole of {show(2 * main.outline[0].start[0])}"
        raise refuse(
            "main.hub" if hub else "main.thickness",
            f"puts the main reflector's centre {share}, which pass through {centre}; "
            "widen that, make the part thinner, or lengthen optics.path_length",
        )


def _check_overlaps(antenna: Antenna, parts: list[Part]) -> None:
    for a, b in combinations(parts, 2):
        roles = {a.role, b.role}
        if len(roles) == 1 or roles in _MATED or (roles in _BUTTED and "carrier" not in {p.role for p in parts}):
            continue
        place = _crossing(a.outline, b.outline)
        if place is not None:
            show = antenna.scale.show
            field, remedy = "optics.path_length", "lengthen it, or make the walls and rims smaller"
            if "feed" in roles:
                field, remedy = "feed.horn", "make it smaller"
            if roles == {"feed", "main"}:
                inner = float(sampled(parts[0].outline)[:, 0].min())
                remedy += f", or widen main.hole_diameter or main.hub.bore from {show(2 * inner)}"
            raise refuse(
                field,
                f"makes the parts {a.role} and {b.role} overlap at diameter {show(2 * place[0], 4)}, "
                f"z = {show(place[1], 4)}; {remedy}",
            )


def _crossing(a: Outline, b: Outline) -> tuple[float, float] | None:
    """A point inside both sections, if there is one. Touching does not count, so `a` is drawn in by a hair."""
    (low_a, high_a), (low_b, high_b) = _box(a), _box(b)
    if (high_a < low_b).any() or (high_b < low_a).any():
        return None
    points, other, arcs = _drawn_in(sampled(a)), _drawn_in(sampled(b, 9)), joined(b)
    steps = np.diff(points, axis=0)
    starts, steps = points[:-1][norm(steps) > 0], steps[norm(steps) > 0]
    along, _ = arcs.meet(starts, steps / norm(steps)[:, None])
    hit = ((along >= 0) & (along <= norm(steps)[:, None])).any(axis=1)
    if hit.any():
        return tuple(starts[hit][0])
    for point, outline in ((points[1], b), (other[1], a)):  # one may lie wholly inside the other
        if (joined(outline).meet(point[None], np.array([[0.8, 0.6]]))[0] > 0).sum() % 2:
            return tuple(point)
    return None


def _box(outline: Outline) -> tuple[Array, Array]:
    """The least and greatest (r, z) of the control points, between which the arcs lie."""
    points = np.vstack([curve.points.reshape(-1, 2) for curve in outline])
    return points.min(axis=0), points.max(axis=0)


def _drawn_in(points: Array) -> Array:
    """A closed polygon, with each side moved into the figure by a millionth of its size."""
    hair = 1e-6 * float(np.ptp(points, axis=0).max())
    corners = points[norm(points - np.roll(points, 1, axis=0)) > hair]
    after = -left(unit(np.roll(corners, -1, axis=0) - corners))
    before = np.roll(after, 1, axis=0)
    moved = corners + hair * (before + after) / np.maximum(1 + dot(before, after), 0.05)[:, None]
    return np.vstack([moved, moved[:1]])
