"""How far to the right each spot lies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from typing import Protocol

from interlocking.drawing.pieces import Piece, Spot
from interlocking.drawing.spacing import Spacing
from interlocking.plan.model import NodeKind, Plan

SHORTEST_DIAGONAL, GROWTH, MOST_GROWTH = 36, 36, 504


class Room(Protocol):
    """How much room the things along the tracks take."""

    def room(self, track: int) -> int:
        """Gives the length that a level track needs."""


class _Give(IntEnum):
    """How readily a gap is stretched."""

    DIAGONAL = 0
    ROAD = 1
    POINTS = 2
    PLAIN = 3
    BERTH = 4


@dataclass
class _Gap:
    give: _Give
    left: Spot
    right: Spot
    least: int


def distances(plan: Plan, pieces: list[Piece], y: Mapping[Spot | Piece, int], room: Room) -> dict[Spot, float]:
    """Gives how far to the right each spot lies.

    Each gap is held to its least if it can be, the stiffest first. The station's tracks share what is left over.
    """
    gaps, spacing = list(_gaps(plan, pieces, y, room)), Spacing()
    for gap in gaps:
        spacing.at_least(gap.left, gap.right, gap.least)
    spots = list(dict.fromkeys(spot for gap in gaps for spot in (gap.left, gap.right)))
    berths = [gap for gap in gaps if gap.give is _Give.BERTH]
    for gap in sorted([*gaps, *_straight_roads(pieces)], key=lambda gap: gap.give):
        if gap.give < _Give.BERTH:
            spacing.at_most(gap.left, gap.right, gap.least)
    for spot in spots:
        spacing.at_least("left edge", spot, 0)
        spacing.at_least(spot, "right edge", 0)
    spacing.at_most("left edge", "right edge", spacing.position["right edge"])
    growing = berths
    for _ in range(MOST_GROWTH // GROWTH):
        growing = [gap for gap in growing if spacing.at_least(gap.left, gap.right, gap.least + GROWTH)]
        for gap in growing:
            gap.least += GROWTH
    for gap in berths:
        spacing.at_most(gap.left, gap.right, gap.least)
    return {spot: spacing.position[spot] for spot in spots}


def _gaps(plan: Plan, pieces: list[Piece], y: Mapping[Spot | Piece, int], room: Room) -> Iterator[_Gap]:
    ends = (node for node in plan.node_ahead.values() if not node.legs[1:])
    dead_ends = {plan.section_of(node.legs[0]) or plan.section_beyond(node.legs[0]) for node in ends}
    berths = {plan.section_before(signal) for signal in plan.signals.values()} - dead_ends
    for piece in pieces:
        first, last = piece.spots[0], piece.spots[-1]
        if not piece.is_run:
            yield _Gap(_Give.DIAGONAL, first, last, max(abs(y[first] - y[last]), SHORTEST_DIAGONAL))
            continue
        for track, (left, right) in zip(piece.tracks, pairwise(piece.spots), strict=True):
            climb, section = sum(abs(y[end] - y[piece]) for end in (left, right)), plan.tracks[track].section
            plain = section is not None and plan.sections[section].plain
            give = _Give.BERTH if section in berths else _Give.PLAIN
            if not plain:
                give = _Give.POINTS
            yield _Gap(give, left, right, climb + room.room(track))


def _straight_roads(pieces: list[Piece]) -> Iterator[_Gap]:
    roads: dict[str, list[Spot]] = defaultdict(list)
    for spot in (spot for piece in pieces for spot in piece.own()):
        if spot.node and spot.node.kind is NodeKind.CROSSING:
            roads[spot.node.name].append(spot)
    for one, other in (pair for spots in roads.values() for pair in pairwise(spots)):
        yield from (_Gap(_Give.ROAD, one, other, 0), _Gap(_Give.ROAD, other, one, 0))
