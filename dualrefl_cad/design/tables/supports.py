"""The tables of what holds the subreflector."""

from typing import Annotated

from ..fields import (
    Length,
    key,
    whole,
)
from ..values import (
    Azimuth,
)
from .made import Made


class Struts(Made):
    """Round legs from the main reflector to the subreflector."""

    count: Annotated[int, whole(3, 4)] = key("3 or 4.", 4)
    diameter: Length | None = key("Of a leg. Default: main_diameter / 120.")
    foot_diameter: Length | None = key("Of the circle that the legs stand on. Default: at the rim, if steep enough.")
    angle: Azimuth | None = key("Of the first leg, from +x. Default: 45° for four, 0° for three; off joints.")
    fittings: bool | None = key("Bolted sockets at both ends, with plain legs between. Default: with sub.adjuster.")
    length_tolerance: Length | None = key("Of a leg, each way. Default: 0.1 mm, or its length / 5000.")
