"""The choice between the two optimisers."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from ..design.attachments import contents
from ..design.schema import Design, replace, with_files
from ..errors import refuse
from .optimum import Keep, Optimum
from .rays.search import by_rays

if TYPE_CHECKING:
    from .waves.trial import Mapper

_WAVE_KEYS = ("goal", "gain", "return_loss", "keep", "min_radius", "steps", "seconds")


def optimize(
    design: Design, *, progress: Callable[[str], object] | None = None, start: Design | None = None
) -> Optimum:
    """Search as the design's [optimize] table says. The answer is the same on every run, unless time cuts it short.

    The full-wave method calls `progress` with a few words at each step, and on Ctrl-C returns the best so far. It goes
    on from `start`, an earlier result, with the design's bands and its [optimize] and [simulate] tables.
    """
    return optimum_of(resumed(design, start) if start else design, progress)


def resumed(design: Design, start: Design) -> Design:
    if not is_by_waves(design):
        raise refuse("optimize.method", 'must be "full-wave" to go on from an earlier result')
    if design.units != start.units:
        raise refuse("units", f'= "{design.units}" must be those of the result to go on from, "{start.units}"')
    asked = {name: getattr(design, name) for name in ("frequency", "band", "optimize", "simulate")}
    return with_files(replace(start, **asked), contents(design) | contents(start, but="simulate.mask"))


def is_by_waves(design: Design) -> bool:
    return bool(design.optimize and design.optimize.method == "full-wave")


def optimum_of(
    design: Design,
    progress: Callable[[str], object] | None,
    mapper: "Mapper | None" = None,
    limit: float = math.inf,
    keep: Keep | None = None,
) -> Optimum:
    """`mapper` spreads the frequencies over a cluster. `limit` is in seconds, for the search and its proof."""
    if is_by_waves(design):
        from .waves.search import by_waves

        return by_waves(design, progress or (lambda _: None), mapper, limit, keep)
    for name in _WAVE_KEYS:
        if getattr(design.optimize, name, None) is not None:
            raise refuse(f"optimize.{name}", 'needs optimize.method = "full-wave"')
    for name, table in (("main", design.main), ("sub", design.sub)):
        if table.profile:
            raise refuse(f"{name}.profile", 'is no conic, so it needs optimize.method = "full-wave"')
    if design.shaping:
        raise refuse("shaping", "has no effect on the ray optimiser, which compares conics; add it to the result")
    return by_rays(design)
