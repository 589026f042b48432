"""All the parts of a design, checked against each other and against the rays."""

from dataclasses import dataclass, replace

from ..design.attachments import held
from ..design.schema import Design
from ..errors import DesignWarning
from ..optics.solver import is_focused
from . import solver_views
from .checks import check_covers, check_feed, check_overlaps, check_rays, check_sizes
from .common.antenna import Antenna
from .common.bolts import spaced
from .common.shapes import COVERS, Fastener, Part, Revolve, drilled, sampled
from .common.sizes import Sizes
from .covers.covering import Covers, covers_of
from .defaults import bars, sizes_of
from .feed.horn import feed_parts
from .hardware.fasteners import fasteners_of
from .hardware.gauges import gauges
from .hardware.moulds import mould
from .record import written_out
from .reflectors.faces import upright_faces
from .reflectors.main import hub_plate, main_reflector
from .reflectors.petals import petals
from .reflectors.sub import subreflector
from .supports.carrier import carrier_parts
from .supports.legs import fitted_legs, joint_warnings, length_tolerance
from .supports.sockets import socket_parts
from .supports.struts import check_bolts, strut
from .tracing import traced


@dataclass(frozen=True)
class Assembly:
    design: Design
    """In its own units, with its defaults written out."""
    antenna: Antenna
    sizes: Sizes
    """For a horn alone, those of the dish that stands in."""
    whole: dict[str, Part]
    """By name: main, sub, and any strut, feed, hardware and covers, as uncut solids."""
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
    design = held(design)
    antenna = traced(design)
    sizes = sizes_of(antenna)
    whole, warnings, covers = whole_parts(antenna, sizes)
    parts, more = _exported(antenna, sizes, whole)
    check_sizes(antenna, parts)
    if pieces := [part for part in parts if part.name.startswith("petal")]:
        others = [part for part in whole.values() if part.role not in ("main", *COVERS)]
        check_overlaps(antenna, [*pieces, *others])
    warnings = [*antenna.optics.warnings, *warnings, *more]
    bought = fasteners_of(sizes, whole, pieces) if antenna.design.export.body == "solid" else ()
    return Assembly(
        written_out(design, antenna, sizes, covers), antenna, sizes, whole, tuple(parts), tuple(warnings), bought
    )


def whole_parts(antenna: Antenna, sizes: Sizes) -> tuple[dict[str, Part], list[DesignWarning], Covers]:
    """Uncut solids, which are clear of each other."""
    bare, warnings = _bare_parts(antenna, sizes)
    covers = covers_of(antenna, bare)
    check_covers(antenna, covers.parts, list(bare.values()))
    return bare | {part.name: part for part in covers.parts}, [*warnings, *covers.notes], covers


def _bare_parts(antenna: Antenna, sizes: Sizes) -> tuple[dict[str, Part], list[DesignWarning]]:
    """All but the covers. They are clear of the rays too."""
    if not antenna.has_a_dish:
        return {part.name: part for part in feed_parts(antenna, None)}, []
    mm = antenna.design
    (main, main_warnings), (sub, sub_warnings) = main_reflector(antenna, sizes.main), subreflector(antenna, sizes.sub)
    hub, legs = sizes.main.hub, sizes.struts
    others = feed_parts(antenna, hub.feed_screws if hub else None)
    if legs and mm.struts and mm.struts.fittings:
        fitted = fitted_legs(antenna, sizes.main, sizes.sub, legs)
        feet, others = fitted.holes_in_the_main(), [*others, *socket_parts(fitted, sub.diameter)]
        check_bolts(antenna, main, sampled(others[-2].outline)[:, 0], feet[0].angles, fitted.half)
        main = replace(main, holes=(*feet, *main.holes), shape=drilled(Revolve(main.outline), (*feet, *main.holes)))
    elif legs and mm.struts:
        others.append(strut(antenna, legs, mm.struts, main, sub))
        main_warnings += joint_warnings(sizes.main, legs)
    if sizes.sub.carried:
        others += carrier_parts(antenna, sizes.sub, sub, spaced(legs.count, legs.angle) if legs else ())
    if hub and hub.separate:
        others.append(hub_plate(antenna, sizes.main, hub))
    whole = {part.name: part for part in (main, sub, *others)}
    if is_focused(antenna.optics):
        check_rays(antenna, sizes, main, sub)
    check_overlaps(antenna, list(whole.values()))
    check_feed(antenna, list(whole.values()))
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
        left_out += [part.name for part in whole.values() if part.role in COVERS]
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
