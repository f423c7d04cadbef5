"""Why a route that relays hold is not free yet, or cannot be set."""

from __future__ import annotations

import re

from interlocking.explain.causes import State, because
from interlocking.routes.model import Route
from interlocking.rules.cancelling import GATHERED, RUN_OUT, stuck


def with_way_out(state: State, reason: str) -> str:
    """Adds how to free a route whose train cannot go on, where the reason names one."""
    box, words = state.box, {word.rstrip(",;") for word in re.findall(r"route (\S+)", reason)}
    if not words:
        return reason
    for route, relays in box.routes.items():
        if route.id in words and box.has_emergency_release(route.begin):
            is_freeing = relays.active | relays.releasing | box.signals[route.begin].emergency
            if not state[relays.held & ~is_freeing]:
                continue
            if route.begin in box.worked_signals and state[stuck(box, route)]:
                return f"{reason}; if no train is on its way there, cancel signal {route.begin} to release it"
            return f"{reason}; if that train cannot go on, use the emergency release of signal {route.begin}"
    return reason


def why_not_granted(state: State, route: Route) -> str:
    """Says why a route would not be granted; empty if it would."""
    coil = state.box.circuit.relays[state.box.routes[route].granted.name].coil
    return "" if state[coil] else because(state, coil)


def prospects(state: State, route: Route) -> str:
    box = state.box
    signal = box.signals[route.begin]
    asking = {box.routes[route].wanted.name: True, signal.asked_on_sight.name: route.on_sight_only}
    if reason := why_not_granted(state.supposing(asking), route):
        return f"route {route.id} cannot be set now: {with_way_out(state, reason)}"
    if route.on_sight_only:
        return f"route {route.id} can be set, on sight"
    vacant = box.all_vacant(route.sections)
    return f"route {route.id} can be set" + ("" if state[vacant] else f", but {because(state, vacant)}")


def how_held(state: State, route: Route) -> str:
    box = state.box
    relays = box.routes[route]
    if box.has_emergency_release(route.begin) and state[box.signals[route.begin].emergency]:
        to_go = state.to_go(box.signals[route.begin].forced)
        return f"route {route.id} is being released in an emergency, and holds for its cancel time{to_go}"
    if not state[box.last_lock(route)]:
        kept = relays.stranded if state[relays.stranded] else relays.recalled
        return with_way_out(state, f"{kept.meaning.up}{state.to_go(relays.overdue)}")
    if state[relays.cancelled | relays.releasing]:
        to_go = state.to_go(relays.released)
        if box.station.signals[route.begin].shares_timer:
            to_go = state.to_go(GATHERED, RUN_OUT) if state[relays.timed] else " (the timer is busy with another route)"
        how = "was cancelled" if state[relays.cancelled] else "is being released by hand"
        return f"route {route.id} {how}, and holds for its cancel time{to_go}"
    locked = [name for at, stage in enumerate(box.stages[route]) if state[relays.lock(at)] for name in stage.sections]
    if lost := [name for name in locked if box.station.detected(name) and state[box.sections[name].lost]]:
        return f"route {route.id} has lost its train in section {lost[0]}; cancel signal {route.begin} to release it"
    if state[relays.active]:
        return relays.doubted.meaning.up + state.to_go(relays.released)
    to_go = state.to_go(relays.stood)
    return with_way_out(state, f"a train has entered route {route.id}, which still holds {', '.join(locked)}{to_go}")
