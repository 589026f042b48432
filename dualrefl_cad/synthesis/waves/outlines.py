"""From the variables straight to the outlines that the field solver takes."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...design import schema
from ...design.fields import Pairs
from ...design.units import MM_PER
from ...feeds.horn import ProfiledHorn
from ...geometry.vectors import Array
from ...optics.profiles import fitted_face
from ...optics.reshape import with_faces
from ...optics.solver import faces
from ...parts.tracing import surround, traced
from ...simulation.scene import Scene, scene_of
from .answer import cover_values, design_of, run_points, written
from .freedom import Freedom, Shape
from .metal import HORN, MAIN, SUB
from .reading import Envelope

_MASK_SAMPLES, _FINER = 20, 8  # angles for each wavelength of diameter: six to a sidelobe
_IN_FRONT = 30.0  # degrees, within which a shroud changes little


class Outliner:
    """One design is written and traced, that of the start. Each shape then replaces what moves in it."""

    def __init__(self, freedom: Freedom, bare: bool = False) -> None:
        """A `bare` one has no radome or shroud, which makes it three times as quick."""
        covers = freedom.covers
        self.freedom, self.bare = freedom, bare and bool(covers.shroud or covers.radome)
        self.covered = bool(covers.shroud or covers.radome) and not bare
        self.has_plastic = bool(covers.support or covers.radome or freedom.brief.design.bodies)
        self.base = traced(design_of(freedom, freedom.shape(np.zeros(freedom.count))), rays=False)
        self._envelopes: dict[float, Envelope] = {}

    def scene(self, shape: Shape) -> Scene:
        """Raises `DesignError` for a shape that cannot be built."""
        base, horn, runs = self.base, self.base.loose_horn, shape.metal.runs
        assert horn is not None
        main, sub = (
            fitted_face(self._as_written(run_points(shape, name)), None, name, base.scale)[0] if name in runs else face
            for name, face in zip((MAIN, SUB), faces(base.optics), strict=True)
        )
        if HORN in runs and isinstance(horn, ProfiledHorn):
            wall = self._as_written(run_points(shape, HORN))
            horn = replace(horn, points=_pairs(wall), aperture_diameter=2 * float(wall[-1, 0]))
        horn = replace(horn, phase_center_depth=horn.phase_center_depth + float(shape.metal.horn_shift))
        design = base.design
        for field, value in cover_values(shape).items():
            design = _with(
                design, field.split("."), _pairs(value) if (value := self._as_written(value)).ndim else float(value)
            )
        if self.bare:
            design = schema.replace(design, shroud=None, radome=None)
        return scene_of(surround(design, with_faces(base.optics, main, sub, str(base.optics.shaped)), horn, rays=False))

    def _as_written(self, lengths: Array) -> Array:
        return np.asarray(written(self.freedom, lengths) * MM_PER[self.base.scale.unit])

    def envelope(self, frequency: float) -> Envelope | None:
        """Evenly spaced angles, with those at which the mask starts or steps."""
        brief = self.freedom.brief
        if brief.mask and frequency not in self._envelopes:
            degrees = np.linspace(0, 180, _FINER * round(_MASK_SAMPLES * brief.size) + 1)
            jumps = (
                abs(np.diff(np.nan_to_num(brief.mask.limits(frequency, brief.diameter, degrees, 0), nan=1e3))).max(
                    axis=0
                )
                > 1
            )
            jumps = np.convolve(jumps, np.ones(4))[1:-1] > 0
            chosen = (np.arange(len(degrees)) % _FINER == 0) | jumps
            if self.bare and self.freedom.covers.shroud:
                chosen &= degrees < _IN_FRONT
            circular = brief.design.feed.polarization in ("rhcp", "lhcp")
            self._envelopes[frequency] = Envelope(brief.mask, brief.diameter, degrees[chosen], circular)
        return self._envelopes.get(frequency)


def _pairs(points: Array) -> Pairs:
    return tuple(map(tuple, points.tolist()))


def _with(table: Any, steps: list[str], value: object) -> Any:
    """A copy with one value replaced, unchecked."""
    if not steps:
        return value
    if isinstance(table, tuple):
        return tuple(_with(each, steps[1:], value) if each.name == steps[0] else each for each in table)
    return schema.replace(table, **{steps[0]: _with(getattr(table, steps[0]), steps[1:], value)})
