"""When a signal is off."""

from collections.abc import Iterator

from interlocking.circuit.expression import NEVER, Expr, all_of, any_of, noted
from interlocking.routes.model import Route
from interlocking.rules.rack import Rack, condition
from interlocking.rules.stages import stage_of


def choose_manner(rack: Rack) -> None:
    """A route stays on sight, or not, as it was asked for."""
    for signal in rack.signals.values():
        chosen = signal.granted & signal.asked_on_sight | signal.sight_chosen & ~signal.granted & signal.active
        rack.circuit.relay(signal.sight_chosen, chosen)


def clear_signals(rack: Rack) -> None:
    """A signal is off while all its conditions hold. Once one has failed, it stays at stop until it is set again."""
    circuit = rack.circuit
    for name in _in_order(rack):
        signal, routes = rack.signals[name], rack.table.starting_at(name)
        for route in routes:
            circuit.relay(rack.routes[route].ready, may_clear(rack, route) & all_of(rack.to_wait_for[route]))
        ready = any_of(rack.routes[route].ready for route in routes)
        circuit.relay(signal.secured, ready & condition(rack.station.signals[name].clear_when))
        saved = (rack.routes[route].on_disk | ~rack.routes[route].set for route in routes if not rack.station.frame)
        circuit.relay(signal.ready, signal.secured & all_of(saved))
        is_set = any_of(rack.routes[route].set for route in routes)
        circuit.relay(signal.tripped, (signal.off & ~signal.ready | signal.tripped & ~signal.granted) & is_set)
        circuit.relay(signal.off, signal.ready & ~signal.tripped)
        circuit.relay(signal.proceed, signal.off & ~signal.sight_chosen)
        circuit.relay(signal.on_sight, signal.off & signal.sight_chosen)


def _in_order(rack: Rack) -> list[str]:
    """A signal comes after those that its conditions name, so that it drops in the same scan as they do."""
    showing = {
        relay.name: name for name, each in rack.signals.items() for relay in (each.off, each.proceed, each.on_sight)
    }
    order: list[str] = []
    begun: set[str] = set()

    def named_by(name: str) -> Iterator[str]:
        of_routes = (formula for route in rack.table.starting_at(name) for formula in route.clear_when)
        for formula in filter(None, (rack.station.signals[name].clear_when, *of_routes)):
            yield from (showing[contact] for contact, _ in formula.mentions if contact in showing)

    # Depth first, on a stack of its own, as a chain may be as long as the plan.
    pending = [(name, False) for name in reversed(rack.signals)]
    while pending:
        name, is_due = pending.pop()
        if is_due:
            order.append(name)
        elif name not in begun:
            begun.add(name)
            pending += [(name, True), *((other, False) for other in reversed(list(named_by(name))))]
    return order


def may_clear(rack: Rack, route: Route) -> Expr:
    """The route is set, and all is in order on it."""
    points = all_of(
        noted(rack.points[name].proved(position), opened=rack.must_lie(route, name))
        for name, position in route.needs.items()
    )
    readable = all_of(rack.sections[name].readable for name in route.sections if rack.station.detected(name))
    track = rack.signals[route.begin].sight_chosen & readable
    if not route.on_sight_only:
        track = rack.all_vacant(route.sections + (route.overlap.sections if route.overlap else ())) | track
    own = all_of(condition(formula) for formula in route.clear_when)
    return rack.routes[route].set & points & track & all_of(rack.to_clear[route]) & own


def preset_shunt_signals(rack: Rack) -> None:
    """A shunt signal within a train's route clears with that route, and stays off until the train reaches it."""
    for name, shunt in rack.signals.items():
        if rack.station.signals[name].shunt:
            passing = [route for route in rack.table.routes if name in route.shunt_signals]
            rack.circuit.relay(shunt.preset, any_of(_presets(rack, route, name) for route in passing) & ~shunt.active)


def _presets(rack: Rack, route: Route, shunt: str) -> Expr:
    relays, first = rack.routes[route], route.shunt_signals[shunt]
    if first == len(route.visits):
        return NEVER
    ahead = {name: lie for visit in route.visits[first:] for name, lie in {**visit.points, **visit.flank}.items()}
    train_on_its_way = (
        rack.signals[shunt].preset & ~relays.active & relays.lock(stage_of(rack.stages[route], first - 1))
    )
    return (
        (relays.set & rack.signals[route.begin].off | train_on_its_way)
        & rack.all_vacant(route.sections[first : first + 1])
        & all_of(rack.points[name].proved(position) for name, position in ahead.items())
    )
