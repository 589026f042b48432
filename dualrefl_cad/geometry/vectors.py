"""Vectors in a plane, as arrays (..., 2)."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def dot(a: Array, b: Array) -> Array:
    return np.asarray(a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1])


def cross(a: Array, b: Array) -> Array:
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def angle_between(a: Array, b: Array) -> float:
    """From one direction to another, anticlockwise, in radians."""
    return math.atan2(cross(a, b), dot(a, b))


def norm(a: Array) -> Array:
    return np.sqrt(dot(a, a))


def unit(a: Array) -> Array:
    return np.asarray(a / norm(a)[..., None])


def left(a: Array) -> Array:
    """Turned a quarter turn anticlockwise."""
    return np.asarray(a[..., ::-1] * (-1.0, 1.0))
