"""Keeping a route for a train that was on it, or coming up to its signal, when the power failed.

After the appendix to the Uitgeest manual, chapter V(12): the points of a route that a vehicle occupies stay locked.
The locks themselves drop, and the train may have moved meanwhile. So two latched relays say how far it had come, and
the route is kept as a whole.
"""

from __future__ import annotations

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, any_of, none_of
from interlocking.routes.model import Route
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.cancelling import approach_is_clear
from interlocking.rules.passages import before_signal, way_of
from interlocking.rules.recovery import AWAKE, QUICK_START


def keep_stranded_routes(box: BoxBuilder) -> None:
    """Adds the relays that keep a route after a power cut.

    The same route may be set again, for a train that still waits at its signal.
    """
    for route, relays in box.relay_routes.items():
        settings, way = box.station.signals[route.begin], way_of(box, route)
        stands = box.signals[route.begin].stopped & ~relays.awaited if settings.stopped_when else NEVER
        by_hand = relays.released & ~relays.active
        is_gone = box.all_vacant(way) & (_accounted_for(box, route) | by_hand) | relays.overdue
        is_kept = ~AWAKE & (relays.awaited | relays.travelled) | relays.stranded
        box.circuit.relay(relays.stranded, is_kept & ~is_gone & ~stands & ~box.forced(route))
        # On points without a track circuit, a train shows nowhere however long it stays.
        cannot_hide = ALWAYS if _is_in_sight(box, route) else ~relays.travelled | _shows_at_end(box, route)
        box.circuit.relay(relays.overdue, relays.stranded & box.all_clear(way) & cannot_hide, delay=settings.cancel)
        if box.recalled(route) is not NEVER:
            _recall_berth(box, route)
        box.to_set[route].append(none_of(box.routes[other].stranded for other in box.table.conflicts[route]))
        for point in route.needs:
            box.to_move[point].append(~relays.stranded)


def _is_in_sight(box: BoxBuilder, route: Route) -> bool:
    return all(map(box.station.detected, way_of(box, route)))


def _shows_at_end(box: BoxBuilder, route: Route) -> Expr:
    ends = (*route.sections[len(way_of(box, route)) :], route.beyond)
    return any_of(box.sections[name].occupied for name in ends if name and box.station.detected(name))


def _accounted_for(box: BoxBuilder, route: Route) -> Expr:
    """Conducts while a train that had passed the signal shows at the route's end, and none is near that had yet to."""
    relays, is_in_sight = box.routes[route], ALWAYS if _is_in_sight(box, route) else NEVER
    none_further_off = is_in_sight & approach_is_clear(box, route.begin)
    nobody_near = box.all_vacant(before_signal(box, route.begin)) & (none_further_off | QUICK_START)
    return (~relays.travelled | is_in_sight & _shows_at_end(box, route)) & (~relays.awaited | nobody_near)


def _recall_berth(box: BoxBuilder, route: Route) -> None:
    """Lets a section that remembers its train go on doing so, until that is seen to leave it."""
    relays, last = box.routes[route], box.sections[route.sections[-1]]
    stage = box.stages[route][-1]
    ways_out = [box.sections[name].occupied for name in (stage.exit, stage.way_back) if name]
    leaves = last.dropped & (any_of(ways_out) if ways_out else ALWAYS)
    kept = relays.stranded & relays.travelled | relays.recalled & ~leaves
    box.circuit.relay(relays.recalled, kept & ~box.forced(route))


def remember_trains(box: BoxBuilder) -> None:
    """Adds the two latched relays of each route.

    A signal whose route is secured waits for `on_disk`, which says that a crash would leave `awaited` up.
    """
    for route, relays in box.relay_routes.items():
        signal = box.signals[route.begin]
        box.circuit.writable(relays.on_disk)
        seen_off = relays.active & relays.committed | relays.set & signal.secured & ~signal.tripped
        box.circuit.remember(relays.awaited, seen_off | relays.awaited & relays.stranded)
        on_it = box.last_lock(route) & relays.committed & (~relays.active | relays.travelled)
        kept = relays.stranded | box.recalled(route)
        box.circuit.relay(relays.travelled, on_it | relays.travelled & kept, latched=True)
