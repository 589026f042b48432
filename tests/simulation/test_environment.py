import math

import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.simulation import noise, sky
from dualrefl_cad.simulation.masks.mask import mask_of

from ..support import codes, design
from .references import reference


def envelope(mask, size, degrees, gigahertz=10, row=0):
    found = mask_of(design(frequency=gigahertz * 1e9, simulate={"mask": mask}), 1).mask
    return found.limits(gigahertz * 1e9, size * 299.792458 / gigahertz, np.array(degrees), 40)[row]


# ITU-R's validation examples for P.676-12, by way of ITU-Rpy: GHz and dB/km.
@pytest.mark.parametrize(
    ("gigahertz", "expected"),
    [
        (12.0, 0.018233652),
        (20.0, 0.108930855),
        (60.0, 14.77831664),
        (90.0, 0.380843105),
        (130.0, 0.793353787),
        (12.0, 0.018233652),
        (20.0, 0.108930855),
    ],
)
def test_the_absorption_of_air(gigahertz, expected):
    assert sky.absorption(gigahertz, *np.array([[1013.25], [288.15], [7.5]]))[0] == pytest.approx(expected, rel=1e-5)


def test_the_sky_is_cold_at_x_band_and_opaque_at_60_ghz():
    zenith, low = sky.attenuation(30e9, np.radians([90, 30]))
    assert zenith == pytest.approx(0.24, abs=0.02)  # as P.676's figure of the zenith attenuation shows
    assert low == pytest.approx(2 * zenith, rel=0.005)
    assert sky.brightness(10e9, np.radians([90]))[0] == pytest.approx(6, abs=0.5)
    assert sky.brightness(60e9, np.radians([90]))[0] == pytest.approx(37.34 + 0.81 * 288.15)


@pytest.mark.parametrize("elevation", [0, 30, 90])
def test_an_isotropic_antenna_sees_half_the_ground(elevation):
    opaque = 37.34 + 0.81 * 288.15
    assert noise.noise_temperature(np.ones((2, 721)), 60e9, elevation, noise.Fates()) == pytest.approx(
        (290 + opaque) / 2, abs=0.1
    )
    assert 145 < noise.noise_temperature(np.ones((2, 721)), 1e9, elevation, noise.Fates()) < 151


def test_noise_and_g_over_t():
    (high,), (low,) = (
        dr.simulate(reference("ade20", simulate=table)).results
        for table in ({"elevation": 90}, {"elevation": 5, "receiver_temperature": "50 K"})
    )
    cut = high.cuts[1]
    weights = (abs(cut.co) ** 2 + abs(cut.cross) ** 2) * np.sin(np.radians(cut.theta))
    behind = weights[cut.theta > 90].sum() / weights.sum()
    assert high.noise_temperature_k == pytest.approx(290 * behind + 7 + 290 * high.losses_db.ohmic / 4.34, abs=2)
    assert low.noise_temperature_k > high.noise_temperature_k + 30
    assert low.g_over_t_db == pytest.approx(low.gain_dbi - 10 * math.log10(low.noise_temperature_k + 50))


@pytest.mark.parametrize(
    ("mask", "size", "expected"),
    [
        ("ITU-R S.465-6", 200, {0.9: math.nan, 1: 32, 10: 7, 47: -9.80, 49: -10}),
        ("s.465", 20, {4.3: math.nan, 4.4: 15.91}),
        ("ITU-R S.580", 60, {1.6: math.nan, 10: 4, 25: -3.5, 30: -4.93, 180: -10}),
        ("fcc ku", 60, {1.4: math.nan, 1.5: 24.60, 8: 8, 10: 7, 20: 0}),
        ("FCC Ka", 60, {1.9: math.nan, 2: 21.47}),
        ([[2, 20], ["10°", "0 dBi"]], 60, {1: math.nan, 6: 10, 11: math.nan}),
    ],
)
def test_the_envelopes(mask, size, expected):
    found = envelope(mask, size, [*expected])
    assert found == pytest.approx([*expected.values()], abs=0.005, nan_ok=True)


def test_the_margin_is_that_of_the_worst_lobe(tmp_path):
    (tmp_path / "mine.csv").write_text("angle;dBi\n179,9;5\n180;5\n")
    mask = dr.simulate(reference("ade20", simulate={"mask": str(tmp_path / "mine.csv")})).results[0].mask
    assert (mask.margin_db, mask.angle_deg, mask.share_over) == pytest.approx((5 - 7.26, 180, 1), abs=0.02)
    assert "mask_out_of_scope" in codes(dr.simulate(reference("ade20", simulate={"mask": "ITU-R S.580"})))


def test_a_masks_columns_are_known_by_their_headings(tmp_path):
    (tmp_path / "mask.csv").write_text("Gain (dBi),Angle\n20,2\n0,12\n")
    assert envelope(str(tmp_path / "mask.csv"), 100, [7]) == [10]


def test_without_a_receiver_the_mismatch_does_not_change_g_over_t():
    (found,) = dr.simulate(reference("cass20")).results
    radiated = found.noise_temperature_k / (1 - abs(found.s11) ** 2)
    assert found.losses_db.mismatch > 0.4
    assert found.g_over_t_db == pytest.approx(found.gain_dbi + found.losses_db.mismatch - 10 * math.log10(radiated))
    cut, sky_at = found.cuts[1], noise.surroundings(1e10, 30, np.radians(found.cuts[1].theta))
    weights = (abs(cut.co) ** 2 + abs(cut.cross) ** 2) * np.sin(np.radians(cut.theta))
    assert radiated == pytest.approx(weights @ sky_at / weights.sum() + 290 * found.losses_db.ohmic / 4.34, abs=0.5)


def test_scattered_power_counts_in_the_noise():
    tables = (
        {"sub": {"rim": "skirt"}},
        {"sub": {"rim": "skirt"}, "struts": {"diameter": 8}},
        {"sub": {"rim": "skirt", "surface_rms": 1}},
    )
    plain, legs, rough = (dr.simulate(reference("ade20", **each)).results[0] for each in tables)
    # At 30° a quarter of a matt surface's power meets the ground, and half of an even scatterer's.
    for found, share, kelvin in (
        (legs, 1 - 10 ** (-legs.losses_db.struts / 20), 154),
        (rough, 1 - 10 ** (-rough.losses_db.surface / 10), 84),
    ):
        assert found.noise_temperature_k == pytest.approx(
            (1 - share) * plain.noise_temperature_k + share * kelvin, abs=4 * share
        )


def test_the_axial_ratio_is_of_the_worst_direction_in_the_beam():
    found = dr.simulate(reference("ade20", feed={"polarization": "rhcp"}), feed_only=True).results[0]
    linear = dr.simulate(reference("ade20"), feed_only=True).results[0]
    e, h = (np.interp(found.beamwidth_deg / 2, cut.theta, abs(cut.co)) for cut in linear.cuts[::2])
    assert (
        found.axial_ratio_db == pytest.approx(abs(20 * math.log10(e / h)), rel=0.15) and linear.axial_ratio_db is None
    )
    assert 0 < dr.analyze(reference("ade20", feed={"polarization": "rhcp"})).axial_ratio_db < 1
