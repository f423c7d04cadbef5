"""The rows of the plan: each follows the normal way through its points."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.importing.directions import find_directions, goes_right
from interlocking.importing.graph import ENDS, JUNCTIONS, REVERSE, GraphNode, GraphNodeKind, GraphPort, ImportedLayout
from interlocking.importing.row_order import PlanRow, order_rows

WIDEST_INDENT = 60


def plan_of(layout: ImportedLayout) -> str:
    turned = find_directions(layout)
    starts = [port for node in layout.nodes for port in map(node.__getitem__, node.legs) if _ends_a_row(port)]
    rows = [_row_from(port) for port in starts if goes_right(port, turned)]
    lines = [list(_words(row, turned)) for row in order_rows(rows, turned)]
    return "".join(f"{' ' * _indent(words, lines)}{' '.join(words)}\n" for words in lines)


def _ends_a_row(port: GraphPort) -> bool:
    return port.node.kind in ENDS or port.leg == REVERSE


def _row_from(start: GraphPort) -> PlanRow:
    arrivals = [start.far]
    while not _ends_a_row(arrivals[-1]):
        arrivals.append(arrivals[-1].opposite.far)
    return PlanRow(start, arrivals)


def _word(node: GraphNode, turned: set[GraphNode]) -> str:
    if node.kind is GraphNodeKind.POINT:
        return f"{node.name})" if node in turned else f"({node.name}"
    return "|" if node.kind is GraphNodeKind.BUFFER else f"{node.kind.value}:{node.name}"


def _words(row: PlanRow, turned: set[GraphNode]) -> Iterator[str]:
    yield _word(row.start.node, turned)
    section = row.start.node.section if row.start.leg == REVERSE else None
    for far in row.arrivals:
        node, is_branch_end = far.node, far.leg == REVERSE
        beyond = node.section if node.kind in (*JUNCTIONS, GraphNodeKind.DERAILER) else None
        for name in (far.edge.section, beyond):
            if name and name != section and not (is_branch_end and name == beyond):
                section = name
                yield f"[{name}]"
        yield from (f"{signal.name}>" if leg == far.leg else f"<{signal.name}" for leg, signal in node.signals.items())
        if node.kind is not GraphNodeKind.PLAIN:
            yield _word(node, turned)


def _indent(words: list[str], lines: list[list[str]]) -> int:
    """Gives a row's indent. A branch begins beneath its point, where that is not too far."""
    if not words[0].startswith("("):
        return 0
    for other in lines:
        if words[0] in other[1:]:
            column = len(" ".join(other[: other.index(words[0], 1)])) + 1
            return column if column <= WIDEST_INDENT and not other[0].startswith("(") else 4
    return 0
