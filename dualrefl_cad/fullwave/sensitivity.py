"""How a far field and a reflection change as the surfaces move.

Moving a surface by δn to its left changes the reaction of two sources by j ∫ δn (Δε E₁∥·E₂∥ − Δ(1/ε) D₁⊥D₂⊥) dS at
an interface, where Δ is the right's less the left's, and by j ∫ δn (J₁·J₂ − div J₁ div J₂ / ε) dS on metal. So the
currents of one more source give the derivative with respect to every shape at once.
"""

from dataclasses import replace

import numpy as np

from ..geometry.vectors import Array
from .elements import METAL
from .solve import Solution, System, arriving


def far_field_change(system: System, sent: Solution, theta: Array, weights: Array) -> Array:
    """(n,): of the sum of `weights` times E and H, for a unit move of the surface at each Gauss point."""
    return _pressure(sent, replace(sent, currents=system.received(arriving(system.mesh, theta, weights))))


def reflection_change(sent: Solution) -> Array:
    """(n,): of S11."""
    return -_pressure(sent, sent) / 2


def _pressure(one: Solution, other: Solution) -> Array:
    (along, around, charge), magnetic = one.surface_currents * other.surface_currents
    left, right = one.mesh.permittivities[one.mesh.sides]
    on_metal = along + around - charge / left
    between = (right - left) * (magnetic[0] + magnetic[1]) + (1 / right - 1 / left) * charge
    return np.asarray(1j * np.where(one.mesh.sides[1] == METAL, on_metal, between) * one.mesh.areas)
