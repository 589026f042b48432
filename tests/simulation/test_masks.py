"""The rules' lines, masks of one's own, and the verdict."""

import math

import pytest

import dualrefl_cad as dr
from dualrefl_cad.reports import waves
from tests.support import case, codes, faults, refusal, said

from .references import reference
from .test_environment import envelope


@pytest.mark.parametrize(
    ("gigahertz", "first", "far"),
    [
        (6.2, 24.60, -10),
        (12, 24.60, 0),
        (13.8, 24.60, -10),
        (14.25, 24.60, 0),
        (20, 24.60, -10),
        (25, math.nan, 0),
        (29, math.nan, 0),
    ],
)
def test_the_fcc_line_follows_the_frequency(gigahertz, first, far):
    assert envelope("FCC", 100, [1.5, 90], gigahertz) == pytest.approx([first, far], abs=0.005, nan_ok=True)
    assert envelope("FCC", 100, [5, 8], gigahertz, row=2) == pytest.approx([1.526, math.nan], abs=0.005, nan_ok=True)


def test_the_etsi_lines():
    assert envelope("ETSI class 3", 20, [4, 5, 30, 75, 180], 23) == pytest.approx(
        [math.nan, 20, 5, -11.5, -23], nan_ok=True
    )
    assert [envelope("etsi 3", 20, [5], 38, row)[0] for row in range(3)] == [20, 16, -2]
    for mask, frequency in (("ETSI class 4", "60 GHz"), ("ETSI class 2", "2.4 GHz")):
        assert (
            "has no line at"
            in refusal(dr.simulate, reference("ade20", frequency=frequency, simulate={"mask": mask}))[1]
        )


def test_an_old_name_outside_its_bands_is_said_to_be():
    inside, outside = (
        dr.simulate(reference("ade20", frequency=at, simulate={"mask": "FCC Ku"})) for at in (12e9, 10e9)
    )
    assert "mask_out_of_scope" not in codes(inside) and "10 dB stricter" in said(outside, "mask_out_of_scope").message


def test_levels_below_the_peak():
    found = dr.simulate(case("mask-below-peak"))
    assert (found.results[0].mask.margin_db, found.results[0].mask.angle_deg) == pytest.approx((-16.9, 178.2), abs=0.06)
    assert said(found, "mask_not_met").note and faults(found) == []
    assert waves.verdict(waves.simulation_report(found, "mm")).startswith(
        "Your mask is NOT met: the pattern is 16.9 dB over"
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_such_levels_are_known_without_a_heading(sign):
    points = [[angle, sign * level] for angle, level in ((5, 20), (10, 28), (20, 35), (65, 50), (180, 50))]
    found = dr.simulate(case("mask-below-peak", mask=points))
    assert found.results[0].mask.margin_db == pytest.approx(-16.9, abs=0.06) and faults(found) == [
        "mask_levels_assumed"
    ]


def test_a_cross_polar_column(tmp_path):
    (tmp_path / "a.csv").write_text("angle,co-polar dBi,cross-polar dBi\n2,60,-40\n180,60,-40\n")
    assert dr.simulate(reference("ade20", simulate={"mask": str(tmp_path / "a.csv")})).results[0].mask.cross_polar


def test_with_struts_the_margin_says_what_it_leaves_out():
    tables = {"sub": {"rim": "skirt"}, "struts": {}, "simulate": {"mask": [[5, 40], [180, 40]]}}
    text = waves.verdict(waves.simulation_report(dr.simulate(reference("ade20", **tables)), "mm"))
    assert "is met" in text and "struts' sidelobes are left out" in text
