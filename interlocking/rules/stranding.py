"""Keeping a route for a train that was on it, or coming up to its signal, when the power failed.

After the appendix to the Uitgeest manual, chapter V(12): the points of a route that a vehicle occupies stay locked.
The locks themselves drop, and the train may have moved meanwhile. So two latched relays say how far it had come, and
the route is kept as a whole.
"""

from __future__ import annotations

from interlocking.circuit.expression import ALWAYS, NEVER, Expr, any_of, none_of
from interlocking.routes.model import Route
from interlocking.rules.cancelling import approach_is_clear
from interlocking.rules.passages import before_signal, way_of
from interlocking.rules.rack import Rack
from interlocking.rules.recovery import AWAKE, QUICK_START


def keep_stranded_routes(rack: Rack) -> None:
    """The same route may be set again, for a train that still waits at its signal."""
    for route, relays in rack.routes.items():
        settings, way = rack.station.signals[route.begin], way_of(rack, route)
        stands = rack.signals[route.begin].stopped & ~relays.awaited if settings.stopped_when else NEVER
        by_hand = relays.released & ~relays.active
        is_gone = rack.all_vacant(way) & (_accounted_for(rack, route) | by_hand) | relays.overdue
        is_kept = ~AWAKE & (relays.awaited | relays.travelled) | relays.stranded
        rack.circuit.relay(relays.stranded, is_kept & ~is_gone & ~stands & ~rack.forced(route))
        # On points without a track circuit, a train shows nowhere however long it stays.
        cannot_hide = ALWAYS if _is_in_sight(rack, route) else ~relays.travelled | _shows_at_end(rack, route)
        rack.circuit.relay(relays.overdue, relays.stranded & rack.all_clear(way) & cannot_hide, delay=settings.cancel)
        if rack.recalled(route) is not NEVER:
            _recall_berth(rack, route)
        rack.to_set[route].append(none_of(rack.routes[other].stranded for other in rack.table.conflicts[route]))
        for point in route.needs:
            rack.to_move[point].append(~relays.stranded)


def _is_in_sight(rack: Rack, route: Route) -> bool:
    return all(map(rack.station.detected, way_of(rack, route)))


def _shows_at_end(rack: Rack, route: Route) -> Expr:
    ends = (*route.sections[len(way_of(rack, route)) :], route.beyond)
    return any_of(rack.sections[name].occupied for name in ends if name and rack.station.detected(name))


def _accounted_for(rack: Rack, route: Route) -> Expr:
    """A train that had passed the signal shows at the route's end, and none is near that had yet to."""
    relays, is_in_sight = rack.routes[route], ALWAYS if _is_in_sight(rack, route) else NEVER
    none_further_off = is_in_sight & approach_is_clear(rack, route.begin)
    nobody_near = rack.all_vacant(before_signal(rack, route.begin)) & (none_further_off | QUICK_START)
    return (~relays.travelled | is_in_sight & _shows_at_end(rack, route)) & (~relays.awaited | nobody_near)


def _recall_berth(rack: Rack, route: Route) -> None:
    """A section that remembers its train goes on doing so, until that is seen to leave it."""
    relays, last = rack.routes[route], rack.sections[route.sections[-1]]
    stage = rack.stages[route][-1]
    ways_out = [rack.sections[name].occupied for name in (stage.exit, stage.way_back) if name]
    leaves = last.dropped & (any_of(ways_out) if ways_out else ALWAYS)
    kept = relays.stranded & relays.travelled | relays.recalled & ~leaves
    rack.circuit.relay(relays.recalled, kept & ~rack.forced(route))


def remember_trains(rack: Rack) -> None:
    """A signal whose route is secured waits for `on_disk`, which says that a crash would leave `awaited` up."""
    for route, relays in rack.routes.items():
        signal = rack.signals[route.begin]
        rack.circuit.writable(relays.on_disk)
        seen_off = relays.active & relays.committed | relays.set & signal.secured & ~signal.tripped
        rack.circuit.remember(relays.awaited, seen_off | relays.awaited & relays.stranded)
        on_it = rack.last_lock(route) & relays.committed & (~relays.active | relays.travelled)
        kept = relays.stranded | rack.recalled(route)
        rack.circuit.relay(relays.travelled, on_it | relays.travelled & kept, latched=True)
