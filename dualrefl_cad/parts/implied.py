"""Tables that one key brings with it, so that `mount = true` is all that a design need say."""

from ..design import tables
from ..design.hardware import bolt_within
from ..design.schema import Design, filled, replace
from ..errors import refuse
from ..optics.solver import Optics


def is_carried(design: Design) -> bool:
    """Whether the subreflector hangs on a carrier."""
    return bool(design.sub.adjuster or (design.struts and design.struts.fittings))


def with_implied(design: Design, optics: Optics) -> Design:
    """It adds names and no lengths, so the design may be in any unit."""
    main, sub, struts = design.main, design.sub, design.struts
    _check(design)
    if design.feed.mount:
        hub = main.hub or tables.Hub()
        main = replace(main, hub=filled(hub, separate=True) if main.segments else hub)
    if main.hub and main.hub.separate:
        size = bolt_within(optics.main_diameter / 200, "M3" if optics.main_diameter > 200 else "M2")
        main = replace(main, hub=filled(main.hub, bolts=tables.Bolts(size=size)))
    if is_carried(design):
        sub = filled(sub, bolts=tables.BlindBolts(size=bolt_within(optics.sub_diameter / 22)))
        struts = struts and filled(struts, fittings=True)
    same = (main, sub, struts) == (design.main, design.sub, design.struts)
    return design if same else replace(design, main=main, sub=sub, struts=struts)


def _check(design: Design) -> None:
    main, sub, struts = design.main, design.sub, design.struts
    if design.feed.mount and not design.feed.horn:
        raise refuse("feed.mount", "needs a horn to hold; add [feed.horn], which may be empty")
    if design.feed.mount and main.hole_diameter:
        raise refuse("feed.mount", "needs a hub, so it cannot go with main.hole_diameter; drop that")
    if sub.adjuster and struts and struts.fittings is False:
        raise refuse("sub.adjuster", "needs struts.fittings: legs that meet the subreflector itself would fix it")
    if sub.adjuster and sub.bolts and sub.bolts.count not in (None, 3):
        raise refuse("sub.bolts.count", f"= {sub.bolts.count} cannot go with sub.adjuster, whose three screws they are")
    if design.support and not design.feed.horn:
        raise refuse("support", "needs a horn to stand on; add [feed.horn], which may be empty")
    if design.support and sub.adjuster:
        raise refuse("sub.adjuster", "cannot go with [support], which fixes the subreflector")
    if sub.adjuster_range and not sub.adjuster:
        raise refuse("sub.adjuster_range", "needs sub.adjuster = true")
    if main.bend_radius and main.segments:
        raise refuse("main.bend_radius", "is for a dish that is spun in one piece, so cannot go with main.segments")
    if design.export.mould_mounting and not design.export.moulds:
        raise refuse("export.mould_mounting", "needs export.moulds = true")
