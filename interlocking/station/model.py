"""A station as its file describes it, with every name checked and every default filled in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from interlocking.circuit.language import Formula
from interlocking.circuit.model import InputKind
from interlocking.plan.model import Plan, Position
from interlocking.station.choices import Colour, Extra, PanelType, RedUntil, Signalling, Sound, Way
from interlocking.station.equipment import Equipment
from interlocking.station.frame import FrameSettings
from interlocking.text.mistakes import Place

LONGEST_DIP = 1000
"""Milliseconds for which a dip in the detectors' supply may make any sections read occupied."""


@dataclass(frozen=True)
class Times:
    """In milliseconds, after the station's factor."""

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
        """From the panel, and not by itself."""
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
    kind: InputKind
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


@dataclass(frozen=True)
class OwnProperty:
    name: str
    when: Formula | None
    always: Formula | None
    never: Formula | None


@dataclass(frozen=True)
class Station:
    name: str
    file: str
    panel: PanelType
    plan: Plan
    times: Times
    signals: Mapping[str, SignalSettings]
    sections: Mapping[str, SectionSettings]
    points: Mapping[str, PointSettings]
    route_rules: tuple[RouteRule, ...]
    flank_rules: tuple[FlankRule, ...] | None
    """None where flank protection is derived from the plan."""
    equipment: Equipment
    frame: FrameSettings | None
    extras: frozenset[Extra]
    remote_control: str | None
    red_ends: tuple[str, ...]
    inputs: Mapping[str, OwnInput]
    relays: tuple[OwnRelay, ...]
    lamps: tuple[OwnLamp, ...]
    properties: tuple[OwnProperty, ...]
    formulas: tuple[Formula, ...]
    """All that the file holds, so that their contacts can be checked once the circuit exists."""

    @property
    def unguarded_lines(self) -> list[str]:
        """Those from which a train could come in and meet points before any signal."""
        ways_in = self.plan.ways_in.items()
        return [name for name, way in ways_in if self.one_way(name) is not Way.OUT and self.plan.is_unguarded(way)]

    @property
    def lines_with_neighbours(self) -> list[str]:
        if not self.frame:
            return list(self.equipment.lines)
        blocked = (line for block in self.frame.blocks.values() for line in (block.line_in, block.line_out) if line)
        return list(dict.fromkeys([*self.frame.consent_lines, *blocked]))

    def one_way(self, line: str | None) -> Way | None:
        """The only way in which trains run on a line; None if they run both."""
        for block in self.frame.blocks.values() if self.frame and line else ():
            if (line == block.line_in) != (line == block.line_out):
                return Way.IN if line == block.line_in else Way.OUT
        found = self.equipment.lines.get(line or "")
        return found.runs if found and not found.two_way else None

    def shares_track(self, signal: str, other: str) -> bool:
        """Both may show on sight over the same track."""
        return other == self.signals[signal].shares_track_with or signal == self.signals[other].shares_track_with

    def detected(self, section: str | None) -> bool:
        """Whether this is a section with a track circuit."""
        return section is not None and self.sections[section].track_circuit
