"""Whether a route that the panel asks for is granted."""

from collections import defaultdict

from interlocking.circuits.expression import NEVER, Expr, all_of, any_of, none_of, noted
from interlocking.routes.model import Route
from interlocking.rules.box_relays import BoxRelays, condition
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.stages import stage_of


def grant_routes(box: BoxBuilder) -> None:
    """Adds the relays that grant a route.

    Occupied track does not refuse a route: its signal waits. Of alternatives, the first that can be had is taken.
    """
    circuit = box.circuit
    opposing = _opposing_routes(box)
    for name, signal in box.relay_signals.items():
        routes = box.table.starting_at(name)
        circuit.relay(signal.alone, none_of(_is_in_the_way(box, rival) for rival in box.rivals(name)))
        circuit.relay(
            signal.opposed,
            any_of(_oncoming(box, route, name) & ~_let_share(box, name, route) for route in opposing[name]),
        )

        may_be_set = all_of(
            (signal.alone, ~signal.off, ~signal.cancel, ~signal.entered, condition(box.station.signals[name].set_when))
        )
        for route in routes:
            relays = box.routes[route]
            alternatives = box.table.between(name, route.end)
            better = alternatives[: alternatives.index(route)]
            normal = ~signal.asked_on_sight & _normal_track(box, route)
            on_sight = signal.asked_on_sight & _on_sight_track(box, route)
            circuit.relay(
                relays.granted,
                relays.wanted
                & may_be_set
                & none_of(box.routes[other].granted for other in better)
                & all_of(condition(formula) for formula in route.set_when)
                & all_of(box.to_set[route])
                & none_of(box.automatic(other) for other in box.table.conflicts[route])
                & _points_available(box, route)
                & (normal | on_sight),
            )
        circuit.relay(signal.granted, any_of(relays.granted for relays in box.routes_from(name)))
        circuit.relay(signal.refused, signal.by_hand & ~signal.granted)
    for route in box.relay_routes:
        _remember_manner(box, route)


def _is_in_the_way(box: BoxBuilder, rival: str) -> Expr:
    """Conducts while a rival signal keeps this one from being served.

    A grant only sees the locks of the scan before, so rivals are never served in one scan.

    Of two hands, neither is. A signal that asks by itself gives way to a hand, and to one that was served before it.
    """
    signal = box.signals[rival]
    comes_first = signal.by_itself.name in box.circuit and signal.granted.name in box.circuit
    return signal.by_hand | (signal.granted if comes_first else NEVER)


def _remember_manner(box: BoxBuilder, route: Route) -> None:
    relays, signal, settings = box.routes[route], box.signals[route.begin], box.station.signals[route.begin]
    if settings.automatic:
        chosen = relays.granted & signal.from_panel & ~signal.asked_on_sight
        box.circuit.relay(relays.automatic, (chosen | relays.automatic) & signal.dot_up & ~signal.cancel)
    if settings.on_sight_when:
        fresh = relays.granted & signal.by_itself & signal.asked_on_sight & ~box.last_lock(route)
        box.circuit.relay(relays.shared, fresh | relays.shared & box.last_lock(route))


def _let_share(box: BoxBuilder, signal: str, other: Route) -> Expr:
    """Conducts while the other route is no obstacle: it is shared, and what this signal asks for will be too."""
    routes = box.table.starting_at(signal)
    if not routes or box.both_shared(routes[0], other) is NEVER:
        return NEVER
    none_unshared = all_of(box.routes[route].shared | ~box.last_lock(route) for route in routes)
    return box.routes[other].shared & box.signals[signal].by_itself & none_unshared


def _points_available(box: BoxBuilder, route: Route) -> Expr:
    terms = []
    for name, position in route.needs.items():
        point = box.points[name]
        available: Expr = point.ordered(position)
        if box.station.panel.points_run_by_themselves:
            available = point.free & ~(box.key_turned(name, position.other) & box.key_works[name]) | available
        terms.append(noted(available, opened=box.must_lie(route, name)))
    return all_of(terms)


def _normal_track(box: BoxBuilder, route: Route) -> Expr:
    if route.on_sight_only:
        return noted(NEVER, opened=f"route {route.id} may only be set on sight")
    unlocked = none_of(box.sections[name].held for name in route.sections) & _overlaps_allow(box, route)
    return unlocked | box.routes[route].active & ~box.signals[route.begin].sight_chosen


def _on_sight_track(box: BoxBuilder, route: Route) -> Expr:
    """Conducts while the track allows a route on sight.

    On sight, a move may enter plain track that another is running into, and follow a move over its own route.
    """
    terms: list[Expr] = [~box.signals[route.begin].opposed, _overlaps_allow(box, route)]
    may_share = bool(box.station.signals[route.begin].on_sight_when)
    for name in route.sections:
        others = {other: _let_share(box, route.begin, other) for other, _ in box.locks_on[name]} if may_share else {}
        if all(shares is NEVER for shares in others.values()):
            terms.append(~box.sections[name].claimed)
        else:
            terms += (~box.routes[other].active | shares for other, shares in others.items())
    for other, (stage, section) in locks_across(box, route).items():
        locked = noted(box.routes[other].lock(stage), closed=f"section {section} is locked by route {other.id}")
        terms.append(~locked | _let_share(box, route.begin, other))
    return all_of(terms) | box.routes[route].active


def locks_across(box: BoxRelays, route: Route) -> dict[Route, tuple[int, str]]:
    """Gives the other routes over its points and diamonds, each with the last stage and section that is in the way.

    A train that has come from the other side and drawn well past the signal is not: it may be about to set back.
    """
    found: dict[Route, tuple[int, str]] = {}
    for name in (name for name in route.sections if not box.plan.sections[name].plain):
        for other, stage in box.locks_on[name]:
            may_set_back = route.begin in other.opposing_signals and _can_get_well_past(box, other, route.begin)
            if other is not route and not may_set_back:
                found[other] = max(found.get(other, (stage, name)), (stage, name))
    return found


def _overlaps_allow(box: BoxBuilder, route: Route) -> Expr:
    own = route.overlap
    terms = [
        ~relays.held
        for overlap, relays in box.overlaps.items()
        if overlap.obstructs(route) or (own and own.meets(overlap))
    ]
    if not own:
        return all_of(terms)
    for name in own.sections:
        terms += [
            ~noted(
                box.routes[other].lock(stage), closed=f"section {name}, in the overlap, is locked by route {other.id}"
            )
            for other, stage in box.locks_on[name]
            if own.obstructs(other)
        ]
    return all_of(terms)


def _opposing_routes(box: BoxBuilder) -> dict[str, list[Route]]:
    """Gives, by signal, the routes that run up to its back."""
    opposing = defaultdict(list)
    for route in box.table.routes:
        for name in route.opposing_signals:
            opposing[name].append(route)
    return opposing


def _can_get_well_past(box: BoxRelays, route: Route, signal: str) -> bool:
    beyond = route.sections[route.opposing_signals[signal] :][:2]
    return len(beyond) == 2 and all(box.station.detected(name) for name in beyond)


def _oncoming(box: BoxBuilder, route: Route, signal: str) -> Expr:
    """Conducts while a move is coming towards a signal's back, until its head is at the second joint beyond it."""
    before = route.opposing_signals[signal]
    lock = box.routes[route].lock(stage_of(box.stages[route], before - 1))
    well_past = NEVER
    if _can_get_well_past(box, route, signal):
        well_past = all_of(box.sections[name].occupied for name in route.sections[before : before + 2])
    return noted(lock & ~well_past, closed=f"a move over route {route.id} is coming towards signal {signal}")
