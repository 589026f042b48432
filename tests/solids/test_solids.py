import math
import re

import cadquery as cq
import numpy as np
import pytest
import trimesh
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from OCP.BRep import BRep_Tool
from scipy.spatial import cKDTree

import dualrefl_cad as dr
from dualrefl_cad import plugin

from ..kernel import admesh_repairs, gmsh_meshes, hit, meridian, read_step, reflecting_face, sound_mesh, volume
from ..support import EXAMPLES, KA, MM, ONE_EACH, Theory, design, refusal

RIMS = ("skirt", "flange", "rolled", "none")
FAMILIES = [row[0] for row in ONE_EACH]


def rows(family):
    shares = st.tuples(st.floats(0.06, 0.25), st.floats(0.5, 1.4), st.floats(8, 60), st.floats(0.35, 1.5))
    return st.builds(
        lambda size, s: (family, size, size * s[0], size * s[0] * s[1] * (len(family) == 3), s[2], size * s[3]),
        st.floats(math.log(50), math.log(100_000)).map(math.exp) | st.sampled_from([50.0, 100_000.0]),
        shares,
    )


def check_rays(main, sub, row):
    """The rays of the classical two start outside the shadow, where there may be a hole."""
    for share, phi in ((0.03 if row[3] else 0.4, 0.4), (0.5, 2.0), (0.97, 4.4)):
        theta = math.radians(row[4]) * share
        ray = np.array([math.sin(theta) * math.cos(phi), math.sin(theta) * math.sin(phi), math.cos(theta)])
        ((first, normal),) = hit(sub, (0, 0, 0), ray)
        assert normal @ ray < 0
        ray = ray - 2 * (ray @ normal) * normal
        second, normal = hit(main, first, ray)[-1]
        assert ray - 2 * (ray @ normal) * normal == pytest.approx([0, 0, 1], abs=1e-6)
        assert np.linalg.norm(first) + np.linalg.norm(second - first) - second[2] == pytest.approx(row[5], rel=1e-8)


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=8, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
@given(data=st.data())
def test_any_antenna_is_exact_in_step_and_sound_in_stl(family, data, tmp_path_factory):
    row, unit = data.draw(rows(family)), data.draw(st.sampled_from(list(MM)))
    rims = {name: {"rim": data.draw(st.sampled_from(RIMS))} for name in ("main", "sub")}
    folder = tmp_path_factory.mktemp("out")
    try:
        manifest = dr.export(design(row, **rims, export={"tolerance": row[1] / 5000, "units": unit}), folder)
    except dr.DesignError as error:
        assert error.problems[0].field in ("optics.path_length", "sub.rim")
        assume(False)
    theory, faces = Theory(*row), {}
    for part, distance in zip(manifest["parts"], (theory.off_main, theory.off_sub), strict=True):
        name = part["name"]
        solid, mesh = read_step(folder / f"{name}.step"), sound_mesh(folder / f"{name}.stl")
        faces[name], error = reflecting_face(solid, distance)
        assert error < 1e-6
        assert BRep_Tool.Surface_s(faces[name].wrapped).BasisCurve().Degree() == 2
        assert (len(solid.Solids()), solid.isValid()) == (1, True)
        assert volume(solid) / MM[unit] ** 3 == pytest.approx(part["volume"], rel=1e-4)  # Pappus's
        assert mesh.volume == pytest.approx(
            part["volume"], abs=manifest["checks"][name]["mesh"]["max_error"] * mesh.area
        )
    check_rays(faces["main"], faces["sub"], row)
    if rims["sub"]["rim"] != "flange":
        assert np.hypot(*mesh.vertices[:, :2].T).max() * MM[unit] == pytest.approx(row[2] / 2, rel=1e-6)


@pytest.mark.parametrize("row", ONE_EACH, ids=FAMILIES)
@pytest.mark.parametrize("rim", RIMS)
def test_gmsh_meshes_each_step_and_admesh_repairs_no_stl(row, rim, tmp_path):
    dr.export(design(row, main={"rim": rim}, sub={"rim": rim}, export={"tolerance": 0.02}), tmp_path)
    assert gmsh_meshes(tmp_path / "assembly.step")
    assert admesh_repairs(tmp_path / "main.stl") == admesh_repairs(tmp_path / "sub.stl") == []


def test_the_volume_is_pappuss_for_a_paraboloid_worked_by_hand():
    found = design(ONE_EACH[4], main={"rim": "none", "thickness": 0.01})
    focal, slope = 32.58903002, 50 / (2 * 32.58903002)
    area = 8 * math.pi * focal**2 / 3 * ((1 + slope**2) ** 1.5 - 1)
    assert volume(plugin.main_reflector(found)) == pytest.approx(0.01 * area, rel=3e-4)


@pytest.mark.parametrize("row", ONE_EACH, ids=FAMILIES)
def test_the_wall_has_its_thickness_along_the_normal_and_over_the_axis(row):
    found, theory = design(row, main={"thickness": 1}, sub={"thickness": 0.5, "rim": "none"}), Theory(*row)
    for solid, distance, wall in (
        (plugin.main_reflector(found), theory.off_main, 1),
        (plugin.subreflector(found), theory.off_sub, 0.5),
    ):
        face = reflecting_face(solid, distance)[0]
        front = cKDTree(np.column_stack(meridian(face, 20_001)))
        (back,) = (f for f in solid.Faces() if f.geomType() == "REVOLUTION" and not f.isSame(face))
        gaps, nearest = front.query(np.column_stack(meridian(back, 101)))
        assert gaps[(nearest > 0) & (nearest < 20_000)] == pytest.approx(wall, rel=1e-4)
    spheres = [f for f in solid.Faces() if f.geomType() == "SPHERE"]
    assert len(spheres) == (row[0] in ("adg", "adh"))


def test_a_wall_too_thick_is_refused_with_the_greatest_that_fits(tmp_path):
    row = ("cassegrain", 100, 30, 0, 10, 30)
    field, text = refusal(dr.export, design(row, sub={"thickness": 14}), tmp_path)
    greatest = float(re.search(r"greatest that fits is ([\d.]+)", text)[1])
    assert field == "sub.thickness"
    assert plugin.subreflector(design(row, sub={"thickness": greatest})).isValid()
    assert refusal(plugin.subreflector, design(row, sub={"thickness": 1.02 * greatest}))[0] == field


def test_a_flange_in_the_ray_path_is_refused():
    assert refusal(plugin.subreflector, design(("adc", 100, 10, 10, 30, 35), sub={"rim": "flange"}))[0] == "sub.rim"


@pytest.mark.parametrize(("edge", "main", "radius"), [(30, {}, 0), (30, {"hole_diameter": 6}, 3), (5, {}, 5)])
def test_a_classical_main_reflector_has_a_hole_if_asked_or_if_the_feed_is_behind_it(edge, main, radius):
    solid = plugin.main_reflector(design(("cassegrain", 100, 10, 0, edge, 60), main=main))
    assert min(math.hypot(vertex.X, vertex.Y) for vertex in solid.Vertices()) == pytest.approx(radius)


@pytest.mark.parametrize("row", [KA, *ONE_EACH[2:5]], ids=lambda row: row[0])
def test_the_mesh_is_as_close_to_the_true_surface_as_the_manifest_says(row, tmp_path):
    tolerance = row[1] / 8000
    walls = {"main": {"rim": "rolled"}, "sub": {"rim": "rolled"}}
    found = design(row, **walls, export={"tolerance": tolerance})
    manifest = dr.export(found, tmp_path, "stl")
    for name, solid in (("main", plugin.main_reflector(found)), ("sub", plugin.subreflector(found))):
        edges = [e for e in solid.Edges() if abs(e.BoundingBox().ylen) < 1e-6 and e.Length() > 1e-9]
        for face in (f for f in solid.Faces() if f.geomType() == "PLANE"):  # a flat face has no seam
            radii, z = [edge.radius() for edge in face.Edges()], face.Center().z
            edges.append(cq.Edge.makeLine((min(radii) * (len(radii) - 1), 0, z), (max(radii), 0, z)))
        curves = [edge._geomAdaptor() for edge in edges]
        points = np.array(
            [c.Value(u).Coord() for c in curves for u in np.linspace(c.FirstParameter(), c.LastParameter(), 3000)]
        )[:, ::2]
        tree, mesh = cKDTree(points), trimesh.load(tmp_path / f"{name}.stl")

        def away(xyz, points=points, tree=tree):
            flat = np.column_stack([np.hypot(xyz[:, 0], xyz[:, 1]), xyz[:, 2]])
            index, best = tree.query(flat)[1], np.inf
            for start in (index - 1, index):  # the chords on each side of the nearest sample
                start = np.clip(start, index // 3000 * 3000, index // 3000 * 3000 + 2998)
                a, step = points[start], points[start + 1] - points[start]
                along = (((flat - a) * step).sum(axis=1) / (step**2).sum(axis=1)).clip(0, 1)
                best = np.minimum(best, np.linalg.norm(flat - a - along[:, None] * step, axis=1))
            return best.max()

        weights = np.array([(i, j, 4 - i - j) for i in range(5) for j in range(5 - i)] + [(4 / 3,) * 3]) / 4
        worst, said = away((weights @ mesh.triangles).reshape(-1, 3)), manifest["checks"][name]["mesh"]["max_error"]
        assert away(mesh.vertices) < 2e-7 * row[1]
        assert 0.9 * said < worst < said + 1e-7 * row[1]
        assert said <= tolerance


@pytest.mark.parametrize(
    ("export", "said"),
    [({"tolerance": 1e-5}, "32-bit floats"), ({"max_edge": 0.01}, "20,000,000")],
)
def test_a_mesh_out_of_reach_is_refused_with_a_value_that_would_do(export, said, tmp_path):
    from dualrefl_cad.parts.assembly import assemble
    from dualrefl_cad.solids.mesh.budget import Fineness, check_budget

    field, text = refusal(dr.export, design(export=export), tmp_path / "out")
    assert said in text
    assert not (tmp_path / "out").exists()
    better = assemble(design(export=export | {field.split(".")[1]: re.search(r"([\d.e-]+ mm) would do", text)[1]}))
    assert (
        check_budget(
            better.parts,
            Fineness(better.design.export.tolerance, better.design.export.max_edge),
            better.antenna.scale,
            20_000_000,
        )
        is None
    )


@pytest.mark.parametrize(
    ("unit", "label"),
    [("mm", ".MILLI.,.METRE."), ("cm", ".CENTI.,.METRE."), ("m", "$,.METRE."), ("in", "'INCH'"), ("ft", "'FOOT'")],
)
def test_each_unit_by_label_and_size_together(unit, label, tmp_path):
    manifest = dr.export(design(main={"rim": "none"}, export={"units": unit, "tolerance": 0.2}), tmp_path)
    for name in ("main.step", "assembly.step"):
        text = (tmp_path / name).read_text()
        assert label in text
        assert max(map(float, re.findall(r"CIRCLE\('',#\d+,([\d.E+-]+)\)", text))) == pytest.approx(600 / MM[unit])
        assert read_step(tmp_path / name).BoundingBox().xlen == pytest.approx(1200, abs=1e-3)
    assert trimesh.load(tmp_path / "main.stl").extents[0] == pytest.approx(1200 / MM[unit], rel=1e-3)
    assert (manifest["units"], manifest["bounding_box"]["max"][0]) == (unit, pytest.approx(600 / MM[unit]))


def test_ascii_stl_holds_the_same_triangles(tmp_path):
    for text in (False, True):
        dr.export(design(export={"ascii": text, "tolerance": 0.5}), tmp_path / str(text), "stl")
        assert (tmp_path / str(text) / "sub.stl").read_bytes().startswith(b"solid") == text
    binary, text = (sound_mesh(tmp_path / name / "sub.stl").triangles.astype("f4") for name in ("False", "True"))
    assert (binary == text).all()


def test_the_assembly_is_flat_named_and_coloured(tmp_path):
    dr.export(design(name="Ka terminal"), tmp_path, "step")
    loaded = cq.Assembly.load(str(tmp_path / "assembly.step"))
    assert (loaded.name, [child.name for child in loaded.children]) == ("Ka terminal", ["main", "sub"])
    assert not any(child.children for child in loaded.children)
    assert len({child.color.toTuple() for child in loaded.children}) == 2


def test_the_plugin_places_a_solid_at_each_point():
    plugin.register()
    plugin.register()
    placed = cq.Workplane().pushPoints([(0, 0), (500, 0)]).subreflector(design())
    assert [solid.BoundingBox().center.x for solid in placed.solids().vals()] == pytest.approx([0, 500], abs=1e-6)
    assert cq.Workplane("YZ").mainReflector(design(units="cm")).val().BoundingBox().ylen == pytest.approx(
        12_000, abs=0.01
    )
    assert [child.name for child in plugin.antenna(design(name="main")).children] == ["main", "sub"]


def test_the_example_runs_in_cadquerys_script_host():
    from cadquery import cqgi

    result = cqgi.parse((EXAMPLES / "cq_antenna.py").read_text("utf-8")).build()
    assert result.success, result.exception
    assert len(result.first_result.shape.solids().vals()) == 2


def test_the_default_tolerance_follows_the_wavelength_or_says_that_it_cannot(tmp_path):
    row, wave = ("cassegrain", 1500, 75, 0, 5, 1100), 0.869
    manifest = dr.export(design(row, wavelength=wave), tmp_path, "stl,rsf", strict=True)
    assert manifest["checks"]["main"]["mesh"]["max_error"] <= wave / 50
    r, z = np.loadtxt(tmp_path / "main.rsf", skiprows=2).T
    assert abs(Theory(*row).off_main((r[1:] + r[:-1]) / 2, (z[1:] + z[:-1]) / 2)).max() <= wave / 200
    manifest = dr.export(design(row, wavelength="1 um"), tmp_path, "stl")
    assert manifest["checks"]["main"]["mesh"]["tolerance"] == pytest.approx(1500 / 40000, rel=0.01)
    assert "export.tolerance" in next(
        w["message"] for w in manifest["warnings"] if w["code"] == "mesh_coarse_for_wavelength"
    )
