"""Galerkin's matrix. It is symmetric, so half of it is worked out."""

import math

import numpy as np

from ..geometry.vectors import Array
from .basis import SLOTS
from .machine import compiled, spread
from .mesh import Mesh
from .near import NEAR, near_block
from .reaction import add_sources, add_test


def impedance_matrix(mesh: Mesh, threads: int) -> Array:
    """Neighbours share an unknown, and so a row; they take turns, so any number of threads gives one sum."""
    matrix, count = np.zeros((mesh.count, mesh.count), complex), len(mesh.elements)
    lengths = np.bincount(mesh.owner, np.hypot(*mesh.points[:, 2:].T) * mesh.weights)
    firsts = np.searchsorted(mesh.owner, np.arange(count + 1))
    arguments = matrix, mesh.shapes, mesh.orders, lengths, firsts, mesh.points, mesh.channels, mesh.unknowns
    closes_a_loop = (mesh.unknowns[:, 1] >= 0) & (mesh.unknowns[:, 1] < mesh.unknowns[:, 2])
    turns = np.where(closes_a_loop, 2, np.arange(count) % 2)
    for turn in range(3):
        rows = np.flatnonzero(turns == turn)
        batches = min(max(len(rows) // 8, 2 * threads), len(rows))
        spread(lambda tests: _fill(*arguments, tests), [rows[k::batches].copy() for k in range(batches)], threads)
    _add_the_transpose(matrix)
    return matrix


@compiled
def _fill(
    matrix: np.ndarray,
    shapes: np.ndarray,
    orders: np.ndarray,
    lengths: np.ndarray,
    firsts: np.ndarray,
    points: np.ndarray,
    channels: np.ndarray,
    unknowns: np.ndarray,
    tests: np.ndarray,
) -> None:
    block, potentials, work = np.zeros((2, SLOTS, SLOTS)), np.zeros((8, SLOTS)), np.zeros(128)
    for test in tests:
        for source in range(test, len(orders)):
            if _are_near(
                points,
                firsts,
                test,
                source,
                NEAR * max(lengths[test], lengths[source]),
                lengths[test] + lengths[source],
            ):
                near_block(block, shapes, orders, lengths, firsts, points, channels, test, source, work)
            else:
                for i in range(firsts[test], firsts[test + 1]):
                    add_sources(
                        potentials,
                        points[i, 0],
                        points[i, 1],
                        points,
                        channels,
                        firsts[source],
                        firsts[source + 1],
                        work,
                    )
                    add_test(block, 2 * orders[test] + 1, channels[i], potentials)
            factor = 1j * math.pi * (0.5 if source == test else 1.0)
            for row in range(2 * orders[test] + 1):
                for slot in range(SLOTS):
                    if unknowns[test, row] >= 0 and unknowns[source, slot] >= 0:
                        matrix[unknowns[test, row], unknowns[source, slot]] += factor * complex(
                            block[0, row, slot], block[1, row, slot]
                        )
                    block[0, row, slot] = block[1, row, slot] = 0.0


@compiled
def _are_near(points: np.ndarray, firsts: np.ndarray, one: int, other: int, reach: float, both: float) -> bool:
    for i in range(firsts[one], firsts[one + 1]):
        for j in range(firsts[other], firsts[other + 1]):
            gap = (points[i, 0] - points[j, 0]) ** 2 + (points[i, 1] - points[j, 1]) ** 2
            if gap < reach * reach or gap > (reach + both) ** 2:
                return bool(gap < reach * reach)
    return False


@compiled
def _add_the_transpose(matrix: np.ndarray) -> None:
    """In place, a tile at a time."""
    size = len(matrix)
    for top in range(0, size, 32):
        for left in range(top, size, 32):
            for i in range(top, min(top + 32, size)):
                for j in range(max(left, i), min(left + 32, size)):
                    matrix[i, j] = matrix[j, i] = matrix[i, j] + matrix[j, i]
