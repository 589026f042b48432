import csv
import html
import itertools
import math
import os
import re

import ezdxf
import lib3mf
import numpy as np
import pytest
import trimesh

import dualrefl_cad as dr

from ..support import AWKWARD_NAME, KA, ONE_EACH, PLAIN, Theory, design, program, run


@pytest.fixture(scope="module")
def terminal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terminal")
    dr.export(dr.load(PLAIN / "ka-terminal.toml", {"name": AWKWARD_NAME, "export.tolerance": 0.05}), folder)
    return folder


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("printed")
    dr.export(dr.load(PLAIN / "printed-24ghz.toml"), folder, "3mf,stl,pdf")
    return folder


pytestmark = pytest.mark.xdist_group("papers")


def traced(entity):
    if entity.dxftype() == "LINE":
        return np.linspace(entity.dxf.start.xyz, entity.dxf.end.xyz, 20)[:, :2]
    points = (
        entity.construction_tool().approximate(40)
        if entity.dxftype() == "SPLINE"
        else entity.vertices(entity.angles(20))
    )
    return np.array([point.xyz[:2] for point in points])


@pytest.mark.parametrize("row", ONE_EACH, ids=lambda row: row[0])
def test_dxf_sections_are_closed_and_exact_or_within_tolerance(row, tmp_path):
    dr.export(design(row, main={"rim": "rolled"}, sub={"rim": "rolled"}, export={"tolerance": 0.001}), tmp_path, "dxf")
    theory = Theory(*row)
    for (name, distance), (suffix, allowed) in itertools.product(
        (("main", theory.off_main), ("sub", theory.off_sub)), (("", 1e-9), ("_lathe", 1e-3))
    ):
        drawing = ezdxf.readfile(tmp_path / f"{name}{suffix}.dxf")
        audit, section = drawing.audit(), drawing.modelspace().query('*[layer=="FACE" | layer=="SECTION"]')
        assert (audit.errors, audit.fixes, drawing.units) == ([], [], ezdxf.units.MM)
        assert {e.dxftype() for e in section} == ({"LINE", "ARC"} if suffix else {"LINE", "ARC", "SPLINE"})
        assert abs(distance(*np.vstack([traced(e) for e in section if e.dxf.layer == "FACE"]).T)).max() < allowed
        ends = np.vstack([traced(e)[[0, -1]] for e in section])
        assert ((np.linalg.norm(ends[:, None] - ends, axis=2) < 1e-6).sum(axis=1) == 2).all()


def test_inspection_points_lie_on_the_faces_with_normals_toward_the_light(terminal):
    theory = Theory(*KA)
    for name, distance, up in (("main", theory.off_main, 1), ("sub", theory.off_sub, -1)):
        r, z, n_r, n_z = np.loadtxt(terminal / f"{name}.csv", delimiter=",", skiprows=1).T
        assert abs(distance(r, z)).max() < 1e-8
        assert abs(distance(r + 1e-4 * n_r, z + 1e-4 * n_z))[1:] == pytest.approx(1e-4, rel=1e-3)
        assert (n_z * up > 0).all()


def read_3mf(path):
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    assert reader.GetWarningCount() == 0
    return model


def test_lib3mf_reads_every_3mf_strictly(terminal):
    for path in terminal.glob("*.3mf"):
        model = read_3mf(path)
        assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter
        objects = model.GetMeshObjects()
        while objects.MoveNext():
            assert objects.GetCurrentMeshObject().IsManifoldAndOriented()
    assert read_3mf(terminal / "assembly.3mf").GetBuildItems().Count() == 6


def test_a_petal_lies_on_the_bed(printed):
    box = read_3mf(printed / "petal.3mf").GetOutbox()
    assert min(box.MinCoordinate[:]) > -1e-4
    assert box.MinCoordinate[2] == pytest.approx(0, abs=1e-4)
    info = run(program("prusa-slicer"), "--info", printed / "petal.3mf").stdout
    assert max(float(size) for size in re.findall(r"(?:size|max)_[xyz] = (\S+)", info)) < 220


@pytest.mark.parametrize("name", ["petal.3mf", "sub.stl"])
@pytest.mark.slow
def test_prusaslicer_slices_with_no_repair(name, printed, tmp_path):
    slicer, home = program("prusa-slicer"), os.environ | {"HOME": str(tmp_path)}
    info = run(slicer, "--info", printed / name, env=home).stdout
    assert "manifold = yes" in info
    assert not re.search("fixed|removed|reversed|backwards|degenerate|open_edges", info)
    bed = "--bed-shape", "0x0,220x0,220x220,0x220", "--max-print-height", 220, "--center", "110,110"
    coarse = (
        "--nozzle-diameter",
        0.8,
        "--layer-height",
        0.6,
        "--first-layer-height",
        0.6,
        "--rotate-x",
        180 * (name == "sub.stl"),
    )
    run(slicer, "--export-gcode", *bed, *coarse, "--output", tmp_path / "part.gcode", printed / name, env=home)
    assert (tmp_path / "part.gcode").read_text().count(";LAYER_CHANGE") > 20


def test_glb_is_in_metres_with_names_and_colours(terminal):
    scene = trimesh.load(terminal / "assembly.glb")
    assert sorted(scene.graph.nodes_geometry) == ["main", "strut_1", "strut_2", "strut_3", "strut_4", "sub"]
    assert scene.extents[0] == pytest.approx(1.248, abs=1e-3)
    assert len({tuple(mesh.visual.material.baseColorFactor) for mesh in scene.geometry.values()}) == 3


def text_of(path):
    return run(program("pdftotext"), "-raw", "-enc", "UTF-8", path, "-", encoding="utf-8").stdout


def test_a_name_stays_text_everywhere(terminal):
    with (terminal / "parts.csv").open(encoding="utf-8-sig", newline="") as file:
        assert {row["design"] for row in csv.DictReader(file)} == {"'" + AWKWARD_NAME}
    note = ezdxf.readfile(terminal / "sub.dxf").modelspace().query("TEXT")[0].dxf.text
    assert note == AWKWARD_NAME.replace("%", "%%%").replace("\\", "\\U+005C").replace("^", "^ ")
    assert read_3mf(terminal / "sub.3mf").GetMetaDataGroup().GetMetaDataByKey("", "Title").GetValue() == AWKWARD_NAME
    assert "".join(AWKWARD_NAME.split()) in "".join(text_of(terminal / "sub.pdf").split())
    assert f"<h1>{html.escape(AWKWARD_NAME)}</h1>" in (terminal / "report.html").read_text("utf-8")


def test_no_two_words_of_a_drawing_overlap(terminal, printed):
    for path in [*terminal.glob("*.pdf"), *printed.glob("*.pdf")]:
        page = run(program("pdftotext"), "-bbox", path, "-").stdout
        boxes = np.array(re.findall(r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)"', page), dtype=float)
        centre, half = (boxes[:, :2] + boxes[:, 2:]) / 2, (boxes[:, 2:] - boxes[:, :2]) / 2
        clashes = (abs(centre[:, None] - centre) < 0.7 * (half[:, None] + half)).all(axis=2)
        assert clashes.sum() == len(boxes) > 50, path.name
        assert 28 < boxes[:, [0, 2]].min() < boxes[:, [0, 2]].max() < 1163  # within the frame


@pytest.mark.parametrize("row", ONE_EACH[:4], ids=lambda row: row[0])
def test_the_equations_on_the_drawings_give_the_faces(row, tmp_path):
    dr.export(design(row), tmp_path, "pdf,csv")
    for name in ("main", "sub"):
        text, (r, z) = (
            text_of(tmp_path / f"{name}.pdf"),
            np.loadtxt(tmp_path / f"{name}.csv", delimiter=",", skiprows=1).T[:2],
        )
        c = {key: float(value) for key, value in re.findall(r"\b([FRHGL]) = (-?[\d.]+)", text)}
        sign, shift = re.search(r"z = h ([+−])\s+([\d.]*\d)", text).groups()
        h = z - float(shift) * (1 if sign == "+" else -1)
        if name == "main":
            assert h == pytest.approx((r - c["R"]) ** 2 / (4 * c["F"]) + c["H"], abs=1e-3)
        else:
            second = np.hypot(r - c["R"], h - c["H"]) * (1 if ") + √" in text else -1)
            assert np.hypot(r, h - c["G"]) + second == pytest.approx(c["L"], abs=1e-3)


def test_drawings_give_the_tolerance_the_holes_and_the_set_up(terminal):
    main, assembly = text_of(terminal / "main.pdf"), text_of(terminal / "assembly.pdf")
    assert "Profile tolerance 0.52:" in main  # √12 times its surface_rms
    assert "6 × ⌀9 through (M8 clearance), on ⌀100" in main
    rear, back = (trimesh.load(terminal / f"{name}.stl").bounds[k, 2] for k, name in enumerate(("main", "sub")))
    assert float(re.search(r"datum A to sub datum A\s+([\d.]+)", assembly)[1]) == pytest.approx(back - rear, abs=1e-3)
    assert math.isclose(float(re.search(r"Hub, front to sub tip\s+([\d.]+)", assembly)[1]), 262.5)


def test_the_report_stands_alone_in_chromium(terminal, tmp_path):
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-sync",
    ]
    flags += ["--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path}"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    source = (terminal / "report.html").read_text("utf-8")
    probe = "<script>onload = () => document.title = [...document.images].map(i => i.naturalWidth > 0)</script>"
    (tmp_path / "probe.html").write_text(source + probe, "utf-8")
    page = run(program("chromium"), *flags, "--dump-dom", (tmp_path / "probe.html").as_uri(), timeout=90).stdout
    assert "<title>true,true,true,true</title>" in page
    assert all(words in page for words in ("spillover", "knows no diffraction", "sub lateral", "sub_in_near_field"))
    assert not re.search(r"<script|(src|href)=\"(?!data:)", source)
