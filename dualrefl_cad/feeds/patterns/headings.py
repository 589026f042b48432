"""What a column of a pattern table holds, from its heading."""

import re
from typing import NamedTuple

from ...design.units import FREQUENCY

_COMPONENTS = {
    "theta": r"(?:gain|dir|e|re)[ _]?(?:theta|θ)",
    "phi": r"(?:gain|dir|e|re)[ _]?(?:phi|φ)",
    "right": r"rhcp?|right",
    "left": r"lhcp?|left",
    "cross": r"l3y|cross|x-?pol|\bxp\b|\bcx\b",
    "co": r"l3x|\bco\b|co-?pol",
}
_PLANES = {0.0: r"\be\b|\be-?plane", 90.0: r"\bh\b|\bh-?plane", 45.0: r"\bd\b|diagonal"}
_VOLTS = {"kv": 1e3, "mv": 1e-3, "uv": 1e-6, "nv": 1e-9}
_VALUE = r"\s*=?\s*'?([-+]?[\d.]+(?:e[-+]?\d+)?)\s*([a-z]*)'?"


class Column(NamedTuple):
    kind: str
    """theta, phi or frequency; db, power, field, phase, re or im; level if its scale is not said; or empty."""
    factor: float = 1.0
    """To degrees, Hz or volts; −1 for a level counted downward."""
    component: str = "total"
    phi: float | None = None
    theta: float | None = None
    frequency: float | None = None
    """Where the heading itself fixes them."""
    plane: bool = False
    """It names the E or H plane, and no φ."""
    gain: bool = False


def column_of(heading: str) -> Column:
    fixed: dict[str, float] = {}
    text = heading.replace("ϕ", "φ").replace("\u00b5", "u")
    for name, pattern in (("phi", r"\b(?:phi|φ)"), ("theta", r"\b(?:theta|θ)"), ("frequency", r"\bfreq\w*")):
        if found := re.search(pattern + _VALUE, text):
            fixed[name] = float(found[1]) * FREQUENCY.get(found[2], 57.29577951308232 if found[2] == "rad" else 1.0)
            text = text.replace(found[0], " ")
    text = re.sub(r"\w+='[^']*'", " ", text)  # HFSS's other variables
    words = re.sub(r"[_()\[\]/,.]", " ", text)
    to_degrees = 57.29577951308232 if re.search(r"\brad", words) else 1.0
    measured = re.search(r"db|gain|dir|level|amp|mag|abs|phase|power|field|\b(re|im|ang (deg|rad) \w)", words)
    if not measured and not fixed:
        if re.match(r"\s*(phi|φ|cut|roll)\b", words):
            return Column("phi", to_degrees)
        if re.search(r"theta|θ|angle|winkel|\b(az|el|azimuth|elevation|position)\b|^\s*(ang|deg\w*|°)\b", words):
            return Column("theta", to_degrees)
        if re.match(r"\s*(freq|f\b)", words):
            return Column("frequency", next((FREQUENCY[word] for word in words.split() if word in FREQUENCY), 0.0))
    component = next((name for name, pattern in _COMPONENTS.items() if re.search(pattern, words)), "total")
    plane = None
    if component not in ("theta", "phi") and "phi" not in fixed:
        plane = next((angle for angle, pattern in _PLANES.items() if re.search(pattern, words)), None)
    kind, factor = _quantity(words)
    if not kind and (fixed or plane is not None or component != "total"):
        kind = "level"
    return Column(
        kind,
        to_degrees if kind == "phase" else factor,
        component,
        fixed.get("phi", plane),
        fixed.get("theta"),
        fixed.get("frequency"),
        plane is not None,
        bool(re.search(r"gain|dir|dbi", words)) and "norm" not in words,
    )


def _quantity(words: str) -> tuple[str, float]:
    volts = next((_VOLTS[word] for word in words.split() if word in _VOLTS), 1.0)
    for kind, factor, pattern in (
        ("", 1.0, r"axial|ratio|\bar\b"),
        ("phase", 1.0, r"phase|\b(c?ang|arg|ph)\b"),
        ("re", volts, r"^\s*(re|real)\b|\b(real|re)\s*$"),
        ("im", volts, r"\b(im|imag\w*)\b"),
        ("db", -1.0, r"atten|loss|down|below|suppress"),
        ("db", 1.0, r"db"),
        ("level", 1.0, r"^\s*(gain|directivity)\s*$"),
        ("power", 1.0, r"gain|dir|power|\bm?w\b"),
        ("field", volts, r"field|volt|\b[kmun]?v\b|mag|abs|\blin"),
        ("level", 1.0, r"level|amp|pattern|s21|value|pegel"),
        ("phase", 1.0, r"\bdeg|°"),
    ):
        if re.search(pattern, words):
            return kind, factor
    return "", 1.0
