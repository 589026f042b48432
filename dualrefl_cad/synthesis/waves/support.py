"""What the search may move of the support: a solid's side, and its plug. A shell or foam follows the metal."""

import math
from typing import NamedTuple

import numpy as np

from ...design import tables
from ...geometry.vectors import Array, dot, left, norm, unit
from ...parts.covers.support import takes_a_plug, usual_plug, usual_side
from .metal import Metal, MetalShape
from .variables import Lengths, Spline, Variables, fitted, points

_SIDE_SPAN, _MOST_SIDE_SPANS = 0.25, 12  # wavelengths
_SIDE_TRAVEL, _OVERHANG, _LANDS = 1.0, (0.02, 0.8), (0.05, 1.5)  # wavelengths
_SIDE_POINTS = 8  # a span: enough that no bend is read as a corner
_PLUG_SHARES = np.linspace(0, 1, 5)
_PLUG_DEPTH = 3.0  # wavelengths behind the throat
_SEAT, _PORT = 0.4, 0.7  # waveguide diameters: for which the plug is held; and of empty guide behind it
_SAMPLES = np.linspace(0, 1, 201)


class SupportShape(NamedTuple):
    side: Array
    """(..., n, 2), from the horn to the subreflector."""
    plug: Array | None
    """From the axis outward."""


class Support:
    def __init__(self, metal: Metal, table: tables.Support, variables: Variables) -> None:
        horn, wave, start = metal.horn, metal.wave, metal.shape(np.zeros(len(variables.box)))
        self.free = table.style == "solid" and takes_a_plug(horn) and "support" not in metal.brief.keep
        self.radius = horn.waveguide_diameter / 2
        if not self.free:
            return
        side = np.array(table.side) if table.side else usual_side(horn, table.style, start.sub[-1], wave)
        side = side[np.argsort(side[:, 1], kind="stable")]
        overhangs, lands = np.multiply(_OVERHANG, wave), np.multiply(_LANDS, wave)
        self.overhang = variables.lengths(np.clip(side[0, 0] - start.lip[0], *overhangs), *overhangs)
        self.land = variables.lengths(np.clip(start.sub[-1, 1] - side[-1, 1], *lands), *lands)
        chord = side[-1] - side[0]
        along, off = dot(side - side[0], chord) / dot(chord, chord), dot(side - side[0], left(unit(chord)))
        own, spare = divmod(len(side) - 1, _SIDE_POINTS)
        spans = min(math.ceil(float(norm(chord)) / wave / _SIDE_SPAN) if spare else own, _MOST_SIDE_SPANS)
        bulges = fitted(np.interp(_SAMPLES, along, off), spans) if len(side) < 5 or spare else fitted(off, spans)
        inner = np.pad(np.ones(len(bulges) - 2), 1)
        self.bulge = Spline(variables.near(bulges * inner, _SIDE_TRAVEL * inner), _SIDE_POINTS)
        self.plug = self._plug(metal, np.array(table.plug) if table.plug else usual_plug(horn), variables)

    def _plug(self, metal: Metal, given: Array, variables: Variables) -> Lengths:
        """Cones, between evenly spaced radii. Its rim is in the waveguide."""
        horn, size = metal.horn, 2 * self.radius
        high = np.full(len(_PLUG_SHARES), horn.phase_center_depth)
        high[-1] = min(horn.throat, horn.phase_center_depth - _SEAT * size)
        low = min(max(horn.throat - _PLUG_DEPTH * metal.wave, metal.back + _PORT * size), high[-1])
        start = np.interp(self.radius * _PLUG_SHARES, *given[np.argsort(given[:, 0], kind="stable")].T)
        return variables.lengths(start.clip(low, high), low, high)

    def shape(self, x: Array, metal: MetalShape) -> SupportShape:
        foot, head = metal.lip, metal.sub[..., -1, :]
        if not self.free:
            return SupportShape(np.stack([foot, head], axis=-2), None)
        foot, head = foot + points(self.overhang.of(x), 0), head - points(0, self.land.of(x))
        chord = (head - foot)[..., None, :]
        side = (
            foot[..., None, :]
            + self.bulge.shares[:, None] * chord
            + self.bulge.values(x)[..., None] * left(unit(chord))
        )
        return SupportShape(side, points(self.radius * _PLUG_SHARES, self.plug.of(x) + metal.horn_shift[..., None]))

    def guides(self, shape: SupportShape, metal: MetalShape) -> list[Array]:
        lip, edge = metal.lip[..., None, :], metal.sub[..., -1:, :]
        if shape.plug is None:
            return [np.concatenate([lip * (0, 1), shape.side], axis=-2)]
        return [np.concatenate([lip * (0.9, 1), shape.side, edge], axis=-2), shape.plug]
