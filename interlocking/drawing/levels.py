"""How far down each run and each spot lies."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations, pairwise

from interlocking.drawing.geometry import TILE
from interlocking.drawing.pieces import Piece, Spot

PITCH = 2 * TILE
"""From one level to the next."""
BETWEEN_RUNS = 50

Heights = dict[Spot | Piece, int]
_Pair = frozenset[Piece]


class Levels:
    """Runs keep their order where they overlap, and otherwise share a level."""

    def __init__(self, pieces: list[Piece]) -> None:
        self._pieces = pieces
        self._runs = sorted((piece for piece in pieces if piece.is_run), key=lambda piece: piece.order)
        self._ends_of_diagonals: dict[int, set[Piece]] = defaultdict(set)
        """By row: the runs that its diagonals lie between."""
        groups: list[set[Piece]] = []
        for piece in pieces:
            hosts = {spot.run for spot in (piece.spots[0], piece.spots[-1]) if spot.run}
            if piece.is_run:
                groups += ({piece, host} for host in hosts)
            else:
                self._ends_of_diagonals[piece.row] |= hosts
        groups += self._ends_of_diagonals.values()
        self._linked = {frozenset(pair) for group in groups for pair in combinations(group, 2)}
        self._apart = {pair: _least_gap(pair) for pair in self._linked}

    def heights(self) -> Heights:
        y: Heights = {}
        y.update(self._levels().items())
        rows: dict[int, list[Spot]] = defaultdict(list)
        for piece in self._pieces:
            y |= {spot: y[spot.run] for spot in piece.spots if spot.run}
            rows[piece.row] += [spot for spot in (piece.spots[0], piece.spots[-1]) if spot not in rows[piece.row][-1:]]
        for ends in rows.values():
            known = [(index, y[spot]) for index, spot in enumerate(ends) if spot in y]
            for (first, above), (last, below) in pairwise(known):
                for index in range(first + 1, last):
                    y[ends[index]] = above + (below - above) * (index - first) // (last - first)
        return y

    def _levels(self) -> dict[Piece, int]:
        level: dict[Piece, int] = {}
        for run in self._runs:
            above = (at + gap for other, at in level.items() if (gap := self._apart.get(frozenset((run, other)))))
            level[run] = max(above, default=0)
        for index, run in reversed(list(enumerate(self._runs))):
            if not any(frozenset((run, other)) in self._linked for other in self._runs[:index]):
                lower = self._runs[index + 1 :]
                below = (level[other] - gap for other in lower if (gap := self._apart.get(frozenset((run, other)))))
                level[run] = min(below, default=level[run])
        return level

    def part_overlapping_runs(self, x: Mapping[Spot, int]) -> None:
        spans = {run: _span(run, x) for run in self._runs}
        for one, other in combinations(self._runs, 2):
            if spans[one][0] < spans[other][1] + BETWEEN_RUNS and spans[other][0] < spans[one][1] + BETWEEN_RUNS:
                pair = frozenset((one, other))
                self._apart.setdefault(pair, _least_gap(pair))

    def make_room_for(self, row: int, y: Heights) -> bool:
        """Moves the two runs that a row's diagonals join a step apart, unless they are two levels apart already."""
        pair = frozenset(self._ends_of_diagonals[row])
        if len(pair) != 2 or (gap := max(y[run] for run in pair) - min(y[run] for run in pair)) >= 2 * PITCH:
            return False
        self._apart[pair] = PITCH * (gap // PITCH + 1)
        return True


def _least_gap(pair: _Pair) -> int:
    return TILE if all(run.is_bare_siding for run in pair) else PITCH


def _span(run: Piece, x: Mapping[Spot, int]) -> tuple[float, float]:
    first, last = run.spots[0], run.spots[-1]
    return -math.inf if first.leads_out else x[first], math.inf if last.leads_out else x[last]
