"""Where each track is drawn: level runs, diagonals at 45 degrees, and a way round the back for each join."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from interlocking.drawing.clashes import Sketch, separations_for
from interlocking.drawing.diagonals import crooked_diagonals, places_on
from interlocking.drawing.distances import Room, Separation, distances
from interlocking.drawing.flyovers import Flyover, flyovers_in
from interlocking.drawing.geometry import XY, Rect
from interlocking.drawing.joins import round_the_back
from interlocking.drawing.levels import PITCH, Levels
from interlocking.drawing.pieces import Levelled, Piece, Spot, cut_into_pieces
from interlocking.plan.model import Heading, Plan


@dataclass(frozen=True)
class Layout:
    tracks: Mapping[int, list[XY]]
    """Each from its left end to its right."""
    edges: Rect
    """Of all but the ways round the back."""
    flyovers: list[Flyover]

    def leaving(self, heading: Heading) -> list[XY]:
        """Gives a track's line in the direction of the heading."""
        line = self.tracks[heading.track]
        return line if heading.rightwards else line[::-1]


def lay_out(plan: Plan, room: Room) -> Layout:
    """Places every track. A diagonal that cannot be straight gets a level of its own, and all is placed anew."""
    levelled = Levelled()
    while True:
        pieces, joined = cut_into_pieces(plan, levelled)
        # Only diagonals can share a diamond that lies on no level.
        unfit = [piece for piece in pieces if piece.is_run and not all(spot.run for spot in piece.spots)]
        if not unfit:
            sketch, unfit = _arrange(plan, pieces, room)
            if not unfit:
                return _trace(sketch, joined, room)
        for piece in unfit:
            levelled.add(piece)


def _arrange(plan: Plan, pieces: list[Piece], room: Room) -> tuple[Sketch, list[Piece]]:
    """Moves the pieces apart until nothing clashes, or until it finds diagonals that do not fit."""
    levels = Levels(pieces)
    y, separations = levels.heights(), list[Separation]()
    while True:
        sketch = Sketch(pieces, distances(plan, pieces, y, room, separations), y)
        levels.part_overlapping_runs(sketch.x)
        if levels.heights() == y:
            unfit = list(crooked_diagonals(sketch))
            if not unfit and (more := separations_for(plan, sketch, room, separations)):
                separations += more
                continue
            unfit = unfit or [each for each in pieces if not each.is_run and not places_on(sketch, each, room)]
            short = {each.row for each in unfit if sketch.x[each.spots[-1]] - sketch.x[each.spots[0]] <= 2 * PITCH}
            widened = [row for row in sorted(short) if levels.make_room_for(row, y)]
            if not widened:
                return sketch, unfit
        y, separations = levels.heights(), []


def _trace(sketch: Sketch, joined: list[tuple[Spot, Spot]], room: Room) -> Layout:
    x, y = sketch.x.values(), sketch.y.values()
    edges = Rect(min(x), min(y), max(x), max(y))
    behind = round_the_back(joined, {spot: sketch.at(spot) for spot in sketch.x}, edges)
    tracks: dict[int, list[XY]] = defaultdict(list)
    for piece in sketch.pieces:
        if piece.is_run:
            lines = [_level_line(sketch.at(a), sketch.at(b), sketch.y[piece]) for a, b in pairwise(piece.spots)]
        else:
            lines = [list(ends) for ends in pairwise(places_on(sketch, piece, room) or ())]
        lines[0] = behind.get(piece.spots[0], [])[::-1] + lines[0]
        lines[-1] = lines[-1] + behind.get(piece.spots[-1], [])
        for track, line in zip(piece.tracks, lines, strict=True):
            tracks[track] += line
    tracks = {track: [line[0], *(b for a, b in pairwise(line) if a != b)] for track, line in tracks.items()}
    return Layout(tracks, edges, flyovers_in(tracks))


def _level_line(a: XY, b: XY, level: int) -> list[XY]:
    return [a, XY(a.x + abs(a.y - level), level), XY(b.x - abs(b.y - level), level), b]
