"""The integrals round a ring, against adaptive quadrature."""

import math

import numba
import numpy as np
import pytest
from scipy.integrate import quad

from dualrefl_cad.fullwave.packs import WIDTH, load, parted, store
from dualrefl_cad.fullwave.rings import WORK, ring_integrals


@numba.njit(cache=False)
def of_a_pack(near_2, span_2, k):
    found, work = np.zeros((5, 2, WIDTH), np.float32), np.zeros(WORK, np.float32)
    for index, value in enumerate(ring_integrals(load(near_2, 0), load(span_2, 0), k, work)):
        real, imaginary = parted(value)
        store(found, 2 * index * WIDTH, real)
        store(found, (2 * index + 1) * WIDTH, imaginary)
    return found[:, 0] + 1j * found[:, 1]


def by_quadrature(near_2, span_2, k):
    def integrand(psi, index):
        distance = math.sqrt(near_2 + span_2 * math.sin(psi / 2) ** 2)
        g = np.exp(-1j * k * distance) / (2 * math.pi * distance)
        f = g * (-1j * k - 1 / distance) / distance
        return (g, g * math.cos(psi), g * math.cos(2 * psi), f, f * (1 - math.cos(psi)))[index]

    breaks = [1e-5, 1e-4, 1e-3, 1e-2, 0.1]
    return np.array(
        [quad(integrand, 0, math.pi, (n,), limit=900, points=breaks, complex_func=True)[0] for n in range(5)]
    )


@pytest.mark.xdist_group("rings")
@pytest.mark.parametrize("permittivity", [1, 2.08 - 0.001j, 12, 1.6 - 0.96j, 12 - 24j])
@pytest.mark.parametrize("seed", range(3))
def test_each_of_a_mixed_pack_is_right(seed, permittivity):
    pick, k = np.random.default_rng(seed), complex(np.sqrt(complex(permittivity)))
    r, gap = 10 ** pick.uniform(-1, 1.7, WIDTH), 10 ** pick.uniform(-3, 1.5, WIDTH)
    other = abs(r + gap * pick.uniform(-1, 1, WIDTH))
    for found, near, span_2 in zip(of_a_pack(gap**2, 4 * r * other, k).T, gap, 4 * r * other, strict=True):
        exact, faded = by_quadrature(near**2, span_2, k), 1e-7 / (near + math.sqrt(span_2))
        assert found[:3] == pytest.approx(exact[:3], abs=1e-4 * abs(exact[:3]).max() + faded)
        assert found[3:] == pytest.approx(exact[3:], abs=2e-4 * abs(exact[3:]).max() + faded)
