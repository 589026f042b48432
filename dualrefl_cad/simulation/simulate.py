"""A design solved in full across its band."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from ..cores import cores
from ..design.files import changed
from ..design.schema import Design, band_of
from ..design.units import LIGHT_SPEED, show_frequency
from ..errors import DesignWarning, refuse
from ..fullwave.bodies import Bodies
from ..fullwave.elements import FINE, NORMAL
from ..optics.solver import Optics
from ..parts.tracing import traced
from .losses import coating_note, strut_loss
from .masks import S580_FROM, envelope, mask_name
from .result import ELEVATION, Result, directivity_of, result_of
from .scene import Scene, scene_of
from .sources import Illumination, illumination

if TYPE_CHECKING:
    from ..fullwave.solve import Solution

POINTS = 5
_BALANCE = 0.005
_SETTLED = 0.05  # dB
Progress = Callable[[str], object]


@dataclass(frozen=True)
class Simulation:
    optics: Optics
    results: tuple[Result, ...]
    """From the lowest frequency to the highest."""
    feed: str
    """What drove the antenna, in words."""
    polarization: str
    feed_only: bool
    elevation: float
    """Of the noise temperature, in degrees."""
    warnings: tuple[DesignWarning, ...]
    _scene: Scene = field(repr=False, compare=False)
    _middle: "tuple[float, Solution]" = field(repr=False, compare=False)


def innards(simulation: Simulation) -> "tuple[Scene, float, Solution]":
    """For its pictures: what was solved, and the currents at the frequency nearest to the design's."""
    return simulation._scene, *simulation._middle


def simulate(
    design: Design, *, feed_only: bool = False, accuracy: str | None = None, progress: Progress | None = None
) -> Simulation:
    """Solve Maxwell's equations on the parts as they are exported, at each frequency of the design's [simulate] table.

    `feed_only` takes the horn alone. `accuracy`, "normal" or "fine", replaces the table's. `progress` is called with a
    few words as each frequency starts. Raises `DesignError` for bad input, or an antenna that is too large.
    """
    return simulation_of(changed(design, {"simulate.accuracy": accuracy}) if accuracy else design, feed_only, progress)


def frequencies_of(design: Design) -> list[float]:
    if not (band := band_of(design)):
        raise refuse("frequency", "is missing: the field solver needs it, or a band")
    points = design.simulate and design.simulate.points
    if band[0] == band[1] and points and points > 1:
        raise refuse("simulate.points", f'= {points} needs a band, such as ["9.75 GHz", "10.25 GHz"]')
    if band[0] == band[1] or points == 1:
        return [design.frequency or band[0]]
    return [float(f"{value:.12g}") for value in np.linspace(band[0], band[1], points or POINTS)]


def simulation_of(
    design: Design,
    feed_only: bool = False,
    progress: Progress | None = None,
    threads: int | None = None,
    memory: float = math.inf,
) -> Simulation:
    frequencies, settings = frequencies_of(design), design.simulate
    scene, fine = scene_of(traced(design), feed_only), bool(settings and settings.accuracy == "fine")
    antenna = scene.antenna
    for frequency in dict.fromkeys((frequencies[-1], frequencies[0])):  # what would be refused is refused at once
        scene.bodies(frequency, FINE if fine else NORMAL, memory)
    warnings = [
        *(() if feed_only else antenna.optics.warnings),
        *scene.notes,
        *coating_note(scene),
        *_mask_notes(scene, frequencies[0]),
    ]
    struts, results = 0.0 if feed_only else strut_loss(antenna), []
    middle = min(frequencies, key=lambda value: abs(value - (design.frequency or 0)))
    for number, frequency in enumerate(frequencies, 1):
        if progress:
            progress(f"{show_frequency(frequency)} ({number} of {len(frequencies)})")
        light = None if antenna.horn else illumination(scene, frequency)
        share, bodies = light.share if light else 1.0, scene.bodies(frequency, FINE if fine else NORMAL, memory)
        solution = solved(bodies, light, threads)
        result = result_of(scene, bodies, solution, frequency, share, struts, feed_only)
        if fine:
            normal = solved(scene.bodies(frequency, NORMAL), light, threads)
            result = replace(result, refinement_db=result.directivity_dbi - directivity_of(normal, share))
        results.append(result)
        warnings += [*(light.warnings if light else ()), *_doubts(result, bodies)]
        if frequency == middle:
            kept, feed = (frequency, solution), light.description if light else "the horn, by a matched TE11 port"
    return Simulation(
        antenna.optics,
        tuple(results),
        feed,
        antenna.feed.polarization or antenna.source.polarization,
        feed_only,
        ELEVATION if not settings or settings.elevation is None else settings.elevation,
        _once_each(warnings),
        scene,
        kept,
    )


def solved(bodies: Bodies, light: Illumination | None, threads: int | None) -> "Solution":
    from ..fullwave.solve import System, driven_by_beam, driven_by_port

    system = System(bodies, threads or cores())
    return driven_by_beam(system, light.beam) if light else driven_by_port(system)


def _mask_notes(scene: Scene, lowest: float) -> list[DesignWarning]:
    design, size = scene.antenna.design, scene.diameter * lowest / LIGHT_SPEED
    if not mask_name(design):
        return []
    envelope(design, size, np.zeros(1))  # refuses a bad one
    if len(scene.outlines) == 1:
        return [DesignWarning("mask_out_of_scope", "simulate.mask is not applied to a horn alone", note=True)]
    message = (
        f"ITU-R S.580 is for antennas of {S580_FROM:g} λ and more; this one, of {size:.3g} λ, is held to it anyway"
    )
    return [DesignWarning("mask_out_of_scope", message, note=True)] * (
        mask_name(design) == "ITU-R S.580" and size < S580_FROM
    )


def _doubts(result: Result, bodies: Bodies) -> list[DesignWarning]:
    found, where = [], f"at {show_frequency(result.frequency)}"
    if abs(result.power_balance - 1) > _BALANCE:
        message = f"{where} the far field holds {result.power_balance:.4f} of the power supplied; try --accuracy fine"
        found.append(DesignWarning("power_unbalanced", message))
    if abs(result.refinement_db or 0) > _SETTLED:
        message = f"{where} refining moved the directivity by {result.refinement_db:+.3f} dB, so it may move further"
        found.append(DesignWarning("simulation_unsettled", message))
    if others := [mode.name for mode in (bodies.port.modes[1:] if bodies.port else ()) if mode.cut_off < 1]:
        message = (
            f"{where} the waveguide also carries {', '.join(others)}. The port is matched to each, and what returns in "
            "them counts as mismatch; a real transition may send it back"
        )
        found.append(DesignWarning("waveguide_overmoded", message))
    return found


def _once_each(warnings: list[DesignWarning]) -> tuple[DesignWarning, ...]:
    """The first of each code."""
    codes = [warning.code for warning in warnings]
    return tuple(warning for index, warning in enumerate(warnings) if codes.index(warning.code) == index)
