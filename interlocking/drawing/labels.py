"""Finds each label the nearest place that is free."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import count, product

from interlocking.drawing.geometry import XY, Line, Rect, length_of, point_at

CELL, STEP, CLEAR_OF_TRACK = 64, 6, 9


class Labels:
    def __init__(self) -> None:
        self.taken: list[Rect] = []
        self._by_cell: dict[tuple[int, int], list[Rect]] = defaultdict(list)

    def reserve(self, box: Rect) -> None:
        self.taken.append(box)
        for cell in _cells(box):
            self._by_cell[cell].append(box)

    def reserve_track(self, line: Line) -> None:
        for distance in range(0, int(length_of(line)) + STEP, STEP):
            self.reserve(Rect.around(point_at(line, distance), CLEAR_OF_TRACK, CLEAR_OF_TRACK))

    def place(self, near: XY, width: float, height: float, below: bool = False) -> XY:
        """Gives the centre."""
        for right, down in _offsets(-1 if not below else 1):
            centre = near.moved(right, down + (height / 2 + CLEAR_OF_TRACK) * (1 if down > 0 else -1))
            box = Rect.around(centre, width + 4, height + 2)
            if self._is_free(box):
                self.reserve(box)
                return centre
        raise AssertionError("the offsets never end")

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


def _offsets(side: int) -> Iterator[tuple[float, float]]:
    """Gives the places to try for a label.

    Along the track before away from it, so that a label is not taken for the next track's.
    """
    for ring in count():
        for away in range(ring // 3 + 1):
            for sign, along in product((side, -side), (-1, 1)):
                yield along * (ring - 3 * away) * STEP, sign * (away * STEP + 0.1)


def _cells(box: Rect) -> Iterator[tuple[int, int]]:
    columns = range(int(box.left // CELL), int(box.right // CELL) + 1)
    return product(columns, range(int(box.top // CELL), int(box.bottom // CELL) + 1))
