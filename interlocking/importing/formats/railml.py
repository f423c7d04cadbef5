"""The infrastructure of railML 2."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from interlocking.importing.formats.elements import number, title, value
from interlocking.importing.graph import (
    NORMAL,
    REVERSE,
    TOE,
    Damaged,
    GraphNodeKind,
    GraphPort,
    ImportedLayout,
    ImportedSignal,
)
from interlocking.importing.tracks import MeasuredTrack
from interlocking.plan.model import Hand

_JOINTS = ("trainDetector", "trackCircuitBorder")
_MARKS = {
    "derailer": GraphNodeKind.DERAILER,
    "levelCrossing": GraphNodeKind.ROAD,
    "platformEdge": GraphNodeKind.PLATFORM,
}
_HANDS = {"left": Hand.LEFT, "right": Hand.RIGHT}


def read(root: Element, stem: str) -> ImportedLayout:
    tracks = [track for track in root.iter("track") if track.find("trackTopology") is not None]
    if not tracks:
        is_newer = root.get("version", "").startswith("3") or root.find(".//netElements") is not None
        raise Damaged("it is railML 3; save it as railML 2" if is_newer else "it is railML without tracks")
    reader = _RailmlReader(ImportedLayout(root.findtext("metadata/title") or stem, "railML 2"))
    for track in tracks:
        reader.lay(track)
    reader.join_up()
    reader.layout.left_out.update(
        "tracks without a topology" for each in root.iterfind(".//tracks/track") if each.find("trackTopology") is None
    )
    reader.layout.left_out.update(
        {each.tag: 0 for each in root if each.tag in ("timetable", "rollingstock", "interlocking")}
    )
    reader.layout.left_out["lengths"] = 0
    return reader.layout


class _RailmlReader:
    def __init__(self, layout: ImportedLayout) -> None:
        self.layout = layout
        self._connections: dict[str, tuple[str, GraphPort]] = {}
        """By id: the one that it refers to, and where it is."""

    def lay(self, element: Element) -> None:
        track, ends = (
            MeasuredTrack(self.layout),
            [element.find(f"trackTopology/{tag}") for tag in ("trackBegin", "trackEnd")],
        )
        if ends[0] is None or ends[1] is None:
            raise Damaged(f"{title(element)} lacks its trackBegin or trackEnd")
        for each in element.iterfind("trackTopology/connections/*"):
            if each.tag == "crossing":
                self._crossing(track, each)
            else:
                self._switch(track, each)
        for each in (*element.iterfind("trackElements/*/*"), *element.iterfind("ocsElements/*/*")):
            self._thing(track, each)
        track.lay((number(ends[0], "pos", 0), self._end(ends[0])), (number(ends[1], "pos"), self._end(ends[1])), 1)

    def join_up(self) -> None:
        done: set[str] = set()
        for own, (other, port) in self._connections.items():
            if other not in self._connections:
                self.layout.connect(port, self.layout.add(GraphNodeKind.LINE, "", own)[0], length=100)
                self.layout.assume("a line where a connection leads out of the file", own)
            elif own not in done:
                if self._connections[other][0] != own:
                    raise Damaged(f"connection {own} refers to {other}, which does not refer back")
                self.layout.connect(port, self._connections[other][1])
                done.add(other)

    def _note(self, connection: Element, port: GraphPort) -> None:
        key = value(connection, "id")
        if key in self._connections or not key:
            raise Damaged(f'two connections have the id "{key}"' if key else "a connection has no id")
        self._connections[key] = value(connection, "ref"), port

    def _end(self, end: Element) -> GraphPort:
        if (connection := end.find("connection")) is not None:
            node = self.layout.add(key=value(connection, "id"))
            self._note(connection, node[1])
            return node[0]
        way_out = next((each for each in end if each.tag in ("openEnd", "macroscopicNode")), None)
        if way_out is None:
            return self.layout.add(GraphNodeKind.BUFFER)[0]
        return self.layout.add(
            GraphNodeKind.LINE, value(way_out, "name"), value(way_out, "id") or value(way_out, "ocpRef")
        )[0]

    def _switch(self, track: MeasuredTrack, switch: Element) -> None:
        """Lays a switch. One with three ways becomes two points."""
        name, key = value(switch, "name") or value(switch, "code"), value(switch, "id")
        if switch.find("connection") is None:
            self.layout.assume("plain track for a switch without a connection", name or key)
        for connection in switch.iterfind("connection"):
            point = self.layout.add(GraphNodeKind.POINT, name, key)
            course, goes_on = value(connection, "course"), _HANDS.get(value(switch, "trackContinueCourse"))
            point.hand = _HANDS.get(course) or (goes_on.other if goes_on else None)
            along, branch = NORMAL, REVERSE
            if course and value(switch, "normalPosition") == course:
                along, branch, point.hand = REVERSE, NORMAL, point.hand.other if point.hand else None
            orientation = value(connection, "orientation")
            if orientation not in ("incoming", "outgoing"):
                raise Damaged(f'{title(switch)} has the orientation "{orientation}", and must be incoming or outgoing')
            legs = point[TOE], point[along]
            track.put(number(switch, "pos"), *(legs if orientation == "outgoing" else legs[::-1]))
            self._note(connection, point[branch])

    def _crossing(self, track: MeasuredTrack, crossing: Element) -> None:
        kind, name = value(crossing, "type"), value(crossing, "name")
        own, other = self.layout.add_crossed(
            GraphNodeKind.SLIP if kind == "doubleSwitchCrossing" else GraphNodeKind.DIAMOND, name, value(crossing, "id")
        )
        if kind == "simpleSwitchCrossing":
            self.layout.assume(
                "a plain diamond for a single slip, as railML does not say where its curve is", name or own.key
            )
        track.put(number(crossing, "pos"), own[0])
        connections = sorted(crossing.iterfind("connection"), key=lambda each: value(each, "orientation") != "incoming")
        if len(connections) != 2:
            raise Damaged(f"{title(crossing)} has {len(connections)} connections, and must have two")
        for leg, connection in enumerate(connections):
            self._note(connection, other[leg])

    def _thing(self, track: MeasuredTrack, thing: Element) -> None:
        name, key, kind = value(thing, "name") or value(thing, "code"), value(thing, "id"), value(thing, "type")
        if thing.tag in _JOINTS:
            track.put_joint(number(thing, "pos"))
        elif thing.tag in _MARKS:
            track.put(number(thing, "pos"), self.layout.add(_MARKS[thing.tag], name, key)[0])
        elif thing.tag != "signal":
            self.layout.left_out[thing.tag] += 1
        elif kind in ("main", "combined", "shunting") or not (kind or len(thing)):
            way = value(thing, "dir")
            if way in ("up", "down"):
                track.put_signal(number(thing, "pos"), way == "up", ImportedSignal(name, key, shunt=kind == "shunting"))
            else:
                self.layout.left_out["signals without a direction"] += 1
        else:
            self.layout.left_out[f"{kind} signals" if kind else "boards"] += 1
