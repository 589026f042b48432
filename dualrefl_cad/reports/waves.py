"""A simulation as a JSON document, and as rows of text."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..analysis.farfield import decibels
from ..design.units import MM_PER, Scale, show_frequency
from .documents import SolveReport, cut_entries, heading, horn_entry
from .summaries import Rows, figure, small_angle

if TYPE_CHECKING:
    from ..simulation.result import Result
    from ..simulation.simulate import Simulation

BAND_SUMMARY = ("directivity_dbi", "aperture_efficiency", "gain_dbi", "return_loss_db", "g_over_t_db", "mask_margin_db")
"""The figures whose least across the band a sweep gives."""


class SimulationReport(SolveReport):
    feed: str
    polarization: str
    feed_only: bool
    elevation: float
    results: list[dict[str, Any]]
    worst: dict[str, Any]
    curves: list[dict[str, Any]]
    permittivity_cost: dict[str, Any] | None


def simulation_report(simulation: "Simulation", unit: str) -> SimulationReport:
    return {
        **heading(simulation.optics, unit, simulation.warnings),
        "horn": horn_entry(simulation.horn, unit),
        "feed": simulation.feed,
        "polarization": simulation.polarization,
        "feed_only": simulation.feed_only,
        "elevation": simulation.elevation,
        "results": [result_entry(result, unit) | {"cuts": cut_entries(result.cuts)} for result in simulation.results],
        "worst": _tidied(asdict(simulation.worst)) if simulation.worst else {},
        "curves": [
            {
                "frequency": curve.frequency.tolist(),
                "gain_dbi": curve.gain_dbi.round(4).tolist(),
                "return_loss_db": [] if curve.s11 is None else (-decibels(curve.s11)).round(3).tolist(),
            }
            for curve in simulation.curves
        ],
        "permittivity_cost": _tidied(asdict(cost)) if (cost := simulation.permittivity_cost) else None,
    }


def _tidied(value: Any) -> Any:
    """Without the digits that the order of a sum can change."""
    if isinstance(value, dict):
        return {key: _tidied(item) for key, item in value.items()}
    return round(float(value), 6) + 0.0 if isinstance(value, float) else value


def result_entry(result: "Result", unit: str) -> dict[str, Any]:
    """Without its cuts."""
    entry = {key: value for key, value in vars(result).items() if key != "cuts"}
    entry["losses_db"], entry["mask"] = asdict(result.losses_db), result.mask and asdict(result.mask)
    entry["heat"] = [_tidied(asdict(each)) for each in result.heat]
    entry["s11"] = None if result.s11 is None else {"re": result.s11.real, "im": result.s11.imag}
    entry |= {name: entry[name] and entry[name] / MM_PER[unit] for name in ("phase_center", "phase_center_depth")}
    return dict(_tidied(entry))


def band_summary(simulation: "Simulation") -> dict[str, float | None]:
    from ..simulation.simulate import innards

    entries = [result_entry(result, "mm") for result in innards(simulation).solved]
    entries = [entry | {"mask_margin_db": entry["mask"] and entry["mask"]["margin_db"]} for entry in entries]
    least = {name: min((e[name] for e in entries if e[name] is not None), default=None) for name in BAND_SUMMARY}
    return least | {name: _tidied(worst.value) for name in least if (worst := getattr(simulation.worst, name, None))}


def result_rows(report: SimulationReport, results: list[dict[str, Any]] | None = None) -> Rows:
    """A column for each frequency; a row with no figure is left out."""
    scale = Scale(report["units"])

    def length(value: float | None, digits: int) -> str:
        return "–" if value is None else scale.show(value * MM_PER[scale.unit], digits)

    def cells(r: dict[str, Any]) -> dict[str, str]:
        losses, mask = r["losses_db"], r["mask"] or {}
        return {
            "": show_frequency(r["frequency"]),
            "gain": figure(r["gain_dbi"], ".2f", " dBi"),
            "directivity": figure(r["directivity_dbi"], ".2f", " dBi"),
            "  change on refining": figure(r["refinement_db"], "+.3f", " dB"),
            "  less mismatch": figure(losses["mismatch"] or None, ".2f", " dB"),
            "  less struts (by rays)": figure(losses["struts"] or None, ".2f", " dB"),
            "  less surface (Ruze)": figure(losses["surface"] or None, ".2f", " dB"),
            "  less ohmic": figure(losses["ohmic"], ".2f", " dB"),
            "  less dielectric": figure(losses["dielectric"] if r["heat"] else None, ".2f", " dB"),
            **{f"    heat in {each['part']}": figure(100 * each["share"], ".2f", " %") for each in r["heat"]},
            "aperture efficiency": figure(r["aperture_efficiency"], ".3f"),
            "return loss": figure(r["return_loss_db"], ".1f", " dB"),
            "half-power beamwidth": small_angle(r["beamwidth_deg"]),
            "first sidelobe": figure(r["first_sidelobe_db"], ".1f", " dB"),
            "peak cross-polarisation": figure(r["cross_polarization_db"], ".1f", " dB"),
            "axial ratio, worst in the beam": figure(r["axial_ratio_db"], ".2f", " dB"),
            "edge taper": figure(r["edge_taper_db"], ".1f", " dB"),
            "phase centre, z": length(r["phase_center"], 2),
            "  behind the mouth": length(r["phase_center_depth"], 3),
            f"noise at {report['elevation']:g}° elevation": figure(r["noise_temperature_k"], ".1f", " K"),
            "G/T": figure(r["g_over_t_db"], ".2f", " dB/K"),
            f"margin to {mask.get('name', '').replace('own', 'your mask')}": figure(
                mask.get("margin_db"), ".1f", " dB"
            ),
            "  worst at": figure(mask.get("angle_deg"), ".4g", "°"),
            "  angles over the line": figure(100 * mask["share_over"] if mask else None, ".1f", " %"),
            "power balance": figure(r["power_balance"], ".4f"),
        }

    columns = [cells(result) for result in results or report["results"]]
    rows = [(name, *(column.get(name, "–") for column in columns)) for name in columns[0]]
    return [row for row in rows if set(row[1:]) != {"–"}]


def assumptions_text(report: SimulationReport) -> str:
    return (
        f"Full wave, fed by {report['feed']}, polarised {report['polarization']}. "
        "Noise is at the port, for a clear sky at sea level over ground at 290 K."
    ) + permittivity_text(report["permittivity_cost"])


def permittivity_text(cost: dict[str, Any] | None) -> str:
    if not cost:
        return ""
    echo = "" if cost["return_loss_db"] is None else f", and leaves a return loss of {cost['return_loss_db']:.1f} dB"
    return f" At {show_frequency(cost['frequency'])}, 2 % in permittivity costs up to {cost['gain_db']:.2f} dB{echo}."


def verdict(report: SimulationReport) -> str:
    """On the mask, if there is one."""
    mask, worst = report["results"][0]["mask"], report["worst"]["mask_margin_db"]
    if not (mask and worst):
        return ""
    name, margin = mask["name"].replace("own", "Your mask"), worst["value"]
    said = (
        f"is met, with {margin:.1f} dB to spare"
        if margin >= 0
        else f"is NOT met: the pattern is {-margin:.1f} dB over it"
    )
    scope = any(each["code"] == "mask_out_of_scope" for each in report["warnings"])
    return (
        f"{name} {said} at {show_frequency(worst['frequency'])}."
        + " The struts' sidelobes are left out." * bool(mask["without_struts"])
        + " It is not the rule for this antenna; see the note." * scope
    )


def worst_table(report: SimulationReport) -> tuple[str, Rows]:
    """Its title and rows; none for one frequency."""
    worst = report["worst"]
    forms = {
        "gain_dbi": ("gain", ".2f", " dBi"),
        "aperture_efficiency": ("aperture efficiency", ".3f", ""),
        "return_loss_db": ("return loss", ".1f", " dB"),
        "mask_margin_db": ("margin to the mask", ".1f", " dB"),
    }
    rows: Rows = [
        (name, figure(worst[key]["value"], form, unit), f"at {show_frequency(worst[key]['frequency'], 5)}")
        for key, (name, form, unit) in forms.items()
        if worst[key] and worst["solves"] > 1
    ]
    whole = worst["of"] == "band"
    return (
        f"Worst across the band, from {worst['solves']} solves" if whole else "Worst of these frequencies alone",
        rows,
    )
