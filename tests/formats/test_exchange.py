"""Where other programs read a file more strictly than the library that wrote it."""

import os
import re

import ezdxf
import numpy as np
import pytest

import dualrefl_cad as dr
from dualrefl_cad.design.files import changed

from ..parts.mixes import mix
from ..support import KA, Theory, design, program, run

# Debian's dxf2gcode gives Qt a font size that is no whole number, which Python 3.10 and later refuse.
LAUNCHER = """
import runpy, sys
from PyQt5 import QtGui
font = QtGui.QFont
QtGui.QFont = lambda *given: font(*(round(n) if isinstance(n, float) else n for n in given))
sys.argv.pop(0)
runpy.run_path(sys.argv[0], run_name="__main__")
"""


@pytest.mark.parametrize(
    "found",
    [
        design(("adg", 1200, 170, 170, 30, 1230), main={"rim": "flange"}, struts={}),
        design(("adc", 15000, 1840, 1980, 38, 11100), sub={"rim": {"style": "flange", "width": 500}}, struts={}),
    ],
    ids=["many solids", "a whole ellipse"],
)
def test_iges_of_legs_on_a_flange_passes_its_check(found, tmp_path):
    assert "strut.iges" in [file["path"] for file in dr.export(found, tmp_path, "iges")["files"]]


@pytest.mark.parametrize(("unit", "mm"), [("in", "25.4"), ("ft", "304.8")])
def test_a_step_files_unit_is_a_typed_measure(unit, mm, tmp_path):
    dr.export(design(export={"units": unit}), tmp_path, "step")
    for path in tmp_path.glob("*.step"):
        measures = re.findall(r"LENGTH_MEASURE_WITH_UNIT\(\s*([^,]*),", path.read_text())
        assert set(measures) == {f"LENGTH_MEASURE({mm})"}


@pytest.mark.parametrize("axis", ["x", "y"])
def test_a_dxf_opens_on_its_part_and_names_its_axes(axis, tmp_path):
    dr.export(design(export={"lathe_axis": axis}), tmp_path, "dxf")
    drawing = ezdxf.readfile(tmp_path / "sub_lathe.dxf")
    points = np.array([p.xyz[:2] for arc in drawing.query('ARC[layer=="FACE"]') for p in arc.vertices(arc.angles(5))])
    r, z = points.T[:: -1 if axis == "x" else 1]
    assert abs(Theory(*KA).off_sub(r, z)).max() < 150 / 40_000
    low, high = (np.array(drawing.header[key][:2]) for key in ("$EXTMIN", "$EXTMAX"))
    assert ((low <= points + 1e-6) & (points <= high + 1e-6)).all()
    assert (high - low).max() < 150
    assert drawing.viewports.get("*Active")[0].dxf.center.xyz[:2] == pytest.approx((low + high) / 2)
    assert {"+z", "+r"} <= {text.dxf.text for text in drawing.query("TEXT")}


def test_dxf2gcode_turns_the_diameters_that_were_asked_for(tmp_path):
    dr.export(design(sub={"back": "solid"}, export={"lathe_axis": "x", "tolerance": 0.02}), tmp_path, "dxf")
    command = (
        "/usr/bin/python3",
        "-c",
        LAUNCHER,
        program("dxf2gcode"),
        "--quiet",
        "--export",
        tmp_path / "sub.ngc",
        tmp_path / "sub_lathe.dxf",
    )
    options = {"env": os.environ | {"HOME": str(tmp_path), "QT_QPA_PLATFORM": "offscreen"}, "timeout": 60}
    run(*command, **options)
    for path in tmp_path.rglob("config.cfg"):  # which it has just written
        path.write_text(re.sub(r"(?m)^(\s*machine_type = ).*", r"\1lathe", path.read_text()))
    run(*command, **options)
    moves = re.findall(r"^G[23] X *(\S+) Y *(\S+)", (tmp_path / "sub.ngc").read_text(), re.MULTILINE)
    z, diameter = np.array(moves, float).T
    assert len(z) > 5
    assert abs(Theory(*KA).off_sub(diameter / 2, z)).max() < 0.025


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_plain_legs_on_any_flange_pass_every_check(seed, tmp_path):
    found = changed(mix(seed), {"sub": {"rim": ["skirt", "flange"][seed % 2]}, "feed": {}, "struts": {}})
    found = changed(found, {"main": {"rim": "flange"}})
    written = dr.export(found, tmp_path, "all" if seed % 5 == 0 else "step,iges,brep")["files"]
    assert {"strut.iges", "assembly.iges"} <= {file["path"] for file in written}
