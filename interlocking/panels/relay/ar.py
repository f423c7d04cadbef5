"""The AR panel, after the manuals of Beverwijk and Santpoort Noord.

Points are thrown from their keys. A begin knob is pressed, or turned so that its white dot points down (on sight) or up
(automatic), and then an end button is pressed. Pulling the knob or turning it back cancels.
"""

from typing import ClassVar

from interlocking.circuits.expression import NEVER, Contact, Expr, all_of, any_of
from interlocking.circuits.model import InputRole
from interlocking.explain.advice import Phrase
from interlocking.panels.lamps import add_point_keys
from interlocking.panels.relay.controls import BEHIND_TRAIN, KEYS, SYMBOL, Instructions, Press
from interlocking.panels.relay.entrance_exit import EntranceExit
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.simulation.hands import Manner


class Ar(EntranceExit):
    name = "ar"
    signal_keys = ("automatic",)
    instructions: ClassVar[Instructions] = (
        KEYS,
        Phrase(
            "Press the large knob at the signal where the route begins, and then the small end button where it ends. "
            "That locks the points, whose red lamps light.",
            "Druk op de grote knop bij het sein waar de rijweg begint, en dan op de kleine eindknop waar hij eindigt. "
            "De wissels liggen dan vast, en hun rode lampjes gaan branden.",
        ),
        SYMBOL,
        BEHIND_TRAIN,
        Phrase(
            "For a route into occupied track, choose On sight before the knob, which turns its white dot down. To take "
            "a route back, turn a turned knob back, or choose Cancel and then the knob.",
            "Kies voor een rijweg naar bezet spoor eerst Op zicht en dan de knop: de witte stip draait omlaag. Om een "
            "rijweg terug te nemen draait u een gedraaide knop terug, of kiest u Herroepen en dan de knop.",
        ),
    )

    def add_controls(self, box: BoxBuilder) -> None:
        add_point_keys(box)
        circuit, knobs = box.circuit, dict[str, tuple[Expr, Expr, Expr]]()
        for name, signal in box.worked_signals.items():
            actions = self.signal_actions(box, name)
            turns = [contact for action, contact in actions.items() if action in ("on-sight", "automatic")]
            for contact in actions.values():
                circuit.input(contact, InputRole.SWITCH if contact in turns else InputRole.BUTTON)
            known, was_turned = all_of([circuit.readable(contact) for contact in turns]), signal.contact("was_turned")
            turned_back = signal.contact("turned_back")
            circuit.relay(turned_back, was_turned & known & ~any_of(turns))
            circuit.relay(was_turned, any_of(turns) | was_turned & ~known)
            circuit.pulse(signal.pulled, signal.cancel_button)
            # Behind a train the knob is turned back as a matter of course, and that must not start a release by hand.
            cancels = signal.pulled | turned_back & (signal.active | signal.selected)
            knobs[name] = actions.get("press", NEVER) | any_of(turns), signal.dot_down, cancels
        self.select_and_ask(box, knobs)

    def signal_actions(self, box: BoxRelays, signal: str) -> dict[str, Contact]:
        relays, settings = box.signals[signal], box.station.signals[signal]
        press = {} if settings.on_sight_only else {"press": relays.button}
        up = {"automatic": relays.dot_up} if settings.automatic else {}
        return {**press, "on-sight": relays.dot_down, **up, "cancel": relays.cancel_button}

    def presses_to_set(self, box: BoxRelays, begin: str, end: str, manner: Manner) -> list[Press]:
        actions = self.signal_actions(box, begin)
        action = "automatic" if manner.automatic else "press"
        if manner.on_sight:
            action = "on-sight"
        if action not in actions:
            return []
        stops = [(button,) for button in self.stop_buttons(box, begin, end, manner)]
        return [(actions[action],), *stops, (self.end_button(end),)]

    def press_to_cancel(self, box: BoxRelays, signal: str) -> Press:
        return (box.signals[signal].cancel_button,)
