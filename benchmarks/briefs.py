"""Nine briefs for the full-wave optimiser, with NGSolve's check of each result that has plastic.

Usage: python -m benchmarks.briefs [-o FOLDER] [NAME ...] prints a row for each, and keeps the designs in FOLDER.
"""

import argparse
import math
import time
from pathlib import Path
from typing import NamedTuple

import dualrefl_cad as dr
from dualrefl_cad.design.schema import as_brief_data
from dualrefl_cad.design.units import LIGHT_SPEED
from dualrefl_cad.reports.design_text import design_text
from tests.support import EXAMPLES

from .peer import carefully


def _brief(low, high, diameter, mask=None, optimize=None, **tables):
    return dr.Design(
        band=[f"{low} GHz", f"{high} GHz"],
        optics={"main_diameter": diameter},
        optimize={"method": "full-wave"} | (optimize or {}),
        **tables | ({"simulate": {"mask": mask}} if mask else {}),
    )


LINK = {"support": {}, "shroud": {}, "radome": {}, "optimize": {"return_loss": 17.7}}
BRIEFS = {
    "bare-10": _brief(9.75, 10.25, "20 lambda"),
    "link-23": dr.load(EXAMPLES / "link-23.toml"),
    "terminal-ku": dr.load(EXAMPLES / "terminal-ku.toml"),
    "access-6": _brief(5.7, 6.3, 600, support={}, radome={}, optimize={"return_loss": 15}),
    "link-11": _brief(10.7, 11.7, 650, "ETSI class 2", **LINK),
    "moon-24": _brief(24, 24.25, 400, support={"style": "foam"}, optimize={"goal": "G/T"}),
    "link-38": _brief(37, 39.5, 330, "ETSI class 3", **LINK),
    "uplink-30": _brief(29.5, 30, 600, "ITU-R S.580"),
    "radar-79": _brief(78, 80, 304, support={}),
}


class Outcome(NamedTuple):
    optimum: dr.Optimum
    seconds: float
    efficiency: float
    """The least in the band, of the gain with every loss, in per cent."""
    return_loss: float
    margin: float | None


def outcome_of(name):
    start = time.perf_counter()
    optimum = dr.optimize(BRIEFS[name])
    seconds, after = time.perf_counter() - start, optimum.full_wave.after
    size = math.pi * after.optics.main_diameter / LIGHT_SPEED
    efficiency = min((10 ** (each.gain_dbi / 10) / (size * each.frequency) ** 2).min() for each in after.curves)
    margin = after.worst.mask_margin_db
    return Outcome(optimum, seconds, 100 * efficiency, after.worst.return_loss_db.value, margin and margin.value)


def off_the_peer(optimum):
    """In dB, of the gain with the mismatch and the plastic's heat, at the first band's middle. None for bare metal."""
    ours = optimum.full_wave.after.results[2]
    if not ours.heat:
        return None
    theirs = carefully(optimum.design, ours.frequency)
    gain = theirs["directivity_dbi"] - theirs["heat_db"] + 10 * math.log10(1 - theirs["s11"] ** 2)
    return ours.directivity_dbi - ours.losses_db.dielectric - ours.losses_db.mismatch - gain


def row_of(name, found):
    design, optics, off = found.optimum.design, found.optimum.analysis.optics, off_the_peer(found.optimum)
    parts = [design.support.style] if design.support else []
    parts += [each.name.replace("_", " ") for each in design.bodies or ()]
    return (
        name,
        f"{optics.main_diameter * design.frequency / LIGHT_SPEED:.0f}",
        ", ".join([optics.family, *parts]),
        f"{found.efficiency:.1f} %",
        f"{found.return_loss:.1f} dB",
        "" if found.margin is None else f"{found.margin:+.1f} dB",
        f"{found.seconds:.0f} s",
        "" if off is None else f"{off:+.3f} dB",
    )


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("names", nargs="*", default=list(BRIEFS))
    parser.add_argument("-o", type=Path)
    asked = parser.parse_args()
    print("| Brief | λ | Chosen | Efficiency | Return loss | Mask | Time | Off NGSolve |\n" + "|---" * 8 + "|")
    for name in asked.names:
        found = outcome_of(name)
        if asked.o:
            path = asked.o / f"{name}-best.toml"
            path.write_text(design_text(as_brief_data(found.optimum.design), None, path), "utf-8")
        print("| " + " | ".join(row_of(name, found)) + " |", flush=True)


if __name__ == "__main__":
    main()
