"""Outlines in any unit, joined where they touch and cut into elements. Their size is judged before any real work."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import psutil

from ..errors import refuse
from ..geometry.curve import Curve
from ..geometry.union import boundaries, split_at
from .dampers import Damper, dampers_in
from .elements import Density, Element, cut_up, is_closed, ruler
from .port import Port, port_in

MAX_UNKNOWNS = 20_000


class Guide(NamedTuple):
    """A round waveguide that runs toward +z from a short at `back`."""

    radius: float
    back: float
    length: float


@dataclass(frozen=True, eq=False)
class Bodies:
    chains: list[list[Element]]
    closed: list[bool]
    port: Port | None
    curves: list[tuple[Curve, int]]
    """By `Element.curve`: each curve, in radians of phase, and the number of the outline that it came from."""
    dampers: list[Damper]


def bodies_of(
    outlines: Sequence[Sequence[Curve]], guide: Guide | None, wave: float, density: Density, memory: float = math.inf
) -> Bodies:
    """Outlines run clockwise; a part on the axis is left out. A guide is in the last.

    `memory`, in bytes, is a further limit."""
    k = 2 * math.pi / wave
    figures = [[curve.mapped(k, k) for curve in outline if curve.arcs[..., 0].any()] for outline in outlines]
    waves = sum(ruler(curve)[1][-1] for figure in figures for curve in figure) / (2 * math.pi)
    _check_size(2 * density.order(2 * math.pi * density.longest, 0) * waves / density.longest, memory)
    port = port_in(*(k * size for size in guide)) if guide else None
    if port:
        joint = np.array([(port.radius, port.plane)])
        figures = [[piece for curve in figure for piece in split_at(curve, joint, 1e-7)] for figure in figures]
    owned = boundaries(figures, 1e-7)
    chains = [[curve for curve, _ in chain] for chain in owned]
    curves = [each for chain in owned for each in chain]
    horn = len(outlines) - 1 if guide else None
    elements = cut_up(chains, [density.guided() if owner == horn else density for _, owner in curves])
    _check_size(sum(2 * element.order for chain in elements for element in chain), memory)
    dampers = [damper for chain, own in zip(chains, elements, strict=True) for damper in dampers_in(chain, own)]
    return Bodies(elements, list(map(is_closed, chains)), port, curves, dampers)


def _check_size(unknowns: float, memory: float) -> None:
    needed, free = 16 * unknowns**2, min(memory, psutil.virtual_memory().available)
    if unknowns > MAX_UNKNOWNS or needed > free:
        limit = (
            f"the limit of {MAX_UNKNOWNS:,} unknowns" if unknowns > MAX_UNKNOWNS else f"the {free / 1e9:.2g} GB at hand"
        )
        raise refuse(
            "frequency",
            f"makes this antenna too large for the field solver: about {unknowns:,.0f} unknowns and "
            f"{needed / 1e9:,.1f} GB of memory, over {limit}. At such a size `dualrefl analyze` comes close",
        )
