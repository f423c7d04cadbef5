"""Looking ahead, so that trains are not sent where they would block each other for good.

A train is known here by the signal at which it will stand.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route

MOST_STATES_TRIED = 120
"""The search runs between two scans, so it gives up early."""


@dataclass(frozen=True)
class Leg:
    route: Route
    next_stop: str | None
    """None where the train leaves the station."""
    sections: frozenset[str]
    line: str | None
    """The one that it leads onto."""


class Itineraries:
    def __init__(self, box: Box, may_leave_by: Callable[[str], bool]) -> None:
        plan = box.station.plan
        self._may_leave_by = may_leave_by
        self._berths = {name: plan.section_before(signal) for name, signal in plan.signals.items()}
        after_turning = {
            plan.section_of(node.legs[0]) or plan.section_beyond(node.legs[0]): plan.guarding_signal(node.legs[0])
            for node in plan.node_ahead.values()
            if node.kind is NodeKind.BUFFER
        }
        self.legs: dict[str, list[Leg]] = {name: [] for name in plan.signals}
        for route in box.table.routes:
            turned = None if route.next_signal or route.line else after_turning.get(route.end)
            if route.next_signal or route.line or turned:
                sections = frozenset(route.sections + (route.overlap.sections if route.overlap else ()))
                lines = box.station.open_lines.values()
                onto = next((line.name for line in lines if line.leads_out(route.headings)), route.line)
                self.legs[route.begin].append(Leg(route, turned.name if turned else route.next_signal, sections, onto))
        self._has_exit = any(route.line for route in box.table.routes)

    def can_all_leave(self, stops: Iterable[str]) -> bool:
        """Gives whether trains at these signals can all get out.

        Where no line leads out, it is enough that one train can move on.
        """
        states = [frozenset(stops)]
        if not self._has_exit:
            return any(self._reach(stop, states[0]) - {stop} for stop in states[0])
        for state in states:
            while leaving := {stop for stop in state if None in self._reach(stop, state)}:
                state -= leaving
            if not state:
                return True
            moved = (
                state - {stop} | {to} for stop in sorted(state) for to in sorted(filter(None, self._reach(stop, state)))
            )
            states += [each for each in moved if each not in states][: MOST_STATES_TRIED - len(states)]
        return False

    def is_open(self, leg: Leg) -> bool:
        return leg.line is None or self._may_leave_by(leg.line)

    def _reach(self, start: str, stops: frozenset[str]) -> set[str | None]:
        taken = {self._berths[stop] for stop in stops if stop != start}
        found: set[str | None] = {start}
        pending = [start]
        while pending:
            for leg in self.legs[pending.pop()]:
                if leg.next_stop not in found and taken.isdisjoint(leg.sections) and self.is_open(leg):
                    found.add(leg.next_stop)
                    if leg.next_stop:
                        pending.append(leg.next_stop)
        return found
