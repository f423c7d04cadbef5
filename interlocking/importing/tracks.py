"""Pieces that several formats need: things along a track by their distance, and slips with a machine at each end."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from itertools import pairwise

from interlocking.importing.graph import (
    NORMAL,
    REVERSE,
    TOE,
    GraphNode,
    GraphNodeKind,
    GraphPort,
    ImportedLayout,
    ImportedSignal,
)

JOINT_AHEAD, JOINT_BEHIND = 60, 20
"""Metres from a signal, within which a joint counts as its own."""


@dataclass
class MeasuredTrack:
    """A track on which things are put by their distance, which runs from its first port to its last."""

    layout: ImportedLayout
    _things: list[tuple[float, GraphPort]] = field(default_factory=list)
    _left_by: dict[GraphPort, GraphPort] = field(default_factory=dict)
    _signals: list[tuple[float, bool, ImportedSignal]] = field(default_factory=list)
    _joints: dict[float, GraphNode] = field(default_factory=dict)
    _places: list[float] = field(default_factory=list)
    """In order, where anything but a road lies."""

    def put(self, at: float, entered_by: GraphPort, left_by: GraphPort | None = None) -> None:
        self._things.append((at, entered_by))
        self._left_by[entered_by] = left_by or entered_by.opposite
        index = bisect_left(self._places, at)
        if entered_by.node.kind is not GraphNodeKind.ROAD and self._places[index : index + 1] != [at]:
            self._places.insert(index, at)

    def put_joint(self, at: float) -> GraphNode:
        node = self._joints.get(at)
        if not node:
            node = self.layout.add()
            node.is_joint = True
            self._joints[at] = node
            self.put(at, node[0])
        return node

    def put_signal(self, at: float, forwards: bool, signal: ImportedSignal) -> None:
        self._signals.append((at, forwards, signal))

    def lay(self, first: tuple[float, GraphPort], last: tuple[float, GraphPort], eastwards: float) -> None:
        """Connects all that was put on it, in order, between its two ends."""
        for at, forwards, signal in self._signals:
            leg = 0 if forwards else 1
            node = self._joint_for(at, forwards, leg)
            if not node:
                node = self.layout.add()
                self.put(at, node[0])
            node.signals[leg] = signal
        for node in (port.node for at, port in self._things if not first[0] <= at <= last[0]):
            for name in [each.name or each.key for each in node.signals.values()] or [node.name or node.key]:
                self.layout.assume("the end of its track for what lies beyond that", name or "a joint")
        stops = [first, *sorted(self._things, key=lambda thing: thing[0]), last]
        for (at, port), (then, next_port) in pairwise(stops):
            length = max(then - at, 0)
            self.layout.connect(self._left_by.get(port, port), next_port, length, east=eastwards * length)

    def _joint_for(self, at: float, forwards: bool, leg: int) -> GraphNode | None:
        """Gives the nearest joint that can take a signal here, with nothing but roads between."""
        places = self._places[max(bisect_left(self._places, at) - 1, 0) : bisect_right(self._places, at) + 1]
        for place in sorted(places, key=lambda each: abs(each - at)):
            node = self._joints.get(place)
            in_reach = -JOINT_BEHIND <= (place - at if forwards else at - place) <= JOINT_AHEAD
            if node and in_reach and leg not in node.signals:
                return node
        return None


def legs_of(point: GraphNode, first_is_normal: bool) -> tuple[GraphPort, GraphPort]:
    return (point[NORMAL], point[REVERSE]) if first_is_normal else (point[REVERSE], point[NORMAL])


def lay_double_slip(layout: ImportedLayout, one: GraphNode, other: GraphNode) -> None:
    """Lays a double slip as two points, toe to toe. Each chooses the leg at its own end."""
    layout.connect(one[TOE], other[TOE], section=one.section)
    layout.together.append([one, other])


def lay_single_slip(
    layout: ImportedLayout, straight: tuple[GraphPort, GraphPort], curved: tuple[GraphPort, GraphPort]
) -> tuple[GraphPort, GraphPort]:
    """Lays a single slip between two points that face each other, and gives the far ends of their straight ways."""
    one, other = (port.node for port in straight)
    crossed = layout.add_crossed(GraphNodeKind.DIAMOND, f"{one.name}x", f"{one.key}x", one.section)
    layout.connect(*curved, section=one.section)
    for port, diamond in zip(straight, crossed, strict=True):
        layout.connect(port, diamond[0], section=one.section)
    layout.together.append([one, other, *crossed])
    return crossed[0][1], crossed[1][1]
