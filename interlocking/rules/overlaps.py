"""Holding the overlap beyond a route's end."""

from interlocking.circuits.expression import NEVER, Expr, any_of
from interlocking.routes.model import Route
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.stages import stage_of


def hold_overlaps(box: BoxBuilder) -> None:
    """Adds the relays that hold each overlap.

    An overlap holds with its route, and then until the train has been on the last section long enough to stop.
    """
    for overlap, relays in box.overlaps.items():
        routes = [route for route in box.relay_routes if route.overlap is overlap]
        if not routes:
            continue
        approaching = any_of(is_approaching(box, route) for route in routes)
        arrived = any_of(box.routes[route].committed & ~box.sections[route.sections[-1]].vacant for route in routes)
        box.circuit.relay(relays.used, relays.held & (arrived | relays.used))
        still_moves = any_of(is_approaching(box, route) & ~_is_being_forced(box, route) for route in routes)
        box.circuit.relay(relays.timed_out, relays.used & ~still_moves, delay=box.station.times.overlap)
        box.circuit.relay(relays.held, approaching | relays.held & relays.used & ~relays.timed_out)


def is_approaching(box: BoxRelays, route: Route) -> Expr:
    if len(route.sections) < 2:
        return box.routes[route].active
    return box.routes[route].lock(stage_of(box.stages[route], len(route.sections) - 2))


def _is_being_forced(box: BoxBuilder, route: Route) -> Expr:
    """Conducts during an emergency release.

    The overlap's time runs beside that of an emergency release, so that both free together.
    """
    return box.signals[route.begin].emergency if box.has_emergency_release(route.begin) else NEVER
