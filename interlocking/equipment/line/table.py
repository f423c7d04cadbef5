"""The table [lines] of a station file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from interlocking.circuits.language import Formula
from interlocking.plan.model import Heading
from interlocking.station.checker import ONE_WORD, Checker
from interlocking.station.choices import Way
from interlocking.station.fitted import Boundary, Fitted, HandshakeKind, OpenLine
from interlocking.station.table_reader import TableReader
from interlocking.text.toml_file import AnyCase, Name, Names, Table

BOUNDARY_CONTACTS = ("clear", "proceeds", "empty", "asks", "gives", "arrived")


class Direction(StrEnum):
    """Who decides which way a line is run."""

    OURS = "ours"
    THEIRS = "theirs"
    FIRST_COME = "first-come"
    ONE_WAY = "one-way"


class Simulated(StrEnum):
    """What a simulated neighbour does with a contact."""

    ON = "on"
    OFF = "off"
    WHILE_SENDING = "while sending"
    UNLESS_SENDING = "unless sending"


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


class LineKeys(Table):
    lines: dict[str, LineTable] = Field(default_factory=dict)


@dataclass(frozen=True)
class Line(OpenLine):
    """A line that has a direction, and so a neighbour."""

    direction: Direction
    runs: Way | None
    remembers: bool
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


class LineReader(TableReader):
    keys = LineKeys

    def read(self, checker: Checker) -> Fitted:
        given = checker.keys(LineKeys).lines
        tables = {name: given[name] for name in checker.known_keys("line", "lines", checker.plan.lines)}
        lines = {name: line for name, table in tables.items() if (line := _line(checker, name, table))}
        return Fitted(
            {Line: lines},
            boundaries=tuple(map(_boundary, lines.values())),
            open_lines=tuple(lines.values()),
            one_way={name: line.runs for name, line in lines.items() if line.runs and not line.two_way},
            line_labels={name: table.label for name, table in tables.items() if table.label},
            quiet_lines=tuple(name for name, table in tables.items() if not table.traffic),
        )


def _boundary(line: Line) -> Boundary:
    boundary = Boundary("line", line.name, line.name, line.name, tells_aspects=True, optional=line.optional)
    if line.two_way:
        return replace(boundary, handshake=HandshakeKind.DIRECTION, ways=tuple(Way))
    if line.remembers and line.runs:
        return replace(boundary, handshake=HandshakeKind.REPORTING, ways=(line.runs,))
    return boundary


def _line(checker: Checker, name: str, table: LineTable) -> Line | None:
    plan, path = checker.plan, ("lines", name)
    direction = table.direction or (Direction.ONE_WAY if table.runs else None)
    if not direction:
        for key in sorted(table.model_fields_set - {"traffic", "label"}):
            checker.wrong_key(f'"{key}" needs a line that has a direction; add runs = "in" or "out"', *path, key)
        return None
    runs = table.runs or {Direction.OURS: Way.IN, Direction.THEIRS: Way.OUT}.get(direction)
    if direction is Direction.ONE_WAY and not runs:
        checker.wrong_key('which way does it run? Add runs = "in" or "out"', *path)
    if table.remembers and direction is not Direction.ONE_WAY:
        checker.wrong_key('only a one-way line remembers its train; leave out "direction"', *path, "remembers")
    if table.arrived_when is not None and not (table.remembers and runs is Way.IN):
        advice = 'add runs = "in" and remembers = true, or leave it out'
        checker.wrong_key(f"no train is reported in from this line; {advice}", *path, "arrived_when")
    for key, names in (("receives", table.receives), ("sends", table.sends)):
        for each in (each for each in names if each in BOUNDARY_CONTACTS or not ONE_WORD.fullmatch(each)):
            checker.wrong_key(f'"{each}" is taken or is not one word; choose another name', *path, key, each)
    checker.names("contact", table.optional, [*table.sends, *table.receives], *path, "optional")

    inward = _way_in(checker, name)
    signals = [
        (at, plan.signal_ahead[heading].name) for at, heading in enumerate(inward) if heading in plan.signal_ahead
    ]

    def sections(headings: list[Heading]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, map(plan.section_of, headings))))

    home = plan.signal_ahead.get(inward[-1])
    if not sections(inward) or not all(map(checker.has_track_circuit, sections(inward))):
        dark = [each for each in sections(inward) if not checker.has_track_circuit(each)]
        advice = f"; write track_circuit = true for section {', '.join(dark)}" if dark else ""
        text = f"a line with a direction needs plain track with track circuits up to its first signal{advice}"
        checker.wrong_key(text, *path)
    elif table.remembers and runs is Way.IN and not home:
        checker.wrong_key("no signal shows when a train has come in from this line; put one before the points", *path)
    return Line(
        name=name,
        direction=direction,
        runs=runs,
        remembers=table.remembers,
        inward=tuple(inward),
        sections=sections(inward),
        first_signal=signals[0][1] if signals else None,
        first_block=sections(inward[: signals[0][0] + 1] if signals else inward),
        home=home.name if home else None,
        arrived_when=checker.condition(table.arrived_when, *path, "arrived_when"),
        receives=table.receives,
        sends={each: checker.formula(text, *path, "sends", each) for each, text in table.sends.items()},
        optional=tuple(table.optional),
    )


def _way_in(checker: Checker, line: str) -> list[Heading]:
    plan, signals = checker.plan, checker.file.signals
    way = [plan.ways_in[line]]
    while onward := plan.passages[way[-1]]:
        signal, section = plan.signal_ahead.get(way[-1]), plan.section_of(onward[0].to)
        worked = signal and not (signal.name in signals and signals[signal.name].block)
        if worked or (section and not plan.sections[section].plain):
            break
        way.append(onward[0].to)
    return way
