"""What the NX and AR panels share: a begin is selected, and stays so until an end button asks for the route."""

from collections.abc import Callable, Mapping

from interlocking.circuits.expression import Contact, Expr, Meaning, any_of, none_of
from interlocking.circuits.model import InputRole
from interlocking.panels.lamps import add_point_lamps, add_signal_symbols, add_track_lamps
from interlocking.panels.relay.panel import RelayPanel
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.box_relays import BoxRelays, condition
from interlocking.rules.builder import BoxBuilder, RouteRequest
from interlocking.rules.cancelling import cancelling_nothing
from interlocking.rules.contacts import ON
from interlocking.rules.lighting import panel_lamp

ANY_BEGIN = Contact("panel.begin_pressed")
ANY_END = Contact("panel.end_pressed")


class EntranceExit(RelayPanel):
    has_end_buttons = True
    stop_needs_door = True

    def end_button(self, end: str) -> Contact:
        return Contact(f"end.{end}.button")

    def choosing(self, box: BoxRelays, signals: list[str]) -> Expr:
        return any_of(box.signals[name].selected for name in signals)

    def add_lamps(self, box: BoxBuilder) -> None:
        add_track_lamps(box)
        add_point_lamps(box)
        for name, point in box.points.items():
            panel_lamp(
                box,
                f"point.{name}.locked",
                point.locked | ~condition(box.station.points[name].free_when),
                restrictive=ON,
            )
        add_signal_symbols(box, lambda name: box.signals[name].active, lambda name: box.signals[name].selected)

    def select_and_ask(self, box: BoxBuilder, knobs: Mapping[str, tuple[Expr, Expr, Expr]]) -> None:
        """Adds the end buttons, and the relays that remember the selected signal.

        `knobs` has for each worked signal what selects it, what does so on sight, and the pulse that cancels.
        """
        circuit = box.circuit
        ends = list(dict.fromkeys(route.end for route in box.table.routes if route.begin in knobs))
        for end in ends:
            circuit.input(self.end_button(end), InputRole.BUTTON)
            circuit.pulse(_end_pressed(end), self.end_button(end))
        for name, (selects, _, _) in knobs.items():
            circuit.pulse(box.signals[name].pressed, selects)
        circuit.relay(ANY_BEGIN, any_of(box.signals[name].pressed for name in knobs))
        circuit.relay(ANY_END, any_of(_end_pressed(end) for end in ends))
        for name, (_, on_sight, cancels) in knobs.items():
            _select(box, name, on_sight | box.always_on_sight(name), cancels)
        asked = any_of(box.signals[name].from_panel for name in knobs)
        for end in ends:
            advice = "work the knob at the route's beginning first"
            box.attempts.append(
                Attempt(_end_pressed(end), asked, f"end button {end}", "does nothing", advice, wish=Wish("end", end))
            )


def _end_pressed(end: str) -> Contact:
    return Contact(f"end.{end}.pressed", Meaning("", f"end button {end} was not pressed"))


def _select(box: BoxBuilder, name: str, on_sight: Expr, cancels: Expr) -> None:
    circuit, signal = box.circuit, box.signals[name]
    pressed, selected = signal.pressed, signal.selected
    chosen, asked_on_sight = signal.contact("selected_on_sight"), signal.contact("from_panel_on_sight")
    circuit.relay(signal.from_panel, selected & ANY_END & ~ANY_BEGIN)
    circuit.relay(asked_on_sight, signal.from_panel & chosen)
    circuit.relay(signal.cancel_from_panel, cancels)
    circuit.relay(selected, (pressed | selected & ~ANY_BEGIN & ~ANY_END) & ~signal.cancel_from_panel)
    circuit.relay(chosen, selected & (pressed & on_sight | chosen & ~pressed))
    box.requests[name].append(
        RouteRequest(signal.from_panel, asked_on_sight, _only_its_end(box, name), has_one_end=True)
    )
    box.cancels[name].append(signal.cancel_from_panel)
    box.attempts.append(cancelling_nothing(box, name, selected))


def _only_its_end(box: BoxBuilder, signal: str) -> Callable[[Route], Expr]:
    ends = dict.fromkeys(route.end for route in box.table.starting_at(signal))
    return lambda route: _end_pressed(route.end) & none_of(_end_pressed(end) for end in ends if end != route.end)
