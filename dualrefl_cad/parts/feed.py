"""The horn as a part."""

from ..design.tables import Made
from ..feeds.horn import Horn, horn_outline
from .reflectors import made_of
from .shapes import Part, Revolve


def horn_part(horn: Horn, made: Made) -> Part:
    outline, wall = horn_outline(horn), horn.thickness
    notes = (("Wall", wall), ("Phase centre, behind the mouth", horn.phase_center_depth))
    return Part("feed", "feed", Revolve(outline), outline, horn.aperture_diameter, wall, *made_of(made), notes=notes)
