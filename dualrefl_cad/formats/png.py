"""layout.png."""

from ..build.folder import Folder
from ..build.model import Model
from ..drawing.layout import layout


def write(model: Model, folder: Folder) -> None:
    folder.write("layout.png", "assembly", layout(model, "png"))
