"""Runs an ADE and a Cassegrain of 20 wavelengths in openEMS, from their exported files.

Usage: python -m benchmarks.openems [FOLDER]. Exits with 1 if a check fails.
OPENEMS_PYTHON names the Python that has openEMS; the default is Debian's.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import dualrefl_cad as dr

OPTICS = {
    "ade": {"sub_diameter": "5 lambda", "edge_angle": 42, "path_length": "11 lambda"},
    "cassegrain": {"sub_diameter": "4.5 lambda", "edge_angle": 28, "path_length": "13 lambda"},
}
RUNS = {"stl": [], "outline": ["--outline"], "shifted": ["--shift-sub", "0.5"]}


def design_of(family):
    return dr.Design(
        name=f"{family}, 20 wavelengths",
        frequency="10 GHz",
        optics={"family": family, "main_diameter": "20 lambda", **OPTICS[family]},
        main={"thickness": "0.15 lambda", "rim": "none"},
        sub={"thickness": "0.15 lambda", "rim": "none"},
        feed={"model": "gaussian", "edge_taper": 12},
        export={"formats": ["openems"], "symmetry": "quarter", "tolerance": "0.002 lambda"},
    )


def run(folder, name):
    python, output = os.environ.get("OPENEMS_PYTHON", "/usr/bin/python3"), folder / f"{name}.json"
    with (folder / f"{name}.log").open("w") as log:
        command = [python, folder / "openems_model.py", "--output", output, *RUNS[name]]
        subprocess.run(command, check=True, stdout=log, stderr=log)
    return json.loads(output.read_text())


def plot(axes, family, analysis, result):
    cut = analysis.cuts[0]
    axes.plot(cut.theta, 20 * np.log10(abs(cut.co)), color="0.3", dashes=(4, 2), label="geometrical optics")
    axes.plot(result["theta"], result["phi_0_dbi"], color="#2680c2", label="openEMS, E plane")
    axes.plot(result["theta"], result["phi_90_dbi"], color="#e8912d", label="openEMS, H plane")
    title = f"{family}: {result['directivity_dbi']:.2f} dBi in openEMS, {analysis.gain_dbi:.2f} dBi in GO"
    axes.set(title=title, xlabel="θ (°)", ylabel="directivity (dBi)", xlim=(-25, 25), ylim=(-5, 38))
    axes.grid(color="0.9")
    axes.legend(fontsize=8, loc="upper right")


def main():
    root, start, failures = Path(sys.argv[1] if sys.argv[1:] else "out/fullwave"), time.monotonic(), []
    figure = Figure((11, 4), layout="constrained")
    print("| Antenna | Cells | Peak at | From STL | From the outline | Sub moved λ/2 | GO | STL less GO |")
    print("|---" * 8 + "|")
    for family, axes in zip(OPTICS, figure.subplots(1, 2), strict=True):
        design, folder = design_of(family), root / family
        dr.export(design, folder)
        results, analysis = {name: run(folder, name) for name in RUNS}, dr.analyze(design)
        stl, outline, shifted = (result["directivity_dbi"] for result in results.values())
        first = results["stl"]
        print(
            f"| {family} | {first['cells']:,} | {first['peak_theta']:.2f}° | {stl:.2f} dBi | {outline:.2f} dBi "
            f"| {shifted:.2f} dBi | {analysis.gain_dbi:.2f} dBi | {stl - analysis.gain_dbi:+.2f} dB |",
            flush=True,
        )
        checks = {
            "the beam is on the axis": first["peak_theta"] == 0,
            "the outline gives the STL's directivity within 0.2 dB": abs(stl - outline) < 0.2,
            "moving the subreflector loses gain": shifted < stl - 0.2,
        }
        failures += [f"{family}: it is not true that {claim}" for claim, holds in checks.items() if not holds]
        plot(axes, family, analysis, first)
    figure.savefig(root / "fullwave.png", dpi=110)
    print(f"\n{(time.monotonic() - start) / 60:.1f} minutes; the plot is {root / 'fullwave.png'}")
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
