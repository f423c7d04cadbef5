"""How far to the right each spot lies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from itertools import pairwise
from typing import NamedTuple, Protocol

from interlocking.drawing.geometry import HALF, TILE, whole_tiles
from interlocking.drawing.levels import Heights
from interlocking.drawing.pieces import Piece, Spot
from interlocking.drawing.spacing import Spacing
from interlocking.plan.model import Heading, NodeKind, Plan

MOST_GROWTH = 14
"""In tiles."""


class Room(Protocol):
    """How much room the things along the tracks take."""

    def room(self, track: int) -> int: ...

    def at_end(self, heading: Heading) -> int: ...

    def has_lamp(self, track: int) -> bool: ...


class Edge(Enum):
    """A side of the diagram, where the lines and joins end."""

    LEFT = auto()
    RIGHT = auto()


class Separation(NamedTuple):
    left: Spot | Edge
    right: Spot | Edge
    least: int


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


def distances(
    plan: Plan, pieces: list[Piece], y: Heights, room: Room, separations: list[Separation]
) -> dict[Spot, int]:
    """Gives how far to the right each spot lies.

    Each gap is held to its least if it can be, the stiffest first. The station's tracks share what is left over.
    """
    gaps, spacing = list(_gaps(plan, pieces, y, room)), Spacing()
    for separation in (*_as_separations(gaps), *separations):
        spacing.at_least(*separation)
    berths = [gap for gap in gaps if gap.give is _Give.BERTH]
    for gap in sorted([*gaps, *_straight_roads(pieces)], key=lambda gap: gap.give):
        if gap.give < _Give.BERTH:
            spacing.at_most(gap.left, gap.right, gap.least)
    spacing.at_most(Edge.LEFT, Edge.RIGHT, spacing.position[Edge.RIGHT])
    growing = berths
    for _ in range(MOST_GROWTH):
        growing = [gap for gap in growing if spacing.at_least(gap.left, gap.right, gap.least + TILE)]
        for gap in growing:
            gap.least += TILE
    for gap in berths:
        spacing.at_most(gap.left, gap.right, gap.least)
    x = {spot: spacing.position[spot] for gap in gaps for spot in (gap.left, gap.right)}
    for piece in pieces:
        ends = (piece.spots[0], Edge.LEFT), (piece.spots[-1], Edge.RIGHT)
        x |= {spot: spacing.position[edge] for spot, edge in ends if spot.leads_out}
    return x


def hard_gaps(plan: Plan, pieces: list[Piece], y: Heights, room: Room) -> list[Separation]:
    """Gives the least distances that the tracks themselves need."""
    return _as_separations(list(_gaps(plan, pieces, y, room)))


def _as_separations(gaps: list[_Gap]) -> list[Separation]:
    lefts, rights = dict.fromkeys(gap.left for gap in gaps), dict.fromkeys(gap.right for gap in gaps)
    return [
        *(Separation(gap.left, gap.right, gap.least) for gap in gaps),
        *(Separation(Edge.LEFT, spot, 0) for spot in lefts if spot not in rights),
        *(Separation(spot, Edge.RIGHT, 0) for spot in rights if spot not in lefts),
    ]


def _gaps(plan: Plan, pieces: list[Piece], y: Heights, room: Room) -> Iterator[_Gap]:
    ends = (node for node in plan.node_ahead.values() if not node.legs[1:])
    dead_ends = {plan.section_of(node.legs[0]) or plan.section_beyond(node.legs[0]) for node in ends}
    berths = {plan.section_before(signal) for signal in plan.signals.values()} - dead_ends
    for piece in pieces:
        first, last = piece.spots[0], piece.spots[-1]
        if not piece.is_run:
            yield _Gap(_Give.DIAGONAL, first, last, whole_tiles(max(abs(y[first] - y[last]), 1)))
            continue
        for track, (left, right) in zip(piece.tracks, pairwise(piece.spots), strict=True):
            climb, section = sum(abs(y[end] - y[piece]) for end in (left, right)), plan.tracks[track].section
            plain = section is not None and plan.sections[section].plain
            give = _Give.BERTH if section in berths else _Give.PLAIN
            if not plain:
                give = _Give.POINTS
            least = whole_tiles(climb) + room.room(track)
            # A track that is led round the back leaves by the middle of a tile, as a join does.
            if None in (left.node, right.node) and least % TILE != sum(map(_off_centre, (left, right))):
                least += HALF
            yield _Gap(give, left, right, least)


def _off_centre(spot: Spot) -> int:
    return HALF if spot.node and spot.node.kind is NodeKind.JOINT else 0


def _straight_roads(pieces: list[Piece]) -> Iterator[_Gap]:
    roads: dict[str, list[Spot]] = defaultdict(list)
    for spot in (spot for piece in pieces for spot in piece.own()):
        if spot.node and spot.node.kind is NodeKind.CROSSING:
            roads[spot.node.name].append(spot)
    for one, other in (pair for spots in roads.values() for pair in pairwise(spots)):
        yield from (_Gap(_Give.ROAD, one, other, 0), _Gap(_Give.ROAD, other, one, 0))
