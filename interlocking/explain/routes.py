"""Why a route that relays hold is not free yet, or cannot be set."""

from __future__ import annotations

from interlocking.explain.causes import State, because
from interlocking.explain.refusals import why_not_granted, with_way_out
from interlocking.routes.model import Route
from interlocking.rules.cancelling import GATHERED, RUN_OUT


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
