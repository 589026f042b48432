"""Faces from published tables: where they belong, and the subreflector that fits."""

import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.optics.solver import faces
from tests.support import ONE_EACH, Theory, case, codes, design, faults, refusal, said

RADII = np.linspace(0, 3000, 31)
PARABOLA = np.column_stack([RADII, RADII**2 / 8400])


def test_a_table_that_counts_from_its_vertex_is_placed():
    found = dr.simulate(case("main-from-vertex"))
    assert found.results[0].gain_dbi == pytest.approx(48.4, abs=0.05)
    assert "by -400 mm" in said(found, "profile_placed").message and faults(found) == []


@pytest.mark.parametrize("frame", ["its own", "turned over", "the dish's"])
def test_a_subreflectors_table_is_placed_too(frame):
    conic = dr.solve(case("main-from-vertex", **{"main.profile": None}))
    points = faces(conic)[1].polyline(41)
    origin = points[0, 1] if frame != "the dish's" else -400
    table = (points - (0, origin)) * (1, -1 if frame == "turned over" else 1)
    found = dr.solve(case("main-from-vertex", **{"sub.profile": table}))
    assert (found.sub_principal_z, found.edge_angle) == pytest.approx((conic.sub_principal_z, conic.edge_angle))


def test_a_table_far_from_its_place_is_refused_with_the_distance():
    field, text = refusal(dr.solve, case("main-from-vertex", **{"main.profile": PARABOLA - (0, 2100)}))
    assert field == "main.profile" and "1700 mm" in text


def test_a_feed_in_the_metal_is_refused():
    sub = faces(dr.solve(case("main-from-vertex")))[1].polyline(41)
    for tables in ({"sub.profile": sub}, {}):
        found = case("main-from-vertex", **{"optics": {"family": "cassegrain"}, **tables})
        assert "feed" in refusal(dr.solve, found)[1]


def test_no_factor_passes_one_and_the_warning_offers_a_subreflector():
    found = dr.analyze(case("blockage-over-one"))
    assert max(vars(found.efficiency).values()) <= 1
    for result in (found, dr.simulate(case("blockage-over-one"))):
        assert "large_loss" in faults(result) and "sub.fit = true" in said(result, "large_loss").message
    fitted = case("blockage-over-one", **{"sub.fit": True})
    assert dr.analyze(fitted).efficiency.phase > 0.999 and "large_loss" not in codes(dr.analyze(fitted))
    assert dr.simulate(fitted).results[0].aperture_efficiency > 0.6


@pytest.mark.parametrize("row", ONE_EACH, ids=lambda row: row[0])
def test_the_subreflector_that_fits_a_parabola_is_the_conic(row):
    main = faces(dr.solve(design(row)))[0].polyline(61)
    found = dr.solve(dr.Design(optics={"family": row[0], "sub_diameter": row[2]}, main={"profile": main}))
    assert abs(Theory(*row).off_sub(*faces(found)[1].polyline(41).T)).max() < 1e-3
    assert found.sub_diameter == pytest.approx(row[2], abs=2e-3) and said(found, "sub_fitted").note


def test_a_dish_and_the_feeds_place_are_enough():
    optics = {"family": "cassegrain", "back_focal_distance": -400}
    found = dr.analyze(case("main-from-vertex", optics=optics))
    assert found.efficiency.phase > 0.999 and "by default" in said(found, "sub_fitted").message
