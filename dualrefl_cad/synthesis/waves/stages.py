"""The stages of one search. Each leaves `leader` the best so far, so that any can be cut short."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...errors import DesignError, refuse
from .brief import Brief
from .chokes import own_chokes, places_for
from .descent import Descent
from .freedom import Freedom
from .model import Stiffness
from .outlines import Outliner
from .pace import Pace, work_of
from .starts import Start
from .trial import Condition, Mapper, Trial, tried

_SOFT, _FIRM = Stiffness(mask=0.1), Stiffness(mask=1.0, echo=2.0)  # a soft mask lets the beam form first
_HEATS = ((9, 3), (14, 2))  # steps for each start, and how many of them go on
_SCOUTED = 5  # frequencies, at most
_SHAPING_STEPS, _CHOKE_STEPS, _COVER_STEPS, _HOLDING_STEPS = 60, 15, 25, 10
_LIKELY = 0.6  # of those, in a usual search
_ROUGHLY, _CLOSELY = 0.03, 0.005  # dB that a few steps must gain for a stage to go on
_WORTH_A_PART = 0.05  # dB
_STIFFER = 4.0
_WITHIN_REACH = 2.5  # dB over the mask; further off, a stiffer penalty only spends gain
_WORTH_ADDING = 0.3  # dB, by which a condition must fail worse than those that fail already
_MOST_STIFFENINGS, _MOST_EXCHANGES = 4, 3
_CHECKED = 3  # frequencies in the band's check for each of the search's
_MOST_ADDED = 6  # conditions, in one exchange
_WORTH_THE_SPREAD = 0.15  # dB of gain, for limits that hold at either end of the permittivity's
_PROOF_SOLVES, _PROOF_A_FREQUENCY = 30, 8
STARTS, SHAPING, CHOKES, COVERS, HOLDING = (
    "comparing starts",
    "shaping",
    "trying chokes",
    "fitting the covers",
    "holding the band",
)
PROOF = "checking the result"


@dataclass
class Search:
    brief: Brief
    mapper: Mapper
    pace: Pace
    scouts: list[Descent] = field(default_factory=list)
    leader: Descent | None = None
    settled: bool = False
    """The shaping levelled off within its steps."""

    @property
    def conditions(self) -> list[Condition]:
        return [Condition(each) for each in self.brief.frequencies()]

    @property
    def _finalists(self) -> int:
        """A leader can stall. Bare metal with no mask is so quick to shape that the runner-up goes to the end too."""
        design = self.brief.design
        return 1 if design.support or design.shroud or design.radome or self.brief.mask else _HEATS[-1][1]

    def best(self) -> Descent | None:
        return self.leader or min((each for each in self.scouts if each.best), key=_rank, default=None)

    def run(self, starts: list[Start]) -> None:
        self.pace.expect(self._plan(len(starts)), self.brief.table.steps)
        finalists = self._compare(starts)[: self._finalists]
        self.leader = finalists[0]
        for each in finalists:
            settled = self._shape(each)
            if _cost(each) <= _cost(self.leader):
                self.leader, self.settled = each, settled
        self._add_chokes(self.leader)
        self._cover(self.leader)
        self._hold(self.leader)

    def _watch(self, descent: Descent) -> None:
        self.pace.offer(self.best())
        self.pace.watch(descent)

    def _plan(self, starts: int) -> dict[str, float]:
        design, count = self.brief.design, len(self.conditions)
        covered, (first, further), (second, _) = bool(design.shroud or design.radome), *_HEATS
        holding = _MOST_EXCHANGES * _HOLDING_STEPS if design.support or self.brief.mask else _CHECKED
        return {
            STARTS: (first * starts + second * min(further, starts) * (starts > 1)) * min(count, _SCOUTED),
            SHAPING: _LIKELY * _SHAPING_STEPS * count * min(self._finalists, starts),
            CHOKES: _CHOKE_STEPS * count,
            COVERS: work_of(_COVER_STEPS * count, covered) * covered,
            HOLDING: work_of(holding * count, covered),
            PROOF: work_of(_PROOF_SOLVES + _PROOF_A_FREQUENCY * count, covered),
        }

    def _descent(self, freedom: Freedom, like: Descent | None = None) -> Descent:
        """From the start, or from where another has got to."""
        x = np.pad(like.x, (0, freedom.count - len(like.x))) if like else np.zeros(freedom.count)
        stiffness = like.stiffness if like else _SOFT
        return Descent(Outliner(freedom, bare=True), self.mapper, self._watch, x, stiffness=stiffness)

    def _compare(self, starts: list[Start]) -> list[Descent]:
        """In heats, at a few frequencies. The best first."""
        every, failure = self.conditions, None
        few = [every[k] for k in np.linspace(0, len(every) - 1, min(len(every), _SCOUTED)).round().astype(int)]
        starts = starts[: max(self.pace.allows(len(starts), 1 / 3), 1)]
        for start in starts:
            self.pace.begin(STARTS, start.name)
            try:
                self.scouts.append(self._descent(Freedom(self.brief, start, own_chokes(self.brief.design))))
                self.scouts[-1].look(few)
            except DesignError as error:
                failure = failure or error
        if not (racing := [each for each in self.scouts if each.best]):
            raise failure or refuse("optimize", "found no start that can be built")
        for steps, places in _HEATS:
            steps = self.pace.allows(steps, 1 / 5 / len(racing)) * (len(racing) > 1)
            for each in racing:
                self.pace.begin(STARTS, each.freedom.start.name)
                each.run(steps, _ROUGHLY / 2)
                each.stiffen(_FIRM)
            racing = sorted(racing, key=_cost)[:places]
        return racing

    def _shape(self, leader: Descent) -> bool:
        self.pace.begin(SHAPING, leader.freedom.start.name)
        if leader.here and leader.here.conditions != self.conditions:
            leader.look(self.conditions)
        return leader.run(self.pace.allows(_SHAPING_STEPS, 0.7), _ROUGHLY if leader.outliner.bare else _CLOSELY)

    def _add_chokes(self, plain: Descent) -> None:
        """They are tried where there is a mask to meet or noise to keep out, and each must earn its place."""
        freedom, brief = plain.freedom, self.brief
        places = places_for(freedom.metal, freedom.covers.support.style if freedom.covers.support else None)
        for place in places if brief.mask or brief.noise else ():
            assert self.leader is not None
            self.pace.begin(CHOKES, place)
            if not (steps := self.pace.allows(_CHOKE_STEPS, 1 / 4)):
                return
            try:
                choked = self._descent(
                    Freedom(brief, freedom.start, (*self.leader.freedom.chokes.sizes, place)), self.leader
                )
                choked.look(self.conditions)
            except DesignError:  # there is no room for it
                continue
            choked.run(steps, _ROUGHLY)
            if _cost(choked) < _cost(self.leader) - _WORTH_A_PART:
                self.leader = choked

    def _cover(self, leader: Descent) -> None:
        if leader.outliner.bare:
            self.pace.begin(COVERS)
            leader.outliner = Outliner(leader.freedom)
            leader.look(self.conditions)
            leader.run(self.pace.allows(_COVER_STEPS, 1 / 2), _ROUGHLY)

    def _hold(self, leader: Descent) -> None:
        """Remez's exchange: the band is checked closely, and the conditions that fail worst join the search's."""
        self.pace.begin(HOLDING)
        self._tighten(leader)
        close = [Condition(each) for each in self.brief.frequencies(_CHECKED)]
        self._exchange(leader, close)
        if leader.outliner.has_plastic and _here(leader).sound:
            hardy = replace(leader)
            self._exchange(hardy, [Condition(each, sign) for sign in (1, -1) for each in self.brief.frequencies()])
            if hardy.x is not leader.x:
                self._exchange(hardy, close)
            if _here(hardy).sound and _nominal(hardy).gain > _nominal(leader).gain - _WORTH_THE_SPREAD:
                self.leader = hardy

    def _exchange(self, descent: Descent, conditions: list[Condition]) -> None:
        for _ in range(_MOST_EXCHANGES):
            here = _here(descent)
            if not (others := [each for each in conditions if each not in here.conditions]):
                return
            check = tried(descent.outliner, here.x, others, self.mapper, descent.stiffness)
            if not (failing := _failing(check, here)):
                return
            descent.here = descent.best = here.joined(check.under(failing))
            self._tighten(descent)

    def _tighten(self, descent: Descent) -> None:
        """The penalties stiffen until the limits hold, but not for a mask that is out of reach."""
        for _ in range(_MOST_STIFFENINGS):
            descent.run(_HOLDING_STEPS, _ROUGHLY, until_sound=True)
            here, (mask, echo) = _here(descent), descent.stiffness
            for_mask, for_echo = (
                not here.masked and here.worst[1] > -_WITHIN_REACH,
                not (here.matched and here.makeable),
            )
            if not (for_mask or for_echo):
                break
            descent.stiffen(Stiffness(mask * _STIFFER**for_mask, echo * _STIFFER**for_echo))
        assert descent.best is not None
        descent.here, descent.x = descent.best, descent.best.x


def _failing(check: Trial, here: Trial) -> list[int]:
    """The numbers of the conditions under which a limit is passed, and by more than at present; the worst first."""
    excesses = np.array([check.under([k]).excesses for k in range(len(check.conditions))])
    beyond = (excesses - np.where(here.excesses > 0, here.excesses + _WORTH_ADDING, 0)).max(axis=1)
    return [int(k) for k in np.argsort(-beyond)[:_MOST_ADDED] if beyond[k] > 0]


def _here(descent: Descent) -> Trial:
    assert descent.here is not None
    return descent.here


def _nominal(descent: Descent) -> Trial:
    here = _here(descent)
    return here.under([k for k, each in enumerate(here.conditions) if not each.spread])


def _cost(descent: Descent) -> float:
    return _here(descent).cost


def _rank(descent: Descent) -> tuple[bool, bool, float]:
    assert descent.best is not None
    return descent.best.rank
