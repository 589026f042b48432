"""Patterns as a range gives them: levels that count down, and a feed that is turned."""

import numpy as np
import pytest

import dualrefl_cad as dr
from tests.support import CASES, case, codes, said

ROWS = np.loadtxt(CASES / "levels-as-loss.dat", comments="//")


def test_levels_that_grow_from_zero_count_down():
    found = dr.analyze(case("levels-as-loss"))
    assert found.efficiency.spillover == pytest.approx(0.901, abs=1e-3)
    assert said(found, "pattern_levels_assumed").note and "pattern_off_axis" not in codes(found)


@pytest.mark.parametrize(
    ("heading", "signs"),
    [
        ("", [1]),
        ("", [1, 1]),
        ("angle,dB below peak", [1]),
        ("angle,attenuation", [-1]),
        ("angle,E plane,H plane", [1, 1]),
    ],
)
def test_any_way_of_counting_down(heading, signs, tmp_path):
    np.savetxt(
        tmp_path / "a.csv",
        np.column_stack([ROWS[:, 0], np.outer(ROWS[:, 1], signs)]),
        "%g",
        ",",
        header=heading,
        comments="",
    )
    found = dr.analyze(case("levels-as-loss", **{"feed.file": str(tmp_path / "a.csv")}))
    assert found.efficiency.spillover == pytest.approx(0.901, abs=1e-3)


def test_a_turned_feed_is_turned_back_and_said_to_be():
    found = dr.analyze(case("slant-polarised"))
    assert (found.gain_dbi, found.efficiency.polarization) == pytest.approx((47.45, 1), abs=0.006)
    assert "16°" in said(found, "polarization_turned").message


@pytest.mark.parametrize("slant", [-30, 16, 70])
def test_unequal_planes_turn_with_the_feed(slant, tmp_path):
    def analysed(degrees):
        theta, turn, text = np.radians(np.arange(0, 181, 3)), np.radians(degrees), ""
        for phi in range(0, 360, 15):
            own = np.radians(phi) - turn
            field = np.exp(-4 * theta**2) * np.cos(own), -np.exp(-2.5 * theta**2) * np.sin(own)
            text += f"t\n0 3 61 {phi} 1 1 2\n" + "".join(f"{a:.8e} 0 {b:.8e} 0\n" for a, b in zip(*field, strict=True))
        (tmp_path / "a.cut").write_text(text)
        return dr.analyze(case("slant-polarised", **{"feed.file": str(tmp_path / "a.cut")}))

    turned, straight = analysed(slant), analysed(0 if slant < 45 else 90)
    assert turned.gain_dbi == pytest.approx(straight.gain_dbi, abs=1e-4)
    assert abs(turned.cuts[0].co) == pytest.approx(abs(straight.cuts[0].co), abs=1e-3)
