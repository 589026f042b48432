"""Antennas with plastic, against finite elements and against themselves refined."""

import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.reports.waves import assumptions_text, result_rows, simulation_report
from tests.support import codes, refusal

from .covered import covered
from .references import DESIGNS, PLASTIC, PLASTIC_FIGURES, reference, with_plastic


@pytest.mark.parametrize("name", PLASTIC)
def test_the_reference_antennas(name):
    directivity, heat, echo, *planes = PLASTIC_FIGURES[name]
    (found,) = dr.simulate(with_plastic(name)).results
    assert found.directivity_dbi == pytest.approx(directivity, abs=0.05)
    assert (found.losses_db.dielectric, abs(found.s11)) == pytest.approx((heat, echo), abs=0.01)
    assert found.power_balance == pytest.approx(1, abs=2e-3)
    for cut, levels in zip(found.cuts[::2], planes, strict=True):
        ours = 20 * np.log10(np.interp([5, 10, 30, 90, 180][: len(levels)], cut.theta, abs(cut.co)))
        assert abs(ours - levels)[np.array(levels) > -15].max() < 0.5


def test_the_heat_is_in_the_gain_the_efficiency_and_the_noise():
    found = dr.simulate(with_plastic("cass20-radome"))
    (lossy,), clear = found.results, [body | {"loss_tangent": 0} for body in PLASTIC["cass20-radome"][1:]]
    kept = 10 ** (-lossy.losses_db.dielectric / 10)
    assert [each.part for each in lossy.heat] == ["lining", "cover"]
    assert sum(each.share for each in lossy.heat) == pytest.approx(1 - kept)
    assert lossy.gain_dbi == pytest.approx(lossy.directivity_dbi - sum(vars(lossy.losses_db).values()))
    assert lossy.aperture_efficiency == pytest.approx(
        kept * 10 ** (lossy.directivity_dbi / 10) / (np.pi * 20.01) ** 2, 1e-3
    )
    assert lossy.noise_temperature_k > 290 * (1 - kept) * (1 - abs(lossy.s11) ** 2)
    assert dr.simulate(reference("cass20", bodies=clear)).results[0].losses_db.dielectric == 0
    report = simulation_report(found, "mm")
    assert "    heat in lining" in dict(result_rows(report)) and "2 % in permittivity costs" in assumptions_text(report)


def test_what_two_per_cent_costs_is_what_those_designs_give():
    (cone,), found = PLASTIC["ade20-solid"], dr.simulate(with_plastic("ade20-solid"))
    others = [
        dr.simulate(reference("ade20", bodies=[cone | {"permittivity": 2.08 * k}])).results[0] for k in (0.98, 1.02)
    ]
    cost = found.permittivity_cost
    assert cost.gain_db == pytest.approx(found.results[0].gain_dbi - min(each.gain_dbi for each in others), abs=0.01)
    assert cost.return_loss_db == pytest.approx(min(each.return_loss_db for each in others), abs=0.1)
    assert dr.simulate(reference("ade20")).permittivity_cost is None


def test_a_half_wave_radome_costs_a_model_feed_little_and_a_quarter_wave_one_its_reflection():
    def gain(**tables):
        tables |= {"feed": {"edge_taper": 14}, "shroud": {}}
        return dr.simulate(dr.Design(**DESIGNS["ade20"] | tables)).results[0].gain_dbi

    index, bare = np.sqrt(2.27), gain()
    assert gain(radome="cone") == pytest.approx(bare, abs=0.1)
    lost = -10 * np.log10(1 - ((index**2 - 1) / (index**2 + 1)) ** 2)
    assert bare - gain(radome={"style": "cone", "thickness": 30 / index / 4}) == pytest.approx(lost, abs=0.3)


def test_a_lens_goes_with_a_horn_that_has_no_dish():
    horn = {"waveguide_diameter": 22, "aperture_diameter": 120, "flare_length": 100, "phase_center_depth": 0}
    r = np.linspace(60, 0, 25)
    bulge = (np.hypot(122.4, 60) - np.hypot(122.4, r)) / (np.sqrt(2.08) - 1)  # equal paths from the cone's apex
    lens = {"name": "lens", "material": "ptfe", "profile": [[0, 0], *np.column_stack([r, bulge]).tolist()]}
    plain, focused = (
        dr.simulate(dr.Design(frequency=1e10, feed={"horn": horn}, bodies=bodies)).results[0]
        for bodies in (None, [lens])
    )
    assert focused.directivity_dbi > plain.directivity_dbi + 1.5


def test_the_horn_alone_and_rays_say_what_they_leave_out():
    design = reference("ade20", support="solid")
    assert "simulation_omits" in codes(alone := dr.simulate(design, feed_only=True))
    assert alone.results[0].directivity_dbi == pytest.approx(14.47, abs=0.02)
    assert "analysis_omits" in codes(dr.analyze(design))


def test_plastic_counts_toward_the_limit_at_once():
    huge = dr.Design(**DESIGNS["ade120"] | {"frequency": "200 GHz", "shroud": {}, "radome": {"permittivity": 9}})
    assert refusal(dr.simulate, huge)[0] == "frequency"


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed > 2)) for seed in range(24)])
def test_refining_moves_a_covered_antenna_little(seed):
    (found,) = dr.simulate(covered(seed), accuracy="fine").results
    assert abs(found.refinement_db) < 0.03 and found.power_balance == pytest.approx(1, abs=2e-3)
