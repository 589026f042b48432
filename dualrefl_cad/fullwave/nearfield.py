"""The electric field in the H plane, where it is all along x and needs no derivative of the ring integrals."""

import numpy as np

from ..geometry.vectors import Array
from .machine import compiled, spread
from .rings import ring_integrals
from .solve import Solution


def field_in_h_plane(solution: Solution, r: Array, z: Array, threads: int) -> Array:
    """(len(z), len(r)). Within a quarter of a wavelength of metal it is only roughly right."""
    found, points, currents = np.empty((len(z), len(r)), complex), solution.mesh.points, solution.channels
    spread(lambda row: _row(found[row], r, z[row], points, currents), range(len(z)), threads)
    if solution.beam:
        found -= solution.beam.near(*(values.ravel() for values in np.meshgrid(r, z)))[1].reshape(found.shape)
    return found


@compiled
def _row(found: np.ndarray, r: np.ndarray, z: float, points: np.ndarray, currents: np.ndarray) -> None:
    """From the reaction with a ring of J_φ."""
    work = np.zeros(128)
    for i in range(len(r)):
        total = 0j
        for j in range(len(points)):
            g_0, g_1, g_2 = ring_integrals(r[i], z, points[j, 0], points[j, 1], work)
            total += (g_2 * currents[j, 1] - g_0 * currents[j, 0]) / 2 - g_1 * currents[j, 3] / r[i]
        found[i] = 1j * total
