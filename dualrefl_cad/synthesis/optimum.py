"""What an optimiser returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..analysis.analyze import Analysis
from ..design.schema import Design
from ..errors import DesignWarning

if TYPE_CHECKING:
    from ..simulation.simulate import Simulation

Keep = Callable[[Design], object]
"""Takes the best design so far, whose figures are not yet checked."""


@dataclass(frozen=True)
class Allowance:
    """The worst that imperfect parts give, at the search's frequencies."""

    gain_db: float
    """Lost, of the least gain or G/T."""
    return_loss_db: float
    mask_margin_db: float | None


@dataclass(frozen=True)
class Proof:
    """The full-wave optimiser's result, solved afresh."""

    before: "Simulation | None"
    """The start, with conics and a plain horn; None if that cannot be built."""
    after: "Simulation"
    """Its `results` are with fine accuracy; its `worst` and `curves` cover the whole of each band."""
    tolerance: float
    """The drawing's profile tolerance, in mm."""
    tolerance_loss_db: float
    """The most that the least gain fell, for faces that wander across that zone."""
    steps: int
    stopped: str
    """Why the search ended: "converged", "steps", "time" or "interrupted"."""
    warnings: tuple[DesignWarning, ...]
    """What was asked for and not reached."""
    at_tolerance: Allowance | None = None
    """With faces that wander across the drawing's zone."""
    at_spread: Allowance | None = None
    """With the plastics' permittivity 2 % off; None without plastic."""


@dataclass(frozen=True)
class Optimum:
    design: Design
    """Ready to export."""
    analysis: Analysis
    held_by: tuple[str, ...]
    """The bounds that keep it from being better, such as "edge_angle <= 60°"."""
    families: dict[str, float | None]
    """The best total efficiency of each family tried; None where nothing fits.

    By waves it is the least in the band, with the mismatch, and only the best family's search is run to its end.
    """
    full_wave: Proof | None = None
