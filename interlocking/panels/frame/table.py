"""The tables [frame], [levers] and [blocks] of a station file."""

from __future__ import annotations

from typing import Annotated

from pydantic import BeforeValidator, Field

from interlocking.panels.frame.model import LeverKind, ReleasedBy
from interlocking.station.schema import (
    short_for,
)
from interlocking.text.toml_file import AnyCase, Name, Names, Table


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
    released_by: Annotated[ReleasedBy, AnyCase] | None = None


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
    arrivals: list[Annotated[ArrivalTable, short_for("treadle")]] = Field(default_factory=list)
    treadle_needs_signal: bool = False
    calls: bool = False
    line_bells: bool = False
    labels: dict[str, Name] = Field(default_factory=dict)


class FrameKeys(Table):
    frame: FrameTable = Field(default_factory=FrameTable)
    levers: dict[str, Annotated[LeverTable, short_for("kind")]] = Field(default_factory=dict)
    blocks: dict[str, BlockTable] = Field(default_factory=dict)
