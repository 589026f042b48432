"""The tables of a design file. Each description is also the field's help in editors."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from .choices import AXES, FREE_FIELDS
from .fields import (
    Length,
    LengthOrZero,
    Magnitude,
    Position,
    Profile,
    Table,
    Text,
    angle,
    listed,
    number,
    reader,
    whole,
)
from .units import ANGLE, DECIBEL, DIRECTIVITY, PLATE_SCALE, RATIO
from .values import (
    Aperture,
    Azimuth,
    Beamwidth,
    BoltSize,
    Density,
    EdgeAngle,
    Family,
    FocalRatio,
    Format,
    Mask,
    Material,
    Taper,
    Tilt,
    UnitName,
    once_each,
    one_of,
    read_all_formats,
    read_axis,
    read_eccentricity,
    read_free_fields,
    read_sides,
    read_size,
)


def _doc(description: str, default: Any = None) -> Any:
    return Field(default, description=description)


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
    family: Family = _doc("adc, ade, adg, adh, cassegrain or gregorian; also I to IV, ring-focus.", ...)
    main_diameter: Length | None = _doc("D_M, across the main reflector's face.")
    sub_diameter: Length | None = _doc("D_S, across the subreflector's face.")
    blockage_diameter: LengthOrZero | None = _doc(
        "D_B, where the main reflector's face starts. Default: sub_diameter; 0 for the classical two."
    )
    edge_angle: EdgeAngle | None = _doc("θ_E, from the axis to the subreflector's rim, seen from the feed.")
    path_length: Length | None = _doc("ℓ_o, from the feed by both reflectors to the plane z = 0.")
    focal_length: Length | None = _doc("F, of the main reflector's parabola.")
    f_over_d: FocalRatio | None = _doc("focal_length over main_diameter.")
    depth: Length | None = _doc("Height of the main reflector's rim over its inner edge or vertex.")
    eccentricity: Annotated[float, reader(read_eccentricity, lambda e: e != 0, "must not be zero")] | None = _doc(
        "e, of the subreflector's conic; under -1 for a concave hyperbola; or straight."
    )
    interfocal_distance: Length | None = _doc("2c, from the feed to the shared focus.")
    magnification: (
        Annotated[float, reader(read_size, lambda m: 1e-9 < m < 1e9, "must be from 1e-9 to 1e9 in size")] | None
    ) = _doc("The magnitude of (e + 1) / (e - 1); a sign is dropped.")
    sub_principal_z: Length | None = _doc("V_S, where the subreflector meets the axis.")
    main_principal_z: Position | None = _doc("V_M, where the feed's axial ray meets the main reflector.")
    tilt_angle: Tilt | None = _doc("β, from the z axis to that of the subreflector's conic.")
    lower_angle: Tilt | None = _doc("θ_L, between the axis and the ray to the main reflector's inner edge.")
    upper_angle: Tilt | None = _doc("θ_U, between the axis and the ray to the main reflector's rim.")
    subtended_angle: Annotated[float, angle(0.02, 180, full=True)] | None = _doc(
        "2θ_E, across the subreflector, seen from the feed."
    )
    main_rim_angle: Annotated[float, angle(0.01, 180)] | None = _doc(
        "From the axis to the main reflector's rim, seen from its focus."
    )
    sub_semi_major_axis: Magnitude | None = _doc("a, of the subreflector's conic.")
    sub_semi_minor_axis: Magnitude | None = _doc("b, of the subreflector's conic.")
    effective_focal_length: Magnitude | None = _doc("magnification times focal_length. Classical two only.")
    effective_f_over_d: FocalRatio | None = _doc("effective_focal_length over main_diameter. Classical two only.")
    back_focal_distance: Position | None = _doc(
        "From the main vertex back to the feed; negative for a feed in front. Classical two only."
    )
    mirror_separation: Magnitude | None = _doc("Between the two vertices. Classical two only.")
    sub_conic_constant: Annotated[float, number({}, lambda k: k < 0, "must be negative: it is -e²")] | None = _doc(
        "K = -e². Classical two only."
    )
    main_vertex_radius: Magnitude | None = _doc("Of curvature, 2F; a sign is dropped. Classical two only.")
    sub_vertex_radius: Magnitude | None = _doc("Of curvature, b²/a; a sign is dropped. Classical two only.")
    plate_scale: Annotated[float, number(PLATE_SCALE, lambda p: p > 0, "must be greater than zero")] | None = _doc(
        "Arcseconds of sky for each mm at the feed. Classical two only."
    )


class Bolts(Table):
    """A circle of equally spaced holes."""

    shorthand = "size"
    size: BoltSize = _doc('Thread, such as "M6" or "1/4-20".', ...)
    count: Annotated[int, whole(1, 360)] | None = _doc("Default: 4, or 12 on a flange; more with petals.")
    circle_diameter: Length | None = _doc("Through the holes' centres. Default: the middle of the land.")
    angle: Azimuth | None = _doc("Of the first hole, from +x. Default: clear of +x and of joints.")


class BlindBolts(Bolts):
    """A circle of tapped blind holes."""

    depth: Length | None = _doc("Of the drilled hole. Default: twice the thread's diameter.")


class Rim(Table):
    """The edge of a reflector."""

    shorthand = "style"
    style: Annotated[str, *one_of("skirt", "flange", "rolled", "none")] = _doc(
        "skirt, flange, rolled or none.", "skirt"
    )
    width: Length | None = _doc("A skirt's height behind the wall, a flange's width or a roll's diameter.")
    bolts: Bolts | None = _doc("Clearance holes in a flange.")


class Hub(Table):
    """A flat plate that closes the main reflector's centre."""

    diameter: Length | None = _doc("Where the plate meets the face. Default: the unlit centre.")
    thickness: Length | None = _doc("Default: twice the wall.")
    bore: LengthOrZero | None = _doc("Diameter of the hole for the feed. Default: to clear the feed, or 0.")
    bolts: Bolts | None = _doc("Clearance holes in the plate.")
    separate: bool | None = _doc("A part of its own, held by those bolts. Default: only with petals and feed.mount.")


class Segments(Table):
    """Petals: give a count of equal sectors, a printer's bed, or both."""

    shorthand = "count"
    count: Annotated[int, whole(2, 72)] | None = _doc("Number of equal sectors.")
    bed: Annotated[tuple[Length, ...], BeforeValidator(read_sides)] | None = _doc(
        "[width, depth] or [width, depth, height] of a printer. Default height: the shorter side."
    )
    bolt: BoltSize | None = _doc("Thread of the joining bolts. Default: to suit the size.")
    flange_thickness: Length | None = _doc("Of each joining flange. Default: the wall or the bolt.")
    flange_depth: Length | None = _doc("Of the joining flanges, along z. Default: to suit the bolt.")
    dowels: bool | None = _doc("Two dowels in each radial joint, to line the faces up.")


class Made(Table):
    """What a part is made of."""

    material: Material | None = _doc("A common material, for the mass. Default: aluminium.")
    density: Density | None = _doc("In kg/m³; overrides the material's.")
    alloy: Text | None = _doc('For the drawing, such as "6082-T6".')
    finish: Text | None = _doc("For the drawing. Default: as made, with the working face conductive.")


class Reflector(Made):
    thickness: Length | None = _doc("Of the wall, normal to the face. Default: D_M / 400, D_S / 50; 0.8 mm or more.")
    rim: Rim = Field(default_factory=Rim, description="The edge.")
    surface_rms: LengthOrZero = _doc("RMS error of the face, for the Ruze loss.", 0.0)
    profile: Profile | None = _doc(
        "The face itself, in place of the conic: [[r, z], ...] from the phase centre, or a CSV file."
    )
    smoothing: Length | None = _doc("RMS distance by which the face may leave a noisy profile's points.")


class Main(Reflector):
    """The main reflector."""

    hole_diameter: LengthOrZero | None = _doc(
        "Of a central hole for the feed. Default: none, or sub_diameter if the feed is behind the vertex."
    )
    hub: Hub | None = _doc("A mounting plate in the centre.")
    segments: Segments | None = _doc("Petals.")
    bend_radius: Length | None = _doc("Inside the bends to a skirt, a flange and a separate hub, for spinning.")


class Sub(Reflector):
    """The subreflector."""

    back: Annotated[str, *one_of("shell", "solid")] = _doc("shell, or solid for a flat back.", "shell")
    bolts: BlindBolts | None = _doc("Tapped blind holes in a solid back, or for a carrier.")
    adjuster: bool | None = _doc("A carrier behind it, with three screws for focus and tilt; and gauges.")
    adjuster_range: Length | None = _doc("Travel each way. Default: from what the focus can bear.")


class Horn(Made):
    """A horn. Sizes that are left out are designed for the edge angle, the taper and the band."""

    shorthand = "style"
    style: Annotated[str, *one_of("conical", "dual-mode", "corrugated", "profile", potter="dual-mode")] | None = _doc(
        "conical (default), dual-mode, corrugated or profile."
    )
    waveguide_diameter: Length | None = _doc("Inside the waveguide.")
    aperture_diameter: Length | None = _doc("Inside the mouth.")
    flare_length: Length | None = _doc("From the throat to the mouth, along z.")
    phase_center_depth: Position | None = _doc(
        "From the mouth back to the phase centre. Default: as found; 0 with the three sizes above and no style."
    )
    waveguide_length: Length | None = _doc("Behind the throat. Default: twice its diameter.")
    thickness: Length | None = _doc("Of the wall. Default: a tenth of the waveguide's diameter.")
    profile: Profile | None = _doc("The inside from the throat to the mouth: [[r, z], ...], or a CSV file.")
    pitch: Length | None = _doc("Corrugated: of the slots.")
    slot_width: Length | None = _doc("Corrugated: along z.")
    slot_depth: Length | None = _doc("Corrugated: of the slots at the mouth.")
    first_slot_depth: Length | None = _doc("Corrugated: the depth falls from this over the first slots.")
    taper_length: Length | None = _doc("Dual-mode: of the cone from the waveguide to the step.")
    step_from: Length | None = _doc("Dual-mode: the diameter before the step.")
    step_to: Length | None = _doc("Dual-mode: the diameter after it.")
    phasing_length: LengthOrZero | None = _doc("Dual-mode: of the cylinder after the step.")

    @model_validator(mode="after")
    def _plain_cone(self) -> Self:
        if (
            self.waveguide_diameter
            and self.aperture_diameter
            and self.flare_length
            and not (self.style or self.profile)
        ):
            self.__dict__["phase_center_depth"] = self.phase_center_depth or 0.0
        return self


class Feed(Table):
    """The feed: a horn, a model or a pattern file."""

    synonyms: ClassVar[dict[str, str]] = {
        "half_power_beamwidth": "beamwidth_3db",
        "hpbw": "beamwidth_3db",
        "directivity_dbi": "directivity",
        "edge_taper_db": "edge_taper",
        "beam_waist": "waist",
    }
    model: Annotated[str, *one_of("cos_q", "gaussian", "horn")] | None = _doc(
        "cos_q, gaussian, or horn for that of feed.horn. Default: horn if that is all that is given, else cos_q."
    )
    edge_taper: Taper | None = _doc("dB below the peak at taper_angle; either sign. Default: 12.")
    edge_taper_e: Taper | None = _doc("The same in the E plane alone. Default: edge_taper.")
    edge_taper_h: Taper | None = _doc("The same in the H plane alone. Default: edge_taper.")
    taper_angle: EdgeAngle | None = _doc("Where the tapers hold. Default: optics.edge_angle.")
    beamwidth_3db: Beamwidth | None = _doc("Full angle between the half-power points, in place of a taper.")
    beamwidth_10db: Beamwidth | None = _doc("Full angle between the -10 dB points, in place of a taper.")
    directivity: Annotated[float, number(DIRECTIVITY, lambda d: 0 <= d <= 70, "must be from 0 to 70 dBi")] | None = (
        _doc("In dBi, in place of a taper.")
    )
    waist: Length | None = _doc("Radius at which a Gaussian beam's field is 1/e, in place of a taper.")
    f_over_d: FocalRatio | None = _doc("Of the prime-focus dish that it was made for, whose rim it lights 10 dB down.")
    file: Text | None = _doc("A pattern file, relative to the design file.")
    set: Annotated[int, whole(1, 10_000)] | None = _doc("Which pattern of a file with several, from 1.")
    axis: Annotated[str, BeforeValidator(read_axis), Field(json_schema_extra={"examples": list(AXES)})] | None = _doc(
        "Where the feed looks in the file: +z (default), -z, +x, -x, +y, -y, or beam."
    )
    polarization: (
        Annotated[str, *one_of("x", "y", "rhcp", "lhcp", linear="x", circular="rhcp", rhc="rhcp", lhc="lhcp")] | None
    ) = _doc("x, y, rhcp or lhcp. Default: x, or as found in the file.")
    phase_center: Position | None = _doc("z of the phase centre in the file's own frame. Default: as found.")
    diameter: Length | None = _doc("Of the feed's body, for the clearance check.")
    horn: Horn | None = _doc("A horn: the part `feed`, and what `simulate` drives.")
    mount: bool | None = _doc("Hold the horn in the hub, by a spigot, a bolted flange and a shim.")


class Struts(Made):
    """Round legs from the main reflector to the subreflector."""

    count: Annotated[int, whole(3, 4)] = _doc("3 or 4.", 4)
    diameter: Length | None = _doc("Of a leg. Default: main_diameter / 120.")
    foot_diameter: Length | None = _doc("Of the circle that the legs stand on. Default: at the rim, if steep enough.")
    angle: Azimuth | None = _doc("Of the first leg, from +x. Default: 45° for four, 0° for three; off joints.")
    fittings: bool | None = _doc("Bolted sockets at both ends, with plain legs between. Default: with sub.adjuster.")
    length_tolerance: Length | None = _doc("Of a leg, each way. Default: 0.1 mm, or its length / 5000.")


class Export(Table):
    """What to write."""

    formats: Annotated[tuple[Format, ...], BeforeValidator(read_all_formats), AfterValidator(once_each)] = _doc(
        'The formats to write, or "all".', ("step", "stl")
    )
    units: UnitName | None = _doc("Unit of the files. Default: the design's.")
    tolerance: Length | None = _doc(
        "Greatest distance of a mesh from the true surface. Default: each part's diameter / 40000."
    )
    ascii: bool = _doc("Write STL as text.", False)
    body: Annotated[str, *one_of("solid", "sheet")] = _doc("solid, or sheet for the faces alone.", "solid")
    symmetry: Annotated[str, *one_of("full", "half", "quarter", none="full")] = _doc(
        "full, half (y ≥ 0) or quarter (x, y ≥ 0).", "full"
    )
    max_edge: Length | None = _doc("Longest edge of a mesh.")
    profile_tolerance: Length | None = _doc("Of the faces, on drawings. Default: from surface_rms, or else λ / 50.")
    moulds: bool = _doc("Also write the form of each reflecting face.", False)
    mould_shrinkage: Annotated[
        float, number(RATIO, lambda s: abs(s) <= 0.1, 'must be a fraction within ±0.1, such as "0.2 %"')
    ] = _doc("Fraction by which the part shrinks after it leaves the mould.", 0.0)
    mould_run_off: Length | None = _doc("Past the rim, along the face. Default: each diameter / 25.")
    mould_base: Length | None = _doc("Least thickness under the form. Default: each diameter / 25.")
    mould_mounting: bool | None = _doc("Give each mould the flange's land, a centring bore and tapped holes.")
    lathe_axis: Annotated[str, *one_of("x", "y")] | None = _doc(
        "The DXF axis that the antenna's axis lies along: y (default), or x, as lathe CAM takes the spindle."
    )
    revision: Text | None = _doc("On the drawings. Default: A.")
    general_tolerance: Text | None = _doc("On the drawings. Default: ISO 2768-m.")


class Shaping(Table):
    """Both faces, shaped by geometrical optics for the design's feed."""

    shorthand = "aperture"
    aperture: Aperture = _doc('"uniform", an edge taper in dB, or [[r over the rim\'s, dB], ...].', "uniform")


class Simulate(Table):
    """What `simulate` works out. With this table, reports and sweeps have full-wave figures too."""

    points: Annotated[int, whole(1, 401)] | None = _doc("Frequencies across the band, ends included. Default: 5.")
    accuracy: Annotated[str, *one_of("normal", "fine")] | None = _doc(
        "normal (default), or fine to refine and report the change."
    )
    elevation: Annotated[float, number(ANGLE, lambda a: 0 <= a <= 90, "must be from 0° to 90°")] | None = _doc(
        "Of the beam, for the noise temperature. Default: 30°."
    )
    receiver_temperature: (
        Annotated[float, number({"k": 1.0}, lambda t: 0 <= t <= 1e5, "must be from 0 to 100000 K")] | None
    ) = _doc("In K, added to the antenna's for G/T. Default: 0.")
    mask: Mask | None = _doc(
        "ITU-R S.465, ITU-R S.580, FCC Ku or FCC Ka; or your own: [[degrees, dBi], ...], or a CSV file."
    )


class Bounds(Table):
    """The least and greatest value of a free field."""

    sub_diameter: tuple[Length, ...] | None = _doc("[least, greatest]. Default: 10 λ (5 to 20 % of D_M) to 30 %.")
    blockage_diameter: tuple[Length, ...] | None = _doc("[least, greatest]. Default: 5 to 40 % of D_M.")
    edge_angle: tuple[EdgeAngle, ...] | None = _doc("[least, greatest]. Default: 10° to 60°.")
    path_length: tuple[Length, ...] | None = _doc("[least, greatest]. Default: 0.3 to 1.5 times D_M.")
    edge_taper: tuple[Taper, ...] | None = _doc("[least, greatest]. Default: 3 to 30 dB.")


class Optimize(Table):
    """What `optimize` may change, and within what."""

    free: (
        Annotated[
            tuple[Annotated[str, *one_of(*FREE_FIELDS)], ...],
            BeforeValidator(read_free_fields),
            AfterValidator(once_each),
        ]
        | None
    ) = _doc("The fields to vary. Default: those with bounds or no value, and a model's taper.")
    families: Annotated[tuple[Family, ...], BeforeValidator(listed), AfterValidator(once_each)] | None = _doc(
        "The families to try. Default: optics.family, or the four displaced ones without it."
    )
    max_depth: Length | None = _doc("Greatest extent along z of the two faces and the phase centre.")
    min_sub_diameter: Length | None = _doc("Least subreflector diameter.")
    bounds: Bounds | None = _doc("Ranges of the free fields.")
    method: Annotated[str, *one_of("rays", "full-wave")] | None = _doc(
        "rays (default), or full-wave, which the rest are for."
    )
    goal: Annotated[str, *one_of("efficiency", "gain", "g_over_t", **{"G/T": "g_over_t"})] | None = _doc(
        "Whose least in the band is raised: efficiency (default), gain (default with a gain to reach) or g_over_t."
    )
    gain: Annotated[float, number(DIRECTIVITY, lambda g: 20 <= g <= 60, "must be from 20 to 60 dBi")] | None = _doc(
        "In dBi, to reach across the band, in place of optics.main_diameter."
    )
    return_loss: Annotated[float, number(DECIBEL, lambda r: abs(r) <= 40, "is over the limit of 40 dB")] | None = _doc(
        "In dB, to hold across the band. Default: 20."
    )
    keep: (
        Annotated[
            tuple[Annotated[str, *one_of("main", "horn", dish="main", feed="horn")], ...],
            BeforeValidator(listed),
            AfterValidator(once_each),
        ]
        | None
    ) = _doc("main, horn or both: parts that you own, which stay as they are.")
    min_radius: Length | None = _doc(
        "Least radius of curvature of a face. Default: half a wavelength, or twice the wall."
    )
    steps: Annotated[int, whole(1, 100_000)] | None = _doc("Most trial shapes. Default: to suit the size.")
    seconds: (
        Annotated[float, number({"s": 1.0, "min": 60.0, "h": 3600.0}, lambda s: s > 0, "must be over zero")] | None
    ) = _doc("Time for the search, after which the best so far is taken.")


class Axis(Table):
    """The values of one swept field: a list, or a range with a count or a step."""

    shorthand = "values"
    values: Annotated[tuple[bool | float | str, ...], BeforeValidator(listed)] | None = _doc(
        "Each value, as the field itself takes it."
    )
    start: float | str | None = _doc("First value of a range.")
    stop: float | str | None = _doc("Last value of a range.")
    step: float | str | None = _doc("Between values of a range.")
    count: Annotated[int, whole(1, 10_000_000)] | None = _doc("Number of values in a range.")
