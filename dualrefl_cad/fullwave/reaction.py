"""The reaction between two elements, in the electric-field integral equation:

    jπ ∬ [ ½ g₀ (aρ′ − ρβ)₁(aρ′ − ρβ)₂ + ½ g₂ (aρ′ + ρβ)₁(aρ′ + ρβ)₂ + g₁ (az′)₁(az′)₂ − g₁ q₁q₂ ] dx₁ dx₂

Complex values are held as a row of real parts and a row of imaginary ones, which vectorises.
"""

import numpy as np

from .basis import SLOTS
from .machine import compiled, inlined
from .rings import ring_integrals


@inlined
def add_source(
    potentials: np.ndarray, r: float, z: float, r_2: float, z_2: float, channels: np.ndarray, work: np.ndarray
) -> None:
    """Adds to `potentials` (8, SLOTS), at ρ and z, those of each function at one source point; without jπ."""
    g_0, g_1, g_2 = ring_integrals(r, z, r_2, z_2, work)
    for slot in range(SLOTS):
        potentials[0, slot] += 0.5 * g_0.real * channels[0, slot]
        potentials[1, slot] += 0.5 * g_2.real * channels[1, slot]
        potentials[2, slot] += g_1.real * channels[2, slot]
        potentials[3, slot] -= g_1.real * channels[3, slot]
        potentials[4, slot] += 0.5 * g_0.imag * channels[0, slot]
        potentials[5, slot] += 0.5 * g_2.imag * channels[1, slot]
        potentials[6, slot] += g_1.imag * channels[2, slot]
        potentials[7, slot] -= g_1.imag * channels[3, slot]


@compiled
def add_test(block: np.ndarray, functions: int, channels: np.ndarray, potentials: np.ndarray) -> None:
    """Adds to `block` (2, SLOTS, SLOTS) one test point's share, and clears `potentials`."""
    for row in range(functions):
        a, b, c, d = channels[0, row], channels[1, row], channels[2, row], channels[3, row]
        for slot in range(SLOTS):
            block[0, row, slot] += (
                a * potentials[0, slot] + b * potentials[1, slot] + c * potentials[2, slot] + d * potentials[3, slot]
            )
            block[1, row, slot] += (
                a * potentials[4, slot] + b * potentials[5, slot] + c * potentials[6, slot] + d * potentials[7, slot]
            )
    for row in range(8):
        for slot in range(SLOTS):
            potentials[row, slot] = 0.0


@compiled
def add_sources(
    potentials: np.ndarray,
    r: float,
    z: float,
    points: np.ndarray,
    channels: np.ndarray,
    start: int,
    stop: int,
    work: np.ndarray,
) -> None:
    """The same for a run of Gauss points."""
    for j in range(start, stop):
        add_source(potentials, r, z, points[j, 0], points[j, 1], channels[j], work)
