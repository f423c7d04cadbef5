"""Why a signal, point, route, section or relay is as it is. The first sentence of each answer is its gist."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuit.expression import Contact, all_of
from interlocking.explain import frames
from interlocking.explain.causes import State, because
from interlocking.explain.distants import about_distant
from interlocking.explain.refusals import why_not_granted, with_way_out
from interlocking.explain.status import aspect_of, lamps_of, occupation_of, position_of
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.cancelling import GATHERED, RUN_OUT
from interlocking.rules.rack import condition
from interlocking.station.choices import Direction, Way


def about_signal(state: State, name: str) -> list[str]:
    if name in state.box.station.equipment.distants:
        return about_distant(state, name)
    lit = state.box.rack.signals[name].lit
    if_lit = state.supposing({lit.name: True})
    if aspect_of(state.box, if_lit.is_up, name) == "dark":
        return [f"signal {name} is dark: the relay of none of its aspects is up"]
    if state[lit]:
        return _about_lit_signal(state, name)
    failed = (lamp for lamp in lamps_of(state.box, name) if lamp in state.failed_lamps and state.is_up(lamp))
    cause = " and ".join(f"lamp {lamp} has failed" for lamp in failed)
    cause = cause or f"its lamp has failed, or {lit.name} cannot be read"
    gist, *more = _about_lit_signal(if_lit, name)
    beneath = gist.replace(f"signal {name} shows", f"signal {name} should show", 1)
    return [f"signal {name} is dark, and counts as at stop: {cause}", beneath, *more]


def _about_lit_signal(state: State, name: str) -> list[str]:
    rack = state.box.rack
    signal, routes = rack.signals[name], rack.table.starting_at(name)
    aspect = aspect_of(state.box, state.is_up, name)
    route = next((route for route in routes if state[rack.routes[route].set]), None)
    if route and state[signal.off]:
        return [f"signal {name} shows {aspect}: route {route.id} is set{_what_lies_ahead(state, route)}"]
    if aspect != "red":
        return [f"signal {name} shows {aspect}: {because(state, signal.preset)}"]
    if route:
        waiting = [] if state[signal.ready] else [because(state, _unready(state, route))]
        tripped = ["it went back to stop, and stays there until the route is set again"] * state[signal.tripped]
        return [f"signal {name} is at stop though route {route.id} is set: {'; '.join(waiting + tripped)}"]
    held = [route for route in routes if state[rack.routes[route].held]]
    gist = _how_held(state, held[0]) if held else "no route is set from it"
    settings = rack.station.signals[name]
    if settings.fixed:
        return [f"signal {name} is fixed, and always at stop"]
    if held and state.box.frame:
        return [f"signal {name} is at stop: {gist}"]
    wanted = all_of(rack.block_runs[name]) if settings.block else condition(settings.asked_when)
    if not held and not state[wanted]:
        return [f"signal {name} works by itself, and is at stop: {because(state, wanted)}"]
    return [f"signal {name} is at stop: {gist}", *(_prospects(state, route) for route in routes)]


def _unready(state: State, route: Route) -> Contact:
    relays = state.box.rack.routes[route]
    return state.box.rack.signals[route.begin].ready if state[relays.ready] else relays.ready


def _what_lies_ahead(state: State, route: Route) -> str:
    if state[state.box.rack.signals[route.begin].on_sight]:
        return " on sight"
    speed = f" for {route.speed} km/h" if route.speed else ""
    met = filter(None, (*route.shunt_signals, route.next_signal))
    if dark := next((name for name in met if not state[state.box.rack.signals[name].lit]), None):
        return f"{speed}, and signal {dark} is dark, which counts as at stop"
    if route.next_signal:
        return f"{speed}, and signal {route.end} shows {aspect_of(state.box, state.is_up, route.end)}"
    return f"{speed}, and leads {'out to the line' if route.line else 'to a buffer'}"


def _prospects(state: State, route: Route) -> str:
    if state.box.frame:
        return frames.prospects(state, route)
    rack = state.box.rack
    signal = rack.signals[route.begin]
    asking = {rack.routes[route].wanted.name: True, signal.asked_on_sight.name: route.on_sight_only}
    if reason := why_not_granted(state.supposing(asking), route):
        return f"route {route.id} cannot be set now: {with_way_out(state, reason)}"
    if route.on_sight_only:
        return f"route {route.id} can be set, on sight"
    vacant = rack.all_vacant(route.sections)
    return f"route {route.id} can be set" + ("" if state[vacant] else f", but {because(state, vacant)}")


def _how_held(state: State, route: Route) -> str:
    if state.box.frame:
        return frames.how_held(state, route)
    rack = state.box.rack
    relays = rack.routes[route]
    if rack.has_emergency_release(route.begin) and state[rack.signals[route.begin].emergency]:
        to_go = state.to_go(rack.signals[route.begin].forced)
        return f"route {route.id} is being released in an emergency, and holds for its cancel time{to_go}"
    if not state[rack.last_lock(route)]:
        kept = relays.stranded if state[relays.stranded] else relays.recalled
        return with_way_out(state, f"{kept.meaning.up}{state.to_go(relays.overdue)}")
    if state[relays.cancelled | relays.releasing]:
        to_go = state.to_go(relays.released)
        if rack.station.signals[route.begin].shares_timer:
            to_go = state.to_go(GATHERED, RUN_OUT) if state[relays.timed] else " (the timer is busy with another route)"
        how = "was cancelled" if state[relays.cancelled] else "is being released by hand"
        return f"route {route.id} {how}, and holds for its cancel time{to_go}"
    locked = [name for at, stage in enumerate(rack.stages[route]) if state[relays.lock(at)] for name in stage.sections]
    if lost := [name for name in locked if rack.station.detected(name) and state[rack.sections[name].lost]]:
        return f"route {route.id} has lost its train in section {lost[0]}; cancel signal {route.begin} to release it"
    if state[relays.active]:
        return relays.doubted.meaning.up + state.to_go(relays.released)
    to_go = state.to_go(relays.stood)
    return with_way_out(state, f"a train has entered route {route.id}, which still holds {', '.join(locked)}{to_go}")


def about_route(state: State, name: str) -> list[str]:
    route, relays = next(each for each in state.box.rack.routes.items() if each[0].id == name)
    if state[relays.set]:
        return about_signal(state, route.begin)
    return [_how_held(state, route) if state[relays.held] else _prospects(state, route)]


def about_point(state: State, name: str) -> list[str]:
    rack = state.box.rack
    point, lying = rack.points[name], position_of(state.box, state.is_up, name)
    ordered = next((each for each in Position if state[point.ordered(each)]), None)
    key = next((each for each in Position if not state.box.frame and state[rack.key_turned(name, each)]), None)
    where = f"lies {rack.lying(name, lying)}" if lying else "is not detected"
    if ordered and ordered is not lying:
        where = f"is set {rack.lying(name, ordered)} but {where}, so it is running, jammed or trailed; it"
    else:
        where += " and"
    if not state[point.free]:
        reason = because(state, point.free).replace(f"point {name} ", "it ")
        gist = f"point {name} {where} cannot move: {reason}"
    elif key:
        gist = f"point {name} {where} is free to move, but its key holds it {key}"
    else:
        gist = f"point {name} {where} is free to move"
    holding = (route for route in rack.routes if _holds_point(state, route, name))
    return [gist, *_worked_without_key(state, name), *_holders(state, holding)]


def _worked_without_key(state: State, name: str) -> list[str]:
    rack, settings = state.box.rack, state.box.station.points[name]
    if settings.has_key:
        return []
    if not settings.prefers:
        return ["it has no key or hand lever"]
    sent_away = settings.unless and state[settings.unless.expr]
    reason = f": {because(state, settings.unless.expr)}" if settings.unless and sent_away else ""
    way = rack.lying(name, settings.prefers.other if sent_away else settings.prefers)
    return [f"it has no key or hand lever, and runs {way} by itself{reason}"]


def _holds_point(state: State, route: Route, point: str) -> bool:
    relays, stages = state.box.rack.routes[route], state.box.rack.stages[route]
    is_kept = point in route.needs and state[state.box.rack.stranded(route)]
    return is_kept or any(point in stage.needs and state[relays.lock(at)] for at, stage in enumerate(stages))


def about_section(state: State, name: str) -> list[str]:
    rack = state.box.rack
    section, occupation = rack.sections[name], occupation_of(state.box, state.is_up, name)
    words = {
        "unreadable": "cannot be read, as its device has failed",
        "lost": "has lost its train",
        "clearing": f"has only just cleared{state.to_go(section.vacant)}",
    }.get(occupation, f"is {occupation}")
    locks = ((route, rack.holds(route, stage, name) | rack.stranded(route)) for route, stage in rack.locks_on[name])
    holders = [route for route, lock in locks if state[lock]]
    locked = f"is locked by route {' and '.join(route.id for route in holders)}" if holders else "is not locked"
    for overlap, relays in rack.overlaps.items():
        if name in overlap.sections and state[relays.held] and not holders:
            locked = f"is held as the overlap beyond signal {overlap.signal}{state.to_go(relays.timed_out)}"
    return [f"section {name} {words}, and {locked}", *_holders(state, iter(holders))]


def about_line(state: State, name: str) -> list[str]:
    if state.box.frame:
        return frames.about_line(state, name)
    if not (line := state.box.station.equipment.lines.get(name)):
        return [f"line {name} has no direction, and counts as clear"]
    relays = state.box.rack.lines[name]
    if not line.two_way:
        remembered = f", and {because(state, relays.occupied).removeprefix(f'line {name} ')}" if line.remembers else ""
        return [f"line {name} is only for trains that {'come in' if line.runs is Way.IN else 'leave'}{remembered}"]
    way = next(
        (each.meaning.up for each in (relays.inward, relays.outward) if state[each]), f"line {name} is set neither way"
    )
    if line.direction is Direction.OURS and state[relays.cut_out]:
        way = f"line {name} is cut out; IN restores it"
    free = relays.unused & relays.incoming("empty")
    return [way, "it is free" if state[free] else f"it cannot be turned: {because(state, free)}"]


def about_lock(state: State, name: str) -> list[str]:
    if state.box.frame:
        return frames.about_lever(state, name)
    lock = state.box.rack.locks[name]
    if state[lock.released]:
        return [f"lock {name} is released, and is home again once its points and what released it are back"]
    return [
        f"lock {name} is home, and "
        + (f"cannot be released: {because(state, lock.barred)}" if state[lock.barred] else "is not barred")
    ]


def about_crossing(state: State, name: str) -> list[str]:
    if state.box.frame:
        return frames.about_barriers(state, name)
    warning = state.box.rack.crossings[name].warning
    return [
        f"crossing {name} warns: {because(state, warning)}"
        if state[warning]
        else f"crossing {name} is open: no train is coming"
    ]


def _holders(state: State, routes: Iterator[Route]) -> list[str]:
    return [_how_held(state, route) for route in routes if not state[state.box.rack.routes[route].set]]


def about_relay(state: State, name: str) -> list[str]:
    fact, reason = f"{name} is {'on' if state.is_up(name) else 'off'}", because(state, Contact(name))
    doubts = (doubt.meaning.up for doubt in state.box.rack.doubts.get(name, ()) if state[doubt])
    failed = [f"lamp {name} has failed, and gives no light"] if name in state.failed_lamps else []
    return [*failed, reason if reason.startswith(name) else f"{fact}: {reason}", *doubts]
