"""A horn whose profile turns back along the axis: choke rings, and axial slots."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ..geometry.curve import Curve
from ..geometry.vectors import Array
from .horn import ProfiledHorn, lines

_SIMPLER = 0.02  # of the wall: corners that stand out less are dropped from the outside


@dataclass(frozen=True)
class ChokedHorn(ProfiledHorn):
    """Its mouth is the plane of its foremost point, and its aperture the circle of its last."""

    @cached_property
    def bare(self) -> tuple[Curve, ...]:
        """A wall clear of every slot, and never narrower toward the front, so that it can be turned."""
        wall, lip = self.thickness, self.inside[-1].end
        points = np.vstack([curve.polyline(17) for curve in self.inside]) + np.array([wall, -wall])
        top = self.phase_center_depth
        shadows = [
            shapely.MultiPoint([a, b, (0, a[1]), (0, b[1]), (0, top), (a[0], top), (b[0], top)]).convex_hull
            for a, b in pairwise(points)
        ]
        stock = shapely.clip_by_rect(shapely.union_all(shadows), 0, self.back, 2 * points[:, 0].max(), lip[1])
        ring = shapely.get_coordinates(shapely.simplify(stock, _SIMPLER * wall).exterior)[:-1]
        side = ring[ring[:, 0] > 0]
        return lines(lip, *side[np.lexsort((-side[:, 0], -side[:, 1].round(9)))])

    def crossing(self) -> Array | None:
        """Where its section crosses itself, if it does."""
        section = shapely.Polygon(np.vstack([curve.polyline(17) for curve in self.outline]).round(9))
        reason = shapely.is_valid_reason(section)
        return None if section.is_valid else np.array(reason.partition("[")[2].strip("]").split(), float)
