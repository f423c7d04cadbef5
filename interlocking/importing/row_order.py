"""The order of the rows, which decides to which side each point leads, and how often tracks cross in the drawing."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import pairwise, product
from statistics import mean

from interlocking.importing.acyclic import AcyclicGraph
from interlocking.importing.directions import goes_right, own_node
from interlocking.importing.graph import REVERSE, TOE, GraphNode, GraphNodeKind, GraphPort
from interlocking.importing.union_find import UnionFind
from interlocking.plan.model import Hand

MOST_ROWS_UNTANGLED, MOST_ROUNDS, FURTHEST_MOVE = 150, 8, 20
MOST_STEPS = 100_000_000
"""For all untangling. They are counted and not timed, so that a file always gives the same plan."""


@dataclass(eq=False)
class PlanRow:
    start: GraphPort
    arrivals: list[GraphPort]
    """The ports by which it comes to each further node."""

    @cached_property
    def nodes(self) -> list[GraphNode]:
        return [self.start.node, *(far.node for far in self.arrivals)]

    @property
    def height(self) -> float | None:
        heights = [node.height for node in self.nodes if node.height is not None]
        return mean(heights) if heights else None


_Branches = dict[GraphNode, tuple[PlanRow, PlanRow, bool]]


def order_rows(rows: list[PlanRow], turned: set[GraphNode]) -> list[PlanRow]:
    """Gives the rows from the top down."""
    branches, stack = _branches(rows, turned), AcyclicGraph[PlanRow]()
    for upper, lower in (*_sides(branches), *_nesting(rows, branches, turned)):
        stack.link(upper, lower)
    parts = UnionFind(_stacked(rows, stack))
    for meeting in _meetings(rows).values():
        parts.merge(*meeting)
    sides: dict[PlanRow, list[tuple[PlanRow, PlanRow]]] = defaultdict(list)
    for pair in _sides(branches, only_known=True):
        sides[parts.leader(pair[0])].append(pair)
    return [
        row
        for part in parts.all()
        for row in _untangled(part, sides[parts.leader(part[0])], MOST_STEPS * len(part) // len(rows))
    ]


def _stacked(rows: list[PlanRow], stack: AcyclicGraph[PlanRow]) -> list[PlanRow]:
    number, waits_for = {row: at for at, row in enumerate(rows)}, {row: len(stack.before[row]) for row in rows}
    # Without a drawing to go by, a row follows the nearest above it, so that neighbours stay together.
    ready = sorted((row.height or 0, 0, number[row]) for row in rows if not waits_for[row])
    order: list[PlanRow] = []
    while ready:
        row = rows[heapq.heappop(ready)[2]]
        order.append(row)
        for lower in stack.after[row]:
            waits_for[lower] -= 1
            if not waits_for[lower]:
                heapq.heappush(ready, (lower.height or 0, -len(order), number[lower]))
    return order


def _meetings(rows: list[PlanRow]) -> dict[GraphNode, list[PlanRow]]:
    meetings: dict[GraphNode, list[PlanRow]] = defaultdict(list)
    for row in rows:
        for node in row.nodes:
            if node.kind is GraphNodeKind.POINT or node.partner:
                meetings[own_node(node)].append(row)
    return meetings


def _untangled(order: list[PlanRow], sides: list[tuple[PlanRow, PlanRow]], steps: int) -> list[PlanRow]:
    """Moves each row in turn to where the fewest tracks cross, and no point comes to lead the wrong way."""
    if len(order) > MOST_ROWS_UNTANGLED:
        return order
    columns = _columns(order)
    spans = {row: (columns[own_node(row.nodes[0])], columns[own_node(row.nodes[-1])]) for row in order}
    meetings = [
        (one, other, [row for row, (left, right) in spans.items() if left <= columns[node] <= right])
        for node, (one, other) in _meetings(order).items()
    ]

    def tangle(rows: list[PlanRow]) -> tuple[int, int, int]:
        """Gives how bad an order is: points that lead the wrong way, crossings, and the distance between rows."""
        place, crossed, apart = {row: number for number, row in enumerate(rows)}, 0, 0
        for one, other, passing in meetings:
            upper, lower = (place[one], place[other]) if place[one] < place[other] else (place[other], place[one])
            if lower - upper > 1:
                crossed, apart = crossed + sum(upper < place[row] < lower for row in passing), apart + lower - upper
        return sum(place[upper] > place[lower] for upper, lower in sides), crossed, apart

    cost = len(order) + len(sides) + sum(len(passing) + 1 for _, _, passing in meetings)
    for _ in range(MOST_ROUNDS):
        before = order
        for row in before:
            rest, now = [each for each in order if each is not row], order.index(row)
            places = range(max(now - FURTHEST_MOVE, 0), min(now + FURTHEST_MOVE, len(rest)) + 1)
            steps -= cost * len(places)
            if steps < 0:
                return order
            order = min((order, *([*rest[:at], row, *rest[at:]] for at in places)), key=tangle)
        if order is before:
            break
    return order


def _columns(rows: list[PlanRow]) -> dict[GraphNode, int]:
    """Gives about where each node is drawn: a dead end just before what follows it, and all else as early as it can."""
    before: dict[GraphNode, list[GraphNode]] = {own_node(node): [] for row in rows for node in row.nodes}
    for row in rows:
        for left, right in pairwise(map(own_node, row.nodes)):
            before[right].append(left)
    columns: dict[GraphNode, int] = {}
    for node in TopologicalSorter(before).static_order():
        columns[node] = max((columns[each] + 1 for each in before[node]), default=0)
    for row in rows:
        if row.start.node.kind is GraphNodeKind.BUFFER:
            first = next((place for place, node in enumerate(row.nodes) if len(before[own_node(node)]) > 1), 0)
            columns[row.start.node] = columns[own_node(row.nodes[first])] - first
    for row in rows:
        edges = ((row.nodes[0], -1), (row.nodes[-1], len(columns)))
        columns |= {node: edge for node, edge in edges if node.kind is GraphNodeKind.LINE}
    return columns


def _branches(rows: list[PlanRow], turned: set[GraphNode]) -> _Branches:
    """Gives for each point its row, its branch, and whether that lies below. Those of the longest rows come first."""
    branch = {port.node: row for row in rows for port in (row.start, row.arrivals[-1]) if port.leg == REVERSE}
    main = {
        far.node: row
        for row in rows
        for far in row.arrivals
        if far.node.kind is GraphNodeKind.POINT and far.leg != REVERSE
    }
    found: _Branches = {}
    first_end: dict[PlanRow, GraphNode] = {}
    for point in sorted(main, key=lambda node: (node.hand is None, -len(main[node].arrivals))):
        is_down = (point.hand is Hand.RIGHT) == goes_right(point[TOE].opposite, turned)
        other_end = found.get(first_end.setdefault(branch[point], point))
        if not point.hand:
            is_down = not other_end or other_end[2] == (other_end[0] is main[point])
        found[point] = main[point], branch[point], is_down
    return found


def _sides(branches: _Branches, only_known: bool = False) -> Iterator[tuple[PlanRow, PlanRow]]:
    """Gives the two rows at each point, the upper one first."""
    for point, (main, branch, is_down) in branches.items():
        if point.hand or not only_known:
            yield (main, branch) if is_down else (branch, main)


def _nesting(rows: list[PlanRow], branches: _Branches, turned: set[GraphNode]) -> Iterator[tuple[PlanRow, PlanRow]]:
    """Gives pairs of an upper and a lower branch.

    Of two that leave a row on one side, the one that leaves first lies further out.
    """
    for row, down, rightwards in product(rows, (True, False), (True, False)):
        own = (branches[node] for node in row.nodes[1:-1] if node in branches and (node not in turned) == rightwards)
        alike = [branch for _, branch, is_down in own if is_down == down]
        for outer, inner in pairwise(alike if rightwards else alike[::-1]):
            yield (inner, outer) if down else (outer, inner)
