"""Parts as exact CadQuery shapes. Importing this package loads CadQuery, which takes seconds."""

from ...errors import ExportError

try:
    import cadquery  # noqa: F401
except ImportError as error:
    if "libGL" in str(error) or "libX" in str(error):
        raise ExportError(
            f"CadQuery needs a system library that is missing ({error}). Install it with "
            "`sudo apt-get install libgl1 libxrender1` on Debian or Ubuntu, or "
            "`sudo dnf install mesa-libGL libXrender` on Fedora"
        ) from None
    raise
