"""STOP and DOOR: holding a signal for a stopping train, so that the crossing behind it does not close too soon.

After the appendix to the Uitgeest manual, 7(9) and 7(10).
"""

from collections.abc import Callable, Iterator

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, any_of, noted
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.table import Crossing
from interlocking.equipment.stop.contacts import HoldRelays, StoppingRelays, StopRelays
from interlocking.equipment.stop.table import Hold, StopButton
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button, Grip
from interlocking.rules.lighting import panel_lamp
from interlocking.station.model import Station


def stops_for(station: Station, begin: str, end: str) -> list[StopRelays]:
    return [StopRelays(name) for name, button in station.all(StopButton).items() if button.routes.has(begin, end)]


def _routes_stopping(box: BoxBuilder, button: StopButton) -> list[Route]:
    return [each for each in box.routes if each.begin in box.worked_signals and button.routes.has(each.begin, each.end)]


def choose_stop(box: BoxBuilder, choosing: Callable[[list[str]], Expr], needs_door: bool, remote: Expr) -> None:
    """Adds the STOP buttons to a relay panel. `remote` conducts while the panel does not have control.

    A STOP cannot be undone: it stays chosen until a train has entered a route that it was for.
    """
    circuit = box.circuit
    for name, button in box.station.all(StopButton).items():
        stop, routes, group = StopRelays(name), _routes_stopping(box, button), f"STOP {name}"
        begins = list(dict.fromkeys(route.begin for route in routes))
        used = any_of(
            StoppingRelays(each.id).stop_chosen & box.signals[each.begin].entered & ~box.automatic(each)
            for each in routes
        )
        circuit.input(stop.button, InputRole.BUTTON)
        circuit.relay(stop.chosen, stop.button & choosing(begins) & ~remote | stop.chosen & ~used)
        lamp = panel_lamp(box, f"stop.{name}", stop.chosen)
        box.fittings.append(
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
        box.attempts.append(
            Attempt(stop.button, stop.chosen | remote, group, "is not chosen", advice, wish=Wish("stop", name))
        )
        box.attempts.append(Attempt(stop.button, ~remote, group, "is not chosen", wish=Wish("stop", name)))
        if needs_door:
            asking = any_of(box.signals[begin].from_panel for begin in begins)
            circuit.input(stop.through_button, InputRole.BUTTON)
            circuit.relay(stop.through, (stop.through_button | stop.through) & (choosing(begins) | asking))
            box.fittings.append(
                Button(group, "DOOR", stop.through_button, panel_lamp(box, f"stop.{name}.through", stop.through))
            )
            box.comes_about[stop.through.name] = noted(
                NEVER, opened=f"STOP or DOOR for {name} must come before the end button"
            )
            for route in routes:
                box.to_set[route].append(
                    stop.through & ~stop.chosen | stop.chosen | ~box.signals[route.begin].from_panel
                )


def hold_signals(box: BoxBuilder) -> None:
    """Makes signals wait for stopping trains.

    A worked signal waits after its own STOP. A block signal waits for any train that was sent off with one.
    """
    circuit, holds = box.circuit, box.station.all(Hold)
    buttons: dict[Route, list[Expr]] = {}
    for name, button in box.station.all(StopButton).items():
        for route in _routes_stopping(box, button):
            buttons.setdefault(route, []).append(StopRelays(name).chosen)
    for route, chosen in buttons.items():
        relays = StoppingRelays(route.id)
        circuit.relay(relays.stop_chosen, (relays.granted & any_of(chosen) | relays.stop_chosen) & relays.set)
    marked = _follow_stopping_trains(box, set(buttons))
    for name, hold in holds.items():
        own = any_of(StoppingRelays(route.id).stop_chosen for route in box.table.starting_at(name) if route in buttons)
        follows = HoldRelays(name).stopping_train if name in marked and box.station.signals[name].block else NEVER
        _hold(box, hold, ALWAYS if hold.always else own | follows)


def _follow_stopping_trains(box: BoxBuilder, chosen: set[Route]) -> set[str]:
    """Hands the mark of a stopping train on from route to signal, as far as a held block signal lies ahead."""
    halts = {name for name in box.station.all(Hold) if box.station.signals[name].block}
    leading = set(
        _closure(halts, lambda signal: (each.begin for each in box.table.routes if each.next_signal == signal))
    )
    reached = _closure(
        {route.next_signal for route in chosen if route.next_signal},
        lambda signal: (each.next_signal for each in box.table.starting_at(signal) if each.next_signal),
    )
    marked = leading & reached
    carrying = [
        each for each in box.table.routes if each.next_signal in marked and (each in chosen or each.begin in marked)
    ]
    for route in carrying:
        relays = StoppingRelays(route.id)
        handed_on = relays.set & HoldRelays(route.begin).stopping_train if route.begin in marked else NEVER
        own = relays.stop_chosen if route in chosen else NEVER
        box.circuit.relay(relays.stopping_train, own | handed_on | relays.stopping_train & relays.held & ~relays.set)
    for name in (name for name in box.signals if name in marked):
        signal, empty = HoldRelays(name), box.berth_vacant(name)
        sent = any_of(StoppingRelays(route.id).stopping_train for route in carrying if route.next_signal == name)
        # A train that is already before the signal is not the one that was sent.
        box.circuit.relay(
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


def _hold(box: BoxBuilder, hold: Hold, due: Expr) -> None:
    """Adds the timers of one hold.

    The last part of the time is the crossing's delay, which is shorter if it is warning already.
    """
    circuit, signal, routes = box.circuit, HoldRelays(hold.signal), box.table.starting_at(hold.signal)
    crossings = box.station.all(Crossing)
    delays = {
        name: max((each.delay_for(hold.signal, route.end) for route in routes), default=0)
        for name, each in crossings.items()
    }
    delay = min(max(delays.values(), default=0), hold.time)
    circuit.relay(signal.hold_due, due)
    begins, lasts = _trigger(box, hold)
    circuit.relay(signal.hold_running, signal.hold_due & (begins | signal.hold_running & lasts & ~signal.entered))
    circuit.relay(signal.hold_ending, signal.hold_running, delay=hold.time - delay)
    circuit.relay(signal.hold_over, signal.hold_ending, delay=delay)
    circuit.relay(signal.held_back, signal.hold_due & ~signal.hold_ending)
    box.held_back[hold.signal] = signal.held_back
    warned = [
        CrossingRelays(name).warned(time) for name, time in delays.items() if time and time == max(delays.values())
    ]
    credited = signal.hold_ending & warned[0] if warned else NEVER
    circuit.relay(signal.let_go, ~signal.hold_due | signal.hold_over | credited)
    waits_for = "the conductor's key" if hold.conductor else "its stopping train"
    box.comes_about[signal.let_go.name] = (
        noted(signal.hold_running, opened=f"signal {hold.signal} waits for {waits_for}")
        & signal.hold_ending
        & signal.hold_over
    )
    for route in routes:
        box.to_wait_for[route].append(signal.let_go)


def _trigger(box: BoxBuilder, hold: Hold) -> tuple[Expr, Expr]:
    """Gives what starts the time, and what must stay so for it to run on."""
    signal, before = HoldRelays(hold.signal), box.plan.section_before(box.plan.signals[hold.signal])
    assert before
    there = ~box.berth_vacant(hold.signal)
    if hold.first_axle:
        return box.sections[hold.first_axle].occupied, there | ~box.sections[hold.first_axle].vacant
    if hold.last_axle:
        return box.sections[before].occupied & box.sections[hold.last_axle].clear, there
    box.circuit.input(signal.conductor_key, InputRole.BUTTON)
    box.circuit.relay(signal.key_turned, signal.hold_due & (signal.conductor_key | signal.key_turned))
    box.circuit.lamp(signal.conductor_lamp, OutputRole.LAMP, signal.hold_due & ~signal.key_turned)
    box.fittings.append(
        Button("conductors' keys", hold.signal, signal.conductor_key, signal.conductor_lamp, outside=True)
    )
    return signal.key_turned & box.sections[before].occupied, there
