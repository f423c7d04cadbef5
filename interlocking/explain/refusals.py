"""What the operator tried in a scan and did not get, with the reason."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import takewhile

from interlocking.box import Box
from interlocking.explain.causes import State, because
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt
from interlocking.rules.cancelling import stuck


class Refusals:
    def __init__(self, box: Box) -> None:
        self._signals = {signal.refused.name: name for name, signal in box.relay_signals.items()}
        self._attempts: dict[str, list[Attempt]] = defaultdict(list)
        for attempt in box.attempts:
            self._attempts[attempt.trigger.name].append(attempt)

    def after_scan(self, state: State, changed: Collection[str]) -> Iterator[tuple[str, str]]:
        """Gives each refusal as its subject, such as "signal 2", and a sentence."""
        for name in changed:
            if name in self._signals and state.is_up(name):
                yield f"signal {self._signals[name]}", _refused_route(state, self._signals[name])
            if name not in self._attempts or not state.is_up(name):
                continue
            before = state.supposing({each: not state.is_up(each) for each in changed})
            for attempt in self._attempts[name]:
                if not state[attempt.needs] and not (attempt.used_up and before[attempt.needs]):
                    reason = attempt.advice if state.powered and attempt.advice else because(state, attempt.needs)
                    yield attempt.subject, f"{attempt.subject} {attempt.failure}: {with_way_out(state, reason)}"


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


def _refused_route(state: State, signal: str) -> str:
    box, panel = state.box, state.box.station.panel
    routes = box.table.starting_at(signal)
    meant = [route for route in routes if state[box.routes[route].wanted]]
    if not routes or (not meant and panel.has_end_buttons):
        ends = ", ".join(dict.fromkeys(route.end for route in routes)) or "none"
        return f"a route from signal {signal} is refused: none leads from it to that end; its ends are {ends}"
    route = meant[0] if panel.points_run_by_themselves else max(meant or routes, key=lambda r: _way_set(state, r))
    reason = why_not_granted(state.supposing({box.routes[route].wanted.name: True}), route)
    return f"route {route.id} is refused: {with_way_out(state, reason)}"


def _way_set(state: State, route: Route) -> tuple[int, int]:
    """Gives how far the points lead along a route, and how few lie against it."""
    right = [state[state.box.points[point].ordered(position)] for point, position in route.points.items()]
    return len(list(takewhile(bool, right))), -right.count(False)
