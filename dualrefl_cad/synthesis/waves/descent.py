"""Down the adjoint gradient, by L-BFGS, with the limits as penalties."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from ...design.units import LIGHT_SPEED
from ...errors import DesignError
from ...feeds.horn_field import guide_of
from ...geometry.vectors import Array
from ...simulation.result import ELEVATION
from .freedom import Freedom
from .limits import holding, penalty
from .outlines import Outliner
from .probe import Probe, Reading, read

Mapper = Callable[[Callable[[Probe], Reading], Iterable[Probe]], Iterable[Reading]]
_SOFTNESS = 0.04  # dB: frequencies this near the worst share its weight
_ECHO_MARGIN = 0.93  # of the |S11| allowed
_ECHO_HELD = 0.985  # of it, which leaves room for the finer mesh of the proof
_ECHO_STIFFNESS = 12.0  # dB: a return loss 3 dB short of 20 then costs as much as 0.3 dB of gain
_MASK_SAMPLES = 20  # angles for each wavelength of diameter: six to a sidelobe
_STALLED = 1e-3  # dB
_MEMORY, _LINE_TRIALS = 40, 6  # L-BFGS keeps about a step for each variable, and gives up early on a line
_STRIDE = 0.03  # wavelengths: the length of the first step


class _Spent(Exception):
    """The run's steps are."""


class Trial(NamedTuple):
    x: Array
    cost: float
    gradient: Array
    least: float
    """The goal's least across the band, in dB."""
    gain: float
    efficiency: float
    """The least of each, with the mismatch."""
    echo: float
    """The greatest |S11|."""
    makeable: bool
    """It keeps the limits on its shape."""
    sound: bool
    """It holds the return loss and the mask too."""

    @property
    def rank(self) -> tuple[bool, bool, float]:
        return not self.makeable, not self.sound, -self.least if self.sound else self.cost


def judged(outliner: Outliner, x: Array, frequencies: list[float], mapper: Mapper, strictness: float = 1.0) -> Trial:
    """Raises `DesignError` for a shape that cannot be built."""
    freedom = outliner.freedom
    brief, shape = freedom.brief, freedom.shape(x)
    scene = outliner.scene(shape)
    settings, horn, scale = brief.design.simulate, scene.antenna.horn, scene.antenna.scale
    assert horn is not None
    elevation = ELEVATION if not settings or settings.elevation is None else settings.elevation
    noise = (elevation, (settings and settings.receiver_temperature) or 0.0) if brief.goal == "g_over_t" else None

    def probe(frequency: float) -> Probe:
        wave, degrees = LIGHT_SPEED / frequency, np.linspace(0, 180, round(_MASK_SAMPLES * brief.size))
        mask = (brief.mask, brief.diameter, degrees) if brief.mask else None
        return Probe(
            scene.outlines,
            guide_of(horn, wave, scale),
            frequency,
            noise,
            mask,
            brief.design.feed.polarization in ("rhcp", "lhcp"),
        )

    readings, roles = list(mapper(read, map(probe, frequencies))), np.array([*(part.role for part in scene.parts), ""])
    goals, echoes, excesses = np.transpose([reading.figures for reading in readings])
    if brief.goal == "efficiency":  # as the gain that it would give at the band's lower end
        goals = goals - 20 * np.log10(np.divide(frequencies, brief.band[0]))
    slopes = np.array([freedom.gradient(shape, each.points, roles[each.owners], each.changes) for each in readings])

    shares = np.exp((goals.min() - goals) / _SOFTNESS)
    allowed = 10 ** (-brief.return_loss / 20)
    over = (echoes - _ECHO_MARGIN * allowed).clip(0) / math.sqrt(allowed)
    stiffness, (bound, push) = _ECHO_STIFFNESS * strictness / len(goals), penalty(freedom, x)
    cost = (
        _SOFTNESS * math.log(shares.mean())
        - goals.min()
        + stiffness * float(over @ over)
        + strictness * (excesses.mean() + bound)
    )
    weights = [
        -shares / shares.sum(),
        2 * stiffness * over / math.sqrt(allowed),
        np.full(len(goals), strictness / len(goals)),
    ]
    makeable = not holding(freedom, x, 0)
    sound = echoes.max() <= _ECHO_HELD * allowed and max(each.over_the_mask for each in readings) <= 0
    return Trial(
        x,
        float(cost),
        np.einsum("fvk,kf->v", slopes, weights) + strictness * push,
        float(goals.min()),
        min(each.gain for each in readings),
        min(
            10 ** (r.gain / 10) / (math.pi * brief.diameter * f / LIGHT_SPEED) ** 2
            for r, f in zip(readings, frequencies, strict=True)
        ),
        float(echoes.max()),
        makeable,
        bool(sound and makeable),
    )


@dataclass
class Descent:
    """Of one start. `best` is of the latest run, and is kept up to date so that a run can be cut short."""

    outliner: Outliner
    mapper: Mapper
    watch: Callable[["Descent"], object]
    """Called after each step; it may raise to end the search."""
    best: Trial | None = None
    lowest: Trial | None = field(default=None, repr=False)
    """By cost, from which the next run goes on."""

    @property
    def freedom(self) -> Freedom:
        return self.outliner.freedom

    def run(self, frequencies: list[float], steps: int, strictness: float = 1.0) -> bool:
        """Starts afresh each time that L-BFGS stalls, until that gains nothing (True) or the steps are spent."""
        x, left, fresh = self.lowest.x if self.lowest else np.zeros(self.freedom.count), steps, True

        def cost(scaled: Array) -> tuple[float, Array]:
            nonlocal left, fresh
            if not left:
                raise _Spent
            left -= 1
            try:
                trial = judged(self.outliner, scaled * _STRIDE, frequencies, self.mapper, strictness)
            except DesignError:
                if fresh or self.lowest is None:
                    raise
                return self.lowest.cost + 1, -self.lowest.gradient * _STRIDE
            self.best = trial if fresh or self.best is None or trial.rank < self.best.rank else self.best
            self.lowest = trial if fresh or self.lowest is None or trial.cost < self.lowest.cost else self.lowest
            fresh = False
            self.watch(self)
            return trial.cost, trial.gradient * _STRIDE

        before, options = (
            math.inf,
            {"maxcor": _MEMORY, "maxls": _LINE_TRIALS, "maxfun": steps, "maxiter": steps, "ftol": 1e-9},
        )
        try:
            while True:
                minimize(
                    cost,
                    x / _STRIDE,
                    jac=True,
                    method="L-BFGS-B",
                    bounds=np.array(self.freedom.box) / _STRIDE,
                    options=options,
                )
                assert self.lowest is not None
                if self.lowest.cost > before - _STALLED:
                    return True
                x, before = self.lowest.x, self.lowest.cost
        except _Spent:
            return False
