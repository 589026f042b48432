import pytest

import dualrefl_cad as dr
from tests.support import EXAMPLES, ONE_EACH, design, refusal


@pytest.mark.parametrize(("row", "total", "taper"), [(ONE_EACH[1], 0.9201, 18.0), (ONE_EACH[0], 0.8275, 10.8)])
def test_the_best_taper(row, total, taper):
    best = dr.optimize(design(row, optimize={"free": ["feed.edge_taper"]}))
    assert best.analysis.efficiency.total == pytest.approx(total, abs=1e-4)
    assert (best.design.feed.edge_taper, best.held_by) == (pytest.approx(taper, abs=0.05), ())


@pytest.mark.slow
def test_the_optimum_keeps_its_bounds_names_them_and_beats_a_grid(tmp_path):
    asked = dr.load(EXAMPLES / "requirements.toml")
    best = dr.optimize(asked)
    optics = best.analysis.optics
    assert dr.optimize(asked).design == best.design
    assert optics.warnings == ()
    assert {"depth <= 400 mm", "sub_diameter >= 119.917 mm"} <= set(best.held_by)
    sheets = dr.Design(**best.design.model_dump() | {"export": {"body": "sheet", "formats": ["step"]}})
    box = dr.export(sheets, tmp_path)["bounding_box"]
    assert 398 < box["max"][2] - box["min"][2] < 400.01
    for edge in (30, 40, 50):
        for path in (500, 600, 700):
            rival = dr.analyze(design(("ade", 1200, 120, 120, edge, path), feed={"edge_taper": 17}))
            assert rival.efficiency.total < best.analysis.efficiency.total


def test_the_optimum_of_a_crossed_family_has_no_blocked_rays():
    best = dr.optimize(dr.Design(optics={"main_diameter": 1000}, feed={"diameter": 30}, optimize={"families": "adh"}))
    assert best.analysis.optics.warnings == ()
    assert "no blocked rays" in best.held_by


@pytest.mark.parametrize(
    ("table", "field"),
    [
        ({"max_depth": 5}, "optimize"),
        ({"bounds": {"edge_angle": [40, 20]}}, "optimize.bounds.edge_angle"),
        ({"free": "edge_angle", "min_sub_diameter": 200}, "optimize.min_sub_diameter"),
    ],
)
def test_impossible_bounds(table, field):
    assert refusal(dr.optimize, design(optimize=table))[0] == field
