"""The answers that are shipped do what the manual says."""

import math

import pytest

import dualrefl_cad as dr
from dualrefl_cad.design.units import LIGHT_SPEED

from ...support import EXAMPLES


@pytest.mark.parametrize("name", ["x-band", "link-23", "terminal-ku"])
def test_an_answer_passes_strict(name):
    found = dr.analyze(dr.load(EXAMPLES / f"{name}-best.toml"))
    assert [each.code for each in found.warnings if not each.note] == []


@pytest.mark.slow
@pytest.mark.parametrize(("name", "efficiency", "margin"), [("link-23", 0.76, 0), ("terminal-ku", 0.62, -5)])
def test_an_answer_holds_across_its_bands(name, efficiency, margin):
    found = dr.simulate(dr.load(EXAMPLES / f"{name}-best.toml"))
    assert found.worst.return_loss_db.value > 17.7 and found.worst.mask_margin_db.value > margin
    for curve in found.curves:
        size = math.pi * found.optics.main_diameter * curve.frequency / LIGHT_SPEED
        assert (10 ** (curve.gain_dbi / 10) / size**2).min() > efficiency
