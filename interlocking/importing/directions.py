"""Which way round each node lies. Where a track turns back or comes round again, it is cut and gets a join."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import count

from interlocking.importing.acyclic import AcyclicGraph
from interlocking.importing.graph import ENDS, JUNCTIONS, GraphEdge, GraphNode, GraphNodeKind, GraphPort, ImportedLayout

SIGNAL_WORTH = 200
"""Metres. A track with signals is a better place for a join than a throat."""


@dataclass(eq=False)
class _Span:
    """The track from a junction or an end to the next."""

    start: GraphPort
    arrivals: list[GraphPort]

    @property
    def end(self) -> GraphPort:
        return self.arrivals[-1]

    @property
    def size(self) -> float:
        return sum(far.edge.length + SIGNAL_WORTH * len(far.node.signals) for far in self.arrivals)

    @property
    def eastwards(self) -> float:
        return sum(far.edge.eastwards * (1 if far == far.edge.ends[1] else -1) for far in self.arrivals)


def goes_right(port: GraphPort, turned: set[GraphNode]) -> bool:
    """Tells whether a train that leaves its node by this leg runs to the right."""
    return (port.leg > 0) != (port.node in turned)


def find_directions(layout: ImportedLayout) -> set[GraphNode]:
    """Gives the nodes whose leg 0 is on the right. Only junctions and ends count."""
    spans = sorted(_spans(layout), key=lambda each: each.size)
    turned, part_of = set[GraphNode](), {node: [node] for node in layout.nodes}

    def tie(one: GraphNode, other: GraphNode, agree: bool) -> bool:
        """Makes two nodes one part, turning one side over unless they agree.

        It gives False if they are one part already and disagree.
        """
        if part_of[one] is part_of[other]:
            return agree
        larger, smaller = sorted((part_of[one], part_of[other]), key=len, reverse=True)
        if not agree:
            turned.symmetric_difference_update(smaller)
        larger += smaller
        part_of.update(dict.fromkeys(smaller, larger))
        return True

    for node in layout.nodes:
        if node.kind is GraphNodeKind.SLIP and node.partner:
            tie(node, node.partner, True)
    fits = [
        tie(each.start.node, each.end.node, goes_right(each.start, turned) != goes_right(each.end, turned))
        for each in spans
    ]
    east: dict[int, float] = defaultdict(float)
    for each in spans:
        east[id(part_of[each.start.node])] += each.eastwards * (1 if goes_right(each.start, turned) else -1)
    turned ^= {node for node in layout.nodes if east[id(part_of[node])] < 0}

    names, onward = map(str, count(1)), AcyclicGraph[GraphNode]()
    # What runs against the source's drawing is the far side of an oval, and is cut before the near side is.
    for fit, each in sorted(zip(fits, spans, strict=True), key=lambda pair: _runs_back(pair[1], turned)):
        left, right = own_node(each.start.node), own_node(each.end.node)
        if not goes_right(each.start, turned):
            left, right = right, left
        if not (fit and onward.link(left, right)):
            _cut(layout, each, next(names), turned)
    return turned


def _runs_back(span: _Span, turned: set[GraphNode]) -> bool:
    return span.size > SIGNAL_WORTH and span.eastwards * (1 if goes_right(span.start, turned) else -1) < 0


def own_node(node: GraphNode) -> GraphNode:
    """Gives the same node for both of a diamond's or slip's."""
    return min(node, node.partner, key=id) if node.partner else node


def _spans(layout: ImportedLayout) -> list[_Span]:
    found, seen = [], set[GraphEdge]()
    for node in sorted(layout.nodes, key=lambda each: each.kind not in (*JUNCTIONS, *ENDS)):
        for leg in node.legs:
            if node.edges[leg] in seen:
                continue
            start = node[leg]
            arrivals = [start.far]
            while arrivals[-1].node.kind not in (*JUNCTIONS, *ENDS) and arrivals[-1].node is not node:
                arrivals.append(arrivals[-1].opposite.far)
            seen.update(far.edge for far in arrivals)
            found.append(_Span(start, arrivals))
    return found


def _cut(layout: ImportedLayout, span: _Span, name: str, turned: set[GraphNode]) -> None:
    """Cuts a span near its middle, and ends both halves in a join of that name."""
    middle = len(span.arrivals) / 2
    _, far = max(enumerate(span.arrivals), key=lambda each: (bool(each[1].edge.length), -abs(each[0] + 0.5 - middle)))
    edge = far.edge
    for port, anchor in ((far.far, span.start), (far, span.end)):
        del port.node.edges[port.leg]
        join = layout.add(GraphNodeKind.JOIN, name)
        layout.connect(port, join[0], edge.length / 2, edge.section)
        if not goes_right(anchor, turned):
            turned.add(join)
