"""Keeping a route for a train that was on it, or coming up to its signal, when the power failed.

After the appendix to the Uitgeest manual, chapter V(12): the points of a route that a vehicle occupies stay locked.
The locks themselves drop, and the train may have moved meanwhile. So two latched relays say how far it had come, and
the route is kept as a whole.
"""

from __future__ import annotations

from interlocking.circuit.expression import ALWAYS, NEVER, Expr, any_of, none_of
from interlocking.routes.model import Route
from interlocking.rules.cancelling import approach_is_clear
from interlocking.rules.passages import before_signal
from interlocking.rules.rack import Rack
from interlocking.rules.recovery import AWAKE, QUICK_START


def keep_stranded_routes(rack: Rack) -> None:
    """The same route may be set again, for a train that still waits at its signal."""
    for route, relays in rack.routes.items():
        settings, way = rack.station.signals[route.begin], _way(rack, route)
        stands = rack.signals[route.begin].stopped & ~relays.awaited if settings.stopped_when else NEVER
        is_over = rack.all_vacant(way) & _accounted_for(rack, route) | relays.overdue | stands | rack.forced(route)
        rack.circuit.relay(relays.stranded, (~AWAKE & (relays.awaited | relays.travelled) | relays.stranded) & ~is_over)
        shows_nothing = rack.all_clear(way)
        rack.circuit.relay(relays.overdue, relays.stranded & shows_nothing, delay=settings.cancel)
        if rack.recalled(route) is not NEVER:
            _recall_berth(rack, route)
        rack.to_set[route].append(none_of(rack.routes[other].stranded for other in rack.table.conflicts[route]))
        for point in route.needs:
            rack.to_move[point].append(~relays.stranded)


def _way(rack: Rack, route: Route) -> tuple[str, ...]:
    """The sections that a train must leave before it can stay."""
    ends_plain = any(rack.plan.sections[name].plain for name in route.sections[-1:])
    return route.sections[:-1] if ends_plain else route.sections


def _accounted_for(rack: Rack, route: Route) -> Expr:
    """A train that had passed the signal shows at the route's end, and none is near that had yet to."""
    relays, way = rack.routes[route], _way(rack, route)
    is_in_sight = ALWAYS if all(map(rack.station.detected, way)) else NEVER
    ends = (name for name in (*route.sections[len(way) :], route.beyond) if name and rack.station.detected(name))
    has_arrived = is_in_sight & any_of(rack.sections[name].occupied for name in ends)
    none_further_off = is_in_sight & approach_is_clear(rack, route.begin)
    nobody_near = rack.all_vacant(before_signal(rack, route.begin)) & (none_further_off | QUICK_START)
    return (~relays.travelled | has_arrived) & (~relays.awaited | nobody_near)


def _recall_berth(rack: Rack, route: Route) -> None:
    """A section that remembers its train goes on doing so, until that is seen to leave it."""
    relays, last = rack.routes[route], rack.sections[route.sections[-1]]
    stage = rack.stages[route][-1]
    ways_out = [rack.sections[name].occupied for name in (stage.exit, stage.way_back) if name]
    leaves = last.dropped & (any_of(ways_out) if ways_out else ALWAYS)
    kept = relays.stranded & relays.travelled | relays.recalled & ~leaves
    rack.circuit.relay(relays.recalled, kept & ~rack.forced(route))


def remember_trains(rack: Rack) -> None:
    """In the scan in which a signal clears, so that it shows only once this is on disk."""
    for route, relays in rack.routes.items():
        seen_off = relays.active & relays.committed | relays.set & rack.signals[route.begin].off
        rack.circuit.remember(relays.awaited, seen_off | relays.awaited & relays.stranded)
        on_it = rack.last_lock(route) & relays.committed & (~relays.active | relays.travelled)
        kept = relays.stranded | rack.recalled(route)
        rack.circuit.relay(relays.travelled, on_it | relays.travelled & kept, latched=True)
