"""A far field as its file holds it."""

from dataclasses import dataclass

import numpy as np

from ...errors import DesignWarning
from ...geometry.vectors import Array

SPHERICAL = ("theta-phi", "theta-phi own")
"""Programs differ where θ is negative or over 180°: some carry θ̂ and φ̂ on through the pole, and some do not."""


class Unreadable(Exception):
    """Carries the cause, with its line where there is one."""


@dataclass(frozen=True, eq=False)
class Scan:
    """Samples in any order."""

    angles: Array
    """(n, 2): the grid's two coordinates, such as θ and φ in degrees."""
    values: Array
    """(n, 2), complex: the field's components; or (n, 1), for a level with no polarisation."""
    bases: tuple[str, ...]
    """What the components may refer to, the likeliest first; see `sphere.basis`. Empty for a level."""
    grid: str = "theta-phi"
    frequency: float | None = None
    absolute: bool = False
    """|E|² is the gain."""
    planes: bool = False
    """φ = 0° and 90° stand for the E and H planes, whatever the polarisation."""
    warnings: tuple[DesignWarning, ...] = ()


def from_circular(right: Array, left: Array) -> Array:
    """The two linear components, where E_rhc = (E_h + jE_v)/√2."""
    return np.asarray(np.column_stack([right + left, -1j * (right - left)]) / np.sqrt(2))


def as_gain(field: Array, gain_db: Array) -> tuple[Array, bool]:
    """The field scaled to a column of gains beside it, if the two are in proportion; and whether they are."""
    power = (abs(field) ** 2).sum(axis=1)
    strong = power > 0.01 * power.max()
    offsets = gain_db[strong] - 10 * np.log10(power[strong])
    if not strong.any() or np.ptp(offsets) > 0.1 or abs(offsets).max() > 600:
        return field, False
    return field * 10 ** (offsets.mean() / 20), True
