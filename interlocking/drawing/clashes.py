"""Finds where a sloping track would run along another or through something, and what must move aside.

Everything hangs on one spot, and moves with it. So a clash is mended by keeping two spots a distance apart. Such
demands never lead round in a circle, and then one of the two orders is always possible.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial
from itertools import combinations, count, pairwise
from typing import NamedTuple

from interlocking.drawing.distances import Edge, Room, Separation, hard_gaps
from interlocking.drawing.geometry import BESIDE_TRACK, HALF, TILE, XY, Rect, crossing_of
from interlocking.drawing.levels import Heights
from interlocking.drawing.pieces import Piece, Spot
from interlocking.drawing.spacing import Spacing
from interlocking.plan.model import Heading, NodeKind, Plan

CLEARANCE = 6
"""From the middle of a track to what it passes."""
NODE_REACH = HALF - CLEARANCE


class Slope(NamedTuple):
    """A stretch at 45 degrees, from left to right."""

    spots: tuple[Spot, ...]
    """Those that it ends in. It hangs on the first."""
    left: XY
    right: XY

    def moved(self, right: int) -> Slope:
        return Slope(self.spots, self.left.moved(right), self.right.moved(right))

    def x_at(self, y: float) -> float:
        return self.left.x + (y - self.left.y) * (1 if self.right.y > self.left.y else -1)

    @property
    def top(self) -> float:
        return min(self.left.y, self.right.y)

    @property
    def bottom(self) -> float:
        return max(self.left.y, self.right.y)


class Level(NamedTuple):
    """The level part of a run."""

    run: Piece
    y: int
    left: int
    right: int


class _Obstacle(NamedTuple):
    spot: Spot
    box: Rect
    """With its clearance."""


class Sketch:
    """The pieces where they lie for now."""

    def __init__(self, pieces: list[Piece], x: Mapping[Spot, int], y: Heights) -> None:
        self.pieces, self.x, self.y = pieces, x, y
        self.slopes: list[Slope] = []
        self.levels: list[Level] = []
        for piece in pieces:
            first, last = piece.spots[0], piece.spots[-1]
            if not piece.is_run:
                self.slopes.append(Slope((first, last), self.at(first), self.at(last)))
                continue
            level = Level(piece, y[piece], x[first] + self.climb(first, piece), x[last] - self.climb(last, piece))
            self.levels.append(level)
            if y[first] != level.y:
                self.slopes.append(Slope((first,), self.at(first), XY(level.left, level.y)))
            if y[last] != level.y:
                self.slopes.append(Slope((last,), XY(level.right, level.y), self.at(last)))

    def at(self, spot: Spot) -> XY:
        return XY(self.x[spot], self.y[spot])

    def climb(self, spot: Spot, run: Piece) -> int:
        return abs(self.y[spot] - self.y[run])

    def is_near_a_run(self, at: XY) -> bool:
        return any(abs(each.y - at.y) <= HALF and each.left - HALF <= at.x <= each.right + HALF for each in self.levels)

    def crossings_of(self, left: XY, right: XY) -> set[XY]:
        """Gives where other tracks cross or touch a slope."""
        others = [(each.left, each.right) for each in self.slopes]
        others += ((XY(each.left, each.y), XY(each.right, each.y)) for each in self.levels)
        return {at for other in others if (at := crossing_of((left, right), other))}


def separations_for(plan: Plan, sketch: Sketch, room: Room, so_far: list[Separation]) -> list[Separation]:
    """Gives further demands that mend the clashes of a sketch. It has none if there are no demands."""
    clashes, spurs = list(_clashes(plan, sketch, room)), list(_crossed_spurs(sketch))
    if not clashes and not spurs:
        return []
    order, straight = Spacing(), Spacing()
    for left, right, least in (*hard_gaps(plan, sketch.pieces, sketch.y, room), *so_far):
        order.at_least(left, right, 1)
        straight.at_least(left, right, least)
    for slope in (slope for slope in sketch.slopes if len(slope.spots) == 2):
        straight.at_most(slope.spots[0], slope.spots[1], round(slope.right.x - slope.left.x))
    found: list[Separation] = []
    mended: set[frozenset[Hashable]] = set()

    def demand(separation: Separation) -> bool:
        if not order.at_least(separation.left, separation.right, 1):
            return False
        straight.at_least(*separation)
        found.append(separation)
        return True

    for separation in spurs:
        if straight.allows(*separation):
            demand(separation)
    # A spur that is passed by takes its clashes with it, so the others wait for the next sketch.
    for ways in () if found else clashes:
        if (pair := frozenset(ways[0][:2])) not in mended:
            mended.add(pair)
            next(way for way in sorted(ways, key=lambda way: not straight.allows(*way)) if demand(way))
    return found


def _crossed_spurs(sketch: Sketch) -> Iterator[Separation]:
    """Gives the demands by which a slope would pass beyond the buffer of a run that it now crosses."""
    for level in sketch.levels:
        first, last = level.run.spots[0], level.run.spots[-1]
        for slope in sketch.slopes:
            if slope.top < level.y < slope.bottom and level.left <= (x := round(slope.x_at(level.y))) <= level.right:
                anchor = slope.spots[0]
                if last.is_buffer:
                    yield Separation(last, anchor, TILE + sketch.x[anchor] - x)
                if first.is_buffer:
                    yield Separation(anchor, first, TILE + x - sketch.x[anchor])


def _clashes(plan: Plan, sketch: Sketch, room: Room) -> Iterator[list[Separation]]:
    """Gives the two ways to mend each clash, the smaller move first."""
    obstacles = list(_obstacles(plan, sketch, room))
    for slope in sketch.slopes:
        for spot, box in obstacles:
            if spot not in slope.spots and _runs_through(box, slope):
                yield _ways_apart(sketch, slope, spot, partial(_runs_through, box))
    for slope, other in combinations(sketch.slopes, 2):
        if _fouls(sketch, other, slope):
            yield _ways_apart(sketch, slope, other.spots[0], partial(_fouls, sketch, other))


def _ways_apart(sketch: Sketch, slope: Slope, spot: Spot, clashes: Callable[[Slope], bool]) -> list[Separation]:
    right, left = (next(move for move in count(TILE, TILE) if not clashes(slope.moved(way * move))) for way in (1, -1))
    anchor, ahead = slope.spots[0], sketch.x[slope.spots[0]] - sketch.x[spot]
    other = spot if not spot.leads_out else Edge.LEFT if ahead >= 0 else Edge.RIGHT
    ways = [Separation(other, anchor, ahead + right), Separation(anchor, other, left - ahead)]
    return ways if right < left else ways[::-1]


def _runs_through(box: Rect, slope: Slope) -> bool:
    if slope.right.x <= box.left or slope.left.x >= box.right:
        return False
    top, bottom = max(box.top, slope.top), min(box.bottom, slope.bottom)
    across = slope.x_at(top), slope.x_at(bottom)
    return top < bottom and min(across) < box.right and max(across) > box.left


def _fouls(sketch: Sketch, one: Slope, other: Slope) -> bool:
    """Gives whether two slopes lie on each other, or cross where no bridge fits."""
    top, bottom = max(one.top, other.top), min(one.bottom, other.bottom)
    if top > bottom or one.right.x < other.left.x or other.right.x < one.left.x or set(one.spots) & set(other.spots):
        return False
    if at := crossing_of((one.left, one.right), (other.left, other.right)):
        return at.y - top <= HALF or bottom - at.y <= HALF or sketch.is_near_a_run(at)
    return one.x_at(top) == other.x_at(top)


def _obstacles(plan: Plan, sketch: Sketch, room: Room) -> Iterator[_Obstacle]:
    def obstacle(spot: Spot, y: int, start: float, end: float, reach: float) -> _Obstacle:
        left, right = sorted((sketch.x[spot] + start, sketch.x[spot] + end))
        return _Obstacle(spot, Rect(left, y - reach, right, y + reach).grown(CLEARANCE))

    for piece in sketch.pieces:
        if not piece.is_run:
            if not (last := piece.spots[-1]).run:
                yield obstacle(last, sketch.y[last], -NODE_REACH, NODE_REACH, NODE_REACH)
            continue
        y = sketch.y[piece]
        for track, (left, right) in zip(piece.tracks, pairwise(piece.spots), strict=True):
            ends = Heading(track, False), Heading(track, True)
            for spot, end, inwards in ((left, ends[0], 1), (right, ends[1], -1)):
                if spot.run is piece and spot.node:
                    length = room.at_end(end)
                    if end in plan.signal_ahead or spot.node.kind is NodeKind.DISTANT:
                        yield obstacle(spot, y, 0, inwards * length, BESIDE_TRACK)
                    else:
                        yield obstacle(spot, y, 0, inwards * max(0, length - CLEARANCE), min(length, NODE_REACH))
            if room.has_lamp(track):
                start = sketch.climb(left, piece) + room.at_end(ends[0])
                length = room.room(track) - sum(map(room.at_end, ends))
                yield obstacle(left, y, start + CLEARANCE, start + length - CLEARANCE, 0)
