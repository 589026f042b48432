"""What the figures assume where a design is silent."""

from ..design.choices import CLASSICAL
from ..feeds.models import DEFAULT_TAPER
from ..parts.common.antenna import Antenna
from ..parts.defaults import bars
from ..parts.supports.legs import usual_diameter


def at_defaults(antenna: Antenna) -> tuple[str, ...]:
    """By value, and not by what was typed, so that a manifest's design gives the same list."""
    design, optics, show = antenna.design, antenna.optics, antenna.scale.show
    feed = antenna.feed
    tapered = feed.edge_taper == DEFAULT_TAPER and None in (feed.edge_taper_e, feed.edge_taper_h)
    follows = optics.family not in CLASSICAL and optics.blockage_diameter == optics.sub_diameter
    found = {
        f"optics.blockage_diameter = {show(optics.blockage_diameter)}": follows,
        "feed.model = cos_q": feed.model == "cos_q",
        f"feed.edge_taper = {DEFAULT_TAPER:g} dB": tapered,
        "feed.polarization = x": feed.polarization == "x",
        "main.surface_rms = 0": not design.main.surface_rms,
        "sub.surface_rms = 0": not design.sub.surface_rms,
        "no struts": not design.struts,
    }
    if design.struts:
        own = bars(antenna)[0].diameter
        found[f"struts.diameter = {show(own)}"] = own == usual_diameter(antenna, bool(design.struts.fittings))
    return tuple(text for text, holds in found.items() if holds)
