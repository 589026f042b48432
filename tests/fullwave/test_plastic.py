"""Medium bodies against solutions that are known exactly."""

import math

import numpy as np
import pytest
from scipy.special import spherical_jn, spherical_yn

from dualrefl_cad.fullwave import beams
from dualrefl_cad.fullwave.bodies import Guide, bodies_of
from dualrefl_cad.fullwave.elements import FINE, NORMAL
from dualrefl_cad.fullwave.layout import Layout, Medium
from dualrefl_cad.fullwave.nearfield import field_in_h_plane
from dualrefl_cad.fullwave.pattern import Pattern, pattern_of
from dualrefl_cad.fullwave.sensitivity import changes_of
from dualrefl_cad.fullwave.solve import Solution, System, driven_by_beam, driven_by_port
from dualrefl_cad.geometry.curve import circle, polygon
from tests.fullwave.test_exact import WAVE, horn, path, wave_from

THETA = np.linspace(0, math.pi, 37)


def ball(radius, z=0.0):
    return [circle((0, z), radius, math.pi / 2, -math.pi / 2)]


def riccati(n, x):
    """(n, 2, 2): x j(x) and x y(x), over their derivatives."""
    values = [(x * f(n, x), f(n, x) + x * f(n, x, derivative=True)) for f in (spherical_jn, spherical_yn)]
    return np.transpose(values)


def layered_mie(layers):
    """|S_2|, |S_1| and the absorbing area, of (radius, permittivity) from the inside out; None is metal."""
    size = layers[-1][0]
    n, found = np.arange(1, int(size + 4 * size ** (1 / 3) + 6)), []
    for electric in (True, False):
        state = None  # the radial function and its slope, scaled so that both are continuous
        for (inner, _), (outer, permittivity) in zip([(0, None), *layers], [*layers, (None, 1)], strict=True):
            if permittivity is None:
                state = np.tile([1.0, 0] if electric else [0, 1.0], (len(n), 1))
                continue
            index = np.sqrt(complex(permittivity))
            scale = np.array([[1], [1 / index if electric else index]])
            amounts = np.tile([[1.0], [0]], (len(n), 1, 1))
            if state is not None:
                amounts = np.linalg.solve(scale * riccati(n, index * inner), state[..., None])
            if outer:
                state = (scale * riccati(n, index * outer) @ amounts)[..., 0]
        regular, singular = amounts[..., 0].T
        found.append(singular / (singular + 1j * regular))
    a, b = found
    slopes = [np.polynomial.Legendre.basis(k).deriv(order)(np.cos(THETA)) for k in n for order in (1, 2)]
    pi = np.array(slopes[::2])
    tau, weights = np.cos(THETA) * pi - np.sin(THETA) ** 2 * np.array(slopes[1::2]), (2 * n + 1) / (n * (n + 1))
    absorbed = 2 * math.pi * (2 * n + 1) @ ((a + b).real - abs(a) ** 2 - abs(b) ** 2)
    return abs(np.array([weights * a @ tau + weights * b @ pi, weights * a @ pi + weights * b @ tau])), absorbed


@pytest.mark.parametrize(
    "layers",
    [
        pytest.param([(6, 2.08)], id="clear"),
        pytest.param([(9, 2.5 - 0.25j)], id="lossy"),
        pytest.param([(12, 1.03 - 0.0005j)], id="foam"),
        pytest.param([(3, 12 - 0.01j)], id="ceramic"),
        pytest.param([(4, 3 - 6j)], id="absorber"),
        pytest.param([(2.5, 12 - 24j)], id="dense absorber"),
        pytest.param([(7, None), (7.9, 1.6 - 1j)], id="coated metal"),
        pytest.param([(7, None), (7.06, 4 - 0.1j)], id="painted metal"),
        pytest.param([(10, 1), (10.1, 4.3 - 0.06j)], id="thin wall"),
        pytest.param([(10, 1), (10.08, 4.3 - 0.06j), (11.4, 1.08 - 0.002j), (11.48, 4.3 - 0.06j)], id="sandwich"),
    ],
)
def test_a_sphere_scatters_and_absorbs_as_mie_says(layers):
    layout = Layout(
        [ball(radius) for radius, permittivity in layers if permittivity is None],
        [Medium(ball(radius), permittivity) for radius, permittivity in layers if permittivity],
    )
    system = System(bodies_of(layout, None, WAVE, NORMAL), 1)
    found = Solution(system.mesh, system.induced(wave_from(system, 180)), None, np.zeros(0), 1)
    amplitudes, absorbed = layered_mie(layers)
    assert abs(abs(found.scattered.at(THETA)) - amplitudes).max() < 1e-3 * amplitudes.max()
    assert found.heat.sum() == pytest.approx(absorbed, rel=0.01, abs=1e-4 * math.pi * layers[-1][0] ** 2)


def in_a_guide(permittivity, thickness, radius=2.4):
    """|S11| of a plug with a short behind it, as of a transmission line."""
    empty, filled = (np.sqrt(complex(each - (1.8411838 / radius) ** 2)) for each in (1, permittivity))
    impedance = 1j * np.tan(filled * thickness) * empty / filled
    return (impedance - 1) / (impedance + 1) * np.exp(-2j * empty * (20 - thickness))


@pytest.mark.parametrize(("permittivity", "thickness"), [(2.08 - 0.1j, 6), (4 - 2j, 1.5), (10 - 0.3j, 0.4)])
def test_a_plug_in_a_guide_reflects_as_a_line_does(permittivity, thickness):
    box = path((0, -20), (2.4, -20), (2.4, 0), (0, 0)), path((0, 1), (3, 1), (3, -21), (0, -21))
    plug = polygon((0, 0.5), (2.7, 0.5), (2.7, -thickness), (0, -thickness))
    layout = Layout([[*box[0], *box[1]]], [Medium(plug, permittivity)])
    found = driven_by_port(System(bodies_of(layout, Guide(2.4, -20, 10), WAVE, NORMAL), 1))
    assert found.reflections[0] == pytest.approx(in_a_guide(permittivity, thickness), abs=1e-3)
    assert found.heat.sum() == pytest.approx(found.supplied, rel=5e-3)


def test_power_balances_with_the_heat():
    metal = polygon((0, 12), (11, 12), (11, 11), (0, 8))
    cone = polygon((0, 11.5), (10.5, 11.5), (9.2, -0.1), (2.6, -16), (0, -19))
    layout = Layout([metal, horn()], [Medium(cone, 2.3 - 0.02j)])
    found = driven_by_port(System(bodies_of(layout, Guide(2.4, -30, 10), WAVE, NORMAL), 1))
    assert found.balance == pytest.approx(1, abs=1e-3)
    assert found.heat[1] / found.supplied > 0.2


def lens_and_mirror(lens=0.0, mirror=0.0):
    layout = Layout([ball(3 + mirror, 16)], [Medium(ball(3.5 + lens, 6), 2.5 - 0.05j)])
    bodies = bodies_of(Layout([*layout.metal, horn()], layout.plastic), Guide(2.4, -30, 15), WAVE, FINE)
    return System(bodies, 1), bodies


@pytest.mark.parametrize(("moved", "owner"), [("lens", 2), ("mirror", 0)])
def test_one_more_solve_gives_the_change_as_a_surface_moves(moved, owner):
    system, bodies = lens_and_mirror()
    sent = driven_by_port(system)
    own = np.array([e.curve >= 0 and bodies.curves[e.curve].owner == owner for e in sent.mesh.elements])
    terms, s11 = changes_of(system, sent, own[sent.mesh.owner, None] * 1.0)
    after, before = (driven_by_port(lens_and_mirror(**{moved: step})[0]) for step in (0.01, -0.01))
    field = (after.pattern.at(THETA) - before.pattern.at(THETA)) / 0.02
    assert Pattern(terms[..., 0]).at(THETA) == pytest.approx(sent.pattern.at(THETA), abs=1e-5)
    assert Pattern(terms[..., 1]).at(THETA) == pytest.approx(field, abs=0.01 * abs(field).max())
    assert s11[1] == pytest.approx((after.reflections[0] - before.reflections[0]) / 0.02, rel=0.01)


def test_a_mesh_serves_at_a_lower_frequency():
    layout, guide = Layout([ball(3, 16), horn()], [Medium(ball(3.5, 6), 2.5)]), Guide(2.4, -30, 15)
    own, retuned = bodies_of(layout, guide, WAVE / 0.85, NORMAL), bodies_of(layout, guide, WAVE, NORMAL).retuned(0.85)
    one, other = (driven_by_port(System(each, 1)) for each in (own, retuned))
    assert one.reflections[0] == pytest.approx(other.reflections[0], abs=1e-3)
    assert one.pattern.at(THETA) == pytest.approx(other.pattern.at(THETA), abs=2e-3)


def test_a_body_of_air_changes_no_beam():
    beam, layout = beams.GaussianBeam(3.0), Layout([], [Medium(ball(6, 20), 1)])
    found = driven_by_beam(System(bodies_of(layout, None, WAVE, FINE), 1), beam)
    assert abs(found.scattered.at(THETA)).max() < 1e-3 * abs(beam.far(THETA)).max()
    r, z = np.array([0.5, 3, 11]), np.array([18.0, 21])
    expected = -beam.near(*(each.ravel() for each in np.meshgrid(r, z)))[1].reshape(2, 3)
    assert field_in_h_plane(found, r, z, 1) == pytest.approx(expected, abs=1e-3 * abs(expected).max())


def test_a_lossy_lens_takes_its_heat_from_a_beam():
    layout = Layout([], [Medium(ball(6, 20), 2.5 - 0.2j)])
    found = driven_by_beam(System(bodies_of(layout, None, WAVE, NORMAL), 1), beams.GaussianBeam(3.0))
    assert found.balance == pytest.approx(1, abs=1e-3)
    own = pattern_of(found.beam.far, found.beam.radius).power
    assert found.accepted == pytest.approx(own, rel=0.02)  # but for what it sends back through the source
    assert found.heat[1] > 0.1
