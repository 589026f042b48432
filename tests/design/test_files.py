import json
import subprocess
import sys

import jsonschema
import pytest
import yaml

import dualrefl_cad as dr
from dualrefl_cad.design import syntax
from dualrefl_cad.design.json_schema import json_schema

from ..support import EXAMPLES, design, refusal

TOML = """name = "café"
frequency = "30GHz"
[optics]
family = "ade"
main_diameter = "1,2 m"
sub_diameter = 150
edge_angle = "35°"
path_length = 600
"""
VALUES = {"family": "ade", "main_diameter": 1200, "sub_diameter": 150, "edge_angle": 35, "path_length": 600}
PLAIN = {"name": "café", "frequency": 3e10, "optics": VALUES}
TEXTS = {
    "toml": TOML,
    "yaml": yaml.safe_dump(PLAIN, allow_unicode=True),
    "json": json.dumps(PLAIN, indent=1, ensure_ascii=False),
}


def loaded(tmp_path, content, suffix="toml"):
    path = tmp_path / f"design.{suffix}"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return dr.load(path)


@pytest.mark.parametrize("suffix", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, suffix, encoding, end):
    content = TEXTS[suffix].replace("\n", end).encode(encoding)
    assert loaded(tmp_path, content, suffix.upper()).model_dump() == dr.Design(**PLAIN).model_dump()


@pytest.mark.parametrize("kind", TEXTS)
def test_the_syntax_is_found_without_a_suffix(tmp_path, kind):
    assert loaded(tmp_path, TEXTS[kind], "txt").optics.main_diameter == 1200


def test_any_letter_case_in_keys_and_names():
    found = dr.Design(
        UNITS="MM", Optics={"Family": "Ring-Focus", "mainDiameter": 1, "SUB-DIAMETER": 0.1}, Main={"RIM": "Flange"}
    )
    assert (found.optics.family, found.optics.sub_diameter, found.main.rim.style) == ("ade", 0.1, "flange")
    assert [dr.Design(optics={"family": name}).optics.family for name in ("I", "ii", "III", "iv")] == [
        "adc",
        "ade",
        "adg",
        "adh",
    ]


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        ("1,2 m", 1200), ("1.1m", 1100), ('48"', 1219.2), ("4 FT", 1219.2), ("0,125 m", 125), ("1 200", 1200),
        ("1,200.5", 1200.5), ("1.200,5 mm", 1200.5), ("1/4 in", 6.35), ("20 lambda", 200), ("λ/50", 0.2),
        ("1e3", 1000), ("25 µm", 0.025), ("12\xa0cm", 120), ("47 1/4 in", 1200.15), ('47¼"', 1200.15),
        ("47-1/4”", 1200.15), ("4 ft 6 in", 1371.6), ("4'-6 1/2\"", 1384.3), ("4′6″", 1371.6), ("20 micrometer", 0.02),
        ("1'200", 1200),
    ],
)  # fmt: skip
def test_lengths(text, mm):
    assert design(frequency=29_979_245_800, main={"thickness": text}).main.thickness == pytest.approx(mm, rel=1e-15)


def test_bare_numbers_are_in_the_designs_unit_and_the_library_works_in_mm():
    inches = design(("ade", 48, "6 in", "152.4 mm", 35, "2 ft"), units="inches")
    assert (inches.optics.blockage_diameter, inches.optics.path_length) == (6, 24)
    assert dr.solve(inches).main_diameter == pytest.approx(1219.2)


@pytest.mark.parametrize(
    ("value", "said"),
    [
        ("1,200 mm", "ambiguous"), (float("nan"), "not a finite"), (float("inf"), "not a finite"),
        ("1e999", "not a finite"),
        (10**400, "not a finite"), (True, "not a number"), ("3 parsec", "unknown unit"), (-3, "greater than zero"),
        ("2 lambda", "needs a frequency"), ([3], "not a number"), ("1/0", "not a number"), (1e12, "over the limit"),
    ],
)  # fmt: skip
def test_bad_lengths_name_the_field_and_the_cause(value, said):
    field, text = refusal(design, main={"thickness": value})
    assert field == "main.thickness"
    assert said in text


def test_all_errors_come_at_once_with_the_nearest_key():
    with pytest.raises(dr.DesignError) as caught:
        dr.Design(
            units="yards", optics={"family": "casegrain", "main_diamter": 1, "edge_angle": -3, "edge_taper": 1}, mian={}
        )
    text = str(caught.value)
    assert len(caught.value.problems) == 6
    assert all(
        f'did you mean "{guess}"' in text for guess in ("cassegrain", "main_diameter", "main", "feed.edge_taper")
    )


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12))


@pytest.mark.parametrize(
    ("suffix", "content", "said"),
    [
        ("toml", TOML + "path_length = 7\n", "duplicate key"),
        ("toml", TOML + "Path_Length = 7\n", '"path_length" twice'),
        ("json", '{"name": "a", "name": "b"}', "duplicate key"),
        ("yaml", "name: a\nname: b\n", "duplicate key"),
        ("yaml", BOMB, "aliases"),
        ("yaml", "a: &a [*a]", "no anchor"),
        ("yaml", "[" * 5000, "nest"),
        ("json", "[" * 100_000, "nested too deeply"),
        ("toml", "a." * 100_000 + "a = 1", "nested too deeply"),
        ("json", '{"optics": {"family": "ade", "depth": NaN}}', "not a finite"),
        ("yaml", "optics: {family: ade, depth: .inf}", "not a finite"),
        ("toml", TOML + "#" * (1 << 20), "over the limit of 1 MB"),
        ("toml", "[optics]\nmain_diameter = 1.2 m\n", "go in quotes"),
        ("toml", "", "optics is missing"),
        ("json", "[1]", "must hold keys"),
        ("toml", b"\x89PNG\r\n\x1a\n\0\0\0\0\0\0", "is not text"),
        ("toml", 'name = "a\\nb"\n[optics]\nfamily = "ade"', "one line"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_files(tmp_path, suffix, content, said):
    assert said in refusal(loaded, tmp_path, content, suffix)[1]


def test_yaml_keeps_what_was_typed_and_may_share_tables(tmp_path):
    found = loaded(
        tmp_path, "name: no\noptics: {family: ade, depth: 012}\nmain: &wall {thickness: 2}\nsub: *wall", "yml"
    )
    assert (found.name, found.optics.depth, found.sub.thickness) == ("no", 12, 2)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("edge_angle", "35°30'", 35.5), ("edge_angle", "35° 30′ 36″", 35.51), ("edge_angle", "±15°", 15),
        ("subtended_angle", "+/-15", 30), ("edge_angle", "90 arcmin", 1.5), ("main_principal_z", "–150", -150),
        ("main_principal_z", "−1 1/2 in", -38.1), ("magnification", -20, 20), ("effective_f_over_d", "F/8", 8),
    ],
)  # fmt: skip
def test_angles_signs_and_ratios(key, text, value):
    assert getattr(dr.Design(optics={"family": "cassegrain", key: text}).optics, key) == pytest.approx(value)


def test_a_wavelength_is_a_frequency():
    same = [design(frequency="1.3 mm"), design(wavelength=1.3), design(units="m", wavelength=0.0013)]
    assert [each.frequency for each in same] == pytest.approx([230.6096e9] * 3)
    assert design(frequency="230 GHz", wavelength=1.3).frequency == 230e9
    assert "clashes with frequency = 200 GHz" in refusal(design, frequency="200 GHz", wavelength=1.3)[1]
    assert dr.load(EXAMPLES / "ade.toml", {"wavelength": "3 cm"}).frequency == pytest.approx(9.993082e9)


@pytest.mark.parametrize("suffix", TEXTS)
def test_a_word_processors_quotes_and_a_windows_path(suffix, tmp_path):
    text = {
        "toml": 'name = "a “b” – c"\nfrequency = “30 GHz”\n'
        '[optics]\nfamily = ‘ade’\nmain_principal_z = –5\n[feed]\nfile = "@"',
        "json": '{"name": "a “b” – c", “frequency”: “30 GHz”, '
        '"optics": {"family": "ade", "mainPrincipalZ": –5}, "feed": {"file": "@"}}',
        "yaml": 'name: a “b” – c\nfrequency: “30 GHz”\noptics: {family: ade, main_principal_z: –5}\nfeed: {file: "@"}',
    }[suffix]
    found = loaded(tmp_path, text.replace("@", r"C:\Users\new\test.grd"), suffix)
    assert (found.name, found.frequency, found.optics.main_principal_z) == ("a “b” – c", 3e10, -5)
    assert found.feed.file == "C:/Users/new/test.grd"


@pytest.mark.parametrize(
    ("key", "hint"),
    [
        ("optics.focal_distance", None), ("optics.hub_diameter", None), ("optics.sub_radius", None),
        ("sub.depth", None),
        ("optics.diameter", None), ("feed.beamwidth_6db", None), ("sub.focal_length", None), ("optics.focus", None),
        ("main.diameter", "optics.main_diameter"), ("optics.feed_diameter", "feed.diameter"),
        ("optics.focal_lenght", "focal_length"), ("optics.maindiamter", "main_diameter"),
        ("optics.frequency", "frequency"),
    ],
)  # fmt: skip
def test_a_hint_never_leads_to_another_quantity(key, hint):
    text = refusal(dr.load, EXAMPLES / "ade.toml", {key: 1})[1]
    assert f'did you mean "{hint}"' in text if hint else "did you mean" not in text


def test_overrides():
    found = dr.load(
        EXAMPLES / "ade.toml", {"optics.f_over_d": "0.3", "Main.Rim.Width": "1 cm", "export.tolerance": None}
    )
    assert (found.optics.path_length, found.main.rim.width, found.export.tolerance) == (None, 10, None)
    assert "edge_angle" in refusal(dr.load, EXAMPLES / "ade.toml", {"optics.edge_angel": 3})[1]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_the_json_schema_takes_each_example_and_flags_a_misspelling(path):
    data = syntax.parse(path.read_text("utf-8"), "toml")
    jsonschema.validate(data, json_schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data | {"main": {"thicknes": 3}}, json_schema())


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import dualrefl_cad", "cadquery OCP trimesh scipy matplotlib grpc"),
        ("import dualrefl_service", "cadquery OCP trimesh scipy matplotlib"),
        (
            f"import dualrefl_cad as dr; dr.export(dr.load({str(EXAMPLES / 'ade.toml')!r}), 'out', 'stl')",
            "cadquery OCP",
        ),
    ],
)
def test_heavy_libraries_load_only_when_needed(code, unwanted, tmp_path):
    check = f"{code}; import sys; print(*sorted(set({unwanted.split()}) & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", check], cwd=tmp_path, text=True).strip() == ""
