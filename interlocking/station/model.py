"""A station as its file describes it, with every name checked and every default filled in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from interlocking.circuits.language import Formula
from interlocking.circuits.model import InputRole
from interlocking.plan.model import Plan, Position
from interlocking.station.choices import Colour, Extra, RedUntil, Signalling, Sound, Way
from interlocking.station.fitted import Boundary, Fitted, OpenLine, PanelTraits
from interlocking.text.mistakes import Place

LONGEST_DIP = 1000
"""Milliseconds for which a dip in the detectors' supply may make any sections read occupied."""


@dataclass(frozen=True)
class Times:
    """A station's times in milliseconds, after its factor."""

    cancel: int
    overlap: int
    vacancy: int
    point_travel: int
    cancel_together: int | None
    """None where each route has a cancel timer of its own."""
    direction: int
    buzzer: int
    before_barriers: int
    lowering: int
    before_remote_barriers: int
    recovery: int | None
    rusty: int | None


@dataclass(frozen=True)
class SignalSettings:
    approach: tuple[str, ...]
    overlap: tuple[str, ...]
    overlap_place: Place
    shunt: bool
    fixed: bool
    """Always at stop, as a board at the limit of shunting is."""
    signalling: Signalling
    cancel: int
    shares_timer: bool
    red_until: RedUntil
    block: bool
    by_lever: bool
    """Levers hold its routes, which so outlast a power cut and free as a whole. Otherwise relays do."""
    automatic: bool
    on_sight_only: bool
    announced_by: tuple[str, ...]
    lamps: Mapping[str, Formula]
    clears_again: bool
    shares_track_with: str | None
    set_when: Formula | None
    clear_when: Formula | None
    asked_when: Formula | None
    on_sight_when: Formula | None
    announced_when: Formula | None
    announced_early_when: Formula | None
    announced_with_dot_up: bool
    approach_clear_when: Formula | None
    stopped_when: Formula | None

    @property
    def announces(self) -> bool:
        return bool(self.announced_by or self.announced_when)

    @property
    def worked(self) -> bool:
        """It is worked from the panel, and not by itself."""
        return not self.block and not self.fixed and self.asked_when is None


@dataclass(frozen=True)
class SectionSettings:
    track_circuit: bool
    remembers: bool
    speed: int | None
    length: int | None
    """Metres, for simulated trains."""
    place: Place
    """Of its table, or else where the plan names it."""


@dataclass(frozen=True)
class PointSettings:
    speed: int
    """Over its branch."""
    free_when: Formula | None
    prefers: Position | None
    unless: Formula | None
    has_key: bool


@dataclass(frozen=True)
class Setting:
    """A point in a position. `machines` are those that the user's name for it stands for."""

    point: str
    position: Position
    machines: frozenset[str]


@dataclass(frozen=True)
class Between:
    """The routes from any of these signals to any of these ends; none means all."""

    begins: tuple[str, ...]
    ends: tuple[str, ...]
    place: Place

    def has(self, begin: str, end: str) -> bool:
        return begin in (self.begins or (begin,)) and end in (self.ends or (end,))


@dataclass(frozen=True)
class RouteRule:
    """Settings for the routes that match; an empty `begins` or `ends` matches all."""

    begins: tuple[str, ...]
    ends: tuple[str, ...]
    via_sections: tuple[str, ...]
    via_points: tuple[Setting, ...]
    preferred: bool
    on_sight_only: bool
    barred: bool
    speed: int | None
    set_when: Formula | None
    clear_when: Formula | None
    place: Place


@dataclass(frozen=True)
class FlankRule:
    over: Setting
    wants: Setting
    required: bool
    place: Place
    over_place: Place


@dataclass(frozen=True)
class OwnRelay:
    name: str
    coil: Formula
    delay: int | None
    latched: bool


@dataclass(frozen=True)
class OwnInput:
    kind: InputRole
    on_at_rest: bool
    refused_unless: Formula | None
    label: str
    group: str
    outside: bool


@dataclass(frozen=True)
class OwnLamp:
    name: str
    lit: Formula
    flashing: Formula | None
    colour: Colour
    sound: Sound | None
    label: str
    group: str
    outside: bool
    section: str | None


@dataclass(frozen=True)
class OwnProperty:
    name: str
    when: Formula | None
    always: Formula | None
    never: Formula | None


_Thing = TypeVar("_Thing")


@dataclass(frozen=True)
class Station:
    name: str
    file: str
    panel: PanelTraits
    plan: Plan
    times: Times
    signals: Mapping[str, SignalSettings]
    sections: Mapping[str, SectionSettings]
    points: Mapping[str, PointSettings]
    route_rules: tuple[RouteRule, ...]
    flank_rules: tuple[FlankRule, ...] | None
    """None where flank protection is derived from the plan."""
    distants: Mapping[str, str]
    """Each with the signal that it announces."""
    fitted: tuple[Fitted, ...]
    extras: frozenset[Extra]
    remote_control: str | None
    red_ends: tuple[str, ...]
    inputs: Mapping[str, OwnInput]
    relays: tuple[OwnRelay, ...]
    lamps: tuple[OwnLamp, ...]
    properties: tuple[OwnProperty, ...]
    words: Mapping[tuple[str, bool], tuple[str, str]]
    """By own relay or input, and whether that is on: what it means, in English and in Dutch."""
    english: Mapping[str, str]
    """The English for a label, group or legend that the file gives in another language."""
    formulas: tuple[Formula, ...]
    """All that the file holds, so that their contacts can be checked once the circuit exists."""

    @property
    def unguarded_lines(self) -> list[str]:
        """Those from which a train could come in and meet points before any signal."""
        ways_in = self.plan.ways_in.items()
        return [name for name, way in ways_in if self.one_way(name) is not Way.OUT and self.plan.is_unguarded(way)]

    def all(self, kind: type[_Thing]) -> Mapping[str, _Thing]:
        """Gives the station's things of one kind, such as its crossings, by name."""
        return next((each.things[kind] for each in self.fitted if kind in each.things), {})

    @cached_property
    def locked_points(self) -> tuple[str, ...]:
        return tuple(point for each in self.fitted for point in each.locked_points)

    @cached_property
    def boundaries(self) -> tuple[Boundary, ...]:
        return tuple(boundary for each in self.fitted for boundary in each.boundaries)

    @cached_property
    def open_lines(self) -> Mapping[str, OpenLine]:
        return {line.name: line for each in self.fitted for line in each.open_lines}

    @property
    def quiet_lines(self) -> frozenset[str]:
        return frozenset(line for each in self.fitted for line in each.quiet_lines)

    @property
    def lines_with_neighbours(self) -> list[str]:
        return list(dict.fromkeys(line for each in self.boundaries for line in (each.line_in, each.line_out) if line))

    def line_label(self, line: str) -> str:
        """Gives what the diagram calls a line."""
        return next((each.line_labels[line] for each in self.fitted if line in each.line_labels), line)

    def one_way(self, line: str | None) -> Way | None:
        """Gives the only way in which trains run on a line; None if they run both."""
        return next((each.one_way[line] for each in self.fitted if line and line in each.one_way), None)

    def shares_track(self, signal: str, other: str) -> bool:
        """Gives whether two signals may show on sight over the same track."""
        return other == self.signals[signal].shares_track_with or signal == self.signals[other].shares_track_with

    def detected(self, section: str | None) -> bool:
        """Gives whether this is a section with a track circuit."""
        return section is not None and self.sections[section].track_circuit
