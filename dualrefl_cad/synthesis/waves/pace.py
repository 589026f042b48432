"""Counts a search's steps and time, and says how it is getting on."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ..optimum import Keep
from .answer import design_of
from .descent import Descent

_TIME_USED = 0.9  # of a server's limit
_KEEP_EVERY = 2.0  # seconds
_COVERED = 3.0  # the work of a solve with a shroud or radome, over that of one without


class Stopped(Exception):
    """Its one argument says why: "steps" or "time"."""


def work_of(solves: float, covered: bool) -> float:
    return solves * (_COVERED if covered else 1.0)


@dataclass
class Pace:
    progress: Callable[[str], object]
    budget: float
    limit: float
    """Seconds for the search; and for the search with its proof."""
    keep: Keep | None = None
    began: float = field(default_factory=time.monotonic)
    steps: int = 0
    last_step: float = math.inf
    stopped: str = "converged"
    _stage: str = ""
    _plan: dict[str, float] = field(default_factory=dict)
    """The work that each stage to come is likely to take, the proof last."""
    _done: float = 0.0
    _first: tuple[float, float] | None = None
    """The seconds and work of the first step, which loads the solver and so says nothing of the pace."""
    _kept: float = -math.inf

    @property
    def cut_short(self) -> bool:
        return self.stopped in ("time", "interrupted")

    def expect(self, plan: dict[str, float], steps: int | None) -> None:
        self._plan, self.last_step = plan, self.steps + (steps or math.inf)

    def begin(self, stage: str, detail: str = "") -> None:
        while next(iter(self._plan)) != stage:
            del self._plan[next(iter(self._plan))]
        self._stage = f"{stage} ({detail})" if detail else stage

    def allows(self, steps: int, share: float) -> int:
        """So many steps, or that share of those that are left."""
        return int(min(steps, share * (self.last_step - self.steps)))

    def offer(self, leader: Descent | None) -> None:
        """Hands over the best so far, now and then, to a caller who may not wait for the end."""
        best, now = leader.best if leader else None, time.monotonic()
        if self.keep and leader and best and best.makeable and now > self._kept + _KEEP_EVERY:
            self._kept = now
            self.keep(design_of(leader.freedom, leader.freedom.shape(best.x)))

    def watch(self, descent: Descent) -> None:
        assert descent.best is not None
        work = work_of(len(descent.best.conditions), descent.outliner.covered)
        stage, *_, proof = self._plan
        self.steps, self._done, self._plan[stage] = self.steps + 1, self._done + work, max(self._plan[stage] - work, 0)
        now = time.monotonic() - self.began
        self._first = self._first or (now, work)
        rate = (now - self._first[0]) / (self._done - self._first[1]) if self.steps > 1 else 0.0
        for_the_proof = rate * self._plan[proof]
        end = min(self.budget, _TIME_USED * self.limit - for_the_proof)
        left = min(rate * sum(self._plan.values()), max(end - now, 0) + for_the_proof)
        estimate = f"; about {_spoken(left)} left" if rate else ""
        self.progress(f"{self._stage}, step {self.steps}: {_figures(descent)}{estimate}")
        if now > end:
            raise Stopped("time")
        if self.steps >= self.last_step:
            raise Stopped("steps")


def _figures(descent: Descent) -> str:
    best = descent.best
    assert best is not None
    echo, margin = best.worst
    words = f"{best.gain:.2f} dBi, {100 * best.efficiency:.1f} %, return loss {-20 * math.log10(echo):.1f} dB"
    if descent.freedom.brief.mask:
        words += f", margin to the mask {margin:+.1f} dB"
    return words + ", as yet without its shroud or radome" * descent.outliner.bare


def _spoken(seconds: float) -> str:
    return f"{5 * math.ceil(seconds / 5)} s" if seconds < 90 else f"{seconds / 60:.0f} min"
