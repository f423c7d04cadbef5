"""Holding a route, and freeing it section by section behind the train."""

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, any_of
from interlocking.routes.model import Route
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.cancelling import cancel_route, run_shared_timer
from interlocking.rules.emergency import release_in_emergency
from interlocking.rules.passages import (
    before_signal,
    believe_train,
    may_be_doubted,
    moved_like_a_train,
    sections_ahead,
)


def sense_passing(box: BoxBuilder) -> None:
    """Adds the relay that says that a train is passing each signal.

    A train passes a signal as it strikes the section behind it.

    Where that cannot be seen (no track circuit, or occupied already), it has passed when it leaves the one before.
    """
    for name, signal in box.signals.items():
        behind = box.plan.section_behind(box.plan.signals[name])
        before = box.plan.section_before(box.plan.signals[name])
        struck, hidden, left = NEVER, ALWAYS, NEVER
        if behind and box.station.detected(behind):
            struck, hidden = box.sections[behind].struck, box.sections[behind].occupied
        if before and box.station.detected(before):
            left = box.sections[before].dropped
        box.circuit.relay(signal.entered, struck | signal.off & hidden & left)


def sense_stopping(box: BoxBuilder) -> None:
    """Frees the rest of a route where its driver can say that the train stands."""
    for name, signal in box.signals.items():
        if formula := box.station.signals[name].stopped_when:
            box.circuit.relay(signal.declared_stopped, formula.expr & box.sure_of(formula))
            box.circuit.relay(signal.stopped, signal.declared_stopped & ~signal.active & ~signal.granted)


def hold_routes(box: BoxBuilder) -> None:
    """Adds the relays that set, hold and free each route that no lever holds."""
    release_in_emergency(box)
    run_shared_timer(box)
    for route in box.relay_routes:
        _commit_route(box, route)
        cancel_route(box, route)
        _set_route(box, route)
        _hold_route(box, route)


def _commit_route(box: BoxBuilder, route: Route) -> None:
    """Keeps a route from being freed at will once a driver may have seen the signal off, or has passed it."""
    relays, signal = box.routes[route], box.signals[route.begin]
    is_seen = relays.set & (signal.off | signal.entered)
    box.circuit.relay(relays.committed, is_seen | relays.committed & box.last_lock(route))


def _set_route(box: BoxBuilder, route: Route) -> None:
    relays, signal = box.routes[route], box.signals[route.begin]
    box.circuit.relay(relays.set, relays.granted | relays.set & ~signal.cancel & ~signal.entered)
    box.circuit.relay(relays.active, relays.set | relays.cancelled | _doubt_train(box, route))


def _doubt_train(box: BoxBuilder, route: Route) -> Expr:
    """Conducts while what has entered the route may be a dip.

    A route that is only a berth frees as it is entered, so it stays as if cancelled until that is no dip.
    """
    if not may_be_doubted(box, route):
        return NEVER
    relays, signal = box.routes[route], box.signals[route.begin]
    is_entered = relays.active & relays.committed & signal.entered | relays.doubted
    is_train = box.sections[route.sections[0]].sustained | box.all_vacant(before_signal(box, route.begin))
    ends = is_train | relays.granted | relays.released | box.forced(route)
    box.circuit.relay(relays.doubted, is_entered & ~ends)
    return relays.doubted


def _hold_route(box: BoxBuilder, route: Route) -> None:
    """Adds the lock of each stage.

    A stage stays locked while the one before it is, and from when a train enters it until that has moved on.
    """
    circuit, relays, stages = box.circuit, box.routes[route], box.stages[route]
    given_up: Expr = box.signals[route.begin].stopped if box.station.signals[route.begin].stopped_when else NEVER
    given_up |= box.forced(route)
    for index, stage in enumerate(stages):
        lock, entered = relays.lock(index), relays.entered(index)
        if not stage.visits:
            circuit.relay(lock, relays.active)
            continue
        earlier = relays.lock(index - 1) if index else NEVER
        arrives = ~box.sections[stage.detector].vacant if stage.detector else NEVER
        if stage.begins_unseen:
            arrives |= relays.entered(index - 1) if index else box.signals[route.begin].entered
        circuit.relay(entered, lock & relays.committed & (arrives | entered))

        gone: Expr = relays.released
        if stage.detector:
            has_left = _moved_on(box, route, index) | _turned_back(box, route, index)
            if not index:
                has_left &= believe_train(box, route, relays.active, entered)
            gone = box.sections[stage.detector].vacant & (has_left | relays.released)
        if stage.frees_by_time:
            gone |= relays.released | _stood_beyond(box, route, entered & ~relays.active & ~earlier)
        circuit.relay(lock, relays.active | lock & (earlier | entered & ~gone) & ~given_up)
    circuit.relay(relays.held, box.last_lock(route) | relays.stranded | box.recalled(route))


def _stood_beyond(box: BoxBuilder, route: Route, on_last_points: Expr) -> Expr:
    """Conducts once a train counts as clear of points without a track circuit.

    Nothing shows that a train has left points without a track circuit. So it is given its cancel time for that.

    The time runs once it has entered the route's last section, which cannot be seen if that was occupied already.
    """
    relays, last = box.routes[route], box.sections[route.sections[-1]]
    has_come = relays.committed & last.invaded | relays.at_end & ~relays.granted
    box.circuit.relay(relays.at_end, has_come & box.last_lock(route) & last.readable & ~last.vacant)
    box.circuit.relay(relays.stood, relays.at_end & on_last_points, delay=box.station.signals[route.begin].cancel)
    return relays.stood


def _moved_on(box: BoxBuilder, route: Route, index: int) -> Expr:
    """Conducts if the next section was occupied as this one dropped out, and the train has not vanished since."""
    relays, stage = box.routes[route], box.stages[route][index]
    assert stage.detector
    section, passed = box.sections[stage.detector], relays.passed(index)
    under_way = relays.entered(index) & ~relays.active
    if not stage.exit:
        box.circuit.relay(passed, under_way & (NEVER if stage.way_back else section.occupied | passed & section.clear))
        return passed
    ahead = sections_ahead(box, route, stage.last_visit)
    moved = moved_like_a_train(box, route, stage.last_visit, relays.committed & ~relays.active)
    reaches = box.sections[stage.exit].occupied & ~section.vacant
    box.circuit.relay(passed, under_way & (reaches | passed & section.clear & (~box.all_vacant(ahead) | moved)))
    return passed & (any_of(box.sections[name].occupied for name in ahead) | moved)


def _turned_back(box: BoxBuilder, route: Route, index: int) -> Expr:
    """Conducts once a train has left the way that it came, as it may on plain track."""
    relays, stage = box.routes[route], box.stages[route][index]
    if not stage.way_back:
        return NEVER
    assert stage.detector
    section, behind, turned = box.sections[stage.detector], box.sections[stage.way_back], relays.turned_back(index)
    earlier = relays.lock(index - 1) if index else NEVER
    goes_back = ~earlier & (behind.struck | turned & behind.occupied) & ~section.vacant
    box.circuit.relay(turned, relays.entered(index) & ~relays.active & (goes_back | turned & section.clear))
    return turned


def gather_signals(box: BoxBuilder) -> None:
    for name, signal in box.signals.items():
        box.circuit.relay(signal.active, any_of(relays.active for relays in box.routes_from(name)))
