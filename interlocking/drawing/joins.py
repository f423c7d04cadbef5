"""The ways round the back, by which two joined ends reach each other outside all else."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.drawing.geometry import TILE, XY, Rect
from interlocking.drawing.levels import PITCH
from interlocking.drawing.pieces import Spot

CORNER = 11
"""Leaves a straight piece in a turn between two sidings that are one tile apart."""


def round_the_back(joined: list[tuple[Spot, Spot]], at: Mapping[Spot, XY], edges: Rect) -> dict[Spot, list[XY]]:
    """Gives each joined spot its part of the way to the other. Shorter ways lie within longer ones."""

    def shortness(pair: tuple[Spot, Spot]) -> tuple[bool, float]:
        a, b = (at[spot] for spot in pair)
        return (False, abs(a.y - b.y)) if a.x == b.x else (True, -a.y - b.y)

    parts = {}
    for ring, pair in enumerate(sorted(joined, key=shortness), start=1):
        a, b = (at[spot] for spot in pair)
        turn_at = (a.y + b.y) / 2 if a.x == b.x else edges.bottom + PITCH + (ring - 1) * TILE
        for spot, end in zip(pair, (a, b), strict=True):
            out, down = 1 if end.x == edges.right else -1, 1 if turn_at > end.y else -1
            side = end.x + out * ring * TILE
            parts[spot] = [XY(side - out * CORNER, end.y), XY(side, end.y + down * CORNER)]
            if a.x != b.x:
                bottom = [XY(side - out * CORNER, turn_at), XY((a.x + b.x) / 2, turn_at)]
                parts[spot] += [XY(side, turn_at - CORNER), *bottom]
        if a.x == b.x:
            # They meet at a corner, as another way may cross theirs anywhere between.
            parts[pair[0]].append(parts[pair[1]][-1])
    return parts
