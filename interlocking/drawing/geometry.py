"""Points, boxes and lines in the drawing. Y runs downwards."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

FLYOVER_REACH = 18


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


def flyovers(lines: Sequence[Line], meeting: Collection[XY]) -> list[Line]:
    """Gives the part of each sloping line that lies around where it crosses another without meeting it."""
    segments = [pair for line in lines for pair in pairwise(line)]
    found: dict[XY, Line] = {}
    for a, b in (segment for segment in segments if segment[0].y != segment[1].y):
        for c, d in segments:
            across = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x)
            if abs(across) > 1 and not {a, b} & {c, d}:
                here = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / across
                there = ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / across
                at = XY(round(a.x + here * (b.x - a.x)), round(a.y + here * (b.y - a.y)))
                if 0 <= here <= 1 and 0 <= there <= 1 and all(math.dist(at, place) > 2 for place in meeting):
                    right, down = (
                        FLYOVER_REACH * (end - start) / math.dist(a, b) for start, end in zip(a, b, strict=True)
                    )
                    found.setdefault(at, [at.moved(-right, -down), at.moved(right, down)])
    return list(found.values())


def text_width(text: str, size: float) -> float:
    """Estimates a text's width, on the safe side for the widest of the usual sans-serif fonts."""

    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "MWmw@%":
            return 1.05
        if letter in "ijlI.,:;'!-/ ":
            return 0.4
        return 0.78 if letter.isupper() or not letter.isalnum() else 0.66

    return size * sum(map(ems, text))
