"""What fills space, in any unit and for all frequencies: outlines of metal and of plastic, as chains between media."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.curve import Curve
from ..geometry.overlay import EMPTY, Piece, linked, overlay
from ..geometry.union import boundaries
from ..geometry.vectors import Array
from .elements import AIR, METAL, Stretch

_TOUCHING = 1e-9  # of the whole's size


class Medium(NamedTuple):
    outline: Sequence[Curve]
    permittivity: complex
    """Relative; a loss makes its imaginary part negative."""


@dataclass(frozen=True, eq=False)
class Layout:
    """Outlines run clockwise, and are numbered metal first. Metal wins over plastic, and an earlier over a later."""

    metal: Sequence[Sequence[Curve]]
    """A waveguide is in the last."""
    plastic: Sequence[Medium] = ()
    overlapping: bool = False
    """Whether metal may cross metal. If not, and with no plastic, it may be a sheet of no thickness."""

    @property
    def permittivities(self) -> Array:
        """Of each medium."""
        return np.array([1, *(each.permittivity for each in self.plastic)], complex)

    @cached_property
    def chains(self) -> list[list[Stretch]]:
        """Raises `Tangled` where two outlines all but coincide."""
        if not (self.plastic or self.overlapping):
            figures = [[curve for curve in outline if curve.arcs[..., 0].any()] for outline in self.metal]
            size = max(abs(curve.points).max() for figure in figures for curve in figure)
            return [[Stretch(*each) for each in chain] for chain in boundaries(figures, _TOUCHING * size)]
        groups: dict[tuple[int, int], list[Piece]] = {}
        for piece in overlay([*self.metal, *(each.outline for each in self.plastic)]):
            left, right = self._medium(piece.left), self._medium(piece.right)
            if left != METAL:
                groups.setdefault((METAL, METAL) if right == METAL else (left, right), []).append(piece)
        return [
            [Stretch(curve, right, self._medium(left), self._medium(right)) for curve, left, right in chain]
            for pieces in groups.values()
            for chain in linked(pieces)
        ]

    def _medium(self, figure: int) -> int:
        return AIR if figure == EMPTY else METAL if figure < len(self.metal) else figure - len(self.metal) + 1
