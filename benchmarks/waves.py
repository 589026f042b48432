"""The field solver beside NGSolve, a finite-element library, both on one core."""

import math
import statistics
import time
from functools import partial

import numpy as np

import dualrefl_cad as dr
from dualrefl_cad.fullwave.solve import factorised
from dualrefl_cad.simulation.simulate import simulation_of
from tests.simulation.references import DESIGNS, FIGURES, PLASTIC, PLASTIC_FIGURES, reference, with_plastic

from .measures import at_most, peak_memory, seconds
from .peer import in_ngsolve


def larger(factor):
    """ade120 with its reflectors scaled, and its horn and walls as they are."""
    optics = {
        key: value * factor if "diameter" in key or "length" in key else value
        for key, value in DESIGNS["ade120"]["optics"].items()
    }
    return reference("ade120", optics=optics)


def floor(unknowns):
    matrix = np.random.default_rng(0).normal(size=(unknowns, 2 * unknowns)).astype(np.float32).view(np.complex64)
    return min(seconds(partial(factorised, matrix.copy(), 1), 1, warm=False) for _ in range(3))


def on_one_core(design):
    return simulation_of(design, threads=1).results[0]


def quickest_peer(design, true):
    """Its quickest setting that comes within 0.05 dB, even by luck."""
    settings = [
        (*each, sag) for each in ((0.5, 3), (0.7, 3), (0.7, 4), (0.9, 4), (1.2, 4), (1.2, 5)) for sag in (2e-3, 5e-3)
    ]
    close = [
        each
        for each in in_ngsolve(design, design.frequency, settings)
        if each and abs(each["directivity_dbi"] - true) < 0.05
    ]
    best = min(close, key=lambda each: each["seconds"])["setting"]
    return best, statistics.median(each["seconds"] for each in in_ngsolve(design, design.frequency, [best] * 5))


def with_covers(size):
    """A splash plate in a lined shroud under a radome, so many wavelengths across."""
    optics = {"main_diameter": 30 * size, "sub_diameter": 110 * math.sqrt(size / 20), "path_length": 13 * size}
    tube = {"waveguide_diameter": 22, "aperture_diameter": 22, "flare_length": 20}
    tables = {"feed": {"horn": tube, "mount": True}, "support": {}, "shroud": {}, "radome": {}}
    return dr.Design(frequency="10 GHz", optics=optics | {"family": "ade", "edge_angle": 55}, **tables)


def memory_of(design, folder):
    (folder / "a.json").write_text(design.model_dump_json(exclude_none=True))
    return peak_memory("simulate", folder / "a.json") / 1e9


def full_wave(folder):
    for name, design in {"ade20": reference("ade20"), **{name: with_plastic(name) for name in PLASTIC}}.items():
        true, ours = (FIGURES | PLASTIC_FIGURES)[name][0], on_one_core(design)
        ((size, order, _), theirs), taken = quickest_peer(design, true), seconds(partial(on_one_core, design))
        figures = (
            f"{taken:.3g} s, {ours.unknowns:,} unknowns, {taken / floor(ours.unknowns):.2g} times its factorisation; "
        )
        figures += f"NGSolve {theirs:.3g} s at {size} λ and order {order}"
        yield at_most(
            f"`simulate` of {name}, over NGSolve", figures, taken / theirs, 1 / 3 if name in PLASTIC else 1 / 30
        )
    for name, design in (("ade120", reference("ade120")), ("its shape at 500 λ", larger(500 / 120))):
        yield (
            f"Bare metal: {name}",
            f"{on_one_core(design).unknowns:,} unknowns",
            f"{seconds(partial(on_one_core, design), 3):.3g} s",
            "",
            None,
        )
    first = None
    for size in (20, 60, 120, 200):
        start, count = time.perf_counter(), on_one_core(with_covers(size)).unknowns
        taken = time.perf_counter() - start
        first = first or taken
        yield (
            f"Support, shroud and radome at {size} λ, over 20 λ",
            f"{taken:.3g} s; {count:,} unknowns",
            f"{taken / first:.3g} ×",
            "",
            None,
        )
    yield at_most("Peak memory of the process, with those at 60 λ", "", memory_of(with_covers(60), folder), 2, "GB")
    yield at_most("Peak memory of the process, bare at 500 λ", "", memory_of(larger(500 / 120), folder), 4, "GB")
    band = {"band": ["9.5 GHz", "11.5 GHz"]}
    few, dense = reference("cass20", **band), reference("cass20", **band, simulate={"points": 81})
    followed, sampled = (seconds(partial(dr.simulate, design), 3) for design in (few, dense))
    figures = " and ".join(
        f"{w.gain_dbi.value:.2f} dBi from {w.solves} solves" for w in (dr.simulate(each).worst for each in (few, dense))
    )
    yield at_most("cass20's worst gain over 19 %, over 81 points", figures, followed / sampled, 1 / 3)
