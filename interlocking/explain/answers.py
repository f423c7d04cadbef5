"""Why a signal, point, route, section or relay is as it is. The first sentence of each answer is its gist."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import Contact
from interlocking.explain.causes import State, because
from interlocking.explain.distants import about_distant
from interlocking.explain.status import aspect_of, lamps_of, occupation_of, position_of
from interlocking.explain.words import PanelWords
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.box_relays import condition


def about_signal(state: State, name: str) -> list[str]:
    if name in state.box.station.distants:
        return about_distant(state, name)
    lit = state.box.signals[name].lit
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
    box = state.box
    signal, routes = box.signals[name], box.table.starting_at(name)
    aspect = aspect_of(state.box, state.is_up, name)
    route = next((route for route in routes if state[box.routes[route].set]), None)
    if route and state[signal.off]:
        return [f"signal {name} shows {aspect}: route {route.id} is set{_what_lies_ahead(state, route)}"]
    if aspect != "red":
        return [f"signal {name} shows {aspect}: {because(state, signal.preset)}"]
    if route:
        reasons = [] if state[signal.ready] else [because(state, _unready(state, route))]
        if state[signal.tripped]:
            reasons.append("it went back to stop, and stays there until the route is set again")
        return [f"signal {name} is at stop though route {route.id} is set: {'; '.join(reasons)}"]
    held = [route for route in routes if state[box.routes[route].held]]
    gist = state.box.one(PanelWords).how_held(state, held[0]) if held else "no route is set from it"
    settings = box.station.signals[name]
    if settings.fixed:
        return [f"signal {name} is fixed, and always at stop"]
    if held and settings.by_lever:
        return [f"signal {name} is at stop: {gist}"]
    wanted = box.block_runs[name] if settings.block else condition(settings.asked_when)
    if not held and not state[wanted]:
        return [f"signal {name} works by itself, and is at stop: {because(state, wanted)}"]
    if routes and not settings.block and not settings.by_lever and (barred := _bars_all(state)):
        return [f"signal {name} is at stop: {gist}", f"no route can be set now: {barred}"]
    return [
        f"signal {name} is at stop: {gist}",
        *(state.box.one(PanelWords).prospects(state, route) for route in routes),
    ]


def _bars_all(state: State) -> str:
    """Says what keeps every route from being set; empty if nothing does."""
    free = state.box.one(PanelWords).free_to_work(state.box)
    return "" if state[free] else because(state, free)


def _unready(state: State, route: Route) -> Contact:
    relays = state.box.routes[route]
    return state.box.signals[route.begin].ready if state[relays.ready] else relays.ready


def _what_lies_ahead(state: State, route: Route) -> str:
    if state[state.box.signals[route.begin].on_sight]:
        return " on sight"
    speed = f" for {route.speed} km/h" if route.speed else ""
    met = filter(None, (*route.shunt_signals, route.next_signal))
    if dark := next((name for name in met if not state[state.box.signals[name].lit]), None):
        return f"{speed}, and signal {dark} is dark, which counts as at stop"
    if route.next_signal:
        return f"{speed}, and signal {route.end} shows {aspect_of(state.box, state.is_up, route.end)}"
    return f"{speed}, and leads {'out to the line' if route.line else 'to a buffer'}"


def about_route(state: State, name: str) -> list[str]:
    route, relays = next(each for each in state.box.routes.items() if each[0].id == name)
    if state[relays.set]:
        return about_signal(state, route.begin)
    return [
        state.box.one(PanelWords).how_held(state, route)
        if state[relays.held]
        else state.box.one(PanelWords).prospects(state, route)
    ]


def about_point(state: State, name: str) -> list[str]:
    box = state.box
    point, lying = box.points[name], position_of(state.box, state.is_up, name)
    ordered = next((each for each in Position if state[point.ordered(each)]), None)
    key = state.box.one(PanelWords).key_holding(state, name)
    where = f"lies {box.lying(name, lying)}" if lying else "is not detected"
    if ordered and ordered is not lying:
        where = f"is set {box.lying(name, ordered)} but {where}, so it is running, jammed or trailed; it"
    else:
        where += " and"
    if not state[point.free]:
        reason = because(state, point.free).replace(f"point {name} ", "it ")
        gist = f"point {name} {where} cannot move: {reason}"
    elif key:
        gist = f"point {name} {where} is free to move, but its key holds it {key}"
    else:
        gist = f"point {name} {where} is free to move"
    holding = (route for route in box.routes if _holds_point(state, route, name))
    return [gist, *_worked_without_key(state, name), *_holders(state, holding)]


def _worked_without_key(state: State, name: str) -> list[str]:
    box, settings = state.box, state.box.station.points[name]
    if settings.has_key:
        return []
    if not settings.prefers:
        return ["it has no key or hand lever"]
    sent_away = settings.unless and state[settings.unless.expr]
    reason = f": {because(state, settings.unless.expr)}" if settings.unless and sent_away else ""
    way = box.lying(name, settings.prefers.other if sent_away else settings.prefers)
    return [f"it has no key or hand lever, and runs {way} by itself{reason}"]


def _holds_point(state: State, route: Route, point: str) -> bool:
    relays, stages = state.box.routes[route], state.box.stages[route]
    is_kept = point in route.needs and state[state.box.stranded(route)]
    return is_kept or any(point in stage.needs and state[relays.lock(at)] for at, stage in enumerate(stages))


def about_section(state: State, name: str) -> list[str]:
    box = state.box
    section, occupation = box.sections[name], occupation_of(state.box, state.is_up, name)
    words = {
        "unreadable": "cannot be read, as its device has failed",
        "lost": "has lost its train",
        "clearing": f"has only just cleared{state.to_go(section.vacant)}",
    }.get(occupation, f"is {occupation}")
    locks = ((route, box.holds(route, stage, name) | box.stranded(route)) for route, stage in box.locks_on[name])
    holders = [route for route, lock in locks if state[lock]]
    locked = f"is locked by route {' and '.join(route.id for route in holders)}" if holders else "is not locked"
    for overlap, relays in box.overlaps.items():
        if name in overlap.sections and state[relays.held] and not holders:
            locked = f"is held as the overlap beyond signal {overlap.signal}{state.to_go(relays.timed_out)}"
    return [f"section {name} {words}, and {locked}", *_holders(state, iter(holders))]


def _holders(state: State, routes: Iterator[Route]) -> list[str]:
    return [
        state.box.one(PanelWords).how_held(state, route) for route in routes if not state[state.box.routes[route].set]
    ]


def about_relay(state: State, name: str) -> list[str]:
    fact, reason = f"{name} is {'on' if state.is_up(name) else 'off'}", because(state, Contact(name))
    doubts = (doubt.meaning.up for doubt in state.box.doubts.get(name, ()) if state[doubt])
    failed = [f"lamp {name} has failed, and gives no light"] if name in state.failed_lamps else []
    is_same = reason.replace('"', "").startswith(name)
    return [*failed, reason.replace('"', "", 2) if is_same else f"{fact}: {reason}", *doubts]
