"""From a sampled far field to its azimuthal harmonics."""

from typing import NamedTuple

import numpy as np

from ..geometry.vectors import Array
from .patterns.polar import Samples
from .patterns.scan import Unreadable

MAX_ORDER = 36


class Harmonics(NamedTuple):
    theta: Array
    """(n,), in radians, from 0."""
    orders: Array
    values: Array
    """(n, orders, 2): the Ludwig 3 field is the sum of values·exp(j·order·φ)."""
    misfit: float
    """The share of the samples' power that the harmonics do not explain."""
    one_cut: bool


def symmetric_horn(jones: Array) -> tuple[Array, Array]:
    """Orders, and the harmonics (2, orders, 2) of half the sum and half the difference of the E and H planes."""
    x, y = jones
    plus, minus = (x - 1j * y) * np.array([1, -1j]) / 2, (x + 1j * y) * np.array([1, 1j]) / 2
    return np.array([0, 2, -2]), np.array([[jones, 0 * plus, 0 * plus], [0 * jones, plus, minus]])


def harmonics_of(samples: Samples, jones: Array, planes: bool = False) -> Harmonics:
    """A bare level is given the polarisation `jones`. With `planes`, its cut at φ = 0° is the E plane."""
    theta, phi, field = _half_cuts(samples)
    gaps, bare, one_cut = np.diff(phi, append=phi[0] + 360), field.shape[2] == 1, False
    if len(phi) > 4 and gaps.max() < 1.6 * np.median(gaps) and not planes:
        field = field * jones if bare else field
        top = min((len(phi) - 1) // 2, MAX_ORDER)
        orders = np.array(sorted(range(-top, top + 1), key=abs))
        basis = np.exp(1j * np.outer(np.radians(phi), orders))
        values = np.linalg.pinv(basis) @ field
        fitted = basis @ values
    else:
        if len(phi) > 2 and np.ptp(phi) not in (90, 180) and (phi % 45).any():
            raise Unreadable(f"its cuts cover only φ = {phi[0]:g}° to {phi[-1]:g}°, so it may be cut off")
        # Few cuts stand for a symmetric horn, which its E and H planes describe.
        if bare:
            field = field * ((0, 1) if jones[0] == 0 and not planes else (1, 0))
        sums, fitted = _planes_of(field, phi, bare)
        orders, modes = symmetric_horn(jones if bare else field[0].mean(axis=0))
        values, one_cut = np.einsum("nk,kmc->nmc", sums, modes), len(np.unique(phi % 180)) == 1
    weights = np.sin(np.radians(theta))[:, None, None]
    misfit = (weights * abs(fitted - field) ** 2).sum() / (weights * abs(field) ** 2).sum()
    power = (weights * abs(values) ** 2).sum(axis=(0, 2))
    kept = (power > 1e-10 * power.sum()) | (orders == 0)
    return Harmonics(np.radians(theta), orders[kept], values[:, kept], float(misfit), one_cut)


def _planes_of(field: Array, phi: Array, bare: bool) -> tuple[Array, Array]:
    """Half the sum and half the difference (n, 2) of the planes that fit the cuts best, and the field that they give.

    One cut cannot tell the two apart, and is taken to hold all round.
    """
    if not abs(field[0]).max() > 1e-6 * abs(field).max():
        raise Unreadable("it has so few cuts that it must stand for a symmetric horn, but no field on the axis")
    orders, modes = symmetric_horn(field[0].mean(axis=0))
    columns = np.exp(1j * np.outer(np.radians(phi), orders)) @ modes
    if bare:  # it says nothing of the cross-polar field
        columns = columns * (field[0].mean(axis=0) != 0)
    columns = columns.reshape(2, -1).T
    if np.linalg.cond(columns) > 100:
        columns[:, 1] = 0
    sums = field.reshape(len(field), -1) @ np.linalg.pinv(columns).T
    return sums * (np.linalg.norm(field[0].mean(axis=0)) if bare else 1), (sums @ columns.T).reshape(field.shape)


def _half_cuts(samples: Samples) -> tuple[Array, Array, Array]:
    """θ (n,) from 0, φ (k,) within one turn, and the field (n, k, 2) on that grid."""
    theta = np.where(abs(samples.theta) > 180 + 1e-6, (samples.theta + 180) % 360 - 180, samples.theta).round(6)
    phi = ((samples.phi + 180 * (theta < 0)).round(4) % 360).round(4)
    order = np.lexsort((abs(theta), phi))
    theta, phi, field = abs(theta)[order], phi[order], samples.field[order]
    azimuths, starts = np.unique(phi, return_index=True)
    cuts = list(zip(np.split(theta, starts[1:]), np.split(field, starts[1:]), strict=True))
    grid = np.union1d(max(cuts, key=lambda cut: len(cut[0]))[0], [0.0])
    grid = grid[grid <= min(angles[-1] for angles, _ in cuts)]
    if len(grid) < 5 or theta.min() > np.diff(grid).max() or not abs(field).max() > 1e-100:
        raise Unreadable("it needs a field at five or more values of θ, from the axis outward, in every cut")
    pole = field[theta == theta.min()].mean(axis=0)
    columns = []
    for angles, values in cuts:
        if angles[0] > 0:
            angles, values = np.append(0, angles), np.vstack([pole, values])
        columns.append(np.column_stack([np.interp(grid, angles, component) for component in values.T]))
    return grid, azimuths, np.stack(columns, axis=1)
