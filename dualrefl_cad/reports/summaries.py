"""Reports as rows of words and figures, for the terminal and the HTML page alike."""

import math

from ..optics.inverse import UNITLESS
from .documents import AnalysisReport, SolveReport

Rows = list[tuple[str, ...]]


def _figure(value: float | None, form: str, unit: str = "") -> str:
    return "–" if value is None else f"{value:{form}}{unit}"


def optics_rows(report: SolveReport) -> Rows:
    rows: Rows = []
    for name, value in report["optics"].items():
        unit = "" if name in UNITLESS else "°" if name.endswith("_angle") else f" {report['units']}"
        rows.append(
            (
                name,
                value if name == "family" else "straight" if value is None else _figure(value, ".7g", unit),
            )
        )
    return rows


def budget_rows(report: AnalysisReport) -> Rows:
    return [
        (
            name,
            f"{value:.4f}",
            _figure(round(10 * math.log10(value), 2) + 0.0 if value else None, ".2f", " dB"),
        )
        for name, value in report["efficiency"].items()
    ]


def beam_rows(report: AnalysisReport) -> Rows:
    if not report["cuts"]:
        return [("gain and patterns", "need a frequency")]
    return [
        ("gain", _figure(report["gain_dbi"], ".2f", " dBi")),
        ("half-power beamwidth", _figure(report["beamwidth_deg"], ".4g", "°")),
        ("first sidelobe", _figure(report["first_sidelobe_db"], ".1f", " dB")),
        (
            "peak cross-polarisation",
            _figure(report["cross_polarization_db"], ".1f", " dB").replace("–", "none"),
        ),
    ]


def feed_rows(report: AnalysisReport) -> Rows:
    feed = report["feed"]
    rows: Rows = [
        ("polarisation", feed["polarization"]),
        ("edge taper", _figure(feed["edge_taper_db"], ".2f", " dB")),
        ("directivity", _figure(feed["directivity_dbi"], ".2f", " dBi")),
        ("phase centre, z in its own frame", _figure(feed["phase_center"], ".5g", f" {report['units']}")),
        ("frequency of the pattern", _figure(feed["frequency"] and feed["frequency"] / 1e9, "g", " GHz")),
        ("peak in the file", _figure(feed["peak_db"], ".2f", " dB")),
        ("power in the file, over 4π", _figure(feed["power"], ".4f")),
    ]
    return [row for row in rows if row[1] != "–"]


def tolerance_rows(report: AnalysisReport) -> Rows:
    rows: Rows = []
    for t in report["tolerances"]:
        unit = "°" if t["motion"] == "sub_tilt" else f" {report['units']}"
        limit = f"±{t['limit']:.3g}{unit}" if t["limit"] else f"over {t['shifts'][-1]:.3g}{unit}"
        rows.append((t["motion"].replace("_", " "), limit, _figure(t["squint"] or None, ".3g", "°")))
    return rows
