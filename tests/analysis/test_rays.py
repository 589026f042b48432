import math
import re

import numpy as np
import pytest
from scipy import integrate, special

import dualrefl_cad as dr
from dualrefl_cad.analysis import farfield
from dualrefl_cad.analysis.aperture import tubes
from dualrefl_cad.design.schema import scale_of
from dualrefl_cad.feeds.choice import source_of
from dualrefl_cad.geometry.curve import Curve

from ..support import KA, ONE_EACH, Theory, codes, design, program, run

TOTALS = {
    ONE_EACH[0]: (0.8274, 0.7254),
    ("adc", 100, 12, 14, 50, 150): (0.8274, 0.7185),
    ONE_EACH[1]: (0.8660, 0.9176),
    KA: (0.8735, 0.9063),
    ONE_EACH[2]: (0.8344, 0.7365),
    ONE_EACH[3]: (0.8006, 0.8914),
    ONE_EACH[4]: (0.7847, 0.6580),
    ONE_EACH[5]: (0.7847, 0.6580),
}
WAVE_1MM = 299_792_458_000


@pytest.mark.parametrize("row", TOTALS)
def test_reference_efficiencies(row):
    totals = [dr.analyze(design(row, feed={"edge_taper": taper})).efficiency.total for taper in (11, -20)]
    assert totals == pytest.approx(TOTALS[row], abs=1e-4)


@pytest.mark.parametrize(("row", "gouy"), list(zip(ONE_EACH[:4], (0, 0.5, 1, 0.5), strict=True)))
def test_the_aperture_field_is_that_of_equations_8_to_12(row, gouy):
    optics = dr.solve(design(row))
    e, c, f, beta = (
        optics.eccentricity,
        optics.interfocal_distance / 2,
        optics.focal_length,
        math.radians(optics.tilt_angle),
    )
    rho = np.linspace(row[3] / 2, row[1] / 2, 12)[1:-1]
    delta = (rho - 2 * c * math.sin(beta)) / (2 * f)
    theta = 2 * np.arctan(
        (e * (math.sin(beta) + delta * math.cos(beta)) - delta) / (e * (math.cos(beta) - delta * math.sin(beta)) + 1)
    )
    a_1, a_2 = 1 - e * math.cos(beta), e * math.sin(beta)
    a_3, a_4 = (c * a_1 + e * f) * math.sin(beta), f * (1 + e * math.cos(beta)) + c * a_2 * math.sin(beta)
    cos, sin = 1 + np.cos(theta), np.sin(theta)
    bracket = np.tan(theta / 2) / (4 * f * (e * e - 1)) * (a_1 * cos - a_2 * sin) ** 3 / (a_3 * cos - a_4 * sin)
    found = tubes(optics, abs(theta))
    assert found.radius == pytest.approx(rho)
    assert (found.crossed == (theta < 0)).all()
    assert found.transfer == pytest.approx(np.sqrt(abs(bracket)) * np.exp(1j * math.pi * gouy))


def test_a_chain_of_arcs_gives_the_field_of_the_one_arc():
    from dataclasses import replace

    optics, theta, knots = dr.solve(design()), np.linspace(0.01, 0.6, 9), np.linspace(0, 1, 6)
    chained = replace(optics, _main=optics._main.split(knots), _sub=Curve(optics._sub.split(knots).arcs))
    assert tubes(chained, theta).transfer == pytest.approx(tubes(optics, theta).transfer)


@pytest.mark.parametrize("row", ONE_EACH)
def test_the_aperture_carries_the_power_that_the_subreflector_takes(row):
    found = design(row, feed={"edge_taper_e": 10, "edge_taper_h": 16})
    optics, edge = dr.solve(found), math.radians(row[4])
    rings = tubes(optics, edge * np.linspace(1e-7, 1 - 1e-7, 20_001))
    density = (abs(rings.field(source_of(found.feed, row[4], scale_of(found)))) ** 2).sum(axis=(1, 2))
    through = abs(np.trapezoid(density * 2 * math.pi * rings.radius, rings.radius))
    powers = 1 + np.array([10, 16]) / (-10 * math.log10(math.cos(edge)))  # 2q + 1
    taken = ((1 - math.cos(edge) ** powers) / powers).sum() / (1 / powers).sum()
    assert through == pytest.approx(taken, abs=1e-6)
    assert dr.analyze(found).efficiency.spillover == pytest.approx(taken, abs=1e-9)


@pytest.mark.parametrize("size", [20, 10_000])
@pytest.mark.parametrize("hole", [0, 0.3])
def test_uniform_and_annular_apertures(size, hole):
    nodes, weights = np.polynomial.legendre.leggauss(96)
    radius = size / 2 * (hole + (1 - hole) * (nodes + 1) / 2)
    area = radius * weights
    sources = np.zeros((96, 1, 2), complex)
    sources[:, 0, 0] = area / area.sum()
    cuts = farfield.cuts(radius, sources, np.array([0]), 1.0, size)
    theta = np.radians(cuts[0].theta)
    u = math.pi * size * np.sin(theta) + 1e-30
    expected = 2 * (special.j1(u) - hole * special.j1(hole * u)) / u / (1 - hole**2) * (1 + np.cos(theta)) / 2
    assert cuts[0].co / abs(cuts[0].co).max() == pytest.approx(expected, abs=1e-10)
    if not hole:
        width, sidelobe, cross = farfield.beam_figures(cuts)
        assert (math.radians(width) * size, sidelobe, cross) == (
            pytest.approx(1.029, abs=1e-3),
            pytest.approx(-17.57, abs=0.02),
            None,
        )


def test_the_cuts_match_a_plain_two_dimensional_integral(tmp_path):
    found = design(ONE_EACH[2], frequency=WAVE_1MM / 2, feed={"edge_taper_e": 8, "edge_taper_h": 18})
    analysis = dr.analyze(found)
    rings = tubes(analysis.optics, math.radians(30) * np.linspace(1e-3, 1 - 1e-7, 1500) ** 2)
    theta, phi = rings.rays.theta[:, None], np.linspace(0, 2 * math.pi, 128, endpoint=False)
    q = np.array([8, 18]) / (-20 * math.log10(math.cos(math.radians(30))))
    e, h = (np.cos(theta) ** power / math.sqrt(math.pi * (1 / (2 * q + 1)).sum()) for power in q)
    fields = e * np.cos(phi) ** 2 + h * np.sin(phi) ** 2, (e - h) * np.sin(phi) * np.cos(phi)
    cut, radius = analysis.cuts[1], rings.radius[:, None]
    for index in (200, 215, 260, 120):
        angle = math.radians(cut.theta[index])
        kernel = (
            rings.transfer[:, None]
            * radius
            * np.exp(1j * math.pi * radius * math.sin(angle) * np.cos(phi - math.pi / 4))
        )
        sums = [np.trapezoid((field * kernel).mean(axis=1), rings.radius) * 2 * math.pi for field in fields]
        expected = np.array(sums) * math.sqrt(4 * math.pi) / 2 * (1 + math.cos(angle)) / 2
        assert [cut.co[index], cut.cross[index]] == pytest.approx(expected, abs=2e-3)
    assert 20 * math.log10(abs(cut.co[200])) == pytest.approx(analysis.gain_dbi)


@pytest.mark.parametrize("polarization", ["y", "rhcp", "lhcp"])
def test_polarisation_does_not_change_the_total(polarization):
    feed = {"edge_taper_e": 8, "edge_taper_h": 18}
    linear, other = (vars(dr.analyze(design(feed=feed | {"polarization": p})).efficiency) for p in ("x", polarization))
    assert (other["spillover"], other["total"]) == pytest.approx((linear["spillover"], linear["total"]))
    assert linear["polarization"] < 0.99


def test_legs_on_the_rim_shadow_their_own_width():
    legs = dr.analyze(design(("ade", 1200, 150, 150, 20, 600), main={"rim": "flange"}, struts={"diameter": 2}))
    assert 1 - 4 * 2 * 2 / (math.pi * 600) * 2 < legs.efficiency.blockage < 1 - 4 * 2 * 2 / (math.pi * 600) / 2


def test_gaussian_spillover_and_ruze_loss():
    walls = {"main": {"surface_rms": "λ/50"}, "sub": {"surface_rms": "λ/100"}}
    found = dr.analyze(design(frequency="30 GHz", feed={"model": "gaussian", "edge_taper": 12}, **walls)).efficiency
    power = [
        integrate.quad(lambda t: 10 ** (-1.2 * (t / math.radians(35)) ** 2) * math.sin(t), 0, end)[0]
        for end in (math.radians(35), math.pi)
    ]
    assert found.spillover == pytest.approx(power[0] / power[1], abs=1e-9)
    assert found.surface == pytest.approx(math.exp(-16 * math.pi**2 * (1 / 2500 + 1 / 10_000)))


def cassbeam(folder, row, **extra):
    """Its figures for a classical Cassegrain in metres, fed by a Gaussian beam of 12 dB at 10 GHz."""
    theory, r = Theory(*row), np.linspace(0, row[1] / 2, 601)
    np.savetxt(folder / "geom", np.column_stack([r, r**2 / (4 * theory.focal), r / (2 * theory.focal)]))
    feed_z = theory.focal - theory.focus[1]
    keys = {"geom": "geom", "feed_x": 0, "feed_y": 0, "feed_z": feed_z, "sub_h": feed_z + theory.v_s, "freq": 10}
    keys |= {
        "feedtaper": 12,
        "feedthetamax": row[4],
        "gridsize": 300,
        "out": "out",
        "compute": "p",
        "hole_radius": row[2] / 2,
    }
    (folder / "in").write_text("".join(f"{key}={value}\n" for key, value in (keys | extra).items()))
    run(program("cassbeam"), "in", cwd=folder)
    return {k: float(v) for k, v in re.findall(r"^(\w+eff) = (\S+)", (folder / "out.params").read_text(), re.MULTILINE)}


def test_a_cassegrain_agrees_with_cassbeam_factor_by_factor(tmp_path):
    row = ("cassegrain", 12, 1.2, 0, 8, 8)
    found = design(
        row, units="m", frequency=1e10, feed={"model": "gaussian", "edge_taper": 12}, main={"surface_rms": 3e-4}
    )
    analysis, theirs = dr.analyze(found), cassbeam(tmp_path, row, roughness=3e-4)
    ours = analysis.efficiency
    assert ours.spillover == pytest.approx(theirs["spilleff"], abs=2e-3)
    assert ours.blockage == pytest.approx(theirs["blockeff"], abs=2e-3)
    assert ours.surface == pytest.approx(theirs["surfeff"], abs=1e-4)
    # cassbeam takes the illumination over the unblocked area alone, and estimates diffraction besides.
    assert ours.illumination == pytest.approx(cassbeam(tmp_path, row, hole_radius=1e-3)["ampeff"], abs=2e-4)
    assert ours.phase == pytest.approx(theirs["phaseeff"], abs=1e-4)
    assert ours.total == pytest.approx(theirs["totaleff"] / theirs["diffeff"], abs=2e-3)
    shift = next(t.limit for t in analysis.tolerances if t.motion == "sub_axial") / 1000
    assert -10 * math.log10(cassbeam(tmp_path, row, dsub_z=shift)["phaseeff"]) == pytest.approx(0.1, abs=0.01)


def test_tolerances_against_the_equivalent_paraboloid():
    analysis = dr.analyze(design(("cassegrain", 1000, 60, 0, 12, 700), frequency=WAVE_1MM, feed={"edge_taper": 11}))
    found, optics = {t.motion: t for t in analysis.tolerances}, analysis.optics
    focal = optics.focal_length * optics.magnification
    rho = np.linspace(30, 500, 4001)
    at_feed, at_focus = 2 * np.arctan(rho / (2 * focal)), 2 * np.arctan(rho / (2 * optics.focal_length))
    weights = rho * np.cos(at_feed) ** (11 / (-20 * math.log10(math.cos(math.radians(12))))) * np.cos(at_feed / 2) ** 2

    def limit(path):
        variance = np.average((path - np.average(path, weights=weights)) ** 2, weights=weights)
        return math.sqrt(0.1 * math.log(10) / 10 / variance) / (2 * math.pi)

    assert found["sub_axial"].limit == pytest.approx(limit(np.cos(at_feed) + np.cos(at_focus)), rel=0.01)
    assert found["feed_axial"].limit == pytest.approx(limit(np.cos(at_feed)), rel=0.05)
    lateral = found["feed_lateral"]
    assert lateral.squints[0] == pytest.approx(math.degrees(lateral.shifts[0] / focal), rel=0.02)
    assert [t.losses_db[1] for t in found.values() if t.limit] == pytest.approx(
        [0.1] * sum(bool(t.limit) for t in found.values()), abs=1e-3
    )


def test_geometrical_optics_says_where_it_is_weak():
    assert codes(dr.analyze(design(frequency="300 GHz"))) == []
    assert "sub_electrically_small" in codes(dr.analyze(design(frequency="10 GHz")))
    assert codes(dr.analyze(design(frequency="30 GHz", feed={"diameter": 40}))) == ["sub_in_near_field"]
    assert dr.analyze(design()).gain_dbi is None


def test_an_evenly_lit_disc_has_airys_main_beam():
    radius = (np.arange(2000) + 0.5) / 20
    sources = np.column_stack([radius, 0 * radius])[:, None] * (2 * np.pi / 20 / np.sqrt(np.pi * 100**2))
    found = farfield.cuts(radius, sources + 0j, np.array([0]), 1.0, 200.0)
    assert farfield.main_beam_efficiency(found) == pytest.approx(0.8378, abs=1e-3)
