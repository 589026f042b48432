"""Feeds given by a formula."""

import math

import numpy as np

from ..design.schema import filled
from ..design.tables import Feed
from ..errors import refuse
from ..geometry.quadrature import gauss
from ..geometry.vectors import Array
from .harmonics import symmetric_horn
from .source import JONES, Source

DEFAULT_TAPER = 12.0


def with_model(feed: Feed) -> Feed:
    """A file's polarisation and phase centre stay open, since they are found from it."""
    if feed.file is None:
        for name in ("set", "phase_center"):
            if getattr(feed, name):
                raise refuse(f"feed.{name}", "describes a pattern file, so it needs feed.file")
        return filled(feed, model="cos_q", edge_taper=DEFAULT_TAPER, polarization="x")
    for name in ("model", "edge_taper", "edge_taper_e", "edge_taper_h", "taper_angle"):
        if getattr(feed, name) is not None:
            raise refuse(f"feed.{name}", "describes a modelled feed, so it cannot go with feed.file; drop one")
    return feed


def modelled(feed: Feed, edge_angle: float) -> Source:
    edge, polarization = math.radians(feed.taper_angle or edge_angle), str(feed.polarization)
    tapers = [feed.edge_taper if own is None else own for own in (feed.edge_taper_e, feed.edge_taper_h)]
    if max(abs(taper or 0) for taper in tapers) * (edge_angle / math.degrees(edge)) ** 2 > 200:
        raise refuse(
            "feed.taper_angle",
            f"= {feed.taper_angle:g}° leaves the feed over 200 dB down at the edge angle of {edge_angle:g}°",
        )
    nepers = np.array([abs(taper or 0.0) for taper in tapers]) * (math.log(10) / 20)
    if feed.model == "gaussian":
        rates = nepers / edge**2
        nodes, weights = gauss(48)
        reach = np.minimum(math.pi, 6 / np.sqrt(rates + 1e-12))[:, None]
        power = (reach * np.exp(-2 * rates[:, None] * (reach * nodes) ** 2) * np.sin(reach * nodes)) @ weights
    else:
        rates = -nepers / math.log(math.cos(edge))  # the q of cos^q
        power = 1 / (2 * rates + 1)
    gain = 1 / math.sqrt(math.pi * power.sum())
    orders, modes = symmetric_horn(JONES[polarization])
    kept = 1 if rates[0] == rates[1] else 3
    mix = gain / 2 * np.array([modes[0] + modes[1], modes[0] - modes[1]])[:, :kept].reshape(2, -1)

    def field(theta: Array) -> Array:
        exponent = -(theta**2) if feed.model == "gaussian" else np.log(np.cos(theta))
        return np.asarray((np.exp(exponent[:, None] * rates) @ mix).reshape(len(theta), kept, 2))

    return Source(orders[:kept], field, polarization, 4 * math.pi * gain**2)
