"""The track diagram: its tracks, and then each thing along them, those that cannot give way first."""

from __future__ import annotations

import json
from collections import Counter
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.boards import draw_board
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.controls import DiagramControls
from interlocking.drawing.geometry import HALF, Rect, length_of, part_of, text_width
from interlocking.drawing.glossary import Glossary
from interlocking.drawing.interface import Drawing
from interlocking.drawing.layout import lay_out
from interlocking.drawing.overlay import locks_by_track
from interlocking.drawing.points import draw_point
from interlocking.drawing.room import TrackRoom, own_track_lamps
from interlocking.drawing.sections import Sections
from interlocking.plan.model import Heading, Node, NodeKind
from interlocking.rules.fittings import Lamp

MARGIN = 10


class Diagram:
    def __init__(self, box: Box, parent: Element) -> None:
        self._box, self._plan = box, box.station.plan
        room = TrackRoom(box)
        self._canvas = canvas = Canvas(parent, lay_out(self._plan, room), Glossary(box.station.english))
        self._labels, self._layer = canvas.labels, canvas.layer
        nodes = {node: canvas.before(node.legs[0].back, 0) for node in self._plan.node_ahead.values()}
        controls, sections = DiagramControls(box, canvas, room), Sections(box, canvas, room)
        self._draw_tracks()
        for node in nodes:
            self._draw_mark(node)
        for signal in self._plan.signals.values():
            controls.draw_signal(signal)
        controls.draw_end_buttons()
        for lamp in own_track_lamps(box):
            controls.draw_lamp_in_track(lamp, sections.take_place_in(lamp.section or ""))
        controls.draw_distants([(node.name, at) for node, at in nodes.items() if node.kind is NodeKind.DISTANT])
        for drawing in box.each(Drawing):
            drawing.draw(box, canvas)
        for board in self._plan.boards:
            draw_board(box.circuit, canvas, board)
        for node in nodes:
            draw_point(box, canvas, node)
            if node.kind is NodeKind.LINE:
                self._name_line(node)
        for node in (node for node in nodes if node.kind is NodeKind.PLATFORM):
            sections.draw_platform(node)
        for section in self._plan.sections:
            sections.draw(section)
        for fitting in box.fittings:
            if isinstance(fitting, Lamp) and fitting.near:
                controls.draw_lamp(fitting, canvas.before(fitting.near, room.at_end(fitting.near)))
        controls.name_lamps_in_tracks()
        lefts, tops, rights, bottoms = zip(*self._labels.taken, strict=True)
        self.bounds = Rect(min(lefts), min(tops), max(rights), max(bottoms)).grown(MARGIN)

    def _draw_tracks(self) -> None:
        locks, layout, tracks = locks_by_track(self._box), self._canvas.layout, self._layer["tracks"]
        has_track_circuits = any(map(self._box.station.detected, self._plan.sections))
        hollow = [number for number in layout.tracks if has_track_circuits and self._is_undetected(number)]
        for number, line in layout.tracks.items():
            svg.path(tracks, line, "track", data_track=number)
            if number in locks:
                svg.path(self._layer["locks"], line, "lock", data_any=json.dumps(locks[number]))
            self._labels.reserve_track(line)
        # Where two lines only abut, a screen shows a hairline.
        for at, count in Counter(end for line in layout.tracks.values() for end in (line[0], line[-1])).items():
            if count > 1:
                svg.circle(tracks, at, 4, "weld")
        for number in hollow:
            svg.path(tracks, layout.tracks[number], "undetected")
        for flyover in layout.flyovers:
            for style in ("parapet", "flyover"):
                svg.path(tracks, part_of(flyover.deck, 2, length_of(flyover.deck) - 2), style)
            svg.path(tracks, flyover.deck, "deck")
            if flyover.track in hollow:
                svg.path(tracks, flyover.deck, "undetected")
            self._labels.reserve(Rect.around(flyover.at, 2 * HALF, 2 * HALF))

    def _is_undetected(self, track: int) -> bool:
        """The piece between a joint and a buffer has no section, and looks like the one before it."""
        section = self._plan.tracks[track].section
        for end in (Heading(track, True), Heading(track, False)):
            if section is None and self._plan.node_ahead[end].kind is NodeKind.BUFFER:
                section = self._plan.section_beyond(end.back)
        return section is not None and not self._box.station.detected(section)

    def _draw_mark(self, node: Node) -> None:
        at, tracks = self._canvas.before(node.legs[0].back, 0), self._layer["tracks"]
        outward = -1 if node.legs[0].rightwards else 1
        if node.kind is NodeKind.JOINT and all(self._plan.section_beyond(leg.back) for leg in node.legs):
            svg.path(tracks, [self._canvas.before(leg.back, 1.2) for leg in node.legs], "joint")
        elif node.kind is NodeKind.BUFFER:
            svg.path(tracks, [at.moved(0, -9), at.moved(0, 9)], "buffer")
            self._labels.reserve(Rect.around(at, 4, 18))
        elif node.kind is NodeKind.LINE:
            svg.path(tracks, [at.moved(-outward * 7, -8), at.moved(outward * 2), at.moved(-outward * 7, 8)], "buffer")
            self._labels.reserve(Rect.around(at, 16, 18))
        elif node.kind is NodeKind.TREADLE:
            svg.path(tracks, [at.moved(-6, 13), at.moved(0, 4), at.moved(6, 13)], "treadle")
            self._labels.reserve(Rect.around(at.moved(0, 7), 12, 12))
        elif node.kind is NodeKind.DERAILER:
            svg.polygon(tracks, [at.moved(-10, -4), at.moved(9, -17), at.moved(9, -4)], "derailer")
            self._labels.reserve(Rect.around(at.moved(0, -9), 20, 18))

    def _name_line(self, node: Node) -> None:
        at, outward = self._canvas.before(node.legs[0].back, 0), -1 if node.legs[0].rightwards else 1
        label = self._canvas.glossary.phrase(self._box.station.line_label(node.name))
        group = svg.asker(self._layer["controls"], "line", f"line {node.name}", node.name, data_english=label.english)
        near = at.moved(-outward * (text_width(label.words, svg.TEXT) / 2 - 12), -3)
        self._canvas.touch_to_ask(group, self._canvas.label(group, near, label, svg.TEXT, "line-name"))
