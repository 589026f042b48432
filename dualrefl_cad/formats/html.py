"""report.html: one page that needs no other file and runs no script."""

import base64
import math
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from ..analysis.aperture import rays_cross
from ..drawing import plots
from ..drawing.layout import layout
from ..parts.common.shapes import sampled
from ..reports.data_sheet import NOTE, band_rows
from ..reports.documents import CAVEAT, analysis_report, solve_report
from ..reports.summaries import beam_rows, budget_rows, defaults_text, feed_rows, horn_rows, optics_rows, tolerance_rows
from ..reports.waves import assumptions_text, result_rows, simulation_report, verdict, worst_table
from ..solids.facts import parts_list
from ..solids.folder import Folder
from ..solids.model import PROGRAM, Model

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2933; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1 { overflow-wrap: anywhere } h2 { margin: 2rem 0 .6rem; font-size: 1.15rem } img { width: 100% }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
td, th { padding: .2rem .5rem; border-bottom: 1px solid #e4e7eb; text-align: right }
td:first-child, th:first-child { white-space: pre; text-align: left; padding-left: 0 }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(18rem, 1fr)); gap: 0 3rem }
li { color: #9c4a00 } .note { color: #616e7c } section { break-inside: avoid }
"""

_NOT_SIMULATED = "With a [simulate] table in the design, this sheet has the full-wave gain, beam, match and mask."
NAME = "report.html"


def write(model: Model, folder: Folder) -> None:
    folder.write(NAME, "assembly", page_of(model))


def page_of(model: Model) -> str:
    waves = _full_wave(model) if model.design.simulate or not model.antenna.has_a_dish else []
    sections = _with_rays(model, waves) if model.antenna.has_a_dish else [*waves[:1], _flaws(model), *waves[1:]]
    if rows := horn_rows(solve_report(model.antenna.optics, model.unit), marked=False):
        sections.append(_section("Horn", _table(rows)))
    sections.insert(0, _data_sheet(model, bool(waves)))
    title = escape(model.design.name)
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">\n'
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n<h1>{title}</h1>\n"
        + "\n".join(sections)
        + f'\n<p class="note">{PROGRAM}</p>\n</html>\n'
    )


def _data_sheet(model: Model, simulated: bool) -> str:
    if not simulated:
        return _section("Data sheet", _table(_build_rows(model)), f'<p class="note">{_NOT_SIMULATED}</p>')
    from ..simulation.catalogue import bands_of

    said = verdict(simulation_report(model.simulation, model.unit))
    return _section(
        "Data sheet",
        f"<p><b>{escape(said)}</b></p>" * bool(said),
        _pair(
            f"<div>{_table(band_rows(bands_of(model.simulation)))}</div>", f"<div>{_table(_build_rows(model))}</div>"
        ),
        f'<p class="note">{NOTE}</p>',
    )


def _build_rows(model: Model) -> list[tuple[str, str]]:
    placed = [part for part in model.parts if part.placements]
    r, z = np.vstack([sampled(part.outline) for part in placed if part.revolved]).T
    rows = [("diameter overall", model.scale.show(2 * r.max(), 4)), ("depth overall", model.scale.show(np.ptp(z), 4))]
    if not any(part.sheet for part in placed):
        mass = parts_list(model)[1]["mass_kg"]
        rows.append(("mass, without fasteners", f"{float(f'{mass:.3g}'):g} kg"))
    return rows


def _flaws(model: Model) -> str:
    flaws = "".join(
        f"<li{' class=note' * w.note}><code>{w.code}</code>: {escape(w.message)}</li>" for w in model.warnings
    )
    return _section("Warnings", f"<ul>{flaws}</ul>" if flaws else "<p>None.</p>")


def _with_rays(model: Model, waves: list[str]) -> list[str]:
    report = analysis_report(model.analysis, model.unit)
    figures = _section(
        "Gain by rays" if waves else "Gain",
        _table(beam_rows(report)),
        f'<p class="note">{CAVEAT} {escape(defaults_text(report))}</p>',
    )
    by_rays = not rays_cross(model.antenna)
    sections = [
        *waves[:1],
        *[_pair(figures, _section("Efficiency budget", _table(budget_rows(report))))] * by_rays,
        _flaws(model),
        *waves[1:],
        _section("Layout", _image(layout(model, "svg"), "Section of the antenna with its rays")),
        _pair(_section("Dimensions", _table(optics_rows(report))), _section("Feed", _table(feed_rows(report)))),
    ]
    if by_rays:
        sections.append(
            _section("Aperture field", _image(plots.aperture_plot(model), "Amplitude and phase against radius"))
        )
    if report["cuts"]:
        sections.append(_section("Far-field patterns by rays", _image(plots.pattern_plot(model), "Gain against angle")))
    if report["tolerances"]:
        rows = _table(tolerance_rows(report), ("Motion", "Costs 0.1 dB", "Beam squint there"))
        sections.append(_section("Tolerances", rows, _image(plots.tolerance_plot(model), "Gain lost against shift")))
    return sections


def _full_wave(model: Model) -> list[str]:
    """The figures, then the pictures."""
    from ..drawing import wave_plots

    found = model.simulation
    report = simulation_report(found, model.unit)
    results = report["results"]
    head, *rows = result_rows(report, results[:: math.ceil((len(results) - 1) / 6) or 1])
    title, worst = worst_table(report)
    figures = _section(
        "Gain in full wave", _table(rows, head), f'<p class="note">{escape(assumptions_text(report))}</p>'
    )
    sections = [figures + _section(title, _table(worst)) * bool(worst)]
    if len(results) > 1:
        sections.append(
            _section("Across the band", _image(wave_plots.band_plot(found), "Gain and match against frequency"))
        )
    return [
        *sections,
        _section("The whole sphere", _image(wave_plots.sphere_plot(found), "Directivity against angle")),
        _section("The field", _image(wave_plots.field_plot(found, model.unit), "The field in the section", "png")),
    ]


def _section(title: str, *content: str) -> str:
    return f"<section><h2>{title}</h2>{''.join(content)}</section>"


def _pair(*sections: str) -> str:
    return f'<div class="pair">{"".join(sections)}</div>'


def _table(rows: Iterable[Sequence[str]], head: Sequence[str] = ()) -> str:
    lines = [("th", head)] * bool(head) + [("td", row) for row in rows]
    cells = ("".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) for tag, row in lines)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def _image(data: bytes, description: str, kind: str = "svg+xml") -> str:
    return f'<img alt="{description}" src="data:image/{kind};base64,{base64.b64encode(data).decode()}">'
