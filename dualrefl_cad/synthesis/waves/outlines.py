"""From the variables straight to the outlines that the field solver takes."""

from dataclasses import replace

import numpy as np

from ...design.units import MM_PER
from ...feeds.horn import ProfiledHorn
from ...geometry.vectors import Array
from ...optics.profiles import fitted_face
from ...optics.reshape import with_faces
from ...optics.solver import faces
from ...parts.tracing import surround, traced
from ...simulation.scene import Scene, scene_of
from .answer import design_of, written_points
from .freedom import HORN, MAIN, SUB, Freedom, Shape


class Outliner:
    """One design is written and traced, that of the start. Each shape then replaces its faces and its horn."""

    def __init__(self, freedom: Freedom) -> None:
        self.freedom = freedom
        self.base = traced(design_of(freedom, freedom.shape(np.zeros(freedom.count))), rays=False)

    def scene(self, shape: Shape) -> Scene:
        """Raises `DesignError` for a shape that cannot be built."""
        base, horn = self.base, self.base.loose_horn
        assert horn is not None
        main, sub = (
            fitted_face(self._points(shape, name), None, name, base.scale)[0] if name in shape.runs else face
            for name, face in zip((MAIN, SUB), faces(base.optics), strict=True)
        )
        if HORN in shape.runs and isinstance(horn, ProfiledHorn):
            wall = self._points(shape, HORN)
            horn = replace(horn, points=tuple(map(tuple, wall.tolist())), aperture_diameter=2 * float(wall[-1, 0]))
        horn = replace(horn, phase_center_depth=horn.phase_center_depth + shape.horn_shift)
        optics = with_faces(base.optics, main, sub, str(base.optics.shaped))
        return scene_of(surround(base.design, optics, horn, rays=False))

    def _points(self, shape: Shape, name: str) -> Array:
        return written_points(self.freedom, shape, name) * MM_PER[self.base.scale.unit]
