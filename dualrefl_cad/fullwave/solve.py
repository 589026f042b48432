"""The currents that a port or a beam drives on a set of bodies, and what follows from them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import lapack

from ..errors import DualreflError
from ..geometry.vectors import Array
from .beams import Beam
from .bodies import Bodies
from .machine import blas_threads
from .matrix import impedance_matrix
from .mesh import Mesh, mesh_of
from .pattern import Pattern, pattern_of, radiated


class System:
    """The factorised matrix. The port's sheets have the last unknowns, and are driven, not solved for."""

    def __init__(self, bodies: Bodies, threads: int) -> None:
        self.port = port = bodies.port
        sheet = port.elements() if port else []
        self.mesh = mesh = mesh_of(
            [*bodies.chains, sheet], [*bodies.closed, False], [each.sides for each in bodies.dampers]
        )
        matrix = impedance_matrix(mesh, threads)
        for index, damper in enumerate(bodies.dampers):
            matrix[index, index] += damper.resistance
        shapes = port.sheets(sheet, mesh.unknowns[-len(sheet) :]) if port else np.zeros((0, 0))
        self.free = free = mesh.count - len(shapes)
        self.sheets = np.vstack([np.zeros((free, shapes.shape[1])), shapes])
        with blas_threads(1):
            self.couplings = matrix[:, free:] @ shapes
        """(unknowns, modes): each function's reaction with each sheet."""
        matrix[free:], matrix[:, free:] = 0, 0
        matrix[free:, free:] = np.eye(len(shapes))
        self._factors = factorised(matrix, threads)

    def induced(self, reactions: Array) -> Array:
        """The currents (unknowns, ...) that cancel a field on the metal."""
        reactions = reactions.astype(complex)
        reactions[self.free :] = 0
        return np.asarray(lapack.zgetrs(*self._factors, reactions)[0])

    @cached_property
    def responses(self) -> Array:
        """(unknowns, modes): a unit current in each sheet, with what it induces."""
        return np.asarray(self.sheets - self.induced(self.couplings))

    def received(self, reactions: Array) -> Array:
        """The currents that a field drives while the port is matched."""
        assert self.port is not None
        currents, loads = self.induced(reactions), self.port.loads
        unloaded = self.sheets.T @ reactions - self.couplings.T @ currents
        voltages = np.linalg.solve(np.eye(len(loads)) + self.couplings.T @ self.responses * loads, unloaded)
        return np.asarray(currents + self.responses @ (loads * voltages))


def factorised(matrix: Array, threads: int) -> tuple[Array, Array]:
    """In place. The transpose of a symmetric matrix is the same matrix in the order that LAPACK wants."""
    with blas_threads(threads if len(matrix) > 800 else 1):
        factors, pivots, fault = lapack.zgetrf(matrix.T, overwrite_a=True)
    if fault or not np.isfinite(factors.diagonal()).all():
        raise DualreflError("the field solver's matrix is singular; two surfaces may coincide")
    return factors, pivots


@dataclass(frozen=True, eq=False)
class Solution:
    mesh: Mesh
    currents: Array
    beam: Beam | None
    reflections: Array
    """Of each mode of a port, for unit power in TE11."""
    supplied: float
    """The power that the port delivers, or that the beam's field gives to the currents."""

    @cached_property
    def channels(self) -> Array:
        return self.mesh.sampled(self.currents)

    @cached_property
    def scattered(self) -> Pattern:
        """Of the currents alone."""
        points = self.mesh.points
        radius = max(float(np.hypot(*points[:, :2].T).max()), self.beam.radius if self.beam else 0.0)
        with blas_threads(1):
            return pattern_of(lambda theta: radiated(points, self.channels, theta), radius)

    @cached_property
    def pattern(self) -> Pattern:
        if self.beam is None:
            return self.scattered
        own = pattern_of(self.beam.far, self.beam.radius).terms
        return Pattern(self.scattered.terms + np.pad(own, ((0, 0), (0, self.scattered.terms.shape[1] - own.shape[1]))))

    @property
    def balance(self) -> float:
        """The power in the far field over that supplied: 1 for an exact solution."""
        return self.scattered.power / self.supplied

    def surface_currents(self) -> Array:
        """(3, n): J_t, J_φ and div J at the Gauss points."""
        r, _, d_r, d_z = self.mesh.points.T
        minus, plus, axial, charge = self.channels.T / self.mesh.weights
        speed = np.hypot(d_r, d_z)
        along = ((minus + plus) / 2 * d_r + axial * d_z) / speed
        return np.asarray(np.array([along, (plus - minus) / 2, charge]) / (r * speed))

    @property
    def areas(self) -> Array:
        """(n,): each Gauss point's ring, times the mean of cos² φ."""
        return np.asarray(math.pi * self.mesh.points[:, 0] * np.hypot(*self.mesh.points[:, 2:].T) * self.mesh.weights)


def driven_by_port(system: System) -> Solution:
    assert system.port is not None
    with blas_threads(1):
        sheets, reflections = system.port.drive(system.couplings.T @ system.responses)
        currents = system.responses @ sheets
    return Solution(system.mesh, currents, None, reflections, 1 - float((abs(reflections) ** 2).sum()))


def driven_by_beam(system: System, beam: Beam) -> Solution:
    with blas_threads(1):
        reactions = system.mesh.tested(as_channels(beam.near(*system.mesh.points[:, :2].T)))
        currents = system.induced(reactions)
    return Solution(system.mesh, currents, beam, np.zeros(0), float(np.vdot(currents, reactions).real))


def as_channels(field: Array) -> Array:
    """(n, 4): what multiplies each channel in the reaction with E_ρ, E_φ and E_z."""
    radial, around, axial = field
    return np.asarray(math.pi * np.column_stack([(radial - around) / 2, (radial + around) / 2, axial, 0 * axial]))
