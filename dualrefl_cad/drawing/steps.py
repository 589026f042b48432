"""How to put an antenna together, and how to line it up."""

from ..solids.model import Model
from .callouts import number


def order_of_assembly(model: Model) -> list[str]:
    design, names = model.design, {part.name for part in model.parts}
    segments, adjuster = design.main.segments, design.sub.adjuster
    steps = {
        f"Join the petals ring by ring from the centre{', dowels first' * bool(segments and segments.dowels)}. "
        "Tighten when the faces are flush.": segments,
        "Bolt the hub behind the dish, with its boss in the centre hole.": "hub" in names,
        "Slide the shim onto the feed, pass the waveguide through the hub from the front, and screw it from "
        "behind.": "shim" in names,
        "Hold the feed on the axis with your own bracket.": "shim" not in names,
        "Screw the feet to the dish from behind, and the heads to the carrier, a quarter turn loose.": "strut_foot"
        in names,
        "Push each leg to the floor of its head and its foot. Tighten those screws, then the set screws.": "strut_foot"
        in names,
        "Lock the three studs in the sub, and run a nut and washer onto each. Offer it up to the carrier, and add "
        "the outer washers and nuts.": adjuster,
        "Screw the sub to the carrier.": "carrier" in names and not adjuster,
        "Set the sub on a jig at the distances of the assembly drawing, and bond or weld the legs.": "strut" in names
        and "strut_foot" not in names,
        "Bond the support to the horn's mouth, and the sub to it, with its face in full contact.": "support" in names,
        "Hold the subreflector with your own support.": not {"strut", "support"} & names,
        **{f"Fit {part.name} where the assembly drawing has it.": True for part in model.parts if part.role == "body"},
        "Fit the shroud to the dish's rim, in metal contact all round.": "shroud" in names,
        "Line the shroud with the absorber, with its ends butted.": "absorber" in names,
        "Push the radome home on its land, and tighten the band clamp round its sleeve.": "radome" in names,
    }
    return [text for text, applies in steps.items() if applies]


def alignment(model: Model) -> list[str]:
    names, travel = {part.name for part in model.parts}, model.assembly.sizes.sub.adjuster_range
    steps = {
        "Check both faces with their templates.": "main_template" in names,
        "Set the horn's depth with the shim, to the distance on the assembly drawing.": "shim" in names,
        "Stand the setting gauge in place, and run the nuts until the sub rests on it. Turn the gauge by 90° and "
        "repeat; lock the nuts, and slide it out.": "setting_gauge" in names,
        "Measure the set-up distances at three places round the axis.": "setting_gauge" not in names,
        f"On a signal, turn all three pairs of nuts alike for focus (±{number(model, travel or 0)}), and one pair "
        "for even sidelobes.": travel,
    }
    return [text for text, applies in steps.items() if applies]
