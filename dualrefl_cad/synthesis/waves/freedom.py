"""What the full-wave optimiser may move, as one vector `x` in wavelengths. Lengths are otherwise in mm.

Each face is its start plus a cubic spline, and so is a smooth horn's wall. A face stays a function of r and the wall
one of z, so none can undercut.
"""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...design.schema import scale_of
from ...design.units import tidy
from ...feeds.horn import Horn, ProfiledHorn
from ...geometry.curve import Curve
from ...geometry.vectors import Array
from ...parts.common.sizes import Mount
from ...parts.defaults import sizes_of
from ...parts.feed.mount import hub_needed
from ...parts.reflectors.faces import upright_faces
from .brief import Brief
from .splines import fitted
from .starts import Start, range_of

MAIN, SUB, HORN = "main", "sub", "feed"
SUB_RADIUS, HORN_SHIFT, _FIRST_COEFFICIENT = range(3)
"""The places of the variables in `x`."""

_SHARES = np.linspace(0, 1, 401)
# A spline's span in wavelengths, and its most spans. The subreflector is small and brightly lit, so it gets finer ones.
_SUB_SPAN, _MOST_SUB_SPANS = 0.25, 16
_MAIN_SPAN, _MOST_MAIN_SPANS = 0.7, 26
_HORN_SPAN, _FEWEST_HORN_SPANS, _MOST_HORN_SPANS = 0.4, 5, 12
# How far each variable may go. Further than this, another start is nearer.
_SUB_GROWTH = 0.3  # of its radius
_FACE_TRAVEL, _HORN_TRAVEL, _WALL_TRAVEL = 3.0, 2.0, 0.6  # wavelengths
_NARROWEST_WALL = 0.9  # of the waveguide's radius: clear of cut-off
_ROOM_TO_GROW = 0.25  # wavelengths on the diameter, round the horn where it passes the dish
_SPIGOT_RISE, _DISH_RISE = 0.5, 0.4  # wavelengths by which the dish's centre may come forward along the horn


class Run(NamedTuple):
    """A spline at its written points: a face's z against r, or a wall's r against z."""

    along: Array
    value: Array
    slope: Array
    bend: Array


class Shape(NamedTuple):
    """The variables by name."""

    sub_radius: float
    horn_shift: float
    """Toward the subreflector."""
    runs: dict[str, Run]
    """Of SUB, and of MAIN and HORN unless they are kept. A wall's z counts from the throat."""


class Freedom:
    """The variables of one start."""

    def __init__(self, brief: Brief, start: Start) -> None:
        self.brief, self.start, self.wave = brief, start, brief.wave
        antenna = start.antenna
        assert antenna.loose_horn is not None
        self.horn, self.sizes = antenna.loose_horn, sizes_of(antenna)
        main, sub = upright_faces(antenna)
        self.outer, self.sub_radius = float(main.end[0]), float(sub.end[0])
        self.mount = self._mount(main)
        self.inner = float(main.start[0]) if "main" in brief.keep else self._inner_radius(main)

        heights = -sub.at(sub.where_r(_SHARES * self.sub_radius))[:, 1]
        spans = min(math.ceil(self.sub_radius / self.wave / _SUB_SPAN), _MOST_SUB_SPANS)
        self.splines = {SUB: fitted(_SHARES, heights, spans, _FIRST_COEFFICIENT)}
        if "main" not in brief.keep:
            heights = _carried_in(main, self.inner + _SHARES * (self.outer - self.inner))
            spans = min(math.ceil((self.outer - self.inner) / self.wave / _MAIN_SPAN), _MOST_MAIN_SPANS)
            self.splines[MAIN] = fitted(_SHARES, heights, spans, self.count)
        if _is_smooth(self.horn) and "horn" not in brief.keep:
            flare, length = self.horn.inside[1], self.horn.flare_length
            r, z = flare.at(flare.spread(len(_SHARES))).T
            radii = np.interp(self.horn.throat + _SHARES * length, z, r)
            spans = min(max(round(length / self.wave / _HORN_SPAN), _FEWEST_HORN_SPANS), _MOST_HORN_SPANS)
            self.splines[HORN] = fitted(_SHARES, radii, spans, self.count)
            self.splines[HORN].start[0] = radii[0]

    @property
    def count(self) -> int:
        return int(max(spline.place.stop for spline in self.splines.values()))

    @cached_property
    def box(self) -> list[tuple[float, float]]:
        """The least and greatest of each variable."""
        box = [(-_FACE_TRAVEL, _FACE_TRAVEL)] * self.count
        low, high = (end / 2 - self.sub_radius for end in range_of(self.brief, "sub_diameter"))
        reach = _SUB_GROWTH * self.sub_radius
        box[SUB_RADIUS] = min(max(low, -reach), high) / self.wave, max(min(high, reach), low) / self.wave
        # With both faces free, moving the horn would only move the origin.
        box[HORN_SHIFT] = (-_HORN_TRAVEL, _HORN_TRAVEL) if self.brief.keep == ("main",) else (0.0, 0.0)
        if wall := self.splines.get(HORN):
            guide, *flare = wall.start
            box[wall.place] = [(0.0, 0.0), *(((_NARROWEST_WALL * guide - r) / self.wave, _WALL_TRAVEL) for r in flare)]
        return box

    def shape(self, x: Array) -> Shape:
        radius, runs = self.sub_radius + self.wave * x[SUB_RADIUS], {}
        ends = {MAIN: (self.inner, self.outer), SUB: (0.0, radius), HORN: (0.0, self.horn.flare_length)}
        for name, spline in self.splines.items():
            low, high = ends[name]
            values = (spline.values(x, self.wave, order) / (high - low) ** order for order in range(3))
            runs[name] = Run(low + (high - low) * spline.shares, *values)
        return Shape(radius, self.wave * x[HORN_SHIFT], runs)

    def gradient(self, shape: Shape, points: Array, roles: Array, changes: Array) -> Array:
        """(count, k): from the `changes` (n, k) for a unit move into the air at points (n, 4: r, z and the tangent)."""
        r, z, along_r, along_z = points.T
        roles = np.where(self._rides_on_the_hub(shape, r, z, roles), MAIN, roles)
        radial, axial = -along_z[:, None] * changes, along_r[:, None] * changes
        shares = {
            MAIN: (r - self.inner) / (self.outer - self.inner),
            SUB: r / shape.sub_radius,
            HORN: (z - self.horn.throat - shape.horn_shift) / self.horn.flare_length,
        }
        found = np.zeros((self.count, changes.shape[1]), changes.dtype)
        found[SUB_RADIUS] = shares[SUB].clip(0, 1)[roles == SUB] @ radial[roles == SUB]
        found[HORN_SHIFT] = axial[roles == HORN].sum(axis=0)
        for name, spline in self.splines.items():
            own = roles == name
            found[spline.place] = spline.basis(shares[name][own]).T @ (radial if name == HORN else axial)[own]
        return np.asarray(found * self.wave)

    def _rides_on_the_hub(self, shape: Shape, r: Array, z: Array, roles: Array) -> Array:
        """The hub, the shim and the horn's flange move with the dish's centre."""
        if not (self.mount and MAIN in shape.runs):
            return np.zeros(len(r), bool)
        front = shape.runs[MAIN].value[0] + self.mount.shim + self.mount.flange_thickness
        flange = (roles == HORN) & (z < front + 1e-3) & (r > self.horn.radius_at(front) - self.horn.thickness / 2)
        return np.asarray(flange | (roles == "shim") | (roles == "hub"))

    def _mount(self, face: Curve) -> Mount | None:
        """With room in its spigot for the horn to grow."""
        design, mount = self.start.antenna.design, self.start.antenna.mount
        if not mount or "main" in self.brief.keep or (design.main.hub and design.main.hub.bore):
            return mount
        level = _carried_in(face, np.array([self.horn.waveguide_diameter]))[0] + mount.shim + _SPIGOT_RISE * self.wave
        spigot = 2 * self.horn.radius_at(level) + _ROOM_TO_GROW * self.wave
        return replace(mount, spigot_diameter=tidy(spigot, scale_of(design)))

    def _inner_radius(self, face: Curve) -> float:
        """The face runs in to the hub, or else nearly to the feed."""
        design, horn, bounds = self.start.antenna.design, self.horn, self.brief.bounds.blockage_diameter
        hub = design.main.hub
        if given := (hub and hub.diameter) or self.brief.design.main.hole_diameter:
            return given / 2
        r, z = np.vstack([curve.at(curve.spread(33)) for curve in horn.outside]).T
        level = _carried_in(face, np.array([horn.waveguide_diameter / 2]))[0] + _DISH_RISE * self.wave
        snug = 2 * max(r[z < level].max(initial=0), horn.waveguide_diameter / 2 + horn.thickness)
        least = hub_needed(design.main, design.feed, horn, self.mount, self.sizes.main.thickness) if hub else 0.0
        wanted = tidy(max(snug + _ROOM_TO_GROW * self.wave, least), scale_of(design))
        return float(min(max(wanted, bounds[0]), bounds[1]) if bounds else wanted) / 2


def _is_smooth(horn: Horn) -> bool:
    """A cone, or a profile of one piece."""
    return type(horn) is Horn or (type(horn) is ProfiledHorn and len(horn.inside) == 2)


def _carried_in(face: Curve, radii: Array) -> Array:
    """Heights, along the tangent where they are within the face's inner edge."""
    d_r, d_z = face.tangent(0)
    return np.asarray(face.at(face.where_r(radii))[:, 1] + (radii - face.start[0]).clip(max=0) * d_z / d_r)
