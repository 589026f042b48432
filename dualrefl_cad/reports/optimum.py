"""What an optimiser found, as a JSON document and as rows of text."""

from typing import TYPE_CHECKING, Any

from ..design.schema import as_brief_data
from ..design.units import MM_PER, Scale
from .documents import OptimumReport, analysis_report, warning_entries
from .summaries import Rows, figure
from .waves import band_summary, result_entry

if TYPE_CHECKING:
    from ..synthesis.optimum import Allowance, Optimum, Proof


def proof_entry(proof: "Proof", unit: str) -> dict[str, Any]:
    after = proof.after
    return {
        "before": proof.before and band_summary(proof.before),
        "after": band_summary(after),
        "results": [result_entry(result, unit) | {"cuts": []} for result in after.results],
        "tolerance": proof.tolerance / MM_PER[unit],
        "tolerance_loss_db": round(proof.tolerance_loss_db, 6),
        "at_tolerance": _allowance_entry(proof.at_tolerance),
        "at_spread": _allowance_entry(proof.at_spread),
        "steps": proof.steps,
        "stopped": proof.stopped,
        "warnings": warning_entries((*after.warnings, *proof.warnings)),
    }


def _allowance_entry(allowance: "Allowance | None") -> dict[str, float | None] | None:
    return {name: value and round(value, 3) for name, value in vars(allowance).items()} if allowance else None


def _cost_text(allowance: dict[str, Any]) -> str:
    mask = "" if (margin := allowance["mask_margin_db"]) is None else f" and {margin:.1f} dB of margin to the mask"
    return f"up to {allowance['gain_db']:.2f} dB, and left {allowance['return_loss_db']:.1f} dB of return loss{mask}"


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
    """An older server's proof has no allowances."""
    why = {"converged": "had converged", "steps": "had used its steps", "time": "ran out of time"}
    change = max(abs(result["refinement_db"]) for result in proof["results"])
    zone, faces, plastics = (
        Scale(unit).fine(proof["tolerance"] * MM_PER[unit]),
        proof["at_tolerance"],
        proof["at_spread"],
    )
    lost = _cost_text(faces) if faces else f"up to {proof['tolerance_loss_db']:.2f} dB"
    return (
        "Before is the start: your shapes, or conics and a plain horn. "
        f"A finer mesh moved the result {change:.3f} dB at most. "
        f"Trial faces that fill the drawing's zone of {zone} lost {lost}. "
        + (f"Plastics 2 % off in permittivity lost {_cost_text(plastics)}. " if plastics else "")
        + f"After {proof['steps']} steps the search {why.get(proof['stopped'], 'was interrupted')}."
    )


def optimum_report(optimum: "Optimum") -> OptimumReport:
    return {
        "design": as_brief_data(optimum.design),
        "analysis": analysis_report(optimum.analysis, optimum.design.units),
        "held_by": list(optimum.held_by),
        "families": [{"family": family, "total": total} for family, total in optimum.families.items()],
        "full_wave": proof_entry(optimum.full_wave, optimum.design.units) if optimum.full_wave else None,
    }
