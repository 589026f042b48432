"""The reaction between two elements, in a medium of wavenumber k and permittivity k²:

    L = jπ ∬ [ ½ g₀ c₀c₀′ + ½ g₂ c₁c₁′ + g₁ c₂c₂′ − g₁ c₃c₃′ / k² ] dx dx′

between two electric currents, where c are the channels of the test and c′ those of the source. Between two magnetic
currents it is −k² L. Between an electric test and a magnetic source it is K = ∫ J·(∇G × M), and the other way round −K.

Each is a sum of terms, a kernel times one channel of each. Complex values are held as a row of real parts and a row
of imaginary ones.
"""

import numpy as np

from .basis import SLOTS
from .machine import inlined, inner
from .packs import WIDTH, Pack, load, parted, single, store
from .rings import Integrals, ring_integrals

TESTED = (0, 1, 2, 3, 0, 1, 2, 0, 1, 2)
SOURCED = (0, 1, 2, 3, 0, 1, 0, 2, 2, 1)
"""The two channels of each term: first those of L, then those of K."""
L_TERMS, ALL_TERMS = 4, len(TESTED)


@inner
def kernels(
    found: np.ndarray,
    at: int,
    one: tuple[Pack, Pack],
    other: tuple[Pack, Pack],
    k: complex,
    terms: int,
    work: np.ndarray,
) -> None:
    """Fills a pack of the columns of `found` (2·terms, n), between test points and source points, each ρ and z.

    Air has copies of its own, from which the compiler drops the loss, and for bare metal the gradient too.
    """
    across, along = one[0] - other[0], one[1] - other[1]
    near_2, span_2 = across * across + along * along, 4 * one[0] * other[0]
    if k == 1 and terms == L_TERMS:
        _of_l(found, at, ring_integrals(near_2, span_2, 1 + 0j, work), 1 + 0j)
        return
    rings = ring_integrals(near_2, span_2, 1 + 0j, work) if k == 1 else ring_integrals(near_2, span_2, k, work)
    _of_l(found, at, rings, k)
    _of_k(found, at, rings, single(one[0]), single(other[0]), single(across), single(along))


@inlined
def _of_l(found: np.ndarray, at: int, rings: Integrals, k: complex) -> None:
    g_0, g_1, g_2, _, _ = rings
    for term, value in enumerate((0.5 * g_0, 0.5 * g_2, g_1, g_1 * (-1 / (k * k)))):
        _put(found, term, at, value)


@inlined
def _of_k(found: np.ndarray, at: int, rings: Integrals, r: Pack, r_2: Pack, across: Pack, along: Pack) -> None:
    """Without π. By parts, ∫ F sin² ψ dψ = −g₁/(ρρ′)."""
    _, g_1, _, f_0, f_u = rings
    sines, level = g_1 * (-1 / (r * r_2)), 0.5 * along * f_0
    outward, inward = 0.5 * (across * f_0 + r_2 * f_u), 0.5 * (across * f_0 - r * f_u)
    values = -1 * level, level - along * sines, outward, inward, -1 * inward - r_2 * sines, r * sines - outward
    for term, value in enumerate(values):
        _put(found, L_TERMS + term, at, value)


@inlined
def _put(found: np.ndarray, term: int, at: int, value: Pack) -> None:
    real, imaginary = parted(value)
    store(found, 2 * term * found.shape[1] + at, real)
    store(found, (2 * term + 1) * found.shape[1] + at, imaginary)


@inner
def add_row(
    block: np.ndarray,
    test: np.ndarray,
    functions: int,
    values: np.ndarray,
    start: int,
    stride: int,
    sources: np.ndarray,
    slots: int,
    terms: int,
) -> None:
    """Adds to `block` (4, SLOTS, SLOTS: L and K) the share of one test point, whose channels are `test` (4, SLOTS).

    `sources` (n, 4, SLOTS) are the channels of an element's points, and the kernels to them are in the columns of
    `values` from `start`, `stride` apart.
    """
    for slot in range(0, slots, WIDTH):
        own = values, start, stride, sources, slot
        _tested(block, 0, test, functions, slot, (_sum(own, 0), _sum(own, 1), _sum(own, 2), _sum(own, 3)))
        if terms > L_TERMS:
            sums = _sum(own, 4) + _sum(own, 7), _sum(own, 5) + _sum(own, 8), _sum(own, 6) + _sum(own, 9)
            _tested(block, 2, test, functions, slot, (*sums, single(0.0) * 1j))


@inlined
def _sum(own: tuple[np.ndarray, int, int, np.ndarray, int], term: int) -> Pack:
    """One term's potential, of a pack of the source's functions."""
    values, start, stride, sources, slot = own
    real = imaginary = single(0.0)
    for j in range(len(sources)):
        channel, column = load(sources, (4 * j + SOURCED[term]) * SLOTS + slot), np.uintp(start + j * stride)
        real, imaginary = real + channel * values[2 * term, column], imaginary + channel * values[2 * term + 1, column]
    return real + 1j * imaginary


@inlined
def _tested(
    block: np.ndarray, first: int, test: np.ndarray, functions: int, slot: int, sums: tuple[Pack, Pack, Pack, Pack]
) -> None:
    for row in range(functions):
        parts = parted(
            sums[0] * test[0, row] + sums[1] * test[1, row] + sums[2] * test[2, row] + sums[3] * test[3, row]
        )
        for part in range(2):
            at = ((first + part) * SLOTS + row) * SLOTS + slot
            store(block, at, load(block, at) + parts[part])
