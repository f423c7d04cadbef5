"""Whether a diagonal can be drawn straight, and where its joints then lie."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from interlocking.drawing.clashes import Sketch
from interlocking.drawing.distances import Room
from interlocking.drawing.geometry import HALF, TILE, XY
from interlocking.drawing.pieces import Piece, Spot


def crooked_diagonals(sketch: Sketch) -> Iterator[Piece]:
    """Gives those that are not at 45 degrees, or whose diamond has no proper place."""
    diagonals = [piece for piece in sketch.pieces if not piece.is_run]
    leaving = Counter(leg for piece in diagonals for leg in _legs(sketch, piece))
    for piece in diagonals:
        a, b = sketch.at(piece.spots[0]), sketch.at(piece.spots[-1])
        is_misplaced = any(
            not spot.run and (leaving[spot, way] > 1 or sketch.y[spot] % TILE or sketch.is_near_a_run(sketch.at(spot)))
            for spot, way in _legs(sketch, piece)
        )
        if is_misplaced or b.x - a.x != abs(b.y - a.y):
            yield piece


def _legs(sketch: Sketch, piece: Piece) -> list[tuple[Spot, tuple[bool, bool]]]:
    """Gives each end, with whether the diagonal leaves it rightwards and downwards."""
    first, last = piece.spots[0], piece.spots[-1]
    falls = sketch.y[last] > sketch.y[first]
    return [(first, (True, falls)), (last, (False, not falls))]


def places_on(sketch: Sketch, piece: Piece, room: Room) -> list[XY] | None:
    """Gives where a diagonal's spots lie, evenly and on no other track; None if they and its lamps do not fit."""
    a, b = sketch.at(piece.spots[0]), sketch.at(piece.spots[-1])
    down, crossings = 1 if b.y > a.y else -1, sketch.crossings_of(a, b)
    free = [at for step in range(HALF, round(b.x - a.x), HALF) if (at := a.moved(step, down * step)) not in crossings]
    is_spot = [each for track in piece.tracks for each in ([False, True] if room.has_lamp(track) else [True])][:-1]
    if len(is_spot) > len(free):
        return None
    share = len(free) / max(1, len(is_spot))
    return [a, *(free[int((index + 0.5) * share)] for index, each in enumerate(is_spot) if each), b]
