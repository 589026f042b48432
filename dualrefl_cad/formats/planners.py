"""What the link planners' two formats share: a file for each band, in plain ASCII."""

import re
import unicodedata
from collections.abc import Callable

from ..simulation.catalogue import Band, bands_of
from ..solids.folder import Folder
from ..solids.model import Model

FLOOR = -99.99  # dB, in place of a null


def write_bands(model: Model, folder: Folder, suffix: str, lines_of: Callable[[Model, Band], list[str]]) -> None:
    bands = bands_of(model.simulation)
    for number, band in enumerate(bands, 1):
        name = f"antenna-{number}.{suffix}" if len(bands) > 1 else f"antenna.{suffix}"
        folder.write(name, "assembly", "".join(f"{line}\r\n" for line in lines_of(model, band)).encode("ascii"))


def plain(text: str, most: int) -> str:
    """Without what could end a field or a line, or start a comment."""
    letters = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.sub(r"[^A-Za-z0-9 ._()+-]", "_", letters).strip()[:most] or "antenna"


def caveat(model: Model) -> str:
    return "Computed in full wave; not measured" + "; no sidelobes of struts" * bool(model.design.struts)
