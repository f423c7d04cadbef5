"""What the NX and AR panels share: a begin is selected, and stays so until an end button asks for the route."""

from collections.abc import Callable, Mapping

from interlocking.circuit.expression import Contact, Expr, Meaning, any_of, none_of
from interlocking.circuit.model import InputKind
from interlocking.panels.lamps import add_point_lamps, add_signal_symbols, add_track_lamps
from interlocking.panels.panel import Manner, Press
from interlocking.routes.model import Route
from interlocking.rules.cancelling import cancelling_nothing
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import Attempt, Rack, Request, condition

ANY_BEGIN = Contact("panel.begin_pressed")
ANY_END = Contact("panel.end_pressed")


class EntranceExit:
    has_end_buttons = True
    stop_needs_door = True

    def end_button(self, end: str) -> Contact:
        return Contact(f"end.{end}.button")

    def choosing(self, rack: Rack, signals: list[str]) -> Expr:
        return any_of(rack.signals[name].selected for name in signals)

    def add_lamps(self, rack: Rack) -> None:
        add_track_lamps(rack)
        add_point_lamps(rack)
        for name, point in rack.points.items():
            panel_lamp(rack, f"point.{name}.locked", point.locked | ~condition(rack.station.points[name].free_when))
        add_signal_symbols(rack, lambda name: rack.signals[name].active, lambda name: rack.signals[name].selected)

    def select_and_ask(self, rack: Rack, knobs: Mapping[str, tuple[Expr, Expr, Expr]]) -> None:
        """For each worked signal: what selects it, what does so on sight, and the pulse that cancels."""
        circuit = rack.circuit
        ends = list(dict.fromkeys(route.end for route in rack.table.routes if route.begin in knobs))
        for end in ends:
            circuit.input(self.end_button(end), InputKind.BUTTON)
            circuit.pulse(_end_pressed(end), self.end_button(end))
        for name, (selects, _, _) in knobs.items():
            circuit.pulse(rack.signals[name].pressed, selects)
        circuit.relay(ANY_BEGIN, any_of(rack.signals[name].pressed for name in knobs))
        circuit.relay(ANY_END, any_of(_end_pressed(end) for end in ends))
        for name, (_, on_sight, cancels) in knobs.items():
            _select(rack, name, on_sight | rack.always_on_sight(name), cancels)
        asked = any_of(rack.signals[name].from_panel for name in knobs)
        for end in ends:
            advice = "work the knob at the route's beginning first"
            rack.attempts.append(Attempt(_end_pressed(end), asked, f"end button {end}", "does nothing", advice))


def _end_pressed(end: str) -> Contact:
    return Contact(f"end.{end}.pressed", Meaning("", f"end button {end} was not pressed"))


def _select(rack: Rack, name: str, on_sight: Expr, cancels: Expr) -> None:
    circuit, signal = rack.circuit, rack.signals[name]
    pressed, selected = signal.pressed, signal.selected
    chosen, asked_on_sight = signal.contact("selected_on_sight"), signal.contact("from_panel_on_sight")
    circuit.relay(signal.from_panel, selected & ANY_END & ~ANY_BEGIN)
    circuit.relay(asked_on_sight, signal.from_panel & chosen)
    circuit.relay(signal.cancel_from_panel, cancels)
    circuit.relay(selected, (pressed | selected & ~ANY_BEGIN & ~ANY_END) & ~signal.cancel_from_panel)
    circuit.relay(chosen, selected & (pressed & on_sight | chosen & ~pressed))
    rack.requests[name].append(Request(signal.from_panel, asked_on_sight, _only_its_end(rack, name)))
    rack.cancels[name].append(signal.cancel_from_panel)
    rack.attempts.append(cancelling_nothing(rack, name, selected))


def _only_its_end(rack: Rack, signal: str) -> Callable[[Route], Expr]:
    ends = dict.fromkeys(route.end for route in rack.table.starting_at(signal))
    return lambda route: _end_pressed(route.end) & none_of(_end_pressed(end) for end in ends if end != route.end)


def stop_or_door(rack: Rack, begin: str, end: str, manner: Manner) -> list[Press]:
    return [(stop.button if manner.stop else stop.through_button,) for stop in rack.stops_for(begin, end)]
