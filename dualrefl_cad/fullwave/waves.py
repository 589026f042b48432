"""Exponentials of packs, by Taylor's series, to single precision."""

import math

from .machine import inlined
from .packs import Pack, floor, parted, root, where

FADED = 18.0
"""Nepers, beyond which a wave counts as gone."""


@inlined
def reduced(angle: Pack) -> Pack:
    """To within half a turn of zero. A long path needs this done in double precision."""
    return angle - 2 * math.pi * floor(angle * (0.5 / math.pi) + 0.5)


@inlined
def cos_sin(angle: Pack) -> tuple[Pack, Pack]:
    """For a quarter of the reduced angle, then doubled twice."""
    x = 0.25 * reduced(angle)
    y = x * x
    sin = x * (1 + y * (-1 / 6 + y * (1 / 120 + y * (-1 / 5040 + y * (1 / 362880)))))
    cos = 1 + y * (-1 / 2 + y * (1 / 24 + y * (-1 / 720 + y * (1 / 40320))))
    cos, sin = 1 - 2 * sin * sin, 2 * sin * cos
    return 1 - 2 * sin * sin, 2 * sin * cos


@inlined
def decay(t: Pack) -> Pack:
    """exp(−t): a thirty-second of it, squared five times. The 1 is kept apart, so that a small t keeps its digits."""
    x = t * (1 / 32)
    less_one = x * (-1 + x * (1 / 2 + x * (-1 / 6 + x * (1 / 24 + x * (-1 / 120 + x * (1 / 720 - x * (1 / 5040)))))))
    for _ in range(3):
        less_one = less_one * (2 + less_one)
    value = (1 + less_one) * (1 + less_one)
    return where(t < FADED, value * value, 0.0)


@inlined
def wave(phase: Pack, nepers: Pack) -> Pack:
    """exp(−j·phase − nepers)."""
    cos, sin = cos_sin(phase)
    return (cos - 1j * sin) * decay(nepers)


@inlined
def inverse(value: Pack) -> Pack:
    real, imaginary = parted(value)
    return (real - 1j * imaginary) * (1 / (real * real + imaginary * imaginary))


@inlined
def inverse_root(value: Pack) -> Pack:
    """The principal one, away from the negative axis."""
    real, imaginary = parted(value)
    size = root(real * real + imaginary * imaginary)
    return (size + real - 1j * imaginary) * (1 / (size * root(2 * (size + real))))
