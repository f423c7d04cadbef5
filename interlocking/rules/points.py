"""Points and derailers: detection, ordering and locking."""

from collections import defaultdict

from interlocking.circuits.expression import NEVER, Expr, all_of, any_of, noted
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.plan.model import Position
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.box_relays import condition
from interlocking.rules.builder import BoxBuilder

_ByLie = dict[tuple[str, Position], list[Expr]]


def sense_points(box: BoxBuilder) -> None:
    """Adds the points' detection and keys. A point that is detected both ways has a fault, and lies neither way."""
    for name, point in box.points.items():
        for position in Position:
            box.circuit.input(point.detected(position), InputRole.DETECTION)
            box.circuit.input(point.key(position), InputRole.SWITCH, optional=not box.station.points[name].has_key)
            box.circuit.relay(point.lies(position), point.detected(position) & ~point.detected(position.other))


def free_points(box: BoxBuilder) -> None:
    """Adds the relays that let a point move: only with no vehicle on it, and no route holding it."""
    for name, point in box.points.items():
        vacant = box.all_vacant(box.plan.points[name].sections)
        allowed = all_of(box.to_move[name]) & condition(box.station.points[name].free_when)
        box.circuit.relay(point.free, ~point.locked & vacant & allowed)


def order_points(box: BoxBuilder) -> None:
    """Adds the relays that order the motors.

    A route's call goes before a key or a flank request. At the start a point is left lying as it is found.
    """
    calls: _ByLie = defaultdict(list)
    requests: _ByLie = defaultdict(list)
    for route, relays in box.routes.items():
        for need in route.needs.items():
            calls[need].append(relays.granted)
        for wish in route.requested.items():
            requests[wish].append(relays.granted)

    circuit = box.circuit
    for name, point in box.points.items():
        wished = {position: _wished(box, name, position) | any_of(requests[name, position]) for position in Position}
        for position in Position:
            circuit.relay(point.called(position), any_of(calls[name, position]))
        for position in Position:
            wanted = point.called(position) | wished[position] & ~wished[position.other]
            circuit.relay(point.thrown(position), wanted & point.free & ~point.called(position.other))
        for position in Position:
            found = point.lies(position) & ~point.ordered(position.other)
            order = (point.thrown(position) | point.ordered(position) | found) & ~point.thrown(position.other)
            circuit.relay(point.ordered(position), order)
            circuit.output(point.ordered(position), OutputRole.MOTOR, opposite=point.ordered(position.other))
            _explain_order(box, name, position)


def _explain_order(box: BoxBuilder, name: str, position: Position) -> None:
    point, settings, subject = box.points[name], box.station.points[name], f"point {name}"
    key, ordered = point.key(position), point.ordered(position)
    wish = Wish("point", name, position.value)
    if settings.has_key:
        box.comes_about[ordered.name] = point.free & box.key_works[name] & key
        failure = f"does not follow its key to {box.lying(name, position)}"
        box.attempts.append(Attempt(key, ordered, subject, failure, wish=wish))
    else:
        box.comes_about[ordered.name] = point.free & _wished(box, name, position)
        box.attempts.append(Attempt(key, NEVER, subject, "is not thrown", "it has no key or hand lever", wish=wish))


def _wished(box: BoxBuilder, name: str, position: Position) -> Expr:
    """Conducts while a position is wished: by the key, from afar, or as preferred while the key is in the middle."""
    settings = box.station.points[name]
    wished = box.key_turned(name, position) & box.key_works[name] | any_of(box.wishes[name, position])
    if settings.prefers:
        other_way = settings.unless.expr if settings.unless else NEVER
        wished |= (~other_way if position is settings.prefers else other_way) & ~box.key_turned(name, position.other)
    return wished


def lock_points(box: BoxBuilder) -> None:
    """Locks each point by every stage that runs over it or is protected by it, and by overlaps."""
    holders: _ByLie = defaultdict(list)
    for route, stages in box.stages.items():
        for index, stage in enumerate(stages):
            for name, position in stage.needs.items():
                words = f"point {name} is locked {box.lying(name, position)} by route {route.id}"
                holders[name, position].append(
                    noted(box.routes[route].lock(index) | box.automatic(route), closed=words)
                )
    for overlap, relays in box.overlaps.items():
        for name, position in overlap.points.items():
            words = f"point {name} is locked {box.lying(name, position)} by the overlap of signal {overlap.signal}"
            holders[name, position].append(noted(relays.held, closed=words))

    kept: dict[str, list[Expr]] = defaultdict(list)
    for route in box.table.routes:
        for name in route.needs:
            kept[name].append(box.stranded(route))

    for name, point in box.points.items():
        for position in Position:
            held = point.held(position)
            box.circuit.relay(held, any_of(holders[name, position]))
            box.circuit.relay(point.proved(position), point.ordered(position) & point.lies(position) & held)
        box.circuit.relay(point.locked, any_of([*map(point.held, Position), *kept[name]]))
