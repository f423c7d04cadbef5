"""When a signal is off."""

from collections.abc import Iterator

from interlocking.circuits.expression import NEVER, Expr, all_of, any_of, noted
from interlocking.routes.model import Route
from interlocking.rules.box_relays import condition
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.stages import stage_of


def choose_manner(box: BoxBuilder) -> None:
    """Keeps a route on sight, or not, as it was asked for."""
    for signal in box.signals.values():
        chosen = signal.granted & signal.asked_on_sight | signal.sight_chosen & ~signal.granted & signal.active
        box.circuit.relay(signal.sight_chosen, chosen)


def clear_signals(box: BoxBuilder) -> None:
    """Adds the relays that clear each signal.

    A signal is off while all its conditions hold. Once one has failed, it stays at stop until it is set again.
    """
    circuit = box.circuit
    for name in _in_order(box):
        signal, routes = box.signals[name], box.table.starting_at(name)
        for route in routes:
            circuit.relay(box.routes[route].ready, may_clear(box, route) & all_of(box.to_wait_for[route]))
        ready = any_of(box.routes[route].ready for route in routes)
        circuit.relay(signal.secured, ready & condition(box.station.signals[name].clear_when))
        saved = (box.routes[route].on_disk | ~box.routes[route].set for route in routes if not route.by_lever)
        circuit.relay(signal.ready, signal.secured & all_of(saved))
        is_set = any_of(box.routes[route].set for route in routes)
        circuit.relay(signal.tripped, (signal.off & ~signal.ready | signal.tripped & ~signal.granted) & is_set)
        circuit.relay(signal.off, signal.ready & ~signal.tripped)
        circuit.relay(signal.proceed, signal.off & ~signal.sight_chosen)
        circuit.relay(signal.on_sight, signal.off & signal.sight_chosen)


def _in_order(box: BoxBuilder) -> list[str]:
    """Gives the signals in the order of the scan.

    A signal comes after those that its conditions name, so that it drops in the same scan as they do.
    """
    showing = {
        relay.name: name for name, each in box.signals.items() for relay in (each.off, each.proceed, each.on_sight)
    }
    order: list[str] = []
    begun: set[str] = set()

    def named_by(name: str) -> Iterator[str]:
        of_routes = (formula for route in box.table.starting_at(name) for formula in route.clear_when)
        for formula in filter(None, (box.station.signals[name].clear_when, *of_routes)):
            yield from (showing[contact] for contact, _ in formula.mentions if contact in showing)

    # Depth first, on a stack of its own, as a chain may be as long as the plan.
    pending = [(name, False) for name in reversed(list(box.signals))]
    while pending:
        name, is_due = pending.pop()
        if is_due:
            order.append(name)
        elif name not in begun:
            begun.add(name)
            pending += [(name, True), *((other, False) for other in reversed(list(named_by(name))))]
    return order


def may_clear(box: BoxBuilder, route: Route) -> Expr:
    """Conducts while the route is set, and all is in order on it."""
    points = all_of(
        noted(box.points[name].proved(position), opened=box.must_lie(route, name))
        for name, position in route.needs.items()
    )
    readable = all_of(box.sections[name].readable for name in route.sections if box.station.detected(name))
    track = box.signals[route.begin].sight_chosen & readable
    if not route.on_sight_only:
        track = box.all_vacant(route.sections + (route.overlap.sections if route.overlap else ())) | track
    own = all_of(condition(formula) for formula in route.clear_when)
    return box.routes[route].set & points & track & all_of(box.to_clear[route]) & own


def preset_shunt_signals(box: BoxBuilder) -> None:
    """Clears a shunt signal within a train's route with that route, and keeps it off until the train reaches it."""
    for name, shunt in box.signals.items():
        if box.station.signals[name].shunt:
            passing = [route for route in box.table.routes if name in route.shunt_signals]
            box.circuit.relay(shunt.preset, any_of(_presets(box, route, name) for route in passing) & ~shunt.active)


def _presets(box: BoxBuilder, route: Route, shunt: str) -> Expr:
    relays, first = box.routes[route], route.shunt_signals[shunt]
    if first == len(route.visits):
        return NEVER
    ahead = {name: lie for visit in route.visits[first:] for name, lie in {**visit.points, **visit.flank}.items()}
    train_on_its_way = box.signals[shunt].preset & ~relays.active & relays.lock(stage_of(box.stages[route], first - 1))
    return (
        (relays.set & box.signals[route.begin].off | train_on_its_way)
        & box.all_vacant(route.sections[first : first + 1])
        & all_of(box.points[name].proved(position) for name, position in ahead.items())
    )
