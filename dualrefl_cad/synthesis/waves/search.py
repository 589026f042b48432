"""The full-wave optimiser: a short run from each start, a long one from the best, and a strict one to finish."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field

from ...analysis.analyze import analyze
from ...cores import cores
from ...design.schema import Design, scale_of
from ...errors import DesignError, refuse
from ...parts.assembly import assemble
from ..optimum import Optimum, Proof
from .answer import design_of
from .brief import Brief, brief_of
from .descent import Descent, Mapper
from .freedom import Freedom
from .limits import holding
from .outlines import Outliner
from .proof import least_gain, proof_of
from .starts import Start, range_of, starts

_PROOF_STEPS = 30  # the proof takes about as long as this many steps
_SPARE_GAIN = 0.2  # dB over optimize.gain, beyond which a smaller dish is tried
_MOST_DIAMETERS = 4
_TRIAL_STEPS = 14  # enough to tell the starts apart
_FINISH_STEPS, _STRICTER = 12, (4.0, 40.0)  # the penalties' weights, until the limits hold
_TIME_USED = 0.9  # of a server's limit
_NEAR_THE_MATCH, _NEAR_THE_MASK = 1.0, 0.7  # dB, within which a limit counts as holding the result


def _usual_steps(size: float) -> int:
    """270 at 20 wavelengths, and fewer for a larger dish, whose steps are slower and whose start is better."""
    return round(min(max(270 * (20 / size) ** 0.15, 120), 280))


class _OutOfTime(Exception):
    pass


@dataclass
class Search:
    """Counts the steps and the time."""

    progress: Callable[[str], object]
    mapper: Mapper
    budget: float
    limit: float
    """Seconds for the search; and for the search with its proof."""
    began: float = field(default_factory=time.monotonic)
    steps: int = 0
    stage: str = ""
    stopped: str = "steps"
    _last: float = 0.0

    @property
    def cut_short(self) -> bool:
        return self.stopped in ("time", "interrupted")

    def watch(self, descent: Descent) -> None:
        assert descent.best is not None
        self.steps, now = self.steps + 1, time.monotonic() - self.began
        best = descent.best
        figures = (
            f"{best.gain:.2f} dBi, {100 * best.efficiency:.1f} %, return loss {-20 * math.log10(best.echo):.1f} dB"
        )
        self.progress(f"{self.stage}, step {self.steps}: {figures}")
        reserve, self._last = _PROOF_STEPS * (now - self._last) * (self.steps > 1), now
        if now > min(self.budget, _TIME_USED * self.limit - reserve):
            raise _OutOfTime

    def descents(self, brief: Brief, options: list[Start]) -> list[Descent]:
        """Those that could be built, the best first."""
        found: list[Descent] = []
        try:
            self._descend(brief, options, found)
        except _OutOfTime:
            self.stopped = "time"
        except KeyboardInterrupt:
            if not any(descent.best for descent in found):
                raise
            self.stopped = "interrupted"
        ranked = [(descent.best.rank, number) for number, descent in enumerate(found) if descent.best]
        return [found[number] for _, number in sorted(ranked)]

    def _descend(self, brief: Brief, options: list[Start], found: list[Descent]) -> None:
        total = brief.table.steps or _usual_steps(brief.size)
        frequencies, failure, first = brief.frequencies(), None, self.steps
        few = list(dict.fromkeys([frequencies[0], frequencies[-1]]))
        each = max(min(total // 3 // len(options), _TRIAL_STEPS), 1)
        for number, start in enumerate(options[: max(total // 3, 1)], 1):
            self.stage = f"start {number} of {len(options)} ({start.antenna.optics.family})"
            try:
                found.append(Descent(Outliner(Freedom(brief, start)), self.mapper, self.watch))
                found[-1].run(few, each)
            except DesignError as error:
                failure = failure or error
        if not (ranked := [(each.lowest.cost, number) for number, each in enumerate(found) if each.lowest]):
            raise failure or refuse("optimize", "found no start that can be built")
        leader = found[min(ranked)[1]]
        self.stage, left = f"shaping ({leader.freedom.start.antenna.optics.family})", total - (self.steps - first)
        finish = min(left // 6, _FINISH_STEPS)
        self.stopped = "converged" if leader.run(frequencies, left - finish) else "steps"
        self.stage = "finishing"
        for strictness in _STRICTER if finish else ():
            leader.run(brief.frequencies(2), finish, strictness)
            if (leader.best and leader.best.sound) or brief.table.steps:
                break


def by_waves(design: Design, progress: Callable[[str], object], mapper: Mapper | None, limit: float) -> Optimum:
    brief = brief_of(design)
    with _threads() as threads:
        search = Search(progress, mapper or threads, brief.table.seconds or math.inf, limit)
        tries = [_optimum(brief, starts(brief), search)]
        while (wanted := brief.table.gain) and len(tries) < _MOST_DIAMETERS and not search.cut_short:
            spare = [_gain_of(each) - wanted for each in tries]
            if any(0 <= value <= _SPARE_GAIN for value in spare) or (len(tries) > 1 and max(spare) >= 0):
                break
            brief = brief_of(design, brief.diameter * 10 ** ((_SPARE_GAIN / 2 - spare[-1]) / 20))
            family = tries[0].analysis.optics.family
            tries.append(_optimum(brief, [s for s in starts(brief) if s.antenna.optics.family == family], search))
    enough = [each for each in tries if _gain_of(each) >= (brief.table.gain or 0)]
    return min(enough, key=_gain_of) if enough else max(tries, key=_gain_of)


def _gain_of(optimum: Optimum) -> float:
    assert optimum.full_wave is not None
    return least_gain(optimum.full_wave.after)


def _optimum(brief: Brief, options: list[Start], search: Search) -> Optimum:
    descents = search.descents(brief, options)
    freedom, best = descents[0].freedom, descents[0].best
    assert best is not None
    if not best.makeable:
        broken = " and ".join(holding(freedom, best.x, 0))
        cure = "Give it more time" if search.cut_short else "Widen the bounds, or allow more steps"
        raise refuse("optimize", f"found no shape within the limits; the nearest fails on {broken}. {cure}")
    design = design_of(freedom, freedom.shape(best.x))
    assemble(design)
    search.progress("checking the result")
    proof = proof_of(descents[0].outliner, best.x, search.mapper, search.steps, search.stopped)
    families: dict[str, float | None] = dict.fromkeys(brief.table.families or ())
    for descent in reversed(descents):
        assert descent.best is not None
        families[descent.freedom.start.antenna.optics.family] = descent.best.efficiency
    return Optimum(design, analyze(design), _held_by(descents[0], proof), families, proof)


def _held_by(descent: Descent, proof: Proof) -> tuple[str, ...]:
    assert descent.best is not None
    freedom, x, results = descent.freedom, descent.best.x, proof.after.results
    brief, held = freedom.brief, holding(freedom, x)
    diameter = 2 * freedom.shape(x).sub_radius
    for word, end in zip((">=", "<="), range_of(brief, "sub_diameter"), strict=True):
        held += [f"sub_diameter {word} {scale_of(brief.design).show(end)}"] * math.isclose(diameter, end, rel_tol=2e-3)
    if min(result.return_loss_db or 0 for result in results) < brief.return_loss + _NEAR_THE_MATCH:
        held.append(f"return_loss >= {brief.return_loss:g} dB")
    return (*held, *["the mask"] * any(r.mask is not None and r.mask.margin_db < _NEAR_THE_MASK for r in results))


@contextmanager
def _threads() -> Iterator[Mapper]:
    pool = ThreadPoolExecutor(cores())
    try:
        yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)
