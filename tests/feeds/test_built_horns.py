"""The horns that people build are solved as typed. The figures are those of the same sizes as a plain profile."""

import json
import math

import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.design.files import changed
from tests.kernel import read_step, sound_mesh, volume
from tests.support import CASES, case, codes, contents, dualrefl, faults, refusal, said


def alone(design):
    return dr.simulate(design, feed_only=True).results[0]


def test_a_cone_and_tube_gets_no_step():
    found, horn = alone(case("w2imu-gets-a-step")), dr.solve(case("w2imu-gets-a-step")).horn
    assert found.gain_dbi == pytest.approx(13.72, abs=0.02)
    assert (found.cross_polarization_db, found.return_loss_db) == pytest.approx((-26.0, 21.8), abs=0.2)
    assert horn.step_from == horn.step_to == 91.5 and {"step_from", "step_to"} <= set(horn.designed)
    typed = case("w2imu-gets-a-step", **{"feed.horn.step_from": 91.5, "feed.horn.flare_length": None})
    assert alone(typed).gain_dbi == pytest.approx(13.72, abs=0.02)


def test_a_step_needs_no_taper_or_phasing_length():
    found = alone(case("step-then-flare"))
    assert found.directivity_dbi == pytest.approx(15.67, abs=0.02)
    assert found.cross_polarization_db == pytest.approx(-23.5, abs=0.2)


def test_an_open_tube():
    found = dr.simulate(case("open-tube"), feed_only=True)
    assert found.results[0].gain_dbi == pytest.approx(8.58, abs=0.03)
    assert said(found, "efficiency_over_one").note


def test_deeper_first_slots_are_named_and_can_be_left_out():
    assert "first_slot_depth" in dr.solve(case("equal-slots")).horn.designed
    assert alone(case("equal-slots", **{"feed.horn.first_slot_depth": 6.5})).return_loss_db == pytest.approx(
        7.0, abs=0.1
    )


def test_a_choke_ring_cuts_the_back_lobe():
    ringed = dr.simulate(case("choke-ring"), feed_only=True, accuracy="fine").results[0]
    bare = alone(case("choke-ring", **{"feed.horn.profile": [[19, 0], [19, 90]]}))
    assert ringed.power_balance == pytest.approx(1, abs=2e-4) and abs(ringed.refinement_db) < 0.02
    assert abs(ringed.cuts[0].co[-1]) < abs(bare.cuts[0].co[-1]) / 1.5


def test_a_choke_is_a_thin_cup_on_its_tube(tmp_path):
    manifest = dr.export(case("choke-ring", optics=None), tmp_path, "step")
    rings = [(19, 20, 76 + 56), (19, 47, 1), (19, 20.5, 33), (46, 47, 25)]
    assert manifest["parts"][0]["volume"] == pytest.approx(sum(math.pi * (b * b - a * a) * h for a, b, h in rings))


SLOTS = [[11, 0], [14, 20], [15, 20], [15, 12], [18, 12], [18, 24], [19, 24], [19, 16], [22, 16], [22, 28]]


@pytest.mark.parametrize("name", ["w2imu-gets-a-step", "step-then-flare", "open-tube", "horn-section-lengths", "slots"])
def test_each_is_exported_with_no_dish(name, tmp_path):
    design = (
        dr.Design(frequency="10 GHz", feed={"horn": {"profile": SLOTS}}) if name == "slots" else case(name, optics=None)
    )
    manifest = dr.export(design, tmp_path / "a", "all" if name == "slots" else "step,stl")
    assert (manifest["optics"], [part["name"] for part in manifest["parts"]]) == (None, ["feed"])
    assert sound_mesh(tmp_path / "a" / "feed.stl").volume == pytest.approx(
        volume(read_step(tmp_path / "a" / "feed.step")), rel=2e-3
    )
    dr.export(dr.load(tmp_path / "a" / "manifest.json"), tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_a_horn_alone_by_the_command(tmp_path):
    (tmp_path / "horn.toml").write_text('frequency = "24.1 GHz"\nfeed.horn.profile = [[4.7, 0], [13, 24], [17, 60]]\n')
    report = json.loads(dualrefl("simulate", "horn.toml", "--feed-only", "--json", "-o", "out", cwd=tmp_path).stdout)
    assert report["results"][0]["directivity_dbi"] == pytest.approx(
        alone(case("phase-centre-depth")).directivity_dbi, abs=1e-3
    )
    assert (report["optics"], codes(report)) == (None, ["edge_angle_assumed"])
    assert set(contents(tmp_path / "out")) == {"antenna.s1p", "fullwave.cut", "report.html"}
    for job in (dr.solve, dr.analyze, dr.optimize):
        assert refusal(job, dr.load(tmp_path / "horn.toml"))[0] == "optics"
    assert refusal(dr.export, dr.load(tmp_path / "horn.toml"), tmp_path / "b", "tor")[0] == "optics"
    assert refusal(dr.Design, frequency=1e10)[0] == "optics"


@pytest.mark.parametrize(
    "sizes",
    [
        {"waveguide_radius": 11, "aperture_radius": 27, "flare_length": 75},
        {"waveguide_diameter": 22, "aperture_radius": 27, "flare_angle": math.degrees(math.atan(16 / 75))},
        {"waveguide_diameter": 22, "flare_length": 75, "flare_angle": math.degrees(math.atan(16 / 75))},
        {"waveguide_diameter": 22, "aperture_diameter": 54, "flare_length": 75, "flare_angle": 12},
    ],
)
def test_radii_and_a_flare_angle_give_the_same_cone(sizes, tmp_path):
    design = case("cone-without-style", **{"feed.horn": sizes})
    dr.export(design, tmp_path, "csv")
    for horn in (dr.solve(design).horn, dr.solve(dr.load(tmp_path / "manifest.json")).horn):
        assert (horn.waveguide_diameter, horn.aperture_diameter, horn.flare_length) == pytest.approx((22, 54, 75))


@pytest.mark.parametrize("style", ["conical", "dual-mode", "corrugated"])
def test_a_flare_angle_alone_is_kept_by_the_designed_horn(style):
    horn = dr.solve(case("cone-without-style", **{"feed.horn": {"style": style, "flare_angle": 7}})).horn
    assert horn.flare_angle == pytest.approx(7) and "aperture_diameter" in horn.designed


def test_a_horn_out_of_focus_is_warned_of_with_a_cure_that_works():
    design = case("cone-without-style")
    found = dr.simulate(design)
    assert (found.results[0].gain_dbi, found.horn.phase_center_depth) == (pytest.approx(40.51, abs=0.02), 0)
    assert faults(found) == ["horn_out_of_focus"] and "horn_out_of_focus" in faults(dr.analyze(design))
    assert said(dr.solve(design), "horn_out_of_focus").note
    field, value = said(found, "horn_out_of_focus").message.rpartition("set ")[2].split(" = ")
    cured = dr.simulate(changed(design, {field: value}))
    assert cured.results[0].gain_dbi > 42.2 and "horn_out_of_focus" not in codes(cured)
    styled = dr.simulate(case("cone-without-style", **{"feed.horn.style": "conical"}))
    assert (styled.results[0].gain_dbi, faults(styled)) == (pytest.approx(42.79, abs=0.02), [])


@pytest.mark.parametrize("command", ["solve", "analyze", "simulate"])
def test_each_command_prints_the_horn_as_built(command):
    text = dualrefl(command, CASES / "phase-centre-depth.toml").stdout
    horn = json.loads(dualrefl(command, CASES / "phase-centre-depth.toml", "--json").stdout)["horn"]
    assert horn["designed"] == ["phase_center_depth", "waveguide_length", "thickness"]
    assert f"{horn['phase_center_depth']:g} mm   designed" in text and "behind the mouth" in text


def test_the_phase_centres_depth_does_not_depend_on_the_horns_place():
    depths = [
        alone(case("phase-centre-depth", **{"feed.horn.phase_center_depth": at})).phase_center_depth
        for at in (None, 0, 20)
    ]
    assert np.ptp(depths) < 0.05 and depths[0] == pytest.approx(
        dr.solve(case("phase-centre-depth")).horn.phase_center_depth, abs=0.06
    )
