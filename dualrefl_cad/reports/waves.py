"""A simulation as a JSON document, and as rows of text."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..design.units import MM_PER, Scale, show_frequency
from .documents import SolveReport, cut_entries, solve_report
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


def simulation_report(simulation: "Simulation", unit: str) -> SimulationReport:
    return {
        **solve_report(simulation.optics, unit, simulation.warnings),
        "feed": simulation.feed,
        "polarization": simulation.polarization,
        "feed_only": simulation.feed_only,
        "elevation": simulation.elevation,
        "results": [result_entry(result, unit) | {"cuts": cut_entries(result.cuts)} for result in simulation.results],
    }


def result_entry(result: "Result", unit: str) -> dict[str, Any]:
    """Without its cuts, and without the digits that the order of a sum can change."""

    def tidied(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: tidied(item) for key, item in value.items()}
        return round(float(value), 6) + 0.0 if isinstance(value, float) else value

    entry = {key: value for key, value in vars(result).items() if key != "cuts"}
    entry["losses_db"], entry["mask"] = asdict(result.losses_db), result.mask and asdict(result.mask)
    entry["s11"] = None if result.s11 is None else {"re": result.s11.real, "im": result.s11.imag}
    entry["phase_center"] = result.phase_center and result.phase_center / MM_PER[unit]
    return dict(tidied(entry))


def band_summary(simulation: "Simulation") -> dict[str, float | None]:
    entries = [result_entry(result, "mm") for result in simulation.results]
    entries = [entry | {"mask_margin_db": entry["mask"] and entry["mask"]["margin_db"]} for entry in entries]
    return {name: min((e[name] for e in entries if e[name] is not None), default=None) for name in BAND_SUMMARY}


def result_rows(report: SimulationReport, results: list[dict[str, Any]] | None = None) -> Rows:
    """A column for each frequency; a row with no figure is left out."""
    scale = Scale(report["units"])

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
            "aperture efficiency": figure(r["aperture_efficiency"], ".3f"),
            "return loss": figure(r["return_loss_db"], ".1f", " dB"),
            "half-power beamwidth": small_angle(r["beamwidth_deg"]),
            "first sidelobe": figure(r["first_sidelobe_db"], ".1f", " dB"),
            "peak cross-polarisation": figure(r["cross_polarization_db"], ".1f", " dB"),
            "edge taper": figure(r["edge_taper_db"], ".1f", " dB"),
            "phase centre, z": "–"
            if r["phase_center"] is None
            else scale.show(r["phase_center"] * MM_PER[scale.unit], 2),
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
        "Noise is for a clear sky at sea level over ground at 290 K."
    )
