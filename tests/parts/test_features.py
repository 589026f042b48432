import itertools
import math
import random

import numpy as np
import pytest
import trimesh

import dualrefl_cad as dr
from dualrefl_cad import plugin

from ..kernel import admesh_repairs, meridian, read_step, reflecting_face, sound_mesh, volume
from ..support import KA, PLAIN, Theory, codes, design, refusal

ROWS = [
    ("adc", 600, 90, 100, 30, 400),
    ("ade", 600, 90, 90, 35, 330),
    ("adg", 600, 90, 90, 25, 600),
    ("adh", 600, 100, 100, 15, 620),
    ("cassegrain", 600, 90, 0, 25, 400),
    ("gregorian", 600, 90, 0, 20, 500),
]


def mixed(seed):
    pick, row = random.Random(seed), ROWS[seed % 6]
    main = {"rim": pick.choice(["skirt", "rolled", "none", {"style": "flange", "width": 25, "bolts": "M5"}])}
    main["hub"] = pick.choice([None, {"bore": 20, "bolts": "#10-32"}, {}])
    main["segments"] = {1: 5, 8: {"bed": 230}}.get(seed)
    sub = pick.choice([{}, {"back": "solid"}, {"back": "solid", "bolts": "M4"}])
    return row, design(row, main=main, sub=sub, struts={"count": pick.choice([3, 4])}, export={"tolerance": 0.03})


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.slow] * (n in (1, 8))) for n in range(12)])
def test_any_mix_of_features_comes_out_alike_in_step_and_mesh_with_no_overlap(seed, tmp_path):
    row, found = mixed(seed)
    manifest, theory = dr.export(found, tmp_path), Theory(*row)
    for part in manifest["parts"]:
        name = part["name"]
        solid, mesh = read_step(tmp_path / f"{name}.step"), sound_mesh(tmp_path / f"{name}.stl")
        assert mesh.volume == pytest.approx(volume(solid), abs=0.5 * 0.03 * mesh.area)
        assert part["volume"] == pytest.approx(volume(solid), rel=3e-3)
        assert admesh_repairs(tmp_path / f"{name}.stl") == []
        if name != "strut":
            assert reflecting_face(solid, theory.off_sub if name == "sub" else theory.off_main)[1] < 1e-6
    solids = read_step(tmp_path / "assembly.step").Solids()
    assert len(solids) == sum(part["quantity"] for part in manifest["parts"])
    legs, others = solids[-found.struts.count :], solids[: -found.struts.count]
    gaps = [legs[0].distance(other) for other in others]
    assert gaps[-1] < 1e-5  # on the subreflector
    assert min(gaps[:-1]) < 1e-5  # and on the main reflector
    for a, b in [(legs[0], o) for o, gap in zip(others, gaps, strict=True) if gap < 1] + [
        tuple(others[:2]),
        tuple(legs[:2]),
    ]:
        assert a.intersect(b).Volume() < 1e-6 * a.Volume()


def blocked(meshes, starts, ends):
    """Which segments cross the meshes, by manifold's own ray casting."""
    from manifold3d import Manifold, Mesh

    bodies = [Manifold(Mesh(m.vertices.astype("f4"), m.faces.astype("u4"))) for m in meshes]
    return np.array(
        [any(body.ray_cast(a, b) for body in bodies) for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
    )


@pytest.mark.parametrize("seed", [0, 3, 4, 5, 7])
def test_rays_cast_at_the_meshes_meet_only_what_the_budget_counts(seed, tmp_path):
    from dualrefl_cad.analysis.aperture import tubes

    row, found = mixed(seed)
    found = dr.Design(**found.model_dump() | {"feed": {"edge_taper": 0}})
    manifest, analysis = dr.export(found, tmp_path, "stl"), dr.analyze(found)
    meshes = [
        trimesh.load(tmp_path / f"{part['name']}.stl").apply_transform(
            trimesh.transformations.rotation_matrix(math.radians(a), (0, 0, 1))
        )
        for part in manifest["parts"]
        for a in part["placements"]
    ]
    count = 12_000
    rings = tubes(analysis.optics, math.radians(row[4]) * (np.arange(count) + 0.5) / count)
    phi = 2 * math.pi * np.arange(count) * (5**0.5 - 1) / 2
    sub, main = (
        np.column_stack([p[:, 0] * np.cos(phi), p[:, 0] * np.sin(phi), p[:, 1]])
        for p in (rings.rays.sub, rings.rays.main)
    )
    lost = np.zeros(count, bool)
    for start, end in itertools.pairwise([0 * sub, sub, main, main + np.array([0, 0, 2000])]):
        step = 0.3 * (end - start) / np.linalg.norm(end - start, axis=1, keepdims=True)
        lost |= blocked(meshes, start + step, end - step)
    weights = abs(rings.transfer) * rings.radius * rings.width
    assert (weights @ ~lost / weights.sum()) ** 2 == pytest.approx(analysis.efficiency.blockage, abs=4e-3)
    assert analysis.efficiency.blockage < 0.99


def holes_in(solid, diameter):
    faces = [f for f in solid.Faces() if f.geomType() == "CYLINDER"]
    return [f for f in faces if f._geomAdaptor().Radius() == pytest.approx(diameter / 2)]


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


@pytest.mark.parametrize(
    ("tables", "field", "values"),
    [
        (
            {"main": {"rim": {"style": "flange", "width": 20, "bolts": {"size": "M6", "circle_diameter": 1300}}}},
            "main.rim.bolts",
            ("1300 mm", "1240 mm"),
        ),
        ({"main": {"rim": {"bolts": "M6"}}}, "main.rim.bolts", ("flange", "skirt")),
        ({"main": {"hub": {"bore": 160}}}, "main.hub.bore", ("160 mm", "150 mm")),
        ({"main": {"hub": {"thickness": 1}}}, "main.hub.thickness", ("1 mm", "3 mm")),
        ({"main": {"hub": {"bolts": {"size": "M8", "count": 40}}}}, "main.hub.bolts.count", ("40", "9 mm")),
        ({"main": {"segments": {"bed": 220, "count": 4}}}, "main.segments.bed", ("220 mm", "1200 mm")),
        (
            {"main": {"segments": 4, "hub": {"bolts": {"size": "M6", "angle": 0}}}},
            "main.hub.bolts",
            ("6.6 mm", "4 sectors"),
        ),
        ({"main": {"hole_diameter": 100}}, "main.hole_diameter", ("100 mm", "150 mm")),
        ({"sub": {"bolts": "M4"}}, "sub.bolts", ("solid",)),
        ({"sub": {"rim": {"width": 2}}, "struts": {"diameter": 12}}, "struts.diameter", ("12 mm", "which has")),
        ({"struts": {"foot_diameter": 1300}}, "struts.foot_diameter", ("1300 mm", "1200 mm")),
        ({"main": {"rim": {"style": "rolled", "width": 5}}}, "main.rim.width", ("5 mm", "3 mm")),
    ],
)
def test_what_does_not_fit_is_refused_with_both_values(tables, field, values, tmp_path):
    found, text = refusal(dr.export, design(KA, **tables), tmp_path)
    assert found == field
    assert all(value in text for value in values)


@pytest.mark.parametrize(
    ("main", "code", "values"),
    [
        ({"segments": {"bed": 140}}, "sub_larger_than_bed", ("150 mm", "140 mm")),
        ({"hub": {"diameter": 200}}, "hole_in_lit_face", ("200 mm", "150 mm")),
        ({"rim": {"style": "flange", "width": 16, "bolts": "M6"}}, "bolt_edge_distance", ("6.5 mm", "9 mm")),
    ],
)
def test_what_is_unwise_is_warned_of_with_both_values(main, code, values, tmp_path):
    manifest = dr.export(design(main=main), tmp_path, "rsf")
    assert codes(manifest) == [code]
    assert all(value in manifest["warnings"][0]["message"] for value in values)
