"""The entrance-exit panel: a begin button, then an end button, and the points run by themselves."""

from typing import ClassVar

from interlocking.circuits.expression import Contact, Expr
from interlocking.circuits.model import InputRole
from interlocking.explain.advice import Phrase
from interlocking.panels.lamps import add_point_keys
from interlocking.panels.relay.controls import BEHIND_TRAIN, SYMBOL, Instructions, Press
from interlocking.panels.relay.entrance_exit import EntranceExit
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.simulation.hands import Manner


class Nx(EntranceExit):
    name = "nx"
    points_run_by_themselves = True
    instructions: ClassVar[Instructions] = (
        Phrase(
            "Press the large knob at the signal where the route begins, and then the small end button where it ends. "
            "The points run by themselves.",
            "Druk op de grote knop bij het sein waar de rijweg begint, en dan op de kleine eindknop waar hij eindigt. "
            "De wissels lopen vanzelf om.",
        ),
        SYMBOL,
        BEHIND_TRAIN,
        Phrase(
            "For a route into occupied track, choose On sight before the knob. To take a route back, choose Cancel and "
            "then its knob.",
            "Kies voor een rijweg naar bezet spoor eerst Op zicht en dan de knop. Kies Herroepen en dan de knop om een "
            "rijweg terug te nemen.",
        ),
        Phrase(
            "A key beneath the diagram throws its point left (L) or right (R), and holds it until it is back in the "
            "middle. A red lamp at a point means that it is locked.",
            "Een sleutel onder het sporenplan legt zijn wissel naar links (L) of rechts (R) en houdt het vast tot hij "
            "weer in het midden staat. Een rood lampje bij een wissel betekent dat het vastligt.",
        ),
    )

    def add_controls(self, box: BoxBuilder) -> None:
        add_point_keys(box)
        knobs: dict[str, tuple[Expr, Expr, Expr]] = {}
        for name, signal in box.worked_signals.items():
            for button in self.signal_actions(box, name).values():
                box.circuit.input(button, InputRole.BUTTON)
            box.circuit.pulse(signal.pulled, signal.cancel_button)
            knobs[name] = signal.button | signal.sight_button, signal.sight_button, signal.pulled
        self.select_and_ask(box, knobs)

    def signal_actions(self, box: BoxRelays, signal: str) -> dict[str, Contact]:
        relays = box.signals[signal]
        return {"press": relays.button, "on-sight": relays.sight_button, "cancel": relays.cancel_button}

    def presses_to_set(self, box: BoxRelays, begin: str, end: str, manner: Manner) -> list[Press]:
        first = self.signal_actions(box, begin)["on-sight" if manner.on_sight else "press"]
        stops = [(button,) for button in self.stop_buttons(box, begin, end, manner)]
        return [(first,), *stops, (self.end_button(end),)]

    def press_to_cancel(self, box: BoxRelays, signal: str) -> Press:
        return (box.signals[signal].cancel_button,)
