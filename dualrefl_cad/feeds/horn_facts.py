"""What is reported of a horn."""

from dataclasses import dataclass


@dataclass(frozen=True)
class HornFacts:
    """Every size as built, in mm, by the name of its key. Those of other styles are None."""

    style: str
    waveguide_diameter: float
    aperture_diameter: float
    flare_length: float
    flare_angle: float | None
    """In degrees; None for a profile."""
    phase_center_depth: float
    """From the mouth back to the antenna's origin, where the phase centre belongs."""
    waveguide_length: float
    thickness: float
    designed: tuple[str, ...]
    """The names of those that the design left out."""
    pitch: float | None = None
    slot_width: float | None = None
    slot_depth: float | None = None
    first_slot_depth: float | None = None
    taper_length: float | None = None
    step_from: float | None = None
    step_to: float | None = None
    phasing_length: float | None = None
