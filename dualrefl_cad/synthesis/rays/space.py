"""What the optimiser may vary in one family, and how it judges a trial. Lengths are in mm."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...analysis.aperture import aperture
from ...analysis.budget import SMALL_SUB, efficiency, implied_diameter
from ...design.attachments import pattern_in
from ...design.choices import CLASSICAL, FREE_FIELDS, STAND_INS
from ...design.opening import opened
from ...design.schema import Design, optics_table, replace, scale_of, wavelength_of
from ...design.tables import Bounds, Optimize
from ...design.units import MM_PER, agrees, tidy
from ...errors import DesignError, refuse
from ...feeds.choice import source_of
from ...feeds.models import WIDTHS, modelled, with_model
from ...feeds.source import Source
from ...geometry.vectors import Array
from ...optics.clearance import Clearance, Loss
from ...optics.inverse import FIVE, candidates
from ...optics.solver import bare_optics, faces, from_inputs, given_values
from ...optics.words import show
from ...parts.common.antenna import Antenna
from ...parts.reflectors.faces import SUB_WALL, flange_width
from ...parts.tracing import horn_of, surround, with_feed_of


class Trial(NamedTuple):
    values: dict[str, float]
    total: float
    faults: tuple[str, ...]
    cost: float
    """Least is best; any fault costs more than any sound design."""


@dataclass(frozen=True)
class Space:
    design: Design
    family: str
    fixed: dict[str, float]
    ranges: dict[str, tuple[float, float]]
    """Of the free values of the optics."""
    taper: tuple[float, float] | None
    """The range of a free edge taper."""
    max_depth: float

    @property
    def names(self) -> list[str]:
        return list(self.ranges)

    def bound(self, name: str, upper: bool) -> str:
        end = (self.taper if self.taper and name == "edge_taper" else self.ranges[name])[upper]
        shown = f"{end:g} dB" if name == "edge_taper" else show(name, end, scale_of(self.design))
        return f"{name} {'<=' if upper else '>='} {shown}"

    def trial(self, x: Array) -> Trial:
        """`x` is in the unit cube. Values are rounded first, so the design written is the one judged."""
        scale, values = scale_of(self.design), dict(self.fixed)
        for (name, (low, high)), share in zip(self.ranges.items(), x, strict=True):
            unit = 1.0 if name == "edge_angle" else MM_PER[scale.unit]
            values[name] = min(max(float(f"{(low + share * (high - low)) / unit:.5g}") * unit, low), high)
        sub = values["sub_diameter"]
        if self.family not in CLASSICAL:
            values.setdefault("blockage_diameter", sub + 2 * flange_width(self.design.sub, sub, SUB_WALL, scale))
        found = candidates(self.family, values)
        if len(found) != 1:
            return Trial(values, 0.0, ("the antenna's existence",), 100.0)
        try:
            optics = from_inputs(self.family, found[0])
            antenna = surround(self.design, optics, horn_of(self.design, optics.edge_angle))
            faults = self._faults(antenna)
            if faults:
                return Trial(values, 0.0, tuple(faults), sum(faults.values()))
            total, taper = self._best_total(antenna)
        except DesignError as error:
            if not self.ranges or error.problems[0].field == "frequency":
                raise
            return Trial(values, 0.0, (f"{error.problems[0].field} fitting",), 50.0)
        return Trial(values | taper, total, (), -total)

    def _faults(self, antenna: Antenna) -> dict[str, float]:
        """Each broken condition, and by how much."""
        # The classical two always lose the subreflector's shadow, and pay for it in the budget.
        found = antenna.clearance
        if self.family in CLASSICAL:
            found = Clearance(found.bounds, np.where(found.losses & Loss.SHADOW, 0, found.losses))
        faults = {"no blocked rays": found.share(~Loss(0))}
        if math.isfinite(self.max_depth):
            heights = np.concatenate([[0.0], *(curve.polyline(65)[:, 1] for curve in faces(antenna.optics))])
            faults[f"depth <= {antenna.scale.show(self.max_depth)}"] = float(np.ptp(heights)) / self.max_depth - 1
        return {name: excess for name, excess in faults.items() if excess > 0}

    def _best_total(self, antenna: Antenna) -> tuple[float, dict[str, float]]:
        from scipy.optimize import minimize_scalar

        rings, edge, wave = aperture(antenna, 24), antenna.optics.edge_angle, wavelength_of(self.design)
        feed, chosen = antenna.feed, {}

        def tapered(taper: float) -> Source:
            return modelled(replace(feed, edge_taper=taper), edge, wave)

        if self.taper:
            search = {"bounds": self.taper, "method": "bounded", "options": {"xatol": 0.03}}
            best = minimize_scalar(lambda taper: -efficiency(antenna, rings, tapered(taper)).total, **search)
            chosen["edge_taper"] = min(max(round(float(best.x), 2), self.taper[0]), self.taper[1])
        source = tapered(chosen["edge_taper"]) if chosen else antenna.source
        if wave and not (feed.diameter or feed.horn):  # a feed with no stated size still casts a shadow
            diameter = tidy(implied_diameter(source, wave), antenna.scale)
            if (sized := with_feed_of(antenna, diameter)) is not antenna:
                antenna, rings, chosen["diameter"] = sized, aperture(sized, 24), diameter
        return efficiency(antenna, rings, source).total, chosen


def space_of(original: Design, family: str) -> Space:
    design = opened(original).design
    table = design.optimize or Optimize()
    bounds = table.bounds or Bounds()
    given = given_values(optics_table(design))
    if "subtended_angle" in given and "edge_angle" not in given:
        given["edge_angle"] = given.pop("subtended_angle") / 2
    if {"main_diameter", "focal_length", "f_over_d"} <= set(given) and agrees(
        given["focal_length"] / given["main_diameter"], given["f_over_d"]
    ):
        del given["f_over_d"]
    if not set(given) <= {*FIVE, *STAND_INS} or len(set(given) & set(STAND_INS)) > 1:  # start from its five inputs
        optics = bare_optics(optics_table(design), scale_of(design))
        given = {name: getattr(optics, name) for name in FIVE}
    if "main_diameter" not in given:
        raise refuse("optics.main_diameter", "is missing: the optimiser works for a given diameter")
    free = _free(design, table, given)
    if family in CLASSICAL:
        free = [name for name in free if name != "blockage_diameter"]
    if family in CLASSICAL or given.get("blockage_diameter") in (0, given.get("sub_diameter")):
        given.pop("blockage_diameter", None)  # it follows the subreflector
    dropped = {*free, *(STAND_INS if "path_length" in free else ())}
    fixed = {name: value for name, value in given.items() if name not in dropped}
    ranges = {name: _range(design, table, name, getattr(bounds, name), given["main_diameter"]) for name in free}
    if fixed.get("sub_diameter", math.inf) < (table.min_sub_diameter or 0):
        raise refuse("optimize.min_sub_diameter", "is more than optics.sub_diameter, which is not free")
    design = _with_a_stand_in(design, "edge_taper" in ranges)
    if not design.feed.horn:
        edge = fixed.get("edge_angle") or ranges["edge_angle"][0]
        source_of(design.feed, edge, scale_of(design), pattern=pattern_in(design))  # a bad feed is refused as itself
    taper = ranges.pop("edge_taper", None)
    return Space(design, family, fixed, ranges, taper, table.max_depth or math.inf)


def _with_a_stand_in(design: Design, free_taper: bool) -> Design:
    """A horn that is designed anew for each trial would have to be solved for each; a Gaussian beam stands for it."""
    feed = design.feed
    if not feed.horn or with_model(feed, bool(design.frequency)).model != "horn":
        return design
    if (feed.horn.aperture_diameter or feed.horn.profile) and not free_taper:
        return design
    return replace(design, feed=replace(feed, model="gaussian" if feed.model or not free_taper else "cos_q"))


def _free(design: Design, table: Optimize, given: dict[str, float]) -> list[str]:
    feed = design.feed
    missing = [name for name in ("sub_diameter", "edge_angle") if name not in given]
    missing += [] if set(STAND_INS) & set(given) else ["path_length"]
    own_pattern = feed.file or feed.edge_taper_e is not None or feed.edge_taper_h is not None
    own_pattern = own_pattern or any(getattr(feed, name) is not None for name in (*WIDTHS, "f_over_d"))
    if table.free is None:
        chosen = {*missing, *(name for name, value in table.bounds or () if value is not None)}
        chosen |= {"sub_diameter"} if table.min_sub_diameter else set()
        by_the_horn = feed.horn and with_model(feed, bool(design.frequency)).model == "horn"
        chosen |= set() if own_pattern or feed.taper_angle or by_the_horn else {"edge_taper"}
    else:
        chosen = set(table.free)
    for name in missing:
        if name not in chosen:
            raise refuse(f"optics.{name}", "is missing: give it, or add it to optimize.free")
    if own_pattern and "edge_taper" in chosen:
        raise refuse(
            "optimize.free", "holds edge_taper, which the feed's file, its width or a taper for each plane has fixed"
        )
    return [name for name in FREE_FIELDS if name in chosen]


def _range(
    design: Design, table: Optimize, name: str, asked: tuple[float, ...] | None, size: float
) -> tuple[float, float]:
    if asked is not None and name == "edge_taper":
        asked = tuple(sorted(map(abs, asked)))
    if asked is not None and not (len(asked) == 2 and asked[0] < asked[1]):
        raise refuse(f"optimize.bounds.{name}", "must be two values, the least and then the greatest")
    # Geometrical optics always favours a smaller subreflector, so the default stops where it is still trusted.
    least = table.min_sub_diameter or min(max(SMALL_SUB * (wavelength_of(design) or 0), 0.05 * size), 0.2 * size)
    low, high = (
        asked
        or {
            "sub_diameter": (least, max(0.3 * size, 1.2 * least)),
            "blockage_diameter": (0.05 * size, 0.4 * size),
            "edge_angle": (10.0, 60.0),
            "path_length": (0.3 * size, 1.5 * size),
            "edge_taper": (3.0, 30.0),
        }[name]
    )
    if name == "sub_diameter" and table.min_sub_diameter:
        low = max(low, table.min_sub_diameter)
        if low > high:
            raise refuse("optimize.min_sub_diameter", "is above all of optimize.bounds.sub_diameter")
    return low, high
