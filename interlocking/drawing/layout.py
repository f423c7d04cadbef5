"""Where each track is drawn: level runs, diagonals at 45 degrees, and a way round the back for each join."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise

from interlocking.drawing.distances import Room, distances
from interlocking.drawing.flyovers import Flyover, flyovers_in
from interlocking.drawing.geometry import XY, Rect, length_of, part_of
from interlocking.drawing.pieces import Piece, Spot, cut_into_pieces
from interlocking.plan.model import Heading, NodeKind, Plan

PITCH = 72
"""From one level to the next."""
BETWEEN_RUNS, ROUND_THE_BACK, CORNER = 50, 30, 14

_Joined = list[tuple[Spot, Spot]]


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
    """Places every track. `room` gives the length that a level track needs for what is drawn along it."""
    pieces, joined = cut_into_pieces(plan)
    runs = sorted((piece for piece in pieces if piece.is_run), key=lambda piece: piece.order)
    linked = _linked_runs(pieces)
    apart = set(linked)
    while True:
        y = _heights(pieces, _levels(runs, apart, linked))
        x = distances(plan, pieces, y, room)
        spans = {run: _span(run, x) for run in runs}
        overlapping = {
            frozenset(pair)
            for pair in combinations(runs, 2)
            if spans[pair[0]][0] < spans[pair[1]][1] + BETWEEN_RUNS
            and spans[pair[1]][0] < spans[pair[0]][1] + BETWEEN_RUNS
        }
        if overlapping <= apart:
            return _trace(pieces, joined, x, y)
        apart |= overlapping


def _linked_runs(pieces: list[Piece]) -> set[frozenset[Piece]]:
    groups: list[set[Piece]] = []
    diagonals: dict[int, set[Piece]] = defaultdict(set)
    for piece in pieces:
        hosts = {spot.run for spot in (piece.spots[0], piece.spots[-1]) if spot.run}
        if piece.is_run:
            groups += ({piece, host} for host in hosts)
        else:
            diagonals[piece.row] |= hosts
    return {frozenset(pair) for group in (*groups, *diagonals.values()) for pair in combinations(group, 2)}


def _levels(runs: list[Piece], apart: set[frozenset[Piece]], linked: set[frozenset[Piece]]) -> dict[Piece, int]:
    """Runs keep their order where they overlap, and otherwise share a level."""
    level: dict[Piece, int] = {}
    for run in runs:
        level[run] = max(
            (at + _gap(run, other) for other, at in level.items() if frozenset((run, other)) in apart), default=0
        )
    for index, run in reversed(list(enumerate(runs))):
        if not any(frozenset((run, above)) in linked for above in runs[:index]):
            below = [level[other] - _gap(run, other) for other in runs[index + 1 :] if frozenset((run, other)) in apart]
            level[run] = min(below, default=level[run])
    return level


def _gap(run: Piece, other: Piece) -> int:
    return PITCH // 2 if run.is_bare_siding and other.is_bare_siding else PITCH


def _heights(pieces: list[Piece], level: Mapping[Piece, int]) -> dict[Spot | Piece, int]:
    y: dict[Spot | Piece, int] = {}
    y.update(level.items())
    rows: dict[int, list[Spot]] = defaultdict(list)
    for piece in pieces:
        y |= {spot: y[spot.run] for spot in piece.spots if spot.run}
        rows[piece.row] += [spot for spot in (piece.spots[0], piece.spots[-1]) if spot not in rows[piece.row][-1:]]
    for ends in rows.values():
        known = [(index, y[spot]) for index, spot in enumerate(ends) if spot in y]
        for (first, above), (last, below) in pairwise(known):
            y |= {ends[at]: above + (below - above) * (at - first) // (last - first) for at in range(first + 1, last)}
    return y


def _leads_out(spot: Spot) -> bool:
    return spot.node is None or spot.node.kind in (NodeKind.LINE, NodeKind.JOIN)


def _span(run: Piece, x: Mapping[Spot, float]) -> tuple[float, float]:
    first, last = run.spots[0], run.spots[-1]
    return -math.inf if _leads_out(first) else x[first], math.inf if _leads_out(last) else x[last]


def _trace(pieces: list[Piece], joined: _Joined, x: dict[Spot, float], y: Mapping[Spot | Piece, int]) -> Layout:
    edges = Rect(min(x.values()), min(y.values()), max(x.values()), max(y.values()))
    for piece in pieces:
        x |= {
            spot: edge
            for spot, edge in ((piece.spots[0], edges.left), (piece.spots[-1], edges.right))
            if _leads_out(spot)
        }
    at = {spot: XY(x[spot], y[spot]) for spot in x}
    behind = _round_the_back(joined, at, edges)
    tracks: dict[int, list[XY]] = defaultdict(list)
    for piece in pieces:
        lines = _level_lines(piece, at, y[piece]) if piece.is_run else _diagonal_lines(piece, at)
        lines[0] = behind.get(piece.spots[0], [])[::-1] + lines[0]
        lines[-1] = lines[-1] + behind.get(piece.spots[-1], [])
        for track, line in zip(piece.tracks, lines, strict=True):
            tracks[track] += line
    tracks = {track: [line[0], *(b for a, b in pairwise(line) if a != b)] for track, line in tracks.items()}
    return Layout(tracks, edges, flyovers_in(tracks))


def _level_lines(piece: Piece, at: Mapping[Spot, XY], level: float) -> list[list[XY]]:
    return [
        [a, XY(a.x + abs(a.y - level), level), XY(b.x - abs(b.y - level), level), b]
        for a, b in pairwise(at[spot] for spot in piece.spots)
    ]


def _diagonal_lines(piece: Piece, at: Mapping[Spot, XY]) -> list[list[XY]]:
    """Gives the lines of the diagonals. One that is longer than it is high has a level part in its middle."""
    a, b = at[piece.spots[0]], at[piece.spots[-1]]
    levels = round(abs(b.y - a.y) / PITCH)
    climb = PITCH / 2 * (1 if b.y > a.y else -1) if levels > 1 else (b.y - a.y) / 2
    line = [a, a.moved(abs(climb), climb), XY(b.x - abs(b.y - a.y - climb), a.y + climb), b]
    share = length_of(line) / len(piece.tracks)
    return [part_of(line, index * share, (index + 1) * share) for index in range(len(piece.tracks))]


def _round_the_back(joined: _Joined, at: Mapping[Spot, XY], edges: Rect) -> dict[Spot, list[XY]]:
    """Gives each joined spot its half of the way to the other. Shorter ways lie within longer ones."""

    def shortness(pair: tuple[Spot, Spot]) -> tuple[bool, float]:
        a, b = (at[spot] for spot in pair)
        return (False, abs(a.y - b.y)) if a.x == b.x else (True, -a.y - b.y)

    halves = {}
    for ring, pair in enumerate(sorted(joined, key=shortness), start=1):
        a, b = (at[spot] for spot in pair)
        turn_at = (a.y + b.y) / 2 if a.x == b.x else edges.bottom + PITCH + (ring - 1) * ROUND_THE_BACK
        for spot, end in zip(pair, (a, b), strict=True):
            out, down = 1 if end.x == edges.right else -1, 1 if turn_at > end.y else -1
            side = end.x + out * ring * ROUND_THE_BACK
            halves[spot] = [XY(side - out * CORNER, end.y), XY(side, end.y + down * CORNER)]
            if a.x == b.x:
                halves[spot].append(XY(side, turn_at))
            else:
                halves[spot] += [
                    XY(side, turn_at - CORNER),
                    XY(side - out * CORNER, turn_at),
                    XY((a.x + b.x) / 2, turn_at),
                ]
    return halves
