"""Holding a route, and freeing it section by section behind the train."""

from interlocking.circuit.expression import ALWAYS, NEVER, Expr, any_of
from interlocking.routes.model import Route
from interlocking.rules.passages import (
    before_signal,
    believe_train,
    may_be_doubted,
    moved_like_a_train,
    sections_ahead,
)
from interlocking.rules.rack import Rack


def sense_passing(rack: Rack) -> None:
    """A train passes a signal as it strikes the section behind it.

    Where that cannot be seen (no track circuit, or occupied already), it has passed when it leaves the one before.
    """
    for name, signal in rack.signals.items():
        behind = rack.plan.section_behind(rack.plan.signals[name])
        before = rack.plan.section_before(rack.plan.signals[name])
        struck, hidden, left = NEVER, ALWAYS, NEVER
        if behind and rack.station.detected(behind):
            struck, hidden = rack.sections[behind].struck, rack.sections[behind].occupied
        if before and rack.station.detected(before):
            left = rack.sections[before].dropped
        rack.circuit.relay(signal.entered, struck | signal.off & hidden & left)


def sense_stopping(rack: Rack) -> None:
    """Where a driver can say that the train stands, the rest of its route is freed."""
    for name, signal in rack.signals.items():
        if formula := rack.station.signals[name].stopped_when:
            rack.circuit.relay(signal.declared_stopped, formula.expr & rack.sure_of(formula))
            rack.circuit.relay(signal.stopped, signal.declared_stopped & ~signal.active & ~signal.granted)


def commit_route(rack: Rack, route: Route) -> None:
    """From when a driver may have seen the signal off, or has passed it, the route is no longer freed at will."""
    relays, signal = rack.routes[route], rack.signals[route.begin]
    is_seen = relays.set & (signal.off | signal.entered)
    rack.circuit.relay(relays.committed, is_seen | relays.committed & rack.last_lock(route))


def set_route(rack: Rack, route: Route) -> None:
    relays, signal = rack.routes[route], rack.signals[route.begin]
    rack.circuit.relay(relays.set, relays.granted | relays.set & ~signal.cancel & ~signal.entered)
    rack.circuit.relay(relays.active, relays.set | relays.cancelled | _doubt_train(rack, route))


def _doubt_train(rack: Rack, route: Route) -> Expr:
    """A route that is only a berth frees as it is entered, so it stays as if cancelled until that is no dip."""
    if not may_be_doubted(rack, route):
        return NEVER
    relays, signal = rack.routes[route], rack.signals[route.begin]
    is_entered = relays.active & relays.committed & signal.entered | relays.doubted
    is_train = rack.sections[route.sections[0]].sustained | rack.all_vacant(before_signal(rack, route.begin))
    ends = is_train | relays.granted | relays.released | rack.forced(route)
    rack.circuit.relay(relays.doubted, is_entered & ~ends)
    return relays.doubted


def hold_route(rack: Rack, route: Route) -> None:
    """A stage stays locked while the one before it is, and from when a train enters it until that has moved on."""
    circuit, relays, stages = rack.circuit, rack.routes[route], rack.stages[route]
    given_up: Expr = rack.signals[route.begin].stopped if rack.station.signals[route.begin].stopped_when else NEVER
    given_up |= rack.forced(route)
    for index, stage in enumerate(stages):
        lock, entered = relays.lock(index), relays.entered(index)
        if not stage.visits:
            circuit.relay(lock, relays.active)
            continue
        earlier = relays.lock(index - 1) if index else NEVER
        arrives = ~rack.sections[stage.detector].vacant if stage.detector else NEVER
        if stage.begins_unseen:
            arrives |= relays.entered(index - 1) if index else rack.signals[route.begin].entered
        circuit.relay(entered, lock & relays.committed & (arrives | entered))

        gone: Expr = relays.released
        if stage.detector:
            has_left = _moved_on(rack, route, index) | _turned_back(rack, route, index)
            if not index:
                has_left &= believe_train(rack, route, relays.active, entered)
            gone = rack.sections[stage.detector].vacant & (has_left | relays.released)
        if stage.frees_by_time:
            gone |= relays.released | _stood_beyond(rack, route, entered & ~relays.active & ~earlier)
        circuit.relay(lock, relays.active | lock & (earlier | entered & ~gone) & ~given_up)
    circuit.relay(relays.held, rack.last_lock(route) | relays.stranded | rack.recalled(route))


def _stood_beyond(rack: Rack, route: Route, on_last_points: Expr) -> Expr:
    """Nothing shows that a train has left points without a track circuit. So it is given its cancel time for that.

    The time runs once it has entered the route's last section, which cannot be seen if that was occupied already.
    """
    relays, last = rack.routes[route], rack.sections[route.sections[-1]]
    has_come = relays.committed & last.invaded | relays.at_end & ~relays.granted
    rack.circuit.relay(relays.at_end, has_come & rack.last_lock(route) & last.readable & ~last.vacant)
    rack.circuit.relay(relays.stood, relays.at_end & on_last_points, delay=rack.station.signals[route.begin].cancel)
    return relays.stood


def _moved_on(rack: Rack, route: Route, index: int) -> Expr:
    """The next section was occupied as this one dropped out, and the train has not vanished since."""
    relays, stage = rack.routes[route], rack.stages[route][index]
    assert stage.detector
    section, passed = rack.sections[stage.detector], relays.passed(index)
    under_way = relays.entered(index) & ~relays.active
    if not stage.exit:
        rack.circuit.relay(passed, under_way & (NEVER if stage.way_back else section.occupied | passed & section.clear))
        return passed
    ahead = sections_ahead(rack, route, stage.last_visit)
    moved = moved_like_a_train(rack, route, stage.last_visit, relays.committed & ~relays.active)
    reaches = rack.sections[stage.exit].occupied & ~section.vacant
    rack.circuit.relay(passed, under_way & (reaches | passed & section.clear & (~rack.all_vacant(ahead) | moved)))
    return passed & (any_of(rack.sections[name].occupied for name in ahead) | moved)


def _turned_back(rack: Rack, route: Route, index: int) -> Expr:
    """On plain track, a train may leave the way that it came."""
    relays, stage = rack.routes[route], rack.stages[route][index]
    if not stage.way_back:
        return NEVER
    assert stage.detector
    section, behind, turned = rack.sections[stage.detector], rack.sections[stage.way_back], relays.turned_back(index)
    earlier = relays.lock(index - 1) if index else NEVER
    goes_back = ~earlier & (behind.struck | turned & behind.occupied) & ~section.vacant
    rack.circuit.relay(turned, relays.entered(index) & ~relays.active & (goes_back | turned & section.clear))
    return turned


def gather_signals(rack: Rack) -> None:
    for name, signal in rack.signals.items():
        rack.circuit.relay(signal.active, any_of(relays.active for relays in rack.routes_from(name)))
