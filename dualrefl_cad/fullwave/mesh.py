"""Elements with their unknowns numbered, and sampled at their Gauss points.

Every element has an electric current J, and an interface has a magnetic one M too. They are the currents that the
medium on the left sees, and the one on the right sees their negatives. M is in the same functions, turned by 90°:
M = M_t sin φ t̂ − M_φ cos φ φ̂.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..geometry.quadrature import gauss
from ..geometry.vectors import Array, norm
from .basis import MORE_POINTS, SLOTS, sample_all
from .elements import AIR, JOINED, METAL, Element
from .packs import WIDTH


class Boundary(NamedTuple):
    """Of one medium, as compiled code takes it. Its interfaces come before its metal."""

    wavenumber: complex
    signs: Array
    """1 for an element that has the medium on its left, and −1 on its right."""
    shapes: Array
    orders: Array
    lengths: Array
    unknowns: Array
    firsts: Array
    """Each element's first point, and the count of them all."""
    points: Array
    """Their numbers in the mesh."""
    places: Array
    """(2, n + WIDTH): ρ and z, with the last repeated so that a pack may start at any."""
    channels: Array


@dataclass(frozen=True, eq=False)
class Mesh:
    elements: list[Element]
    permittivities: Array
    """Of each medium; air is the first."""
    shapes: Array
    orders: Array
    unknowns: Array
    """(elements, 2, SLOTS): the number of each function's unknown, of J and of M; −1 for none."""
    count: int
    owner: Array
    """(n,): each Gauss point's element."""
    weights: Array
    points: Array
    """(n, 4): ρ, z and their derivatives."""
    channels: Array
    """(n, 4, SLOTS), times the weights."""

    @cached_property
    def sides(self) -> Array:
        """(2, n): the medium on the left of each point, and that on its right or METAL."""
        return np.array([(element.left, element.right) for element in self.elements])[self.owner].T

    @cached_property
    def areas(self) -> Array:
        """(n,): each Gauss point's ring, times the mean of cos² φ."""
        return np.asarray(np.pi * self.points[:, 0] * norm(self.points[:, 2:]) * self.weights)

    @cached_property
    def boundaries(self) -> list[Boundary]:
        left, right = np.array([(element.left, element.right) for element in self.elements]).T
        order, found = np.argsort(right == METAL, kind="stable"), []
        firsts = np.append(0, np.cumsum(self.orders + MORE_POINTS))
        lengths = np.add.reduceat(norm(self.points[:, 2:]) * self.weights, firsts[:-1])
        for medium, permittivity in enumerate(self.permittivities):
            if not (own := order[(left[order] == medium) | (right[order] == medium)]).size:
                continue
            points = np.concatenate([np.arange(firsts[index], firsts[index + 1]) for index in own])
            found.append(
                Boundary(
                    complex(np.sqrt(permittivity)),
                    np.where(left[own] == medium, 1.0, -1.0),
                    self.shapes[own],
                    self.orders[own],
                    lengths[own],
                    self.unknowns[own],
                    np.append(0, np.cumsum(self.orders[own] + MORE_POINTS)),
                    points,
                    np.ascontiguousarray(self.points[np.append(points, [points[-1]] * WIDTH), :2].T),
                    self.channels[points].astype(np.float32),
                )
            )
        return found

    def sampled(self, currents: Array) -> Array:
        """(2, n, 4): the channels of a solution's J and M at each point, times the weights."""
        local = np.append(currents, 0)[self.unknowns][self.owner].swapaxes(1, 2)
        pairs = self.channels @ np.ascontiguousarray(local, complex).view(float)
        return np.asarray(np.moveaxis(pairs.view(complex), 2, 0))

    def tested(self, electric: Array, magnetic: Array | None = None) -> Array:
        """Each function's reaction with a field in the air, ∫ (E·J − H·M). E and H multiply the channels (n, 4)."""
        fields = np.stack([electric, 0 * electric if magnetic is None else -magnetic], axis=-1).astype(complex)
        fields[self.sides[0] != AIR] = 0
        local = (self.channels.swapaxes(1, 2) @ fields.view(float)).view(complex).swapaxes(1, 2)
        total = np.zeros(self.count + 1, complex)
        np.add.at(total, self.unknowns, np.add.reduceat(local, np.flatnonzero(np.diff(self.owner, prepend=-1))))
        return total[:-1]

    def gathered(self, factors: Array) -> Any:
        """Sparse (unknowns, n): each function's channels at each point, times `factors` (n, 2, 4) for J and M."""
        from scipy.sparse import csc_array

        rows = self.unknowns[self.owner]
        used, values = rows >= 0, factors.real @ self.channels
        values = values + 1j * (factors.imag @ self.channels) if np.iscomplexobj(factors) else values
        firsts = np.append(0, np.cumsum(used.sum(axis=(1, 2))))
        return csc_array((values[used], rows[used], firsts), shape=(self.count, len(rows)))


def mesh_of(
    chains: Sequence[Sequence[Element]], loops: Sequence[Sequence[Element]], sheet: Sequence[Element], media: Array
) -> Mesh:
    """The `loops` come first, with one unknown each, and the port's `sheet` last."""
    bodies = [element for chain in chains for element in chain]
    elements = [*(element for loop in loops for element in loop), *bodies, *sheet]
    shapes, orders = np.array([e.shape for e in elements]), np.array([e.order for e in elements])
    unknowns, first = np.full((len(elements), 2, SLOTS), -1), sum(map(len, loops))
    unknowns[:first, 0, :2] = np.repeat(np.arange(len(loops)), list(map(len, loops)))[:, None]

    own, rest = slice(first, first + len(bodies)), slice(first + len(bodies), None)
    joints, on_metal = _joints(chains, shapes[own]), np.array([element.right == METAL for element in bodies])
    count = _number(unknowns[own, 0], orders[own], joints, len(loops))
    # Where an interface meets metal, the electric field round the ring vanishes, and with it M_t.
    magnetic, clear = unknowns[own, 1][~on_metal], np.where(np.isin(joints, joints[on_metal]), -1, joints)
    count = _number(magnetic, orders[own][~on_metal], clear[~on_metal], count)
    unknowns[own, 1][~on_metal] = magnetic
    if sheet:
        count = _number(unknowns[rest, 0], orders[rest], _joints([sheet], shapes[rest]), count)

    rules = (gauss(order + MORE_POINTS) for order in orders)
    nodes, weights = (np.concatenate(part) for part in zip(*rules, strict=True))
    owner = np.repeat(np.arange(len(elements)), orders + MORE_POINTS)
    points, channels = sample_all(shapes, orders, owner, 2 * nodes - 1, 2 * weights)
    return Mesh(elements, media, shapes, orders, unknowns, count, owner, 2 * weights, points, channels)


def _joints(chains: Sequence[Sequence[Element]], shapes: Array) -> Array:
    """(elements, 2): a number for each end, the same for ends that meet; −1 on the axis and at a free edge.

    All the elements at a junction share one current. Each medium there has it enter by one and leave by another.
    """
    ends = shapes @ np.vander([-1.0, 1.0], shapes.shape[2], increasing=True).T
    ends, first = ends.swapaxes(1, 2).reshape(-1, 2), 0
    joints = np.arange(len(ends))
    for chain in chains:
        last = first + 2 * len(chain) - 1
        joints[first + 2 : last : 2] -= 1
        for end in (first, last) if chain[0].right != METAL else (last,):
            met = norm(ends - ends[end]) < JOINED
            if chain[0].right == METAL:
                met[:first], met[first + 1 : last], met[last + 1 :] = False, False, False
            joints[np.isin(joints, joints[met])] = joints[met].min()
        first = last + 1
    shared = (np.bincount(joints)[joints] > 1) & (ends[:, 0] > JOINED)
    return np.where(shared, joints, -1).reshape(-1, 2)


def _number(unknowns: Array, orders: Array, joints: Array, count: int) -> int:
    """Fills `unknowns` (elements, SLOTS) from `count` on; returns the next."""
    numbers = {-1: -1}
    for row, order, ends in zip(unknowns, orders.tolist(), joints.tolist(), strict=True):
        row[2 : 2 * order + 1], count = np.arange(count, count + 2 * order - 1), count + 2 * order - 1
        for slot, joint in enumerate(ends):
            if joint not in numbers:
                numbers[joint], count = count, count + 1
            row[slot] = numbers[joint]
    return count
