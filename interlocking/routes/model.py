"""Routes and the table of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from interlocking.circuits.language import Formula
from interlocking.plan.model import Heading, Position

Positions = Mapping[str, Position]


@dataclass(frozen=True)
class Visit:
    """A route's way through one section."""

    section: str
    points: Positions
    flank: Positions
    """The flank points that protect this part of the route, which may lie in another part of it."""


@dataclass(frozen=True, eq=False)
class Route:
    id: str
    begin: str
    end: str
    next_signal: str | None
    line: str | None
    headings: frozenset[Heading]
    visits: tuple[Visit, ...]
    crossings: Mapping[str, int]
    """Each with the index of the last visit in which it lies."""
    requested: Positions
    """Flank points that are thrown if they are free, but neither locked nor proved."""
    beyond: str | None
    """The section past the route's end."""
    shunt_signals: Mapping[str, int]
    """Those that the route runs past, each with the index of the visit behind it."""
    opposing_signals: Mapping[str, int]
    """Those that face the route, each with the number of visits that lie before it."""
    speed: int | None
    on_sight_only: bool
    preferred: bool
    by_lever: bool
    """Levers hold it, so it outlasts a power cut and frees as a whole. Otherwise relays do."""
    overlap: Overlap | None
    set_when: tuple[Formula, ...]
    clear_when: tuple[Formula, ...]

    @cached_property
    def sections(self) -> tuple[str, ...]:
        return tuple(visit.section for visit in self.visits)

    @cached_property
    def points(self) -> Positions:
        return {point: position for visit in self.visits for point, position in visit.points.items()}

    @cached_property
    def flank(self) -> Positions:
        return {point: lie for visit in self.visits for point, lie in visit.flank.items() if point not in self.points}

    @cached_property
    def needs(self) -> Positions:
        """Every point that must lie right before the signal clears."""
        return {**self.points, **self.flank, **(self.overlap.points if self.overlap else {})}


@dataclass(frozen=True, eq=False)
class Overlap:
    """The track beyond a signal that is kept for a train that overruns it."""

    signal: str
    sections: tuple[str, ...]
    points: Positions

    def obstructs(self, route: Route) -> bool:
        """Gives whether a route must keep out of it.

        Routes up to the signal and onward from it share the overlap; all others must keep out of it.
        """
        return self.signal not in (route.begin, route.next_signal) and not set(self.sections).isdisjoint(route.sections)

    def meets(self, other: Overlap) -> bool:
        return other is not self and not set(self.sections).isdisjoint(other.sections)


@dataclass(frozen=True)
class ControlTable:
    routes: tuple[Route, ...]
    """Alternatives follow each other, the preferred one first."""
    overlaps: tuple[Overlap, ...]
    conflicts: Mapping[Route, tuple[Route, ...]]

    @cached_property
    def _by_begin(self) -> Mapping[str, list[Route]]:
        found: dict[str, list[Route]] = {}
        for route in self.routes:
            found.setdefault(route.begin, []).append(route)
        return found

    @cached_property
    def _by_id(self) -> Mapping[str, Route]:
        return {route.id: route for route in self.routes}

    def named(self, name: str) -> Route | None:
        return self._by_id.get(name)

    def starting_at(self, signal: str) -> list[Route]:
        return self._by_begin.get(signal, [])

    def between(self, begin: str, end: str) -> list[Route]:
        return [route for route in self.starting_at(begin) if route.end == end]
