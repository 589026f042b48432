"""The figures of one frequency, from its currents."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ..analysis.budget import ruze
from ..analysis.farfield import LOBES, Cut, beam_figures, decibels
from ..design.units import LIGHT_SPEED
from ..feeds.horn_field import centre_of
from ..fullwave.bodies import Bodies
from ..geometry.vectors import Array
from .losses import Losses, as_loss, heat
from .masks import Margin, envelope, margin, mask_name
from .noise import noise_temperature
from .scene import Scene
from .sky import HIGHEST

if TYPE_CHECKING:
    from ..fullwave.solve import Solution

ELEVATION = 30.0
_STEPS = (1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.025, 0.02, 0.01)  # degrees


@dataclass(frozen=True)
class Result:
    """At one frequency, in Hz. Levels are in dB relative to the peak."""

    frequency: float
    directivity_dbi: float
    """On the axis, of the perfectly conducting body of revolution."""
    aperture_efficiency: float
    s11: complex | None
    """Of TE11, at the back end of the waveguide; None without a horn."""
    return_loss_db: float | None
    losses_db: Losses
    gain_dbi: float
    """The directivity less those losses."""
    beamwidth_deg: float | None
    first_sidelobe_db: float | None
    cross_polarization_db: float | None
    noise_temperature_k: float | None
    g_over_t_db: float | None
    """None above 1 THz, where the sky's model ends."""
    mask: Margin | None
    power_balance: float
    """The power in the far field over that supplied; 1 for an exact solution."""
    unknowns: int
    cuts: tuple[Cut, ...] = field(repr=False)
    """At φ = 0°, 45° and 90°, from θ = 0° to 180°; |field|² is the directivity."""
    refinement_db: float | None = None
    """With fine accuracy: the change in directivity from the normal solution."""
    edge_taper_db: float | None = None
    phase_center: float | None = None
    """Of a horn alone: its level at the edge angle, and the z of its phase centre in mm."""


def directivity_of(solution: "Solution", share: float = 1.0) -> float:
    return 10 * math.log10(
        max(4 * math.pi * abs(solution.pattern.terms[0].sum()) ** 2 * share / solution.pattern.power, 1e-20)
    )


def result_of(
    scene: Scene, bodies: Bodies, solution: "Solution", frequency: float, share: float, struts: float, feed_only: bool
) -> Result:
    antenna, wave, power = scene.antenna, LIGHT_SPEED / frequency, solution.pattern.power
    design, size = antenna.design, scene.diameter / wave
    pattern = solution.pattern.scaled(math.sqrt(4 * math.pi * share / power))
    directivity = directivity_of(solution, share)
    polarization = antenna.feed.polarization or antenna.source.polarization

    dissipated = heat(scene, bodies, solution, frequency)
    ohmic, s11 = dissipated / (power + dissipated), complex(solution.reflections[0]) if bodies.port else None
    surface = 0.0 if feed_only else as_loss(ruze(design, wave))
    losses = Losses(as_loss(solution.supplied) if bodies.port else 0.0, struts, surface, as_loss(1 - ohmic))
    gain = directivity - sum(vars(losses).values())

    step = next((step for step in _STEPS if step <= math.degrees(1 / size / 4)), _STEPS[-1])
    degrees = np.linspace(0, 180, round(180 / step) + 1)
    near = np.linspace(-1, 1, 401) * math.asin(min(LOBES / size, 1))
    width, sidelobe, cross = beam_figures(cuts_of(np.degrees(near), pattern.at(near), polarization))
    finer = pattern.evenly(4 * (len(degrees) - 1))

    settings, noise, found = design.simulate, None, None
    if frequency <= HIGHEST:
        elevation = ELEVATION if not settings or settings.elevation is None else settings.elevation
        noise = noise_temperature(finer, frequency, elevation, ohmic)
    if (name := mask_name(design)) and not feed_only:
        angles = np.linspace(0, 180, finer.shape[1])
        found = margin(name, envelope(design, size, angles), angles, decibels(worst_plane(finer, polarization)))
    edge = math.radians(antenna.optics.edge_angle)
    axis, rim = (abs(pattern.at(np.array([0, edge]))) ** 2).sum(axis=0)
    return Result(
        frequency,
        directivity,
        10 ** (directivity / 10) / (math.pi * size) ** 2,
        s11,
        None if s11 is None else as_loss(abs(s11) ** 2),
        losses,
        gain,
        width,
        sidelobe,
        cross,
        noise,
        noise and gain - 10 * math.log10(noise + ((settings and settings.receiver_temperature) or 0)),
        found,
        solution.balance,
        solution.mesh.count,
        cuts_of(degrees, finer[:, ::4], polarization),
        edge_taper_db=as_loss(rim / axis) if feed_only else None,
        phase_center=centre_of(pattern, edge) * wave / (2 * math.pi) if feed_only else None,
    )


def cuts_of(degrees: Array, planes: Array, polarization: str) -> tuple[Cut, ...]:
    """In Ludwig's third definition. Any polarisation is a sum of the one solved and the same turned by 90°."""
    mean, split = (planes[0] + planes[1]) / 2, (planes[0] - planes[1]) / 2

    def cut(phi: float) -> Cut:
        cos, sin = round(math.cos(math.radians(2 * phi))), round(math.sin(math.radians(2 * phi)))
        if polarization in ("x", "y"):
            return Cut(phi, degrees, mean + split * cos * (1 if polarization == "x" else -1), split * sin)
        return Cut(phi, degrees, mean, split * complex(cos, sin * (-1 if polarization == "rhcp" else 1)))

    return tuple(map(cut, (0.0, 45.0, 90.0)))


def worst_plane(planes: Array, polarization: str) -> Array:
    """The greatest total field at each θ."""
    return np.asarray(
        abs(planes).max(axis=0) if polarization in ("x", "y") else np.linalg.norm(planes, axis=0) / math.sqrt(2)
    )
