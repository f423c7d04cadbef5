"""Cuts the plan's rows into pieces that are each drawn as one level run or one diagonal."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import groupby

from interlocking.drawing.spacing import Spacing
from interlocking.plan.model import Heading, Node, NodeKind, Plan

_FITS_A_DIAGONAL = (NodeKind.JOINT, NodeKind.CROSSING)


@dataclass(eq=False)
class Spot:
    """Where a node is drawn. A join has two, and so has a track that must be led round the back."""

    node: Node | None
    row: int | None = None
    """The row on whose level it lies; None for a diamond between two crossovers."""
    run: Piece | None = None

    @property
    def leads_out(self) -> bool:
        """It lies at a side of the diagram."""
        return self.node is None or self.node.kind in (NodeKind.LINE, NodeKind.JOIN)

    @property
    def is_buffer(self) -> bool:
        return self.node is not None and self.node.kind is NodeKind.BUFFER


@dataclass(eq=False)
class Piece:
    row: int
    spots: list[Spot]
    tracks: list[int] = field(default_factory=list)
    """One between each two spots."""
    order: float = 0
    """From top to bottom."""
    is_run: bool = True
    is_bare_siding: bool = False
    """It ends at a buffer and has no signal, so it needs less room."""

    def own(self) -> list[Spot]:
        return [spot for spot in self.spots if spot.run is self]


@dataclass
class Levelled:
    """What would be a diagonal, but does not fit as one and is drawn as a run."""

    rows: set[int] = field(default_factory=set)
    """Their diamonds lie on their level."""
    tracks: set[int] = field(default_factory=set)

    def add(self, piece: Piece) -> None:
        if piece.spots[0].run and piece.spots[-1].run:
            self.tracks.update(piece.tracks)
        else:
            self.rows.add(piece.row)


@dataclass
class _Row:
    number: int
    tracks: list[int]
    nodes: list[Node]
    weight: tuple[bool, int, int]
    """Of two rows that cross, the heavier stays level."""


def cut_into_pieces(plan: Plan, levelled: Levelled) -> tuple[list[Piece], list[tuple[Spot, Spot]]]:
    """Gives the plan's pieces, and the pairs of spots that are joined round the back."""
    rows = sorted(_rows(plan, levelled), key=lambda row: row.weight, reverse=True)
    shared = _shared_spots(plan, rows)
    pieces: list[Piece] = []
    joined: list[tuple[Spot, Spot]] = []
    rightwards = Spacing()
    for row in rows:
        spots = [shared.get(node) or Spot(node, row.number) for node in row.nodes]
        pieces.append(Piece(row.number, spots[:1]))
        for index, (track, left, right) in enumerate(zip(row.tracks, spots, spots[1:], strict=False)):
            if not rightwards.at_least(left, right, 1):
                joined.append((Spot(None, row.number), Spot(None, row.number)))
                pieces[-1].spots.append(joined[-1][0])
                pieces[-1].tracks.append(track)
                pieces.append(Piece(row.number, [joined[-1][1]]))
            pieces[-1].spots.append(right)
            pieces[-1].tracks.append(track)
            crosses_itself = right in spots[1 : index + 1]
            if (right.row != row.number or crosses_itself) and track != row.tracks[-1]:
                pieces.append(Piece(row.number, [right]))
    _give_levels(plan, pieces)
    for piece in (piece for piece in pieces if not piece.is_run and piece.tracks[0] in levelled.tracks):
        _level_between_its_ends(piece)
    joins: dict[Node, list[Spot]] = {}
    for spot in (spot for piece in pieces for spot in piece.spots):
        if spot.node and spot.node.kind is NodeKind.JOIN:
            joins.setdefault(spot.node, []).append(spot)
    return pieces, joined + [(one, other) for one, other in joins.values()]


def _rows(plan: Plan, levelled: Levelled) -> list[_Row]:
    rows = []
    for number, group in groupby(range(len(plan.tracks)), key=lambda track: plan.tracks[track].row):
        tracks = list(group)
        nodes = [plan.node_ahead[Heading(tracks[0], False)], *(plan.node_ahead[Heading(each, True)] for each in tracks)]
        open_ends = sum(node.kind is not NodeKind.POINT for node in (nodes[0], nodes[-1]))
        furnished = any(len(node.legs) < 4 and node.kind not in _FITS_A_DIAGONAL for node in nodes[1:-1])
        substantial = bool(open_ends) or furnished or _has_signal(plan, tracks) or number in levelled.rows
        rows.append(_Row(number, tracks, nodes, (substantial, open_ends, -number)))
    return rows


def _has_signal(plan: Plan, tracks: list[int]) -> bool:
    return any(Heading(track, way) in plan.signal_ahead for track in tracks for way in (True, False))


def _shared_spots(plan: Plan, rows: list[_Row]) -> dict[Node, Spot]:
    def row_of(node: Node) -> int:
        return plan.tracks[node.legs[0].track].row

    shared: dict[Node, Spot] = {}
    for row in rows:
        for node in (node for node in row.nodes if len(node.legs) > 2 and node not in shared):
            if node.kind is NodeKind.POINT:
                shared[node] = Spot(node, row_of(node))
            else:
                slopes = not row.weight[0] and row_of(row.nodes[0]) != row_of(row.nodes[-1])
                shared[node] = Spot(node, None if slopes else row.number)
    return shared


def _give_levels(plan: Plan, pieces: list[Piece]) -> None:
    """Puts each piece on its level. A row that crosses another goes on at the far side of it."""

    def order_of(spot: Spot) -> float | None:
        return spot.run.order if spot.run else spot.row

    before: Piece | None = None
    for piece in pieces:
        first, *inner, last = piece.spots
        piece.order = piece.row
        piece.is_run = (
            piece.row in (first.row, last.row)
            or (first.row == last.row and first.row is not None)
            or _has_signal(plan, piece.tracks)
            or any(spot.node and spot.node.kind not in _FITS_A_DIAGONAL for spot in inner)
        )
        dead_end = first.is_buffer or last.is_buffer
        piece.is_bare_siding = (
            dead_end
            and not _has_signal(plan, piece.tracks)
            and not any(spot.node and spot.node.kind in (NodeKind.DERAILER, NodeKind.DISTANT) for spot in inner)
        )
        if before and before.row == piece.row and before.spots[-1] is first and first.run:
            came_from = before.order if before.is_run else order_of(before.spots[0])
            if came_from is not None and (came_from < first.run.order) == (piece.row < first.run.order):
                piece.order = first.run.order + (0.3 if came_from < first.run.order else -0.3) / (1 + piece.row)
        for spot in piece.spots:
            is_branch = spot.node and spot.node.kind is NodeKind.POINT and spot not in inner
            if piece.is_run and spot.row == piece.row and not spot.run and not is_branch:
                spot.run = piece
        before = piece


def _level_between_its_ends(piece: Piece) -> None:
    first, *inner, last = piece.spots
    piece.is_run, piece.order = True, sum(spot.run.order for spot in (first, last) if spot.run) / 2
    for spot in inner:
        spot.run = piece
