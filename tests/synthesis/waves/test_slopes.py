"""The search's model of the fields, against solving again for a shape a little to either side."""

import numpy as np
import pytest

from dualrefl_cad.synthesis.waves.brief import brief_of
from dualrefl_cad.synthesis.waves.freedom import Freedom
from dualrefl_cad.synthesis.waves.model import Stiffness
from dualrefl_cad.synthesis.waves.outlines import Outliner
from dualrefl_cad.synthesis.waves.starts import starts
from dualrefl_cad.synthesis.waves.trial import Condition, tried

from .briefs import ON_PLASTIC, asking

STEP = 4e-3  # wavelengths


def searching(changes):
    brief = brief_of(asking(**changes))
    freedom = Freedom(brief, starts(brief)[0])
    outliner = Outliner(freedom)
    return freedom, lambda x: tried(outliner, x, [Condition(1e10)], map, Stiffness()).model


def along(freedom, lengths, slopes):
    """A step of those lengths alone, down the slopes."""
    places, step = lengths.places[lengths.places >= 0], np.zeros(freedom.count)
    step[places] = STEP * slopes[places] / np.linalg.norm(slopes[places])
    return step


@pytest.mark.parametrize(
    "changes",
    [{}, {"optimize.goal": "G/T"}, {"simulate.mask": [[15, -12], [180, -12]], "optimize.return_loss": 30}],
    ids=["gain", "noise", "mask and match"],
)
def test_the_slope_of_the_cost_along_each_face(changes):
    freedom, model_at = searching(changes | {"feed.mount": False})  # whose sharp corners have a test of their own
    gradient = model_at(still := np.zeros(freedom.count)).slopes(still)[0]
    for name, spline in freedom.metal.splines.items():
        step = along(freedom, spline.coefficients, gradient)
        ahead, behind = (model_at(sign * step).cost(still) for sign in (1, -1))
        # The model takes the horn's outside to move with its inside, which a turned one does only roughly.
        assert (ahead - behind) / 2 == pytest.approx(gradient @ step, rel=0.05 if name == "feed" else 0.02)


def test_the_slopes_of_gain_and_echo_along_the_plastic():
    freedom, model_at = searching(ON_PLASTIC | {"radome.style": "cone"})
    (here,) = model_at(np.zeros(freedom.count)).readings
    for lengths in (
        freedom.support.bulge.coefficients,
        freedom.support.plug,
        freedom.outer.lengths["radome.thickness"],
    ):
        step = along(freedom, lengths, here.slope)
        ahead, behind = (model_at(sign * step).readings[0] for sign in (1, -1))
        assert (ahead.gain - behind.gain) / 2 == pytest.approx(here.slope @ step, rel=0.1)
        assert (ahead.echo[0] - behind.echo[0]) / 2 == pytest.approx(here.echo[1:] @ step, rel=0.1)


def test_the_hub_slides_along_the_waveguide_and_leaves_its_port_alone():
    freedom, model_at = searching(ON_PLASTIC)
    step = np.zeros(freedom.count)
    step[freedom.metal.splines["main"].coefficients.places[0]] = STEP
    ahead, here, behind = (model_at(sign * step).readings[0].echo for sign in (1, 0, -1))
    assert freedom.metal.mount and abs((ahead[0] - behind[0]) / 2 - here[1:] @ step) < 0.05 * STEP
