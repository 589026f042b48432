"""The integrals round a whole turn of G = exp(−jkR)/(4πR), and of F = G′/R, which gives its gradient:

    g_m = ∫ G cos mψ dψ for m = 0, 1 and 2;    f_0 = ∫ F dψ;    f_u = ∫ F (1 − cos ψ) dψ

R runs from `near`, at ψ = 0, to `far`, at ψ = π, and far² = near² + span². Where those are close, the trapezoid rule
serves. Otherwise the path leaves each end in the direction of steepest descent, which makes the cost independent of
the rings' size. A pack takes the rule that its hardest member needs. The g are good to about 2e-5, and the f to 1e-4.
"""

import cmath
import math

import numpy as np
from scipy.special import roots_genlaguerre

from .machine import inlined
from .packs import WIDTH, Pack, anywhere, load, root, single, store, where
from .waves import FADED, cos_sin, decay, inverse, inverse_root, reduced, wave

Integrals = tuple[Pack, Pack, Pack, Pack, Pack]

_SHORT = 9.0  # |k|(far − near), up to which the trapezoid rule is used
_STEPS, _FEW_STEPS = 16, 8
_QUICK, _CLEAR = 6.0, 3.0  # few steps do, for |k|(far − near) under the one and span²/near² under the other
_SHARP = 16.0  # span²/near², beyond which 1/R goes into the weights
_COSINES = np.cos(np.outer(np.arange(_STEPS), (np.arange(_STEPS) + 0.5) * np.pi / _STEPS)).astype(np.float32)
_FEW_COSINES = np.cos((np.arange(_FEW_STEPS) + 0.5) * np.pi / _FEW_STEPS).astype(np.float32)
_RISES = np.array([(2 * n / (n + 0.5), (n - 0.5) / (n + 0.5)) for n in range(_STEPS)], np.float32)
WORK = _STEPS * WIDTH
"""The room, in single precision, that `ring_integrals` needs."""

# Gauss and Laguerre's rules: each one's count, and the least distance of a singularity from the path's start for it.
_COUNTS, _CLEARANCES = (2, 3, 4, 6), (70.0, 24.0, 14.0, 7.0)
_LAGUERRE = np.array([np.pad(roots_genlaguerre(n, -0.5), ((0, 0), (0, 6 - n))) for n in _COUNTS], np.float32)
_STRIDE, _MOST_STRIDES, _PATH_END = 0.42, 54, 13.0
_STRETCH = np.cosh(np.outer((_STRIDE, _STRIDE / 2), np.arange(_MOST_STRIDES) + 0.5)) - [[1], [0]]
_CLOSEST, _FAR_OFF = 1e-7, 1e9


@inlined
def ring_integrals(near_2: Pack, span_2: Pack, k: complex, work: np.ndarray) -> Integrals:
    """From near² and span², in double precision."""
    near_2 = near_2 + _CLOSEST**2
    near, far = root(near_2), root(near_2 + span_2)
    ends = single(near), single(far)
    length, spans = abs(k) * single(far - near), single(span_2)
    at_near, found = wave(single(reduced(k.real * near)), -k.imag * ends[0]), _nothing()
    if anywhere(length > _SHORT):
        at_far = wave(single(reduced(k.real * far)), -k.imag * ends[1])
        long = where(length < _SHORT, _FAR_OFF, length)
        found = _both_descents(ends, spans, long, k, at_near, at_far)
    if anywhere(length < _SHORT * (1 + 1e-6)):
        # Of the short ones, how far each is from needing the pole; the others count as easy.
        sharpness = where(length < _SHORT * (1 + 1e-6), spans / single(near_2), -1.0)
        if anywhere(sharpness > _SHARP):
            found = _chosen(sharpness > _SHARP, _with_the_pole(single(near_2), spans, k, work), found)
        smooth = where(sharpness > _SHARP, -1.0, sharpness)
        if anywhere(smooth > -0.5):
            hard = anywhere(smooth > _CLEAR) or anywhere(where(smooth < 0, 0.0, length) > _QUICK)
            sums = _round_the_ring(ends[0], spans, k, _COSINES[1] if hard else _FEW_COSINES)
            found = _chosen(smooth > -0.5, _added(_nothing(), at_near, sums), found)
    return found


@inlined
def _nothing() -> Integrals:
    zero = single(0.0) * 1j
    return zero, zero, zero, zero, zero


@inlined
def _chosen(mask: Pack, a: Integrals, b: Integrals) -> Integrals:
    g_0, g_1, g_2 = where(mask, a[0], b[0]), where(mask, a[1], b[1]), where(mask, a[2], b[2])
    return g_0, g_1, g_2, where(mask, a[3], b[3]), where(mask, a[4], b[4])


@inlined
def _added(a: Integrals, factor: Pack, b: Integrals) -> Integrals:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2], a[3] + factor * b[3], a[4] + factor * b[4]


@inlined
def _with_a_node(sums: Integrals, g: Pack, f: Pack, u: Pack) -> Integrals:
    """One more point of a rule, at which u = 1 − cos ψ."""
    g_1 = g * (1 - u)
    return sums[0] + g, sums[1] + g_1, sums[2] + 2 * g_1 * (1 - u) - g, sums[3] + f, sums[4] + f * u


@inlined
def _both_descents(
    ends: tuple[Pack, Pack], span_2: Pack, length: Pack, k: complex, at_near: Pack, at_far: Pack
) -> Integrals:
    down = -1j * k.conjugate() / (k.real**2 + k.imag**2)
    found = _added(_nothing(), at_far * (cmath.sqrt(-down) / math.pi), _descent(ends[1], span_2, -1.0, length, k, down))
    gap = where(length < _FAR_OFF, abs(k) * ends[0], _FAR_OFF)
    if anywhere(gap < _CLEARANCES[-1]):
        sums = _descent_from_close_by(ends[0], where(gap < _CLEARANCES[-1], gap, _CLEARANCES[-1]), span_2, k, down)
    else:
        sums = _descent(ends[0], span_2, 1.0, where(gap < length, gap, length), k, down)
    return _added(found, at_near * (cmath.sqrt(down) / math.pi), sums)


@inlined
def _on_the_path(
    sums: Integrals, start: Pack, span_2: Pack, way: float, step: Pack, weight: Pack, k: complex
) -> Integrals:
    """A node at R = start + step. `way` is 1 from the near end, and −1 from the far one.

    In R, dψ = 2R dR / √((R² − near²)(far² − R²)); the root of the step itself is in the rule's weight.
    """
    risen = way * step * (2 * start + step)
    g, reciprocal = weight * inverse_root((2 * start + step) * (span_2 - risen)), inverse(start + step)
    return _with_a_node(sums, g, g * reciprocal * (-1j * k - reciprocal), 1 - way + risen * (2 * way / span_2))


@inlined
def _descent(start: Pack, span_2: Pack, way: float, clearance: Pack, k: complex, down: complex) -> Integrals:
    """∫ exp(−t) t^(−½) … dt along R = start + down·t."""
    rule, sums = 0, _nothing()
    while rule < len(_COUNTS) - 1 and anywhere(clearance < _CLEARANCES[rule]):
        rule += 1
    for i in range(_COUNTS[rule]):
        sums = _on_the_path(sums, start, span_2, way, single(_LAGUERRE[rule, 0, i]) * down, _LAGUERRE[rule, 1, i], k)
    return sums


@inlined
def _descent_from_close_by(near: Pack, gap: Pack, span_2: Pack, k: complex, down: complex) -> Integrals:
    """As the gap vanishes the integral grows as its logarithm; t = gap·(cosh u − 1) spreads that evenly over u."""
    sums, factor = _nothing(), _STRIDE * root(2 * gap)
    for i in range(_MOST_STRIDES):
        t = gap * _STRETCH[0, i]
        if not anywhere(t < _PATH_END):
            break
        weight = where(t < _PATH_END, factor * _STRETCH[1, i] * decay(t), 0.0)
        sums = _on_the_path(sums, near, span_2, 1.0, where(t < _PATH_END, t, 1.0) * down, weight, k)
    return sums


@inlined
def _round_the_ring(near: Pack, span_2: Pack, k: complex, cosines: np.ndarray) -> Integrals:
    """By the trapezoid rule, without the factor exp(−jk·near)."""
    sums = _nothing()
    for cosine in cosines:
        risen = span_2 * ((1 - cosine) / 2)
        distance = root(near * near + risen)
        further, reciprocal = risen / (distance + near), 1 / distance
        g = wave(k.real * further, -k.imag * further) * (reciprocal * (0.5 / len(cosines)))
        sums = _with_a_node(sums, g, g * reciprocal * (-1j * k - reciprocal), single(1 - cosine))
    return sums


@inlined
def _with_the_pole(near_2: Pack, span_2: Pack, k: complex, weights: np.ndarray) -> Integrals:
    """sin kR / R and cos kR are smooth in ψ, so 1/R goes into the weights, and the 1/R³ of F is done in closed form."""
    static, deficit = _weights_with_the_pole(near_2, span_2, weights)
    sums = _nothing()
    for i in range(_STEPS):
        u = single(1 - _COSINES[1, i])
        distance = root(near_2 + span_2 * (0.5 * u))
        reciprocal, (real_cos, real_sin) = 1 / distance, cos_sin(k.real * distance)
        shrunk = decay(where(-k.imag * distance < FADED / 2, -k.imag * distance, 0.0))
        cosh, sinh = 0.5 * (1 / shrunk + shrunk), 0.5 * (1 / shrunk - shrunk)
        cos, sin = real_cos * cosh + 1j * (real_sin * sinh), real_sin * cosh - 1j * (real_cos * sinh)
        singular, plain, angle = load(weights, i * WIDTH), reciprocal * (0.5 / _STEPS), k * distance
        f = (singular * (1 - cos - angle * sin) + 1j * (plain * (sin - angle * cos))) * (reciprocal * reciprocal)
        sums = _with_a_node(sums, singular * cos - 1j * (plain * sin), f, u)
    return sums[0], sums[1], sums[2], sums[3] - static * (1 - deficit) / near_2, sums[4] - 2 * static * deficit / span_2


@inlined
def _weights_with_the_pole(near_2: Pack, span_2: Pack, weights: np.ndarray) -> tuple[Pack, Pack]:
    """∫ cos nψ / R dψ is a toroidal harmonic: two come from elliptic integrals, and the rest by recurrence.

    Returns ∫ dψ/(4πR), and 1 − E/K. The arithmetic-geometric mean gives both.
    """
    far_2 = near_2 + span_2
    mean, other, deficit, doubling = single(1.0), root(near_2 / far_2), 0.5 * span_2 / far_2, 0.25
    while anywhere(mean - other > 1e-4):
        deficit, doubling = deficit + doubling * (mean - other) * (mean - other), 2 * doubling
        mean, other = 0.5 * (mean + other), root(mean * other)
    static = 1 / ((mean + other) * root(far_2))
    chi = 1 + 2 * where(_SHARP * near_2 < span_2, near_2 / span_2, 0.0)
    before = static * (2 / _STEPS)
    now = before * (chi - (chi + 1) * (1 - deficit))
    for i in range(_STEPS):
        store(weights, i * WIDTH, 0.5 * before)
    for n in range(1, _STEPS):
        for i in range(_STEPS):
            store(weights, i * WIDTH, load(weights, i * WIDTH) + now * _COSINES[n, i])
        before, now = now, _RISES[n, 0] * chi * now - _RISES[n, 1] * before
    return static, deficit
