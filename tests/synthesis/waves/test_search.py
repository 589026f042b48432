"""The full-wave optimiser, on antennas small enough to search in seconds."""

import json
import re
import signal
import subprocess
import sys

import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.design.files import changed
from dualrefl_cad.design.materials import MATERIALS
from dualrefl_cad.reports.optimum import optimum_report
from dualrefl_cad.synthesis.optimize import optimum_of
from tests.support import COMMAND, case, codes, dualrefl, faults, refusal

from .briefs import ON_PLASTIC, SMALL, asking

WAVE = 29.9792458


@pytest.fixture(scope="module")
def small():
    return dr.optimize(asking(band=["9.9 GHz", "10.1 GHz"], steps=36))


def test_it_gains_a_decibel_and_the_file_gives_what_was_reported(small):
    proof = small.full_wave
    assert min(r.gain_dbi for r in proof.after.results) > 1 + min(r.gain_dbi for r in proof.before.results)
    assert min(r.return_loss_db for r in proof.after.results) >= 20 and not proof.warnings
    assert max(abs(r.refinement_db) for r in proof.after.results) < 0.02 and 0 < proof.tolerance_loss_db < 0.3
    stored = dr.Design(**json.loads(json.dumps(optimum_report(small)["design"])))
    assert stored.optimize is None
    assert dr.simulate(stored).results[0].gain_dbi == pytest.approx(proof.after.results[0].gain_dbi, abs=0.02)


def test_the_result_can_be_made(small, tmp_path):
    for table in (small.design.main, small.design.sub):
        r, z = np.transpose(table.profile)
        slope = np.gradient(z, r)
        assert (np.diff(r) > 0).all() and abs(np.gradient(slope, r) / (1 + slope**2) ** 1.5).max() < 1.05 / (WAVE / 2)
    assert (np.diff(np.transpose(small.design.feed.horn.profile)[0]) > -1e-6).all()
    manifest = dr.export(changed(small.design, {"export.tolerance": 0.1}), tmp_path, "step,stl,png", strict=True)
    assert {"main", "sub", "feed"} <= {part["name"] for part in manifest["parts"]}


@pytest.mark.slow
def test_the_answer_is_the_same_on_any_number_of_threads():
    design = asking(steps=5)
    assert optimum_of(design, None, map).design == dr.optimize(design).design


def test_parts_that_the_user_owns_stay_as_they_are():
    horn = {"waveguide_diameter": 24, "aperture_diameter": 50, "flare_length": 60}
    design = asking(
        **{
            "optics.family": "cassegrain",
            "focal_length": 110,
            "hole_diameter": 64,
            "feed.horn": horn,
            "keep": "dish, horn",
        }
    )
    best = dr.optimize(changed(design, {"steps": 8})).design
    assert best.main.profile is None and best.sub.profile and dr.solve(best).focal_length == pytest.approx(110)
    assert {key: getattr(best.feed.horn, key) for key in horn} == horn and best.feed.horn.profile is None


@pytest.mark.slow
def test_the_released_bounds_hold():
    found = dr.optimize(asking(**{"optimize.bounds.sub_diameter": [60, 70], "max_depth": 130, "steps": 14}))
    heights = [z for table in (found.design.main, found.design.sub) for _, z in table.profile]
    assert 60 <= found.analysis.optics.sub_diameter <= 70.001 and np.ptp([0, *heights]) <= 130


@pytest.mark.slow
def test_a_gain_in_place_of_a_diameter_is_reached_with_little_to_spare():
    found = dr.optimize(asking(**{"main_diameter": None, "optimize.gain": 29.5, "steps": 40}))
    assert 29.5 <= found.full_wave.after.results[0].gain_dbi < 30


@pytest.mark.slow
def test_an_interrupt_or_the_clock_keeps_the_best_so_far():
    seen = []

    def progress(stage):
        seen.append(stage)
        if len(seen) == 4:
            signal.raise_signal(signal.SIGINT)

    proof = dr.optimize(asking(), progress=progress).full_wave
    assert (proof.stopped, proof.steps) == ("interrupted", 4) and "dBi" in seen[0]
    assert dr.optimize(asking(seconds=1e-3)).full_wave.stopped == "time"
    assert optimum_of(asking(), None, limit=1e-3).full_wave.stopped == "time"


def test_what_is_out_of_reach_is_said():
    proof = dr.optimize(asking(**{"simulate.mask": [[20, -40], [180, -40]], "steps": 1})).full_wave
    assert codes(proof) == ["goal_not_met"] and "passes the mask" in proof.warnings[0].message


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"frequency": None}, "band"),
        ({"main_diameter": 30_000}, "optics.main_diameter"),
        ({"optimize.gain": 35}, "optimize.gain"),
        ({"keep": "horn"}, "optimize.keep"),
        ({"keep": "main"}, "optimize.keep"),
        ({"method": "rays", "steps": 5}, "optimize.steps"),
        ({"method": "rays", "shaping": "uniform"}, "shaping"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(changes, field):
    assert refusal(dr.optimize, asking(**changes))[0] == field


@pytest.mark.slow
def test_the_command_gives_the_same_file_on_a_cluster(tmp_path):
    from distributed import LocalCluster

    (tmp_path / "ask.toml").write_text(SMALL + "steps = 4\n")
    here = dualrefl("optimize", "ask.toml", "-o", "here.toml", cwd=tmp_path).stdout
    options = {"n_workers": 1, "processes": sys.platform != "win32", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(host="127.0.0.1", **options) as cluster:
        dualrefl("optimize", "ask.toml", "-o", "there.toml", "--scheduler", cluster.scheduler_address, cwd=tmp_path)
    assert "before" in here and (tmp_path / "here.toml").read_text() == (tmp_path / "there.toml").read_text()


@pytest.mark.parametrize("name", ["optimised-file-warns", pytest.param("keep-both", marks=pytest.mark.slow)])
def test_the_answer_for_a_dish_that_is_kept_passes_strict(name, tmp_path):
    found = dr.optimize(case(name, steps=3))
    assert [faults(job(found.design)) for job in (dr.solve, dr.analyze, dr.simulate)] == [[], [], []]
    assert dr.solve(found.design).depth == pytest.approx(115 if name != "keep-both" else 900 / 16 / 0.38)
    assert dr.export(found.design, tmp_path, "csv", strict=True)


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"optimize.gain": 31}, "optimize.gain", "above the 29.95 dBi"),  # (π × 10.007)²
        ({"simulate.mask": [[2, 10], [180, 0]]}, "simulate.mask", "inside the main beam"),
        ({"simulate.mask": "FCC"}, "simulate.mask", "inside the main beam"),
        ({"band": ["8 GHz", "16 GHz"]}, "band", "wider than one round waveguide"),
        ({"feed.horn.waveguide_diameter": 17}, "feed.horn.waveguide_diameter", "cut"),
    ],
)
def test_a_brief_that_cannot_be_met_is_told_before_any_step(changes, field, cause):
    steps = []
    found, message = refusal(lambda: dr.optimize(asking(**changes), progress=steps.append))
    assert (found, steps) == (field, []) and cause in message


def test_a_gain_beside_a_diameter_is_a_goal():
    found = dr.optimize(asking(**{"optimize.gain": 29.9, "steps": 1}))
    assert (
        found.analysis.optics.main_diameter == pytest.approx(300)
        and "not 29.9 dBi" in found.full_wave.warnings[0].message
    )


def test_a_search_goes_on_from_its_own_result(small):
    again = dr.optimize(asking(band=["9.9 GHz", "10.1 GHz"], steps=1), start=small.design).full_wave
    assert again.after.worst.gain_dbi.value == pytest.approx(small.full_wave.after.worst.gain_dbi.value, abs=0.005)
    assert refusal(lambda: dr.optimize(asking(units="cm"), start=small.design))[0] == "units"


@pytest.mark.slow
def test_a_splash_plate_is_matched_across_its_band_and_bears_its_spread(tmp_path):
    asked = asking(**ON_PLASTIC, band=["9.7 GHz", "10.3 GHz"], **{"simulate.mask": [[25, 8], [180, 0]]})
    stages = []
    found = dr.optimize(asked, progress=stages.append)
    proof, close = found.full_wave, dr.simulate(changed(found.design, {"simulate.points": 31})).results
    assert "margin to the mask" in stages[0] and stages[1].endswith("left") and not proof.warnings
    assert min(r.return_loss_db for r in close) >= 20 and min(r.mask.margin_db for r in close) >= 0
    for permittivity in (0.98, 1.02):
        off = changed(found.design, {"support.permittivity": permittivity * MATERIALS["ptfe"].permittivity})
        assert dr.simulate(off).worst.return_loss_db.value > proof.at_spread.return_loss_db - 0.7
    manifest = dr.export(changed(found.design, {"export.tolerance": 0.1}), tmp_path, "step", strict=True)
    assert {"support", "shim"} <= {part["name"] for part in manifest["parts"]}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without a signal")
def test_sigterm_keeps_the_best_and_a_log_gets_plain_lines(tmp_path):
    (tmp_path / "ask.toml").write_text('band = ["9.5 GHz", "10.5 GHz"]\n' + SMALL.replace('family = "adc"\n', ""))
    command = [*COMMAND, "optimize", "ask.toml", "-o", "best.toml", "--json"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as job:
        lines = [job.stderr.readline() for _ in range(2)]
        job.terminate()
        report = json.loads(job.communicate()[0])
    assert all(re.fullmatch(r"Optimising: [ -~]+ dBi, [ -~]+\n", line) for line in lines)
    assert lines[1].endswith(" left\n")
    assert (job.returncode, report["full_wave"]["stopped"]) == (0, "interrupted")
    further = dualrefl(
        "optimize", "ask.toml", "--from", "best.toml", "--set", "optimize.steps=4", "--json", cwd=tmp_path
    )
    assert (
        json.loads(further.stdout)["full_wave"]["after"]["gain_dbi"] > report["full_wave"]["after"]["gain_dbi"] - 0.02
    )
