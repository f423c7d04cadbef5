"""Gives every piece of track a section: the source's where it has one, with a joint at each signal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from interlocking.importing.graph import ENDS, JUNCTIONS, GraphEdge, GraphNode, GraphNodeKind, GraphPort, ImportedLayout
from interlocking.importing.names import claim_unique, plan_name
from interlocking.importing.union_find import UnionFind

Piece = GraphEdge | GraphNode
LONG = 150
"""Metres of plain track between two junctions that are worth a section."""


def name_by_bounds(layout: ImportedLayout, bounds: Mapping[str, Collection[GraphNode]]) -> None:
    """Names the sections of a source that gives each as the joints around it. What it names may hold further joints."""
    regions = UnionFind(layout.pieces)
    for node in layout.nodes:
        if not node.is_joint:
            regions.merge(node, *node.edges.values(), *filter(None, [node.partner]))
    sets = {name: frozenset(joints) for name, joints in bounds.items()}
    exact = {joints: name for name, joints in sets.items()}
    for region in regions.all():
        around = frozenset(
            port.node for each in region if isinstance(each, GraphEdge) for port in each.ends if port.node.is_joint
        )
        nearly = (name for name, joints in sets.items() if len(joints & around) > 1)
        name = exact.get(around) or next(nearly, None)
        if around:
            for piece in region:
                piece.section = name


def give_sections(layout: ImportedLayout) -> dict[str, str]:
    """Gives every piece a section. It returns, for each of the source's names, the first section that it became."""
    _join_touching_signals(layout)
    for edge in layout.edges:
        if not edge.length and not edge.section:
            edge.section = next((port.node.section for port in edge.ends if port.node.kind in JUNCTIONS), None)
    groups = _merged(layout)
    while circled := [node for node in layout.nodes if _has_one_region(node, groups)]:
        for node in circled:
            _cut_beyond(layout, node)
        groups = _merged(layout)
    regions = [
        each
        for each in groups.all()
        if any(isinstance(piece, GraphEdge) and not _is_stub(piece) for piece in each) or _junctions(each)
    ]
    names, became = dict[Piece, str](), dict[str, str]()
    taken = {plan_name(piece.section or "") for region in regions for piece in region}
    has_joints = any(node.is_joint for node in layout.nodes)
    invention = (
        "sections between the source's joints, where it names none"
        if has_joints
        else "sections, where the source has none"
    )
    beside = _across_signals(layout, groups)
    for region in regions:
        leader, given = groups.leader(region[0]), next((piece.section for piece in region if piece.section), None)
        if not given:
            names[leader] = claim_unique(_invented(region), taken)
            layout.assume(invention, names[leader])
            continue
        if given not in became:
            name = plan_name(given)
            is_free = name and name not in became.values()
            became[given] = name if is_free else claim_unique(name or "T", taken)
        names[leader] = became[given]
        if any(names.get(other) == names[leader] for other in beside[leader]):
            names[leader] = claim_unique(names[leader], taken)
            layout.assume("a joint at a signal that stands within a section", f"{names[leader]} from {given}")
    for piece in layout.pieces:
        piece.section = names.get(groups.leader(piece))
    return became


def _junctions(region: list[Piece]) -> list[GraphNode]:
    return [piece for piece in region if isinstance(piece, GraphNode) and piece.kind in JUNCTIONS]


def _is_cut(node: GraphNode) -> bool:
    return node.is_joint or node.is_assumed_joint or bool(node.signals)


def _is_stub(edge: GraphEdge) -> bool:
    """Tells whether an edge lies between a signal and the very end of its track.

    Of a track that is nothing more, one side needs a section.
    """
    signal = next((port for port in edge.ends if port.node.signals), None)
    return signal is not None and _is_at_an_end(signal) and not (signal.leg and _is_at_an_end(signal.opposite))


def _is_at_an_end(port: GraphPort) -> bool:
    return not port.edge.length and port.far.node.kind in ENDS


def _join_touching_signals(layout: ImportedLayout) -> None:
    for node in list(layout.nodes):
        if node.kind is not GraphNodeKind.PLAIN or not node.edges:
            continue
        for leg in (0, 1):
            far = node[leg].far
            if node[leg].edge.length or far.node.kind is not GraphNodeKind.PLAIN or far.node is node:
                continue
            theirs = {1 - leg if each == far.leg else leg: signal for each, signal in far.node.signals.items()}
            if theirs.keys().isdisjoint(node.signals):
                node.signals, node.is_joint = node.signals | theirs, node.is_joint or far.node.is_joint
                node.edges[leg] = onward = far.opposite.edge
                one, other = (node[leg] if port == far.opposite else port for port in onward.ends)
                onward.ends, far.node.edges = (one, other), {}
                layout.nodes.remove(far.node)


def _merged(layout: ImportedLayout) -> UnionFind[Piece]:
    groups, has_joints = UnionFind(layout.pieces), any(node.is_joint for node in layout.nodes)
    for parts in layout.together:
        groups.merge(
            *parts, *(edge for part in parts for edge in part.edges.values() if all(p.node in parts for p in edge.ends))
        )
    shared: set[GraphEdge] = set()
    for node in layout.nodes:
        if _is_cut(node):
            continue
        edges = list(node.edges.values())
        if node.kind not in JUNCTIONS:
            groups.merge(node, *(edge for edge in edges if edge.section == edges[0].section))
            continue
        groups.merge(node, *filter(None, [node.partner]))
        for leg, edge in node.edges.items():
            if edge.section == node.section and (node.section or has_joints or _belongs_to(node[leg], shared)):
                groups.merge(node, edge)
    return groups


def _has_one_region(node: GraphNode, groups: UnionFind[Piece]) -> bool:
    """Tells whether a signal's two sides meet again, by way of a loop or another track."""
    return bool(node.signals) and groups.leader(node.edges[0]) is groups.leader(node.edges[1])


def _cut_beyond(layout: ImportedLayout, node: GraphNode) -> None:
    """Puts a joint before a signal, so that the track up to it becomes a section of its own."""
    port = node[min(node.signals)]
    edge, far, joint = port.edge, port.far, layout.add()
    del port.node.edges[port.leg], far.node.edges[far.leg]
    joint.is_assumed_joint = True
    layout.connect(port, joint[0], max(edge.length / 2, 1), edge.section)
    layout.connect(joint[1], far, edge.length / 2, edge.section)


def _onward(port: GraphPort) -> Iterator[GraphPort]:
    """Gives the far end of each edge, up to a junction, a signal or an end."""
    while True:
        far = port.far
        yield far
        if _is_cut(far.node) or far.node.kind in (*JUNCTIONS, *ENDS) or far.opposite.edge.section:
            return
        port = far.opposite


def _belongs_to(leg: GraphPort, shared: set[GraphEdge]) -> bool:
    """Tells whether the track at a leg lies in its junction's section.

    Without joints to go by, that reaches to the signals that guard it, and to the next junction.
    """
    way = list(_onward(leg))
    last, length = way[-1], sum(port.edge.length for port in way)
    if last.node.kind not in JUNCTIONS:
        return not length or last.opposite.leg in last.node.signals
    if leg.edge in shared or (length > LONG and leg.leg + last.leg < 4):
        return False
    shared.add(last.edge)
    return True


def _across_signals(layout: ImportedLayout, groups: UnionFind[Piece]) -> dict[Piece, list[Piece]]:
    beside: dict[Piece, list[Piece]] = defaultdict(list)
    for node in layout.nodes:
        if not node.signals:
            continue
        one, other = (groups.leader(node.edges[leg]) for leg in (0, 1))
        if one is not other:
            beside[one].append(other)
            beside[other].append(one)
    return beside


def _invented(region: list[Piece]) -> str:
    if junctions := _junctions(region):
        return f"{min(junctions, key=lambda node: node.kind is not GraphNodeKind.POINT).name}T"
    ports = [port for edge in region if isinstance(edge, GraphEdge) for port in edge.ends]
    names = [port.node.signals[port.leg].name for port in ports if port.leg in port.node.signals]
    names += [port.node.name for port in ports if port.node.kind is GraphNodeKind.LINE]
    if names:
        return f"{names[0]}A"
    return next((f"{port.node.name}S" for port in ports if port.node.kind in JUNCTIONS), "T")
