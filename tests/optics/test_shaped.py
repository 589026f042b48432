"""Faces from tables of points, and faces shaped by rays."""

import numpy as np
import pytest
import trimesh
from scipy.interpolate import CubicSpline

import dualrefl_cad as dr
from dualrefl_cad.analysis.aperture import tubes
from dualrefl_cad.design.files import changed
from dualrefl_cad.optics.solver import faces
from dualrefl_cad.parts.tracing import traced
from tests.support import EXAMPLES, KA, ONE_EACH, Theory, codes, design, refusal

THEORY = Theory(*KA)
R = np.linspace(75, 600, 106)
Z = (R - THEORY.focus[0]) ** 2 / (4 * THEORY.focal) + THEORY.focus[1] - THEORY.focal


def with_main(points, **more):
    return design(frequency=3e10, main={"profile": points, **more})


def test_a_table_of_the_conic_is_that_antenna(tmp_path):
    tabled = with_main(np.column_stack([R, Z]).round(4).tolist())
    assert dr.analyze(tabled).gain_dbi == pytest.approx(dr.analyze(design(frequency=3e10)).gain_dbi, abs=0.005)
    plain, made = (
        dr.export(changed(each, {"export.tolerance": 0.05}), tmp_path / name, "step,stl,pdf,dxf")["checks"]["main"]
        for name, each in (("a", design()), ("b", tabled))
    )
    assert made["step"]["faces"] == plain["step"]["faces"]
    assert made["mesh"]["triangles"] < 1.1 * plain["mesh"]["triangles"]
    x, y, z = trimesh.load(tmp_path / "b" / "main.stl").triangles_center.T
    off = abs(THEORY.off_main(np.hypot(x, y), z))[(np.hypot(x, y) > 80) & (np.hypot(x, y) < 590)]
    assert off[off < 1].max() < 0.05


def test_the_step_face_lies_on_the_points():
    import cadquery as cq

    from dualrefl_cad.plugin import main_reflector

    wavy = Z + 0.8 * np.sin(R / 60)
    shell = main_reflector(with_main(np.column_stack([R, wavy]).tolist())).Shells()[0]
    assert max(shell.distance(cq.Vertex.makeVertex(0, r, z)) for r, z in zip(R[::21], wavy[::21], strict=True)) < 1e-3


@pytest.mark.parametrize(
    ("head", "separator", "mark", "end", "encoding"),
    [
        ("r,z", ",", ".", "\n", "utf-8"),
        ("R (mm);Z (mm)", ";", ",", "\r\n", "utf-8-sig"),
        ("", "\t", ".", "\r", "utf-16"),
    ],
)
def test_a_csv_as_people_save_it_gives_the_same_face_and_travels(tmp_path, head, separator, mark, end, encoding):
    rows = [separator.join(f"{v:.4f}".replace(".", mark) for v in point) for point in zip(R, Z, strict=True)]
    (tmp_path / "face.csv").write_bytes(end.join([head, *rows[::-1], ""]).encode(encoding))
    (tmp_path / "a.json").write_text(with_main("face.csv").model_dump_json(exclude_none=True))
    dr.export(dr.load(tmp_path / "a.json"), tmp_path / "out", "csv")
    (tmp_path / "face.csv").unlink()
    face = faces(dr.solve(dr.load(tmp_path / "out" / "manifest.json")))[0]
    assert abs(THEORY.off_main(*face.polyline(99).T)).max() < 1e-3


def test_noise_is_refused_or_smoothed_on_request_and_a_fold_is_refused():
    noisy = np.column_stack([R, Z + np.random.default_rng(0).normal(0, 0.05, len(R))]).tolist()
    assert "main.smoothing" in refusal(dr.solve, with_main(noisy))[1]
    optics = dr.solve(with_main(noisy, smoothing=0.06))
    assert "profile_smoothed" in codes(optics) and abs(THEORY.off_main(*faces(optics)[0].polyline(99).T)).max() < 0.05
    assert "folds back" in refusal(dr.solve, with_main(np.column_stack([R, Z])[[0, 1, 3, 2, 4]].tolist()))[1]


@pytest.mark.parametrize("row", ONE_EACH, ids=lambda row: row[0])
def test_rays_off_the_exported_faces_have_equal_paths_and_light_the_aperture_evenly(row, tmp_path):
    """Traced here from the CSV files, at 200 λ."""
    shaped = design(row, frequency=200 * 2.99792458e9, shaping="uniform", export={"tolerance": 1e-5})
    dr.export(shaped, tmp_path, "csv")
    main, sub = (np.loadtxt(tmp_path / f"{name}.csv", delimiter=",", skiprows=1) for name in ("main", "sub"))
    points, normals = np.hsplit(sub[len(sub) // 20 : -len(sub) // 20], 2)
    reach = np.hypot(*points.T)
    out = (points - 2 * (points * normals).sum(axis=1, keepdims=True) * normals) / reach[:, None]
    height, along = CubicSpline(main[:, 0], main[:, 1]), np.full(len(points), 60.0)
    for _ in range(30):
        r, z = (points + along[:, None] * out).T
        along -= (z - height(abs(r))) / (out[:, 1] - height(abs(r), 1) * np.sign(r) * out[:, 0])
    assert np.ptp(reach + along - z) < 0.5 / 1000
    budget = dr.analyze(shaped).efficiency
    assert budget.total / budget.spillover >= 0.995 * (1 - (row[2] / row[1]) ** 2) or budget.blockage < 0.98


def test_a_conic_pairs_own_field_gives_that_pair_back():
    antenna = traced(design(frequency=3e10))
    rings = tubes(antenna.optics, np.radians(35) * np.linspace(1e-3, 1, 400) ** 2)
    level = 10 * np.log10((abs(rings.field(antenna.source)) ** 2).sum(axis=(1, 2)))
    table = np.column_stack([rings.radius / 600, level - level.max()])[::-1]
    main, sub = faces(dr.solve(design(frequency=3e10, shaping={"aperture": table.tolist()})))
    assert abs(THEORY.off_main(*main.polyline(99).T)).max() < 0.01
    assert abs(THEORY.off_sub(*sub.polyline(99).T)).max() < 0.01


def test_rays_that_cross_give_no_gain_and_no_efficiency_over_one():
    found = dr.analyze(dr.load(EXAMPLES / "x-band-best.toml"))
    assert (found.gain_dbi, found.cuts) == (None, ())
    assert max(vars(found.efficiency).values()) <= 1
    assert "rays_cross" in codes(found)
