"""A frame's routes: the coupling current, the signal, and the lock that the train releases.

After the manual of the electric frames, chapter II. A route frees as a whole, when its lever is put back.
"""

from __future__ import annotations

from interlocking.circuits.expression import ALWAYS, Contact, Expr, all_of, any_of, noted
from interlocking.panels.frame.contacts import KEY_IN
from interlocking.panels.frame.locking import last_points, last_to_protect
from interlocking.panels.frame.model import LeverKind, ReleasedBy, Throw
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.panels.frame.relays.points import point_lies
from interlocking.routes.model import Route
from interlocking.rules.box_relays import condition
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.passages import believe_train, moved_like_a_train, sections_ahead, seen_from


def couple_routes(frame: FrameBuilder) -> None:
    """Adds each route's coupling relay, for all that the box itself can see to be right.

    What must come from another box is in `to_set`.
    """
    box, locking = frame.box, frame.locking
    for route, lock in frame.route_locks.items():
        throws = (*locking.handles(route), *locking.clearers(route))
        box.to_clear[route] += (term for throw in throws for term in _own_needs(frame, throw))
        if locking.release[route] is not ReleasedBy.LEVER:
            box.to_clear[route].append(~lock.used)
        points = (
            noted(point_lies(frame, point, position), opened=box.must_lie(route, point))
            for point, position in route.needs.items()
        )
        sections = route.sections + (route.overlap.sections if route.overlap else ())
        track = ALWAYS if route.on_sight_only else box.all_vacant(sections)
        own = map(condition, (box.station.signals[route.begin].clear_when, *route.clear_when))
        box.circuit.relay(lock.coupled, all_of([*points, track, *box.to_clear[route], *own]))
        frame.coupling_current[route] = lock.coupled & all_of(box.to_set[route])
        box.to_clear[route] += box.to_set[route]


def _own_needs(frame: FrameBuilder, throw: Throw) -> list[Expr]:
    """Gives what a throw's own locking demands before a signal clears.

    A key that has been taken out by force is no longer there to protect anyone.
    """
    locking = frame.locking
    keys = (each for each in locking.needs[throw] if locking.lever_of(each).kind is LeverKind.KEY)
    terms: list[Expr] = [frame.levers[key.lever].closed(KEY_IN) for key in keys]
    terms += (point_lies(frame, *each) for each in locking.points[throw].items())
    return [~frame.at(throw) | term for term in terms]


def set_routes(frame: FrameBuilder) -> None:
    """Lets the levers lock and set the routes.

    A signal clears only as its lever goes over. After a train, a fault or a power cut, that must be done anew.
    """
    box, circuit = frame.box, frame.box.circuit
    for route in frame.locking.table.routes:
        relays, clearers = box.routes[route], frame.locking.clearers(route)
        circuit.relay(relays.lock(0), frame.held_by_levers(route))
        circuit.relay(relays.active, relays.lock(0))
        circuit.relay(relays.held, relays.lock(0))
        asked = any_of(frame.levers[throw.lever].clears & frame.holds(throw, route) for throw in clearers)
        circuit.relay(relays.granted, asked)
        stands = any_of(_stands_over(frame, throw) & frame.holds(throw, route) for throw in clearers)
        circuit.relay(relays.set, (relays.granted | relays.set) & stands & ~box.signals[route.begin].entered)
    for name, signal in box.signals.items():
        if name in box.relay_signals:
            continue
        routes = frame.locking.table.starting_at(name)
        circuit.relay(signal.granted, any_of(box.routes[route].granted for route in routes))
        circuit.relay(signal.asked_on_sight, any_of(box.routes[each].granted for each in routes if each.on_sight_only))
    for overlap, held in box.overlaps.items():
        if routes := [route for route in frame.locking.table.routes if route.overlap is overlap]:
            circuit.relay(held.held, any_of(box.routes[route].held for route in routes))


def _stands_over(frame: FrameBuilder, throw: Throw) -> Expr:
    relays = frame.levers[throw.lever]
    ways = dict.fromkeys((throw.side, frame.clearing_way(throw)))
    return all_of(relays.at(way) & relays.closed(way) for way in ways) & relays.readable


def await_trains(frame: FrameBuilder) -> None:
    for route, lock in frame.route_locks.items():
        if frame.locking.release[route] is ReleasedBy.LEVER:
            continue
        circuit, relays, signal = frame.box.circuit, frame.box.routes[route], frame.box.signals[route.begin]
        circuit.relay(lock.bound, relays.held & (_binds(frame, route) | lock.bound), latched=True)
        circuit.relay(lock.done, lock.shown & (_has_passed(frame, route) | lock.done) & relays.held, latched=True)
        circuit.relay(lock.shown, lock.bound & (relays.set & signal.off | lock.shown), latched=True)
        begun = any_of(each for each in lock.struck if each.name in circuit)
        circuit.relay(lock.used, lock.shown & (signal.entered | begun | lock.done | lock.used), latched=True)
        circuit.relay(lock.awaiting, lock.bound & ~lock.done)


def _binds(frame: FrameBuilder, route: Route) -> Expr:
    """Conducts once only its train can free a route.

    A signal knob binds at 45°, unless it still waits there for consent or for its coupling current.
    """
    locking = frame.locking
    knobs = (each for each in locking.clearers(route) if locking.lever_of(each).kind is LeverKind.SIGNAL)
    consent = frame.consents.get(route.line or "")
    given = consent.granted if consent else ALWAYS
    coupled = frame.coupling_current[route] if frame.is_multi_row else ALWAYS
    return any_of(frame.holds(throw, route) for throw in knobs) & given & coupled | frame.worked(route)


def _has_passed(frame: FrameBuilder, route: Route) -> Expr:
    """Conducts once the train has been through the last points, and through any barriers beyond those."""
    box, lock = frame.box, frame.route_locks[route]
    points, last = last_points(box.station, route), last_to_protect(box.station, route)
    passed = _has_struck(frame, route, last, lock.reached, lock.beyond)
    if frame.locking.release[route] is ReleasedBy.NEIGHBOUR:
        passed &= frame.consents[route.line or ""].incoming("arrived")
    under_way = lock.shown & box.routes[route].held & ~box.signals[route.begin].off
    believed = believe_train(box, route, box.signals[route.begin].off, under_way)

    def has_left(visit: int, struck: Expr) -> Expr:
        vacant = box.all_vacant(route.sections[: visit + 1])
        return struck & vacant & believed & _has_moved_on(box, route, visit, under_way)

    # Where the track circuits run on beyond the barriers, what moves on from those has come over the points.
    if points < 0 or not 2 <= len(seen_from(box, route, points)) <= last - points + 1:
        return has_left(last, passed)
    is_past = has_left(points, _has_struck(frame, route, points, lock.reached_points, lock.beyond_points))
    box.circuit.relay(
        lock.past_points, lock.shown & box.routes[route].held & (is_past | lock.past_points), latched=True
    )
    return has_left(last, passed) & lock.past_points


def _has_struck(frame: FrameBuilder, route: Route, visit: int, reached: Contact, beyond: Contact) -> Expr:
    """Adds two latches, and conducts once the train has struck this visit and then the track beyond it."""
    box, shown = frame.box, frame.route_locks[route].shown
    passed: Expr = ALWAYS
    stages = ((reached, route.sections[visit : visit + 1] if visit >= 0 else ()), (beyond, route.sections[visit + 1 :]))
    for latch, sections in stages:
        if section := next(filter(box.station.detected, sections), None):
            struck = passed & box.sections[section].struck
            box.circuit.relay(latch, shown & box.routes[route].held & (struck | latch), latched=True)
            passed = latch
    return passed


def _has_moved_on(box: BoxBuilder, route: Route, visit: int, under_way: Expr) -> Expr:
    if visit < 0 or len(seen_from(box, route, visit)) < 2:
        return ALWAYS
    shows_ahead = any_of(box.sections[name].occupied for name in sections_ahead(box, route, visit))
    return shows_ahead | moved_like_a_train(box, route, visit, under_way)


def let_trains_past_shunt_signals(frame: FrameBuilder) -> None:
    """Presets the shunt signals within a route.

    Their levers stay normal: a train on a signalled route takes no notice of them.
    """
    box = frame.box
    for name, signal in box.signals.items():
        if box.station.signals[name].shunt:
            passing = (each.held for route, each in box.routes.items() if name in route.shunt_signals)
            box.circuit.relay(signal.preset, any_of(passing))
