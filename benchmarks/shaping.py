"""Shaping by rays, and the full-wave optimiser against its targets and against release 0.2.0."""

import io
import json
import os
import subprocess
import sys
import tarfile
from functools import partial

from dualrefl_cad.parts.tracing import traced
from tests.support import ROOT, design

from .briefs import outcome_of
from .measures import at_least, at_most, seconds

RELEASE = "cbf6658"
IN_THE_RELEASE = """
import json, math, time, dualrefl_cad as dr
def asked(**keys):
    optimize = {"method": "full-wave", **keys}
    return dr.Design(band=[9.75e9, 10.25e9], optics={"main_diameter": "20 lambda"}, optimize=optimize)
dr.optimize(asked(steps=1))
start = time.perf_counter()
results = dr.optimize(asked()).full_wave.after.results
least = min(10 ** (each.gain_dbi / 10) / (20 * math.pi * each.frequency / 1e10) ** 2 for each in results)
print(json.dumps([time.perf_counter() - start, 100 * least]))
"""


def in_the_release(folder):
    """Its seconds and efficiency for bare-10, from a copy out of git's history."""
    archive = subprocess.run(["git", "archive", RELEASE, "dualrefl_cad"], cwd=ROOT, capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    own = os.environ | {"PYTHONPATH": str(folder)}
    return json.loads(subprocess.check_output([sys.executable, "-c", IN_THE_RELEASE], cwd=folder, env=own))


def shaping(folder):
    taken = seconds(partial(traced, design(frequency=3e10, shaping="uniform")), 3)
    yield at_most("Shaping 1.2 m by rays", "", taken, 1, "s")
    (then, efficiency), now = in_the_release(folder), outcome_of("bare-10")
    measured = f"{now.efficiency:.1f} %; {efficiency:.1f} %"
    yield at_least("bare-10: efficiency less 0.2.0's", measured, now.efficiency - efficiency, -0.5, "points")
    yield at_most("bare-10: time over 0.2.0's", f"{now.seconds:.0f} s; {then:.0f} s", now.seconds / then, 0.4)


def real_briefs(_):
    for name, efficiency in (("link-23", 62), ("terminal-ku", 65)):
        found = outcome_of(name)
        yield at_least(f"{name}: margin to the mask", "", found.margin, 0, "dB")
        yield at_least(f"{name}: return loss", "", found.return_loss, 17.7, "dB")
        yield at_least(f"{name}: efficiency", "", found.efficiency, efficiency, "%")
        yield at_most(f"{name}: time, with its checks", "", found.seconds, 600, "s")
