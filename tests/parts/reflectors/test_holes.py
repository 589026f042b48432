"""Holes in the reflectors, and petals."""

import math

import pytest

import dualrefl_cad as dr
from dualrefl_cad import plugin
from tests.kernel import meridian, read_step, reflecting_face
from tests.parts.mixes import ROWS
from tests.support import Theory, design


@pytest.mark.parametrize(("size", "clearance"), [("m6", 6.6), ("M8", 9), ("1/4-20", 0.281 * 25.4)])
def test_bolts_have_standard_clearance_holes_on_their_circle(size, clearance):
    hub = {"bore": 30, "bolts": {"size": size, "count": 5, "circle_diameter": 100}}
    holes = holes_in(plugin.main_reflector(design(main={"hub": hub})), clearance)
    assert [math.hypot(hole.Center().x, hole.Center().y) for hole in holes] == pytest.approx([50] * 5)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_blind_holes_never_reach_the_face(row):
    solid = plugin.subreflector(
        design(row, sub={"back": "solid", "thickness": 2, "bolts": {"size": "M5", "depth": 30}})
    )
    face, error = reflecting_face(solid, Theory(*row).off_sub)
    assert error < 1e-6
    assert [hole.BoundingBox().zlen for hole in holes_in(solid, 4.2)] == pytest.approx([30] * 4, abs=1e-5)
    assert min(hole.BoundingBox().zmin for hole in holes_in(solid, 4.2)) > meridian(face)[1].max() + 2


def test_petals_give_back_the_whole_face_and_their_holes_meet(tmp_path):
    main = {"segments": {"bed": "19 x 19 cm"}, "rim": {"style": "flange", "bolts": "M4"}}
    manifest, theory = dr.export(design(ROWS[1], main=main), tmp_path, "step"), Theory(*ROWS[1])
    petals = read_step(tmp_path / "assembly.step").Solids()[:-1]
    whole = reflecting_face(plugin.main_reflector(design(ROWS[1])), theory.off_main)[0]
    assert sum(reflecting_face(p, theory.off_main)[0].Area() for p in petals) == pytest.approx(whole.Area(), rel=1e-7)
    assert [part["name"] for part in manifest["parts"]] == ["petal_1", "petal_2", "sub"]
    bolts = [[(h.Center(), h._geomAdaptor().Axis().Direction()) for h in holes_in(p, 4.5)] for p in petals]
    level = [[c for c, axis in own if abs(axis.Z()) < 0.5] for own in bolts]
    for index, own in enumerate(level):
        others = [c for k, theirs in enumerate(level) if k != index for c in theirs]
        assert own
        for centre in own:  # the two halves of a bolt's hole are one flange apart
            assert min((centre - other).Length for other in others) == pytest.approx(4, abs=0.1)


def test_sectors_with_different_holes_are_different_pieces(tmp_path):
    main = {"segments": 4, "hub": {"bore": 20, "bolts": {"size": "M4", "count": 2, "angle": 45}}}
    parts = dr.export(design(ROWS[1], main=main), tmp_path, "csv")["parts"]
    assert [(p["name"], p["placements"]) for p in parts[:2]] == [("petal_a", [0, 180]), ("petal_b", [90, 270])]


def holes_in(solid, diameter):
    faces = [f for f in solid.Faces() if f.geomType() == "CYLINDER"]
    return [f for f in faces if f._geomAdaptor().Radius() == pytest.approx(diameter / 2)]
