"""Points, boxes and lines in the drawing. Y runs downwards."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

TILE = 36
HALF = TILE // 2
BESIDE_TRACK = 35
"""How far a signal and its name reach from their track."""
BOLD = 1.1
"""How much wider bold letters are."""


class XY(NamedTuple):
    x: float
    y: float

    def moved(self, right: float, down: float = 0) -> XY:
        return XY(self.x + right, self.y + down)


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(centre: XY, width: float, height: float) -> Rect:
        return Rect(centre.x - width / 2, centre.y - height / 2, centre.x + width / 2, centre.y + height / 2)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> XY:
        return XY((self.left + self.right) / 2, (self.top + self.bottom) / 2)

    def grown(self, margin: float) -> Rect:
        return Rect(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def meets(self, other: Rect) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


Line = Sequence[XY]


def length_of(line: Line) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(line))


def point_at(line: Line, distance: float) -> XY:
    for a, b in pairwise(line):
        if 0 < (step := math.dist(a, b)) >= distance:
            return XY(a.x + (b.x - a.x) * distance / step, a.y + (b.y - a.y) * distance / step)
        distance -= step
    return line[-1]


def part_of(line: Line, start: float, end: float) -> list[XY]:
    corners, run = [], 0.0
    for a, b in pairwise(line):
        run += math.dist(a, b)
        corners += [b] if start < run < end else []
    return [point_at(line, start), *corners, point_at(line, end)]


def crossing_of(one: tuple[XY, XY], other: tuple[XY, XY]) -> XY | None:
    """Gives where two straight lines that are not parallel cross or touch."""
    (a, b), (c, d) = one, other
    across = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x)
    if abs(across) < 1:
        return None
    here = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / across
    there = ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / across
    if 0 <= here <= 1 and 0 <= there <= 1:
        return XY(round(a.x + here * (b.x - a.x)), round(a.y + here * (b.y - a.y)))
    return None


def whole_tiles(length: float) -> int:
    return TILE * max(0, math.ceil(length / TILE))


def text_width(text: str, size: float) -> float:
    """Estimates a text's width, on the safe side for the widest of the usual sans-serif fonts."""

    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "MWmw@%":
            return 1.05
        if letter in "ijlI.,:;'!-/ ":
            return 0.4
        return 0.78 if letter.isupper() or not letter.isalnum() else 0.66

    return size * sum(map(ems, text))
