"""A horn that passes through the dish."""

import re

import pytest

import dualrefl_cad as dr
from dualrefl_cad.parts.assembly import assemble
from tests.support import case, codes, design, faults, refusal


def test_it_gets_its_hole_and_the_manifest_has_it():
    found = assemble(case("horn-through-dish"))
    assert 48 < found.design.main.hole_diameter < 75 and faults(found) == []
    assert dr.simulate(case("horn-through-dish")).results[0].aperture_efficiency > 0.5


@pytest.mark.parametrize("field", ["main.hole_diameter", "main.hub.bore"])
def test_a_hole_that_is_too_small_is_refused_with_one_that_will_do(field):
    tight = case("horn-through-dish", **{field: 30})
    assert faults(dr.solve(tight)) == ["horn_overlaps_dish"]
    cure = re.search(rf"make {field} (\S+ mm)", refusal(assemble, tight)[1])[1]
    assert "horn_overlaps_dish" not in codes(assemble(case("horn-through-dish", **{field: cure})))


def test_a_feed_inside_the_hub_is_refused():
    row = ("cassegrain", 100, 10, 0, 30, 60)
    optics = {
        "family": row[0],
        "main_diameter": 100,
        "sub_diameter": 10,
        "focal_length": 35,
        "back_focal_distance": 0.2,
    }
    assert refusal(assemble, dr.Design(optics=optics, main={"hub": {"bore": 0, "thickness": 2}}))[0].startswith(
        "main.hub"
    )
    assert assemble(design(row, main={"hub": {"bore": 0}}))
