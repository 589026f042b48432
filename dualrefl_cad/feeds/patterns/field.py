"""Every grid and basis as one form, directions with field vectors, checked against physics.

A far field is continuous, and has one value in each direction. Where a format leaves the basis open, the reading
that comes nearest to that is taken; a file in which none does is refused.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...geometry.vectors import Array
from .scan import Scan, Unreadable
from .sphere import at_a_pole, basis, coordinates, directions, is_at_home

_CLASH = 0.5  # of the peak field: two values this far apart are not one
_ABRUPT = 4.0  # a step this many times those beside it is a jump


@dataclass(frozen=True, eq=False)
class Field:
    scan: Scan
    unit: Array
    """(n, 3): the directions."""
    vectors: Array
    """(n, 3), complex; (n, 1) for a level with no polarisation."""
    lines: tuple[Array, Array]
    """(m, 2) each: the indices of neighbours along the first coordinate, in order, and along the second."""
    group: Array
    """(n,): samples in one direction share a number."""

    @cached_property
    def size(self) -> Array:
        return _length(self.vectors)

    @property
    def pairs(self) -> Array:
        return np.vstack(self.lines)

    def place(self, index: int) -> str:
        theta, phi = coordinates("theta-phi", self.unit[[index]])[0]
        return f"θ = {theta:.4g}°, φ = {phi % 360:.4g}°"


def field_of(scan: Scan) -> Field:
    unit = directions(scan.grid, scan.angles)
    group = np.unique(unit.round(7) + 0.0, axis=0, return_inverse=True)[1].ravel()
    field = Field(scan, unit, scan.values, (_neighbours(*scan.angles.T), _neighbours(*scan.angles.T[::-1])), group)
    if len(unit) < 5 or not field.size.max() > 1e-100:
        raise Unreadable("it needs a field at five or more values of θ, from the axis outward, in every cut")
    if scan.bases:
        readings = [_in_basis(field, name) for name in scan.bases]
        costs = np.array(
            [
                _roughness(each) * (1 + 0.2 * ("swapped" in name))
                for each, name in zip(readings, scan.bases, strict=True)
            ]
        )
        field = readings[int(np.argmax(costs <= 1.01 * costs.min()))]
    _check_single_valued(field)
    _check_continuous(field)
    return field


def _length(vectors: Array) -> Array:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def _neighbours(moving: Array, fixed: Array) -> Array:
    order = np.lexsort((moving, fixed.round(6)))
    pairs = np.column_stack([order[:-1], order[1:]])
    return np.asarray(pairs[np.diff(fixed[order].round(6)) == 0])


def _in_basis(field: Field, name: str) -> Field:
    scan = field.scan
    vectors = np.einsum("nc,nck->nk", scan.values, basis(name, scan.grid, scan.angles))
    for pole in np.unique(field.group[at_a_pole(name, field.unit)]):
        inside = field.group == pole
        crossing = field.pairs[inside[field.pairs].sum(axis=1) == 1]
        if len(crossing):
            around = vectors[crossing[~inside[crossing]]].mean(axis=0)
            names = [name.replace(" own", ""), f"{name} own"] if is_at_home(name, scan.grid) else [name]
            pairs = [basis(each, scan.grid, scan.angles[inside]) for each in names]
            options = np.einsum("nc,onck->onk", scan.values[inside], pairs)
            vectors[inside] = _settled(options, field.unit[inside][0], around)
    return replace(field, vectors=vectors)


def _settled(options: Array, axis: Array, around: Array) -> Array:
    """The samples at a pole, from their readings (2, n, 3): by the file's own angle, and by an angle of 0.

    Programs mix the two, and rounding can add half a turn. On another grid there is one reading, and rounding can add
    any turn. Each sample gets the one nearest to the value that most of them, then the field `around`, agree on.
    """
    step, tried = (180, 8) if len(options) == 2 else (3, 1)
    turns = np.radians(np.arange(0, 360, step))[:, None, None, None]
    readings = (options * np.cos(turns) + np.cross(axis, options) * np.sin(turns)).reshape(-1, *options.shape[1:])
    values = readings[:, :tried].reshape(-1, 3)
    gaps = _length(readings - values[:, None, None])
    cost = gaps.min(axis=1).sum(axis=1) + 0.01 * _length(values - around)
    cost[0] -= 0.003 * _length(around)  # as the file has it, unless another is clearly better
    return np.asarray(readings[gaps[cost.argmin()].argmin(axis=0), np.arange(options.shape[1])])


def _deviations(field: Field) -> Array:
    """Of each sample from the first in its direction."""
    firsts = np.unique(field.group, return_index=True)[1]
    return _length(field.vectors - field.vectors[firsts[field.group]])


def _roughness(field: Field) -> float:
    first, second = field.vectors[field.pairs.T]
    return float((_length(first - second) ** 2).sum() + (_deviations(field) ** 2).sum())


def _check_single_valued(field: Field) -> None:
    deviations = _deviations(field)
    if deviations.max() > _CLASH * field.size.max():
        raise Unreadable(
            f"it gives two fields for the direction {field.place(int(deviations.argmax()))}, which differ by "
            f"{100 * deviations.max() / field.size.max():.0f} % of the peak; its components or angles may not be "
            "those that its header names"
        )


def _check_continuous(field: Field) -> None:
    """A pattern may end abruptly, as a model does; but within the beam it cannot jump."""
    peak = field.size.max()
    for pairs in field.lines:
        steps, joined = _length(np.subtract(*field.vectors[pairs.T])), pairs[1:, 0] == pairs[:-1, 1]
        beside = np.maximum(np.append(0, steps[:-1] * joined), np.append(steps[1:] * joined, 0))
        close = (field.unit[pairs[:, 0]] * field.unit[pairs[:, 1]]).sum(axis=1) > np.cos(np.radians(20))
        lit = field.size[pairs].min(axis=1, initial=np.inf) > peak / 4
        jumps = np.flatnonzero((steps > _CLASH * peak) & (steps > _ABRUPT * beside) & close & lit)
        if len(jumps):
            raise Unreadable(
                f"its field jumps by {100 * steps[jumps[0]] / peak:.0f} % of the peak at "
                f"{field.place(pairs[jumps[0], 1])}, as no far field does; its components or angles may not be those "
                "that its header names"
            )
