"""Follows a train to a crossing on a route that a lever holds. The lever may go back while the train is on its way."""

from __future__ import annotations

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, any_of
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.routes.model import Route
from interlocking.rules.builder import BoxBuilder


def follow_to_crossing(box: BoxBuilder, crossing: CrossingRelays, route: Route, near: Expr) -> Expr:
    """Conducts while a train may be on its way to the crossing. `near` conducts while one may be before the signal.

    A train that is not seen to pass the crossing is given up only once the lever has been back for the cancel time.
    """
    circuit, relays, visit = box.circuit, box.routes[route], route.crossings[crossing.name]
    invited, running = crossing.invited(route), crossing.running(route)
    crossed, given_up = crossing.crossed(route), crossing.given_up(route)
    way = route.sections[: visit + 1]
    vacant, unseen = box.all_vacant(way), NEVER if all(map(box.station.detected, way)) else ALWAYS
    cancel = box.station.signals[route.begin].cancel
    circuit.relay(given_up, (invited | running) & ~relays.held & vacant, delay=cancel)
    circuit.relay(crossed, running & ~relays.ready & (_leaves_crossing(box, route, visit) | crossed))

    # `ready` and `off` are those of the scan before, so they cover a lever that goes back as the train enters.
    occupied = any_of(box.sections[name].occupied for name in way if box.station.detected(name))
    enters = (relays.ready | invited) & ~box.all_clear(way) | relays.held & occupied
    circuit.remember(running, enters | running & ~(vacant & crossed) & ~given_up)
    was_off = relays.ready & box.signals[route.begin].off
    circuit.remember(invited, was_off & near | invited & (near | unseen) & ~running & ~given_up)
    return invited | running | relays.held & (~vacant | unseen)


def _leaves_crossing(box: BoxBuilder, route: Route, visit: int) -> Expr:
    """Conducts while more than a dip is in the crossing's section, and in the next one if the route shows that."""
    onward = route.sections[visit + 1 : visit + 2]
    goes_on = box.sections[onward[0]].occupied if onward and box.station.detected(onward[0]) else ALWAYS
    return box.sections[route.sections[visit]].sustained & goes_on


def follow_to_next_signal(box: BoxBuilder, crossing: CrossingRelays, route: Route) -> Expr:
    """Conducts while a train may be on a route that switches the crossing in."""
    relays, nearing = box.routes[route], crossing.nearing(route)
    box.circuit.remember(nearing, (relays.held | relays.ready | nearing) & ~box.all_vacant(route.sections))
    return nearing if all(map(box.station.detected, route.sections)) else nearing | relays.held
