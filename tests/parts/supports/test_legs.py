"""Legs, sockets and the adjuster."""

import numpy as np
import pytest
import trimesh

import dualrefl_cad as dr
from dualrefl_cad.parts.assembly import assemble
from dualrefl_cad.parts.supports.sockets import Fitted
from tests.parts.bench import FITTED, Bench
from tests.support import KA, codes, design


def test_legs_are_steep_and_their_error_is_reported(tmp_path):
    manifest = dr.export(design(**FITTED), tmp_path, "stl")
    leg = trimesh.load(tmp_path / "strut.stl")
    rise = abs(leg.principal_inertia_vectors[leg.principal_inertia_components.argmin()][2])
    assert rise > np.sin(np.radians(29))
    whole = manifest["assembly"]
    assert whole["leg_axial_error"] == pytest.approx(whole["leg_tolerance"] / rise, rel=1e-2)


def test_the_adjuster_stands_in_the_shadow_and_reaches_past_the_tolerance():
    antenna = design(**FITTED)
    bench, limit = Bench(antenna), next(t.limit for t in dr.analyze(antenna).tolerances if t.motion == "sub_axial")
    assert 3 * limit < bench.model.assembly.sizes.sub.adjuster_range < 6 * limit
    assert max(bench.solids["carrier"].bounding_box()[3:5]) <= KA[2] / 2 + 1e-6


def test_the_budget_counts_the_sockets(monkeypatch):
    counted = dr.analyze(design(**FITTED)).efficiency.blockage
    monkeypatch.setattr(Fitted, "obstacles", lambda fitted: [fitted.leg])
    assert counted < dr.analyze(design(**FITTED)).efficiency.blockage - 5e-4


@pytest.mark.parametrize("rim", ["flange", "none", "rolled"])
def test_default_legs_meet_any_rim(rim):
    assert "strut" in assemble(design(sub={"rim": rim}, struts={})).whole


def test_default_legs_stand_between_joints():
    angle = assemble(design(main={"segments": 8}, struts={})).sizes.struts.angle
    assert 10 < angle % 45 < 35
    assert "leg_on_joint" in codes(assemble(design(main={"segments": 8}, struts={"angle": 45})))
