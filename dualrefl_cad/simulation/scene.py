"""A design as the field solver sees it: the outlines that are exported, and what drives them."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..design.tables.made import made_of
from ..design.units import LIGHT_SPEED
from ..errors import DesignWarning, refuse
from ..feeds.horn_field import closed, guide_of
from ..fullwave.bodies import Bodies, bodies_of
from ..fullwave.elements import Density
from ..fullwave.layout import Layout
from ..geometry.curve import Curve
from ..parts.assembly import whole_parts
from ..parts.common.antenna import Antenna
from ..parts.defaults import sizes_of

if TYPE_CHECKING:
    from ..parts.common.shapes import Part


@dataclass(frozen=True, eq=False)
class Scene:
    antenna: Antenna
    outlines: list[tuple[Curve, ...]]
    """In mm; a horn comes last."""
    roles: list[str]
    materials: list[str]
    diameter: float
    """To which the aperture efficiency is referred."""
    notes: tuple[DesignWarning, ...] = ()

    @property
    def polarization(self) -> str:
        return self.antenna.feed.polarization or self.antenna.source.polarization

    @property
    def circular(self) -> bool:
        return self.polarization not in ("x", "y")

    def bodies(self, frequency: float, density: Density, memory: float = math.inf) -> Bodies:
        wave, horn = LIGHT_SPEED / frequency, self.antenna.horn
        return bodies_of(
            Layout(self.outlines), guide_of(horn, wave, self.antenna.scale) if horn else None, wave, density, memory
        )


def scene_of(antenna: Antenna, feed_only: bool = False) -> Scene:
    horn, table = antenna.horn, antenna.design.feed.horn
    if feed_only and horn is None:
        raise refuse("feed.horn", "is missing, and there is no other feed that can be simulated alone")
    parts = [] if feed_only else list(whole_parts(antenna, sizes_of(antenna))[0].values())
    bodies = [part for part in parts if part.revolved and part.role != "feed"]
    outlines, materials = [part.outline for part in bodies], [part.material for part in bodies]
    if horn and table:
        outlines.append(closed(horn))
        materials.append(made_of(table)[0])
    diameter = horn.aperture_diameter if horn and feed_only else antenna.optics.main_diameter
    roles = [part.role for part in bodies] + ["feed"] * bool(horn)
    return Scene(antenna, outlines, roles, materials, diameter, _left_out(antenna, parts))


def _left_out(antenna: Antenna, parts: "list[Part]") -> tuple[DesignWarning, ...]:
    design = antenna.design
    found = {
        "bolt holes": any(part.holes for part in parts),
        "the petals' joints": bool(parts and design.main.segments),
        "the struts and any sockets, whose loss is from the ray budget": bool(parts and design.struts),
        "the feed's body (feed.diameter)": bool(parts and design.feed.diameter),
    }
    message = "the field solver leaves out " + "; ".join(name for name, there in found.items() if there)
    return (DesignWarning("simulation_omits", message, note=True),) if any(found.values()) else ()
