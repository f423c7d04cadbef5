"""STOP and DOOR: holding a signal for a stopping train, so that the crossing behind it does not close too soon.

After the appendix to the Uitgeest manual, 7(9) and 7(10).
"""

from collections.abc import Callable, Iterator

from interlocking.circuit.expression import ALWAYS, NEVER, Expr, any_of, noted
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.routes.model import Route
from interlocking.rules.fittings import Button, Grip
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import Attempt, Rack
from interlocking.rules.remote import IN_CONTROL
from interlocking.station.equipment import Hold


def choose_stop(rack: Rack, choosing: Callable[[list[str]], Expr], needs_door: bool) -> None:
    """A STOP cannot be undone: it stays chosen until a train has entered a route that it was for."""
    circuit, remote = rack.circuit, IN_CONTROL if rack.station.remote_control else NEVER
    for name, stop in rack.stops.items():
        routes, group = rack.routes_stopping(name), f"STOP {name}"
        begins = list(dict.fromkeys(route.begin for route in routes))
        used = any_of(
            rack.routes[each].stop_chosen & rack.signals[each.begin].entered & ~rack.automatic(each) for each in routes
        )
        circuit.input(stop.button, InputKind.BUTTON)
        circuit.relay(stop.chosen, stop.button & choosing(begins) & ~remote | stop.chosen & ~used)
        lamp = panel_lamp(rack, f"stop.{name}", stop.chosen)
        rack.fittings.append(
            Button(
                group if needs_door else "STOP",
                "STOP" if needs_door else name,
                stop.button,
                lamp,
                grip=Grip.BETWEEN,
                foremost=True,
            )
        )
        advice = "press it between the begin knob and the end button" if needs_door else "hold a choice button as well"
        rack.attempts.append(Attempt(stop.button, stop.chosen | remote, group, "is not chosen", advice))
        rack.attempts.append(Attempt(stop.button, ~remote, group, "is not chosen"))
        if needs_door:
            asking = any_of(rack.signals[begin].from_panel for begin in begins)
            circuit.input(stop.through_button, InputKind.BUTTON)
            circuit.relay(stop.through, (stop.through_button | stop.through) & (choosing(begins) | asking))
            rack.fittings.append(
                Button(group, "DOOR", stop.through_button, panel_lamp(rack, f"stop.{name}.through", stop.through))
            )
            rack.comes_about[stop.through.name] = noted(
                NEVER, opened=f"STOP or DOOR for {name} must come before the end button"
            )
            for route in routes:
                rack.to_set[route].append(
                    stop.through & ~stop.chosen | stop.chosen | ~rack.signals[route.begin].from_panel
                )


def hold_signals(rack: Rack) -> None:
    """A worked signal waits after its own STOP. A block signal waits for any train that was sent off with one."""
    circuit, holds = rack.circuit, rack.station.equipment.holds
    buttons: dict[Route, list[Expr]] = {}
    for name, stop in rack.stops.items():
        for route in rack.routes_stopping(name):
            buttons.setdefault(route, []).append(stop.chosen)
    for route, chosen in buttons.items():
        relays = rack.routes[route]
        circuit.relay(relays.stop_chosen, (relays.granted & any_of(chosen) | relays.stop_chosen) & relays.set)
    marked = _follow_stopping_trains(rack, set(buttons))
    for name, hold in holds.items():
        own = any_of(rack.routes[route].stop_chosen for route in rack.table.starting_at(name) if route in buttons)
        follows = rack.signals[name].stopping_train if name in marked and rack.station.signals[name].block else NEVER
        _hold(rack, hold, ALWAYS if hold.always else own | follows)


def _follow_stopping_trains(rack: Rack, chosen: set[Route]) -> set[str]:
    """Hands the mark of a stopping train on from route to signal, as far as a held block signal lies ahead."""
    halts = {name for name in rack.station.equipment.holds if rack.station.signals[name].block}
    leading = set(
        _closure(halts, lambda signal: (each.begin for each in rack.table.routes if each.next_signal == signal))
    )
    reached = _closure(
        {route.next_signal for route in chosen if route.next_signal},
        lambda signal: (each.next_signal for each in rack.table.starting_at(signal) if each.next_signal),
    )
    marked = leading & reached
    carrying = [
        each for each in rack.table.routes if each.next_signal in marked and (each in chosen or each.begin in marked)
    ]
    for route in carrying:
        relays = rack.routes[route]
        handed_on = relays.set & rack.signals[route.begin].stopping_train if route.begin in marked else NEVER
        own = relays.stop_chosen if route in chosen else NEVER
        rack.circuit.relay(relays.stopping_train, own | handed_on | relays.stopping_train & relays.held & ~relays.set)
    for name in (name for name in rack.signals if name in marked):
        signal, empty = rack.signals[name], rack.berth_vacant(name)
        sent = any_of(rack.routes[route].stopping_train for route in carrying if route.next_signal == name)
        # A train that is already before the signal is not the one that was sent.
        rack.circuit.relay(
            signal.stopping_train, sent & empty | signal.stopping_train & ~signal.entered & (sent | ~empty)
        )
    return marked


def _closure(start: set[str], step: Callable[[str], Iterator[str]]) -> set[str]:
    found, pending = set(start), list(start)
    while pending:
        new = set(step(pending.pop())) - found
        found |= new
        pending += new
    return found


def _hold(rack: Rack, hold: Hold, due: Expr) -> None:
    """The last part of the time is the crossing's delay, which is shorter if it is warning already."""
    circuit, signal, routes = rack.circuit, rack.signals[hold.signal], rack.table.starting_at(hold.signal)
    crossings = rack.station.equipment.crossings
    delays = {
        name: max((each.delay_for(hold.signal, route.end) for route in routes), default=0)
        for name, each in crossings.items()
    }
    delay = min(max(delays.values(), default=0), hold.time)
    circuit.relay(signal.hold_due, due)
    begins, lasts = _trigger(rack, hold)
    circuit.relay(signal.hold_running, signal.hold_due & (begins | signal.hold_running & lasts & ~signal.entered))
    circuit.relay(signal.hold_ending, signal.hold_running, delay=hold.time - delay)
    circuit.relay(signal.hold_over, signal.hold_ending, delay=delay)
    circuit.relay(signal.held_back, signal.hold_due & ~signal.hold_ending)
    warned = [
        rack.crossings[name].warned(time) for name, time in delays.items() if time and time == max(delays.values())
    ]
    credited = signal.hold_ending & warned[0] if warned else NEVER
    circuit.relay(signal.let_go, ~signal.hold_due | signal.hold_over | credited)
    waits_for = "the conductor's key" if hold.conductor else "its stopping train"
    rack.comes_about[signal.let_go.name] = (
        noted(signal.hold_running, opened=f"signal {hold.signal} waits for {waits_for}")
        & signal.hold_ending
        & signal.hold_over
    )
    for route in routes:
        rack.to_wait_for[route].append(signal.let_go)


def _trigger(rack: Rack, hold: Hold) -> tuple[Expr, Expr]:
    """What starts the time, and what must stay so for it to run on."""
    signal, before = rack.signals[hold.signal], rack.plan.section_before(rack.plan.signals[hold.signal])
    assert before
    there = ~rack.berth_vacant(hold.signal)
    if hold.first_axle:
        return rack.sections[hold.first_axle].occupied, there | ~rack.sections[hold.first_axle].vacant
    if hold.last_axle:
        return rack.sections[before].occupied & rack.sections[hold.last_axle].clear, there
    rack.circuit.input(signal.conductor_key, InputKind.BUTTON)
    rack.circuit.relay(signal.key_turned, signal.hold_due & (signal.conductor_key | signal.key_turned))
    rack.circuit.lamp(signal.conductor_lamp, OutputKind.LAMP, signal.hold_due & ~signal.key_turned)
    rack.fittings.append(
        Button("conductors' keys", hold.signal, signal.conductor_key, signal.conductor_lamp, outside=True)
    )
    return signal.key_turned & rack.sections[before].occupied, there
