import math
import re
from functools import partial

import numpy as np
import pytest

import dualrefl_cad as dr

from ..support import ROOT, codes, contents, design, refusal
from . import pattern_files as files

WRITERS = {
    "ludwig.cut": files.cut,
    "spherical.cut": partial(files.cut, 1, files.PHI[:12], np.arange(-180, 181, 3.0)),
    "circular.cut": partial(files.cut, 2),
    "three-planes.cut": partial(files.cut, 3, (0, 45, 90)),
    "conical.cut": files.conical_cut,
    "feed.grd": files.grd,
    "uv.grd": files.uv_grd,
    "feed.ffs": files.ffs,
    "spherical.txt": files.cst,
    "ludwig.txt": partial(files.cst, "Horiz", "Verti", "dBi"),
    "circular.txt": partial(files.cst, "Left", "Right"),
    "elevation.txt": partial(files.cst, "Azimu", "Eleva", elevation=True),
    "feed.ffd": files.ffd,
    "feed.ffe": files.ffe,
}
ONE_A_FORMAT = ["ludwig.cut", "feed.grd", "feed.ffs", "spherical.txt", "feed.ffd", "feed.ffe"]
SHARED = ROOT.parent / "shared" / "patterns"


def analysed(tmp_path, name, content, frequency=1e10, **feed):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return dr.analyze(design(frequency=frequency, feed={"file": str(tmp_path / name), **feed}))


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_gives_the_model_that_it_samples(name, tmp_path):
    edge = -20 * math.log10(math.cos(math.radians(35)))
    model = dr.analyze(design(frequency=1e10, feed={"edge_taper_e": 6 * edge, "edge_taper_h": 9 * edge}))
    found = analysed(tmp_path, name, WRITERS[name]())
    assert vars(found.efficiency) == pytest.approx(vars(model.efficiency), abs=1e-4)
    assert found.cross_polarization_db == pytest.approx(model.cross_polarization_db, abs=0.02)
    assert (found.feed.polarization, found.feed.phase_center) == (
        "x",
        pytest.approx(files.PHASE_CENTER * 29.979, abs=0.02),
    )


@pytest.mark.parametrize("name", ONE_A_FORMAT)
def test_ordinary_variants_give_the_clean_result(name, tmp_path):
    text = WRITERS[name]()
    clean = analysed(tmp_path, name, text).efficiency
    for variant in (
        text.replace("\n", "\r\n").encode("utf-16"),
        text.upper().encode("utf-8-sig") + b"\n\n",
        re.sub(r"(?<=\d) +(?=[-\d])", ", ", text),
        re.sub(r"(?<=\d) +(?=[-\d])", ";", re.sub(r"(?<=\d)\.(?=\d)", ",", text)),
        re.sub(r"(?<=\d)E(?=[-+])", "D", text),
    ):
        assert analysed(tmp_path, "renamed.DAT", variant).efficiency == clean


@pytest.mark.parametrize("name", ONE_A_FORMAT)
def test_a_damaged_file_gets_the_line_and_the_cause(name, tmp_path):
    lines = WRITERS[name]().splitlines()
    field, text = refusal(analysed, tmp_path, name, "\n".join(lines[:700]))
    assert field == "feed.file"
    assert re.search("line 700: .*cut off", text)
    lines[99] = lines[99][:-15] + " NaN"
    assert "line 100: expected" in refusal(analysed, tmp_path, name, "\n".join(lines))[1]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("hello\n", "line 1: 'hello' starts none of"),
        ("", "is empty"),
        (files.cut().replace(" 3 1 2\n", " 4 1 2\n"), "line 2: ICOMP 4 (major and minor axes)"),
        (files.cut(3, files.PHI[:9]), "may be cut off"),
        (files.cut(1).replace(" 1 1 2\n", " 3 1 2\n"), "two fields for the direction θ = 0°"),
        (files.cut(3).replace(" 3 1 2\n", " 1 1 2\n"), "jumps by"),
        (files.grd().replace("1 2 2 7", "1 2 2 3"), "IGRID 3 is no spherical grid"),
        ("0 1\n10 0.9\n20 0.7\n30 0.5\n40 0.3\n", "in dB or linear"),
        (
            "angle,E dB,H dB\n" + "".join(f"{a},{-a / 3},{-4 - a / 3}\n" for a in range(90)),
            "differ by 4.0 dB on the axis",
        ),
        ("angle,dB\n0,n/a\n10,-1\n20,-4\n30,-9\n", "line 2: expected 2 numbers"),
        ("angle,dB\n0,0\n10,-1\n20,oops\n30,-9\n", "line 4: expected 2 numbers"),
        (files.cut(theta=files.THETA[:8]), "inside the edge angle"),
    ],
    ids=range(12),
)
def test_files_that_cannot_be_used(content, said, tmp_path):
    assert said in refusal(analysed, tmp_path, "feed.dat", content)[1]


def test_the_frequency_picks_the_pattern(tmp_path):
    assert analysed(tmp_path, "a.ffs", files.ffs(), 9e9).feed.polarization == "y"
    assert "which holds 9, 10 GHz" in refusal(analysed, tmp_path, "a.ffs", files.ffs(), 12e9)[1]
    assert "pattern_frequency" in codes(analysed(tmp_path, "a.ffs", files.ffs(), 12e9, set=2))
    assert "pattern_set_assumed" in codes(analysed(tmp_path, "a.cut", files.cut() * 2))


def test_polarisation_and_phase_centre_are_found_and_can_be_overridden(tmp_path):
    right = partial(analysed, tmp_path, "a.cut", files.cut(2, jones=(1, -1j)))
    assert right().feed.polarization == "rhcp"
    assert right(polarization="x").efficiency.polarization == pytest.approx(0.5, abs=0.01)
    assert right(phase_center=0).efficiency.phase < 0.95 < right().efficiency.phase


def test_the_pattern_is_relative_to_the_design_and_travels_with_the_manifest(tmp_path):
    (tmp_path / "feeds").mkdir()
    (tmp_path / "feeds" / "horn.cut").write_text(files.cut())
    (tmp_path / "design.json").write_text(design(frequency=1e10, feed={"file": "feeds\\horn.cut"}).model_dump_json())
    dr.export(dr.load(tmp_path / "design.json"), tmp_path / "a", "cut")
    dr.export(dr.load(tmp_path / "a" / "manifest.json"), tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def real(name, frequency=1e9, edge=35):
    if not SHARED.is_dir():
        pytest.skip("the real patterns belong to other people, and are not here")
    return dr.analyze(
        design(("ade", 1200, 150, 150, edge, 600), frequency=frequency, feed={"file": str(SHARED / name)})
    )


@pytest.mark.parametrize(
    ("name", "peak"),
    [
        ("ticra_hpol_horn.cut", 24.96), ("horn_lens.cut", 27.38), ("CircWG_origin.ffs", 6.75),
        ("FF_spherical_lin_pos180.txt", 6.77), ("FFfeedRH_Lin.grd", 11.10), ("patch.ffe", 8.87),
    ],
)  # fmt: skip
def test_real_files_directivity(name, peak):
    assert real(name).feed.directivity_dbi == pytest.approx(peak, abs=0.1)


def test_real_files_other_figures():
    array = real("center_element_rhcp_excited.cut").feed
    assert (array.peak_db, array.power, array.polarization) == (
        pytest.approx(11.20, abs=0.01),
        pytest.approx(0.9732, abs=2e-4),
        "rhcp",
    )
    for name, angle in (("ticra_hpol_horn.cut", 9.5), ("horn_lens.cut", 7.5)):
        assert real(name, edge=angle - 0.5).feed.edge_taper_db < 10 < real(name, edge=angle + 0.5).feed.edge_taper_db
    assert "3.15, 3.175, 3.2, 3.225, 3.25 GHz" in refusal(real, "sample_pattern_simple.ffd")[1]
    assert real("sample_pattern_simple.ffd", 3.2e9).feed.frequency == 3.2e9
    same = [
        real(n).efficiency.total for n in ("CircWG_origin.ffs", "FF_spherical_lin_pos180.txt", "FF_L3_lin_sym180.txt")
    ]
    assert same == pytest.approx([same[0]] * 3, abs=1e-4)
    assert real("FFfeedRH_CP.grd").efficiency.total == pytest.approx(
        real("FFfeedRH_Lin.grd").efficiency.total, abs=1e-9
    )


@pytest.mark.parametrize(
    "name",
    [
        "phth_spherical_pos180",
        "phth_spherical_sym360",
        "azel_spherical_sym180",
        "elaz_spherical_sym180",
        "trueview_spherical",
        "uv_spherical",
    ],
)
def test_real_grasp_grids_of_one_field_agree(name):
    found, control = real(f"FF_{name}.grd").efficiency, real("FF_phth_ludwig3_pos180.grd").efficiency
    assert (found.spillover, found.total) == pytest.approx((0.3332, control.total), abs=3e-4)


@pytest.mark.parametrize("name", ["FF_elaz_lin_sym180.txt", "FF_azel_lin_sym360.txt"])
def test_real_cst_bases_of_one_field_agree(name):
    assert vars(real(name).efficiency) == pytest.approx(vars(real("FF_L3_lin_sym180.txt").efficiency), abs=2e-4)


def test_a_real_measurement_that_is_not_in_gain_is_scaled_to_its_own_power():
    assert real("sample_antenna.cut", 3.15e9).efficiency.spillover == pytest.approx(0.460, abs=1e-3)
