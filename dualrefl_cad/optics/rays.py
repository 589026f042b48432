"""Rays in a meridional plane, from the feed by both reflectors to the aperture."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..geometry.curve import Curve, joined, line
from ..geometry.vectors import Array, dot, left, norm, unit
from .solver import Optics, faces

GRAZE = 1e-7
"""Rays keep this fraction of the edge angle away from the axis and the rim."""
FEED_TO_SUB, SUB_TO_MAIN, MAIN_TO_SKY = range(3)


class Rays(NamedTuple):
    """n rays that leave the feed toward x > 0. Points and directions are (n, 2), as (x, z)."""

    theta: Array
    """From +z, in radians."""
    sub: Array
    sub_u: Array
    """Parameter on the subreflector's curve."""
    direction: Array
    """Between the reflectors."""
    main: Array
    """At x < 0 for a ray that has crossed the axis."""
    main_u: Array


def reflect(direction: Array, normal: Array) -> Array:
    return np.asarray(direction - 2 * dot(direction, normal)[..., None] * normal)


def trace(optics: Optics, theta: Array) -> Rays:
    """Follow rays by the law of reflection. Nothing here knows the family."""
    main, sub = faces(optics)
    outward = np.column_stack([np.sin(theta), np.cos(theta)])
    sub_u = np.fmax.reduce(sub.meet(np.zeros_like(outward), outward, 1e-9 if optics.shaped else 1e-12)[1], axis=1)
    on_sub, slope, _ = sub.frame(sub_u)
    direction = reflect(outward, left(unit(slope)))
    if optics.shaped:
        return Rays(theta, on_sub, sub_u, direction, *_first_landing(main, on_sub, direction))
    # Of the crossings with the main curve and its mirror image, the ray's own has the design's path length.
    distance, u = Curve(np.concatenate([main.arcs, main.arcs * (-1, 1, 1)])).meet(on_sub, direction, slack=1e-3)
    path = (norm(on_sub) - on_sub[:, 1])[:, None] + distance * (1 - direction[:, 1:])
    column = np.fmin(abs(path - optics.path_length), np.inf).argmin(axis=1)
    own, mirrored = (np.arange(len(theta)), column), column // main.count % 2
    on_main = on_sub + distance[own][:, None] * direction
    return Rays(theta, on_sub, sub_u, direction, on_main, u[own] - mirrored * main.count)


def _first_landing(main: Curve, starts: Array, directions: Array) -> tuple[Array, Array]:
    """Points and parameters. The face runs on along its tangents, so that a ray that misses it lands off its ends."""
    far = 1e3 * main.end[0]
    (inner, outer), (first, last) = (main.start, main.end), main.tangent([0, main.count])
    wider = joined([line(inner - first * max(inner[0], 1e-9) / first[0], inner), main, line(outer, outer + far * last)])
    distance, u = Curve(np.concatenate([wider.arcs, wider.arcs * (-1, 1, 1)])).meet(starts, directions, slack=1e-9)
    distance = np.where(distance > 0, distance, far)
    own = np.arange(len(starts)), distance.argmin(axis=1)
    on_main = np.nan_to_num(u[own]) % wider.count - 1
    return starts + distance[own][:, None] * directions, on_main.clip(0, main.count)


def path_errors(optics: Optics, rays: Rays) -> Array:
    """Each ray's path to the plane z = 0, less the design's."""
    return np.asarray(norm(rays.sub) + norm(rays.main - rays.sub) - rays.main[:, 1] - optics.path_length)


def fan(optics: Optics, shares: Array) -> Rays:
    """The rays at these fractions of the edge angle."""
    return trace(optics, np.radians(optics.edge_angle) * np.clip(shares, GRAZE, 1 - GRAZE))


def strikes(rays: Rays, curves: Iterable[Curve]) -> Array:
    """(3, n, arcs): on each leg of its way, whether each ray crosses each revolved arc, ends excepted."""
    n, reach, across = len(rays.theta), norm(rays.sub), norm(rays.main - rays.sub)
    starts, directions, lengths = np.zeros((3, n, 2)), np.zeros((3, n, 2)), np.full((3, n, 1), np.inf)
    starts[SUB_TO_MAIN], starts[MAIN_TO_SKY] = rays.sub, rays.main
    directions[FEED_TO_SUB], directions[SUB_TO_MAIN] = rays.sub / reach[:, None], rays.direction
    directions[MAIN_TO_SKY, :, 1] = 1
    lengths[FEED_TO_SUB, :, 0], lengths[SUB_TO_MAIN, :, 0] = reach, across
    arcs = joined(curves).arcs
    both_sides = Curve(np.concatenate([arcs, arcs * (-1, 1, 1)]))
    distance = both_sides.meet(starts.reshape(-1, 2), directions.reshape(-1, 2))[0].T
    margin = 1e-9 * (reach.max() + across.max())
    hit = (distance > margin) & (distance < lengths.ravel() - margin)
    return np.asarray(hit.reshape(4, len(arcs), 3, n).any(axis=0).transpose(1, 2, 0))


def partition(optics: Optics, label: Callable[[Rays], Array]) -> tuple[Array, Array]:
    """Split the feed angles where an integer label changes.

    Returns the k + 1 bounds, as fractions of the edge angle good to 1e-6, and the k labels.
    """
    shares = np.linspace(0, 1, 129)
    labels = label(fan(optics, shares))
    for _ in range(2):
        changes = np.flatnonzero(labels[1:] != labels[:-1])
        if not len(changes):
            break
        finer = np.linspace(shares[changes], shares[changes + 1], 65, axis=1)[:, 1:-1].ravel()
        shares, labels = np.append(shares, finer), np.append(labels, label(fan(optics, finer)))
        order = np.argsort(shares)
        shares, labels = shares[order], labels[order]
    changes = np.flatnonzero(labels[1:] != labels[:-1])
    bounds = np.concatenate([[0.0], (shares[changes] + shares[changes + 1]) / 2, [1.0]])
    return bounds, labels[np.append(0, changes + 1)]
