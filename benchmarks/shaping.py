"""Shaping by rays, and what the full-wave optimiser reaches."""

import time
from functools import partial

import dualrefl_cad as dr
from dualrefl_cad.parts.tracing import traced
from tests.support import design

from .measures import at_least, at_most, seconds


def shaping(_):
    taken = seconds(partial(traced, design(frequency=3e10, shaping="uniform")), 3)
    yield at_most("Shaping 1.2 m by rays", "", taken, 1, "s")
    for size, efficiency, limit in ((20, 78, 120), (60, 82, 600)):
        asked = {"optics": {"main_diameter": f"{size} lambda"}, "optimize": {"method": "full-wave"}}
        start = time.perf_counter()
        proof = dr.optimize(dr.Design(band=["9.75 GHz", "10.25 GHz"], **asked)).full_wave
        taken, what = time.perf_counter() - start, f"Optimising {size} λ over 5 %"
        before, after = (min(r.aperture_efficiency for r in each.results) for each in (proof.before, proof.after))
        yield at_least(f"{what}: least aperture efficiency", f"from {100 * before:.1f} %", 100 * after, efficiency, "%")
        yield at_least(f"{what}: least return loss", "", min(r.return_loss_db for r in proof.after.results), 20, "dB")
        yield at_most(f"{what}: time, with its checks", f"{proof.steps} steps", taken, limit, "s")
