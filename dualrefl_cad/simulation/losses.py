"""What the perfectly conducting body of revolution leaves out."""

import math
from dataclasses import dataclass
from dataclasses import replace as with_fields
from typing import TYPE_CHECKING

import numpy as np

from ..analysis.aperture import aperture
from ..analysis.budget import efficiency
from ..design.materials import CONDUCTIVITIES
from ..design.schema import replace
from ..errors import DesignWarning
from ..fullwave.bodies import Bodies
from ..fullwave.elements import METAL
from ..parts.common.antenna import Antenna
from .scene import Scene

if TYPE_CHECKING:
    from ..fullwave.solve import Solution

_PERMITTIVITY = 8.8541878e-12


@dataclass(frozen=True)
class Losses:
    """In dB, positive."""

    mismatch: float
    struts: float
    """From the ray budget."""
    surface: float
    """By Ruze's formula."""
    ohmic: float
    dielectric: float = 0.0
    """The power accepted over that radiated, with perfect metal."""


def as_loss(factor: float) -> float:
    return -10 * math.log10(max(factor, 1e-20)) + 0.0


def strut_loss(antenna: Antenna) -> float:
    if not antenna.design.struts:
        return 0.0
    bare = with_fields(antenna, design=replace(antenna.design, struts=None))
    held, free = (efficiency(each, aperture(each, 48), antenna.source).blockage for each in (antenna, bare))
    return as_loss(held / free) if free else 0.0


def heat(scene: Scene, bodies: Bodies, solution: "Solution", frequency: float) -> float:
    """∫ R_s |J|² dS, with the currents of the perfect conductor. The port's stub is no part of the antenna."""
    conductivities = [
        CONDUCTIVITIES.get(name, CONDUCTIVITIES["aluminium"]) for name in (part.material for part in scene.parts)
    ]
    by_outline = np.sqrt(math.pi * frequency * _PERMITTIVITY / np.array(conductivities))
    by_element = [
        by_outline[bodies.curves[e.curve].owner] if e.curve >= 0 and e.right == METAL else 0.0
        for e in solution.mesh.elements
    ]
    resistance, (r, z) = np.array(by_element)[solution.mesh.owner], solution.mesh.points[:, :2].T
    if port := bodies.port:
        resistance[(r < port.radius + 1e-6) & (z > port.back - 1e-6) & (z < port.plane)] = 0
    return float((abs(solution.surface_currents[0, :2]) ** 2).sum(axis=0) @ (resistance * solution.mesh.areas))


def coating_note(scene: Scene) -> tuple[DesignWarning, ...]:
    names = sorted({part.material for part in scene.parts if not part.dielectric} - set(CONDUCTIVITIES))
    message = f"for the ohmic loss, {' and '.join(names)} counts as covered in smooth aluminium"
    return (DesignWarning("conductivity_assumed", message, note=True),) if names else ()
