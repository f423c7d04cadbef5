"""JMRI's Layout Editor panels, with types as numbers or as names."""

from __future__ import annotations

import math
from collections import defaultdict
from xml.etree.ElementTree import Element

from interlocking.importing.formats.elements import number, title, value
from interlocking.importing.formats.jmri_addresses import AddressReader
from interlocking.importing.formats.jmri_pieces import Pieces, SegmentEnd
from interlocking.importing.graph import Damaged, GraphNode, GraphNodeKind, ImportedLayout, ImportedSignal, Spot
from interlocking.text.mistakes import suggest

_JUNCTIONS = ("layoutturnout", "levelxing", "layoutSlip")
_TRACK_ENDS = {
    "2": GraphNodeKind.BUFFER,
    "END_BUMPER": GraphNodeKind.BUFFER,
    "3": GraphNodeKind.LINE,
    "EDGE_CONNECTOR": GraphNodeKind.LINE,
}
_NOT_TAKEN = {
    "signalmastlogic": "signal mast logics",
    "logix": "Logix",
    "route": "JMRI routes",
}


def read(root: Element, wanted: str | None) -> ImportedLayout:
    panels = root.findall("LayoutEditor")
    panel = _choose(panels, wanted)
    layout = ImportedLayout(value(panel, "name"), "a JMRI Layout Editor panel")
    for other in panels:
        if other is not panel:
            layout.left_out[f'the panel "{value(other, "name")}" (--panel takes it)'] = 0
    pieces, ends, anchors = Pieces(layout), defaultdict[str, list[SegmentEnd]](list), list[tuple[Element, GraphNode]]()
    for element in panel:
        own = pieces.ends_of(element) if element.tag in _JUNCTIONS else _other_ends(layout, element, anchors)
        for end in own:
            ends[end.segment].append(end)
    segments = {value(each, "ident"): each for each in panel.iterfind("tracksegment")}
    for name, own in ends.items():
        if name and (name not in segments or len(own) != 2):
            raise Damaged(f"track segment {name} is missing, or does not have two ends; mend it in the Layout Editor")
        if name:
            length, east = max(math.dist(own[0].spot, own[1].spot), 1), own[1].spot[0] - own[0].spot[0]
            layout.connect(own[0].port, own[1].port, length, value(segments[name], "blockname") or None, east)
    layout.left_out.update("track segments that lead nowhere" for name in segments if name not in ends)
    for element, node in anchors:
        _put_signals(element, node, ends)
    layout.couples = list(pieces.worked_by.values())
    layout.left_out.update(what for tag, what in _NOT_TAKEN.items() for _ in root.iterfind(f"{tag}s/{tag}"))
    placed = {signal.name for signal in layout.signals}
    for mast in root.iterfind("signalmasts/*"):
        name = value(mast, "userName") or value(mast, "systemName")
        if name and placed.isdisjoint((name, value(mast, "systemName"))):
            layout.left_out[f'the mast "{name}", which stands at no track of this panel'] = 0
    AddressReader(root, layout).read(pieces.worked_by, pieces.motors)
    return layout


def _choose(panels: list[Element], wanted: str | None) -> Element:
    """Gives the panel that is wanted: by default the one with the most track, and of those the last."""
    if not panels:
        raise Damaged("it is a JMRI file without a Layout Editor panel; the other editors do not record the track")
    if wanted is None:
        return max(reversed(panels), key=lambda each: len(each.findall("tracksegment")))
    by_name = {value(panel, "name"): panel for panel in panels}
    if wanted not in by_name:
        raise Damaged(f'it has no panel "{wanted}"; {suggest(wanted, by_name)}')
    return by_name[wanted]


def _other_ends(layout: ImportedLayout, element: Element, anchors: list[tuple[Element, GraphNode]]) -> list[SegmentEnd]:
    if element.tag == "layoutturntable":
        layout.assume("buffer stops at a turntable", value(element, "ident"))
        spot = number(element, "xcen"), number(element, "ycen")
        rays = [name for ray in element.iterfind("raytrack") if (name := value(ray, "connectname"))]
        return [SegmentEnd(name, layout.add(GraphNodeKind.BUFFER)[0], spot) for name in rays]
    if element.tag != "positionablepoint":
        if element.tag not in ("tracksegment", "layoutTrackDrawingOptions"):
            layout.left_out["icons, labels and shapes"] += 1
        return []
    segments = [name for each in ("connect1name", "connect2name") if (name := value(element, each))]
    if not segments:
        layout.left_out["track ends without a track"] += 1
        return []
    node, spot = layout.add(key=value(element, "ident")), (number(element, "x"), number(element, "y"))
    node.height = spot[1]
    anchors.append((element, node))
    if len(segments) == 1 and (kind := _TRACK_ENDS.get(value(element, "type"))):
        layout.connect(node[1], layout.add(kind, value(element, "ident"))[0])
    return [SegmentEnd(name, node[leg], spot) for leg, name in enumerate(segments)]


def _put_signals(element: Element, node: GraphNode, ends: dict[str, list[SegmentEnd]]) -> None:
    """Puts an anchor's signals on its node. JMRI's east is south where a track is clearly upright."""
    segments = [name for each in ("connect1name", "connect2name") if (name := value(element, each))]
    spots: list[Spot] = [
        next(end.spot for end in ends[name] if end.port != node[leg]) for leg, name in enumerate(segments)
    ]
    first, second = [*spots, (number(element, "x"), number(element, "y"))][:2]
    across, down = first[0] - second[0], first[1] - second[1]
    eastwards = down if abs(down) > 2 * abs(across) else across
    west = 0 if eastwards <= 0 else 1
    is_buffer = _TRACK_ENDS.get(value(element, "type")) is GraphNodeKind.BUFFER
    for way, leg in (("east", west), ("west", 1 - west)):
        if name := value(element, f"{way}boundsignalmast") or value(element, f"{way}boundsignal"):
            if is_buffer and node.signals:
                raise Damaged(f"{title(element)} is an end bumper with two signals")
            node.signals[0 if is_buffer else leg] = ImportedSignal(name, name, fixed=is_buffer)
    if 1 in node.edges and len(segments) == 1 and not node.signals:
        node.edges[1].section = node.edges[0].section
