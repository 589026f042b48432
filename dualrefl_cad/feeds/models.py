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
WIDTHS = ("beamwidth_3db", "beamwidth_10db", "directivity", "waist")
"""Each of these alone sets the width of the beam."""
TAPERS = ("edge_taper", "edge_taper_e", "edge_taper_h", "taper_angle", "f_over_d")
_DISH_TAPER = 10.0  # dB at the rim of the dish that a feed is made for
_NEPER = 20 / math.log(10)  # in dB


def with_model(feed: Feed, horn_works: bool = False) -> Feed:
    """A file's polarisation and phase centre stay open, since they are found from it.

    `horn_works` says that there is a horn, and a frequency that it carries.
    """
    given = [name for name in (*WIDTHS, *TAPERS) if getattr(feed, name) is not None]
    if feed.file is not None:
        for name in ["model"] * bool(feed.model) + given:
            raise refuse(f"feed.{name}", "describes a modelled feed, so it cannot go with feed.file; drop one")
        return feed
    for name in ("set", "phase_center", "axis"):
        if getattr(feed, name):
            raise refuse(f"feed.{name}", "describes a pattern file, so it needs feed.file")
    rivals = given if given and given[0] in WIDTHS else [name for name in given if name in ("taper_angle", "f_over_d")]
    if len(rivals) > 1:
        raise refuse(f"feed.{rivals[0]}", f"and feed.{rivals[1]} both set the width of the beam; drop one")
    feed = filled(
        feed, model="horn" if horn_works and not given else "gaussian" if feed.waist else "cos_q", polarization="x"
    )
    if (given and given[0] in WIDTHS) or feed.model == "horn":
        return feed
    return filled(feed, edge_taper=_DISH_TAPER if feed.f_over_d else DEFAULT_TAPER)


def asked_taper(feed: Feed, edge_angle: float, wave: float) -> float:
    """In dB at the edge angle, as the feed's keys ask for it: what a horn is designed to give."""
    feed = with_model(feed.model_copy(update={"model": "gaussian" if feed.model == "horn" else feed.model}))
    levels = 2 * _rates(feed, edge_angle, wave)[1] * _exponent(np.radians(edge_angle), feed.model == "gaussian")
    return round(-10 * math.log10(max(float(np.exp(levels).mean()), 1e-30)), 9)


def modelled(feed: Feed, edge_angle: float, wave: float | None) -> Source:
    """The field is exp(−rate·θ²), or cos θ to the power of the rate; each plane has its own."""
    gaussian, polarization = feed.model == "gaussian", str(feed.polarization)
    name, rates = _rates(feed, edge_angle, wave)
    if -_NEPER * rates.max() * _exponent(np.radians(edge_angle), gaussian) > 200:
        raise refuse(f"feed.{name}", f"leaves the feed over 200 dB down at the edge angle of {edge_angle:g}°")
    gain = 1 / math.sqrt(math.pi * _powers(rates, gaussian).sum())
    orders, modes = symmetric_horn(JONES[polarization])
    kept = 1 if rates[0] == rates[1] else 3
    mix = gain / 2 * np.array([modes[0] + modes[1], modes[0] - modes[1]])[:, :kept].reshape(2, -1)

    def field(theta: Array) -> Array:
        return np.asarray((np.exp(_exponent(theta, gaussian)[:, None] * rates) @ mix).reshape(len(theta), kept, 2))

    reach = math.pi if gaussian else math.pi / 2
    return Source(orders[:kept], field, polarization, 4 * math.pi * gain**2, str(feed.model), reach=reach)


def _exponent(theta: Array, gaussian: bool) -> Array:
    return np.asarray(-(theta**2) if gaussian else np.log(np.cos(theta)))


def _powers(rates: Array, gaussian: bool) -> Array:
    """∫ field² sin θ dθ."""
    if not gaussian:
        return np.asarray(1 / (2 * rates + 1))
    nodes, weights = gauss(48)
    reach = np.minimum(math.pi, 6 / np.sqrt(rates + 1e-12))[:, None]
    return np.asarray((reach * np.exp(-2 * rates[:, None] * (reach * nodes) ** 2) * np.sin(reach * nodes)) @ weights)


def _rates(feed: Feed, edge_angle: float, wave: float | None) -> tuple[str, Array]:
    """The key that sets them, and those of the E and H planes."""
    gaussian = feed.model == "gaussian"
    if feed.directivity is not None:
        return "directivity", np.full(2, _rate_for(feed.directivity, gaussian))
    tapers = [abs((feed.edge_taper if own is None else own) or 0) for own in (feed.edge_taper_e, feed.edge_taper_h)]
    name, angle = "taper_angle", math.radians(feed.taper_angle or edge_angle)
    if feed.beamwidth_3db:
        name, angle, tapers = "beamwidth_3db", math.radians(feed.beamwidth_3db / 2), [10 * math.log10(2)] * 2
    elif feed.beamwidth_10db:
        name, angle, tapers = "beamwidth_10db", math.radians(feed.beamwidth_10db / 2), [10.0] * 2
    elif feed.f_over_d:
        name, angle = "f_over_d", 2 * math.atan(1 / (4 * feed.f_over_d))
    elif feed.waist:
        if wave is None:
            raise refuse("feed.waist", "needs the design's frequency")
        name, angle, tapers = "waist", wave / (math.pi * feed.waist), [_NEPER] * 2
    if not gaussian and angle >= math.pi / 2:
        raise refuse(f"feed.{name}", 'gives a beam past 90°, where cos_q has no field; use model = "gaussian"')
    return name, np.array(tapers) * (math.log(10) / 20) / -_exponent(np.array(angle), gaussian)


def _rate_for(directivity_dbi: float, gaussian: bool) -> float:
    """By bisection, since the directivity 2/∫ field² sin θ dθ rises with the rate."""
    wanted, low, high = 10 ** (directivity_dbi / 10), 0.0, 1e7
    if wanted < (least := 1 if gaussian else 2):
        raise refuse("feed.directivity", f"must be at least {10 * math.log10(least):.3g} dBi for this model")
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if 2 / _powers(np.array([middle]), gaussian)[0] < wanted else (low, middle)
    return low
