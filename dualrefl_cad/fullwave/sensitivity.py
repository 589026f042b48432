"""How a far field and a reflection change as the metal moves.

Moving metal into the air by δn changes the reaction of two sources by j ∫ δn (J₁·J₂ − div J₁ div J₂) dS. So the
currents of one more source give the derivative with respect to every shape at once.
"""

from dataclasses import replace

import numpy as np

from ..geometry.vectors import Array
from .pattern import plane_waves
from .solve import Solution, System


def far_field_change(system: System, sent: Solution, theta: Array, weights: Array) -> Array:
    """(n,): of the sum of `weights` times E and H, for a unit move of the surface at each Gauss point."""
    arriving = system.received(system.mesh.tested(plane_waves(system.mesh.points, theta, weights)))
    return _pressure(sent, replace(sent, currents=arriving))


def reflection_change(sent: Solution) -> Array:
    """(n,): of S11."""
    return -_pressure(sent, sent) / 2


def _pressure(one: Solution, other: Solution) -> Array:
    along, around, charge = one.surface_currents() * other.surface_currents()
    return np.asarray(1j * (along + around - charge) * one.areas)
