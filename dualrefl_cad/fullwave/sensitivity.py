"""How the far field and the reflection change as the surfaces move.

Moving a surface by δn to its left changes the reaction of two sources by j ∫ δn (Δε E₁∥·E₂∥ − Δ(1/ε) D₁⊥D₂⊥) dS at
an interface, where Δ is the right's less the left's, and by j ∫ δn (J₁·J₂ − div J₁ div J₂ / ε) dS on metal. With the
port as one source, that is a field which drives the antenna. So each motion costs one more right-hand side.
"""

import math
from typing import NamedTuple

import numpy as np

from ..geometry.vectors import Array
from .elements import METAL
from .pattern import patterns_of
from .solve import Solution, System


class Changes(NamedTuple):
    """The last axis of each has the solution itself, and then its change for each motion."""

    terms: Array
    """(2, n, 1 + k): of the pattern."""
    s11: Array


def changes_of(system: System, sent: Solution, speeds: Array) -> Changes:
    """`speeds` (points, k) are those of the first Gauss points toward their left; the rest stand still."""
    mesh = system.mesh
    drives = mesh.gathered(_pressures(sent))[:, : len(speeds)] @ speeds
    currents = np.column_stack([sent.currents, system.received(drives)]).astype(np.complex64)
    terms = patterns_of(mesh, currents)
    return Changes(terms, np.append(sent.reflections[0], -(sent.currents @ drives) / 2))


def _pressures(sent: Solution) -> Array:
    """(n, 2, 4): what multiplies the channels of another source's J and M."""
    mesh, (_, _, d_r, d_z) = sent.mesh, sent.mesh.points.T
    (left, right), metal, speed = mesh.permittivities[mesh.sides], mesh.sides[1] == METAL, np.hypot(d_r, d_z)
    across = np.where(metal, 0, right - left)
    factors = np.array([[metal, metal, np.where(metal, 0, 1 / right) - 1 / left], [across, across, 0 * across]])
    along, around, charge = np.swapaxes(1j * math.pi * factors * sent.surface_currents, 0, 1)
    radial = along * d_r / speed
    return np.asarray(np.transpose([(radial - around) / 2, (radial + around) / 2, along * d_z / speed, charge]))
