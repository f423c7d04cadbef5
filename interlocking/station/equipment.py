"""What a station may have beyond its track, signals and points: lines, crossings, locks, STOP buttons and holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from interlocking.circuit.language import Formula
from interlocking.plan.model import Heading
from interlocking.station.choices import CrossingKind, Direction, Simulated, Way
from interlocking.text.mistakes import Place


@dataclass(frozen=True)
class Between:
    """The routes from any of these signals to any of these ends; none means all."""

    begins: tuple[str, ...]
    ends: tuple[str, ...]
    place: Place

    def has(self, begin: str, end: str) -> bool:
        return begin in (self.begins or (begin,)) and end in (self.ends or (end,))


@dataclass(frozen=True)
class Line:
    """The open line from the boundary up to the first worked signal that faces it, or else the first points."""

    name: str
    direction: Direction
    runs: Way | None
    remembers: bool
    inward: tuple[Heading, ...]
    sections: tuple[str, ...]
    """From the boundary inwards."""
    first_signal: str | None
    first_block: tuple[str, ...]
    """The sections before that signal."""
    home: str | None
    arrived_when: Formula | None
    receives: Mapping[str, Simulated]
    sends: Mapping[str, Formula]
    optional: tuple[str, ...]
    """Those of both that the neighbour need not have."""

    @property
    def two_way(self) -> bool:
        return self.direction is not Direction.ONE_WAY

    def leads_out(self, headings: frozenset[Heading]) -> bool:
        return any(each.back in headings for each in self.inward)


@dataclass(frozen=True)
class Delay:
    routes: Between
    time: int


@dataclass(frozen=True)
class Crossing:
    name: str
    kind: CrossingKind
    sections: tuple[str, ...]
    """It warns while one of these is not vacant, unless a route leads its train past on another track."""
    approach: tuple[str, ...]
    """Those of them that make it warn for any train."""
    line_approaches: tuple[tuple[Line, str], ...]
    """Where it lies on a line with no signal before it: the section by which a train comes in."""
    warn_when: Formula | None
    waits_for_signal: bool
    switched_in_by: tuple[str, ...]
    delays: tuple[Delay, ...]
    place: Place

    def delay_for(self, begin: str, end: str) -> int:
        return max((delay.time for delay in self.delays if delay.routes.has(begin, end)), default=0)


@dataclass(frozen=True)
class Lock:
    name: str
    points: tuple[str, ...]
    routes: Between | None
    time: int
    """For which it stays barred after the signal of one of those routes has gone back."""
    has_key: bool
    free_when: Formula | None
    released_when: Formula | None
    only_after_a_train: bool = False
    """A cancel does not start that time."""


@dataclass(frozen=True)
class Hold:
    """A signal that waits for a stopping train."""

    signal: str
    time: int
    conductor: bool
    first_axle: str | None
    last_axle: str | None
    always: bool


@dataclass(frozen=True)
class Equipment:
    lines: Mapping[str, Line]
    quiet_lines: frozenset[str]
    """Those that simulated traffic keeps off."""
    line_labels: Mapping[str, str]
    """What the diagram calls each line."""
    crossings: Mapping[str, Crossing]
    locks: Mapping[str, Lock]
    stop_buttons: Mapping[str, Between]
    holds: Mapping[str, Hold]
    distants: Mapping[str, str]
    """Each with the signal that it announces."""

    def lock_of(self, point: str) -> Lock | None:
        return next((lock for lock in self.locks.values() if point in lock.points), None)
