"""Who asks for a route: the panel, remote control, or a signal that works by itself."""

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, all_of, any_of, none_of
from interlocking.rules.builder import BoxBuilder, RouteRequest
from interlocking.rules.cancelling import stuck


def let_signals_ask(box: BoxBuilder) -> None:
    """Lets a signal that works by itself ask for as long as it is wanted, and cancel when it no longer is."""
    for name, signal in box.relay_signals.items():
        settings, routes = box.station.signals[name], box.table.starting_at(name)
        is_set = any_of(box.routes[route].set for route in routes)
        wishes: list[Expr] = []
        if settings.block:
            wishes.append(wanted := all_of(box.block_runs[name]))
            box.requests[name].append(RouteRequest(wanted & (~is_set | signal.tripped), NEVER, by_hand=False))
            # Nobody can release a block by hand, so it does that itself when it has lost its train.
            lost = any_of(box.sections[section].lost for route in routes for section in route.sections[:-1])
            box.cancels[name].append(lost & ~signal.active & none_of(box.routes[route].releasing for route in routes))
        if settings.asked_when:
            wishes.append(settings.asked_when.expr)
            is_needed = ~is_set | (signal.tripped if settings.clears_again else NEVER)
            box.requests[name].append(RouteRequest(wishes[-1] & is_needed, box.only_on_sight(name), by_hand=False))
        if settings.on_sight_when:
            wishes.append(_shunt_while(box, name, settings.on_sight_when.expr, is_set))
        if any(wish is not ALWAYS for wish in wishes):
            box.circuit.pulse(signal.unwanted, none_of(wishes))
            box.cancels[name].append(signal.unwanted & is_set)
        if settings.automatic:
            again = any_of(box.routes[route].automatic & ~box.routes[route].held for route in routes)
            box.requests[name].append(
                RouteRequest(again, NEVER, lambda route: box.routes[route].automatic, by_hand=False, has_one_end=True)
            )


def _shunt_while(box: BoxBuilder, name: str, wanted: Expr, is_set: Expr) -> Expr:
    """Lets a signal ask on sight while it is wanted. A cancel by hand lasts for as long as the signal is wanted."""
    signal, worked = box.signals[name], name in box.worked_signals
    box.circuit.relay(signal.withdrawn, wanted & ((signal.cancel_from_panel if worked else NEVER) | signal.withdrawn))
    box.requests[name].append(RouteRequest(wanted & ~signal.withdrawn & ~is_set, ALWAYS, by_hand=False))
    # A shared route takes a move from the other end for its own train, which it then never sees leave.
    left_over = any_of(
        box.routes[route].shared & ~box.routes[route].releasing & stuck(box, route)
        for route in box.table.starting_at(name)
    )
    box.cancels[name].append(left_over & ~signal.active & (~wanted | signal.withdrawn))
    return wanted


def gather_requests(box: BoxBuilder) -> None:
    circuit = box.circuit
    for name, signal in box.relay_signals.items():
        circuit.relay(signal.by_hand, any_of(request.asked for request in box.requests[name] if request.by_hand))
    for name, signal in box.relay_signals.items():
        requests, by_itself = box.requests[name], NEVER
        if own := [request.asked for request in requests if not request.by_hand]:
            circuit.relay(by_itself := signal.by_itself, any_of(own) & ~signal.by_hand)
        heard = [(request, request.asked if request.by_hand else request.asked & by_itself) for request in requests]
        circuit.relay(signal.asked_on_sight, any_of(asks & request.on_sight for request, asks in heard))
        circuit.relay(signal.cancel, any_of(box.cancels[name]))
        routes = box.table.starting_at(name)
        may_want_two_ends = len(requests) > 1 or any(each.wants and not each.has_one_end for each in requests)
        for route in routes:
            as_the_points_lie = all_of(box.points[point].ordered(lie) for point, lie in route.points.items())
            wanted = (asks & (request.wants(route) if request.wants else as_the_points_lie) for request, asks in heard)
            earlier = routes[: routes.index(route)] if may_want_two_ends else []
            circuit.relay(
                box.routes[route].wanted,
                any_of(wanted) & none_of(box.routes[other].wanted for other in earlier if other.end != route.end),
            )
