import math
import re

import numpy as np
import pytest

import dualrefl_cad as dr

from ..support import EXAMPLES, FIVE, KA, ONE_EACH, Theory, codes, design, refusal

# F, 2c, e, β, V_S, V_M
COMPUTED = {
    ("adc", 100, 10, 10, 30, 50): (27.28002215, 9.09878293, 2.00975716, -2.87270058, 6.83012702, -17.91987298),
    ("adc", 100, 12, 14, 50, 150): (85.23560615, 15.65879241, -3.23422614, -3.49771557, 5.41630843, -69.42035824),
    ("ade", 100, 10, 10, 30, 50): (22.5, 8.46466982, 0.71551808, 36.20602311, 6.83012702, 6.83012702),
    KA: (262.5, 110.70965396, 0.70770475, 42.64451752, 81.43480509, 81.43480509),
    ("adg", 100, 10, 10, 30, 100): (44.33771305, 5.24996339, 0.31733505, 6.19161340, 10.86747034, -39.00752966),
    ("adh", 100, 15, 15, 15, 100): (60.97488552, 40.70325267, 2.36015928, -15.64234956, 30.96458392, -6.53541608),
    ("cassegrain", 100, 10, 0, 30, 60): (32.58903002, 10.00133377, 2.07355716, 0, 7.41230375, -22.58769625),
    ("gregorian", 100, 10, 0, 30, 60): (26.66375184, 8.33788507, 0.55547456, 0, 11.67413323, -18.32586677),
}
RESULTS = ("focal_length", "interfocal_distance", "eccentricity", "tilt_angle", "sub_principal_z", "main_principal_z")


def solved(family, units="mm", **values):
    return dr.solve(dr.Design(units=units, optics={"family": family, **values}))


@pytest.mark.parametrize("row", COMPUTED)
def test_reference_values(row):
    optics = dr.solve(design(row))
    assert [getattr(optics, name) for name in RESULTS] == pytest.approx(COMPUTED[row], abs=1e-8)
    assert codes(optics) == (["sub_shadow"] if row[3] == 0 else [])


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (
            ("adc", 100, 12, 14, 40, 101.21234810447343),
            {"eccentricity": None, "focal_length": 57.309662, "sub_principal_z": 6.735552},
        ),
        (("adh", 100, 30, 30, 50, 100), {"eccentricity": -2.019657, "focal_length": 98.625981}),
        (("ade", 100, 10, 10, 45, 35), {"focal_length": 15.75, "sub_principal_z": 2.464105, "upper_angle": 110.01596}),
    ],
)
def test_edge_cases_solve_and_export(row, expected, tmp_path):
    manifest = dr.export(design(row, export={"tolerance": 0.05}), tmp_path)
    assert {name: manifest["optics"][name] for name in expected} == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("family", ["ade", "adc"])
def test_a_subreflector_behind_the_feed_is_refused_with_the_range(family):
    field, text = refusal(dr.solve, design((family, 100, 10, 10, 70, 20)))
    assert field == "optics.path_length"
    assert "behind the feed" in text
    assert "must exceed 35.01 mm" in text


@pytest.mark.parametrize("seed", range(40))
def test_the_range_in_a_refusal_works(seed):
    random = np.random.default_rng(seed)
    row = (str(random.choice(["adc", "ade", "adg", "adh"])), 100, *random.uniform(5, 40, 2), random.uniform(20, 80))
    _, text = refusal(dr.solve, design((*row, 0.5 if row[0] != "ade" else 0.01)))
    limits = [float(x) for x in re.findall(r"([\d.]+) mm", text.partition("it must")[2])]
    if limits:
        assert dr.solve(design((*row, limits[0] * 1.001))).focal_length > 0
        assert refusal(dr.solve, design((*row, limits[0] * 0.999)))[0] == "optics.path_length"
    else:
        assert "no value works" in text


@pytest.mark.parametrize(
    ("row", "share", "where"),
    [(("adh", 100, 15, 15, 20, 50), 1 / 3, "from 0°"), (("adg", 100, 10, 10, 30, 40), 0.61, "to 30°")],
)
def test_rays_that_strike_the_subreflector_again(row, share, where):
    (warning,) = dr.solve(design(row)).warnings
    assert (warning.code, warning.share) == ("sub_blocks_rays", pytest.approx(share, abs=0.01))
    assert where in warning.message


def test_the_shadow_is_that_of_the_equivalent_paraboloid():
    optics = dr.solve(design(ONE_EACH[4], sub={"rim": {"style": "flange", "width": 2}}))
    angle = 2 * math.atan(7 / 50 * math.tan(math.radians(15)))
    assert optics.warnings[0].share == pytest.approx(math.degrees(angle) / 30, abs=2e-5)


def test_a_flange_shadows_a_displaced_antenna_unless_the_blockage_allows_for_it():
    sub = {"rim": {"style": "flange", "width": 10}}
    assert codes(dr.solve(design(sub=sub))) == ["sub_shadow"]
    assert codes(dr.solve(design(("ade", 1200, 150, 170, 35, 600), sub=sub))) == []


def test_a_wide_feed_blocks_rays():
    assert codes(dr.solve(design(feed={"diameter": 140}))) == []
    assert codes(dr.solve(design(feed={"diameter": 200}))) == ["feed_blocks_rays"]


@pytest.mark.parametrize(("displaced", "classical"), [("adc", "cassegrain"), ("adg", "gregorian")])
def test_no_precision_is_lost_as_the_blockage_vanishes(displaced, classical):
    limit = dr.solve(design((classical, 100, 10, 0, 30, 60)))
    tilts = []
    for blockage in (1e-6, 1e-9, 1e-12):
        optics = dr.solve(design((displaced, 100, 10, blockage, 30, 60)))
        assert optics.focal_length == pytest.approx(limit.focal_length, abs=blockage + 1e-13)
        assert optics.eccentricity == pytest.approx(limit.eccentricity, abs=blockage + 1e-13)
        tilts.append(optics.tilt_angle / blockage)
    assert tilts == pytest.approx([tilts[0]] * 3, rel=1e-6)


@pytest.mark.parametrize(
    ("row", "published"),
    [
        (("cassegrain", 22, 2.75, 0, 14, 13.082), (7.379, 5.0868, 2.9623, 2.1244)),
        (("gregorian", 10, 1.1898, 0, 15, 7), (3.0928, 2.5, 1.0464, 1.4535)),
    ],
)
def test_granets_published_examples(row, published):
    o = dr.solve(design(row, units="m"))
    c = o.interfocal_distance / 2
    assert np.divide([o.focal_length, o.sub_principal_z, c, c / o.eccentricity], 1000) == pytest.approx(
        published, abs=3e-4
    )


def test_alma_both_ways():
    forward = dr.solve(design(("cassegrain", 12, 0.75, 0, 3.58, 9.012), units="m"))
    assert (forward.focal_length, forward.interfocal_distance, forward.magnification) == pytest.approx(
        (4800, 6177, 20), rel=1e-3
    )
    back = dr.solve(dr.load(EXAMPLES / "alma.toml"))
    assert (back.sub_diameter, back.edge_angle, back.path_length) == pytest.approx((750, 3.58, 9012), rel=1e-3)


@pytest.mark.parametrize("row", ONE_EACH)
@pytest.mark.parametrize(
    "names",
    [
        ("main_diameter", "sub_diameter", "edge_angle", "focal_length"),
        ("main_diameter", "sub_diameter", "edge_angle", "f_over_d"),
        ("main_diameter", "depth", "edge_angle", "sub_diameter"),
        ("main_diameter", "focal_length", "edge_angle", "main_principal_z"),
        ("main_diameter", "focal_length", "interfocal_distance", "eccentricity"),
        ("f_over_d", "sub_principal_z", "magnification", "path_length"),
    ],
)
def test_any_sufficient_set_leads_back_to_the_antenna(row, names):
    whole = dr.solve(design(row))
    try:
        optics = solved(row[0], **{name: getattr(whole, name) for name in names})
    except dr.DesignError as error:
        listed = [float(x) for x in re.findall(r"= ([\d.]+)", str(error))]
        assert "antennas:" in str(error)
        assert all(
            any(x == pytest.approx(getattr(whole, n)) for x in listed) for n in FIVE if n not in (*names, FIVE[2])
        )
    else:
        assert [getattr(optics, name) for name in FIVE] == pytest.approx(row[1:], rel=1e-8)


def test_a_fifth_value_sets_the_blockage_and_says_so():
    whole = dr.solve(design(("adc", 100, 12, 14, 30, 60)))
    names = "main_diameter", "sub_diameter", "edge_angle", "focal_length", "sub_principal_z"
    optics = solved("adc", **{name: getattr(whole, name) for name in names})
    assert (optics.blockage_diameter, codes(optics)) == (pytest.approx(14), ["blockage_derived"])


def test_two_antennas_that_fit_are_both_named():
    _, text = refusal(solved, "adh", main_diameter=100, sub_diameter=30, edge_angle=40, focal_length=40)
    paths = [float(x) for x in re.findall(r"path_length = ([\d.]+)", text)]
    assert "two antennas" in text
    assert [Theory("adh", 100, 30, 30, 40, path).focal for path in paths] == pytest.approx([40, 40])


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({}, "too few values: add 1 of path_length, focal_length"),
        ({"path_length": 50, "focal_length": 20}, "the others give focal_length = 22.5 mm"),
        (
            {"edge_angle": None, "eccentricity": 0.7, "magnification": 5},
            "eccentricity, magnification depend on each other",
        ),
        ({"f_over_d": 0.01}, "it must exceed 0.06"),
        ({"eccentricity": 2}, "is an ellipse"),
        ({"path_length": 50, "sub_diameter": 100}, "must be less than optics.main_diameter"),
        ({"edge_angle": None, "focal_length": 20, "depth": 900}, "depend on each other"),
        ({"edge_angle": None, "focal_length": 20, "interfocal_distance": 1}, "is inconsistent with"),
    ],
)
def test_wrong_sets_say_what_to_add_or_drop(values, said):
    assert said in refusal(solved, "ade", **{"main_diameter": 100, "sub_diameter": 10, "edge_angle": 30} | values)[1]
