"""The tables that fix the two faces."""

from typing import Annotated, ClassVar

from ..fields import (
    Length,
    LengthOrZero,
    Magnitude,
    Position,
    Table,
    angle,
    key,
    number,
    reader,
)
from ..units import PLATE_SCALE
from ..values import (
    Aperture,
    EdgeAngle,
    Family,
    FocalRatio,
    Tilt,
    read_eccentricity,
    read_size,
)


class OpticsTable(Table):
    """The family, and enough values to fix the antenna."""

    synonyms: ClassVar[dict[str, str]] = {
        "conic_constant": "sub_conic_constant",
        "semi_major_axis": "sub_semi_major_axis",
        "semi_minor_axis": "sub_semi_minor_axis",
        "rim_angle": "main_rim_angle",
        "full_subtended_angle": "subtended_angle",
        "equivalent_focal_length": "effective_focal_length",
        "main_radius_of_curvature": "main_vertex_radius",
        "sub_radius_of_curvature": "sub_vertex_radius",
    }
    family: Family = key("adc, ade, adg, adh, cassegrain or gregorian; also I to IV, ring-focus.", ...)
    main_diameter: Length | None = key("D_M, across the main reflector's face.")
    sub_diameter: Length | None = key("D_S, across the subreflector's face.")
    blockage_diameter: LengthOrZero | None = key(
        "D_B, where the main reflector's face starts. Default: sub_diameter; 0 for the classical two."
    )
    edge_angle: EdgeAngle | None = key("θ_E, from the axis to the subreflector's rim, seen from the feed.")
    path_length: Length | None = key("ℓ_o, from the feed by both reflectors to the plane z = 0.")
    focal_length: Length | None = key("F, of the main reflector's parabola.")
    f_over_d: FocalRatio | None = key("focal_length over main_diameter.")
    depth: Length | None = key("Height of the main reflector's rim over its inner edge or vertex.")
    eccentricity: Annotated[float, reader(read_eccentricity, lambda e: e != 0, "must not be zero")] | None = key(
        "e, of the subreflector's conic; under -1 for a concave hyperbola; or straight."
    )
    interfocal_distance: Length | None = key("2c, from the feed to the shared focus.")
    magnification: (
        Annotated[float, reader(read_size, lambda m: 1e-9 < m < 1e9, "must be from 1e-9 to 1e9 in size")] | None
    ) = key("The magnitude of (e + 1) / (e - 1); a sign is dropped.")
    sub_principal_z: Length | None = key("V_S, where the subreflector meets the axis.")
    main_principal_z: Position | None = key("V_M, where the feed's axial ray meets the main reflector.")
    tilt_angle: Tilt | None = key("β, from the z axis to that of the subreflector's conic.")
    lower_angle: Tilt | None = key("θ_L, between the axis and the ray to the main reflector's inner edge.")
    upper_angle: Tilt | None = key("θ_U, between the axis and the ray to the main reflector's rim.")
    subtended_angle: Annotated[float, angle(0.02, 180, full=True)] | None = key(
        "2θ_E, across the subreflector, seen from the feed."
    )
    main_rim_angle: Annotated[float, angle(0.01, 180)] | None = key(
        "From the axis to the main reflector's rim, seen from its focus."
    )
    sub_semi_major_axis: Magnitude | None = key("a, of the subreflector's conic.")
    sub_semi_minor_axis: Magnitude | None = key("b, of the subreflector's conic.")
    effective_focal_length: Magnitude | None = key("magnification times focal_length. Classical two only.")
    effective_f_over_d: FocalRatio | None = key("effective_focal_length over main_diameter. Classical two only.")
    back_focal_distance: Position | None = key(
        "From the main vertex back to the feed; negative for a feed in front. Classical two only."
    )
    mirror_separation: Magnitude | None = key("Between the two vertices. Classical two only.")
    sub_conic_constant: Annotated[float, number({}, lambda k: k < 0, "must be negative: it is -e²")] | None = key(
        "K = -e². Classical two only."
    )
    main_vertex_radius: Magnitude | None = key("Of curvature, 2F; a sign is dropped. Classical two only.")
    sub_vertex_radius: Magnitude | None = key("Of curvature, b²/a; a sign is dropped. Classical two only.")
    plate_scale: Annotated[float, number(PLATE_SCALE, lambda p: p > 0, "must be greater than zero")] | None = key(
        "Arcseconds of sky for each mm at the feed. Classical two only."
    )


class Shaping(Table):
    """Both faces, shaped by geometrical optics for the design's feed."""

    shorthand = "aperture"
    aperture: Aperture = key('"uniform", an edge taper in dB, or [[r over the rim\'s, dB], ...].', "uniform")
