import hashlib
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cadquery as cq
import pytest

import dualrefl_cad as dr
from dualrefl_cad.formats import step, stl

from ..support import AWKWARD_NAME, EXAMPLES, PLAIN, contents, design, dualrefl, refusal

QUICK = {"formats": ["stl"], "tolerance": 1}


def test_the_manifest_describes_the_files(tmp_path):
    manifest = dr.export(design(export={"tolerance": 0.5}), tmp_path)
    files = contents(tmp_path)
    assert json.loads(files.pop("manifest.json")) == manifest
    assert set(files) == {"main.step", "sub.step", "assembly.step", "main.stl", "sub.stl"}
    assert {f["path"]: (f["bytes"], f["sha256"]) for f in manifest["files"]} == {
        name: (len(data), hashlib.sha256(data).hexdigest()) for name, data in files.items()
    }
    assert manifest["design"]["main"]["thickness"] == manifest["design"]["sub"]["thickness"] == 3


@pytest.mark.parametrize("home", [PLAIN, pytest.param(EXAMPLES, marks=pytest.mark.slow)], ids=["plain", "hardware"])
def test_every_format_gives_the_same_bytes_in_another_process_from_its_manifest(home, tmp_path):
    cq.exporters.export(cq.Workplane().box(1, 1, 1), str(tmp_path / "box.step"), unit="M", opt={"write_pcurves": False})
    changes = {"export.formats": "all", "export.tolerance": 0.3, "export.units": "in", "name": AWKWARD_NAME}
    dr.export(dr.load(home / "printed-24ghz.toml", changes), tmp_path / "here")
    elsewhere = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo", "USER": "other", "LC_ALL": "C"}
    dualrefl("export", tmp_path / "here" / "manifest.json", "-o", tmp_path / "thère", env=elsewhere)
    here, there = contents(tmp_path / "here"), contents(tmp_path / "thère")
    assert [name for name in here if here[name] != there[name]] == []


@pytest.mark.parametrize("name", ["alma.toml", "gregorian.toml"])
def test_a_manifests_design_gives_the_same_files(name, tmp_path):
    dr.export(dr.load(EXAMPLES / name, {"export.tolerance": "1 mm"}), tmp_path / "a", "step,stl")
    dr.export(dr.load(tmp_path / "a" / "manifest.json"), tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_threads_may_export_in_different_units_at_once(tmp_path):
    def digests(job):
        return dr.export(design(export={"units": job[1]}), tmp_path / str(job[0]), "step")["files"]

    with ThreadPoolExecutor(4) as threads:
        found = list(threads.map(digests, enumerate(["mm", "in"] * 4)))
    assert found == found[:2] * 4


def test_an_export_replaces_an_earlier_one_and_nothing_else(tmp_path):
    dr.export(design(export=QUICK), tmp_path, "stl,rsf")
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "sub.rsf").write_text("edited")
    dr.export(design(export=QUICK | {"tolerance": 0.5}), tmp_path)
    assert set(contents(tmp_path)) == {"main.stl", "sub.stl", "manifest.json", "notes.txt", "sub.rsf"}


@pytest.mark.parametrize("name", ["main.stl", "manifest.json"])
def test_someone_elses_file_is_replaced_only_on_request(name, tmp_path):
    (tmp_path / name).write_text('{"mine": 1}')
    assert name in refusal(dr.export, design(export=QUICK), tmp_path)[1]
    assert contents(tmp_path) == {name: b'{"mine": 1}'}
    dr.export(design(export=QUICK), tmp_path, overwrite=True)
    assert len(contents(tmp_path)) == 3


def test_a_forged_manifest_removes_nothing_outside(tmp_path):
    manifest = dr.export(design(export=QUICK), tmp_path / "out")
    (tmp_path / "precious.stl").write_bytes(b"x")
    manifest["files"].append({"path": "../precious.stl", "sha256": hashlib.sha256(b"x").hexdigest()})
    (tmp_path / "out" / "manifest.json").write_text(json.dumps(manifest))
    dr.export(design(export=QUICK), tmp_path / "out")
    assert (tmp_path / "precious.stl").exists()


def test_a_full_disk_leaves_the_earlier_export(tmp_path, monkeypatch):
    dr.export(design(export=QUICK), tmp_path)
    before = contents(tmp_path)

    def full(model, folder):
        folder.write("main.stl", "main", b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(stl, "write", full)
    with pytest.raises(dr.ExportError, match="No space"):
        dr.export(design(export=QUICK | {"tolerance": 0.5}), tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("failing", range(6))
def test_a_failure_at_any_rename_is_rolled_back(failing, tmp_path, monkeypatch):
    dr.export(design(export=QUICK), tmp_path)
    before, count, real = contents(tmp_path), iter(range(100)), Path.replace

    def locked(self, target):
        if next(count) == failing:
            raise PermissionError(13, "open in another program")
        return real(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(dr.ExportError):
        dr.export(design(export=QUICK | {"tolerance": 0.5}), tmp_path)
    assert contents(tmp_path) == before


def test_a_step_that_reads_back_wrong_is_not_handed_over(tmp_path, monkeypatch):
    real = step._transfer
    monkeypatch.setattr(step, "_transfer", lambda *arguments: real(*arguments).replace(".MILLI.", ".CENTI."))
    with pytest.raises(dr.ExportError, match="volume"):
        dr.export(design(), tmp_path / "new" / "out", "step")
    assert list(tmp_path.iterdir()) == []


def test_a_name_stays_text_in_step(tmp_path):
    dr.export(design(name=AWKWARD_NAME), tmp_path, "step")
    assert cq.Assembly.load(str(tmp_path / "assembly.step")).name == AWKWARD_NAME


def test_strict_makes_warnings_errors(tmp_path):
    assert refusal(dr.export, design(sub={"rim": "flange"}), tmp_path, strict=True)[0] == "sub_shadow"
    assert contents(tmp_path) == {}
