"""A lever frame as its station file describes it. A lever is any knob, handle, lever, lock button or key of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from interlocking.circuits.language import Formula
from interlocking.text.mistakes import Place


class FrameType(StrEnum):
    ONE_ROW = "one-row"
    TWO_ROW = "two-row"
    MULTI_ROW = "multi-row"
    MECHANICAL = "mechanical"


class LeverKind(StrEnum):
    """The kinds of lever, in the order of the scan: each comes after those that it needs."""

    KEY = "key"
    POINT = "point"
    LOCK = "lock"
    BARRIER = "barrier"
    PERMISSION = "permission"
    ROUTE = "route"
    SHUNT = "shunt"
    SIGNAL = "signal"


class Side(StrEnum):
    LEFT = "left"
    RIGHT = "right"
    REVERSE = "reverse"


class ReleasedBy(StrEnum):
    """What frees a frame's route once its signal has been asked for."""

    TRAIN = "train"
    NEIGHBOUR = "neighbour"
    LEVER = "lever"


class Mention(NamedTuple):
    text: str
    place: Place


@dataclass(frozen=True, eq=False)
class Throw:
    """One way in which a lever can be put out of its normal position."""

    lever: str
    side: Side
    place: Place
    routes: tuple[Mention, ...] = ()
    """Each the name of a route, or of a signal for all of its routes."""
    needs: tuple[Mention, ...] = ()
    excludes: tuple[Mention, ...] = ()
    gives: str | None = None
    """The line on which it gives the other box consent."""
    distant: str | None = None
    released_by: ReleasedBy | None = None
    label: str = ""

    def __str__(self) -> str:
        return self.lever if self.side is Side.REVERSE else f"{self.lever} {self.side}"


@dataclass(frozen=True, eq=False)
class Lever:
    name: str
    kind: LeverKind
    throws: tuple[Throw, ...]
    works: str = ""
    """Its point or crossing."""
    remote: bool = False
    buttons: bool = False
    announced_when: Formula | None = None

    @property
    def clears_signals(self) -> bool:
        return self.kind in (LeverKind.SIGNAL, LeverKind.SHUNT)

    @property
    def is_signal_knob(self) -> bool:
        """It locks its route at 45°, and clears the signal at 90°."""
        return self.clears_signals and self.throws[0].side is not Side.REVERSE

    @property
    def is_signal_lever(self) -> bool:
        return self.clears_signals and not self.is_signal_knob


@dataclass(frozen=True)
class Arrival:
    treadle: str
    window: str | None
    """The entry window that is worked behind the train, if there is one."""


@dataclass(frozen=True, eq=False)
class Block:
    """The block instrument that is shared with one neighbour."""

    name: str
    line_out: str | None
    line_in: str | None
    block_window: str
    unblock_window: str
    passing_window: str
    arrivals: tuple[Arrival, ...]
    treadle_needs_signal: bool
    """A treadle counts only while the home signal is off; otherwise it is enough that its lever is over."""
    calls: bool
    line_bells: bool
    labels: Mapping[str, str]
    """By window."""
    place: Place

    @property
    def windows(self) -> list[str]:
        """Those that it has, from the train's coming to its going."""
        entries = [each.window for each in self.arrivals if each.window]
        receiving = [*entries, self.unblock_window, self.passing_window] if self.line_in else []
        return [*receiving, self.block_window] if self.line_out else receiving


@dataclass(frozen=True)
class FrameSettings:
    kind: FrameType
    catches: bool
    levers: Mapping[str, Lever]
    """Empty where the frame is to be derived."""
    blocks: Mapping[str, Block]
    consent_lines: tuple[str, ...]
    unwired: frozenset[str]
    place: Place
