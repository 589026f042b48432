"""Moulds."""

import pytest

import dualrefl_cad as dr
from tests.kernel import meridian, read_step, reflecting_face, sound_mesh, volume
from tests.parts.mixes import ROWS
from tests.support import Theory, design


@pytest.mark.parametrize("row", ROWS[1:5], ids=lambda row: row[0])
def test_a_mould_is_the_face_grown_for_shrinkage_and_filled_on_the_lit_side(row, tmp_path):
    export = {"moulds": True, "mould_shrinkage": "0.5 %", "mould_run_off": 10, "tolerance": 0.1}
    dr.export(design(row, export=export), tmp_path)
    theory = Theory(*row)
    for name, distance, lit, diameter in (("main", theory.off_main, 1, row[1]), ("sub", theory.off_sub, -1, row[2])):
        solid = read_step(tmp_path / f"{name}_mould.step")
        face, error = reflecting_face(solid, lambda r, z, distance=distance: distance(0.995 * r, 0.995 * z))
        r, z = (values[20] for values in meridian(face))
        assert error < 1e-6
        assert solid.isInside((r, 0, z + lit))
        assert 0 < solid.BoundingBox().xmax - diameter / 2 / 0.995 < 10.001
        assert sound_mesh(tmp_path / f"{name}_mould.stl").volume == pytest.approx(volume(solid), rel=0.01)
