"""The Integra Domino panel, after the appendix to the Uitgeest manual (C 5502, 1988), articles 3 and 7.

Points are thrown from their keys. A signal button works only with NORM, BS or HERR held, and there is no end button.
"""

from collections.abc import Iterable
from typing import ClassVar

from interlocking.circuits.expression import Contact, Expr, Meaning, any_of
from interlocking.circuits.model import InputRole
from interlocking.explain.advice import Phrase
from interlocking.panels.lamps import add_point_keys, add_point_lamps, add_signal_symbols, add_track_lamps
from interlocking.panels.relay.controls import BEHIND_TRAIN, KEYS, SYMBOL, Instructions, Press
from interlocking.panels.relay.panel import RelayPanel
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder, RouteRequest
from interlocking.rules.cancelling import cancelling_nothing
from interlocking.rules.emergency import EMERGENCY
from interlocking.rules.fittings import Button, Grip
from interlocking.rules.stages import stage_of
from interlocking.simulation.hands import Manner
from interlocking.station.choices import RedUntil


def _choice(label: str) -> Contact:
    return Contact(f"button.{label}", Meaning(f"{label} is held", f"{label} is not held"))


NORM, BS, HERR = _choice("NORM"), _choice("BS"), _choice("HERR")


class Domino(RelayPanel):
    name = "domino"
    signal_keys = ("red_until",)
    to_choose_for_release = Phrase("press the button of", "kies")
    instructions: ClassVar[Instructions] = (
        KEYS,
        Phrase(
            "Press NORM, which stays down, and then the button at the signal. The route follows the points.",
            "Druk op NORM, die ingedrukt blijft, en dan op de knop bij het sein. De rijweg volgt de wissels.",
        ),
        SYMBOL,
        BEHIND_TRAIN,
        Phrase(
            "BS in place of NORM sets the route on sight, into occupied track; the signal's light then flashes. HERR "
            "in place of NORM takes a route back.",
            "BS in plaats van NORM stelt de rijweg op zicht in, naar bezet spoor; het lampje van het sein "
            "knippert dan. HERR in plaats van NORM herroept een rijweg.",
        ),
    )

    def add_controls(self, box: BoxBuilder) -> None:
        circuit = box.circuit
        for choice in (NORM, BS, HERR):
            circuit.input(choice, InputRole.BUTTON)
            label = choice.name.removeprefix("button.")
            box.fittings.append(
                Button("choice buttons", label, choice, grip=Grip.HELD, foremost=True, key=label[0].lower())
            )
        add_point_keys(box)
        for name, signal in box.worked_signals.items():
            chosen = signal.contact("chosen")
            circuit.input(signal.button, InputRole.BUTTON)
            circuit.pulse(chosen, signal.button & (NORM | BS))
            herr_pressed = signal.contact("herr_pressed")
            circuit.pulse(herr_pressed, signal.button & HERR)
            circuit.pulse(signal.release_pressed, signal.button & EMERGENCY)
            circuit.relay(signal.cancel_from_panel, herr_pressed | signal.release_pressed)
            circuit.relay(signal.from_panel, chosen & ~HERR & ~EMERGENCY & ~(NORM & BS))
            box.requests[name].append(RouteRequest(signal.from_panel, BS | box.always_on_sight(name)))
            box.cancels[name].append(signal.cancel_from_panel)
            one_choice = HERR | EMERGENCY | (NORM | BS) & ~(NORM & BS)
            advice = "hold one of NORM, BS and HERR while you press its button"
            box.attempts.append(
                Attempt(
                    signal.button, one_choice, f"signal {name}", "does not answer", advice, wish=Wish("choice", name)
                )
            )
            box.attempts.append(cancelling_nothing(box, name))

    def add_lamps(self, box: BoxBuilder) -> None:
        add_track_lamps(box)
        add_point_lamps(box)
        add_signal_symbols(
            box,
            lambda name: any_of([_symbol_lit(box, each) for each in box.table.starting_at(name)]),
            lambda name: _waits_on_sight(box, name),
        )

    def choosing(self, box: BoxRelays, signals: list[str]) -> Expr:
        return NORM | BS

    def signal_actions(self, box: BoxRelays, signal: str) -> dict[str, Contact]:
        return {"press": box.signals[signal].button}

    def how_to_stop(self, buttons: Iterable[str]) -> Phrase:
        return Phrase(
            "For a train that calls at a platform, press that platform's STOP between NORM and the signal's button.",
            "Druk voor een trein die aan een perron stopt op de STOP van dat perron, "
            "tussen NORM en de knop van het sein.",
        )

    def presses_to_set(self, box: BoxRelays, begin: str, end: str, manner: Manner) -> list[Press]:
        stops = self.stop_buttons(box, begin, end, manner)
        return [(BS if manner.on_sight else NORM, *stops, box.signals[begin].button)]

    def press_to_cancel(self, box: BoxRelays, signal: str) -> Press:
        return HERR, box.signals[signal].button


def _waits_on_sight(box: BoxBuilder, name: str) -> Expr:
    """Conducts while a route on sight waits. Its symbol flashes red and then yellow (chapter V(6))."""
    signal = box.signals[name]
    return any_of(relays.set for relays in box.routes_from(name)) & signal.sight_chosen & ~signal.off


def _symbol_lit(box: BoxBuilder, route: Route) -> Expr:
    """Conducts from when the route is accepted until the train has left the section that the station names."""
    relays, stages = box.routes[route], box.stages[route]
    with_points = [index for index, visit in enumerate(route.visits) if visit.points]
    index = {
        RedUntil.FIRST_SECTION: 0,
        RedUntil.SECOND_SECTION: min(1, len(route.visits) - 1),
        RedUntil.FIRST_POINTS: with_points[0] if with_points else 0,
    }[box.station.signals[route.begin].red_until]
    lock = relays.lock(stage_of(stages, index))
    if not route.visits or route.visits[index] not in stages[-1].berth:
        return lock
    # The lock frees as the train arrives in this section, so the lamp needs a relay of its own.
    shown = relays.contact("shown")
    box.circuit.relay(shown, relays.committed & lock | shown & ~box.all_vacant(route.sections[index : index + 1]))
    return lock | shown
