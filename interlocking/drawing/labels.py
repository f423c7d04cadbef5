"""Finds each label the nearest place that is free."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, pairwise, product

from interlocking.drawing.geometry import HALF, XY, Line, Rect, length_of, point_at

CELL, STEP, CLEAR_OF_TRACK = 64, 6, 9
CLOSE_RINGS = 13
HEAD_START = 2
"""How many rings around the first spot are tried before any other spot is."""


class Labels:
    def __init__(self) -> None:
        self.taken: list[Rect] = []
        self._by_cell: dict[tuple[int, int], list[Rect]] = defaultdict(list)

    def reserve(self, box: Rect) -> None:
        self.taken.append(box)
        for cell in _cells(box):
            self._by_cell[cell].append(box)

    def reserve_track(self, line: Line) -> None:
        for a, b in pairwise(line):
            if a.x == b.x or a.y == b.y:
                self.reserve(Rect(min(a.x, b.x), min(a.y, b.y), max(a.x, b.x), max(a.y, b.y)).grown(CLEAR_OF_TRACK / 2))
                continue
            for distance in range(0, int(length_of((a, b))) + STEP, STEP):
                self.reserve(Rect.around(point_at((a, b), distance), CLEAR_OF_TRACK, CLEAR_OF_TRACK))

    def place(self, near: XY, width: float, height: float, below: bool = False, or_near: Sequence[XY] = ()) -> XY:
        """Gives the centre. It goes near one of the other spots where that keeps it closer."""
        for at, down in _places(near, or_near, 1 if below else -1):
            centre = at.moved(0, down + (height / 2 + CLEAR_OF_TRACK) * (1 if down > 0 else -1))
            box = Rect.around(centre, width + 4, height + 2)
            if self._is_free(box):
                self.reserve(box)
                return centre
        raise AssertionError("the places never end")

    def nearest_free(self, centre: XY, width: float, height: float) -> XY:
        """Gives where a box is free, as near to this centre as can be. It takes no room."""
        for reach in count(0, STEP // 2):
            for right, down in ((0, -1), (0, 1), (-1, 0), (1, 0)):
                if self._is_free(
                    Rect.around(moved := centre.moved(right * reach, down * reach), width + 1, height + 1)
                ):
                    return moved
        raise AssertionError("the reach never ends")

    def _is_free(self, box: Rect) -> bool:
        return not any(box.meets(other) for cell in _cells(box) for other in self._by_cell[cell])


def _places(near: XY, others: Sequence[XY], side: int) -> Iterator[tuple[XY, float]]:
    """Gives each place to try, as a spot on a track and how far down from that.

    A label that has other spots is first kept level with one of them, so that it is not taken for its neighbour's.
    """
    for ring in range(CLOSE_RINGS if others else 0):
        for spot, its_ring in ((near, ring), *((other, ring - HEAD_START) for other in others)):
            yield from ((spot.moved(right), down) for right, down in _offsets(its_ring, side) if abs(right) <= HALF)
    for ring in count():
        yield from ((near.moved(right), down) for right, down in _offsets(ring, side))


def _offsets(ring: int, side: int) -> Iterator[tuple[float, float]]:
    """Gives the places to try for a label that are equally good.

    Along the track before away from it, so that a label is not taken for the next track's.
    """
    for away in range(ring // 3 + 1):
        along = (ring - 3 * away) * STEP
        for sign, right in product((side, -side), (-along, along) if along else (0,)):
            yield right, sign * (away * STEP + 0.1)


def _cells(box: Rect) -> Iterator[tuple[int, int]]:
    columns = range(int(box.left // CELL), int(box.right // CELL) + 1)
    return product(columns, range(int(box.top // CELL), int(box.bottom // CELL) + 1))
