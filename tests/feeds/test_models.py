import math

import pytest

import dualrefl_cad as dr

from ..support import codes, design, refusal


def feed(**table):
    return dr.analyze(design(wavelength=10, feed=table)).feed


@pytest.mark.parametrize("model", ["cos_q", "gaussian"])
def test_each_way_to_give_the_width_of_the_beam(model):
    assert feed(model=model, beamwidth_3db=70).edge_taper_db == pytest.approx(3.0103, abs=1e-4)
    assert feed(model=model, beamwidth_10db="±35°").edge_taper_db == pytest.approx(10)
    assert feed(model=model, f_over_d=1 / (4 * math.tan(math.radians(17.5)))).edge_taper_db == pytest.approx(10)
    assert feed(model=model, directivity="15.5 dBi").directivity_dbi == pytest.approx(15.5)
    assert feed(model=model, waist=10 / (math.pi * math.radians(35))).edge_taper_db == pytest.approx(8.686, abs=1e-3)


def test_the_directivity_of_cos_q_is_twice_2q_plus_1():
    taper = -20 * 4.5 * math.log10(math.cos(math.radians(35)))
    assert feed(directivity=10 * math.log10(20)).edge_taper_db == pytest.approx(taper)


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ({"waist": 9, "edge_taper": 12}, "feed.waist and feed.edge_taper both"),
        ({"beamwidth_10db": 200}, 'model = "gaussian"'),
        ({"directivity": 2}, "at least 3.01 dBi"),
        ({"beamwidth_3db": 2}, "200 dB down"),
        ({"axis": "x"}, "needs feed.file"),
    ],
)
def test_a_beam_that_cannot_be(table, said):
    assert said in refusal(feed, **table)[1]


def test_a_feed_with_no_size_is_not_free():
    optics = {"family": "cassegrain", "main_diameter": 1900, "focal_length": 875, "edge_angle": 15}
    small = {"frequency": "10 GHz", "optics": optics | {"sub_diameter": 100}}
    assumed = dr.analyze(dr.Design(**small))
    message = next(w.message for w in assumed.warnings if w.code == "feed_size_assumed")
    stated = float(message.split("about ")[1].split()[0])
    sized = dr.analyze(dr.Design(**small, feed={"diameter": stated}))
    assert f"{assumed.gain_dbi - sized.gain_dbi:.2f} dB" in message
    assert "feed_size_assumed" not in codes(sized)
    best = dr.optimize(dr.Design(frequency="10 GHz", optics=optics, optimize={"bounds": {"sub_diameter": [100, 500]}}))
    assert 230 <= best.analysis.optics.sub_diameter <= 245
    assert best.analysis.gain_dbi == pytest.approx(44.85, abs=0.05)
