"""A matched waveguide port, with electric currents alone.

A sheet of current across the guide, in the shape of one mode, excites that mode and no other, and its reaction with a
field is that mode's voltage. The reactions among the sheets give the admittance at their plane. Less that of the
shorted stub behind them, which is known, it is the antenna's; from that follows the drive of a matched guide.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.special import jn_zeros, jnp_zeros, jv

from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .elements import DEGREE, Element

_ORDER = 6
_REACH = 6.0  # nepers of decay along the guide, within which an evanescent mode is matched too


class Mode(NamedTuple):
    name: str
    cut_off: float
    """Its wavenumber."""

    @property
    def propagation(self) -> complex:
        return complex(np.sqrt(complex(self.cut_off**2 - 1 or 1e-9)))

    @property
    def admittance(self) -> complex:
        return self.propagation / 1j if self.name.startswith("TE") else 1j / self.propagation

    def pattern(self, r: Array) -> tuple[Array, Array]:
        """E_ρ over cos φ and E_φ over sin φ, unscaled."""
        j_0, j_2 = jv(0, self.cut_off * r), jv(2, self.cut_off * r) * (1 if self.name.startswith("TE") else -1)
        return j_0 + j_2, j_2 - j_0


@dataclass(frozen=True)
class Port:
    """In a round guide that runs toward +z from a short at `back`. Its wall must have a joint at `plane`."""

    radius: float
    back: float
    plane: float
    modes: tuple[Mode, ...]
    """Of order one, TE11 first."""

    def scaled(self, factor: float) -> "Port":
        modes = tuple(mode._replace(cut_off=mode.cut_off / factor) for mode in self.modes)
        return Port(factor * self.radius, factor * self.back, factor * self.plane, modes)

    def elements(self) -> list[Element]:
        """The sheet, and a tail that takes its current off along the wall, where it has no effect."""
        count = math.ceil(self.radius * max(self.modes[-1].cut_off, 1) / 2.5)
        corners = [(r, self.plane) for r in np.linspace(0, self.radius, count + 1)]
        corners.append((self.radius, max(self.back, self.plane - 1)))
        found = []
        for start, end in pairwise(corners):
            shape = np.zeros((2, DEGREE + 1))
            shape[:, 0], shape[:, 1] = np.add(start, end) / 2, np.subtract(end, start) / 2
            found.append(Element(shape, _ORDER if start[0] < self.radius else 1, -1, np.zeros(DEGREE + 1)))
        return found

    def sheets(self, elements: list[Element], unknowns: Array) -> Array:
        """(unknowns, modes): each mode's current, of unit norm, in the functions of those `elements`."""
        first = unknowns[unknowns >= 0].min()
        found = np.zeros((unknowns.max() + 1 - first, len(self.modes)))
        t, weights = gauss(16)
        x = 2 * t - 1
        project = legendre.legvander(x, _ORDER - 1).T * weights * (2 * np.arange(_ORDER) + 1)[:, None]
        for column, mode in enumerate(self.modes):
            norm = 0.0
            for element, numbers in zip(elements[:-1], unknowns, strict=False):
                middle, half = element.shape[0, :2]
                r, rim = middle + half * x, np.array([middle + half])
                radial, around = mode.pattern(r)
                slope = legendre.legval(x, legendre.legder(legendre.legfit(x, r * radial, 12)))
                found[numbers[1] - first, column] = (rim * mode.pattern(rim)[0])[0]
                found[numbers[2 : 2 * _ORDER + 1] - first, column] = np.append(
                    (project @ slope)[1:], project @ around * half
                )
                norm += 2 * math.pi * half * float(weights @ (r * (radial**2 + around**2)))
            found[:, column] /= math.sqrt(norm)
        return found

    def drive(self, impedance: Array) -> tuple[Array, Array]:
        """For unit power in TE11: each sheet's current, and each mode's reflection, referred to the short's plane."""
        own, total = np.array([mode.admittance for mode in self.modes]), np.linalg.inv(impedance)
        delays = np.exp(-np.array([mode.propagation for mode in self.modes]) * (self.plane - self.back))
        incident = np.eye(len(own))[0] * delays[0] / np.sqrt(own[0])
        voltages = np.linalg.solve(total + np.diag(self.loads), 2 * own * incident)
        return -total @ voltages, (voltages - incident) * delays * np.sqrt(own.real.clip(0))

    @property
    def loads(self) -> Array:
        """The admittance across each sheet that, beside the stub's, makes the guide's own."""
        stub = self.plane - self.back
        return np.array([mode.admittance * (1 - 1 / np.tanh(mode.propagation * stub)) for mode in self.modes])


def port_in(radius: float, back: float, length: float) -> Port:
    """For a straight guide of this length. The plane is put where no mode's standing wave has a null."""
    count = int(radius / math.pi) + 3
    modes = [
        Mode(f"{kind}1{n + 1}", x / radius)
        for kind, roots in (("TE", jnp_zeros), ("TM", jn_zeros))
        for n, x in enumerate(roots(1, count))
    ]
    modes = sorted((m for m in modes if m.propagation.real * max(length, 3.0) < _REACH), key=lambda mode: mode.cut_off)
    gamma = np.array([mode.propagation for mode in modes if mode.cut_off < 1])
    stubs = np.linspace(0.05, 1, 20) * min(length * 0.6, math.pi / 2 / abs(gamma[0]) * 1.2, 3.0)
    stub = stubs[abs(np.sinh(np.outer(stubs, gamma))).min(axis=1).argmax()]
    return Port(radius, back, back + float(stub), tuple(modes))
