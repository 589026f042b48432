"""The link planners' files and the data sheet, against a simulation of the same antenna and against physics."""

import json
import re

import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.design.files import changed
from tests.simulation.references import reference

BAND = ["9.9 GHz", "10.1 GHz"]


def nsma(path):
    """Its fields, and each cut's rows of angle and level by plane and polarisation."""
    head, *cuts = path.read_bytes().decode("ascii").removesuffix("ENDFIL:,EOF\r\n").split("PATCUT:,")
    fields, found = dict(line.split(":,") for line in head.splitlines()), {}
    for cut in cuts:
        plane, pair, count, ends, *rows = cut.split("\r\n")[:-1]
        rows = found[plane, pair.removeprefix("POLARI:,")] = np.loadtxt(rows, delimiter=",", usecols=(0, 1))
        assert (count, ends) == (f"NUPOIN:,{len(rows)}", f"FSTLST:,{rows[0, 0]:.3f},{rows[-1, 0]:.3f}")
    assert int(fields["NUMCUT"]) == len(found)
    return fields, found


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    design = changed(reference("ade20"), {"band": BAND, "simulate.points": 3, "name": "Süd, 1 ! ü"})
    dr.export(design, folder := tmp_path_factory.mktemp("planners"), "nsma,msi,html")
    return folder, dr.simulate(design).results


def test_the_nsma_cuts_hold_all_of_the_power(written):
    folder, results = written
    fields, cuts = nsma(folder / "antenna.adf")
    assert [fields[tag] for tag in ("MODNUM", "LOWFRQ", "PATFRE", "HGHFRQ")] == ["Sud_ 1 _ u", "9900", "10000", "10100"]
    assert [float(fields[tag]) for tag in ("LWGAIN", "MDGAIN", "HGGAIN")] == pytest.approx(
        [r.gain_dbi for r in results], abs=0.006
    )
    # The power of a round antenna is the mean of that in its E and H planes.
    theta, power = np.radians(cuts["AZ", "H/H"][:, 0]), sum(10 ** (cuts[p, "H/H"][:, 1] / 10) for p in ("AZ", "EL")) / 2
    assert 10 * np.log10(4 / np.trapezoid(power * abs(np.sin(theta)), theta)) == pytest.approx(
        results[1].directivity_dbi, abs=0.05
    )
    assert (cuts["AZ", "H/H"] == cuts["EL", "V/V"]).all() and cuts["AZ", "H/V"][:, 1].max() < -15
    along_x = results[1].cuts[0]
    at_ten = 20 * np.log10(abs(along_x.co[along_x.theta == 10] / along_x.co[0]))
    assert np.interp(-10, *cuts["AZ", "H/H"].T) == pytest.approx(at_ten[0], abs=0.006)
    assert (float(fields["AZWIDT"]) + float(fields["ELWIDT"])) / 2 == pytest.approx(results[1].beamwidth_deg, rel=0.01)


def test_the_msi_file_never_understates_a_sidelobe(written):
    folder, results = written
    lines, cuts = (folder / "antenna.msi").read_text("ascii").splitlines(), nsma(folder / "antenna.adf")[1]
    assert {"FREQUENCY 10000", f"GAIN {results[1].gain_dbi:.2f} dBi"} <= set(lines)
    for name, plane in (("HORIZONTAL", "AZ"), ("VERTICAL", "EL")):
        angles, losses = np.loadtxt(lines[lines.index(f"{name} 360") + 1 :][:360]).T
        exact = -np.interp((angles + 180) % 360 - 180, *cuts[plane, "H/H"].T)
        assert (angles == np.arange(360)).all() and losses[:3] == pytest.approx(exact[:3], abs=0.011)
        assert (losses <= exact + 0.011).all() and np.median(exact - losses) < 2


def test_the_report_opens_with_a_data_sheet(written):
    folder, results = written
    sheet = (folder / "report.html").read_text("utf-8").split("<h2>")[1]
    rows = dict(re.findall(r"<tr><td>(.*?)</td><td>([\d.]+)", sheet))
    echo, mass = (
        max(abs(r.s11) for r in results),
        json.loads((folder / "manifest.json").read_bytes())["assembly"]["mass_kg"],
    )
    behind = max(abs(cut.co[cut.theta >= 140] / cut.co[0]).max() for r in results for cut in r.cuts)
    assert sheet.startswith("Data sheet") and float(rows["gain, at the top"]) == pytest.approx(
        results[2].gain_dbi, abs=0.006
    )
    assert float(rows["VSWR, at most"]) == pytest.approx((1 + echo) / (1 - echo), abs=0.006)
    assert float(rows["front-to-back ratio"]) == pytest.approx(-20 * np.log10(behind), abs=0.51)
    assert float(rows["mass, without fasteners"]) == pytest.approx(mass, rel=0.005)


def test_each_band_has_a_file_and_a_circular_feed_its_hands(tmp_path):
    changes = {
        "frequency": None,
        "band": [BAND, ["10.4 GHz", "10.5 GHz"]],
        "simulate.points": 1,
        "feed.polarization": "lhcp",
    }
    dr.export(changed(reference("ade20"), changes), tmp_path, "nsma")
    fields, cuts = nsma(tmp_path / "antenna-2.adf")
    assert (
        fields["PATFRE"] == "10450" and next(iter(cuts)) == ("AZ", "LCP/LCP") and (tmp_path / "antenna-1.adf").exists()
    )
