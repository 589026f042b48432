"""The field solver beside Meep, a finite-difference program.

Usage: python -m benchmarks.waves [DESIGN [CELLS...]] compares their directivities; the default is two antennas of 20 λ.
MEEP_PYTHON names the Python that has Meep; the default is Debian's.
"""

import json
import os
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import dualrefl_cad as dr
from dualrefl_cad.cores import cores
from dualrefl_cad.design.files import changed
from dualrefl_cad.design.schema import wavelength_of
from dualrefl_cad.fullwave.solve import factorised
from dualrefl_cad.parts.common.shapes import sampled
from dualrefl_cad.parts.tracing import traced
from dualrefl_cad.simulation.scene import scene_of
from tests.simulation.references import DESIGNS, FIGURES, reference
from tests.support import dualrefl, run

from .measures import at_most, peak_memory, seconds


def in_meep(design, cells):
    scene, wave = scene_of(traced(design)), wavelength_of(design)
    horn = scene.antenna.horn
    model = {
        "outlines": [(sampled(outline, 513) / wave).tolist() for outline in scene.outlines],
        "guide_radius": horn.waveguide_diameter / 2 / wave,
        "source_z": (horn.back + min(0.35 * wave, horn.waveguide_length / 2)) / wave,
    }
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "model.json")).write_text(json.dumps(model))
        printed = run(
            os.environ.get("MEEP_PYTHON", "/usr/bin/python3"), Path(__file__).with_name("meep_model.py"), path, cells
        ).stdout
    return json.loads(next(line for line in printed.splitlines() if line.startswith("{")))


def larger(factor):
    """ade120 with its reflectors scaled, and its horn and walls as they are."""
    optics = {
        key: value * factor if "diameter" in key or "length" in key else value
        for key, value in DESIGNS["ade120"]["optics"].items()
    }
    return reference("ade120", optics=optics)


def floor(unknowns):
    pick = np.random.default_rng(0)
    matrix = pick.normal(size=(unknowns, 2 * unknowns)).view(complex)
    return min(seconds(partial(factorised, matrix.copy(), cores()), 1, warm=False) for _ in range(3))


def full_wave(folder):
    meep = in_meep(reference("ade20"), 30)
    yardstick, off = meep["seconds"], meep["directivity_dbi"] - FIGURES["ade20"][0]
    yield "The yardstick: Meep on ade20, at 30 cells a wavelength", f"{off:+.2f} dB off", f"{yardstick:.3g} s", "", None
    for name, design, share in (
        ("ade20", reference("ade20"), 200),
        ("ade120", reference("ade120"), 20),
        ("ade120's shape at 500 λ", larger(500 / 120), 1),
    ):
        taken, (fine,) = seconds(partial(dr.simulate, design), 3), dr.simulate(design, accuracy="fine").results
        size = dr.simulate(design).results[0].unknowns
        figures = f"{taken:.3g} s; {size:,} unknowns; {taken / floor(size):.2g} times its factorisation; "
        figures += f"{abs(fine.refinement_db):.3f} dB from fine"
        yield at_most(f"`simulate` of {name}, over the yardstick", figures, taken / yardstick, 1 / share)
    for name, design in (("a", reference("ade120")), ("b", larger(500 / 120))):
        (folder / f"{name}.json").write_text(design.model_dump_json(exclude_none=True))
    taken = seconds(partial(dualrefl, "simulate", folder / "a.json"), 3)
    yield at_most(
        "`dualrefl simulate` of ade120, whole process, over the yardstick", f"{taken:.3g} s", taken / yardstick, 0.1
    )
    yield at_most("Peak memory of the process at 500 λ", "", peak_memory("simulate", folder / "b.json") / 1e9, 4, "GB")


def main():
    designs = (
        {sys.argv[1]: dr.load(sys.argv[1])} if sys.argv[1:] else {name: reference(name) for name in ("ade20", "cass20")}
    )
    grids, failed = [int(cells) for cells in sys.argv[2:]] or [20, 40], []
    print(
        "| Antenna | `simulate` | "
        + " | ".join(f"Meep, {cells} cells a λ" for cells in grids)
        + " |\n"
        + "|---" * (2 + len(grids))
        + "|"
    )
    for name, design in designs.items():
        design = changed(design, {"band": None, "simulate": None})
        ours, theirs = dr.simulate(design).results[0].directivity_dbi, [in_meep(design, cells) for cells in grids]
        print(
            f"| {name} | {ours:.2f} dBi | "
            + " | ".join(f"{m['directivity_dbi']:.2f} dBi in {m['seconds']:.0f} s" for m in theirs)
            + " |",
            flush=True,
        )
        failed += [name] * (abs(theirs[-1]["directivity_dbi"] - ours) > 1)
    sys.exit(f"Meep's finest grid is over 1 dB away for {', '.join(failed)}" if failed else None)


if __name__ == "__main__":
    main()
