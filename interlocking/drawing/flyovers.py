"""Where tracks cross without meeting."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from interlocking.drawing.geometry import XY, Line

REACH = 15


class Flyover(NamedTuple):
    at: XY
    track: int
    """The one that lies on top."""
    deck: Line


def flyovers_in(tracks: Mapping[int, Line]) -> list[Flyover]:
    """Gives a bridge for each sloping track where it crosses another. Tracks that only end together meet at a node."""
    segments = [(number, a, b) for number, line in tracks.items() for a, b in pairwise(line)]
    found: dict[XY, Flyover] = {}
    for number, a, b in (segment for segment in segments if segment[1].y != segment[2].y):
        left, right = sorted((a.x, b.x))
        for _, c, d in segments:
            if (c.x < left and d.x < left) or (c.x > right and d.x > right):
                continue
            if (at := crossing_of((a, b), (c, d))) and not {a, b} & {c, d}:
                across, down = (REACH * (end - start) / math.dist(a, b) for start, end in zip(a, b, strict=True))
                found.setdefault(at, Flyover(at, number, [at.moved(-across, -down), at.moved(across, down)]))
    return list(found.values())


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
