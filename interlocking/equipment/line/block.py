"""A line without continuous track circuits, whose block remembers its train.

After the manual of Santpoort Noord, article 7 of its data, and IJmuiden's article 3.
"""

from interlocking.circuits.expression import NEVER, Expr, any_of
from interlocking.circuits.model import InputRole
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.table import Line
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.contacts import ON
from interlocking.rules.fittings import Button, Lamp
from interlocking.rules.lighting import panel_lamp
from interlocking.station.choices import Colour, Way


def remember_train(box: BoxBuilder, line: Line, leaving: list[Route]) -> None:
    lit = _until_reported(box, line, leaving) if line.runs is Way.OUT else _until_arrived(box, line)
    lamp = panel_lamp(box, f"line.{line.name}.occupied", lit, restrictive=ON)
    box.fittings.append(Lamp(line.name, "bezet", lamp, Colour.YELLOW, near=line.inward[-1]))


def _until_reported(box: BoxBuilder, line: Line, leaving: list[Route]) -> Expr:
    relays = LineRelays(line.name)
    reported = relays.incoming("arrived") & box.all_vacant(line.sections)
    # A train that is not found after a power cut may have left while the box could not see it.
    unseen = any_of(box.routes[route].travelled & box.routes[route].overdue for route in leaving)
    leaves = box.sections[line.sections[-1]].occupied | unseen
    box.circuit.remember(relays.occupied, leaves | relays.occupied & ~reported)
    for route in leaving:
        box.to_clear[route].append(~relays.occupied & box.circuit.open_for_sure(relays.incoming("arrived")))
    return relays.occupied


def _until_arrived(box: BoxBuilder, line: Line) -> Expr:
    """Adds the block of a line that trains come in from, and gives when its lamp is lit.

    TREIN BINNEN counts once the train is there, and the line is free when its last axle has passed the signal.

    A train that has been lifted off the track never passes, and a technician must then clear the line.
    """
    assert line.home
    circuit, relays = box.circuit, LineRelays(line.name)
    empty, arrived = relays.incoming("empty"), relays.outgoing("arrived")
    for button in (relays.arrived_button, relays.reset_button):
        circuit.input(button, InputRole.BUTTON)
    is_in = relays.confirmed & relays.passed | relays.reset_button & relays.occupied
    circuit.relay(arrived, is_in & box.all_vacant(line.sections) | arrived & ~empty, latched=True)
    sent = ~empty & circuit.readable(empty) | box.sections[line.sections[0]].occupied
    circuit.remember(relays.occupied, (sent | relays.occupied) & ~arrived)
    has_passed = box.signals[line.home].entered | relays.passed & ~_was_a_dip(box, line, line.home)
    circuit.relay(relays.passed, relays.occupied & has_passed, latched=True)
    is_there = relays.passed | box.sections[line.sections[-1]].occupied
    reports = line.arrived_when.expr & box.sure_of(line.arrived_when) if line.arrived_when else relays.arrived_button
    circuit.relay(relays.confirmed, relays.occupied & (reports & is_there | relays.confirmed), latched=True)
    advice = "" if line.arrived_when else "no train from it has reached the station"
    box.attempts.append(
        Attempt(
            relays.arrived_button,
            relays.confirmed,
            f"line {line.name}",
            "is not reported clear",
            advice,
            wish=Wish("arrival", line.name),
        )
    )
    asking = panel_lamp(box, f"line.{line.name}.arrived", relays.passed & ~relays.confirmed)
    box.fittings.append(Button(line.name, "TREIN BINNEN", relays.arrived_button, asking))
    box.fittings.append(Button("technician", f"clear {line.name}", relays.reset_button, outside=True))
    return relays.occupied | ~empty & ~arrived


def _was_a_dip(box: BoxBuilder, line: Line, home: str) -> Expr:
    """Conducts once what passed the home signal has gone again, without having lasted or freed a route behind it."""
    name = box.plan.section_behind(box.plan.signals[home])
    if not name or not box.station.detected(name):
        return NEVER
    relays, behind = LineRelays(line.name), box.sections[name]
    box.circuit.remember(relays.lasted, relays.passed & (behind.sustained | relays.lasted))
    box.circuit.remember(relays.routed, relays.passed & (behind.held & ~behind.vacant | relays.routed))
    return behind.vacant & ~relays.lasted & (behind.lost | ~relays.routed)
