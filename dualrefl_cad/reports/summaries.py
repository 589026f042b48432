"""Reports as rows of words and figures, for the terminal and the HTML page alike."""

import math

from ..design.units import LIGHT_SPEED, MM_PER, Scale, show_frequency
from ..optics.words import MEASURABLE, unit_of
from .documents import AnalysisReport, OptimumReport, SolveReport

Rows = list[tuple[str, ...]]


def figure(value: float | None, form: str, unit: str = "") -> str:
    return "–" if value is None else f"{value:{form}}{unit}"


def small_angle(degrees: float | None, digits: int = 4) -> str:
    """In arcseconds under a tenth of a degree."""
    if degrees and abs(degrees) < 0.1:
        return f"{3600 * degrees:.{digits}g} arcsec"
    return figure(degrees, f".{digits}g", "°")


def frequency_text(hertz: float, unit: str) -> str:
    return f"{show_frequency(hertz)} (λ {Scale(unit).fine(LIGHT_SPEED / hertz, 5)})"


def optics_rows(report: SolveReport) -> Rows:
    """Each as a design file takes it back."""
    rows: Rows = []
    for name, value in (report["optics"] or {}).items():
        if report["optics"]["shaped"] and name not in MEASURABLE:
            continue
        if isinstance(value, str) or (name == "eccentricity" and value is None):
            rows.append((name, value or "straight"))
        elif value is not None:
            rows.append((name, figure(value, ".7g", unit_of(name, report["units"]))))
    return rows


def horn_rows(report: SolveReport, marked: bool = True) -> Rows:
    """Its sizes as built; `marked` says which were designed."""
    horn, rows = report["horn"] or {}, Rows()
    for name, value in horn.items():
        if value is not None and name != "designed":
            shown = (
                value
                if name == "style"
                else figure(value, ".6g", "°" if name == "flare_angle" else f" {report['units']}")
            )
            label = (
                name
                + " (behind the mouth)" * (name == "phase_center_depth")
                + " (from the axis)" * (name == "flare_angle")
            )
            rows.append((label, shown, "designed" * (name in horn["designed"]))[: 2 + marked])
    return rows


def budget_rows(report: AnalysisReport) -> Rows:
    return [
        (
            name,
            f"{value:.4f}",
            figure(round(10 * math.log10(value), 2) + 0.0 if value else None, ".2f", " dB"),
        )
        for name, value in report["efficiency"].items()
    ]


def beam_rows(report: AnalysisReport) -> Rows:
    if not report["frequency"]:
        return [("gain and patterns", "need a frequency")]
    return [
        ("frequency", frequency_text(report["frequency"], report["units"])),
        ("gain", figure(report["gain_dbi"], ".2f", " dBi")),
        ("half-power beamwidth", small_angle(report["beamwidth_deg"])),
        ("main-beam efficiency", figure(report["main_beam_efficiency"], ".3f")),
        *[
            ("plate scale", f"{plate:.4g} arcsec/mm")
            for plate in [report["optics"]["plate_scale"]]
            if plate and not report["optics"]["shaped"]
        ],
        ("first sidelobe", figure(report["first_sidelobe_db"], ".1f", " dB")),
        (
            "peak cross-polarisation",
            figure(report["cross_polarization_db"], ".1f", " dB").replace("–", "none"),
        ),
        *[
            ("axial ratio, worst in the beam", f"{ratio:.2f} dB")
            for ratio in [report["axial_ratio_db"]]
            if ratio is not None
        ],
    ]


def feed_rows(report: AnalysisReport) -> Rows:
    feed = report["feed"]
    rows: Rows = [
        ("model", feed["model"]),
        ("polarisation", feed["polarization"]),
        ("edge taper", figure(feed["edge_taper_db"], ".2f", " dB")),
        ("directivity", figure(feed["directivity_dbi"], ".2f", " dBi")),
        ("phase centre, z in its own frame", figure(feed["phase_center"], ".5g", f" {report['units']}")),
        ("frequency of the pattern", figure(feed["frequency"] and feed["frequency"] / 1e9, "g", " GHz")),
        ("peak in the file", figure(feed["peak_db"], ".2f", " dB")),
        ("power in the file, over 4π", figure(feed["power"], ".4f")),
    ]
    return [row for row in rows if row[1] != "–"]


def defaults_text(report: AnalysisReport) -> str:
    return f"At their defaults: {'; '.join(report['defaults']) or 'none'}."


def tolerance_rows(report: AnalysisReport) -> Rows:
    rows: Rows = []
    for t in report["tolerances"]:
        amount, unit = t["limit"] or t["shifts"][-1], report["units"]
        shown = small_angle(amount, 3) if t["motion"] == "sub_tilt" else Scale(unit).fine(amount * MM_PER[unit])
        limit = f"±{shown}" if t["limit"] else f"over {shown}"
        rows.append((t["motion"].replace("_", " "), limit, small_angle(t["squint"] or None, 3)))
    return rows


def family_rows(report: OptimumReport) -> Rows:
    return [(f["family"], "nothing fits" if f["total"] is None else f"{f['total']:.4f}") for f in report["families"]]
