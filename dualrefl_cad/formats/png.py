"""layout.png."""

from ..drawing.layout import layout
from ..solids.folder import Folder
from ..solids.model import Model


def write(model: Model, folder: Folder) -> None:
    folder.write("layout.png", "assembly", layout(model, "png"))
