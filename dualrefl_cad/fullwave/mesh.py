"""Elements with their unknowns numbered, and sampled at their Gauss points."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .basis import SLOTS, sample_all
from .elements import Element


@dataclass(frozen=True, eq=False)
class Mesh:
    elements: list[Element]
    shapes: Array
    orders: Array
    unknowns: Array
    """(elements, SLOTS): the number of each function's unknown; −1 for none."""
    count: int
    owner: Array
    """(n,): each Gauss point's element."""
    x: Array
    weights: Array
    points: Array
    """(n, 4): ρ, z and their derivatives."""
    channels: Array
    """(n, 4, SLOTS), times the weights."""

    def sampled(self, currents: Array) -> Array:
        """(n, 4): the channels of a solution at each point, times the weights."""
        local = np.append(currents, 0)[self.unknowns][self.owner]
        return np.asarray(np.einsum("ncs,ns->nc", self.channels, local))

    def tested(self, fields: Array) -> Array:
        """Each function's reaction with a field, given as what multiplies each channel (n, 4)."""
        local, total = np.einsum("ncs,nc->ns", self.channels, fields), np.zeros(self.count + 1, complex)
        np.add.at(total, self.unknowns[self.owner], local)
        return total[:-1]


def mesh_of(chains: Sequence[Sequence[Element]], closed: Sequence[bool], loops: Sequence[Sequence[Element]]) -> Mesh:
    """A chain that is not closed carries no current through its ends. The `loops` come first, with one unknown each."""
    elements = [element for chain in (*loops, *chains) for element in chain]
    unknowns, count, row = np.full((len(elements), SLOTS), -1), len(loops), sum(map(len, loops))
    unknowns[:row, :2] = np.repeat(np.arange(count), list(map(len, loops)))[:, None]
    for chain, loop in zip(chains, closed, strict=True):
        first = joint = count if loop else -1
        count += loop
        for element in chain:
            own = 2 * element.order - 1
            unknowns[row, 0], unknowns[row, 2 : 2 + own] = joint, np.arange(count, count + own)
            joint = first if element is chain[-1] else count + own
            unknowns[row, 1], count, row = joint, count + own + (element is not chain[-1]), row + 1
    shapes, orders = np.array([e.shape for e in elements]), np.array([e.order for e in elements])
    nodes, weights = (np.concatenate(part) for part in zip(*(gauss(order + 3) for order in orders), strict=True))
    owner, x = np.repeat(np.arange(len(elements)), orders + 3), 2 * nodes - 1
    points, channels = sample_all(shapes, orders, owner, x, 2 * weights)
    return Mesh(elements, shapes, orders, unknowns, count, owner, x, 2 * weights, points, channels)
