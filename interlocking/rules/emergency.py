"""The sealed emergency release, which frees all that a signal's train still holds after the cancel time."""

from __future__ import annotations

from interlocking.circuits.expression import NEVER, Contact, Expr, Meaning, any_of, none_of
from interlocking.circuits.model import OutputRole
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button, Grip
from interlocking.rules.seals import seal
from interlocking.station.choices import Colour

EMERGENCY = Contact("button.emergency_release", Meaning(down="the sealed button is not held"))
RENEW = Contact("seal.emergency_release.renew")
RUNNING = Contact("panel.emergency_release")
PLATE = "emergency release"


def add_emergency_buttons(box: BoxBuilder) -> None:
    """Adds the sealed button.

    A worked signal is chosen by cancelling it. One that works by itself gets a button for that.
    """
    box.circuit.screen_button(EMERGENCY)
    box.circuit.screen_button(RENEW)
    broken = seal(box, EMERGENCY, "emergency_release", RENEW, "the emergency release")
    box.fittings.append(Button(PLATE, PLATE, EMERGENCY, RUNNING, Colour.RED, grip=Grip.HELD, seal=broken, outside=True))
    for name, signal in box.signals.items():
        if name not in box.worked_signals and box.has_emergency_release(name):
            box.circuit.screen_button(signal.release_button)
            box.circuit.pulse(signal.release_pressed, signal.release_button)
            box.fittings.append(Button(PLATE, f"signal {name}", signal.release_button, outside=True))
    box.fittings.append(Button(PLATE, "new seal", RENEW, broken, outside=True))


def release_in_emergency(box: BoxBuilder) -> None:
    """Adds each signal's emergency release.

    It is called off if the train moves on meanwhile, or if the signal gets a new route.
    """
    for name, signal in box.signals.items():
        if not box.has_emergency_release(name):
            continue
        routes = box.routes_from(name)
        chosen = signal.cancel_from_panel if name in box.worked_signals else signal.release_pressed
        at_stop = (none_of(relays.set for relays in routes) | signal.cancel) & ~signal.granted
        something_held = any_of(relays.held for relays in routes)
        box.circuit.relay(signal.called_off, signal.emergency & _train_moves(box, name))
        runs = (chosen & EMERGENCY | signal.emergency) & something_held & at_stop & ~signal.called_off
        box.circuit.relay(signal.emergency, runs)
        box.circuit.relay(signal.forced, signal.emergency, delay=box.station.signals[name].cancel)
        box.faults.append(signal.emergency)
        if name not in box.worked_signals:
            box.attempts.append(
                Attempt(
                    chosen,
                    EMERGENCY & something_held & at_stop,
                    f"signal {name}",
                    "is not released",
                    wish=Wish("release", name),
                )
            )
    running = any_of(signal.emergency for name, signal in box.signals.items() if box.has_emergency_release(name))
    box.circuit.lamp(RUNNING, OutputRole.MARK, NEVER, running)


def _train_moves(box: BoxBuilder, signal: str) -> Expr:
    terms = []
    for route in box.table.starting_at(signal):
        relays = box.routes[route]
        for index, stage in enumerate(box.stages[route]):
            entering = any_of(box.sections[name].invaded for name in stage.sections if box.station.detected(name))
            terms.append((relays.lock(index) | relays.stranded) & entering)
    return any_of(terms)
