"""A simulation as a JSON document, and as rows of text."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..design.units import MM_PER, Scale, show_frequency
from .documents import SolveReport, cut_entries, solve_report
from .summaries import Rows, figure, small_angle

if TYPE_CHECKING:
    from ..simulation.result import Result
    from ..simulation.simulate import Simulation
    from ..synthesis.optimum import Proof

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


def proof_entry(proof: "Proof", unit: str) -> dict[str, Any]:
    after = proof.after
    return {
        "before": proof.before and band_summary(proof.before),
        "after": band_summary(after),
        "results": [result_entry(result, unit) | {"cuts": []} for result in after.results],
        "tolerance": proof.tolerance / MM_PER[unit],
        "tolerance_loss_db": round(proof.tolerance_loss_db, 6),
        "steps": proof.steps,
        "stopped": proof.stopped,
        "warnings": solve_report(after.optics, unit, (*after.warnings, *proof.warnings))["warnings"],
    }


def proof_rows(proof: dict[str, Any]) -> Rows:
    forms = {
        "gain": ("gain_dbi", ".2f", " dBi"),
        "aperture efficiency": ("aperture_efficiency", ".3f", ""),
        "return loss": ("return_loss_db", ".1f", " dB"),
        "G/T": ("g_over_t_db", ".2f", " dB/K"),
        "margin to the mask": ("mask_margin_db", ".1f", " dB"),
    }
    rows = [
        (name, *(figure((proof[when] or {}).get(key), form, unit) for when in ("before", "after")))
        for name, (key, form, unit) in forms.items()
    ]
    return [("", "before", "after"), *(row for row in rows if row[2] != "–")]


def proof_text(proof: dict[str, Any], unit: str) -> str:
    why = {"converged": "had converged", "steps": "had used its steps", "time": "ran out of time"}
    change = max(abs(result["refinement_db"]) for result in proof["results"])
    return (
        f"Before is the start, with conics and a plain horn. After is from a finer mesh, which moved it {change:.3f} "
        f"dB at most, at {len(proof['results'])} frequencies. Trial faces that fill the drawing's zone of "
        f"{Scale(unit).fine(proof['tolerance'] * MM_PER[unit])} lost up to {proof['tolerance_loss_db']:.2f} dB. "
        f"After {proof['steps']} steps the search {why.get(proof['stopped'], 'was interrupted')}."
    )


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
