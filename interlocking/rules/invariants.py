"""What the rules intend to be true after every scan."""

from collections.abc import Iterator

from interlocking.circuit.expression import any_of, none_of
from interlocking.circuit.invariant import Invariant
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.granting import locks_across
from interlocking.rules.overlaps import is_approaching
from interlocking.rules.passages import may_be_doubted
from interlocking.rules.rack import Rack


def route_invariants(rack: Rack, route: Route) -> Iterator[Invariant]:
    relays, stages = rack.routes[route], rack.stages[route]
    yield Invariant(relays.active, relays.lock(0) & ~relays.releasing)
    yield Invariant(relays.cancelled, relays.committed & ~relays.set)
    if relays.timed.name in rack.circuit:
        yield Invariant(
            relays.timed, ~relays.set if may_be_doubted(rack, route) else relays.cancelled | relays.releasing
        )
    for index, stage in enumerate(stages):
        if index:
            yield Invariant(relays.lock(index - 1), relays.lock(index))
        if stage.detector:
            yield Invariant(relays.passed(index), ~relays.active)

    # Locks free in order, so of each other route the last lock in the way stands for them all.
    in_the_way: dict[Route, int] = {}
    for other, index in (lock for section in route.sections for lock in rack.locks_on[section] if lock[0] is not route):
        in_the_way[other] = max(index, in_the_way.get(other, 0))
    yield Invariant(
        relays.active, none_of(rack.routes[other].active & ~rack.both_shared(route, other) for other in in_the_way)
    )
    at_speed = relays.active & ~rack.signals[route.begin].sight_chosen
    yield Invariant(at_speed, none_of(rack.routes[other].lock(index) for other, index in in_the_way.items()))
    across = (
        rack.routes[other].lock(stage) & ~rack.both_shared(route, other)
        for other, (stage, _) in locks_across(rack, route).items()
    )
    yield Invariant(relays.active, none_of(across))
    yield Invariant(relays.stranded, none_of(rack.routes[other].active for other in rack.table.conflicts[route]))
    yield Invariant(relays.stranded, relays.awaited | relays.travelled)
    if may_be_doubted(rack, route):
        yield Invariant(relays.doubted, relays.committed & ~relays.set & ~relays.cancelled)
    if route.overlap:
        yield Invariant(is_approaching(rack, route), rack.overlaps[route.overlap].held)
    if rack.station.signals[route.begin].automatic:
        yield Invariant(relays.automatic, rack.signals[route.begin].dot_up)
    if rack.station.signals[route.begin].on_sight_when:
        yield Invariant(relays.shared & relays.active, rack.signals[route.begin].sight_chosen)
    for line in (
        line for line in rack.station.equipment.lines.values() if line.two_way and line.leads_out(route.headings)
    ):
        yield Invariant(relays.held | relays.awaited | relays.travelled, ~rack.lines[line.name].outgoing("gives"))
    if route.on_sight_only:
        yield Invariant(relays.active, rack.signals[route.begin].sight_chosen)


def point_invariants(rack: Rack, name: str) -> Iterator[Invariant]:
    point = rack.points[name]
    if lock := rack.station.equipment.lock_of(name):
        yield Invariant(any_of(map(point.held, Position)), ~rack.locks[lock.name].released)
    for position in Position:
        yield Invariant(point.held(position), point.ordered(position))
        yield Invariant(point.ordered(position), ~point.ordered(position.other))
