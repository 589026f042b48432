"""What to say of a simulation's results."""

from collections.abc import Sequence

from ..analysis.aperture import aperture
from ..analysis.budget import HALF, efficiency, focus_warnings, loss_warnings
from ..design.units import show_frequency
from ..errors import DesignWarning
from ..fullwave.bodies import Bodies
from ..optics.solver import is_focused
from ..parts.common.antenna import Antenna
from .losses import as_loss
from .result import Result

_BALANCE = 0.005
_SETTLED = 0.05  # dB
_POOR, _ABSURD = 0.4, 0.1  # aperture efficiencies


def of_a_solve(result: Result, bodies: Bodies, feed_only: bool) -> list[DesignWarning]:
    found, where = [], f"at {show_frequency(result.frequency)}"
    if abs(result.power_balance - 1) > _BALANCE:
        message = f"{where} the solution holds {result.power_balance:.4f} of the power supplied; try --accuracy fine"
        found.append(DesignWarning("power_unbalanced", message))
    if abs(result.refinement_db or 0) > _SETTLED:
        message = f"{where} refining moved the directivity by {result.refinement_db:+.3f} dB, so it may move further"
        found.append(DesignWarning("simulation_unsettled", message))
    if others := [mode.name for mode in (bodies.port.modes[1:] if bodies.port else ()) if mode.cut_off < 1]:
        message = (
            f"{where} the waveguide also carries {', '.join(others)}. The port is matched to each, and what returns in "
            "them counts as mismatch; a real transition may send it back"
        )
        found.append(DesignWarning("waveguide_overmoded", message))
    if (heat := result.losses_db.ohmic + result.losses_db.dielectric) > as_loss(HALF):
        found.append(DesignWarning("large_loss", f"{where} {heat:.1f} dB of the power turns to heat"))
    if result.aperture_efficiency < _ABSURD:
        check = "the horn's sizes as built" if feed_only else "the faces and the feed's place"
        message = f"{where} the aperture efficiency is only {result.aperture_efficiency:.2g}; check {check}"
        found.append(DesignWarning("efficiency_absurd", message))
    if result.aperture_efficiency > 1:
        message = f"{where} the aperture efficiency is over 1, as so small an aperture draws on more than its own area"
        found.append(DesignWarning("efficiency_over_one", message, note=feed_only))
    return found


def by_rays(antenna: Antenna, results: Sequence[Result]) -> list[DesignWarning]:
    """Waves give the gain, but not why it is low. Rays name the cause."""
    poor = min(result.aperture_efficiency for result in results) < _POOR
    if antenna.through_plastic or not (poor or (antenna.horn and is_focused(antenna.optics))):
        return []
    rings = aperture(antenna, 24)
    budget = efficiency(antenna, rings, antenna.source) if poor else None
    return [*(loss_warnings(antenna, budget) if budget else ()), *focus_warnings(antenna, rings)]


def of_the_mask(solved: Sequence[Result]) -> list[DesignWarning]:
    missed = [each for each in solved if each.mask and each.mask.margin_db < 0]
    if not missed:
        return []
    worst = min(missed, key=lambda each: each.mask.margin_db if each.mask else 0)
    assert worst.mask is not None
    message = (
        f"the {'cross-polar ' * worst.mask.cross_polar}pattern is {-worst.mask.margin_db:.1f} dB over "
        f"{worst.mask.name.replace('own', 'your mask')}, at {worst.mask.angle_deg:.4g}° and "
        f"{show_frequency(worst.frequency)}"
    )
    return [DesignWarning("mask_not_met", message, note=True)]


def once_each(warnings: Sequence[DesignWarning]) -> tuple[DesignWarning, ...]:
    """The first of each code, or its first that is no note."""
    found: dict[str, DesignWarning] = {}
    for warning in warnings:
        if warning.code not in found or (found[warning.code].note and not warning.note):
            found[warning.code] = warning
    return tuple(found.values())
