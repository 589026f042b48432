"""One feed, of amplitude √3·cos²(θ/2), in every grid, basis, frame and table."""

import itertools
import math

import numpy as np
import pytest

import dualrefl_cad as dr

from ..support import codes, design, program, refusal, run
from .pattern_files import rows
from .test_patterns import analysed

SPILLOVER, TAPER = 1 - math.cos(math.radians(17.5)) ** 6, -40 * math.log10(math.cos(math.radians(17.5)))
WAVE = 29.9792458
GRIDS = {
    "θφ": lambda a, b: (np.sin(a) * np.cos(b), np.sin(a) * np.sin(b), np.cos(a) + 0 * b),
    4: lambda a, b: (-np.sin(a) * np.cos(b), np.sin(b), np.cos(a) * np.cos(b)),
    5: lambda a, b: (-a * np.sinc(np.hypot(a, b) / np.pi), b * np.sinc(np.hypot(a, b) / np.pi), np.cos(np.hypot(a, b))),
    6: lambda a, b: (-np.sin(a), np.cos(a) * np.sin(b), np.cos(a) * np.cos(b)),
    7: lambda a, b: GRIDS["θφ"](b, a),
    9: lambda a, b: (np.sin(a) * np.cos(b), np.sin(b), np.cos(a) * np.cos(b)),
    10: lambda a, b: (np.sin(a), np.cos(a) * np.sin(b), np.cos(a) * np.cos(b)),
}


def huygens(unit, axis=(0, 0, 1), along=(1, 0, 0), origin=(0, 0, 0)):
    """Crossed electric and magnetic dipoles at `origin`, in wavelengths."""
    electric = np.array(along) - unit * (unit @ along)[:, None]
    magnetic = np.cross(np.cross(axis, along), unit)
    return 3**0.5 / 2 * (electric + magnetic) * np.exp(2j * np.pi * unit @ origin)[:, None]


def lattice(first, second):
    return [values.ravel() for values in np.meshgrid(np.linspace(*first), np.linspace(*second))]


def tangents(grid, a, b):
    """Unit vectors along the grid's two coordinates, each pointing the way that it does in the principal range."""
    a, b, step = np.radians(a) + 1e-7, np.radians(b) + 1e-7, 1e-5
    first = np.subtract(GRIDS[grid](a + step, b), GRIDS[grid](a - step, b)).T
    second = np.subtract(GRIDS[grid](a, b + step), GRIDS[grid](a, b - step)).T
    return [v / np.linalg.norm(v, axis=1, keepdims=True) for v in (first, second)]


def spherical(unit, field):
    """Components in each direction's own unit vectors; at the poles, as rounding has it."""
    theta, phi = np.degrees([np.arccos(unit[:, 2].clip(-1, 1)), np.arctan2(unit[:, 1], unit[:, 0])])
    t, p = np.radians([theta, phi])
    pair = np.array([[np.cos(t) * np.cos(p), np.cos(t) * np.sin(p), -np.sin(t)], [-np.sin(p), np.cos(p), 0 * p]])
    return (field.T * pair).sum(axis=1)


def grd(igrid, x, y, scale=1, **feed):
    unit = np.transpose(GRIDS[igrid](*np.radians(lattice(x, y))))
    head = f"++++\n1\n1 1 2 {igrid}\n0 0\n{x[0]} {y[0]} {x[1]} {y[1]}\n{x[2]} {y[2]} 0\n"
    return head + rows(*spherical(unit, scale * huygens(unit, **feed)))


def is_the_feed(found, allow=5e-4):
    assert found.efficiency.spillover == pytest.approx(SPILLOVER, abs=allow)
    assert found.feed.edge_taper_db == pytest.approx(TAPER, abs=0.02)
    assert found.efficiency.total == pytest.approx(0.2045, abs=allow)
    return {code for code in codes(found) if code.startswith(("pattern", "polar"))}


@pytest.mark.parametrize("along", [(1, 0, 0), (0, 1, 0), (0.5**0.5, -1j * 0.5**0.5, 0)], ids=["x", "y", "rhcp"])
@pytest.mark.parametrize(
    ("igrid", "x", "y"),
    [
        (7, (0, 360, 37), (0, 180, 19)), (7, (-90, 90, 19), (-180, 180, 37)), (7, (0, 180, 19), (0, 360, 37)),
        (7, (-180, 170, 36), (0, 180, 19)), (4, (-180, 180, 37), (-90, 90, 19)), (5, (-180, 180, 37), (-180, 180, 37)),
        (6, (-90, 90, 19), (-180, 180, 37)), (9, (0, 180, 19), (0, 360, 37)), (10, (-90, 90, 19), (0, 350, 36)),
    ],
)  # fmt: skip
def test_grasps_grids(igrid, x, y, along, tmp_path):
    assert is_the_feed(analysed(tmp_path, "a.grd", grd(igrid, x, y, along=along))) == set()


@pytest.mark.parametrize("igrid", [4, 5, 6, 7, 9, 10])
def test_a_phase_centre_off_the_axis_is_found_where_it_is(igrid, tmp_path):
    spans = {7: ((0, 360, 61), (0, 180, 31)), 5: ((-180, 180, 61),) * 2}.get(igrid, ((-180, 180, 61), (-90, 90, 31)))
    text = grd(igrid, *spans[:: -1 if igrid in (6, 10) else 1], origin=(1.5, -0.7, 0.9))
    found = analysed(tmp_path, "a.grd", text)
    assert is_the_feed(found) == {"pattern_recentred"}
    assert [*found.feed.offset[:2], found.feed.phase_center] == pytest.approx(
        np.multiply((1.5, -0.7, 0.9), WAVE), abs=0.1
    )


@pytest.mark.parametrize(
    ("axis", "along", "name"),
    [
        ((1, 0, 0), (0, 1, 0), "+x"),
        ((0, -1, 0), (0, 0, 1), "-y"),
        ((0, 0, -1), (1, 0, 0), "-z"),
        ((0, 0.6, 0.8), (1, 0, 0), "beam"),
    ],
)
def test_a_beam_that_is_not_along_z_is_pointed_out_and_can_be_named(axis, along, name, tmp_path):
    text = grd(7, (0, 360, 73), (0, 180, 37), axis=axis, along=along, origin=(0.3, 0.2, -0.4))
    warning = next(w for w in analysed(tmp_path, "a.grd", text).warnings if w.code == "pattern_off_axis")
    assert f'feed.axis = "{name}"' in warning.message
    assert is_the_feed(analysed(tmp_path, "a.grd", text, axis=name)) == {"pattern_recentred"}


def test_part_of_the_sphere_keeps_its_level_only_if_that_is_gain(tmp_path):
    assert is_the_feed(analysed(tmp_path, "a.grd", grd(5, (-45, 45, 19), (-45, 45, 19)))) == {"pattern_partial"}
    own = SPILLOVER / (1 - math.cos(math.radians(22.5)) ** 6)
    for scale in (3**-0.5, 30):  # normalised, and in volts
        found = analysed(tmp_path, "a.grd", grd(5, (-45, 45, 19), (-45, 45, 19), scale))
        assert found.efficiency.spillover == pytest.approx(own, abs=1e-3)
        assert not next(w for w in found.warnings if w.code == "pattern_partial").note


CST = {"θφ": ("Theta", "Phi"), 9: ("Elev.", "Azim."), 10: ("Alpha", "Epsi.")}
LINEAR = {"θφ": ("Theta", "Phi"), 9: ("Azimu", "Eleva"), 10: ("Alpha", "Epsil")}
RANGES = [((-90, 90, 19), (-180, 170, 36)), ((-180, 170, 36), (-90, 90, 19)), ((0, 350, 36), (0, 180, 19))]


@pytest.mark.parametrize(("grid", "spans", "circular", "own"), list(itertools.product(CST, RANGES, (0, 1), (0, 1))))
def test_csts_bases_in_either_convention(grid, spans, circular, own, tmp_path):
    first, second = lattice((0, 180, 19) if grid == "θφ" and spans is RANGES[0] else spans[0], spans[1])
    a, b = (second, first) if grid == 9 else (first, second)
    field, pair = huygens(np.transpose(GRIDS[grid](*np.radians([a, b])))), tangents(grid, a, b)
    past = np.sign(np.sin(np.radians(first + 1e-5)) if grid == "θφ" else np.cos(np.radians(first + 1e-5)))
    pair[grid != 9] *= past[:, None]  # carried on through the pole
    one, two = ((field * vector).sum(axis=1) * (past if own else 1) for vector in pair)
    names = ("Left", "Right") if circular else LINEAR[grid]
    one, two = ((one - 1j * two) / 2**0.5, (one + 1j * two) / 2**0.5) if circular else (one, two)
    head = "{} [deg.] {} [deg.] Abs(E)[V/m] ".format(*CST[grid])
    head += "".join(f"Abs({name})[V/m] Phase({name})[deg.] " for name in names) + "Ax.Ratio[ ]\n"
    text = head + rows(first, second, abs(one), abs(one), np.angle(one, True), abs(two), np.angle(two, True), 0 * a)
    assert is_the_feed(analysed(tmp_path, "a.txt", text)) == set()


def gain(theta):
    return 10 * math.log10(3 * math.cos(math.radians(theta) / 2) ** 4 + 1e-12)


def table(head, line, angles=range(0, 181, 5)):
    def volts(a):
        return 10 ** (gain(a) / 20)

    lines = (
        line.format(
            a=a,
            g=gain(a),
            n=gain(a) - gain(0),
            v=volts(a),
            p=volts(a) ** 2,
            ph=200 * math.cos(math.radians(a)) - 180,
            r=math.radians(a),
            d=gain(0) - gain(a),
        )
        for a in angles
    )
    return head + "".join(each + "\n" for each in lines)


FLAT, ONE, GUESSED = "pattern_phase_assumed", "pattern_symmetry_assumed", "pattern_columns_assumed"
TABLES = [
    (table("", "{a} {n:.3f}"), {FLAT, ONE}),
    (
        table("Range 3, 2 May\n\nAngle (deg)   Level (dBm)\n", "{a}   {n:.3f}", range(-180, 181, 2)) + "End\n",
        {FLAT, ONE},
    ),
    (table("Winkel;Pegel\n°;dB\n", "{a};{n:.3f};", range(0, 360, 5)).replace(".", ","), {FLAT, ONE}),
    (table("theta [rad]\tfield\n", "{r}\t{v}"), {FLAT, ONE}),
    (table("angle,dB,Remarks\n", "{a},({d}),checked by 2"), {FLAT, ONE}),
    (table("angle,power\n", "{a},{p}"), {FLAT, ONE}),
    (table("angle,attenuation dB\n", "{a},{d}"), {FLAT, ONE}),
    (table("# angle E-plane H-plane\n", "{a} {n} {n}"), {FLAT}),
    (table("angle,E (dB),E phase,H (dB),H phase\n", "{a},{g},{ph},{g},{ph}"), set()),
    (table("angle,E plane dB,angle,H plane dB\n", "{a},{g},{a},{g}"), {FLAT}),
    (table("angle,level dB,phase deg\n", "{a},{g},{ph}"), {ONE}),
    (table("", "{a} {n} {n}"), {FLAT, GUESSED}),
    (table("", "{a} {n} {ph}"), {ONE, GUESSED}),
    (table("", "{a} {n} {ph} {n} {ph}"), {GUESSED}),
    (
        table(
            """\"Theta [deg]","dB(GainTotal) [] - Freq='10GHz' Phi='0deg'","""
            """\"dB(GainTotal) [] - Freq='10GHz' Phi='90deg'","dB(GainTotal) [] - Freq='9GHz' Phi='0deg'"\n""",
            "{a},{g},{g},{d}",
            range(-180, 181, 10),
        ),
        {FLAT},
    ),
    (table("Phi[deg],Theta[deg],GainTotal\n", "\n".join(f"{phi},{{a}},{{p}}" for phi in range(0, 361, 30))), {FLAT}),
    (table("Freq [GHz],Phi [deg],Theta [deg],dB(DirTotal) []\n", "10,0,{a},{g}\n10,90,{a},{g}\n11,0,{a},0"), {FLAT}),
    (
        table(
            "Phi [deg],Theta [deg],re(rETheta) [V],im(rETheta) [V],re(rEPhi) [mV],im(rEPhi) [mV]\n",
            "0,{a},0,{v},0,0\n90,{a},0,0,0,-{v:.9f}e3",
        ),
        set(),
    ),
    (
        table(
            "Theta [deg],Phi [deg],mag(rETheta) [V],ang_deg(rETheta) [deg],mag(rEPhi) [V],ang_deg(rEPhi) [deg]\n",
            "{a},0,{v},0,0,0\n{a},90,0,0,{v},180",
        ),
        set(),
    ),
    (table("Theta [deg],Phi [deg],dB(GainTheta) [],dB(GainPhi) []\n", "{a},0,{g},-99\n{a},90,-99,{g}"), {FLAT}),
    (table("Theta [deg],Phi [deg],dB(GainRHCP) [],dB(GainLHCP) []\n", "{a},0,{g},-199\n{a},90,{g},-199"), {FLAT}),
    (
        table(
            "Theta [deg.] Phi [deg.] Abs(Dir.)[dBi] Abs(Cross)[dBi] Phase(Cross)[deg.] "
            "Abs(Copol)[dBi] Phase(Copol)[deg.] Ax.Ratio[dB]\n---\n",
            "{a} 0 {g} -199 0 {g} 0 40\n{a} 90 {g} -199 0 {g} 0 40",
        ),
        {"polarization_assumed"},
    ),
    (table("title\n10000.0 MHz\n0 5 37 0 1\n", "{v} 0 0 0"), {ONE}),
]


@pytest.mark.parametrize(("text", "said"), TABLES, ids=range(len(TABLES)))
def test_tables_and_what_they_leave_to_be_assumed(text, said, tmp_path):
    assert is_the_feed(analysed(tmp_path, "a.csv", text)) == said


@pytest.mark.parametrize("polarization", ["x", "y", "rhcp"])
def test_e_and_h_planes_are_those_of_the_model(polarization, tmp_path):
    text = "angle,E plane,H plane\n" + "".join(f"{a},{-12 * (a / 35) ** 2},{-17 * (a / 35) ** 2}\n" for a in range(181))
    feed = {"model": "gaussian", "edge_taper_e": 12, "edge_taper_h": 17, "polarization": polarization}
    found, model = (
        analysed(tmp_path, "a.csv", text, polarization=polarization),
        dr.analyze(design(frequency=1e10, feed=feed)),
    )
    assert vars(found.efficiency) == pytest.approx(vars(model.efficiency), abs=1e-5)
    assert abs(found.cuts[0].co) == pytest.approx(abs(model.cuts[0].co), abs=0.01)


def test_a_turntables_angles_can_be_taken_from_the_beam(tmp_path):
    text = "angle,dB\n" + "".join(f"{a},{gain(a - 120)}\n" for a in range(0, 360, 5))
    assert "pattern_off_axis" in codes(analysed(tmp_path, "a.csv", text))
    assert is_the_feed(analysed(tmp_path, "a.csv", text, axis="beam")) == {FLAT, ONE}


def test_a_phase_that_is_noise_is_refused(tmp_path):
    phases = np.random.default_rng(0).uniform(-180, 180, 181)
    text = "angle,dB,phase\n" + "".join(f"{a},{gain(a)},{phases[a]}\n" for a in range(181))
    assert refusal(analysed, tmp_path, "a.csv", text)[0] == "feed.file"


def test_what_nec_prints_for_a_yagi_has_the_gain_that_it_states(tmp_path):
    wires = "GW 1 11 0 -0.235 0.2 0 0.235 0.2 0.002\nGW 2 11 0 -0.26 0 0 0.26 0 0.002\nGM 0 0 0 90 0 0 0 0 0\n"
    (tmp_path / "in").write_text(f"CE\n{wires}GE 0\nFR 0 2 0 0 290 10\nEX 0 1 6 0 1 0\nRP 0 37 72 1000 0 0 5 5\nEN\n")
    run(program("nec2c"), "-i", "in", "-o", "out", cwd=tmp_path)
    text = (tmp_path / "out").read_text()
    stated = [float(line.split()[4]) for line in text.splitlines() if line.split()[:2] == ["90.00", "0.00"]][1]
    assert "along +x" in next(w.message for w in analysed(tmp_path, "a.out", text, 3e8).warnings if "axis" in w.code)
    feed = analysed(tmp_path, "a.out", text, 3e8, axis="x").feed
    assert (feed.directivity_dbi, feed.power, feed.polarization) == (
        pytest.approx(stated, abs=0.1),
        pytest.approx(1, abs=0.02),
        "y",
    )
