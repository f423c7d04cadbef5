"""Who asks for a route: the panel, remote control, or a signal that works by itself."""

from interlocking.circuit.expression import ALWAYS, NEVER, Expr, all_of, any_of, none_of
from interlocking.rules.cancelling import stuck
from interlocking.rules.rack import Rack, Request


def let_signals_ask(rack: Rack) -> None:
    """A signal that works by itself asks for as long as it is wanted, and cancels when it no longer is."""
    for name, signal in rack.signals.items():
        settings, routes = rack.station.signals[name], rack.table.starting_at(name)
        is_set = any_of(rack.routes[route].set for route in routes)
        wishes: list[Expr] = []
        if settings.block:
            wishes.append(wanted := all_of(rack.block_runs[name]))
            rack.requests[name].append(Request(wanted & (~is_set | signal.tripped), NEVER, by_hand=False))
            # Nobody can release a block by hand, so it does that itself when it has lost its train.
            lost = any_of(rack.sections[section].lost for route in routes for section in route.sections[:-1])
            rack.cancels[name].append(lost & ~signal.active & none_of(rack.routes[route].releasing for route in routes))
        if settings.asked_when:
            wishes.append(settings.asked_when.expr)
            is_needed = ~is_set | (signal.tripped if settings.clears_again else NEVER)
            rack.requests[name].append(Request(wishes[-1] & is_needed, rack.only_on_sight(name), by_hand=False))
        if settings.on_sight_when:
            wishes.append(_shunt_while(rack, name, settings.on_sight_when.expr, is_set))
        if any(wish is not ALWAYS for wish in wishes):
            rack.circuit.pulse(signal.unwanted, none_of(wishes))
            rack.cancels[name].append(signal.unwanted & is_set)
        if settings.automatic:
            again = any_of(rack.routes[route].automatic & ~rack.routes[route].held for route in routes)
            rack.requests[name].append(Request(again, NEVER, lambda route: rack.routes[route].automatic, by_hand=False))


def _shunt_while(rack: Rack, name: str, wanted: Expr, is_set: Expr) -> Expr:
    """A cancel by hand lasts for as long as the signal is wanted."""
    signal, worked = rack.signals[name], name in rack.worked_signals
    rack.circuit.relay(signal.withdrawn, wanted & ((signal.cancel_from_panel if worked else NEVER) | signal.withdrawn))
    rack.requests[name].append(Request(wanted & ~signal.withdrawn & ~is_set, ALWAYS, by_hand=False))
    # A shared route takes a move from the other end for its own train, which it then never sees leave.
    left_over = any_of(
        rack.routes[route].shared & ~rack.routes[route].releasing & stuck(rack, route)
        for route in rack.table.starting_at(name)
    )
    rack.cancels[name].append(left_over & ~signal.active & (~wanted | signal.withdrawn))
    return wanted


def gather_requests(rack: Rack) -> None:
    circuit = rack.circuit
    for name, signal in rack.signals.items():
        circuit.relay(signal.by_hand, any_of(request.asked for request in rack.requests[name] if request.by_hand))
    for name, signal in rack.signals.items():
        requests, by_itself = rack.requests[name], NEVER
        if own := [request.asked for request in requests if not request.by_hand]:
            circuit.relay(by_itself := signal.by_itself, any_of(own) & ~signal.by_hand)
        heard = [(request, request.asked if request.by_hand else request.asked & by_itself) for request in requests]
        circuit.relay(signal.asked_on_sight, any_of(asks & request.on_sight for request, asks in heard))
        circuit.relay(signal.cancel, any_of(rack.cancels[name]))
        for route in rack.table.starting_at(name):
            as_the_points_lie = all_of(rack.points[point].ordered(lie) for point, lie in route.points.items())
            wanted = (asks & (request.wants(route) if request.wants else as_the_points_lie) for request, asks in heard)
            # Two requests at once might want different routes, and only the first of those is heard.
            earlier = rack.table.starting_at(name)[: rack.table.starting_at(name).index(route)] if requests[1:] else []
            circuit.relay(
                rack.routes[route].wanted,
                any_of(wanted) & none_of(rack.routes[other].wanted for other in earlier if other.end != route.end),
            )
