"""The table [crossings] of a station file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from interlocking.circuits.language import Formula
from interlocking.equipment.line.table import Line
from interlocking.plan.model import NodeKind
from interlocking.station.checker import Checker
from interlocking.station.choices import Way
from interlocking.station.fitted import Fitted
from interlocking.station.model import Between, Station
from interlocking.station.schema import (
    BetweenTable,
)
from interlocking.station.table_reader import TableReader
from interlocking.text.mistakes import Place
from interlocking.text.toml_file import AnyCase, Duration, Names, Table


class CrossingKind(StrEnum):
    AKI = "aki"
    AHOB = "ahob"
    AOB = "aob"


class DelayTable(BetweenTable):
    time: Duration


class CrossingTable(Table):
    kind: Annotated[CrossingKind, AnyCase] = CrossingKind.AHOB
    approach: Names = Field(default_factory=list)
    switched_in_by: Names = Field(default_factory=list)
    delays: list[DelayTable] = Field(default_factory=list)
    warn_when: str | None = None
    waits_for_signal: bool = False


class CrossingKeys(Table):
    crossings: dict[str, CrossingTable] = Field(default_factory=dict)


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
    warn_when: Formula | None
    waits_for_signal: bool
    switched_in_by: tuple[str, ...]
    delays: tuple[Delay, ...]
    place: Place

    def delay_for(self, begin: str, end: str) -> int:
        return max((delay.time for delay in self.delays if delay.routes.has(begin, end)), default=0)


class CrossingReader(TableReader):
    keys = CrossingKeys

    def read(self, checker: Checker) -> Fitted:
        tables = checker.keys(CrossingKeys).crossings
        names = checker.known_keys("crossing", "crossings", checker.plan.marked(NodeKind.CROSSING))
        return Fitted({Crossing: {name: _crossing(checker, name, tables[name]) for name in names}})


def _crossing(checker: Checker, name: str, table: CrossingTable) -> Crossing:
    plan, path = checker.plan, ("crossings", name)
    nodes = plan.nodes_named(NodeKind.CROSSING, name)
    lying_in = [plan.section_of(node.legs[0]) for node in nodes]
    if not all(map(checker.has_track_circuit, lying_in)):
        checker.wrong_key(f"crossing {name} must lie in sections that have a track circuit", *path)
    approach = checker.detected_sections(table.approach, *path, "approach")
    delays = tuple(
        Delay(checker.between(delay, *path, "delays", index), checker.scaled(delay.time))
        for index, delay in enumerate(table.delays)
    )
    listed = checker.signals(table.switched_in_by, *path, "switched_in_by")
    switching = (*listed, *(signal for delay in delays for signal in delay.routes.begins))
    return Crossing(
        name=name,
        kind=table.kind,
        sections=tuple(dict.fromkeys((*filter(None, lying_in), *approach))),
        approach=approach,
        warn_when=checker.condition(table.warn_when, *path, "warn_when"),
        waits_for_signal=table.waits_for_signal,
        switched_in_by=tuple(dict.fromkeys(switching)),
        delays=delays,
        place=checker.toml.key_place(*path),
    )


def line_approaches(station: Station, crossing: Crossing) -> Iterator[tuple[Line, str]]:
    """Gives each line on which it lies with no signal before it, and the section by which a train comes in."""
    nodes = station.plan.nodes_named(NodeKind.CROSSING, crossing.name)
    for line in station.all(Line).values():
        if not line.two_way and line.runs is not Way.IN:
            continue
        for heading in line.inward:
            section = station.plan.section_of(heading)
            if station.plan.node_ahead[heading] in nodes and section in line.first_block[1:]:
                yield line, line.first_block[line.first_block.index(section) - 1]
                break
