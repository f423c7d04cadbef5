"""The tables [stop_buttons] and [holds] of a station file."""

from __future__ import annotations

from dataclasses import dataclass

from pydantic import Field

from interlocking.station.checker import Checker
from interlocking.station.fitted import Fitted
from interlocking.station.model import Between
from interlocking.station.schema import BetweenTable
from interlocking.station.table_reader import TableReader
from interlocking.text.toml_file import Duration, Name, Table


class HoldTable(Table):
    time: Duration
    conductor: bool = False
    first_axle: Name | None = None
    last_axle: Name | None = None
    always: bool = False


class StopKeys(Table):
    stop_buttons: dict[str, BetweenTable] = Field(default_factory=dict)
    holds: dict[str, HoldTable] = Field(default_factory=dict)


@dataclass(frozen=True)
class StopButton:
    name: str
    routes: Between


@dataclass(frozen=True)
class Hold:
    """A signal that waits for a stopping train."""

    signal: str
    time: int
    conductor: bool
    first_axle: str | None
    last_axle: str | None
    always: bool


class StopReader(TableReader):
    keys = StopKeys

    def read(self, checker: Checker) -> Fitted:
        file, buttons = checker.keys(StopKeys), {}
        for name, table in file.stop_buttons.items():
            checker.is_one_word(name, "stop_buttons", name)
            buttons[name] = StopButton(name, checker.between(table, "stop_buttons", name))
        held = checker.known_keys("signal", "holds", checker.plan.signals)
        return Fitted({StopButton: buttons, Hold: {name: _hold(checker, name, file.holds[name]) for name in held}})


def _hold(checker: Checker, name: str, table: HoldTable) -> Hold:
    path = ("holds", name)
    starts = [each for each in (table.conductor, table.first_axle, table.last_axle) if each]
    if len(starts) != 1:
        checker.wrong_key("from when does the time run? Give one of conductor, first_axle and last_axle", *path)
    if not checker.has_track_circuit(checker.plan.section_before(checker.plan.signals[name])):
        checker.wrong_key(f"a hold needs a track circuit before signal {name}", *path)
    for key, section in (("first_axle", table.first_axle), ("last_axle", table.last_axle)):
        if section:
            checker.sections_before(name, [section], *path, key)
    return Hold(name, checker.scaled(table.time), table.conductor, table.first_axle, table.last_axle, table.always)
