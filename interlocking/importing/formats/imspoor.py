"""ProRail's IMSpoor, in versions 5 and 12."""

from __future__ import annotations

from collections import defaultdict
from xml.etree.ElementTree import Element

from interlocking.importing.formats.elements import number, title, value
from interlocking.importing.formats.imspoor_junctions import Junctions, position_of, spots_of
from interlocking.importing.graph import (
    Damaged,
    GraphNode,
    GraphNodeKind,
    GraphPort,
    ImportedFlankRule,
    ImportedLayout,
    ImportedSignal,
)
from interlocking.importing.sections import name_by_bounds
from interlocking.importing.tracks import MeasuredTrack

_BEGIN_NO_ROUTE = ("Distant", "Repeat", "Technical")
_MARKS = {"LevelCrossing": GraphNodeKind.ROAD, "Derailer": GraphNodeKind.DERAILER}
_BOARD = "StopMarkerBoard"
"""It begins and ends routes under ETCS, and becomes a signal."""
_JOINTS = ("InsulatedJoint", "AxleCounterDetectionPoint")


def read(whole: Element, stem: str) -> ImportedLayout:
    situations = [each for tag in ("NewSituation", "InitialSituation", "Situation") for each in whole.iter(tag)]
    root = next((each for each in situations if each.find(".//MicroLink") is not None), whole)
    if root.find(".//MicroLink") is None:
        raise Damaged("it is IMSpoor without the track's topology; of version 12, name the SignalingDesign file")
    reader = _ImspoorReader(ImportedLayout(stem, f"IMSpoor {value(whole, 'imxVersion')}".strip()), root)
    if len(situations) > 1:
        reader.layout.assume(f"the {root.tag} of this project")
    bounds = reader.lay_things()
    reader.lay_tracks()
    reader.layout.close_ends()
    name_by_bounds(reader.layout, bounds)
    reader.read_rules()
    return reader.layout


class _ImspoorReader:
    def __init__(self, layout: ImportedLayout, root: Element) -> None:
        self.layout, self._root = layout, root
        self._things = {key: each for each in root.iter() if (key := each.get("puic"))}
        self._junctions = Junctions(layout, self._things)
        self._tracks = {_connection_of(link): MeasuredTrack(layout) for link in root.iter("MicroLink")}
        self._longest: dict[str, float] = defaultdict(float)

    def lay_things(self) -> dict[str, list[GraphNode]]:
        """Puts signals, joints and marks on their tracks, and gives the joints around each section."""
        sections, layout = self._sections(), self.layout
        bounding = {key for keys in sections.values() for key in keys}
        route_ends = {value(each, "endObjectRef") for each in self._root.iter("FunctionalRoute")}
        joints: dict[str, GraphNode] = {}
        for key, thing in self._things.items():
            info = thing.find("RailConnectionInfo")
            if info is None:
                continue
            connection, way = value(info, "railConnectionRef"), value(info, "direction")
            track = self._tracks.get(connection)
            name, kind = value(thing, "name"), value(thing, "signalType")
            is_signal = (
                (thing.tag == "Signal" and not kind.startswith(_BEGIN_NO_ROUTE))
                or thing.tag == _BOARD
                or key in route_ends
            )
            is_joint = thing.tag in _JOINTS and (key in bounding or not bounding)
            if not track or not (is_signal or is_joint or thing.tag in _MARKS):
                layout.left_out[f"{thing.tag} ({kind})" if thing.tag == "Signal" else thing.tag] += 1
                continue
            at = number(info, "atMeasure", 0) or (number(info, "fromMeasure", 0) + number(info, "toMeasure", 0)) / 2
            self._longest[connection] = max(self._longest[connection], at)
            if is_joint:
                joints[key] = track.put_joint(at)
            elif not is_signal:
                track.put(at, layout.add(_MARKS[thing.tag], name, key)[0])
            elif way in ("Downstream", "Upstream"):
                track.put_signal(
                    at, way == "Downstream", ImportedSignal(name, key, fixed=thing.tag not in ("Signal", _BOARD))
                )
                if thing.tag == _BOARD:
                    layout.assume("light signals for stop marker boards", name)
                if kind.startswith("Automatic"):
                    layout.assume("that automatic signals are worked from the panel", name)
            else:
                layout.left_out["signals without a direction"] += 1
        return {name: [joints[key] for key in keys if key in joints] for name, keys in sections.items()}

    def lay_tracks(self) -> None:
        connections: dict[str, dict[str, Element]] = defaultdict(dict)
        for link in self._root.iter("MicroLink"):
            for end in link:
                connections[value(end, "nodeRef")][value(end, "portIndex")] = self._things.get(
                    _connection_of(link), link
                )
        nodes = {value(each, "junctionRef"): each for each in self._root.iter("MicroNode")}
        ports = {key: self._junctions.ports_of(each, connections[key]) for key, each in nodes.items()}
        for link in self._root.iter("MicroLink"):
            ends, key = [link.find(tag) for tag in ("FromMicroNode", "ToMicroNode")], _connection_of(link)
            if ends[0] is None or ends[1] is None:
                raise Damaged(f"the MicroLink of {key} lacks an end")
            length = number(self._things.get(key, link), "length", 0) or self._longest[key] + 10
            spots = [spots_of(self._things.get(value(end, "nodeRef"))) for end in (ends[0], ends[1])]
            east = (spots[1][0][0] - spots[0][0][0]) / length if all(spots) else 0
            self._tracks[key].lay((0, self._port(ends[0], ports)), (length, self._port(ends[1], ports)), east)

    def read_rules(self) -> None:
        points, mechanisms, layout = self._junctions.points, self._junctions.mechanisms, self.layout
        owners = {
            rule: point for point, each in mechanisms.items() for rule in each.iterfind("FlankProtectionConfiguration")
        }
        for point, mechanism in mechanisms.items():
            if other := points.get(value(mechanism, "interconnectedSwitchMechanismRef")):
                layout.couples.append([point, other])
        for rule in self._root.iter("FlankProtectionConfiguration"):
            over = owners.get(rule) or points.get(value(rule, "switchMechanismRef"))
            for each in rule.iter():
                if not each.tag.endswith("FlankProtection"):
                    continue
                wanted = points.get(value(each, "switchMechanismRef"))
                lying = over and position_of(over, value(rule, "position") or value(rule, "switchPosition"))
                needed = wanted and position_of(wanted, value(each, "switchPosition") or value(each, "position"))
                if over and wanted and lying and needed:
                    layout.flank.append(
                        ImportedFlankRule((over, lying), (wanted, needed), each.tag.startswith("Mandatory"))
                    )
                else:
                    layout.left_out["flank rules for points that are not in the file"] += 1
        if layout.flank:
            layout.assume('that its flank rules are all there is; take "flank" out to have them derived')
        layout.left_out.update(each.tag for each in self._root.iter("FunctionalRoute"))
        layout.left_out["lengths, speeds, the warning of level crossings, and all that is not on the track"] = 0

    def _sections(self) -> dict[str, list[str]]:
        sections: dict[str, list[str]] = {}
        for each in (*self._root.iter("TrackCircuit"), *self._root.iter("AxleCounterSection")):
            keys = [value(bound, "objectRef") for bound in each.iter("DemarcationObject")]
            keys += [key for child in each if child.tag.endswith("Refs") for key in (child.text or "").split()]
            if value(each, "axleCounterSectionFunction") == "Announcement":
                self.layout.left_out["sections that only announce"] += 1
            else:
                name = value(each, "name") or value(each, "puic")[:8]
                sections[name if name not in sections else f"{name}_{len(sections)}"] = keys
        return sections

    def _port(self, end: Element, ports: dict[str, dict[str, GraphPort]]) -> GraphPort:
        key = value(end, "nodeRef")
        if port := ports.get(key, {}).get(value(end, "portIndex")):
            return port
        junction = self._things.get(key, Element("TrackEnd"))
        is_buffer = junction.tag == "BufferStop" or bool(ports.get(key))
        return self.layout.add(
            GraphNodeKind.BUFFER if is_buffer else GraphNodeKind.LINE, value(junction, "name"), "end"
        )[0]


def _connection_of(link: Element) -> str:
    key = value(link, "implementationObjectRef") or value(link, "railConnectionRef")
    if not key:
        raise Damaged(f"a {title(link)} names no rail connection")
    return key
