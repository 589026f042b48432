"""What the full-wave optimiser may move, as one vector in wavelengths. Lengths are otherwise in mm.

Each face is its start plus a cubic spline, and so is a smooth horn's wall. A face stays a function of r and the wall
one of z, so none can undercut.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, make_lsq_spline

from ...design.files import changed
from ...design.schema import Design, scale_of
from ...design.units import MM_PER, in_unit, tidy
from ...feeds.horn import Horn, ProfiledHorn
from ...geometry.curve import Curve
from ...geometry.vectors import Array
from ...parts.common.sizes import Mount
from ...parts.defaults import sizes_of
from ...parts.feed.mount import hub_needed
from ...parts.record import written_out
from ...parts.reflectors.faces import upright_faces
from .brief import Brief
from .starts import Start, range_of

MAIN, SUB, HORN = "main", "sub", "feed"


@dataclass(frozen=True, eq=False)
class Spline:
    """A cubic B-spline over 0 to 1, whose coefficients are `start` plus the variables at `place`."""

    knots: Array
    start: Array
    place: slice

    def basis(self, share: Array, derivative: int = 0) -> Array:
        return np.asarray(BSpline(self.knots, np.eye(len(self.start)), 3)(share.clip(0, 1), derivative))

    @cached_property
    def shares(self) -> Array:
        """Where it is written out: four points a span."""
        return np.linspace(0, 1, 4 * (len(self.start) - 3) + 1)

    @cached_property
    def rows(self) -> list[Array]:
        return [self.basis(self.shares, derivative) for derivative in range(3)]

    def values(self, x: Array, wave: float, derivative: int = 0) -> Array:
        return np.asarray(self.rows[derivative] @ (self.start + wave * x[self.place]))


def _fitted(shares: Array, values: Array, spans: int, first: int) -> Spline:
    knots = np.concatenate([[0.0] * 3, np.linspace(0, 1, spans + 1), [1.0] * 3])
    return Spline(knots, make_lsq_spline(shares, values, knots).c, slice(first, first + spans + 3))


class Freedom:
    """x[0] widens the subreflector and x[1] moves the horn along z; the rest are the splines' coefficients."""

    def __init__(self, brief: Brief, start: Start) -> None:
        self.brief, self.start, self.wave = brief, start, brief.wave
        antenna, wave, shares = start.antenna, brief.wave, np.linspace(0, 1, 401)
        assert antenna.loose_horn is not None
        self.horn, self.sizes = antenna.loose_horn, sizes_of(antenna)
        main, sub = upright_faces(antenna)
        self.outer, self.sub_radius = float(main.end[0]), float(sub.end[0])
        self.mount = self._mount(main)
        self.inner = float(main.start[0]) if "main" in brief.keep else self._inner_radius(main)
        heights = -sub.at(sub.where_r(shares * self.sub_radius))[:, 1]
        self.splines = {SUB: _fitted(shares, heights, min(math.ceil(self.sub_radius / wave / 0.25), 16), 2)}
        if "main" not in brief.keep:
            spans = min(math.ceil((self.outer - self.inner) / wave / 0.7), 26)
            self.splines[MAIN] = _fitted(
                shares, _carried_in(main, self.inner + shares * (self.outer - self.inner)), spans, self.count
            )
        smooth = type(self.horn) is Horn or (type(self.horn) is ProfiledHorn and len(self.horn.inside) == 2)
        if smooth and "horn" not in brief.keep:
            r, z = self.horn.inside[1].at(self.horn.inside[1].spread(401)).T
            radii = np.interp(self.horn.throat + shares * self.horn.flare_length, z, r)
            spline = _fitted(shares, radii, min(max(round(self.horn.flare_length / wave / 0.4), 5), 12), self.count)
            spline.start[0] = radii[0]
            self.splines[HORN] = spline
        self.base = self._base()

    @property
    def count(self) -> int:
        return int(max(spline.place.stop for spline in self.splines.values()))

    @cached_property
    def box(self) -> list[tuple[float, float]]:
        """The least and greatest of each variable."""
        low, high = (end / 2 - self.sub_radius for end in range_of(self.brief, "sub_diameter"))
        reach = 0.3 * self.sub_radius
        box = [(min(max(low, -reach), high) / self.wave, max(min(high, reach), low) / self.wave)] + [(-3.0, 3.0)] * (
            self.count - 1
        )
        box[1] = (-2.0, 2.0) if self.brief.keep == ("main",) else (0.0, 0.0)
        if HORN in self.splines:  # the waveguide keeps its size, and the wall stays clear of cut-off
            spline = self.splines[HORN]
            box[spline.place] = [
                (0.0, 0.0),
                *(((0.9 * spline.start[0] - r) / self.wave, 0.6) for r in spline.start[1:]),
            ]
        return box

    def _mount(self, face: Curve) -> Mount | None:
        """With room in its spigot for the horn to grow."""
        design, mount = self.start.antenna.design, self.start.antenna.mount
        if not mount or "main" in self.brief.keep or (design.main.hub and design.main.hub.bore):
            return mount
        level = _carried_in(face, np.array([self.horn.waveguide_diameter]))[0] + mount.shim + 0.5 * self.wave
        return replace(mount, spigot_diameter=tidy(2 * self.horn.radius_at(level) + 0.25 * self.wave, scale_of(design)))

    @property
    def _least_hub(self) -> float:
        design = self.start.antenna.design
        return (
            hub_needed(design.main, design.feed, self.horn, self.mount, self.sizes.main.thickness)
            if design.main.hub
            else 0.0
        )

    def _inner_radius(self, face: Curve) -> float:
        """The face runs in to the hub, or else nearly to the feed."""
        design, bounds = self.brief.design, self.brief.bounds.blockage_diameter
        r, z = np.vstack([curve.at(curve.spread(33)) for curve in self.horn.outside]).T
        level = _carried_in(face, np.array([self.horn.waveguide_diameter / 2]))[0] + 0.4 * self.wave
        widest = max(r[z < level].max(initial=0), self.horn.waveguide_diameter / 2 + self.horn.thickness)
        hub, snug = self.start.antenna.design.main.hub, 2 * widest + 0.25 * self.wave
        given = (hub and hub.diameter) or design.main.hole_diameter
        wanted = given or tidy(max(snug, self._least_hub), scale_of(design))
        return float(min(max(wanted, bounds[0]), bounds[1]) if bounds and not given else wanted) / 2

    def _base(self) -> dict[str, Any]:
        """What every trial shares. Walls are written out, since their defaults would step as the faces move."""
        antenna, scale = self.start.antenna, scale_of(self.brief.design)
        whole = written_out(self.start.plain, antenna, self.sizes)
        changes: dict[str, Any] = {
            "shaping": None,
            "sub.smoothing": None,
            "main.thickness": whole.main.thickness,
            "sub.thickness": whole.sub.thickness,
        }
        changes |= {f"feed.{name}": None for name, _ in whole.feed if name not in ("horn", "polarization", "mount")}
        assert whole.feed.horn is not None
        if self.mount:
            changes["main.hub.bore"] = in_unit(self.mount.spigot_diameter, scale)
        if HORN in self.splines:
            changes |= {
                f"feed.horn.{name}": None
                for name in ("style", "waveguide_diameter", "aperture_diameter", "flare_length")
            }
            changes["feed.horn.thickness"] = whole.feed.horn.thickness
        elif (
            "horn" not in self.brief.keep
            or self.start.plain.feed.horn != self.brief.original.feed.horn
            or whole.feed.horn.style
        ):
            changes |= {
                f"feed.horn.{name}": value
                for name, value in whole.feed.horn
                if value is not None and name != "waveguide_length"
            }
        if MAIN in self.splines:
            changes |= {"main.smoothing": None, "optics": None, "optics.family": antenna.optics.family}
            if (
                not (self.brief.design.feed.horn and self.brief.design.feed.horn.waveguide_length)
                and "horn" not in self.brief.keep
                and not self.mount
            ):
                behind = self.horn.throat - self.splines[MAIN].start[0] + 2 * self.wave
                changes["feed.horn.waveguide_length"] = in_unit(tidy(max(behind, 2 * self.wave), scale), scale)
        return changes

    def radii(self, name: str, x: Array) -> Array:
        low, high = (self.inner, self.outer) if name == MAIN else (0, self.sub_radius + self.wave * x[0])
        return np.asarray(low + (high - low) * self.splines[name].shares)

    def design(self, x: Array) -> Design:
        unit, changes = MM_PER[self.brief.design.units], dict(self.base)

        def written(*columns: Array) -> list[list[float]]:
            return list((np.column_stack(columns) / unit).round(6 - math.floor(math.log10(self.wave / unit))).tolist())

        for name, spline in self.splines.items():
            values = spline.values(x, self.wave)
            if name == HORN:
                changes["feed.horn.profile"] = written(values, spline.shares * self.horn.flare_length)
            else:
                changes[f"{name}.profile"] = written(self.radii(name, x), values)
        if MAIN in self.splines and self.start.antenna.design.main.hub:
            changes["main.hub.diameter"] = 2 * changes["main.profile"][0][0]
        if MAIN in self.splines:
            changes["main.hole_diameter"] = None
        if "horn" not in self.brief.keep:
            changes["feed.horn.phase_center_depth"] = round((self.horn.phase_center_depth + self.wave * x[1]) / unit, 9)
        return changed(self.start.plain, changes)

    def gradient(self, x: Array, points: Array, roles: Array, changes: Array) -> Array:
        """(count, k): from the `changes` (n, k) for a unit move into the air at points (n, 4: r, z and the tangent)."""
        r, z, along_r, along_z = points.T
        if self.mount and MAIN in self.splines:  # the horn's flange rides on the hub
            front = self.splines[MAIN].values(x, self.wave)[0] + self.mount.shim + self.mount.flange_thickness
            flange = (roles == HORN) & (z < front + 1e-3) & (r > self.horn.radius_at(front) - self.horn.thickness / 2)
            roles = np.where(flange | (roles == "shim") | (roles == "hub"), MAIN, roles)
        radial, axial = -along_z[:, None] * changes, along_r[:, None] * changes
        found, radius = np.zeros((self.count, changes.shape[1]), changes.dtype), self.sub_radius + self.wave * x[0]
        found[0], found[1] = (
            (r / radius).clip(0, 1)[roles == SUB] @ radial[roles == SUB],
            axial[roles == HORN].sum(axis=0),
        )
        for name, spline in self.splines.items():
            own = roles == name
            share = {
                MAIN: (r - self.inner) / (self.outer - self.inner),
                SUB: r / radius,
                HORN: (z - self.horn.throat - self.wave * x[1]) / self.horn.flare_length,
            }[name]
            found[spline.place] = spline.basis(share[own]).T @ (radial if name == HORN else axial)[own]
        return np.asarray(found * self.wave)


def _carried_in(face: Curve, radii: Array) -> Array:
    """Heights, along the tangent where they are within the face's inner edge."""
    d_r, d_z = face.tangent(0)
    return np.asarray(face.at(face.where_r(radii))[:, 1] + (radii - face.start[0]).clip(max=0) * d_z / d_r)
