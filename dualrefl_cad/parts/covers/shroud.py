"""The shroud and its lining. Both stand outside the aperture, so neither shades it."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

from ...design import tables
from ...design.schema import filled, replace
from ...design.tables.made import made_of
from ...design.units import tidy
from ...errors import refuse
from ...geometry.curve import joined, line
from ..common.antenna import Antenna
from ..common.pen import Pen
from ..common.shapes import Dielectric, Fastener, Part, rectangle
from ..reflectors.faces import MAIN_WALL, usual_wall
from .plastics import Stuff, adhesive, cover, needed_wave, stuff_of

ASSUMED_ABSORBER = Dielectric(1.6, 0.6)
_ABSORBER_DENSITY = 60.0  # kg/m³, of foam that is loaded with carbon
_LINING = 0.7  # of the longest wavelength
_LENGTH = 0.2  # of the diameter
CLEARANCE = 0.01  # of the diameter, between a cover and what is under it


class Seat(NamedTuple):
    """The front and the outside of a rim, for the next part to sit on."""

    z: float
    inner: float
    outer: float
    depth: float
    """For which its outside is a plain cylinder."""


def seat_on(main: Part, style: str, field: str) -> Seat:
    assert main.face is not None
    if style == "rolled":
        raise refuse("main.rim.style", f'= "rolled" gives the {field} nothing to sit on; use skirt, flange or none')
    lines = [curve for curve in main.outline if curve.kind == "line"]
    outer = max(float(curve.start[0]) for curve in lines)
    ends = [z for curve in lines for r, z in (curve.start, curve.end) if r > outer * (1 - 1e-9)]
    front = max(float(curve.polyline(33)[:, 1].max()) for curve in main.outline if curve.end[0] > 0.9 * outer)
    flat = [curve.start[0] for curve in lines if curve.start[1] == curve.end[1] == front]
    return Seat(front, float(min(flat, default=outer)), outer, front - float(min(ends)))


def sized_shroud(antenna: Antenna, table: tables.Shroud, seat: Seat, under: Sequence[Part]) -> tables.Shroud:
    scale, diameter, lining = antenna.scale, antenna.optics.main_diameter, table.absorber or tables.Absorber()
    top = max(float(joined(part.outline).points[..., 1].max()) for part in under)
    length = tidy(max(_LENGTH * diameter, top + CLEARANCE * diameter - seat.z), scale)
    if lining.thickness is None:
        lining = filled(
            lining, thickness=tidy(_LINING * needed_wave(antenna.design, "shroud.absorber.thickness"), scale)
        )
    if lining.thickness and not lining.material:
        lining = filled(lining, **ASSUMED_ABSORBER._asdict(), density=_ABSORBER_DENSITY)
    table = filled(table, length=length, thickness=tidy(usual_wall(diameter, MAIN_WALL), scale))
    return replace(table, absorber=lining)


def shroud_parts(antenna: Antenna, table: tables.Shroud, seat: Seat, main: Part) -> tuple[list[Part], Seat]:
    """With its own front. It stands on a flange, or else has a sleeve that goes over the rim."""
    assert table.length and table.thickness and table.absorber and table.absorber.thickness is not None
    wall, lining, top = table.thickness, table.absorber.thickness, seat.z + table.length
    if table.length < 2 * wall:
        least = antenna.scale.at_least(2 * wall)
        raise refuse("shroud.length", f"= {antenna.scale.show(table.length)} must be twice its wall, {least} or more")
    flanged = seat.inner < seat.outer
    bore, floor = max(seat.inner + lining, seat.outer), seat.z + wall * flanged
    pen = Pen(line((bore, floor), (bore, top))).to((bore + wall, top))
    if flanged:
        pen.to((bore + wall, seat.z), (seat.inner, seat.z), (seat.inner, floor))
    else:
        step, end = seat.z - wall, seat.z - max(seat.depth, wall)
        pen.to((bore + wall, step), (seat.outer + wall, step), (seat.outer + wall, end), (seat.outer, end))
        pen.to((seat.outer, floor))
    bolted = [each for each in main.holes if each.circle_diameter > 2 * seat.inner and each.lean is None]
    holes = tuple(dataclasses.replace(each, entry=floor, floor=seat.z) for each in bolted)
    stuff = Stuff(*made_of(table))
    bonds = () if holes else (adhesive(stuff, "shroud to main"),)
    parts = [
        cover("shroud", "shroud", pen.closed(), stuff, wall, holes=holes, fasteners=bonds, notes=(("Wall", wall),))
    ]
    if lining:
        foam = stuff_of(table.absorber)._replace(material=table.absorber.material or "absorber")
        bond = Fastener("adhesive", "contact", 0, 1, "absorber to shroud")
        outline = rectangle(bore - lining, bore, floor, top)
        parts.append(cover("absorber", "absorber", outline, foam, lining, fasteners=(bond,)))
    return parts, Seat(top, bore, bore + wall, table.length)
