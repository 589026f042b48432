import math

import numpy as np
import pytest

import dualrefl_cad as dr

from ..kernel import read_step, sound_mesh, volume
from ..simulation.references import DESIGNS, reference
from ..support import ROOT, codes, contents, design, refusal

BAND = ["9.75 GHz", "10.25 GHz"]
STYLES = ("conical", "dual-mode", "corrugated")


def horned(horn, edge=35, **feed):
    return design(("adc", 2400, 500, 500, edge, 1600), band=BAND, feed={"horn": horn, **feed}, simulate={"points": 3})


@pytest.mark.parametrize(("edge", "taper"), [(22, 10), (35, 16), (46, 12)])
@pytest.mark.parametrize("style", STYLES)
def test_a_designed_horn_meets_its_brief_in_the_solver(style, edge, taper):
    results = dr.simulate(horned(style, edge, edge_taper=taper), feed_only=True).results
    assert min(result.return_loss_db for result in results) > 25
    assert results[1].edge_taper_db == pytest.approx(taper, abs=1.5)
    # A phase centre this far off turns the edge ray by under 10°.
    assert abs(results[1].phase_center) / 29.98 * (1 - math.cos(math.radians(edge))) < 10 / 360
    assert results[1].cross_polarization_db < {"conical": -16, "dual-mode": -27, "corrugated": -30}[style]


def test_granet_and_james_corrugated_horn():
    """Their Ku-band example, as P. Klasmann's openEMS tutorial runs it: 19.78 dBi; the cut at φ = 45° is HFSS's."""
    path = ROOT.parent / "shared" / "reference" / "corrugated-horn.csv"
    if not path.exists():
        pytest.skip("its outline belongs to other people, and is not here")
    outline = np.loadtxt(path, delimiter=",")
    horn = {
        "profile": outline[1 : outline[:, 1].argmax() + 1],
        "waveguide_length": 30,
        "thickness": 2,
        "phase_center_depth": 0,
    }
    (found,) = dr.simulate(design(frequency="12.46 GHz", feed={"horn": horn}), feed_only=True).results
    cut = found.cuts[1]
    assert found.directivity_dbi == pytest.approx(19.75, abs=0.05)
    assert 20 * np.log10(np.interp([10, 20, 30], cut.theta, abs(cut.co))) == pytest.approx(
        [16.60, 6.92, -2.58], abs=0.5
    )


CURVED = [[11 + 16 * math.sin(math.pi * z / 160) ** 2, z] for z in range(0, 81, 5)]
STEPPED = [[11, 0], [16, 20], [20, 20], [20, 50], [28, 90]]


@pytest.mark.parametrize(
    "horn", [*STYLES, {"profile": CURVED}, {"profile": STEPPED}], ids=[*STYLES, "curved", "stepped"]
)
def test_a_horn_exports_with_its_wall_and_its_manifest_holds_every_size(horn, tmp_path):
    manifest = dr.export(horned(horn), tmp_path / "a", "step,stl,dxf,pdf")
    solid, mesh = read_step(tmp_path / "a" / "feed.step"), sound_mesh(tmp_path / "a" / "feed.stl")
    assert mesh.volume == pytest.approx(volume(solid), rel=2e-3)
    dr.export(dr.load(tmp_path / "a" / "manifest.json"), tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    retuned = dr.load(tmp_path / "a" / "manifest.json", {"band": None, "frequency": "11 GHz", "simulate": None})
    assert dr.export(retuned, tmp_path / "c", "csv")["parts"][2] == manifest["parts"][2]

    from dualrefl_cad.parts.tracing import traced

    found = traced(horned(horn)).horn
    inside, outside = (
        np.vstack([c.at(c.spread(200)) for c in curves]) for curves in (found.inside[::2], found.outside[1:])
    )
    assert np.linalg.norm(inside[:, None] - outside, axis=2).min() > 0.99 * found.thickness


def test_a_profile_of_two_points_is_the_cone_and_its_phase_centre_is_found(tmp_path):
    (tmp_path / "horn.csv").write_text("z (cm);diameter (cm)\n7,5;2,2\n0;5,4\n")
    sizes = {"waveguide_length": 90, "thickness": 2}
    alone = dr.simulate(
        reference("ade20", feed={"horn": {"profile": str(tmp_path / "horn.csv"), **sizes}}), feed_only=True
    )
    assert alone.results[0].directivity_dbi == pytest.approx(14.47, abs=0.03)
    assert abs(alone.results[0].phase_center) < 0.05


CASSEGRAIN = {"family": "cassegrain", "main_diameter": 1900, "focal_length": 875, "sub_diameter": 200, "edge_angle": 15}
SMALL = {"waveguide_diameter": 20, "aperture_diameter": 40, "flare_length": 40}


def test_analyze_uses_the_horn_and_a_stated_model_is_kept_with_a_warning():
    found = dr.analyze(dr.Design(frequency="10 GHz", optics=CASSEGRAIN, feed={"horn": SMALL}))
    assert (found.feed.model, found.feed.directivity_dbi < 12.4) == ("horn", True)
    assert (found.gain_dbi, found.feed.edge_taper_db) == pytest.approx((39.5, 1.2), abs=0.5)
    stated = dr.analyze(dr.Design(frequency="10 GHz", optics=CASSEGRAIN, feed={"horn": SMALL, "edge_taper": 12}))
    assert (stated.feed.edge_taper_db, "horn_differs_from_model" in codes(stated)) == (pytest.approx(12), True)
    assert "horn_differs_from_model" not in codes(dr.analyze(horned("corrugated", edge_taper=14)))
    for frequency in (None, "5 GHz"):
        assert "horn_not_used" in codes(
            dr.analyze(dr.Design(frequency=frequency, optics=CASSEGRAIN, feed={"horn": SMALL}))
        )


def test_the_ray_optimiser_works_with_a_horn():
    best = dr.optimize(dr.Design(**DESIGNS["ade120"], optimize={"bounds": {"edge_angle": [25, 45]}}))
    assert best.analysis.feed.model == "horn"
    assert best.analysis.efficiency.total >= dr.analyze(reference("ade120")).efficiency.total


@pytest.mark.parametrize(
    ("horn", "edge", "said"),
    [
        ({"pitch": 3}, 35, 'belongs to the style "corrugated"'),
        ("profile", 35, "feed.horn.profile is missing"),
        ({"waveguide_diameter": 17}, 35, "below cut-off"),
        ("conical", 3, "no mouth up to 12 λ"),
        ({"style": "corrugated", "pitch": 5, "slot_width": 5}, 35, "less than pitch"),
        ({"profile": [[10, 0], [20, 30], [12, 30], [25, 10]]}, 35, "crosses itself or its own wall"),
        ({"waveguide_diameter": 22, "aperture_diameter": 21.9}, 35, "must be at least waveguide_diameter = 22 mm"),
        ({"waveguide_radius": 11, "waveguide_diameter": 11}, 35, "is not half of waveguide_diameter"),
        (SMALL | {"flare_angle": 28.07}, 35, "give half the full angle"),
        ({"profile": STEPPED, "flare_length": 80}, 35, "differs from the profile's 90 mm"),
    ],
)
def test_horns_that_cannot_be(horn, edge, said):
    assert said in refusal(dr.solve, horned(horn, edge))[1]
