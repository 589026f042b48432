"""Drawing an outline."""

import numpy as np
from numpy.typing import ArrayLike

from ...geometry.curve import Curve, line
from ...geometry.vectors import dot, norm, unit
from .shapes import Outline


class Pen:
    """Draws an outline, joining what it is given with straight lines."""

    def __init__(self, first: Curve) -> None:
        self.curves = [first]
        self._gap = 1e-10 * float(abs(first.points).max())

    def to(self, *points: ArrayLike) -> "Pen":
        for point in points:
            start, end = self.curves[-1].end, np.asarray(point, dtype=float)
            if norm(end - start) <= self._gap:
                continue
            last = self.curves[-1]
            if last.kind == "line" and abs(dot(last.normal(0), unit(end - start))) < 1e-12:
                start = self.curves.pop().start  # one face, not two in line
            if norm(end - start) > self._gap:
                self.curves.append(line(start, end))
        return self

    def along(self, *curves: Curve) -> "Pen":
        for curve in curves:
            self.to(curve.start)
            if curve.kind == "line":
                self.to(curve.end)
            else:
                self.curves.append(curve)
        return self

    def closed(self) -> Outline:
        return tuple(self.to(self.curves[0].start).curves)
