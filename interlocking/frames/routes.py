"""A frame's routes: the coupling current, the signal, and the lock that the train releases.

After the manual of the electric frames, chapter II. A route frees as a whole, when its lever is put back.
"""

from __future__ import annotations

from interlocking.circuit.expression import ALWAYS, Expr, all_of, any_of, noted
from interlocking.frames.contacts import KEY_IN
from interlocking.frames.frame import Frame
from interlocking.frames.points import point_lies
from interlocking.routes.equipped import last_to_protect
from interlocking.routes.model import Route
from interlocking.rules.passages import believe_train, moved_like_a_train, sections_ahead, seen_from
from interlocking.rules.rack import condition
from interlocking.station.choices import LeverKind, Release
from interlocking.station.frame import Throw


def couple_routes(frame: Frame) -> None:
    """All that the box itself can see to be right. What must come from another box is in the rack's `to_set`."""
    rack, locking = frame.rack, frame.locking
    for route, lock in frame.route_locks.items():
        throws = (*locking.handles(route), *locking.clearers(route))
        rack.to_clear[route] += (term for throw in throws for term in _own_needs(frame, throw))
        if locking.release[route] is not Release.LEVER:
            rack.to_clear[route].append(~lock.used)
        points = (
            noted(point_lies(frame, point, position), opened=rack.must_lie(route, point))
            for point, position in route.needs.items()
        )
        sections = route.sections + (route.overlap.sections if route.overlap else ())
        track = ALWAYS if route.on_sight_only else rack.all_vacant(sections)
        own = map(condition, (rack.station.signals[route.begin].clear_when, *route.clear_when))
        rack.circuit.relay(lock.coupled, all_of([*points, track, *rack.to_clear[route], *own]))
        rack.to_clear[route] += rack.to_set[route]


def _own_needs(frame: Frame, throw: Throw) -> list[Expr]:
    """A key that has been taken out by force is no longer there to protect anyone."""
    locking = frame.locking
    keys = (each for each in locking.needs[throw] if locking.lever_of(each).kind is LeverKind.KEY)
    terms: list[Expr] = [frame.levers[key.lever].closed(KEY_IN) for key in keys]
    terms += (point_lies(frame, *each) for each in locking.points[throw].items())
    return [~frame.at(throw) | term for term in terms]


def set_routes(frame: Frame) -> None:
    """A signal clears only as its lever goes over. After a train, a fault or a power cut, that must be done anew."""
    rack, circuit = frame.rack, frame.rack.circuit
    for route, relays in rack.routes.items():
        clearers = frame.locking.clearers(route)
        circuit.relay(relays.lock(0), frame.held_by_levers(route))
        circuit.relay(relays.active, relays.lock(0))
        circuit.relay(relays.held, relays.lock(0))
        asked = any_of(frame.levers[throw.lever].clears & frame.holds(throw, route) for throw in clearers)
        circuit.relay(relays.granted, asked)
        stands = any_of(_stands_over(frame, throw) & frame.holds(throw, route) for throw in clearers)
        circuit.relay(relays.set, (relays.granted | relays.set) & stands & ~rack.signals[route.begin].entered)
    for name, signal in rack.signals.items():
        routes = rack.table.starting_at(name)
        circuit.relay(signal.granted, any_of(rack.routes[route].granted for route in routes))
        circuit.relay(signal.asked_on_sight, any_of(rack.routes[each].granted for each in routes if each.on_sight_only))
    for overlap, held in rack.overlaps.items():
        circuit.relay(held.held, any_of(each.held for route, each in rack.routes.items() if route.overlap is overlap))


def _stands_over(frame: Frame, throw: Throw) -> Expr:
    relays = frame.levers[throw.lever]
    ways = dict.fromkeys((throw.side, frame.clearing_way(throw)))
    return all_of(relays.at(way) & relays.closed(way) for way in ways) & relays.readable


def await_trains(frame: Frame) -> None:
    for route, lock in frame.route_locks.items():
        if frame.locking.release[route] is Release.LEVER:
            continue
        circuit, relays, signal = frame.rack.circuit, frame.rack.routes[route], frame.rack.signals[route.begin]
        circuit.relay(lock.bound, relays.held & (_binds(frame, route) | lock.bound), latched=True)
        circuit.relay(lock.done, lock.shown & (_has_passed(frame, route) | lock.done) & relays.held, latched=True)
        circuit.relay(lock.shown, lock.bound & (relays.set & signal.off | lock.shown), latched=True)
        begun = any_of(each for each in (lock.reached, lock.beyond) if each.name in circuit)
        circuit.relay(lock.used, lock.shown & (signal.entered | begun | lock.done | lock.used), latched=True)
        circuit.relay(lock.awaiting, lock.bound & ~lock.done)


def _binds(frame: Frame, route: Route) -> Expr:
    """A signal knob binds at 45°, unless it still waits there for consent or for its coupling current."""
    locking = frame.locking
    knobs = (each for each in locking.clearers(route) if locking.lever_of(each).kind is LeverKind.SIGNAL)
    consent = frame.consents.get(route.line or "")
    given = consent.granted if consent else ALWAYS
    coupled = frame.coupling_current(route) if frame.is_multi_row else ALWAYS
    return any_of(frame.holds(throw, route) for throw in knobs) & given & coupled | frame.worked(route)


def _has_passed(frame: Frame, route: Route) -> Expr:
    """The train has struck the last points, then the track beyond them, and has left all points."""
    rack, lock = frame.rack, frame.route_locks[route]
    last = last_to_protect(rack.station, route)
    passed: Expr = ALWAYS
    stages = (
        (lock.reached, route.sections[last : last + 1] if last >= 0 else ()),
        (lock.beyond, route.sections[last + 1 :]),
    )
    for latch, sections in stages:
        if section := next(filter(rack.station.detected, sections), None):
            struck = passed & rack.sections[section].struck
            rack.circuit.relay(latch, lock.shown & rack.routes[route].held & (struck | latch), latched=True)
            passed = latch
    if frame.locking.release[route] is Release.NEIGHBOUR:
        passed &= frame.consents[route.line or ""].incoming("arrived")
    return passed & rack.all_vacant(route.sections[: last + 1]) & _was_no_dip(frame, route, last)


def _was_no_dip(frame: Frame, route: Route, last: int) -> Expr:
    rack, relays = frame.rack, frame.rack.routes[route]
    under_way = frame.route_locks[route].shown & relays.held & ~rack.signals[route.begin].off
    believed = believe_train(rack, route, rack.signals[route.begin].off, under_way)
    if last < 0 or len(seen_from(rack, route, last)) < 2:
        return believed
    shows_ahead = any_of(rack.sections[name].occupied for name in sections_ahead(rack, route, last))
    return believed & (shows_ahead | moved_like_a_train(rack, route, last, under_way))


def let_trains_past_shunt_signals(frame: Frame) -> None:
    """Their levers stay normal: a train on a signalled route takes no notice of them."""
    rack = frame.rack
    for name, signal in rack.signals.items():
        if rack.station.signals[name].shunt:
            passing = (each.held for route, each in rack.routes.items() if name in route.shunt_signals)
            rack.circuit.relay(signal.preset, any_of(passing))
