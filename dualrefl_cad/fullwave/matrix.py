"""Galerkin's matrix: the electric-field equation on metal, and PMCHWT on each interface between two media.

It is a sum over the media, each with the elements that bound it. It is symmetric, so half of it is worked out.
"""

import math
from functools import partial

import numpy as np

from ..geometry.vectors import Array
from .basis import SLOTS
from .machine import compiled, inlined, inner, spread
from .mesh import Boundary, Mesh
from .near import NEAR, Room, Seen, add_near, room
from .packs import WIDTH, load
from .reaction import ALL_TERMS, L_TERMS, add_row, kernels

_TESTS_A_TASK = 8
_TILE = 32


def impedance_matrix(mesh: Mesh, threads: int) -> Array:
    """Neighbours share an unknown, and so a row; they take turns, so any number of threads gives one sum."""
    matrix = np.zeros((mesh.count, mesh.count), np.complex64)
    for boundary in mesh.boundaries:
        turns = _turns(boundary.unknowns)
        for turn in range(turns.max() + 1):
            rows = np.flatnonzero(turns == turn)
            tasks = min(max(len(rows) // _TESTS_A_TASK, 2 * threads), len(rows))
            spread(partial(_task, matrix, boundary), [rows[k::tasks].copy() for k in range(tasks)], threads)
    _add_the_transpose(matrix)
    return matrix


def _turns(unknowns: Array) -> Array:
    """For each element, the first turn that none of its neighbours has."""
    taken: dict[int, set[int]] = {}
    found = []
    for ends in unknowns[:, 0, :2].tolist():
        joints = [taken.setdefault(end, set()) for end in ends if end >= 0]
        found.append(next(turn for turn in range(len(unknowns)) if not any(turn in joint for joint in joints)))
        for joint in joints:
            joint.add(found[-1])
    return np.array(found)


def _task(matrix: Array, boundary: Boundary, tests: Array) -> None:
    values = np.empty((np.diff(boundary.firsts).max(), 2 * ALL_TERMS, boundary.places.shape[1]), np.float32)
    _fill(matrix, boundary, tests, values, room())


@compiled
def _fill(matrix: Array, boundary: Boundary, tests: Array, values: Array, space: Room) -> None:
    """Interfaces come first, so from the first metal element on there is no magnetic current."""
    firsts, places, k = boundary.firsts, boundary.places, boundary.wavenumber
    for test in tests:
        one, terms = _seen(boundary, test), ALL_TERMS if boundary.unknowns[test, 1, 2] >= 0 else L_TERMS
        for i in range(len(one.channels)):
            for j in range(firsts[test + 1], firsts[-1], WIDTH):
                r, z = load(places, j), load(places, places.shape[1] + j)
                point = 0 * r + places[0, firsts[test] + i], 0 * z + places[1, firsts[test] + i]
                kernels(values[i], j, point, (r, z), k, terms, space.rings)
        for source in range(test, len(boundary.orders)):
            other = _seen(boundary, source)
            if _are_near(boundary, test, source):
                add_near(space, one, other, k, terms)
            else:
                rows, slots = 2 * one.order + 1, 2 * other.order + 1
                for i in range(len(one.channels)):
                    add_row(
                        space.block, one.channels[i], rows, values[i], firsts[source], 1, other.channels, slots, terms
                    )
            _move_in(matrix, space.block, boundary, test, source)


@inlined
def _seen(boundary: Boundary, index: int) -> Seen:
    channels = boundary.channels[boundary.firsts[index] : boundary.firsts[index + 1]]
    return Seen(boundary.shapes[index], boundary.orders[index], boundary.lengths[index], channels)


@inner
def _are_near(boundary: Boundary, one: int, other: int) -> bool:
    (r, z), firsts, lengths = (boundary.places[0], boundary.places[1]), boundary.firsts, boundary.lengths
    reach, both = NEAR * max(lengths[one], lengths[other]), lengths[one] + lengths[other]
    for i in range(firsts[one], firsts[one + 1]):
        for j in range(firsts[other], firsts[other + 1]):
            gap = (r[i] - r[j]) ** 2 + (z[i] - z[j]) ** 2
            if gap < reach * reach or gap > (reach + both) ** 2:
                return bool(gap < reach * reach)
    return False


@inner
def _move_in(matrix: Array, block: Array, boundary: Boundary, test: int, source: int) -> None:
    """Adds the block's L and K to the test's rows, and clears it."""
    factor = math.pi * boundary.signs[test] * boundary.signs[source] * (0.5 if source == test else 1.0)
    rows, columns, dual = boundary.unknowns[test], boundary.unknowns[source], -(boundary.wavenumber**2)
    for row in range(2 * boundary.orders[test] + 1):
        electric, magnetic = rows[0, row], rows[1, row]
        for slot in range(2 * boundary.orders[source] + 1):
            like = factor * complex(-block[1, row, slot], block[0, row, slot])
            unlike = factor * complex(block[2, row, slot], block[3, row, slot])
            _add(matrix, electric, columns[0, slot], like)
            _add(matrix, electric, columns[1, slot], unlike)
            _add(matrix, magnetic, columns[0, slot], -unlike)
            _add(matrix, magnetic, columns[1, slot], dual * like)
        for part in range(4):
            for slot in range(SLOTS):
                block[part, row, slot] = 0.0


@inlined
def _add(matrix: Array, row: int, column: int, value: complex) -> None:
    if row >= 0 and column >= 0:
        matrix[row, column] += value


@compiled
def _add_the_transpose(matrix: Array) -> None:
    """In place, a tile at a time."""
    size = len(matrix)
    for top in range(0, size, _TILE):
        for left in range(top, size, _TILE):
            for i in range(top, min(top + _TILE, size)):
                for j in range(max(left, i), min(left + _TILE, size)):
                    matrix[i, j] = matrix[j, i] = matrix[i, j] + matrix[j, i]
