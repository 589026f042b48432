"""The support, shroud, absorber, radome and other bodies as parts."""

import json
import math
from itertools import combinations

import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.design.files import changed
from dualrefl_cad.geometry.figures import as_polygon
from dualrefl_cad.parts.assembly import assemble
from tests.simulation.covered import covered
from tests.simulation.references import DESIGNS, reference
from tests.support import codes, contents, refusal, said

RING = [[100, 100], [120, 100], [120, 110], [100, 110]]


def body(profile=RING, name="ring", **keys):
    return {"name": name, "profile": profile, **(keys or {"material": "ptfe"})}


def sections(design):
    return {name: as_polygon(part.outline, 513) for name, part in assemble(design).whole.items() if part.revolved}


@pytest.mark.parametrize("seed", range(12))
def test_covers_are_seated_and_overlap_nothing(seed):
    found = sections(covered(seed))
    for (_, one), (_, other) in combinations(found.items(), 2):
        assert (one & other).area < 2e-4 * min(one.area, other.area)
    seats = [("support", "feed"), ("support", "sub"), ("shroud", "main"), ("radome", "shroud"), ("absorber", "shroud")]
    for name, seat in seats[: 5 if "absorber" in found else 4]:
        assert (found[name].exterior & found[seat].buffer(0.01)).length > 0.5


def test_a_support_goes_with_struts_and_a_radome_clears_them():
    found = assemble(reference("ade20", support={}, struts={}, radome="dome")).whole
    assert as_polygon(found["radome"].outline).distance(as_polygon(found["sub"].outline)) > 3
    assert {"support", "strut"} <= set(found)


@pytest.mark.parametrize(("band", "waves"), [(["9.5 GHz", "10.5 GHz"], 0.5), (["2 GHz", "18 GHz"], None)])
def test_a_radome_is_half_a_wave_thick_or_as_thin_as_may_be(band, waves):
    design = dr.Design(
        optics=DESIGNS["ade20"]["optics"], band=band, shroud={}, radome={"style": "flat", "permittivity": 2.8}
    )
    wall = assemble(design).design.radome.thickness
    assert wall == pytest.approx(waves * 29.98 / math.sqrt(2.8), rel=0.01) if waves else wall < 1.5


def test_metal_wins_and_then_the_earlier_body():
    later, brass = np.add(RING, (10, 0)).tolist(), body(np.add(RING, (-15, 0)).tolist(), "brass", material="brass")
    found = sections(reference("ade20", bodies=[body(), body(later, "later"), brass]))
    assert [found[name].area for name in ("ring", "later", "brass")] == pytest.approx([150, 100, 200])


def test_what_a_wall_cuts_in_two_or_would_be_enclosed_is_two_parts():
    through = assemble(reference("ade20", bodies=[body([[150, -90], [160, -90], [160, 0], [150, 0]])]))
    assert {"ring", "ring_2"} <= set(through.whole) and "ring_2" in said(through, "body_trimmed").message
    core = body([[105, 102], [115, 102], [115, 108], [105, 108]], "core", material="copper")
    found = sections(reference("ade20", bodies=[body(), core]))
    assert (found["ring"].area, found["ring_2"].area) == pytest.approx((70, 70))
    assert "body_unheld" in codes(assemble(reference("ade20", bodies=[body()])))


def test_a_polygon_stays_one_and_many_points_are_a_curve():
    def kinds(count):
        turn = np.linspace(0, math.pi, count)
        ball = np.column_stack([30 * np.sin(turn).round(12), 150 + 30 * np.cos(turn)]).tolist()
        return [curve.kind for curve in assemble(reference("ade20", bodies=[body(ball)])).whole["ring"].outline]

    assert kinds(12) == ["line"] * 12 and sorted(kinds(300)) == ["line", "spline"]


@pytest.mark.parametrize(
    ("tables", "field", "words"),
    [
        ({"bodies": [body([[100, 100], [120, 110], [120, 100], [100, 112]])]}, "bodies.ring.profile", "crosses itself"),
        ({"bodies": [body([[-5, 100], [20, 100], [20, 110]])]}, "bodies.ring.profile", "negative"),
        ({"bodies": [body([[0, 100], [20, 100], [20, 110]])]}, "bodies.ring.profile", "axis"),
        ({"bodies": [body([[11.5, -140], [12.5, -140], [12.5, -130]])]}, "bodies.ring.profile", "wholly inside"),
        ({"bodies": [body([[0, -170], [5, -170], [5, -150], [0, -150]])]}, "bodies.ring.profile", "across the port"),
        ({"bodies": [body(permittivity=2, loss_tangent=-0.01)]}, "bodies.ring.loss_tangent", "gains power"),
        ({"bodies": [body(permittivity=0.5)]}, "bodies.ring.permittivity", "from 1"),
        ({"bodies": [body(density=900)]}, "bodies.ring.material", "missing"),
        ({"bodies": [body(material="brass", permittivity=2)]}, "bodies.ring.permittivity", "metal"),
        ({"bodies": [body(), body(name="Ring")]}, "bodies.1.name", "earlier body"),
        ({"bodies": [body(name="main")]}, "bodies.0.name", "own parts"),
        *(({"bodies": [body(name=name)]}, "bodies.0.name", "names files") for name in ("../x", "CON", "a.b", "=1")),
        ({"bodies": [body(name=f"b{n}") for n in range(33)]}, "bodies", "limit of 32"),
        ({"bodies": [body([[50 + n % 2, 100 + n] for n in range(1001)])]}, "bodies.ring.profile", "1,000"),
        ({"support": {"material": "brass"}}, "support.material", "ptfe"),
        ({"support": {"style": "foam", "thickness": 1}}, "support.thickness", "shell"),
        ({"support": {"side": [[30, -40], [70, 80]]}}, "support.side", "between"),
        ({"support": {"plug": [[0, -158], [11, -70]]}}, "support.plug", "across the port"),
        ({"support": {}, "sub": {"adjuster": True}}, "sub.adjuster", "fixes"),
        ({"radome": "flat"}, "radome.style", "add a [shroud]"),
        ({"radome": {"rise": 5}}, "radome.rise", "or more"),
        ({"shroud": {}, "main": {"rim": "rolled"}}, "main.rim.style", "nothing to sit on"),
        (
            {"struts": {}, "bodies": [body([[150, 0], [160, 0], [160, 120], [150, 120]])]},
            "bodies.ring.profile",
            "strut",
        ),
    ],
)
def test_refusals_name_the_field(tables, field, words):
    named, text = refusal(lambda: assemble(reference("ade20", **tables)))
    assert named == field and words in text


def test_a_model_feed_cannot_be_in_plastic_nor_carry_a_support():
    bare = DESIGNS["ade20"] | {"feed": {}}
    assert refusal(assemble, dr.Design(**bare, support={}))[0] == "support"
    ball = body([[0, -5], [5, -5], [5, 5], [0, 5]])
    assert "phase centre" in refusal(assemble, dr.Design(**bare, bodies=[ball]))[1]


def test_a_dotted_name_reaches_a_body_and_the_absorber():
    design = reference("ade20", bodies=[body(), body(np.add(RING, 20).tolist(), "other")], shroud={})
    found = changed(design, {"bodies.other.permittivity": 3, "bodies.0": None, "shroud.absorber": "false"})
    assert [(each.name, each.permittivity) for each in found.bodies] == [("other", 3)]
    assert "absorber" not in assemble(found).whole and "absorber_assumed" in codes(assemble(design))
    assert refusal(changed, design, {"bodies.lens.permittivity": 3})[0] == "bodies.lens"


def test_every_file_has_the_plastic_and_the_manifest_gives_them_again(tmp_path):
    (tmp_path / "ring.csv").write_text("r (mm);z (mm)\n100;100\n120;100\n120;110\n100;110\n100;100\n")
    optics = {"family": "ade", "main_diameter": 18, "sub_diameter": 4, "edge_angle": 50, "path_length": 9}
    tables = {"support": "solid", "shroud": {}, "radome": "dome", "bodies": [body("ring.csv", material="Teflon")]}
    data = {"units": "in", "frequency": "10 GHz", "optics": optics, "feed": {"horn": {}}, "export": {"tolerance": 0.02}}
    (tmp_path / "a.json").write_text(json.dumps(data | tables))
    formats = "step,stl,dxf,csv,nas,msh,tor,openems"
    manifest = dr.export(dr.load(tmp_path / "a.json"), tmp_path / "a", formats)
    parts, files = {each["name"]: each for each in manifest["parts"]}, contents(tmp_path / "a")
    assert (parts["ring"]["permittivity"], parts["ring"]["loss_tangent"]) == (2.08, 0.0004)
    assert "permittivity" not in parts["shroud"] and parts["absorber"]["loss_tangent"] == 0.6
    assert parts["ring"]["mass_kg"] == pytest.approx(2200e-9 * math.pi * (120**2 - 100**2) * 10)
    assert {f"{name}.{kind}" for name in parts for kind in ("step", "stl", "dxf")} <= set(files)
    for name in ("assembly.step", "assembly.nas", "assembly.msh", "antenna.tor", "parts.csv", "openems_model.py"):
        assert b"2.08" in files[name] and b"permittivity" in files[name], name
    assert {"adhesive", "band clamp"} <= {each["kind"] for each in manifest["fasteners"]}
    dr.export(dr.load(tmp_path / "a" / "manifest.json"), tmp_path / "b")
    assert contents(tmp_path / "b") == files
