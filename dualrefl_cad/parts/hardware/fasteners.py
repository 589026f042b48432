"""What to buy: every bolt, screw, nut and washer."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from ...design.hardware import BOLTS, NUT, WASHER, stock_length, stock_lengths
from ..common.shapes import Fastener, Part
from ..common.sizes import Bolts, Sizes

_NUTS = {"bolt": 1, "stud": 2}
_WASHERS = {"bolt": 2, "stud": 2, "screw": 1}


def through(size: str, grip: float, count: int, joins: str) -> Fastener:
    """Long enough for two washers, a nut and a turn or two to spare."""
    return Fastener(
        "bolt", size, stock_length(size, grip + (2 * WASHER + NUT + 0.3) * BOLTS[size].nominal), count, joins
    )


def fasteners_of(sizes: Sizes, whole: dict[str, Part], petals: Iterable[Part]) -> tuple[Fastener, ...]:
    """Each kind of bolt or screw by its joint, then the nuts and washers of each size."""
    found = [*_of_the_petals(sizes, petals), *(each for part in whole.values() for each in part.fasteners)]
    found += _outward(sizes, whole.get("shroud"))
    totals = Counter[Fastener]()
    for each in found:
        totals[replace(each, count=0)] += each.count
    for kind, needs in (("nut", _NUTS), ("washer", _WASHERS)):
        for each in sorted((each for each in found if each.kind in needs), key=lambda each: BOLTS[each.size].nominal):
            totals[Fastener(kind, each.size, 0, 0, "")] += each.count * needs[each.kind]
    return tuple(replace(each, count=count) for each, count in totals.items())


def _of_the_petals(sizes: Sizes, petals: Iterable[Part]) -> Iterable[Fastener]:
    grip = 2 * sizes.main.segments.flange_thickness if sizes.main.segments else 0.0
    for petal in petals:
        for joint in petal.joints:
            if joint.dowel:
                yield Fastener(
                    "dowel", f"⌀{joint.diameter:g} mm", stock_length("M2", 0.8 * grip), petal.quantity, "petals"
                )
            elif not joint.angles or joint.r == petal.outline[0].start[0]:  # a ring's bolts count once, from outside
                yield through(joint.size, grip, petal.quantity * max(len(joint.angles), 1), "petals")


def _outward(sizes: Sizes, shroud: Part | None) -> Iterable[Fastener]:
    """For holes that meet the user's own structure, taken as a plate as thick as the bolt."""
    main, sub = sizes.main, sizes.sub

    def bolt(bolts: Bolts, grip: float, what: str) -> Fastener:
        return through(bolts.size, grip + BOLTS[bolts.size].nominal, bolts.count, f"{what} to your support")

    if main.hub and main.hub.bolts:
        yield bolt(main.hub.bolts, main.hub.thickness, "main and hub" if main.hub.separate else "hub")
    for name, reflector in (("main", main), ("sub", sub)):
        if (bolts := reflector.rim.bolts) and shroud and reflector is main:
            yield through(bolts.size, main.thickness + shroud.wall, bolts.count, "shroud to main")
        elif reflector.rim.bolts:
            yield bolt(reflector.rim.bolts, reflector.thickness, f"{name} flange")
    if sub.bolts and not sub.carried:
        d = BOLTS[sub.bolts.size].nominal
        length = max((n for n in stock_lengths(sub.bolts.size) if n <= sub.bolts.depth + d), default=d)
        yield Fastener("screw", sub.bolts.size, length, sub.bolts.count, "sub to your support")
