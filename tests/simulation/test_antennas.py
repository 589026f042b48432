import math
import random

import numpy as np
import pytest

import dualrefl_cad as dr

from ..feeds import pattern_files
from ..support import KA, codes, design, refusal
from .references import FIGURES, reference


def levels(cut, degrees):
    return 10 * np.log10(np.interp(degrees, cut.theta, abs(cut.co) ** 2 + abs(cut.cross) ** 2))


@pytest.mark.parametrize("name", FIGURES)
def test_the_reference_antennas(name):
    directivity, return_loss, alone, e_plane, h_plane, by_rays = FIGURES[name]
    (found,) = dr.simulate(reference(name)).results
    assert found.directivity_dbi == pytest.approx(directivity, abs=0.02)
    assert abs(found.s11) == pytest.approx(10 ** (-return_loss / 20), abs=0.003)
    assert levels(found.cuts[0], [5, 10, 30, 180]) == pytest.approx(e_plane, abs=0.2)
    assert levels(found.cuts[2], [5, 10, 30]) == pytest.approx(h_plane, abs=0.2)
    assert found.power_balance == pytest.approx(1, abs=2e-4)
    assert found.losses_db.mismatch == pytest.approx(-10 * math.log10(1 - abs(found.s11) ** 2))
    assert dr.simulate(reference(name), feed_only=True).results[0].directivity_dbi == pytest.approx(alone, abs=0.02)
    assert dr.analyze(reference(name)).gain_dbi == pytest.approx(by_rays, abs=0.1)


def random_design(seed):
    pick = random.Random(seed)
    family = ("adc", "ade", "adg", "adh", "cassegrain", "gregorian")[seed % 6]
    size, edge = pick.uniform(16, 30), {"adh": 18, "gregorian": 22, "adg": 25}.get(family, 33) * pick.uniform(0.9, 1.1)
    sub, path = size * pick.uniform(0.19, 0.24), size * (1.2 if family in ("adg", "adh", "gregorian") else 0.7)
    optics = {"family": family, "main_diameter": size, "sub_diameter": sub, "edge_angle": edge, "path_length": path}
    main = {"rim": ("skirt", "flange", "rolled", "none")[seed // 6 % 4], "thickness": pick.choice([0.01, 0.05, 0.2])}
    main |= pick.choice([{"hub": {}}, {"hole_diameter": sub}])
    horn = {"horn": {"style": pick.choice(["conical", "dual-mode", "corrugated"]), "aperture_diameter": 1.8}}
    sub_table = pick.choice([{"rim": "rolled"}, {"rim": "none"}, {"back": "solid"}, {}])
    return dr.Design(
        wavelength=1, units="cm", optics=optics, main=main, sub=sub_table, feed=pick.choice([horn, horn, {}])
    )


@pytest.mark.parametrize("seed", range(24))
def test_any_antenna_balances_its_power_and_holds_on_refining(seed):
    (found,) = dr.simulate(random_design(seed), accuracy="fine").results
    assert abs(found.refinement_db) < 0.02
    assert found.power_balance == pytest.approx(1, abs=5e-4)


def test_waves_come_to_rays_as_the_antenna_grows():
    gaps = []
    for size in (25, 75, 225):
        found = design(("adc", 100, 15, 15, 30, 60), wavelength=100 / size, feed={"model": "gaussian"})
        gaps.append(dr.analyze(found).gain_dbi - dr.simulate(found).results[0].directivity_dbi)
    assert gaps[0] > gaps[1] > gaps[2] > 0
    assert gaps[2] < 0.45 * gaps[0]  # edge diffraction falls as the square root of the size


def test_polarisation_turns_the_pattern_and_keeps_the_gain():
    x, y, right = (dr.simulate(reference("ade20", feed={"polarization": p})).results[0] for p in ("x", "y", "rhcp"))
    assert x.gain_dbi == y.gain_dbi == right.gain_dbi
    assert x.cuts[0].co == pytest.approx(y.cuts[2].co)
    assert right.cuts[0].co == pytest.approx(x.cuts[1].co)
    assert abs(right.cuts[0].cross) == pytest.approx(abs(x.cuts[1].cross))


def test_a_horns_own_pattern_as_a_file_gives_nearly_the_horns_gain(tmp_path):
    horn = {"waveguide_diameter": 7.5, "aperture_diameter": 18, "flare_length": 30}
    row = ("ade", 500, 120, 120, 30, 330)
    alone = dr.simulate(design(row, wavelength=10, feed={"horn": horn}), feed_only=True)
    from dualrefl_cad.formats.fullwave import text_of

    (tmp_path / "horn.cut").write_text(text_of(alone))
    by_file = dr.simulate(design(row, wavelength=10, feed={"file": str(tmp_path / "horn.cut"), "phase_center": 0}))
    with_metal = dr.simulate(design(row, wavelength=10, feed={"horn": horn}))
    assert by_file.results[0].return_loss_db is None
    assert by_file.results[0].directivity_dbi == pytest.approx(with_metal.results[0].directivity_dbi, abs=0.15)


def test_power_that_is_not_of_order_one_is_named_and_lost(tmp_path):
    def cuts(ripple):
        theta = pattern_files.THETA
        fields = (
            (
                phi,
                np.cos(np.radians(theta / 2)) ** 24
                * (1 + ripple * np.sin(np.radians(theta)) ** 3 * np.cos(np.radians(3 * phi)))
                + 0j,
            )
            for phi in range(0, 360, 15)
        )
        (tmp_path / "a.cut").write_text(
            "".join(f"t\n0 3 61 {phi} 3 1 2\n" + pattern_files.rows(f, 0 * f) for phi, f in fields)
        )
        return dr.simulate(design(("ade", 300, 70, 70, 35, 200), wavelength=10, feed={"file": str(tmp_path / "a.cut")}))

    pure, mixed = cuts(0), cuts(3)
    share = float(next(w.message for w in mixed.warnings if w.code == "pattern_not_order_one").split()[0]) / 100
    assert "pattern_not_order_one" not in codes(pure)
    assert mixed.results[0].aperture_efficiency / pure.results[0].aperture_efficiency == pytest.approx(
        1 - share, abs=0.005
    )


def test_the_losses_add_up_and_follow_their_formulas():
    plain = reference("ade20", band="9.5 to 10.5 GHz", simulate={"points": 3})
    rough = reference("ade20", main={"surface_rms": 0.5, "rim": "skirt"}, sub={"rim": "skirt"}, struts={"diameter": 8})
    assert [result.frequency for result in dr.simulate(plain).results] == [9.5e9, 1e10, 10.5e9]
    found = dr.simulate(rough)
    losses = found.results[0].losses_db
    assert losses.surface == pytest.approx(685.81 * (0.5 / 29.979) ** 2, rel=1e-4)
    assert losses.struts == pytest.approx(
        dr.analyze(reference("ade20")).gain_dbi - dr.analyze(rough).gain_dbi - losses.surface, abs=2e-3
    )
    assert found.results[0].gain_dbi == pytest.approx(found.results[0].directivity_dbi - sum(vars(losses).values()))
    assert "struts" in next(w.message for w in found.warnings if w.code == "simulation_omits")


def test_the_ohmic_loss_of_more_waveguide_is_the_textbooks():
    def ohmic(length):
        horn = {
            "waveguide_diameter": 22,
            "aperture_diameter": 54,
            "flare_length": 150,
            "waveguide_length": length,
            "material": "brass",
        }
        return dr.simulate(design(frequency=1e10, feed={"horn": horn}), feed_only=True).results[0].losses_db.ohmic

    ratio, resistance = 175.698 / 22 / 10, math.sqrt(math.pi * 1e10 * 4e-7 * math.pi / 1.5e7)
    nepers = resistance / (0.011 * 376.73 * math.sqrt(1 - ratio**2)) * (ratio**2 + 1 / (1.8412**2 - 1))  # a metre
    assert ohmic(400) - ohmic(100) == pytest.approx(8.686 * nepers * 0.3, rel=0.03)


def test_a_horn_that_touches_its_hub_is_joined_to_it():
    feed = {
        "horn": {
            "waveguide_diameter": 22,
            "aperture_diameter": 54,
            "flare_length": 55,
            "waveguide_length": 200,
            "thickness": 2,
        }
    }
    tight, loose = (dr.simulate(reference("ade20", feed=feed, main={"hub": {"bore": bore}})) for bore in (26, 26.4))
    assert tight.results[0].directivity_dbi == pytest.approx(loose.results[0].directivity_dbi, abs=0.1)
    assert tight.results[0].power_balance == pytest.approx(1, abs=2e-4)


@pytest.mark.parametrize(
    ("found", "options", "field", "said"),
    [
        (design(KA), {}, "frequency", "is missing"),
        (
            design(KA, frequency="3 THz"),
            {},
            "frequency",
            "GB of memory, over the limit of 20,000 unknowns. At such a size `dualrefl analyze`",
        ),
        (design(KA, frequency=1e10), {"feed_only": True}, "feed.horn", "is missing"),
        (design(KA, frequency=1e10), {"accuracy": "best"}, "simulate.accuracy", "normal, fine"),
        (design(KA, frequency=1e10, simulate={"points": 3}), {}, "simulate.points", "needs a band"),
        (design(KA, frequency=1e10, simulate={"mask": [[9, 1], [2, 0]]}), {}, "simulate.mask", "angles that rise"),
        (reference("ade20", band=["7.9 GHz", "10 GHz"]), {}, "feed.horn.waveguide_diameter", "below cut-off"),
    ],
)
def test_what_cannot_be_simulated(found, options, field, said):
    assert refusal(dr.simulate, found, **options)[0] == field
    assert said in refusal(dr.simulate, found, **options)[1]


def test_a_wide_guide_is_solved_and_named():
    horn = {"waveguide_diameter": 40, "aperture_diameter": 54, "flare_length": 75}
    found = dr.simulate(reference("ade20", feed={"horn": horn}))
    assert "also carries TM11" in next(w.message for w in found.warnings if w.code == "waveguide_overmoded")
    assert found.results[0].power_balance == pytest.approx(1, abs=2e-4)
