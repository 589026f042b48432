"""Resistive loops inside the metal, which damp the resonances of its hollow.

The integral equation sees a body as a closed shell. Even a thin wall is then a cavity, and at each of its resonances
the small errors of the elements ring up and leak out: by a decibel, in a long horn. The true field in there is zero, so
a lossy loop changes nothing else.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from ..geometry.curve import Curve, joined
from ..geometry.vectors import left, norm, unit
from .elements import JOINED, METAL, NODES, Chain, Element, is_closed, shape_through

_SPACING = 60.0  # radians of outline for each loop
_WIDTH, _DEPTH = 2.0, 1.5
_GOLDEN = (math.sqrt(5) - 1) / 2


class Damper(NamedTuple):
    """A lens of two elements, with one current all round."""

    sides: tuple[Element, ...]
    resistance: float


def dampers_in(chains: Sequence[Chain], elements: Sequence[Sequence[Element]]) -> list[Damper]:
    metal = [(chain, own) for chain, own in zip(chains, elements, strict=True) if chain[0].right == METAL]
    arcs = [each.curve for chain, _ in metal for each in chain]
    return [damper for chain, own in metal for damper in _in_a_body(chain, own, joined(arcs))]


def _in_a_body(chain: Chain, elements: Sequence[Element], arcs: Curve) -> list[Damper]:
    """At uneven places, so that no standing wave has a null at them all. A sheet has no hollow."""
    ends = chain[0].curve.start[0], chain[-1].curve.end[0]
    if not is_closed(chain) and max(ends) > JOINED:
        return []
    lengths = np.array([2 * norm(element.shape[:, 1]) for element in elements])
    count, found = 3 + int(lengths.sum() / _SPACING), []
    weights = np.cumsum(lengths**2)  # long elements leak most
    for index in np.unique(np.searchsorted(weights, weights[-1] * (_GOLDEN * np.arange(1, count + 1) % 1))):
        shape, half = elements[index].shape.T, min(_WIDTH / lengths[index], 0.7)
        x = half * NODES + (0.9 - half) * (2 * (_GOLDEN * index % 1) - 1)
        base, inward = polyval(x, shape).T, -left(unit(polyval(x, polyder(shape)).T))
        across = arcs.meet(base, inward)[0]
        depth = min(float(across[across > 1e-3].min(initial=np.inf)), _DEPTH, 0.7 * float(base[:, 0].min()))
        if depth > 2e-3:
            bulge = 0.4 * depth * (1 - NODES**2)[:, None] * inward
            middle = base + depth / 2 * inward
            there, back = (
                Element(shape_through(side), 3, -1, 0 * x, elements[index].left)
                for side in (middle - bulge, (middle + bulge)[::-1])
            )
            area = 0.53 * depth * float(norm(base[-1] - base[0]))
            found.append(Damper((there, back), math.pi / 2 * area / float(middle[:, 0].mean())))  # about its reactance
    return found
