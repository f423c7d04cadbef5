"""What a panel and the equipment mean for the rest of a station, in terms that need no knowledge of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from interlocking.plan.model import Heading
from interlocking.station.choices import Signalling, Way


@dataclass(frozen=True)
class PanelTraits:
    """What the rest of the station needs to know of its panel."""

    name: str
    has_levers: bool = False
    """Levers hold the routes of its worked signals."""
    keeps_locks: bool = False
    """What it has locked outlasts a stop, so it need not wait for trains at the next start."""
    hand_signals: bool = False
    """Its signaller waves on a train that has turned back with no signal before the points."""
    points_run_by_themselves: bool = False
    has_end_buttons: bool = False
    track_circuits: bool = True
    """Whether a section has one, where its table does not say."""
    signalling: Signalling = Signalling.NS1954
    one_way_advice: str = 'give the line runs = "out"'
    """How to say that no train comes in from a line."""


class HandshakeKind(Enum):
    """How two boxes agree on a train."""

    DIRECTION = auto()
    REPORTING = auto()
    BLOCKING = auto()


@dataclass(frozen=True)
class Boundary:
    """Where the box meets a neighbour. The names of the contacts across it begin with its kind and name."""

    kind: str
    name: str
    line_out: str | None
    line_in: str | None
    handshake: HandshakeKind | None = None
    ways: tuple[Way, ...] = ()
    """The ways in which trains run under that handshake."""
    tells_aspects: bool = False
    """Each side says whether its first signal shows proceed."""
    optional: tuple[str, ...] = ()
    """The contacts that the neighbour need not have."""

    @property
    def prefix(self) -> str:
        return f"{self.kind}.{self.name}"


@dataclass(frozen=True)
class OpenLine:
    """The track from a boundary up to the first worked signal that faces it, or else the first points."""

    name: str
    inward: tuple[Heading, ...]
    sections: tuple[str, ...]
    """From the boundary inwards."""

    def leads_out(self, headings: frozenset[Heading]) -> bool:
        return any(each.back in headings for each in self.inward)


@dataclass(frozen=True)
class Fitted:
    """What has been read for a panel or a kind of equipment, and what that means for the rest of the station."""

    things: Mapping[type, Mapping[str, Any]] = field(default_factory=dict)
    """Its own settings, by their class and name. `Station.all` gives them back."""
    locked_points: tuple[str, ...] = ()
    """Those that are worked by hand, and that a lock holds normal."""
    boundaries: tuple[Boundary, ...] = ()
    open_lines: tuple[OpenLine, ...] = ()
    one_way: Mapping[str, Way] = field(default_factory=dict)
    line_labels: Mapping[str, str] = field(default_factory=dict)
    quiet_lines: tuple[str, ...] = ()
    """Those that simulated traffic keeps off."""
