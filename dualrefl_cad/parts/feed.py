"""The horn as a part."""

from ..design.tables import Made
from ..feeds.horn import Horn
from .reflectors import made_of
from .shapes import Part, Revolve


def horn_part(horn: Horn, made: Made) -> Part:
    outline, wall = horn.outline, horn.thickness
    notes = (("Least wall", wall), ("Phase centre, behind the mouth", horn.phase_center_depth))
    size = horn.aperture_diameter
    return Part("feed", "feed", Revolve(outline), outline, size, wall, *made_of(made), notes=notes, inside=horn.inside)
