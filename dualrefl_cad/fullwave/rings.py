"""The ring integrals g_m = ∫ cos mψ · exp(−jR)/(4πR) dψ round a whole turn, for m = 0, 1 and 2.

R runs from `near`, at ψ = 0, to `far`, at ψ = π. Where those are close, the trapezoid rule serves. Otherwise the path
leaves each end in the direction of steepest descent, which makes the cost independent of the rings' size.
All are good to about 1e-5 of g_0.
"""

import math

import numpy as np
from scipy.special import roots_genlaguerre

from .machine import compiled, inlined

Triple = tuple[complex, complex, complex]

_SHORT = 9.0  # far − near, up to which the trapezoid rule is used
_STEPS = 16
_COSINES = np.cos(np.outer(np.arange(_STEPS), (np.arange(_STEPS) + 0.5) * np.pi / _STEPS))
_HALF_SINES = (1 - _COSINES[1]) / 2
_FEW, _MANY = (np.array(roots_genlaguerre(count, -0.5)) for count in (4, 8))
_MANY[:, -1] = 1.0, 0.0  # it weighs 5e-10, and on the smallest rings would lie on the root's branch cut
_STRIDE = 0.55
_STRETCH = np.array([np.cosh(_STRIDE * (np.arange(64) + 0.5)) - 1, np.cosh(_STRIDE / 2 * (np.arange(64) + 0.5))])


@inlined
def cos_sin(angle: float) -> tuple[float, float]:
    """By Taylor's series for a quarter of the reduced angle, doubled twice: unlike libm's, this vectorises."""
    turns = angle * (0.5 / math.pi)
    x = (turns - np.floor(turns + 0.5)) * (math.pi / 2)
    y = x * x
    sin = x * (1 + y * (-1 / 6 + y * (1 / 120 + y * (-1 / 5040 + y * (1 / 362880 - y / 39916800)))))
    cos = 1 + y * (-1 / 2 + y * (1 / 24 + y * (-1 / 720 + y * (1 / 40320 + y * (-1 / 3628800 + y / 479001600)))))
    cos, sin = 1 - 2 * sin * sin, 2 * sin * cos
    return 1 - 2 * sin * sin, 2 * sin * cos


@compiled
def ring_integrals(r_1: float, z_1: float, r_2: float, z_2: float, work: np.ndarray) -> Triple:
    """`work` is room for 128 numbers."""
    near_2, span_2 = max((r_1 - r_2) ** 2 + (z_1 - z_2) ** 2, 1e-24), 4 * r_1 * r_2
    near, far = math.sqrt(near_2), math.sqrt(near_2 + span_2)
    if far - near < _SHORT:
        return _round_the_ring(near_2, span_2, work)
    rule = _FEW if far - near > 22 else _MANY
    a_0, a_1, a_2 = _descent(far, -span_2, rule[0], rule[1])
    if near > 4.5:
        rule = rule if near > 11 else _MANY
        b_0, b_1, b_2 = _descent(near, span_2, rule[0], rule[1])
    else:
        b_0, b_1, b_2 = _descent_from_close_by(near, span_2, work)
    cos, sin = cos_sin(far - math.pi / 4)
    a = complex(cos, -sin) / math.pi
    cos, sin = cos_sin(near + math.pi / 4)
    b = complex(cos, -sin) / math.pi
    return a * a_0 + b * b_0, b * b_1 - a * a_1, a * a_2 + b * b_2


@inlined
def _descent(start: float, span_2: float, nodes: np.ndarray, weights: np.ndarray) -> Triple:
    """∫ exp(−t) t^(−½) cos mψ / √w dt along R = start − jt, by Gauss and Laguerre's rule.

    In R, dψ = 2R dR / √((R² − near²)(far² − R²)), and w is that product without its factor t. From the far end,
    `span_2` is negated and the result for m = 1 comes negated too.
    """
    re_0 = im_0 = re_1 = im_1 = re_2 = im_2 = 0.0
    sign, scale = math.copysign(1.0, span_2), 2 / span_2
    for i in range(len(nodes)):
        t = nodes[i]
        x, y = sign * (span_2 + t * t), sign * 2 * start * t
        w_re, w_im = 2 * start * x + t * y, 2 * start * y - t * x
        size = math.sqrt(w_re * w_re + w_im * w_im)
        factor = weights[i] / (size * math.sqrt(2 * (size + w_re)))
        re, im = factor * (size + w_re), -factor * w_im
        c_re, c_im = 1 + scale * t * t, scale * 2 * start * t  # cos ψ
        re_0, im_0 = re_0 + re, im_0 + im
        re, im = re * c_re - im * c_im, re * c_im + im * c_re
        re_1, im_1 = re_1 + re, im_1 + im
        re_2, im_2 = re_2 + re * c_re - im * c_im, im_2 + re * c_im + im * c_re
    return complex(re_0, im_0), complex(re_1, im_1), complex(2 * re_2 - re_0, 2 * im_2 - im_0)


@compiled
def _descent_from_close_by(near: float, span_2: float, work: np.ndarray) -> Triple:
    """As `near` vanishes the integral grows as its logarithm; t = near·(cosh u − 1) spreads that evenly over u."""
    count = min(int(math.log(2 + 34 / near) / _STRIDE + 1), 64)
    nodes, weights, root = work[:64], work[64:128], _STRIDE * math.sqrt(2 * near)
    for i in range(count):
        nodes[i] = near * _STRETCH[0, i]
        weights[i] = root * _STRETCH[1, i] * _decay(nodes[i])
    return _descent(near, span_2, nodes[:count], weights[:count])


@inlined
def _decay(t: float) -> float:
    """exp(−t) for t up to 40, in a form that vectorises."""
    x = t / 64
    value = 1 + x * (-1 + x * (1 / 2 + x * (-1 / 6 + x * (1 / 24 + x * (-1 / 120 + x * (1 / 720 - x / 5040))))))
    for _ in range(6):
        value *= value
    return value


@compiled
def _round_the_ring(near_2: float, span_2: float, work: np.ndarray) -> Triple:
    """sin R / R and cos R are smooth in ψ. Where 1/R is not, it goes into the weights."""
    sharp = 16 * near_2 < span_2
    if sharp:
        _weights_with_the_pole(near_2, span_2, work)
    re_0 = im_0 = re_1 = im_1 = re_2 = im_2 = 0.0
    for i in range(_STEPS):
        distance = math.sqrt(near_2 + span_2 * _HALF_SINES[i])
        cos, sin = cos_sin(distance)
        plain = 0.5 / _STEPS / distance
        re, im = cos * (work[i] if sharp else plain), -sin * plain
        re_0, im_0 = re_0 + re, im_0 + im
        re_1, im_1 = re_1 + re * _COSINES[1, i], im_1 + im * _COSINES[1, i]
        re_2, im_2 = re_2 + re * _COSINES[2, i], im_2 + im * _COSINES[2, i]
    return complex(re_0, im_0), complex(re_1, im_1), complex(re_2, im_2)


@inlined
def _weights_with_the_pole(near_2: float, span_2: float, weights: np.ndarray) -> None:
    """∫ cos nψ / R dψ is a toroidal harmonic: two come from elliptic integrals, and the rest by recurrence."""
    far_2 = near_2 + span_2
    mean, other, deficit, doubling = 1.0, math.sqrt(near_2 / far_2), span_2 / far_2 / 2, 1.0
    while mean - other > 1e-9:  # the arithmetic-geometric mean gives K, and `deficit` is 1 − E/K
        deficit, doubling = deficit + doubling * (mean - other) ** 2 / 4, 2 * doubling
        mean, other = (mean + other) / 2, math.sqrt(mean * other)
    chi = 1 + 2 * near_2 / span_2
    before = 1 / ((mean + other) * math.sqrt(far_2) * _STEPS)
    now = before * (chi - (chi + 1) * (1 - deficit))
    for i in range(_STEPS):
        weights[i] = before
    for n in range(1, _STEPS):
        for i in range(_STEPS):
            weights[i] += 2 * now * _COSINES[n, i]
        before, now = now, (2 * n * chi * now - (n - 0.5) * before) / (n + 0.5)
