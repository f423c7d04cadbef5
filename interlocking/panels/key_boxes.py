"""A station without a signaller, where drivers work key boxes. After the manual of IJmuiden, "Bediening"."""

from typing import ClassVar

from interlocking.circuit.expression import ALWAYS, Contact, Expr, all_of, any_of
from interlocking.circuit.model import InputKind
from interlocking.panels.lamps import add_point_keys, add_point_lamps, add_signal_symbols, add_track_lamps
from interlocking.panels.panel import Manner, Press
from interlocking.rules.cancelling import cancelling_nothing
from interlocking.rules.fittings import Button
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import Rack, Request, condition


class KeyBoxes:
    points_run_by_themselves = has_end_buttons = stop_needs_door = False
    instructions: ClassVar[tuple[str, ...]] = (
        "There is no signaller here: you are the driver, and the buttons below the diagram are the key boxes by the "
        "track. A box works only while its white lamp burns.",
        "A signal's box sets its route the way that the points lie. Herroepen takes it back, and a new route must "
        "then wait for the cancel time.",
        "The diagram shows what no driver can see all at once: a yellow lamp in the track is a train, and the green "
        "lamps show the way that the points lie.",
    )

    def add_controls(self, rack: Rack) -> None:
        add_point_keys(rack, outside=True)
        circuit = rack.circuit
        for name, signal in rack.worked_signals.items():
            for key, pulse in ((signal.button, signal.from_panel), (signal.cancel_button, signal.cancel_from_panel)):
                circuit.input(key, InputKind.BUTTON)
                circuit.pulse(pulse, key)
            rack.requests[name].append(Request(signal.from_panel, rack.only_on_sight(name)))
            rack.cancels[name].append(signal.cancel_from_panel)
            rack.attempts.append(cancelling_nothing(rack, name))
            for route in rack.table.starting_at(name):
                rack.to_set[route].append(~any_of(relays.cancelled | relays.set for relays in rack.routes_from(name)))
            rack.fittings += [
                Button(f"signal {name}", f"Sein {name}", signal.button, Contact(f"panel.signal.{name}.box")),
                Button(f"signal {name}", f"Herroepen sein {name}", signal.cancel_button),
            ]

    def add_lamps(self, rack: Rack) -> None:
        add_track_lamps(rack)
        add_point_lamps(rack)
        add_signal_symbols(rack, lambda name: rack.signals[name].active)
        for name in rack.worked_signals:
            unused = all_of(~relays.set for relays in rack.routes_from(name))
            panel_lamp(rack, f"signal.{name}.box", unused & condition(rack.station.signals[name].set_when))

    def choosing(self, rack: Rack, signals: list[str]) -> Expr:
        return ALWAYS

    def signal_actions(self, rack: Rack, signal: str) -> dict[str, Contact]:
        return {}

    def end_button(self, end: str) -> None:
        return None

    def presses_to_set(self, rack: Rack, begin: str, end: str, manner: Manner) -> list[Press]:
        stops = [(stop.button,) for stop in rack.stops_for(begin, end) if manner.stop]
        return [*stops, (rack.signals[begin].button,)]

    def press_to_cancel(self, rack: Rack, signal: str) -> Press:
        return (rack.signals[signal].cancel_button,)
