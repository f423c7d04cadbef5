"""The lamps on a panel, their test, and the dimming of signals.

After the appendix to the Uitgeest manual, articles 3 and 5(8).
"""

from __future__ import annotations

from interlocking.circuits.expression import Contact, Expr, Restrictive
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button, Selector
from interlocking.station.choices import Extra

LAMP_TEST = Contact("button.LAMPEN_BEPROEVING")
LOW, DIMMED = Contact("lighting.switch_low"), Contact("lighting.dimmed")


def panel_lamp(
    box: BoxBuilder,
    name: str,
    lit: Expr,
    flashing: Expr | None = None,
    restrictive: Restrictive = Restrictive.NEITHER,
    optional: bool = False,
) -> Contact:
    return lamp_under_test(box, Contact(f"panel.{name}", restrictive=restrictive), lit, flashing, optional)


def lamp_under_test(
    box: BoxBuilder, lamp: Contact, lit: Expr, flashing: Expr | None, optional: bool = False
) -> Contact:
    """Adds a lamp that the lamp test lights too, if the station has one."""
    if Extra.LAMP_TEST in box.station.extras:
        lit |= LAMP_TEST
        if flashing is not None:
            flashing &= ~LAMP_TEST
    box.circuit.lamp(lamp, OutputRole.LAMP, lit, flashing, optional)
    return lamp


def add_lighting_controls(box: BoxBuilder) -> None:
    circuit = box.circuit
    if Extra.LAMP_TEST in box.station.extras:
        circuit.input(LAMP_TEST, InputRole.BUTTON)
        box.fittings.append(Button("", "LAMPEN BEPROEVING", LAMP_TEST))
    if Extra.DIMMING in box.station.extras:
        circuit.input(LOW, InputRole.SWITCH)
        circuit.lamp(DIMMED, OutputRole.SIGNAL, LOW)
        box.fittings.append(Selector("", "SEIN VERLICHTING", (("HOOG", None), ("LAAG", LOW))))
