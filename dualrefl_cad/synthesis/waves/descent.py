"""Downhill from one start, by Levenberg and Marquardt's method.

The field is singular at a sharp edge of metal, so the slope for a variable that moves one misses a share that sits at
the very tip. So those variables are damped more as steps go wrong, lest they stall all the others.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from ...errors import DesignError
from ...fullwave.machine import blas_threads
from ...geometry.vectors import Array
from .freedom import Freedom
from .model import Stiffness
from .outlines import Outliner
from .trial import Condition, Mapper, Trial, tried

_FIRST_DAMPING, _LEAST_DAMPING, _MOST_DAMPING = 10.0, 0.003, 1e4  # dB for a step of one wavelength
_PATIENCE = 5  # steps, over which progress is judged


@dataclass
class Descent:
    outliner: Outliner
    mapper: Mapper
    watch: Callable[["Descent"], object]
    """Called after each trial; it may raise to end the search."""
    x: Array
    here: Trial | None = None
    best: Trial | None = None
    """Of those under the present conditions, and kept up to date so that a run can be cut short."""
    stiffness: Stiffness = field(default_factory=Stiffness)
    _damping: float = _FIRST_DAMPING
    _on_edges: float = 0.0
    """Further damping, of the variables that move them."""

    @property
    def freedom(self) -> Freedom:
        return self.outliner.freedom

    def look(self, conditions: list[Condition]) -> Trial:
        """Judges the present shape anew, under those conditions."""
        self.here = self.best = tried(self.outliner, self.x, conditions, self.mapper, self.stiffness)
        self.watch(self)
        return self.here

    def stiffen(self, stiffness: Stiffness) -> None:
        assert self.here and self.best
        self.stiffness, self.here, self.best = stiffness, self.here.stiffened(stiffness), self.best.stiffened(stiffness)

    def run(self, steps: int, enough: float, until_sound: bool = False) -> bool:
        """True if it settled: a few steps gained less than `enough` dB."""
        assert self.here is not None
        costs = [self.here.cost]
        self._damping, self._on_edges = min(self._damping, _FIRST_DAMPING), min(self._on_edges, _FIRST_DAMPING)
        for _ in range(steps):
            if until_sound and self.here.sound:
                return True
            self._step(self.here)
            self.watch(self)
            costs.append(self.here.cost)
            if self._damping > _MOST_DAMPING or (len(costs) > _PATIENCE and costs[-1 - _PATIENCE] - costs[-1] < enough):
                return True
        return False

    def _step(self, here: Trial) -> None:
        with blas_threads(1):
            step = here.model.best_step(self._damping + self._on_edges * here.on_edges, *(self.freedom.box - self.x))
        try:
            trial = tried(self.outliner, self.x + step, here.conditions, self.mapper, self.stiffness)
        except DesignError:
            self._damping *= 4
            return
        # Nielsen's rule: the better the model foretold the step, the longer the next may be.
        agreement = (here.cost - trial.cost) / max(here.cost - here.model.cost(step), 1e-9)
        factor = max(1 / 3, 1 - (2 * agreement - 1) ** 3) if agreement > 0 else 4
        self._damping = max(self._damping * factor, _LEAST_DAMPING)
        self._on_edges = min(max(self._on_edges, self._damping) * factor**2, _MOST_DAMPING)
        if agreement > 0:
            self.here, self.x = trial, trial.x
        if self.best is None or trial.rank < self.best.rank:
            self.best = trial
