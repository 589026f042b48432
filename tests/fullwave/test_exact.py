"""The solver against solutions that are known exactly, or from other programs."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import spherical_jn, spherical_yn

from dualrefl_cad.fullwave import beams
from dualrefl_cad.fullwave.bodies import Guide, bodies_of
from dualrefl_cad.fullwave.elements import FINE, NORMAL
from dualrefl_cad.fullwave.layout import Layout
from dualrefl_cad.fullwave.nearfield import field_in_h_plane
from dualrefl_cad.fullwave.solve import Solution, System, arriving, driven_by_beam, driven_by_port
from dualrefl_cad.geometry.curve import circle, line, polygon

WAVE = 2 * math.pi


def path(*corners):
    return list(map(line, corners[:-1], corners[1:]))


def metal(outlines, *settings):
    return bodies_of(Layout(outlines), *settings)


def wave_from(system, degrees):
    """Of unit field, in the E plane."""
    return arriving(system.mesh, np.radians([degrees]), np.array([[4j * math.pi], [0]]))


def dbi(solution, degrees):
    return 10 * np.log10(4 * math.pi * abs(solution.pattern.at(np.radians(degrees))) ** 2 / solution.pattern.power)


def mie(size, theta):
    """|S_2| and |S_1| of a conducting sphere, by Bohren and Huffman's series."""
    n = np.arange(1, int(size + 4 * size ** (1 / 3) + 10))
    j, y, d_j, d_y = (f(n, size, derivative=d) for d in (False, True) for f in (spherical_jn, spherical_yn))
    a, b = (j + size * d_j) / (j + 1j * y + size * (d_j + 1j * d_y)), j / (j + 1j * y)
    slopes = [np.polynomial.Legendre.basis(k).deriv(order)(np.cos(theta)) for k in n for order in (1, 2)]
    pi = np.array(slopes[::2])
    tau, weights = np.cos(theta) * pi - np.sin(theta) ** 2 * np.array(slopes[1::2]), (2 * n + 1) / (n * (n + 1))
    return abs(np.array([weights * a @ tau + weights * b @ pi, weights * a @ pi + weights * b @ tau]))


def sphere_error(waves, density):
    size, theta = WAVE * waves, np.linspace(0, math.pi, 37)
    system = System(metal([[circle((0, 0), size, math.pi / 2, -math.pi / 2)]], None, WAVE, density), 1)
    currents = system.induced(wave_from(system, 180))
    found = abs(Solution(system.mesh, currents, None, np.zeros(0), 1).scattered.at(theta))
    return abs(20 * np.log10(found / mie(size, theta))).max()


@pytest.mark.parametrize("waves", [0.2, 2.743707 / WAVE, 2, 6], ids=["small", "resonant inside", "2", "6"])
def test_a_conducting_sphere_scatters_as_mie_says(waves):
    assert sphere_error(waves, NORMAL) < 0.1  # at every angle, down in the nulls too
    assert sphere_error(waves, FINE) < 0.004


@pytest.mark.parametrize("order", [2, 3])
def test_the_error_falls_as_twice_the_order(order):
    coarse, fine = (
        sphere_error(2, replace(NORMAL, longest=h, least_order=order, orders_a_wave=0)) for h in (0.5, 0.25)
    )
    assert math.log2(coarse / fine) > 2 * order - 0.7


# Weinstein's solution: ka, |Γ| and its phase at the mouth, and dBi on the axis and in each plane at 60°.
@pytest.mark.parametrize(
    ("size", "echo", "phase", "levels"),
    [
        (2.0, 0.279117, 179.043, (7.1022, 1.611, 0.511)),
        (2.6, 0.061949, -162.141, (8.7272, 0.562, 0.110)),
        (3.6, 0.020346, -88.222, (10.9267, -3.520, -1.701)),
    ],
)
def test_an_open_tube(size, echo, phase, levels):
    length = 40 * WAVE
    tube = path((0, -length), (size, -length), (size, 0))
    found = driven_by_port(System(metal([tube], Guide(size, -length, length), WAVE, FINE), 1))
    at_the_mouth = found.reflections[0] * np.exp(2j * length * math.sqrt(1 - (1.8411838 / size) ** 2))
    assert at_the_mouth == pytest.approx(echo * np.exp(1j * math.radians(phase)), abs=0.002)
    (axis, e_plane), (_, h_plane) = dbi(found, [0, 60])
    assert axis == pytest.approx(levels[0], abs=0.05)
    assert (e_plane, h_plane) == pytest.approx(levels[1:], abs=0.3)


def horn(guide=2.4):
    inside = (0, -30), (guide, -30), (guide, -15), (9, 0)
    return path(*inside, (9.4, 0), (guide + 0.4, -15), (guide + 0.4, -30.4), (0, -30.4))


@pytest.mark.parametrize("degrees", [0, 25, 140])
def test_it_receives_with_the_gain_that_it_transmits(degrees):
    mirror = polygon((1, 20), (8, 22), (8, 21), (1, 19))
    system = System(metal([mirror, horn()], Guide(2.4, -30, 15), WAVE, NORMAL), 1)
    sent, (mode, *_) = driven_by_port(system), system.port.modes
    # Receiving: a plane wave of unit field, with the sheets loaded so that the guide is matched.
    wave = wave_from(system, degrees)
    open_voltages = system.sheets.T @ wave - system.couplings.T @ system.induced(wave)
    own = np.array([m.admittance for m in system.port.modes])
    stubs = own / np.tanh(np.array([m.propagation for m in system.port.modes]) * (system.port.plane + 30))
    voltages = np.linalg.solve(np.eye(len(own)) + system.couplings.T @ system.responses * (own - stubs), open_voltages)
    area = abs(voltages[0]) ** 2 * mode.admittance.real
    gain = 4 * math.pi * abs(sent.pattern.at(np.radians([degrees]))[0, 0]) ** 2
    assert 4 * math.pi * area / WAVE**2 == pytest.approx(gain, rel=1e-4)


def test_a_guide_with_more_modes_is_matched_to_each():
    found = [driven_by_port(System(metal([horn(6.0)], Guide(6.0, -30, length), WAVE, NORMAL), 1)) for length in (15, 2)]
    assert np.count_nonzero(found[0].reflections) == 3
    assert found[0].reflections[:3] == pytest.approx(found[1].reflections[:3], abs=1e-3)  # wherever the sheet is
    assert found[0].balance == pytest.approx(1, abs=1e-4)


def test_bodies_that_touch_are_one_body():
    plate = polygon((2.8, -20), (14, -20), (14, -21), (2.8, -21))
    outside = (2.8, -15), (2.8, -20), (14, -20), (14, -21), (2.8, -21), (2.8, -30.4), (0, -30.4)
    one = path((0, -30), (2.4, -30), (2.4, -15), (9, 0), (9.4, 0), *outside)
    joined, whole = (metal(outlines, Guide(2.4, -30, 15), WAVE, FINE) for outlines in ([plate, horn()], [one]))
    assert len(joined.chains) == 1
    assert dbi(driven_by_port(System(joined, 1)), [0, 90]) == pytest.approx(
        dbi(driven_by_port(System(whole, 1)), [0, 90]), abs=0.01
    )


@pytest.mark.slow
def test_a_long_thin_horn_does_not_ring():
    outline = path((0, -240), (2.5, -240), (2.5, -230), (16, 0), (16.5, 0), (3, -230), (3, -240.5), (0, -240.5))
    waves = WAVE * np.linspace(0.99, 1.01, 21)
    gains = [
        dbi(driven_by_port(System(metal([outline], Guide(2.5, -240, 10), w, NORMAL), 1)), [0])[0, 0] for w in waves
    ]
    assert abs(np.diff(gains, 2)).max() < 0.03


def test_the_matrix_is_the_same_on_any_number_of_threads():
    one, three = (System(metal([horn()], Guide(2.4, -30, 15), WAVE, NORMAL), n).couplings for n in (1, 3))
    assert np.array_equal(one, three)


def test_spherical_waves_give_the_gaussian_beams_near_field():
    beam, (nodes, weights) = beams.GaussianBeam(4.0), np.polynomial.legendre.leggauss(80)
    theta = math.pi * (nodes + 1) / 2
    waves = beams.spherical_waves(theta, math.pi * weights / 2, beam.far(theta), 18)
    r, z = np.array([1.0, 9, 14, 3]), np.array([12.0, 8, -2, -15])
    assert waves.near(r, z) == pytest.approx(beam.near(r, z), abs=1e-6)


def test_the_near_field_vanishes_in_the_metal_and_becomes_the_far_field():
    ball = [circle((0, 20), 7, math.pi / 2, -math.pi / 2)]
    found = driven_by_beam(System(metal([ball], None, WAVE, FINE), 1), beams.GaussianBeam(3.0))
    assert abs(field_in_h_plane(found, np.array([0.5, 2]), np.array([18.0, 22]), 1)).max() < 1e-4
    far = field_in_h_plane(found, np.array([6e5]), np.array([8e5]), 1)[0, 0] * 1e6 * np.exp(1e6j)
    assert far == pytest.approx(found.pattern.at(np.array([math.asin(0.6)]))[1, 0], rel=2e-3)
