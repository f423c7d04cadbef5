"""Where tracks cross without meeting."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from interlocking.drawing.geometry import XY, Line, crossing_of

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
