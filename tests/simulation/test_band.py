"""The curves across a band, and several bands."""

import json
import tomllib

import numpy as np
import pytest
import skrf

import dualrefl_cad as dr
from dualrefl_cad.reports.design_text import design_text
from dualrefl_cad.reports.waves import band_summary
from dualrefl_cad.simulation.rational import followed
from tests.support import case, design, dualrefl, refusal

from .references import DESIGNS, reference

WIDE = ["9.5 GHz", "11.5 GHz"]
TWO = [["9.5 GHz", "9.8 GHz"], ["11.2 GHz", "11.5 GHz"]]


def test_a_bouncing_echo_is_followed_from_few_samples():
    grid, asked = np.linspace(0, 1, 401), []
    echo = np.exp(-8j * np.pi * grid)
    exact = np.column_stack([1 / (1 - 0.4 * echo), 0.1 + 0.3 * echo / (1 - 0.4 * echo)])
    found = followed(lambda index: asked.append(index) or exact[index], grid, list(range(0, 401, 50)), 60)
    assert found.settled and len(asked) < 30 and abs(found.values - exact).max() < 2e-3


def test_the_dip_between_five_points_is_found():
    found = dr.simulate(reference("cass20", band=WIDE))
    assert [result.frequency for result in found.results] == [9.5e9, 10e9, 10.5e9, 11e9, 11.5e9]
    assert min(result.gain_dbi for result in found.results) == pytest.approx(32.31, abs=0.02)
    assert found.worst.gain_dbi.value == pytest.approx(30.12, abs=0.05)
    assert found.worst.gain_dbi.frequency == pytest.approx(11.35e9, abs=2e7)
    assert (found.worst.of, band_summary(found)["gain_dbi"]) == ("band", pytest.approx(found.worst.gain_dbi.value))
    assert found.worst.solves < 81 / 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "band", "tables"),
    [("cass20", WIDE, {}), ("ade20", ["9 GHz", "12 GHz"], {}), ("ade20", WIDE, {"feed": {"horn": None}})],
)
def test_the_curves_are_those_of_a_dense_run(name, band, tables):
    found, dense = (
        dr.simulate(reference(name, band=band, simulate=table, **tables)) for table in ({}, {"points": 101})
    )
    (curve,), (exact,) = found.curves, dense.curves
    for key, within in (("gain_dbi", 0.05), ("aperture_efficiency", 0.008), ("s11", 0.01)):
        if getattr(exact, key) is not None:
            assert (
                abs(np.interp(exact.frequency, curve.frequency, getattr(curve, key)) - getattr(exact, key)).max()
                < within
            )
    assert (dense.worst.of, dense.worst.solves) == ("points", 101)


def test_two_bands_by_the_command(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(DESIGNS["cass20"] | {"band": TWO, "frequency": None}))
    report = json.loads(dualrefl("simulate", "a.json", "--json", "-o", "out", cwd=tmp_path).stdout)
    assert len(report["results"]) == 10 and report["worst"]["gain_dbi"]["value"] == pytest.approx(30.12, abs=0.05)
    network = skrf.Network(tmp_path / "out" / "antenna.s1p")
    assert len(network.f) > 400 and not ((network.f > 9.8e9) & (network.f < 11.2e9)).any()
    assert -network.s_db.max() == pytest.approx(report["worst"]["return_loss_db"]["value"], abs=1e-3)


@pytest.mark.parametrize(
    "band",
    [
        TWO,
        TWO[::-1],
        ["9.5 to 9.8 GHz", "11.2-11.5 GHz"],
        "9.5 to 9.8 GHz, 11.2 to 11.5 GHz",
        [9.5e9, 9.8e9, 11.2e9, 11.5e9],
        [*TWO, ["9.6 GHz", "9.7 GHz"]],
    ],
)
def test_ways_to_write_several_bands(band, tmp_path):
    found = design(band=band)
    assert (found.band, found.frequency) == ((9.5e9, 9.8e9, 11.2e9, 11.5e9), 9.8e9)
    text = design_text(found.model_dump(mode="json", exclude_defaults=True), None, tmp_path / "a.toml")
    assert tomllib.loads(text)["band"] == TWO


@pytest.mark.parametrize("band", [[["9 GHz"]], ["9 GHz", "10 GHz", "11 GHz"], [TWO[0]] * 9, []])
def test_a_bad_band(band):
    assert refusal(design, band=band)[0] == "band"


def test_a_horn_is_designed_for_both_bands():
    found = dr.simulate(case("two-bands", points=2), feed_only=True)
    assert [result.frequency for result in found.results] == [10.7e9, 12.75e9, 13.75e9, 14.5e9]
    assert found.worst.return_loss_db.value > 15
