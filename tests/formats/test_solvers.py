import json
import math
import os
import re
from pathlib import Path

import cadquery as cq
import meshio
import numpy as np
import pytest
import trimesh
from graspfile import cut, torparser

import dualrefl_cad as dr

from ..feeds import pattern_files
from ..kernel import admesh_repairs, opened_in_gmsh, read_step, reflecting_face, sound_mesh, volume
from ..support import KA, ONE_EACH, PLAIN, Theory, codes, design, missing, refusal, run

HORN = {"waveguide_diameter": 8, "aperture_diameter": 24, "flare_length": 40, "phase_center_depth": 3}


@pytest.mark.parametrize("row", ONE_EACH, ids=lambda row: row[0])
@pytest.mark.parametrize(("symmetry", "share"), [("full", 1), ("half", 0.5), ("quarter", 0.25)])
def test_sheets_are_exact_lit_from_the_front_and_fit_for_a_solver(row, symmetry, share, tmp_path):
    export = {"body": "sheet", "symmetry": symmetry, "max_edge": 0.5, "tolerance": 0.05, "formats": "step,stl"}
    manifest, theory = dr.export(design(row, export=export), tmp_path), Theory(*row)
    for name, distance, up, radii in (
        ("main", theory.off_main, 1, row[1:4:2]),
        ("sub", theory.off_sub, -1, (row[2], 0)),
    ):
        sheet, mesh = read_step(tmp_path / f"{name}.step"), trimesh.load(tmp_path / f"{name}.stl")
        face, error = reflecting_face(sheet, distance)
        assert (error < 1e-6, len(sheet.Faces()), sheet.Solids()) == (True, 1, [])
        assert face.normalAt(tuple(mesh.triangles_center[len(mesh.faces) // 2])).z * up > 0
        assert (mesh.face_normals[:, 2] * up > 0).all()
        assert mesh.area_faces @ abs(mesh.face_normals[:, 2]) == pytest.approx(
            share * math.pi / 4 * (radii[0] ** 2 - radii[1] ** 2), rel=3e-3
        )
        assert np.degrees(mesh.face_angles.min()) >= 25
        assert mesh.edges_unique_length.max() <= 0.5
        assert mesh.edges_unique_length.mean() >= 0.75 * 0.5
        assert mesh.is_winding_consistent
        assert mesh.euler_number == (0 if radii[1] and share == 1 else 1)
        x, y, z = np.vstack([mesh.triangles_center, mesh.vertices[mesh.edges_unique].mean(axis=1)]).T
        assert abs(distance(np.hypot(x, y), z)).max() <= 0.05
        counts = manifest["checks"][name]["mesh"]
        assert (counts["triangles"], counts["rwg_unknowns"]) == (len(mesh.faces), len(mesh.face_adjacency))


def test_a_tolerance_that_overrules_the_edge_bound_is_pointed_out(tmp_path):
    manifest = dr.export(design(export={"body": "sheet", "max_edge": 20}), tmp_path, "stl")
    assert "mesh_finer_than_max_edge" in codes(manifest)
    assert manifest["checks"]["sub"]["mesh"]["max_error"] <= 150 / 40_000


@pytest.mark.parametrize(("symmetry", "share"), [("half", 0.5), ("quarter", 0.25)])
def test_cut_solids_are_capped_exactly_on_the_planes(symmetry, share, tmp_path):
    changes = {
        "export.moulds": False,
        "export.tolerance": 0.1,
        "struts.angle": 0,
        "feed.horn": HORN,
        "main.rim.bolts.angle": 15,
    }
    whole = dr.export(dr.load(PLAIN / "ka-terminal.toml", changes), tmp_path / "whole", "csv")
    changes |= {"export.symmetry": symmetry, "export.max_edge": 30}
    manifest = dr.export(dr.load(PLAIN / "ka-terminal.toml", changes), tmp_path, "step,stl")
    assert manifest["assembly"]["mass_kg"] == pytest.approx(share * whole["assembly"]["mass_kg"], rel=1e-3)
    assert "symmetry_broken" not in codes(manifest)
    for part in manifest["parts"]:
        mesh = sound_mesh(tmp_path / f"{part['name']}.stl")
        assert mesh.bounds[0, 1] >= 0
        assert mesh.bounds[0, 0] >= 0 or symmetry == "half"
        assert mesh.edges_unique_length.max() <= 30
        assert admesh_repairs(tmp_path / f"{part['name']}.stl") == []
    assert trimesh.load(tmp_path / "sub.stl").bounds[0, 1] == 0


@pytest.mark.parametrize(
    ("tables", "planes", "broken"),
    [
        ({}, {"x=0": "electric", "y=0": "magnetic"}, False),
        ({"feed": {"polarization": "y"}, "struts": {}}, {"x=0": "magnetic", "y=0": "electric"}, False),
        ({"feed": {"polarization": "rhcp"}}, {"x=0": "none", "y=0": "none"}, True),
        ({"struts": {"count": 3}}, {"x=0": "electric", "y=0": "magnetic"}, True),
    ],
)
def test_the_manifest_names_the_walls_and_warns_of_broken_symmetry(tables, planes, broken, tmp_path):
    manifest = dr.export(design(**tables, export={"symmetry": "quarter"}), tmp_path, "rsf")
    assert (manifest["symmetry"], "symmetry_broken" in codes(manifest)) == (planes, broken)
    assert (manifest["feed"]["position"], manifest["feed"]["axis"], manifest["feed"]["edge_angle"]) == (
        [0, 0, 0],
        [0, 0, 1],
        35,
    )


@pytest.mark.parametrize(("jones", "broken"), [((1, 0), False), ((1, 0.3j), True)])
def test_a_real_patterns_symmetry_is_checked(jones, broken, tmp_path):
    (tmp_path / "a.cut").write_text(pattern_files.cut(jones=jones))
    found = design(feed={"file": str(tmp_path / "a.cut")}, export={"symmetry": "half"})
    assert ("symmetry_broken" in codes(dr.export(found, tmp_path / "out", "rsf"))) == broken


@pytest.mark.parametrize("suffix", ["nas", "msh"])
def test_meshio_and_gmsh_read_the_solver_meshes_at_full_precision(suffix, tmp_path):
    export = {"body": "sheet", "max_edge": 30, "tolerance": 1, "units": "m"}
    checks = dr.export(design(export=export), tmp_path, suffix)["checks"]
    mesh, theory = meshio.read(tmp_path / f"assembly.{suffix}", "gmsh" if suffix == "msh" else None), Theory(*KA)
    (cells,), (labels,) = mesh.cells, mesh.cell_data["nastran:ref" if suffix == "nas" else "gmsh:physical"]
    for label, name, distance in ((1, "main", theory.off_main), (2, "sub", theory.off_sub)):
        x, y, z = 1000 * mesh.points[cells.data[labels == label].ravel()].T
        assert abs(distance(np.hypot(x, y), z)).max() < 1e-9
        assert (labels == label).sum() == checks[name]["mesh"]["triangles"]
    with opened_in_gmsh(tmp_path / f"assembly.{suffix}") as gmsh:
        assert len(gmsh.model.mesh.getElementsByType(2)[0]) == checks["assembly"]["mesh"]["triangles"]
        names = [gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()]
        assert names == (["main", "sub"] if suffix == "msh" else [])


@pytest.mark.parametrize("unit", ["mm", "in", "m"])
@pytest.mark.parametrize("suffix", ["iges", "brep"])
def test_gmsh_reads_iges_and_brep_in_their_units(suffix, unit, tmp_path):
    manifest = dr.export(design(export={"units": unit}), tmp_path, suffix)
    with opened_in_gmsh(tmp_path / f"assembly.{suffix}") as gmsh:
        volumes = [gmsh.model.occ.getMass(*solid) for solid in gmsh.model.getEntities(3)]
    scale = {"mm": 1, "in": 25.4, "m": 1000}[unit] if suffix == "iges" else 1  # IGES is converted to mm
    assert volumes == pytest.approx([part["volume"] * scale**3 for part in manifest["parts"]], rel=1e-3)


@pytest.mark.parametrize(("row", "tip"), [(ONE_EACH[1], 1), (ONE_EACH[2], 1), (ONE_EACH[4], 0)])
def test_grasp_tables_lie_on_the_faces(row, tip, tmp_path):
    dr.export(design(row, frequency="300 GHz", feed={"edge_taper": 14}), tmp_path, "rsf,tor")
    theory, text = Theory(*row), (tmp_path / "antenna.tor").read_text()
    # python-graspfile's grammar has no tables, so it is given the rest; numpy reads the tables below.
    objects = torparser.tor_file.parse_string(re.sub(r"table\s*\([^)]*\)", "rows", text), parse_all=True)
    assert (objects["feed"]["taper"], objects["feed"]["taper_angle"]) == (-14, 30)
    assert objects["design_frequency"]["frequency_list"][1].as_list() == [300, "GHz"]
    assert set(re.findall(r"ref\((\w+)\)", text + (tmp_path / "antenna.tci").read_text())) <= set(objects.keys())
    assert objects["main"]["_type"] == objects["sub"]["_type"] == "piecewise_linear_bor"
    for name, distance, ktip in (("main", theory.off_main, 0), ("sub", theory.off_sub, tip)):
        rho, z = np.loadtxt(tmp_path / f"{name}.rsf", skiprows=2).T
        assert (tmp_path / f"{name}.rsf").read_text().splitlines()[1] == f"{len(rho)} 1 {ktip}"
        assert abs(distance(rho, z)).max() < 1e-9
        reflector = objects[f"{name}_reflector"]
        assert reflector["_type"] == "reflector"
        assert objects[f"{name}_surface"]["file_name"] == f"{name}.rsf"
        assert objects[f"{name}_rim"]["half_axis"]["x"].as_list() == [pytest.approx(rho[-1]), "mm"]
        assert reflector.get("centre_hole_radius", [0])[0] == pytest.approx(rho[0])
        nodes = text.split(f"{name}  piecewise_linear_bor")[1].split("table")[1].split(")")[0].strip(" (\n")
        assert np.loadtxt(nodes.splitlines()) == pytest.approx(np.column_stack([z, rho]))


@pytest.mark.parametrize(("polarization", "column"), [("x", 0), ("y", 1), ("lhcp", 1)])
def test_graspfile_reads_the_far_field(polarization, column, tmp_path):
    found = design(frequency="30 GHz", feed={"polarization": polarization})
    dr.export(found, tmp_path, "cut,aperture")
    read = cut.GraspCut()
    with (tmp_path / "farfield.cut").open() as file:
        read.read(file)
    cuts, analysis = read.cut_sets[0].cuts, dr.analyze(found)
    assert [c.constant for c in cuts] == [0, 45, 90, 135]
    assert 20 * math.log10(abs(cuts[0].data[200, column])) == pytest.approx(analysis.gain_dbi)
    table = np.loadtxt(tmp_path / "aperture.csv", delimiter=",", skiprows=1)[:400]
    power = np.trapezoid((table[:, 3:7] ** 2).sum(axis=1) * 2 * math.pi * table[:, 0], table[:, 0])
    assert power == pytest.approx(analysis.efficiency.spillover, abs=2e-3)


def test_the_horn_is_a_part_and_an_obstacle(tmp_path):
    dr.export(design(feed={"horn": HORN | {"thickness": 1}}), tmp_path, "step")
    horn = read_step(tmp_path / "feed.step")
    assert (horn.BoundingBox().zmax, horn.BoundingBox().zmin) == pytest.approx((3, -53), abs=1e-6)
    assert volume(horn) == pytest.approx(math.pi * (9 * 16 + 17 * math.hypot(40, 8)), rel=0.01)
    assert [child.name for child in cq.Assembly.load(str(tmp_path / "assembly.step")).children] == [
        "main",
        "sub",
        "feed",
    ]
    assert codes(dr.solve(design(feed={"horn": HORN | {"aperture_diameter": 190}}))) == ["feed_blocks_rays"]
    through = design(feed={"horn": HORN | {"waveguide_length": 200}}, main={"hub": {"bore": 5}})
    assert "overlap" in refusal(dr.export, through, tmp_path / "no")[1]


def openems(folder, *options, check=True):
    python = os.environ.get("OPENEMS_PYTHON", "/usr/bin/python3")
    if not Path(python).exists() or run(python, "-c", "import CSXCAD", check=False).returncode:
        missing("openEMS")
    return run(python, folder / "openems_model.py", *options, check=check)


@pytest.mark.slow
def test_a_tiny_antenna_runs_in_openems(tmp_path):
    walls = {"thickness": 5, "rim": "none"}
    found = design(
        ("ade", 180, 60, 60, 30, 130),
        frequency=1e10,
        main=walls,
        sub=walls,
        export={"symmetry": "quarter", "tolerance": 0.01},
    )
    dr.export(found, tmp_path, "openems")
    results = []
    for options in ((), ("--outline",)):
        openems(tmp_path, "--cells-per-wave", 10, *options)
        results.append(json.loads((tmp_path / "openems_result.json").read_text()))
    assert results[0]["peak_theta"] == 0
    assert results[0]["directivity_dbi"] == pytest.approx(results[1]["directivity_dbi"], abs=0.2)
    assert 0 < dr.analyze(found).gain_dbi - results[0]["directivity_dbi"] < 6
    main_lobe = slice(108, 133)  # the beam is round, so both mirror planes are right
    assert results[0]["phi_90_dbi"][main_lobe] == pytest.approx(results[0]["phi_0_dbi"][main_lobe], abs=3)
    (tmp_path / "sub.stl").write_bytes(b"")
    assert openems(tmp_path, "--check", check=False).returncode != 0


def test_openems_needs_closed_walls_of_some_thickness(tmp_path):
    assert refusal(dr.export, design(frequency=1e10, export={"body": "sheet"}), tmp_path, "openems")[0] == "export.body"
    assert "wall_thinner_than_cell" in codes(
        dr.export(design(frequency=5e9, export={"tolerance": 1}), tmp_path, "openems")
    )
