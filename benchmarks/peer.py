"""NGSolve on a design's exported sections, in a process of its own and on one core.

Usage: python -m benchmarks.peer DESIGN prints its figures beside ours.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

CAREFUL = ((0.5, 5, 5e-4), (0.5, 5, 3e-4), (0.45, 5, 8e-4), (0.55, 5, 2e-4))
"""Element size, order and chord error. Its mesher trips on some slivers, which another chord error cures."""


def model_of(design, frequency):
    from dualrefl_cad.design.units import LIGHT_SPEED
    from dualrefl_cad.parts.assembly import assemble
    from dualrefl_cad.parts.common.shapes import sampled

    assembly, wave = assemble(design), LIGHT_SPEED / frequency
    horn, parts = assembly.antenna.horn, [part for part in assembly.whole.values() if part.revolved]
    return {
        "parts": [((sampled(part.outline, 513) / wave).tolist(), part.dielectric) for part in parts],
        "port": (horn.waveguide_diameter / 2 / wave, horn.back / wave),
    }


def in_ngsolve(design, frequency, settings):
    """For each setting: its figures and seconds, or None where the mesher failed."""
    one_core = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "NGS_NUM_THREADS": "1"}
    asked = json.dumps(model_of(design, frequency) | {"settings": list(settings)})
    done = subprocess.run(
        [sys.executable, "-m", "benchmarks.peer"],
        input=asked,
        capture_output=True,
        text=True,
        env=one_core,
        cwd=Path(__file__).parents[1],
        check=True,
    )
    return json.loads(done.stdout.splitlines()[-1])


def carefully(design, frequency):
    return next(found for setting in CAREFUL for found in in_ngsolve(design, frequency, [setting]) if found)


def _solved(model, setting):
    import shapely

    from .fem import Solved

    shapes = [(shapely.Polygon(points).buffer(0), plastic) for points, plastic in model["parts"]]
    metal = shapely.union_all([shape for shape, plastic in shapes if not plastic])
    media = [(shape, plastic[0] * (1 - 1j * plastic[1])) for shape, plastic in shapes if plastic]
    start = time.perf_counter()
    try:
        found = Solved(metal, media, model["port"], *setting)
        figures = {"directivity_dbi": float(found.dbi(0)[0]), "s11": abs(found.s11), "heat_db": float(found.heat_db)}
    except Exception:  # the mesher's own exceptions have no common class
        return None
    return figures | {"seconds": time.perf_counter() - start, "setting": setting}


def main():
    if not sys.argv[1:]:
        model = json.load(sys.stdin)
        print(json.dumps([_solved(model, setting) for setting in model["settings"]]))
        return
    import dualrefl_cad as dr

    design = dr.load(sys.argv[1], {"simulate": {"points": 1}})
    ours = dr.simulate(design).results[0]
    theirs = carefully(design, ours.frequency)
    heat = ours.losses_db.dielectric
    print(f"simulate: {ours.directivity_dbi:.3f} dBi, {heat:.3f} dB of heat, |S11| {abs(ours.s11):.4f}")
    print(
        f"NGSolve:  {theirs['directivity_dbi']:.3f} dBi, {theirs['heat_db']:.3f} dB of heat, |S11| {theirs['s11']:.4f}"
    )


if __name__ == "__main__":
    main()
