"""A horn's table, whatever its columns."""

import numpy as np
import pytest

import dualrefl_cad as dr
from tests.support import case, codes, faults, refusal, said

Z = np.linspace(0, 40, 21)
R = 1.2 + 4.8 * np.sin(np.pi * Z / 80) ** 2
STEPS, NUMBER = np.full(21, 40 / 21), np.arange(1, 22)


def read(tmp_path, heading, *columns, **horn):
    rows = "".join(",".join(f"{value:.6f}" for value in row) + "\n" for row in np.column_stack(columns))
    (tmp_path / "horn.csv").write_text(heading + "\n" + rows, "utf-8")
    table = {"profile": str(tmp_path / "horn.csv"), "phase_center_depth": 0, **horn}
    return dr.solve(case("horn-z-first", **{"feed.horn": table}))


@pytest.mark.parametrize(
    ("heading", "columns", "assumed"),
    [
        ("r,z", (R, Z), False),
        ("z (in),Radius (cm)", (Z / 25.4, R / 10), False),
        ("no.,z,inner diameter,slot depth,length", (NUMBER, Z, 2 * R, 0 * Z + 0.8, STEPS), False),
        ("radius,length", (R, STEPS), True),
        ("radius,length", (R, Z), True),
        ("section,dz,diameter", (NUMBER, STEPS, 2 * R), True),
        ("x,y", (Z, R), True),
        ("", (R, Z), True),
        ("", (Z, R), True),
        ("", (Z[::-1], R[::-1]), True),
        ("", (-Z, R), True),
        ("", (Z, 2 * R), True),
        ("", (R, STEPS), True),
        ("", (NUMBER, R, Z), True),
    ],
)
def test_every_layout_gives_the_same_horn(heading, columns, assumed, tmp_path):
    found = read(tmp_path, heading, *columns)
    sizes = found.horn.waveguide_diameter, found.horn.aperture_diameter, found.horn.flare_length
    assert sizes == pytest.approx((2.4, 12, 40), rel=1e-4)
    assert ("profile_columns_assumed" in codes(found)) == assumed
    if assumed:
        assert (
            "a throat 2.4 mm across, a mouth of 12 mm and a length of 40 mm"
            in said(found, "profile_columns_assumed").message
        )


def test_two_likely_readings_are_refused_until_a_size_chooses(tmp_path):
    columns = [1.9, 4, 6], [0, 10, 30]
    assert "more than one way" in refusal(read, tmp_path, "", *columns)[1]
    assert read(tmp_path, "", *columns, waveguide_diameter=3.8).horn.aperture_diameter == 12
    assert read(tmp_path, "", *columns, waveguide_diameter=1.9).horn.aperture_diameter == 6


@pytest.mark.parametrize(("name", "within"), [("horn-z-first", 0.02), ("horn-section-lengths", 0.15)])
def test_the_published_layouts_give_the_horns_gain(name, within):
    found = dr.simulate(case(name), feed_only=True)
    assert found.results[0].gain_dbi == pytest.approx(22.03, abs=within)
    assert faults(found) == []


def test_a_plate_typed_as_a_horn_is_not_silent():
    plate = case("horn-z-first", **{"feed.horn.profile": [[1.2, 0], [1.3, 1], [20, 1.5]]})
    assert "efficiency_absurd" in faults(dr.simulate(plate, feed_only=True))
