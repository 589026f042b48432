"""The tables of `simulate`, `optimize` and `sweep`."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from ..choices import FREE_FIELDS
from ..fields import (
    Length,
    Table,
    key,
    listed,
    number,
    whole,
)
from ..units import ANGLE, DECIBEL, DIRECTIVITY
from ..values import (
    EdgeAngle,
    Family,
    Mask,
    Taper,
    once_each,
    one_of,
    read_free_fields,
    read_kept,
)


class Simulate(Table):
    """What `simulate` works out. With this table, reports and sweeps have full-wave figures too."""

    points: Annotated[int, whole(1, 401)] | None = key(
        "Frequencies across each band, and no others. Default: 5, with more for the curves and the worst."
    )
    accuracy: Annotated[str, *one_of("normal", "fine")] | None = key(
        "normal (default), or fine to refine and report the change."
    )
    elevation: Annotated[float, number(ANGLE, lambda a: 0 <= a <= 90, "must be from 0° to 90°")] | None = key(
        "Of the beam, for the noise temperature. Default: 30°."
    )
    receiver_temperature: (
        Annotated[float, number({"k": 1.0}, lambda t: 0 <= t <= 1e5, "must be from 0 to 100000 K")] | None
    ) = key("In K, added to the antenna's for G/T. Default: 0.")
    mask: Mask | None = key(
        "ITU-R S.465 or S.580, FCC, ETSI class 2, 3 or 4; or your own: [[degrees, dBi], ...], or a CSV file."
    )


class Bounds(Table):
    """The least and greatest value of a free field."""

    sub_diameter: tuple[Length, ...] | None = key("[least, greatest]. Default: 10 λ (5 to 20 % of D_M) to 30 %.")
    blockage_diameter: tuple[Length, ...] | None = key("[least, greatest]. Default: 5 to 40 % of D_M.")
    edge_angle: tuple[EdgeAngle, ...] | None = key("[least, greatest]. Default: 10° to 60°.")
    path_length: tuple[Length, ...] | None = key("[least, greatest]. Default: 0.3 to 1.5 times D_M.")
    edge_taper: tuple[Taper, ...] | None = key("[least, greatest]. Default: 3 to 30 dB.")


class Optimize(Table):
    """What `optimize` may change, and within what."""

    free: (
        Annotated[
            tuple[Annotated[str, *one_of(*FREE_FIELDS)], ...],
            BeforeValidator(read_free_fields),
            AfterValidator(once_each),
        ]
        | None
    ) = key("The fields to vary. Default: those with bounds or no value, and a model's taper.")
    families: Annotated[tuple[Family, ...], BeforeValidator(listed), AfterValidator(once_each)] | None = key(
        "The families to try. Default: optics.family, or the four displaced ones without it."
    )
    max_depth: Length | None = key("Greatest extent along z of the two faces and the phase centre.")
    min_sub_diameter: Length | None = key("Least subreflector diameter.")
    bounds: Bounds | None = key("Ranges of the free fields.")
    method: Annotated[str, *one_of("rays", "full-wave")] | None = key(
        "rays (default), or full-wave, which the rest are for."
    )
    goal: Annotated[str, *one_of("efficiency", "gain", "g_over_t", **{"G/T": "g_over_t"})] | None = key(
        "Whose least in the band is raised: efficiency (default), gain (default with a gain to reach) or g_over_t."
    )
    gain: Annotated[float, number(DIRECTIVITY, lambda g: 20 <= g <= 60, "must be from 20 to 60 dBi")] | None = key(
        "In dBi, to reach across the band. Without optics.main_diameter, it sets the size."
    )
    return_loss: Annotated[float, number(DECIBEL, lambda r: abs(r) <= 40, "is over the limit of 40 dB")] | None = key(
        "In dB, to hold across the band. Default: 20."
    )
    keep: (
        Annotated[
            tuple[Annotated[str, *one_of("main", "horn", "support", dish="main", feed="horn")], ...],
            BeforeValidator(read_kept),
            AfterValidator(once_each),
        ]
        | None
    ) = key("main, horn or both, and support: parts that you own, which stay as they are.")
    min_radius: Length | None = key(
        "Least radius of curvature of a face. Default: half a wavelength, or twice the wall."
    )
    steps: Annotated[int, whole(1, 100_000)] | None = key("Most trial shapes. Default: to suit the size.")
    seconds: (
        Annotated[float, number({"s": 1.0, "min": 60.0, "h": 3600.0}, lambda s: s > 0, "must be over zero")] | None
    ) = key("Time for the search, after which the best so far is taken.")


class Axis(Table):
    """The values of one swept field: a list, or a range with a count or a step."""

    shorthand = "values"
    values: Annotated[tuple[bool | float | str, ...], BeforeValidator(listed)] | None = key(
        "Each value, as the field itself takes it."
    )
    start: float | str | None = key("First value of a range.")
    stop: float | str | None = key("Last value of a range.")
    step: float | str | None = key("Between values of a range.")
    count: Annotated[int, whole(1, 10_000_000)] | None = key("Number of values in a range.")
