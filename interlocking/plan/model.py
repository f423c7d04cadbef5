"""A station's track as a graph: tracks between nodes, and the passages that a node offers."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from interlocking.text.mistakes import Place


class Position(StrEnum):
    NORMAL = "normal"
    REVERSE = "reverse"

    @property
    def other(self) -> Position:
        return Position.REVERSE if self is Position.NORMAL else Position.NORMAL


class Hand(StrEnum):
    """Which way a point leads, seen from its toe."""

    LEFT = "left"
    RIGHT = "right"

    @property
    def other(self) -> Hand:
        return Hand.RIGHT if self is Hand.LEFT else Hand.LEFT


class NodeKind(StrEnum):
    JOINT = "joint"
    BUFFER = "buffer"
    LINE = "line"
    JOIN = "join"
    POINT = "point"
    DIAMOND = "diamond"
    SINGLE_SLIP = "single-slip"
    DOUBLE_SLIP = "double-slip"
    DERAILER = "derailer"
    PLATFORM = "platform"
    CROSSING = "crossing"
    DISTANT = "distant"
    TREADLE = "treadle"


class Heading(NamedTuple):
    """A track and a direction along it."""

    track: int
    rightwards: bool

    @property
    def back(self) -> Heading:
        return Heading(self.track, not self.rightwards)


@dataclass(frozen=True)
class Track:
    row: int
    section: str | None
    """None outside the station, and for the piece without length between a joint and a row's end."""


@dataclass(frozen=True)
class Lie:
    """A position of a point, as one of its machines needs it."""

    machine: str
    point: str
    position: Position


@dataclass(frozen=True)
class Node:
    kind: NodeKind
    name: str
    legs: tuple[Heading, ...]
    """The headings that leave the node."""


@dataclass(frozen=True)
class Passage:
    to: Heading
    needs: tuple[Lie, ...] = ()


@dataclass(frozen=True)
class Machine:
    """One set of blades, or one derailer."""

    name: str
    point: str
    kind: NodeKind
    section: str
    reverse_hand: Hand | None
    place: Place


@dataclass(frozen=True)
class Point:
    """The machines that are worked together."""

    name: str
    machines: tuple[Machine, ...]

    @property
    def sections(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(machine.section for machine in self.machines))

    @property
    def place(self) -> Place:
        return self.machines[0].place


@dataclass(frozen=True)
class Signal:
    name: str
    heading: Heading
    """The signal stands at the end of this track, facing a train that runs along it."""
    place: Place


class BoardKind(StrEnum):
    BOARD = "board"
    LANTERN = "lantern"
    """A stop lantern, which is lit."""


@dataclass(frozen=True)
class Board:
    """A fixed sign beside the track. It is no part of the graph, so it changes no route and no length."""

    kind: BoardKind
    name: str
    heading: Heading
    """It stands at the end of this track, facing a train that runs along it."""
    place: Place

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


@dataclass(frozen=True)
class Section:
    name: str
    plain: bool
    """Without points, derailers or diamonds."""
    place: Place


@dataclass(frozen=True)
class Plan:
    tracks: tuple[Track, ...]
    node_ahead: Mapping[Heading, Node]
    passages: Mapping[Heading, tuple[Passage, ...]]
    signal_ahead: Mapping[Heading, Signal]
    signals: Mapping[str, Signal]
    sections: Mapping[str, Section]
    points: Mapping[str, Point]
    machines: Mapping[str, Machine]
    lines: tuple[str, ...]
    boards: tuple[Board, ...]

    def section_of(self, heading: Heading) -> str | None:
        return self.tracks[heading.track].section

    def section_beyond(self, heading: Heading) -> str | None:
        """Gives the section across the joint at the end of `heading`; None at a line or a buffer."""
        seen = set()
        while (onward := self.passages[heading]) and (heading := onward[0].to) not in seen:
            if section := self.section_of(heading):
                return section
            seen.add(heading)
        return None

    def section_behind(self, signal: Signal) -> str | None:
        """Gives the section that a train enters as it passes the signal."""
        return self.section_beyond(signal.heading)

    def section_before(self, signal: Signal) -> str | None:
        """Gives the section in which a train waits at the signal."""
        return self.section_beyond(self.passages[signal.heading][0].to.back)

    @cached_property
    def ways_in(self) -> dict[str, Heading]:
        """The heading by which a train comes in, by line."""
        return {node.name: node.legs[0] for node in self.node_ahead.values() if node.kind is NodeKind.LINE}

    @cached_property
    def lantern_ahead(self) -> dict[Heading, Board]:
        return {board.heading: board for board in self.boards if board.kind is BoardKind.LANTERN}

    def marked(self, kind: NodeKind) -> list[str]:
        """Gives the names of the nodes of one kind."""
        return list(dict.fromkeys(node.name for node in self.node_ahead.values() if node.kind is kind))

    def nodes_named(self, kind: NodeKind, name: str) -> list[Node]:
        """Gives the nodes of one kind and name. A crossing has one on each of its tracks."""
        return list(dict.fromkeys(node for node in self.node_ahead.values() if (node.kind, node.name) == (kind, name)))

    def marks_on(self, way: Iterable[Heading], kind: NodeKind) -> set[str]:
        return {node.name for heading in way if (node := self.node_ahead[heading]).kind is kind}

    def reach(self, heading: Heading, ends: Container[Heading] = ()) -> list[Heading]:
        """Gives wherever a train can get from here without turning back or leaving one of `ends`, nearest first."""
        found, seen = [heading], {heading}
        for each in found:
            onward = [way.to for way in self.passages[each] if each not in ends and way.to not in seen]
            seen.update(onward)
            found += onward
        return found

    def plain_way(self, heading: Heading) -> list[Heading]:
        """Gives the track from here up to a signal that faces this way, a point, a line or a buffer."""
        way = [heading]
        while way[-1] not in self.signal_ahead and len(self.node_ahead[way[-1]].legs) == 2:
            (onward,) = self.passages[way[-1]]
            if onward.needs or onward.to == heading:
                break
            way.append(onward.to)
        return way

    def line_sections(self, line: str) -> tuple[str, ...]:
        """Gives the sections from the boundary up to the first signal or points."""
        return tuple(dict.fromkeys(filter(None, map(self.section_of, self.plain_way(self.ways_in[line])))))

    def guarding_signal(self, heading: Heading) -> Signal | None:
        """Gives the signal that a train here comes to before any point."""
        return self.signal_ahead.get(self.plain_way(heading)[-1])

    def is_unguarded(self, heading: Heading) -> bool:
        """Gives whether a train here comes to points with no signal before them."""
        last = self.plain_way(heading)[-1]
        return last not in self.signal_ahead and any(
            way.needs or len(self.node_ahead[last].legs) > 2 for way in self.passages[last]
        )

    def point_named(self, name: str) -> Point | None:
        """Finds a point by its own name, or by the name of one of its machines."""
        return self.points.get(self.machines[name].point if name in self.machines else name)

    def hand(self, name: str, position: Position) -> Hand | None:
        """Gives which way a machine, or a point whose machines agree, leads in that position."""
        machines = (self.machines[name],) if name in self.machines else self.points[name].machines
        hands = {machine.reverse_hand for machine in machines} - {None}
        hand = hands.pop() if len(hands) == 1 else None
        return hand.other if hand and position is Position.NORMAL else hand

    def position_named(self, name: str, word: str) -> Position:
        """Gives the position that a user means by normal, reverse, left or right."""
        for position in Position:
            if word.lower() in (position, self.hand(name, position)):
                return position
        if word.lower() in tuple(Hand):
            raise ValueError(f"point {name} has no single left and right; write normal or reverse")
        raise ValueError(f'"{word}" is not a position; write normal, reverse, left or right')
