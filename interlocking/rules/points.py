"""Points and derailers: detection, ordering and locking."""

from collections import defaultdict

from interlocking.circuit.expression import NEVER, Expr, all_of, any_of, noted
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.plan.model import Position
from interlocking.rules.rack import Attempt, Rack, condition

_ByLie = dict[tuple[str, Position], list[Expr]]


def sense_points(rack: Rack) -> None:
    """A point that is detected both ways has a fault, and lies neither way."""
    for name, point in rack.points.items():
        for position in Position:
            rack.circuit.input(point.detected(position), InputKind.DETECTION)
            rack.circuit.input(point.key(position), InputKind.SWITCH, on_screen=not rack.station.points[name].has_key)
            rack.circuit.relay(point.lies(position), point.detected(position) & ~point.detected(position.other))


def free_points(rack: Rack) -> None:
    """A point may move only with no vehicle on it and no route holding it."""
    for name, point in rack.points.items():
        vacant = rack.all_vacant(rack.plan.points[name].sections)
        allowed = all_of(rack.to_move[name]) & condition(rack.station.points[name].free_when)
        rack.circuit.relay(point.free, ~point.locked & vacant & allowed)


def order_points(rack: Rack) -> None:
    """A route's call goes before a key or a flank request. At the start a point is left lying as it is found."""
    calls: _ByLie = defaultdict(list)
    requests: _ByLie = defaultdict(list)
    for route, relays in rack.routes.items():
        for need in route.needs.items():
            calls[need].append(relays.granted)
        for wish in route.requested.items():
            requests[wish].append(relays.granted)

    circuit = rack.circuit
    for name, point in rack.points.items():
        wished = {position: _wished(rack, name, position) | any_of(requests[name, position]) for position in Position}
        for position in Position:
            circuit.relay(point.called(position), any_of(calls[name, position]))
        for position in Position:
            wanted = point.called(position) | wished[position] & ~wished[position.other]
            circuit.relay(point.thrown(position), wanted & point.free & ~point.called(position.other))
        for position in Position:
            found = point.lies(position) & ~point.ordered(position.other)
            order = (point.thrown(position) | point.ordered(position) | found) & ~point.thrown(position.other)
            circuit.relay(point.ordered(position), order)
            circuit.output(point.ordered(position), OutputKind.MOTOR)
            _explain_order(rack, name, position)


def _explain_order(rack: Rack, name: str, position: Position) -> None:
    point, settings, subject = rack.points[name], rack.station.points[name], f"point {name}"
    key, ordered = point.key(position), point.ordered(position)
    if settings.has_key:
        rack.comes_about[ordered.name] = point.free & rack.key_works[name] & key
        rack.attempts.append(Attempt(key, ordered, subject, f"does not follow its key to {rack.lying(name, position)}"))
    else:
        rack.comes_about[ordered.name] = point.free & _wished(rack, name, position)
        rack.attempts.append(Attempt(key, NEVER, subject, "is not thrown", "it has no key or hand lever"))


def _wished(rack: Rack, name: str, position: Position) -> Expr:
    """By its key or from afar; or, while the key is in the middle, as the position that it prefers."""
    settings = rack.station.points[name]
    wished = rack.key_turned(name, position) & rack.key_works[name] | any_of(rack.wishes[name, position])
    if settings.prefers:
        other_way = settings.unless.expr if settings.unless else NEVER
        wished |= (~other_way if position is settings.prefers else other_way) & ~rack.key_turned(name, position.other)
    return wished


def lock_points(rack: Rack) -> None:
    """A point is locked by each stage that runs over it or is protected by it, and by overlaps."""
    holders: _ByLie = defaultdict(list)
    for route, stages in rack.stages.items():
        for index, stage in enumerate(stages):
            for name, position in stage.needs.items():
                words = f"point {name} is locked {rack.lying(name, position)} by route {route.id}"
                holders[name, position].append(
                    noted(rack.routes[route].lock(index) | rack.automatic(route), closed=words)
                )
    for overlap, relays in rack.overlaps.items():
        for name, position in overlap.points.items():
            words = f"point {name} is locked {rack.lying(name, position)} by the overlap of signal {overlap.signal}"
            holders[name, position].append(noted(relays.held, closed=words))

    kept: dict[str, list[Expr]] = defaultdict(list)
    for route in rack.table.routes:
        for name in route.needs:
            kept[name].append(rack.stranded(route))

    for name, point in rack.points.items():
        for position in Position:
            held = point.held(position)
            rack.circuit.relay(held, any_of(holders[name, position]))
            rack.circuit.relay(point.proved(position), point.ordered(position) & point.lies(position) & held)
        rack.circuit.relay(point.locked, any_of([*map(point.held, Position), *kept[name]]))
