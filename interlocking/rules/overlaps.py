"""Holding the overlap beyond a route's end."""

from interlocking.circuit.expression import NEVER, Expr, any_of
from interlocking.routes.model import Route
from interlocking.rules.rack import Rack
from interlocking.rules.stages import stage_of


def hold_overlaps(rack: Rack) -> None:
    """An overlap holds with its route, and then until the train has been on the last section long enough to stop."""
    for overlap, relays in rack.overlaps.items():
        routes = [route for route in rack.table.routes if route.overlap is overlap]
        approaching = any_of(is_approaching(rack, route) for route in routes)
        arrived = any_of(rack.routes[route].committed & ~rack.sections[route.sections[-1]].vacant for route in routes)
        rack.circuit.relay(relays.used, relays.held & (arrived | relays.used))
        still_moves = any_of(is_approaching(rack, route) & ~_is_being_forced(rack, route) for route in routes)
        rack.circuit.relay(relays.timed_out, relays.used & ~still_moves, delay=rack.station.times.overlap)
        rack.circuit.relay(relays.held, approaching | relays.held & relays.used & ~relays.timed_out)


def is_approaching(rack: Rack, route: Route) -> Expr:
    if len(route.sections) < 2:
        return rack.routes[route].active
    return rack.routes[route].lock(stage_of(rack.stages[route], len(route.sections) - 2))


def _is_being_forced(rack: Rack, route: Route) -> Expr:
    """The overlap's time runs beside that of an emergency release, so that both free together."""
    return rack.signals[route.begin].emergency if rack.has_emergency_release(route.begin) else NEVER
