"""What the spread of a plastic's permittivity costs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ..fullwave.bodies import Bodies
from ..geometry.vectors import Array
from .losses import as_loss
from .scene import Scene

if TYPE_CHECKING:
    from ..fullwave.solve import Solution

SPREAD = 0.02


@dataclass(frozen=True)
class PermittivityCost:
    """With every plastic but the absorber 2 % higher, and then 2 % lower."""

    frequency: float
    gain_db: float
    """The greater loss of the two."""
    return_loss_db: float | None
    """The lesser of the two."""


def with_spread(scene: Scene, permittivities: Array, sign: int) -> Array:
    """Of each medium. No permittivity falls under 1."""
    factors = np.array([1, *(1 + sign * SPREAD * (part.role != "absorber") for part in scene.plastic)])
    return np.asarray(permittivities * np.maximum(factors, 1 / permittivities.real))


def cost_of(
    scene: Scene, bodies: Bodies, nominal: "Solution", frequency: float, solve: "Callable[[Bodies], Solution]"
) -> PermittivityCost | None:
    if all(part.role == "absorber" for part in scene.plastic):
        return None
    found = [solve(replace(bodies, permittivities=with_spread(scene, bodies.permittivities, sign))) for sign in (1, -1)]
    weakest = min(abs(each.pattern.terms[0].sum()) for each in found) / abs(nominal.pattern.terms[0].sum())
    echo = as_loss(max(abs(each.reflections[0]) for each in found) ** 2) if bodies.port else None
    return PermittivityCost(frequency, max(as_loss(weakest**2), 0.0), echo)
