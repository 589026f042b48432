import json

import pytest
from typer.testing import CliRunner

import dualrefl_cad as dr
from dualrefl_cli.main import app

from ..support import FIVE, ONE_EACH, codes, design, refusal

SMA = {"family": "cassegrain", "main_diameter": 6.0, "f_over_d": 0.42, "sub_diameter": 0.35}
DISH = {"family": "cassegrain", "main_diameter": 1900, "focal_length": 875, "sub_diameter": 200, "edge_angle": 15}
ALMA = {
    "family": "cassegrain", "main_diameter": 12, "focal_length": 4.8, "f_over_d": 0.4, "sub_diameter": 0.75,
    "effective_focal_length": 96, "effective_f_over_d": "f/8", "magnification": -20, "eccentricity": 1.10526,
    "interfocal_distance": 6.177, "back_focal_distance": 1.377, "subtended_angle": 7.16, "edge_angle": "±3.58°",
    "main_rim_angle": 64.01, "conic_constant": -1.2216, "main_vertex_radius": -9.6, "plate_scale": 2.15,
}  # fmt: skip


def solved(optics, **rest):
    return dr.solve(dr.Design(optics=optics, **rest))


@pytest.mark.parametrize(
    "more", [{"interfocal_distance": 4.99292667, "eccentricity": 1.061861232}, {"back_focal_distance": 2.472927}]
)
def test_the_submillimeter_array(more):
    found = solved(SMA | more, units="m")
    assert (found.edge_angle, found.magnification, found.main_principal_z) == pytest.approx(
        (2.04624, 33.33043, 2472.927), rel=1e-6
    )


def test_a_rounded_spare_value_yields_to_the_precise_ones():
    found = solved(DISH | {"f_over_d": 0.46})
    assert (found.eccentricity, found.interfocal_distance) == pytest.approx((1.640326, 438.1675), rel=1e-6)
    assert [w.note for w in found.warnings if w.code == "spare_values"] == [True]


def test_a_whole_table_keeps_its_nominal_values_and_exports_again_from_its_manifest(tmp_path):
    found = solved(ALMA, units="m")
    assert (found.main_diameter, found.focal_length, found.interfocal_distance) == pytest.approx(
        (12000, 4800, 6177), rel=1e-5
    )
    first = dr.export(dr.Design(optics=ALMA, units="m"), tmp_path, "csv", strict=True)
    assert dr.export(dr.load(tmp_path / "manifest.json"), tmp_path) == first


@pytest.mark.parametrize(
    ("optics", "units", "field", "values"),
    [
        (DISH | {"f_over_d": 0.47}, "mm", "f_over_d", ("0.460526", "0.47", "focal_length = 875 mm")),
        (ALMA | {"back_focal_distance": 1.387}, "m", "back_focal_distance", ("1.387 m", "= 1.37")),
        (SMA | {"focal_length": 2.4, "edge_angle": 2}, "m", "f_over_d", ("focal_length = 2.4 m", "0.42")),
        (
            SMA | {"edge_angle": 2.0462391, "subtended_angle": 4.0924786, "back_focal_distance": 2.47},
            "m",
            "subtended_angle",
            ("4.092478°", "4.0924786°"),
        ),
    ],
)
def test_a_real_clash_names_both_values(optics, units, field, values):
    text = refusal(solved, optics, units=units)[1]
    assert all(value in text for value in (field, *values)), text


@pytest.mark.parametrize("digits", [7, 4])
@pytest.mark.parametrize("row", [*ONE_EACH, ("adc", 100, 12, 14, 40, 101.21234810447343)])
def test_what_solve_prints_can_be_typed_back_in(row, digits, tmp_path):
    (tmp_path / "a.json").write_text(design(row).model_dump_json())
    lines = CliRunner().invoke(app, ["solve", str(tmp_path / "a.json")]).stdout.splitlines()
    printed = dict(line.split(maxsplit=1) for line in lines if line.startswith("  "))
    if digits == 4:
        whole = json.loads(CliRunner().invoke(app, ["solve", str(tmp_path / "a.json"), "--json"]).stdout)["optics"]
        printed |= {key: f"{value:.4g}" for key, value in whole.items() if isinstance(value, float)}
    found = solved(printed)
    assert [getattr(found, name) for name in FIVE] == pytest.approx(row[1:], rel=10.0 ** (1 - digits))


@pytest.mark.parametrize("row", ONE_EACH[4:])
def test_the_trades_words_are_those_of_the_textbook_and_each_leads_back(row):
    o = dr.solve(design(row))
    c, e = o.interfocal_distance / 2, o.eccentricity
    expected = {
        "effective_focal_length": o.focal_length * abs((e + 1) / (e - 1)),
        "effective_f_over_d": 1 / (4 * 0.2679491924311227),  # tan 15°
        "back_focal_distance": 2 * c - o.focal_length,
        "mirror_separation": o.focal_length - c + c / e,
        "sub_conic_constant": -e * e,
        "main_vertex_radius": 2 * o.focal_length,
        "sub_vertex_radius": c / e * abs(e * e - 1),
        "sub_semi_major_axis": c / e,
        "sub_semi_minor_axis": c / e * abs(e * e - 1) ** 0.5,
    }
    assert {name: getattr(o, name) for name in expected} == pytest.approx(expected)
    for name, value in expected.items():
        base = {"family": row[0], "main_diameter": 100, "sub_diameter": 10}
        base |= {"edge_angle": 30} if name == "main_vertex_radius" else {"main_rim_angle": o.main_rim_angle}
        try:
            assert solved(base | {name: value}).path_length == pytest.approx(60)
        except dr.DesignError as error:
            assert "path_length = 60 mm" in str(error)  # among two antennas that fit


def test_a_straight_subreflector_can_be_asked_for():
    found = solved(
        {
            "family": "adc",
            "main_diameter": 100,
            "sub_diameter": 12,
            "blockage_diameter": 14,
            "edge_angle": 40,
            "eccentricity": "Straight",
        }
    )
    assert (found.path_length, found.eccentricity) == (pytest.approx(101.21234810447343), None)


def test_a_word_with_no_meaning_for_the_family_is_refused():
    assert "no meaning for ade" in refusal(solved, DISH | {"family": "ade", "back_focal_distance": 3})[1]
    assert dr.solve(design()).plate_scale is None


def test_strict_passes_a_sound_cassegrain_and_gives_its_shadow_as_a_loss(tmp_path):
    (tmp_path / "a.json").write_text(design(ONE_EACH[4]).model_dump_json())
    result = CliRunner().invoke(app, ["solve", str(tmp_path / "a.json"), "--strict"])
    assert result.exit_code == 0
    assert "note sub_shadow" in result.stdout
    assert "1 % of the aperture" in result.stdout
    assert "0.087 dB" in result.stdout
    assert codes(dr.export(design(ONE_EACH[4]), tmp_path / "out", "stl", strict=True)) == ["sub_shadow"]
