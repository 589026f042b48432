"""The electric field in the H plane, where it is all along x."""

from functools import partial

import numpy as np

from ..geometry.vectors import Array
from .machine import compiled, spread
from .packs import WIDTH, load
from .reaction import ALL_TERMS, L_TERMS, SOURCED, TESTED, kernels
from .rings import WORK
from .solve import Solution


def field_in_h_plane(solution: Solution, r: Array, z: Array, threads: int) -> Array:
    """(len(z), len(r)). Within a quarter of a wavelength of a surface it is only roughly right.

    The currents round a medium give its field inside it and none elsewhere, so the media's fields are summed.
    """
    found = np.zeros((len(z), len(r) + -len(r) % WIDTH), complex)
    radii = np.pad(r.astype(float), (0, found.shape[1] - len(r)), mode="edge")

    def add_row(places: Array, currents: Array, k: complex, row: int) -> None:
        values, work = np.zeros((2 * ALL_TERMS, WIDTH), np.float32), np.zeros(WORK, np.float32)
        terms = ALL_TERMS if currents[1].any() else L_TERMS
        _add_row(found[row], radii, float(z[row]), places, currents, k, terms, values, work)

    for boundary in solution.mesh.boundaries:
        signs = np.repeat(boundary.signs, np.diff(boundary.firsts))[:, None]
        currents = np.ascontiguousarray(solution.channels[:, boundary.points] * signs)
        spread(partial(add_row, boundary.places, currents, boundary.wavenumber), range(len(z)), threads)
    found = found[:, : len(r)]
    if solution.beam:
        found -= solution.beam.near(*(values.ravel() for values in np.meshgrid(r, z)))[1].reshape(found.shape)
    return found


@compiled
def _add_row(
    found: Array, r: Array, z: float, places: Array, currents: Array, k: complex, terms: int, values: Array, work: Array
) -> None:
    """From the reaction with a ring of J_φ, whose channels are −1, 1, 0 and 1/ρ."""
    for first in range(0, len(r), WIDTH):
        radii = load(r, first)
        for j in range(currents.shape[1]):
            source = 0 * radii + places[0, j], 0 * radii + places[1, j]
            kernels(values, 0, (radii, 0 * radii + z), source, k, terms, work)
            for term in range(terms):
                if TESTED[term] == 2:
                    continue
                current = 1j * currents[0, j, SOURCED[term]] if term < L_TERMS else currents[1, j, SOURCED[term]]
                for lane in range(WIDTH):
                    tested = 1 / r[first + lane] if TESTED[term] == 3 else 2.0 * TESTED[term] - 1
                    found[first + lane] += (
                        tested * current * complex(values[2 * term, lane], values[2 * term + 1, lane])
                    )
