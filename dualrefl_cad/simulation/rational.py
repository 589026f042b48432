"""Responses across a band, from a few solves placed where they are needed.

An echo that bounces to and fro sums to a ratio of polynomials in frequency, nearly. The fit is Nakatsukasa, Sète and
Trefethen's AAA, with one denominator for all the responses as Lietaert and others have it. They share their poles,
so that takes a quarter fewer solves than SciPy's fit of each alone.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..geometry.vectors import Array

_NOISE = 1e-4  # a fit that is this near the solves is within about ten times that between them
_SURPRISE, _DRIFT = 0.006, 0.015  # a solve's distance from the fit before it; and how far the fit before that one moved
_IN_A_ROW = 2
_CURIOSITY = 0.004  # draws a solve into a wide gap even where the fits agree


class Followed(NamedTuple):
    values: Array
    """(len(grid), k)."""
    settled: bool


def fitted(x: Array, y: Array, grid: Array) -> Array:
    """(len(grid), k), through the values y (n, k) at x, or within the solver's noise of them."""
    support: list[int] = []
    errors, weights = abs(y - y.mean(axis=0)).max(axis=1), np.ones(1)
    telling = max(int(y.any(axis=0).sum()), 1)  # a response that is 0 throughout says nothing of the poles
    while not support or (errors.max() > _NOISE and len(support) < telling * len(x) // (telling + 1)):
        support.append(int(errors.argmax()))
        rest = np.setdiff1d(np.arange(len(x)), support)
        cauchy = 1 / (x[rest, None] - x[support])
        loewner = np.vstack([(column[rest, None] - column[support]) * cauchy for column in y.T])
        weights, errors = np.linalg.svd(loewner)[2][-1].conj(), np.zeros(len(x))
        errors[rest] = abs((cauchy * weights) @ y[support] / (cauchy @ weights)[:, None] - y[rest]).max(axis=1)
    gaps = grid[:, None] - x[support]
    terms = weights / np.where(gaps == 0, 1e-15, gaps)
    return np.asarray(terms @ y[support] / terms.sum(axis=1, keepdims=True))


def followed(sample: Callable[[int], Array], grid: Array, first: list[int], most: int) -> Followed:
    """`sample` gives the responses, of a size near 1, at an index of `grid`. It is asked for `first`, and then
    wherever the last two fits differ most and no solve is near, until a fit foretells the next solves."""
    known = {index: sample(index) for index in first}

    def fit(indices: list[int]) -> Array:
        return fitted(grid[indices], np.array([known[index] for index in indices]), grid)

    fits, calm = [fit(first[::2]), fit(first)], 0
    while calm < _IN_A_ROW and len(known) < most:
        drift = abs(fits[-1] - fits[-2]).max(axis=1)
        index = int(((drift + _CURIOSITY) * abs(grid[:, None] - grid[list(known)]).min(axis=1)).argmax())
        known[index] = sample(index)
        calm = calm + 1 if abs(fits[-1][index] - known[index]).max() < _SURPRISE and drift.max() < _DRIFT else 0
        fits = [*fits[-2:], fit(list(known))]
    middle = np.median(np.real(fits), axis=0) + 1j * np.median(np.imag(fits), axis=0)
    values = np.where(abs(fits[-1] - middle) < _SURPRISE, fits[-1], middle)  # the newest is best, but for a false pole
    values[list(known)] = list(known.values())
    return Followed(values, calm == _IN_A_ROW)
