"""The places where a train comes to a stand, and the routes between them.

A halt is known by the track that ends there: at a signal, a stop lantern or a buffer.
"""

from __future__ import annotations

from interlocking.box import Box, per_box
from interlocking.plan.model import Heading, NodeKind
from interlocking.routes.model import Route
from interlocking.simulation.lengths import track_lengths


class Halts:
    def __init__(self, box: Box) -> None:
        self._box, self._plan = box, box.plan
        self._lengths = track_lengths(box.station)
        self._open_line = {name for line in box.station.open_lines.values() for name in line.sections}
        self._outside = self._open_line.union(*map(box.plan.line_sections, box.plan.lines))
        self.ends = {route: self._end_of(route) for route in box.table.routes}
        """None for a route by which the train leaves."""

    def _end_of(self, route: Route) -> Heading | None:
        plan = self._plan
        if lantern := next((heading for heading in plan.lantern_ahead if heading in route.headings), None):
            return lantern
        if route.next_signal:
            return plan.signals[route.next_signal].heading
        return None if route.line else next(heading for heading in route.headings if not plan.passages[heading])

    def is_halt(self, heading: Heading) -> bool:
        plan = self._plan
        return (
            heading in plan.signal_ahead
            or heading in plan.lantern_ahead
            or plan.node_ahead[heading].kind is NodeKind.BUFFER
        )

    def signal_at(self, halt: Heading | None) -> str | None:
        """Gives the signal that can let a train go on from here."""
        if halt is None or halt in self._plan.lantern_ahead or halt not in self._plan.signal_ahead:
            return None
        return self._plan.signal_ahead[halt].name

    def routes_from(self, halt: Heading | None) -> list[Route]:
        return self._box.table.starting_at(self.signal_at(halt) or "")

    def ways_on(self, halt: Heading) -> list[Route]:
        """Gives the routes that get a train anywhere, which one round a ring to its own signal does not."""
        return [route for route in self.routes_from(halt) if self.ends[route] != halt]

    def section_at(self, halt: Heading) -> str | None:
        return self._plan.section_of(halt) or self._plan.section_beyond(halt.back)

    def keeps_trains(self, halt: Heading) -> bool:
        """Gives whether a train can be made to stay here. No signal that clears by itself does that."""
        settings = self._box.station.signals.get(self.signal_at(halt) or "")
        return not settings or settings.worked or settings.fixed

    def track_at(self, halt: Heading) -> str | None:
        """Gives the station track that a train stands in here, if that is worth a journey."""
        section = self.section_at(halt)
        is_track = section and section not in self._outside and self._plan.sections[section].plain
        return section if is_track and self.keeps_trains(halt) else None

    def after_turning(self, halt: Heading, length: float) -> Heading | None:
        """Gives the signal at which a train of this length stands once it has turned back here, if it can."""
        way = self._plan.plain_way(halt.back)
        fits = sum(self._lengths[heading.track] for heading in way) >= length
        may_turn = self.keeps_trains(halt) and self.section_at(halt) not in self._open_line
        return way[-1] if fits and may_turn and self.signal_at(way[-1]) else None

    def behind(self, body: list[Heading]) -> Heading | None:
        """Gives that signal for a train that turns back where it stands."""
        signal = self._plan.guarding_signal(body[0].back)
        return signal.heading if signal and self._open_line.isdisjoint(map(self._plan.section_of, body)) else None

    def first_from(self, line: str) -> Heading | None:
        """Gives where a train from a line comes to a stand; None if it runs through to another line."""
        way = self._plan.plain_way(self._plan.ways_in[line])
        lantern = next((heading for heading in way if heading in self._plan.lantern_ahead), None)
        return lantern or (way[-1] if self.is_halt(way[-1]) else None)


@per_box
def halts_of(box: Box) -> Halts:
    return Halts(box)
