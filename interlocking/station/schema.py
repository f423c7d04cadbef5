"""The keys of a station file, with their types, bounds and defaults."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from interlocking.station.choices import (
    Colour,
    CrossingKind,
    Direction,
    Extra,
    LeverKind,
    PanelType,
    RedUntil,
    Release,
    Signalling,
    Simulated,
    Sound,
    Way,
)
from interlocking.text.toml_file import AnyCase, Duration, Name, Names, Table, format_up_to

FORMAT = 1


def _in_tens(speed: object) -> object:
    if type(speed) is not int or speed % 10 or not 40 <= speed <= 160:
        raise ValueError("a speed is a number of km/h in whole tens, from 40 to 160")
    return speed


def _short_for(key: str) -> BeforeValidator:
    return BeforeValidator(lambda value: {key: value} if isinstance(value, str) else value)


Speed = Annotated[int, BeforeValidator(_in_tens)]


class TimesTable(Table):
    factor: float = Field(default=1, gt=0, le=100)
    cancel: Duration = 120_000
    overlap: Duration = 60_000
    vacancy: Duration = 1_500
    point_travel: Duration = 2_000
    one_cancel_timer: bool = False
    cancel_together: Duration = 2_500
    direction: Duration = 3_000
    buzzer: Duration = 3_000
    before_barriers: Duration = 5_000
    lowering: Duration = 12_000
    before_remote_barriers: Duration = 10_000
    recovery: Duration | None = None
    rusty: Duration | None = None


class SignalTable(Table):
    approach: Names = Field(default_factory=list)
    overlap: Names = Field(default_factory=list)
    shunt: bool = False
    fixed: bool = False
    signalling: Annotated[Signalling, AnyCase] | None = None
    cancel: Duration | None = None
    red_until: Annotated[RedUntil, AnyCase] = RedUntil.FIRST_SECTION
    block: bool = False
    automatic: bool = False
    on_sight_only: bool = False
    announced_by: Names = Field(default_factory=list)
    departure_light: Annotated[str, AnyCase] | None = None
    lamps: dict[str, str] = Field(default_factory=dict)
    clears_again: bool = False
    shares_track_with: Name | None = None
    set_when: str | None = None
    clear_when: str | None = None
    asked_when: str | None = None
    on_sight_when: str | None = None
    announced_when: str | None = None
    announced_early_when: str | None = None
    announced_with_dot_up: bool = False
    approach_clear_when: str | None = None
    stopped_when: str | None = None


class SectionTable(Table):
    track_circuit: bool | None = None
    remembers: bool = False
    length: int | None = Field(default=None, ge=10, le=50_000)
    speed: Speed | None = None


class PointTable(Table):
    speed: Speed | None = None
    free_when: str | None = None
    prefers: Annotated[str, AnyCase] | None = None
    unless: str | None = None
    key: bool = True


class BetweenTable(Table):
    begin: Names = Field(default_factory=list)
    end: Names = Field(default_factory=list)


class RouteTable(BetweenTable):
    via: Names = Field(default_factory=list)
    preferred: bool = False
    on_sight_only: bool = False
    barred: bool = False
    speed: Speed | None = None
    set_when: str | None = None
    clear_when: str | None = None


class FlankTable(Table):
    over: str
    requires: Names = Field(default_factory=list)
    requests: Names = Field(default_factory=list)


class LineTable(Table):
    label: Name | None = None
    direction: Annotated[Direction, AnyCase] | None = None
    runs: Annotated[Way, AnyCase] | None = None
    remembers: bool = False
    arrived_when: str | None = None
    traffic: bool = True
    receives: dict[str, Annotated[Simulated, AnyCase]] = Field(default_factory=dict)
    sends: dict[str, str] = Field(default_factory=dict)
    optional: Names = Field(default_factory=list)


class DelayTable(BetweenTable):
    time: Duration


class CrossingTable(Table):
    kind: Annotated[CrossingKind, AnyCase] = CrossingKind.AHOB
    approach: Names = Field(default_factory=list)
    switched_in_by: Names = Field(default_factory=list)
    delays: list[DelayTable] = Field(default_factory=list)
    warn_when: str | None = None
    waits_for_signal: bool = False


class LockTable(BetweenTable):
    points: Names = Field(default_factory=list)
    time: Duration = 0
    only_after_a_train: bool = False
    key: bool = False
    free_when: str | None = None
    released_when: str | None = None


class HoldTable(Table):
    time: Duration
    conductor: bool = False
    first_axle: Name | None = None
    last_axle: Name | None = None
    always: bool = False


class FrameTable(Table):
    catches: bool | None = None
    track_circuits: bool | None = None
    consent: Names = Field(default_factory=list)
    unwired: Names = Field(default_factory=list)


class ThrowTable(Table):
    needs: Names = Field(default_factory=list)
    excludes: Names = Field(default_factory=list)
    distant: Name | None = None
    label: Name | None = None


class SideTable(ThrowTable):
    routes: Names = Field(default_factory=list)
    gives: Name | None = None
    released_by: Annotated[Release, AnyCase] | None = None


_Side = Annotated[SideTable, BeforeValidator(lambda value: value if isinstance(value, dict) else {"routes": value})]


class LeverTable(ThrowTable):
    kind: Annotated[LeverKind, AnyCase]
    works: Names = Field(default_factory=list)
    left: _Side | None = None
    right: _Side | None = None
    remote: bool = False
    buttons: bool = False
    announced_when: str | None = None


class ArrivalTable(Table):
    treadle: Name
    window: Name | None = None


class BlockTable(Table):
    line_out: Name | None = None
    line_in: Name | None = None
    block_window: Name | None = None
    unblock_window: Name | None = None
    passing_window: Name | None = None
    arrivals: list[Annotated[ArrivalTable, _short_for("treadle")]] = Field(default_factory=list)
    treadle_needs_signal: bool = False
    calls: bool = False
    line_bells: bool = False
    labels: dict[str, Name] = Field(default_factory=dict)


class RelayTable(Table):
    coil: str
    delay: Duration | None = None
    latched: bool = False


Relays = dict[str, Annotated[RelayTable, _short_for("coil")]]
TIMED_OR_LATCHED = "a relay is timed or latched; use two for both"


class InputTable(Table):
    kind: Annotated[Literal["button", "switch", "field"], AnyCase]
    on_at_rest: bool = False
    refused_unless: str | None = None
    label: Name | None = None
    group: Name | None = None
    outside: bool = False


class LampTable(Table):
    lit: str = "false"
    flashing: str | None = None
    colour: Annotated[Colour, AnyCase] = Colour.WHITE
    sound: Annotated[Sound, AnyCase] | None = None
    label: Name | None = None
    group: Name | None = None
    outside: bool = False


class PropertyTable(Table):
    when: str | None = None
    always: str | None = None
    never: str | None = None


class StationFile(Table):
    format: Annotated[int, format_up_to(FORMAT)] = 1
    name: Name
    panel: Annotated[PanelType, AnyCase] = PanelType.NX
    signalling: Annotated[Signalling, AnyCase] | None = None
    plan: str
    coupled: Names = Field(default_factory=list)
    extras: list[Annotated[Extra, AnyCase]] = Field(default_factory=list)
    remote_control: Name | None = None
    red_ends: Names = Field(default_factory=list)
    times: TimesTable = Field(default_factory=TimesTable)
    signals: dict[str, SignalTable] = Field(default_factory=dict)
    sections: dict[str, SectionTable] = Field(default_factory=dict)
    points: dict[str, PointTable] = Field(default_factory=dict)
    routes: list[RouteTable] = Field(default_factory=list)
    flank: list[FlankTable] | None = None
    lines: dict[str, LineTable] = Field(default_factory=dict)
    crossings: dict[str, CrossingTable] = Field(default_factory=dict)
    locks: dict[str, LockTable] = Field(default_factory=dict)
    stop_buttons: dict[str, BetweenTable] = Field(default_factory=dict)
    holds: dict[str, HoldTable] = Field(default_factory=dict)
    distants: dict[str, Name] = Field(default_factory=dict)
    frame: FrameTable = Field(default_factory=FrameTable)
    levers: dict[str, Annotated[LeverTable, _short_for("kind")]] = Field(default_factory=dict)
    blocks: dict[str, BlockTable] = Field(default_factory=dict)
    inputs: dict[str, Annotated[InputTable, _short_for("kind")]] = Field(default_factory=dict)
    relays: Relays = Field(default_factory=dict)
    lamps: dict[str, Annotated[LampTable, _short_for("lit")]] = Field(default_factory=dict)
    properties: dict[str, PropertyTable] = Field(default_factory=dict)
