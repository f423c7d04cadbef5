"""A line without continuous track circuits, whose block remembers its train.

After the manual of Santpoort Noord, article 7 of its data, and IJmuiden's article 3.
"""

from interlocking.circuit.expression import NEVER, Expr, any_of
from interlocking.circuit.model import InputKind
from interlocking.routes.model import Route
from interlocking.rules.fittings import Button, Lamp
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import Attempt, Rack
from interlocking.station.choices import Colour, Way
from interlocking.station.equipment import Line


def remember_train(rack: Rack, line: Line, leaving: list[Route]) -> None:
    lit = _until_reported(rack, line, leaving) if line.runs is Way.OUT else _until_arrived(rack, line)
    lamp = panel_lamp(rack, f"line.{line.name}.occupied", lit)
    rack.fittings.append(Lamp(line.name, "bezet", lamp, Colour.YELLOW, near=line.inward[-1]))


def _until_reported(rack: Rack, line: Line, leaving: list[Route]) -> Expr:
    relays = rack.lines[line.name]
    reported = relays.incoming("arrived") & rack.all_vacant(line.sections)
    # A train that is not found after a power cut may have left while the box could not see it.
    unseen = any_of(rack.routes[route].travelled & rack.routes[route].overdue for route in leaving)
    leaves = rack.sections[line.sections[-1]].occupied | unseen
    rack.circuit.remember(relays.occupied, leaves | relays.occupied & ~reported)
    for route in leaving:
        rack.to_clear[route].append(~relays.occupied & rack.circuit.open_for_sure(relays.incoming("arrived")))
    return relays.occupied


def _until_arrived(rack: Rack, line: Line) -> Expr:
    """TREIN BINNEN counts once the train is there, and the line is free when its last axle has passed the signal.

    A train that has been lifted off the track never passes, and a technician must then clear the line.
    """
    assert line.home
    circuit, relays = rack.circuit, rack.lines[line.name]
    empty, arrived = relays.incoming("empty"), relays.outgoing("arrived")
    for button in (relays.arrived_button, relays.reset_button):
        circuit.input(button, InputKind.BUTTON)
    is_in = relays.confirmed & relays.passed | relays.reset_button & relays.occupied
    circuit.relay(arrived, is_in & rack.all_vacant(line.sections) | arrived & ~empty, latched=True)
    sent = ~empty & circuit.readable(empty) | rack.sections[line.sections[0]].occupied
    circuit.remember(relays.occupied, (sent | relays.occupied) & ~arrived)
    has_passed = rack.signals[line.home].entered | relays.passed & ~_was_a_dip(rack, line, line.home)
    circuit.relay(relays.passed, relays.occupied & has_passed, latched=True)
    is_there = relays.passed | rack.sections[line.sections[-1]].occupied
    reports = line.arrived_when.expr & rack.sure_of(line.arrived_when) if line.arrived_when else relays.arrived_button
    circuit.relay(relays.confirmed, relays.occupied & (reports & is_there | relays.confirmed), latched=True)
    advice = "" if line.arrived_when else "no train from it has reached the station"
    rack.attempts.append(
        Attempt(relays.arrived_button, relays.confirmed, f"line {line.name}", "is not reported clear", advice)
    )
    asking = panel_lamp(rack, f"line.{line.name}.arrived", relays.passed & ~relays.confirmed)
    rack.fittings.append(Button(line.name, "TREIN BINNEN", relays.arrived_button, asking))
    rack.fittings.append(Button("technician", f"clear {line.name}", relays.reset_button, outside=True))
    return relays.occupied | ~empty & ~arrived


def _was_a_dip(rack: Rack, line: Line, home: str) -> Expr:
    """What passed the home signal has gone again, without having lasted, or having freed a route behind it."""
    name = rack.plan.section_behind(rack.plan.signals[home])
    if not name or not rack.station.detected(name):
        return NEVER
    relays, behind = rack.lines[line.name], rack.sections[name]
    rack.circuit.remember(relays.lasted, relays.passed & (behind.sustained | relays.lasted))
    rack.circuit.remember(relays.routed, relays.passed & (behind.held & ~behind.vacant | relays.routed))
    return behind.vacant & ~relays.lasted & (behind.lost | ~relays.routed)
