"""From the values that a design gives, which may be more than enough, to a set that is just enough.

Published tables give more values than are needed, each rounded. The most precise sufficient set is solved, and every
other value must agree with the result to the digits given.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..design.choices import CLASSICAL, STRAIGHT
from ..design.units import MM_PER, Scale, last_digit
from ..errors import DesignError, DesignWarning, Problem, refuse
from ..geometry.vectors import Array
from .conics import Inputs
from .inverse import FIVE, candidates, slopes_at
from .words import is_length, measure, show

_TYPICAL = {  # an ordinary antenna of any family, on which to test values for independence
    "main_diameter": 100.0,
    "sub_diameter": 11.0,
    "blockage_diameter": 13.0,
    "edge_angle": 27.0,
    "path_length": 83.0,
}
_BLOCKAGE = "blockage_diameter"
_TOO_FEW = "optics has too few values"
_EXACT = 1e-9  # relative differences under this are rounding in the arithmetic


class Prescription(NamedTuple):
    values: dict[str, float]
    """Just enough."""
    near: Inputs | None = None
    """The antenna that the spare values point to, where `values` fit several."""
    notes: tuple[DesignWarning, ...] = ()


def sufficient(family: str, given: dict[str, float], scale: Scale) -> Prescription:
    four = [name for name in FIVE if name != _BLOCKAGE]
    if set(four) <= set(given) <= set(FIVE):
        return Prescription(given)
    fixed = {_BLOCKAGE: given.get(_BLOCKAGE, 0.0)} if family in CLASSICAL or given.get(_BLOCKAGE) == 0 else {}
    names = [name for name in given if name not in fixed]
    # The blockage follows the subreflector, unless it is given, or enough is given to find it.
    narrow, wide = (_Rank(family, fixed, free) for free in (four, four if fixed else list(FIVE)))
    apart = wide.of(names) == 5 and not set(four) <= set(names)
    options = [wide] if _BLOCKAGE in names or (apart and len(names) == 5) else [narrow, wide][: 1 + apart]
    rank, failure = options[0], None
    if (held := rank.of(names)) < len(rank.free):
        raise rank.too_few(names, held)
    if len(names) == held:
        return Prescription(given)
    for rank in options:
        try:
            return _reconciled(family, given, names, rank, scale)
        except DesignError as error:
            failure = failure or error
    assert failure is not None
    raise failure


class _Rank:
    """How many independent values a set holds, judged on an ordinary antenna."""

    def __init__(self, family: str, fixed: dict[str, float], free: list[str]) -> None:
        self.fixed, self.free = fixed, free
        slopes = slopes_at(family, fixed, {name: _TYPICAL[name] for name in free})
        self.rows = {name: row / max(float(np.linalg.norm(row)), 1e-3) for name, row in slopes.items()}

    def of(self, names: list[str]) -> int:
        return int(np.linalg.matrix_rank(np.array([self.rows[name] for name in names]), tol=1e-6)) if names else 0

    def independent(self, names: list[str]) -> list[str]:
        """Each in turn that adds something."""
        chosen: list[str] = []
        for name in names:
            chosen += [name] * (self.of([*chosen, name]) > len(chosen))
        return chosen

    def too_few(self, names: list[str], held: int) -> DesignError:
        helpful = [name for name in list(self.rows)[:13] if name != _BLOCKAGE and self.of([*names, name]) > held]
        tied = [name for name in names if self.of([other for other in names if other != name]) == held]
        why = f"; {', '.join(tied)} depend on each other" if len(tied) > 1 else ""
        message = f"{_TOO_FEW}: add {len(self.free) - held} of {', '.join(helpful)}{why}"
        return DesignError(Problem(f"optics.{helpful[0]}", message))


def _doubt(name: str, value: float, scale: Scale) -> float:
    """Half a unit in the last digit. A length may have been typed in inches, and a round diameter is exact."""
    if not is_length(name):
        return last_digit(value) / 2 or 1e-9
    own = MM_PER[scale.unit]
    least = 4 if name == "main_diameter" and float(f"{value / own:.2g}") == float(f"{value / own:.12g}") else 2
    return max(last_digit(value / unit, least) * unit for unit in (own, MM_PER["in"])) / 2 or 1e-9


def _reconciled(family: str, given: dict[str, float], names: list[str], rank: _Rank, scale: Scale) -> Prescription:
    # An infinite eccentricity cannot be compared, but the magnification of 1 that goes with it can.
    measured = ["magnification" if given[name] == STRAIGHT else name for name in names]
    stated = np.array([1.0 if given[name] == STRAIGHT else given[name] for name in names])
    doubts = np.array(
        [1e-4 if given[name] == STRAIGHT else _doubt(name, given[name], scale) for name in names]
    ) * 1.0002 + _EXACT * abs(stated)

    def residuals(inputs: Inputs) -> Array:
        values = measure(family, inputs)
        return np.asarray(np.array([values[name] for name in measured], float) - stated)

    def subset(chosen: list[str]) -> dict[str, float]:
        return {name: value for name, value in given.items() if name in chosen or name not in names}

    def nearest(chosen: list[str]) -> Inputs | None:
        found = candidates(family, subset(chosen))
        return min(found, key=lambda inputs: np.log1p(abs(residuals(inputs)) / doubts).sum(), default=None)

    precise = [names[k] for k in np.argsort(doubts / (abs(stated) + doubts), kind="stable")]
    start = nearest(rank.independent(precise)) or nearest(rank.independent(names))
    if start is None:
        return Prescription(subset(rank.independent(names)))  # which is refused for its own reason
    slopes = slopes_at(family, rank.fixed, {name: getattr(start, name) for name in rank.free})
    rows = np.array([slopes[name] for name in measured])
    gaps = residuals(start)
    chosen, shares = _best_base(rows, gaps, doubts, stated, names, rank)
    culprit = None
    if (abs(gaps - shares @ gaps[chosen]) > doubts).any() and not _fit_together(rows, gaps, doubts):
        others = (
            k for k in reversed(range(len(names))) if _fit_together(*(np.delete(a, k, 0) for a in (rows, gaps, doubts)))
        )
        culprit = next(others, int((abs(gaps - shares @ gaps[chosen]) / doubts).argmax()))
        chosen, shares = _best_base(rows, gaps, doubts, stated, names, rank, culprit)
    base = [names[k] for k in chosen]
    inputs = nearest(base) or start
    left = residuals(inputs)
    if culprit is not None or (abs(left) > 10 * doubts + abs(shares) @ doubts[chosen]).any():
        worst = int((abs(left) / doubts).argmax()) if culprit is None else culprit
        weights = abs(shares[worst] * stated[chosen])
        sources = [name for name, weight in zip(base, weights, strict=True) if weight > 1e-6 * weights.max()]
        raise _clash(names[worst], sources, measure(family, inputs)[names[worst]], given, scale)
    moved = [
        f"{name} is {show(name, value + gap, scale)}"
        for name, value, gap in zip(names, stated, left, strict=True)
        if abs(gap) > 1e-5 * abs(value) + 1e-9
    ]
    message = f"solved from {', '.join(base)}, the most precise set; to more digits, {', '.join(moved)}"
    return Prescription(subset(base), inputs, (DesignWarning("spare_values", message, note=True),) * bool(moved))


def _fit_together(rows: Array, gaps: Array, doubts: Array) -> bool:
    """Whether, to first order, some antenna has every value to within its doubt: a linear programme."""
    from scipy.optimize import linprog

    slopes, gaps = np.linalg.qr(rows / doubts[:, None])[0], gaps / doubts
    gaps = gaps - slopes @ (slopes.T @ gaps)
    limits = np.vstack([slopes, -slopes]), np.append(1 - gaps, 1 + gaps)
    return bool(linprog(np.zeros(rows.shape[1]), *limits, bounds=(None, None)).success)


def _best_base(
    rows: Array, residuals: Array, doubts: Array, stated: Array, names: list[str], rank: _Rank, without: int = -1
) -> tuple[Array, Array]:
    """Tries every set at once, to first order: its indices, and how each value follows each of its members.

    The best leaves the fewest clashes, then keeps the main diameter, then comes nearest to the other values.
    """
    bases = np.array(list(combinations(range(len(names)), len(rank.free))))
    lengths = np.maximum(np.linalg.norm(rows, axis=1), 1e-300)
    typical = np.array([rank.rows[name] for name in names])
    sound = (abs(np.linalg.det(typical[bases])) > 1e-7) & (abs(np.linalg.det((rows / lengths[:, None])[bases])) > 1e-12)
    bases = bases[sound & (bases != without).all(axis=1)]
    shares = rows @ np.linalg.inv(rows[bases])
    left = abs(residuals - (shares @ residuals[bases][..., None])[..., 0])
    clashes = (left > doubts).sum(axis=1)
    size = abs(stated) + doubts
    distance = (left / np.sqrt(size * doubts)).sum(axis=1).round(6)
    loses_the_dish = (names[0] == "main_diameter") & (bases[:, 0] != 0)
    best = np.lexsort((distance, loses_the_dish, clashes))[0]
    return bases[best], shares[best]


def _clash(name: str, sources: list[str], implied: float, given: dict[str, float], scale: Scale) -> DesignError:
    digits = next((n for n in range(6, 12) if show(name, implied, scale, n) != show(name, given[name], scale, n)), 12)
    others = ", ".join(f"{other} = {show(other, given[other], scale, 12)}" for other in sources) or "the family"
    return refuse(
        f"optics.{name}",
        f"clashes with {others}: {', '.join([*sources, name])} depend on each other (the others give {name} = "
        f"{show(name, implied, scale, digits)}; the design says {show(name, given[name], scale, 12)}). "
        "Correct or drop one",
    )


def is_too_few(error: DesignError) -> bool:
    """Whether all that is wrong is that the values do not yet fix an antenna."""
    return str(error).startswith(_TOO_FEW)
