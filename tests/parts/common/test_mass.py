"""Mass and inertia."""

import pytest
import trimesh

import dualrefl_cad as dr
from tests.support import PLAIN


def test_mass_centre_and_inertia_agree_with_trimesh(tmp_path):
    changes = {"struts.count": 3, "struts.material": "steel", "sub.density": "8.5 g/cm3", "export.moulds": False}
    manifest = dr.export(dr.load(PLAIN / "ka-terminal.toml", changes | {"export.symmetry": "half"}), tmp_path, "stl")
    assert [part["density"] for part in manifest["parts"]] == [2700, 8500, 7850, 7850]
    for part in manifest["parts"]:
        mesh = trimesh.load(tmp_path / f"{part['name']}.stl").apply_scale(1e-3)
        mesh.density = part["density"]
        assert part["mass_kg"] == pytest.approx(mesh.mass, rel=2e-3)
        assert part["center_of_mass"] == pytest.approx(1e3 * mesh.center_mass, abs=0.1)
        assert part["inertia_kg_m2"] == pytest.approx(mesh.moment_inertia, abs=2e-3 * mesh.moment_inertia.max())
    assert manifest["assembly"]["mass_kg"] == pytest.approx(sum(part["mass_kg"] for part in manifest["parts"]))
