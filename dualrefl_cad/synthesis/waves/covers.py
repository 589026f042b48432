"""What the search may move of the shroud, its lining and the radome: each size that the brief leaves out."""

import numpy as np

from ...design.entries import value_in
from ...geometry.vectors import Array, left, unit
from ...parts.covers.covering import Covers
from .brief import Brief
from .variables import Variables, path, points

_LENGTHS, _RISES = (0.03, 0.5), (0.01, 0.3)  # of the diameter
_LININGS = 0.25, 1.2  # wavelengths
_WALLS = 0.75, 1.25  # of the wall that reflects least
_SHARES = np.linspace(0, 1, 9)
LENGTH, LINING, WALL, RISE = "shroud.length", "shroud.absorber.thickness", "radome.thickness", "radome.rise"


class Outer:
    def __init__(self, brief: Brief, covers: Covers, variables: Variables) -> None:
        self.radome = covers.radome
        ranges = {
            LENGTH: np.multiply(_LENGTHS, brief.diameter),
            LINING: np.multiply(_LININGS, brief.wave),
            WALL: np.multiply(_WALLS, value_in(covers._asdict(), WALL) or 0),
            RISE: np.multiply(_RISES, brief.diameter),
        }
        self.lengths = {}
        for name, (low, high) in ranges.items():
            if start := value_in(covers._asdict(), name):
                free = value_in(brief.design, name) is None
                self.lengths[name] = variables.lengths(
                    start, *((min(low, start), max(high, start)) if free else (0, 0))
                )

    def shape(self, x: Array) -> dict[str, Array]:
        """By their keys."""
        return {name: lengths.of(x) for name, lengths in self.lengths.items()}

    def ceiling(self, sizes: dict[str, Array], rim: Array) -> Array:
        """(..., n, 2): the radome's inside."""
        radius, z = rim[..., 0] + sizes.get(LINING, 0), rim[..., 1] + sizes.get(LENGTH, 0)
        drop = _SHARES ** (2 if self.radome and self.radome.style == "dome" else 1)
        return points(radius[..., None] * _SHARES, z[..., None] + sizes.get(RISE, 0 * z)[..., None] * (1 - drop))

    def guides(self, sizes: dict[str, Array], rim: Array) -> dict[str, list[Array]]:
        (r, z), found = np.moveaxis(rim, -1, 0), {}
        if LENGTH in sizes:
            bore, top = r + sizes.get(LINING, 0), z + sizes[LENGTH]
            found["shroud"] = [path((r, z), (bore + 1e-3, z), (bore, top))]
            found["absorber"] = [path((r, z), (r, top), (bore + 1e-3, top))]
        if WALL in sizes:
            inside = self.ceiling(sizes, rim)
            found["radome"] = [inside, inside + sizes[WALL][..., None, None] * left(unit(np.gradient(inside, axis=-2)))]
        return found
