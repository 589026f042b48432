"""What the tables of several parts share: what it is made of, and its holes."""

from typing import Annotated

from ..fields import (
    Length,
    Table,
    Text,
    key,
    whole,
)
from ..materials import MATERIALS
from ..values import (
    Azimuth,
    BoltSize,
    Density,
    MaterialName,
)


class Bolts(Table):
    """A circle of equally spaced holes."""

    shorthand = "size"
    size: BoltSize = key('Thread, such as "M6" or "1/4-20".', ...)
    count: Annotated[int, whole(1, 360)] | None = key("Default: 4, or 12 on a flange; more with petals.")
    circle_diameter: Length | None = key("Through the holes' centres. Default: the middle of the land.")
    angle: Azimuth | None = key("Of the first hole, from +x. Default: clear of +x and of joints.")


class BlindBolts(Bolts):
    """A circle of tapped blind holes."""

    depth: Length | None = key("Of the drilled hole. Default: twice the thread's diameter.")


class Made(Table):
    """What a part is made of."""

    material: MaterialName | None = key("A common material, for the mass. Default: aluminium.")
    density: Density | None = key("In kg/m³; overrides the material's.")
    alloy: Text | None = key('For the drawing, such as "6082-T6".')
    finish: Text | None = key("For the drawing. Default: as made, with the working face conductive.")


def made_of(table: Made) -> tuple[str, float]:
    """The material's name, and its density in kg/m³."""
    name = table.material or ("unspecified" if table.density else "aluminium")
    return name, table.density or MATERIALS[name].density
