"""The sealed emergency release, which frees all that a signal's train still holds after the cancel time."""

from __future__ import annotations

from interlocking.circuit.expression import NEVER, Contact, Expr, Meaning, any_of, none_of
from interlocking.circuit.model import OutputKind
from interlocking.rules.fittings import Button, Grip
from interlocking.rules.rack import Attempt, Rack
from interlocking.rules.seals import seal
from interlocking.station.choices import Colour

EMERGENCY = Contact("button.emergency_release", Meaning(down="the sealed button is not held"))
RENEW = Contact("seal.emergency_release.renew")
RUNNING = Contact("panel.emergency_release")
PLATE = "emergency release"


def add_emergency_buttons(rack: Rack) -> None:
    """A worked signal is chosen by cancelling it. One that works by itself gets a button for that."""
    rack.circuit.screen_button(EMERGENCY)
    rack.circuit.screen_button(RENEW)
    broken = seal(rack, EMERGENCY, "emergency_release", RENEW, "the emergency release")
    rack.fittings.append(
        Button(PLATE, PLATE, EMERGENCY, RUNNING, Colour.RED, grip=Grip.HELD, seal=broken, outside=True)
    )
    for name, signal in rack.signals.items():
        if name not in rack.worked_signals and rack.has_emergency_release(name):
            rack.circuit.screen_button(signal.release_button)
            rack.circuit.pulse(signal.release_pressed, signal.release_button)
            rack.fittings.append(Button(PLATE, f"signal {name}", signal.release_button, outside=True))
    rack.fittings.append(Button(PLATE, "new seal", RENEW, broken, outside=True))


def release_in_emergency(rack: Rack) -> None:
    """It is called off if the train moves on meanwhile, or if the signal gets a new route."""
    for name, signal in rack.signals.items():
        if not rack.has_emergency_release(name):
            continue
        routes = rack.routes_from(name)
        chosen = signal.cancel_from_panel if name in rack.worked_signals else signal.release_pressed
        at_stop = (none_of(relays.set for relays in routes) | signal.cancel) & ~signal.granted
        something_held = any_of(relays.held for relays in routes)
        rack.circuit.relay(signal.called_off, signal.emergency & _train_moves(rack, name))
        runs = (chosen & EMERGENCY | signal.emergency) & something_held & at_stop & ~signal.called_off
        rack.circuit.relay(signal.emergency, runs)
        rack.circuit.relay(signal.forced, signal.emergency, delay=rack.station.signals[name].cancel)
        rack.faults.append(signal.emergency)
        if name not in rack.worked_signals:
            rack.attempts.append(
                Attempt(chosen, EMERGENCY & something_held & at_stop, f"signal {name}", "is not released")
            )
    running = any_of(signal.emergency for name, signal in rack.signals.items() if rack.has_emergency_release(name))
    rack.circuit.lamp(RUNNING, OutputKind.MARK, NEVER, running)


def _train_moves(rack: Rack, signal: str) -> Expr:
    terms = []
    for route in rack.table.starting_at(signal):
        relays = rack.routes[route]
        for index, stage in enumerate(rack.stages[route]):
            entering = any_of(rack.sections[name].invaded for name in stage.sections if rack.station.detected(name))
            terms.append((relays.lock(index) | relays.stranded) & entering)
    return any_of(terms)
