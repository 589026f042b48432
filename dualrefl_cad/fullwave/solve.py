"""The currents that a port or a beam drives on a set of bodies, and what follows from them."""

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.linalg import lapack

from ..errors import DualreflError
from ..geometry.vectors import Array
from .beams import Beam
from .bodies import Bodies
from .elements import AIR
from .machine import blas_threads
from .matrix import impedance_matrix
from .mesh import Mesh, mesh_of
from .pattern import Pattern, pattern_of, plane_waves, radiated


class System:
    """The factorised matrix. The port's sheets have the last unknowns, and are driven, not solved for."""

    def __init__(self, bodies: Bodies, threads: int) -> None:
        self.port = port = bodies.port
        sheet = port.elements() if port else []
        self.mesh = mesh = mesh_of(bodies.chains, [each.sides for each in bodies.dampers], sheet, bodies.permittivities)
        matrix = impedance_matrix(mesh, threads)
        for index, damper in enumerate(bodies.dampers):
            matrix[index, index] += damper.resistance
        shapes = port.sheets(sheet, mesh.unknowns[-len(sheet) :, 0]) if port else np.zeros((0, 0))
        self.free = free = mesh.count - len(shapes)
        self.sheets = np.vstack([np.zeros((free, shapes.shape[1])), shapes])
        with blas_threads(1):
            self.couplings = matrix[:, free:] @ shapes
        """(unknowns, modes): each function's reaction with each sheet."""
        matrix[free:], matrix[:, free:] = 0, 0
        matrix[free:, free:] = np.eye(len(shapes))
        self._scales = _equilibrate(matrix)
        self._factors = factorised(matrix, threads)

    def induced(self, reactions: Array) -> Array:
        """The currents (unknowns, ...) that a field induces."""
        scaled = (reactions.T * self._scales).T.astype(np.complex64, order="F")
        scaled[self.free :] = 0
        return np.asarray((lapack.cgetrs(*self._factors, scaled, overwrite_b=True)[0].T * self._scales).T)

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
        return np.asarray(currents + self.responses @ (loads * voltages.T).T)


def _equilibrate(matrix: Array) -> Array:
    """Scales rows and columns in place, to a diagonal of size 1, since single precision has no digits to spare."""
    scales = (1 / np.sqrt(abs(matrix.diagonal()))).astype(np.float32)
    parts = matrix.view(np.float32)
    parts *= scales[:, None]
    parts *= np.repeat(scales, 2)
    return np.asarray(scales, float)


def factorised(matrix: Array, threads: int) -> tuple[Array, Array]:
    """In place. The transpose of a symmetric matrix is the same matrix in the order that LAPACK wants."""
    with blas_threads(threads if len(matrix) > 800 else 1):
        factors, pivots, fault = lapack.cgetrf(matrix.T, overwrite_a=True)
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
        """(2, n, 4): of J and of M."""
        return self.mesh.sampled(self.currents)

    @cached_property
    def scattered(self) -> Pattern:
        """Of the currents alone."""
        points = self.mesh.points[in_air := self.mesh.sides[0] == AIR]
        radius = max(float(np.hypot(*points[:, :2].T).max()), self.beam.radius if self.beam else 0.0)
        with blas_threads(1):
            return pattern_of(partial(radiated, points, self.channels[:, in_air]), radius)

    @cached_property
    def pattern(self) -> Pattern:
        if self.beam is None:
            return self.scattered
        own = pattern_of(self.beam.far, self.beam.radius).terms
        return Pattern(self.scattered.terms + np.pad(own, ((0, 0), (0, self.scattered.terms.shape[1] - own.shape[1]))))

    @cached_property
    def heat(self) -> Array:
        """The power that each medium takes in through its interfaces. That of one with no loss is zero."""
        (j_t, j_around, _), (m_t, m_around, _) = self.surface_currents
        leftward = -(m_t * j_around.conj() + m_around * j_t.conj()).real * self.mesh.areas
        media = self.mesh.permittivities
        left, right = (np.bincount(side.clip(0), leftward, len(media)) for side in self.mesh.sides)
        return np.where(media.imag < 0, left - right, 0.0).clip(0)

    @property
    def accepted(self) -> float:
        """The power that is radiated, or turns to heat in plastic."""
        return self.pattern.power + float(self.heat.sum())

    @property
    def balance(self) -> float:
        """The power in the far field and in heat over that supplied: 1 for an exact solution."""
        return (self.scattered.power + float(self.heat.sum())) / self.supplied

    @cached_property
    def surface_currents(self) -> Array:
        """(2, 3, n): J_t, J_φ and div J at the Gauss points, and the same of M."""
        r, _, d_r, d_z = self.mesh.points.T
        minus, plus, axial, charge = np.moveaxis(self.channels, 2, 0) / self.mesh.weights
        speed = np.hypot(d_r, d_z)
        along = ((minus + plus) / 2 * d_r + axial * d_z) / speed
        return np.asarray(np.stack([along, (plus - minus) / 2, charge], axis=1) / (r * speed))


def driven_by_port(system: System) -> Solution:
    assert system.port is not None
    with blas_threads(1):
        sheets, reflections = system.port.drive(system.couplings.T @ system.responses)
        currents = system.responses @ sheets
    return Solution(system.mesh, currents, None, reflections, 1 - float((abs(reflections) ** 2).sum()))


def driven_by_beam(system: System, beam: Beam) -> Solution:
    mesh, places = system.mesh, system.mesh.points[:, :2].T
    with blas_threads(1):
        electric = mesh.tested(as_channels(beam.near(*places)))
        magnetic = 0 * electric
        if len(mesh.permittivities) > 1:
            magnetic = mesh.tested(np.zeros((len(mesh.points), 4)), as_channels(beam.dual.near(*places)))
        currents = system.induced(electric + magnetic)
    return Solution(mesh, currents, beam, np.zeros(0), float(np.vdot(currents, electric - magnetic).real))


def arriving(mesh: Mesh, theta: Array, weights: Array) -> Array:
    """What turns currents into the sum of `weights` (2, len(theta)) times E and H at those angles.

    By reciprocity it is also each function's reaction with waves that arrive from there.
    """
    magnetic = -plane_waves(mesh.points, theta, weights[::-1]) if len(mesh.permittivities) > 1 else None
    return mesh.tested(plane_waves(mesh.points, theta, weights), magnetic)


def as_channels(field: Array) -> Array:
    """(n, 4): what multiplies each channel in the reaction with E_ρ, E_φ and E_z."""
    radial, around, axial = field
    return np.asarray(math.pi * np.column_stack([(radial - around) / 2, (radial + around) / 2, axial, 0 * axial]))
