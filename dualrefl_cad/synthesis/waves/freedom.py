"""All that the full-wave optimiser may move of one start, and how fast each surface moves with each variable."""

from typing import NamedTuple

import numpy as np

from ...geometry.vectors import Array, dot, left, norm, unit
from ...optics.solver import faces
from ...parts.assembly import whole_parts
from ...parts.common.shapes import sampled
from ...parts.defaults import sizes_of
from .brief import Brief
from .chokes import Chokes
from .covers import Outer
from .metal import Metal, MetalShape
from .starts import Start
from .support import Support, SupportShape
from .variables import Variables

STEP = 1e-6
"""In wavelengths, for slopes by differences, which need no field."""


class Shape(NamedTuple):
    """The variables by name, in mm."""

    metal: MetalShape
    support: SupportShape | None
    sizes: dict[str, Array]
    """Of the shroud and the radome, by their keys."""
    chokes: dict[str, Array]


class Freedom:
    def __init__(self, brief: Brief, start: Start, chokes: tuple[str, ...] = ()) -> None:
        """The variables of `chokes` come last, so the others keep their places without them."""
        self.brief, self.start, self.wave, variables = brief, start, brief.wave, Variables(brief.wave)
        parts, _, self.covers = whole_parts(start.antenna, sizes_of(start.antenna))
        carried = [part.outline for part in parts.values() if part.role in ("sub", "carrier", "screw", "socket")]
        face = faces(start.antenna.optics)[1].polyline(33)[:, 1].max()
        self.behind_the_sub = float(max(sampled(outline, 9)[:, 1].max() for outline in carried) - face)
        self.metal = Metal(brief, start.antenna, variables)
        self.support = Support(self.metal, self.covers.support, variables) if self.covers.support else None
        self.outer = Outer(brief, self.covers, variables)
        self.chokes = Chokes(chokes, self.metal, variables)
        self.box, self.count = np.array(variables.box).T, len(variables.box)

    def shape(self, x: Array) -> Shape:
        metal = self.metal.shape(x)
        support = self.support.shape(x, metal) if self.support else None
        return Shape(metal, support, self.outer.shape(x), self.chokes.shape(x, metal))

    def shapes_about(self, x: Array) -> Shape:
        """At `x`, and then a STEP along each variable."""
        return self.shape(x + STEP * np.eye(self.count + 1, self.count, -1))

    def speeds(self, about: Shape, places: Array, parts: Array) -> Array:
        """(n, count): in mm a wavelength toward the left, at `places` (n, 4: r, z and the tangent) on those parts."""
        guides = self.metal.guides(about.metal) | self.outer.guides(about.sizes, about.metal.dish[:, -1])
        guides |= {name: [np.concatenate([ring, ring[:, :1]], axis=1)] for name, ring in about.chokes.items()}
        if self.support and about.support:
            guides["support"] = self.support.guides(about.support, about.metal)
        found = np.zeros((len(places), self.count))
        for name, lines in guides.items():
            if (own := parts == name).any():
                found[own] = dot(_motions(lines, places[own, :2]), left(unit(places[own, 2:]))).T
        return found


def _motions(lines: list[Array], places: Array) -> Array:
    """(count, n, 2): those of the nearest points of the lines."""
    starts, ends = (np.concatenate([line[:, piece] for line in lines], axis=1) for piece in (slice(-1), slice(1, None)))
    steps, offsets = ends[0] - starts[0], places[:, None] - starts[0]
    shares = (dot(offsets, steps) / (dot(steps, steps) + 1e-30)).clip(0, 1)
    nearest = norm(offsets - shares[..., None] * steps).argmin(axis=1)
    share = shares[np.arange(len(places)), nearest, None]
    moved = starts[:, nearest] * (1 - share) + ends[:, nearest] * share
    return np.asarray((moved[1:] - moved[0]) / STEP)
