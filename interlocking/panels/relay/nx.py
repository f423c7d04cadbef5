"""The entrance-exit panel: a begin button, then an end button, and the points run by themselves."""

from typing import ClassVar

from interlocking.circuits.expression import Contact, Expr
from interlocking.circuits.model import InputRole
from interlocking.panels.lamps import add_point_keys
from interlocking.panels.relay.controls import Press
from interlocking.panels.relay.entrance_exit import EntranceExit
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.simulation.hands import Manner


class Nx(EntranceExit):
    name = "nx"
    points_run_by_themselves = True
    instructions: ClassVar[tuple[str, ...]] = (
        "Press the large knob at the signal where the route begins, and then the small end button, with its arrow, "
        "where it ends. The points run by themselves.",
        "The signal's symbol shows a red square while it waits, and a yellow disc once the signal is off.",
        "Choose On sight before the knob for a route into occupied track, and Cancel to take a route back.",
        "A key below the diagram throws its point and holds it; put it back in the middle afterwards. A red lamp in "
        "a point means that it is locked.",
        "A yellow lamp in the track is a train. The route frees by itself behind it.",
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
