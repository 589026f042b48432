"""antenna.s1p: Touchstone 1.1."""

from ..errors import refuse
from ..simulation.simulate import Simulation
from ..solids.folder import Folder
from ..solids.model import PROGRAM, Model

NAME = "antenna.s1p"


def write(model: Model, folder: Folder) -> None:
    if model.antenna.horn is None:
        raise refuse("feed.horn", "is missing, and the format s1p needs its port")
    folder.write(NAME, "assembly", text_of(model.simulation))


def text_of(simulation: Simulation) -> str:
    rows = [f"{r.frequency:.12g} {r.s11.real:.8f} {r.s11.imag:.8f}\n" for r in simulation.results if r.s11 is not None]
    return (
        f"! {PROGRAM}: S11 of the TE11 mode, at the back end of the waveguide.\n"
        "! It is normalised to that mode's own impedance; the 50 ohms below are nominal.\n"
        "# Hz S RI R 50\n" + "".join(rows)
    )
