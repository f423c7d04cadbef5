"""The keys of a station file that every station has, with their types, bounds and defaults."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from interlocking.station.choices import Colour, Extra, RedUntil, Signalling, Sound
from interlocking.text.toml_file import AnyCase, Duration, Name, Names, Table, format_up_to

FORMAT = 1


def _in_tens(speed: object) -> object:
    if type(speed) is not int or speed % 10 or not 40 <= speed <= 160:
        raise ValueError("a speed is a number of km/h in whole tens, from 40 to 160")
    return speed


def short_for(key: str) -> BeforeValidator:
    """Lets a text stand for a table that has only this key."""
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


class RelayTable(Table):
    coil: str
    delay: Duration | None = None
    latched: bool = False


Relays = dict[str, Annotated[RelayTable, short_for("coil")]]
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
    section: Name | None = None
    label: Name | None = None
    group: Name | None = None
    outside: bool = False


class WordingTable(Table):
    en: str
    nl: str | None = None


class WordsTable(Table):
    on: Annotated[WordingTable, short_for("en")] | None = None
    off: Annotated[WordingTable, short_for("en")] | None = None


class PropertyTable(Table):
    when: str | None = None
    always: str | None = None
    never: str | None = None


class StationFile(Table):
    """The keys that every station may have. Each panel and each kind of equipment adds its own."""

    format: Annotated[int, format_up_to(FORMAT)] = 1
    name: Name
    panel: str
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
    distants: dict[str, Name] = Field(default_factory=dict)
    inputs: dict[str, Annotated[InputTable, short_for("kind")]] = Field(default_factory=dict)
    relays: Relays = Field(default_factory=dict)
    lamps: dict[str, Annotated[LampTable, short_for("lit")]] = Field(default_factory=dict)
    properties: dict[str, PropertyTable] = Field(default_factory=dict)
    words: dict[str, WordsTable] = Field(default_factory=dict)
    english: dict[str, Name] = Field(default_factory=dict)
