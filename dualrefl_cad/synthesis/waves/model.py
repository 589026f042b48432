"""What a shape costs, and the step that would lower that most if every field changed in proportion to the step.

This is Gauss and Newton's method. Since the complex fields are linear in the model, and not their levels, it sees a
sidelobe rise from a null, and an echo cancel. The cost is in dB of gain.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...geometry.vectors import Array
from .reading import Reading

_SOFTNESS = 0.04  # dB: frequencies this near the worst share its weight
ECHO_AIM, MASK_AIM = 0.9, 0.92  # of the amplitude allowed, which leaves room between the frequencies and for errors
_ECHO_STIFFNESS, _MASK_STIFFNESS, _LIMIT_STIFFNESS = 3.0, 0.2, 10.0  # dB for an excess of one, at one frequency
_RIPPLE_PRICE = 0.03
_WIDE = 30.0  # degrees
_BOUND_STIFFNESS = 1e3
_NEWTON_STEPS, _SETTLED, _CALM = 40, 2e-5, 5  # at most; dB; and steps in a row that gain less than that
_SHARES, _SHORT = np.append(0, np.geomspace(1e-4, 1, 28)), 0.2  # of Newton's step


class Stiffness(NamedTuple):
    """Factors on the penalties."""

    mask: float = 1.0
    echo: float = 1.0


@dataclass(frozen=True, eq=False)
class Model:
    """In each array of values and slopes, the last axis has the value, and then its slope along each variable."""

    readings: list[Reading]
    offsets: Array
    """Added to each frequency's goal."""
    allowed: float
    """|S11|."""
    limits: Array
    ripples: Array
    stiffness: Stiffness

    @cached_property
    def _goals(self) -> tuple[Array, Array, Array]:
        goals, slopes, curvatures = (
            np.array([getattr(each, name) for each in self.readings]) for name in ("goal", "slope", "curvature")
        )
        return goals + self.offsets, slopes, curvatures

    @cached_property
    def _fields(self) -> tuple[Array, Array]:
        """(n, 2, 1 + variables), each over the level that it aims under; and the weight of each."""
        echoes = np.array([(each.echo, 0 * each.echo) for each in self.readings]) / (ECHO_AIM * self.allowed)
        lobes = np.concatenate([each.lobes for each in self.readings]) / MASK_AIM
        # Near the beam a lobe has few samples and much power, so it would otherwise be given up for the wide angles.
        emphasis = (_WIDE / np.concatenate([each.angles for each in self.readings]).clip(1, _WIDE)) ** 1.5
        weights = [
            np.full(len(echoes), _ECHO_STIFFNESS * self.stiffness.echo),
            _MASK_STIFFNESS * self.stiffness.mask * emphasis,
        ]
        fields = np.concatenate([echoes, lobes], dtype=np.complex64)
        fields = np.ascontiguousarray(fields if fields[:, 1].any() else fields[:, :1])
        return fields, np.concatenate(weights) / len(self.readings)

    @property
    def _limit_stiffness(self) -> float:
        return _LIMIT_STIFFNESS * max(self.stiffness)

    def goals(self, step: Array) -> Array:
        goals, slopes, curvatures = self._goals
        return np.asarray(goals + (slopes - curvatures @ step) @ step)

    def _moved(self, step: Array) -> tuple[Array, Array]:
        """The fields (n, 2), and their sizes."""
        fields = self._fields[0]
        moved = (fields.reshape(-1, fields.shape[2]) @ np.append(1, step).astype(np.complex64)).reshape(
            fields.shape[:2]
        )
        return moved, np.linalg.norm(moved, axis=1) + 1e-9

    def worst(self, step: Array) -> tuple[float, float]:
        """The greatest |S11|, and the least margin to the mask in dB."""
        sizes, count = self._moved(step)[1], len(self.readings)
        over = MASK_AIM * sizes[count:].max(initial=1e-3)
        return float(sizes[:count].max() * ECHO_AIM * self.allowed), -20 * math.log10(over)

    def cost(self, step: Array) -> float:
        return float(self._costs(step, 0 * step, np.zeros(1))[0])

    def _costs(self, step: Array, way: Array, shares: Array) -> Array:
        """At those shares of the `way` on from `step`."""
        (fields, weights), (_, slopes, curvatures) = self._fields, self._goals
        ends, line = np.array([np.append(1, step), np.append(0, way)]).T, np.array([np.ones(len(shares)), shares])
        powers = np.array([np.ones(len(shares)), shares, shares**2])
        goals = (
            np.column_stack([self.goals(step), (slopes - 2 * curvatures @ step) @ way, -curvatures @ way @ way])
            @ powers
        )
        least = goals.min(axis=0)
        least = least - _SOFTNESS * np.log(np.exp((least - goals) / _SOFTNESS).mean(axis=0))
        start, change = (fields.reshape(-1, len(ends)) @ ends.astype(np.complex64)).T.reshape(2, *fields.shape[:2])
        squares = np.stack([abs(start) ** 2, 2 * (start.conj() * change).real, abs(change) ** 2], axis=-1).sum(axis=1)
        near = np.maximum(squares[:, 0], squares.sum(axis=1)) > 1  # each is convex along the way
        over = np.log((squares[near] @ powers).clip(1)) / 2
        past, ripples = (self.limits @ ends @ line).clip(0), self.ripples @ ends @ line
        penalties = self._limit_stiffness * (past**2).sum(axis=0) + _RIPPLE_PRICE * (ripples**2).sum(axis=0)
        return np.asarray(weights[near] @ over**2 + penalties - least)

    def slopes(self, step: Array) -> tuple[Array, Array]:
        """The cost's gradient, and a Hessian that is never negative."""
        goals, (_, slopes, curvatures), along = self.goals(step), self._goals, np.append(1, step)
        shares = np.exp((goals.min() - goals) / _SOFTNESS)
        shares, slopes = shares / shares.sum(), slopes - 2 * curvatures @ step
        spread = slopes - shares @ slopes
        gradient = -shares @ slopes
        hessian = 2 * np.tensordot(shares, curvatures, 1) + (spread.T * shares) @ spread / _SOFTNESS
        (fields, weights), (moved, sizes) = self._fields, self._moved(step)
        over = sizes > 1
        turning = np.einsum("nc,nck->nk", moved[over].conj() / sizes[over, None] ** 2, fields[over, :, 1:])
        excess, past = np.log(sizes[over]), self.limits[self.limits @ along > 0]
        for rows, values, weight in (
            (turning.real, excess, weights[over]),
            (turning.imag, 0 * excess, weights[over] * excess),  # a field also grows as its phase turns
            (past[:, 1:], past @ along, self._limit_stiffness),
            (self.ripples[:, 1:], self.ripples @ along, _RIPPLE_PRICE),
        ):
            gradient, hessian = gradient + 2 * (weight * values) @ rows, hessian + 2 * (rows.T * weight) @ rows
        return gradient, hessian

    def best_step(self, damping: Array, low: Array, high: Array) -> Array:
        """Within bounds, at a further cost of each variable's `damping` times its square. By Newton's method."""
        step, calm = np.zeros(len(low)), 0
        for _ in range(_NEWTON_STEPS):
            (gradient, hessian), outside = self.slopes(step), step - step.clip(low, high)
            gradient = gradient + 2 * damping * step + 2 * _BOUND_STIFFNESS * outside
            way = -np.linalg.solve(hessian + 2 * np.diag(damping + _BOUND_STIFFNESS * (outside != 0)), gradient)
            trials = step + _SHARES[:, None] * way
            costs = self._costs(step, way, _SHARES) + trials**2 @ damping
            costs += _BOUND_STIFFNESS * ((trials - trials.clip(low, high)) ** 2).sum(axis=1)
            # A step that a new limit cuts short goes just past it, so that the next knows of that limit.
            best = int(costs[1:].argmin()) + 1
            best += _SHARES[best] < _SHORT and costs[best + 1] < costs[0] + _SETTLED
            step, calm = trials[best], calm + 1 if costs[0] - costs[best] < _SETTLED else 0
            if -gradient @ way < _SETTLED or calm > _CALM:
                break
        return np.asarray(step.clip(low, high))
