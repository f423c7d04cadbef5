"""What the operator tried in a scan and did not get, with the reason."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import takewhile

from interlocking.box import Box
from interlocking.explain.causes import NO_POWER, State, because
from interlocking.explain.events import Event
from interlocking.explain.hindrances import easiest, hindrance, refusal
from interlocking.explain.remedies.goals import control_names
from interlocking.explain.routes import why_not_granted, with_way_out
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.fittings import Button, Grip

_Refused = tuple[str, Wish, str]
"""A subject such as "signal 2", what was wanted, and the causes in full."""


class Refusals:
    def __init__(self, box: Box) -> None:
        self._signals = {signal.refused.name: name for name, signal in box.relay_signals.items()}
        self._attempts: dict[str, list[Attempt]] = defaultdict(list)
        for attempt in box.attempts:
            self._attempts[attempt.trigger.name].append(attempt)

    def after_scan(self, state: State, changed: Collection[str], now: int) -> Iterator[Event]:
        for name in changed:
            if (name in self._signals or name in self._attempts or not state.powered) and state.is_up(name):
                refused = next(self._refused(state, name, changed), None)
                if refused:
                    yield refusal(state, now, *refused)

    def _refused(self, state: State, name: str, changed: Collection[str]) -> Iterator[_Refused]:
        if name in self._signals:
            yield f"signal {self._signals[name]}", *_refused_route(state, self._signals[name])
        before = state.supposing({each: not state.is_up(each) for each in changed})
        for attempt in self._attempts.get(name, ()):
            if not state[attempt.needs] and not (attempt.used_up and before[attempt.needs]):
                reason = attempt.advice if state.powered and attempt.advice else because(state, attempt.needs)
                account = f"{attempt.subject} {attempt.failure}: {with_way_out(state, reason)}"
                yield attempt.subject, _wish_of(state, attempt), account
        # Without power no relay tells of a button, so its own contact must.
        if not state.powered and (called := control_names(state.box).get(name)) and not _is_held(state.box, name):
            owner = state.box.circuit.inputs[name].owner
            yield " ".join(owner) if owner.name else "", Wish("power", name), f"{called.en} does nothing: {NO_POWER}"


def _is_held(box: Box, name: str) -> bool:
    return any(
        isinstance(each, Button) and each.grip is Grip.HELD and each.contact.name == name for each in box.fittings
    )


def _wish_of(state: State, attempt: Attempt) -> Wish:
    wish = attempt.wish or Wish("control", attempt.trigger.name)
    if wish.kind == "cancel" and any(state[relays.held] for relays in state.box.routes_from(wish.name)):
        return Wish("free", wish.name)
    return wish


def _refused_route(state: State, signal: str) -> tuple[Wish, str]:
    box, panel, relays = state.box, state.box.station.panel, state.box.signals[signal]
    routes = box.table.starting_at(signal)
    meant = [route for route in routes if state[box.routes[route].wanted]]
    if not routes or (not meant and panel.has_end_buttons):
        ends = ", ".join(dict.fromkeys(route.end for route in routes)) or "none"
        account = f"a route from signal {signal} is refused: none leads from it to that end; its ends are {ends}"
        return Wish("some-end", signal), account
    way = "on-sight" if state[relays.asked_on_sight] else ""
    if box.station.signals[signal].automatic and state[relays.dot_up]:
        way = "automatic"
    likeliest = meant if panel.points_run_by_themselves else sorted(meant or routes, key=lambda r: _way_set(state, r))
    wishes = {Wish("route", route.id, way): route for route in likeliest}
    route = wishes[wish := easiest(state, list(wishes))]
    reason = why_not_granted(state.supposing({box.routes[route].wanted.name: True}), route)
    if state[box.routes[route].set] and not hindrance(state, wish):
        wish = Wish("again", route.id)
    return wish, f"route {route.id} is refused: {with_way_out(state, reason)}"


def _way_set(state: State, route: Route) -> tuple[int, int]:
    """Sorts first the route along which the points lead furthest, and against which the fewest lie."""
    right = [state[state.box.points[point].ordered(position)] for point, position in route.points.items()]
    return -len(list(takewhile(bool, right))), right.count(False)
