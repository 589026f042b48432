"""A job reads each of a design's files once."""

import shutil

import dualrefl_cad as dr
from dualrefl_cad.design import attachments
from tests.support import STORED, design, refusal


def test_an_export_with_a_simulation_reads_each_file_once(tmp_path, monkeypatch):
    read, original = [], attachments.read_bytes
    monkeypatch.setattr(attachments, "read_bytes", lambda path, *rest: read.append(path.name) or original(path, *rest))
    dr.export(dr.load(STORED / "0.2.0" / "fitted.toml", {"points": 1}), tmp_path, "s1p")
    assert sorted(read) == ["horn_profile.csv", "mask.csv"]


def test_the_manifests_copy_is_what_was_traced(tmp_path):
    source = shutil.copytree(STORED / "0.2.0", tmp_path / "source")
    traced = (source / "main_profile.csv").read_bytes()
    spoil = lambda _: (source / "main_profile.csv").write_text("spoilt")  # noqa: E731
    dr.export(dr.load(source / "points.toml"), tmp_path / "out", "csv", progress=spoil)
    assert (tmp_path / "out" / "main_profile.csv").read_bytes() == traced


def test_a_file_that_cannot_be_read_stops_only_who_needs_it(tmp_path):
    found = design(frequency=3e10, feed={"file": str(tmp_path / "absent.cut")})
    assert dr.solve(found).main_diameter == 1200
    assert "cannot be read" in refusal(dr.analyze, found)[1]
