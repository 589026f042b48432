"""What can be said of a closed outline."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .curve import Curve
from .vectors import Array

if TYPE_CHECKING:
    from shapely import Polygon


def area_of(outline: Sequence[Curve]) -> float:
    """Positive if it runs clockwise."""
    samples = [(*curve.frame(u)[:2], weights) for curve in outline for u, weights in [curve.quadrature()]]
    return -sum(float((point[:, 0] * heading[:, 1]) @ weights) for point, heading, weights in samples)


def as_polygon(outline: Sequence[Curve], samples: int = 129) -> "Polygon":
    import shapely

    return shapely.Polygon(np.vstack([curve.polyline(samples)[:-1] for curve in outline]))


def crossing_itself(outline: Sequence[Curve]) -> Array | None:
    """A place where it crosses or touches itself, if there is one."""
    import shapely

    place = re.search(r"\[(.*)\]", shapely.is_valid_reason(as_polygon(outline)))
    return np.array(place[1].split(), float) if place else None
