import csv
import json
import os
import shutil
import stat
import sys

import numpy as np
import pytest
import skrf
from graspfile.cut import GraspCut

import dualrefl_cad as dr

from ..support import ROOT, contents, dualrefl, refusal, run
from .references import DESIGNS, reference

BAND = {"band": ["9.75 GHz", "10.25 GHz"], "simulate": {"points": 3, "mask": "ITU-R S.465"}}


def test_the_command_gives_figures_and_files_that_other_programs_read(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(DESIGNS["ade20"] | BAND))
    report = json.loads(dualrefl("simulate", "a.json", "--json", "-o", "out", cwd=tmp_path).stdout)
    results = report["results"]
    assert list(results[1]["losses_db"]) == ["mismatch", "struts", "surface", "ohmic", "dielectric"]
    network = skrf.Network(tmp_path / "out" / "antenna.s1p")
    assert network.f.tolist() == [result["frequency"] for result in results] == [9.75e9, 1e10, 10.25e9]
    assert -network.s_db[:, 0, 0] == pytest.approx([result["return_loss_db"] for result in results], abs=1e-4)
    cuts = GraspCut()
    with (tmp_path / "out" / "fullwave.cut").open() as file:
        cuts.read(file)
    peaks = [20 * np.log10(abs(each.cuts[0].data[:, 0]).max()) for each in cuts.cut_sets]
    assert peaks == pytest.approx([result["directivity_dbi"] for result in results], abs=1e-4)
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert all(said in page for said in ("32.54 dBi", "Gain by rays", "margin to ITU-R S.465", "image/png"))

    before = contents(tmp_path / "out")
    assert "--force" in dualrefl("simulate", "a.json", "-o", "out", cwd=tmp_path, check=False).stderr
    assert contents(tmp_path / "out") == before
    text = dualrefl("simulate", "a.json", "--feed-only", "--accuracy", "fine", cwd=tmp_path).stdout
    assert all(said in text for said in ("14.47 dBi", "change on refining", "edge taper"))


def test_an_export_has_the_same_figures(tmp_path):
    dr.export(reference("ade20", **BAND), tmp_path, "touchstone,fullwave")
    assert -skrf.Network(tmp_path / "antenna.s1p").s_db[1, 0, 0] == pytest.approx(20.3, abs=0.1)
    assert refusal(dr.export, reference("ade20", feed={"horn": None}), tmp_path, "s1p")[0] == "feed.horn"


@pytest.mark.slow
def test_a_sweep_has_the_least_of_each_figure(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(DESIGNS["ade20"] | BAND | {"sweep": {"path_length": [330, 345, -1]}}))
    dualrefl("sweep", "a.json", "-o", "out", cwd=tmp_path)
    rows = list(csv.DictReader((tmp_path / "out" / "sweep.csv").read_text("utf-8-sig").splitlines()))
    least = min(result.gain_dbi for result in dr.simulate(reference("ade20", **BAND)).results)
    assert float(rows[0]["full_wave.gain_dbi"]) == pytest.approx(least, abs=1e-5)
    assert (rows[1]["full_wave.gain_dbi"] != rows[0]["full_wave.gain_dbi"], rows[2]["full_wave.gain_dbi"]) == (True, "")


@pytest.mark.slow
def test_a_cluster_gives_the_same_full_wave_table(tmp_path):
    from distributed import LocalCluster

    (tmp_path / "a.json").write_text(json.dumps(DESIGNS["ade20"] | BAND | {"sweep": {"path_length": [330, 345]}}))
    dualrefl("sweep", "a.json", "-o", "here", cwd=tmp_path)
    with LocalCluster(host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address="127.0.0.1:0") as cluster:
        dualrefl("sweep", "a.json", "-o", "there", "--scheduler", cluster.scheduler_address, cwd=tmp_path)
    here, there = ((tmp_path / name / "sweep.csv").read_text("utf-8-sig") for name in ("here", "there"))
    assert "full_wave.gain_dbi" in here
    assert there == here


@pytest.mark.parametrize("horn", [DESIGNS["ade20"]["feed"]["horn"], "corrugated"], ids=["given", "designed"])
def test_solve_and_export_load_nothing_of_the_solver(horn, tmp_path):
    data = DESIGNS["ade20"] | {"feed": {"horn": horn}}
    code = f"import sys, dualrefl_cad as dr; d = dr.Design(**{data}); dr.solve(d); dr.export(d, 'out', 'stl,png,dxf')"
    loaded = run(sys.executable, "-c", code + "; print(*sys.modules)", cwd=tmp_path).stdout.split()
    assert [name for name in loaded if name.startswith(("numba", "dualrefl_cad.fullwave"))] == []


@pytest.mark.slow
def test_it_runs_where_no_cache_can_be_written(tmp_path):
    shutil.copytree(ROOT / "dualrefl_cad", tmp_path / "dualrefl_cad", ignore=shutil.ignore_patterns("__pycache__"))
    for blocked in (tmp_path / "dualrefl_cad" / "fullwave" / "__pycache__", tmp_path / "home"):
        blocked.touch(stat.S_IREAD)  # a file in the way stops even root
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(tmp_path / "home"))
    code = f"import dualrefl_cad as dr; found = dr.simulate(dr.Design(**{DESIGNS['ade20']})).results[0]; "
    code += "print(dr.__file__, found.directivity_dbi)"
    where, directivity = run(sys.executable, "-c", code, cwd=tmp_path, env=os.environ | homes).stdout.rsplit(maxsplit=1)
    assert (where.startswith(str(tmp_path)), float(directivity)) == (True, pytest.approx(32.54, abs=0.02))
    assert not list(tmp_path.rglob("*.nbi"))
