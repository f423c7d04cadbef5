"""The track diagram, with its lamps, signal symbols and buttons."""

from __future__ import annotations

import json
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.boards import draw_board
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.controls import DiagramControls
from interlocking.drawing.geometry import XY, Rect, flyovers, length_of, part_of, point_at, text_width
from interlocking.drawing.interface import Drawing
from interlocking.drawing.layout import lay_out
from interlocking.drawing.overlay import locks_by_track
from interlocking.drawing.room import LAMP, PLATFORM, SMALL_SIZE, TrackRoom
from interlocking.drawing.signals import arms_of, draw_arms
from interlocking.plan.model import Heading, Lie, Node, NodeKind, Position
from interlocking.rules.fittings import Lamp

BLADE_LAMP = 11, 27
"""From and to how far along each leg."""


class Diagram:
    def __init__(self, box: Box, parent: Element) -> None:
        self._box, self._plan = box, box.station.plan
        self._room = TrackRoom(box)
        self.layout = lay_out(self._plan, self._room.room)
        self._canvas = Canvas(parent, self.layout)
        self._labels, self._layer = self._canvas.labels, self._canvas.layer
        nodes = list(dict.fromkeys(self._plan.node_ahead.values()))
        controls = DiagramControls(box, self._canvas, self._room)
        self._draw_tracks()
        for signal in self._plan.signals.values():
            controls.draw_signal(signal)
        controls.draw_end_buttons()
        for drawing in box.each(Drawing):
            drawing.draw(box, self._canvas)
        for board in self._plan.boards:
            draw_board(box.circuit, self._layer["controls"], self._labels, board, self._canvas.before(board.heading, 0))
        for node in sorted(nodes, key=lambda node: node.kind is NodeKind.PLATFORM):
            self._draw_node(node)
        for fitting in box.fittings:
            if isinstance(fitting, Lamp) and fitting.near:
                controls.draw_lamp(fitting, self._canvas.before(fitting.near, self._room.at_end(fitting.near)))
        for section in self._plan.sections:
            self._draw_section(section)

    @property
    def bounds(self) -> Rect:
        lefts, tops, rights, bottoms = zip(*self._labels.taken, strict=True)
        return Rect(min(lefts), min(tops), max(rights), max(bottoms))

    def _lamp(self, output: str) -> dict[str, object] | None:
        return svg.lit_by(self._box.circuit, output) if output in self._box.circuit.outputs else None

    def _draw_tracks(self) -> None:
        locks = locks_by_track(self._box)
        has_track_circuits = any(map(self._box.station.detected, self._plan.sections))
        for number, line in self.layout.tracks.items():
            section = self._plan.tracks[number].section
            undetected = section and not self._box.station.detected(section) and has_track_circuits
            svg.path(self._layer["tracks"], line, "track", data_track=number)
            if undetected:
                svg.path(self._layer["tracks"], line, "undetected")
            if number in locks:
                svg.path(self._layer["locks"], line, "lock", data_any=json.dumps(locks[number]))
            self._labels.reserve_track(line)
        meeting = {
            self._canvas.before(heading, 0) for heading, node in self._plan.node_ahead.items() if len(node.legs) > 2
        }
        for bridge in flyovers(list(self.layout.tracks.values()), meeting):
            svg.path(self._layer["tracks"], part_of(bridge, 3, length_of(bridge) - 3), "flyover")
            svg.path(self._layer["tracks"], bridge, "track")

    def _draw_node(self, node: Node) -> None:
        at, tracks = self._canvas.before(node.legs[0].back, 0), self._layer["tracks"]
        outward = -1 if node.legs[0].rightwards else 1
        if node.kind is NodeKind.JOINT and all(self._plan.section_beyond(leg.back) for leg in node.legs):
            svg.path(tracks, [self._canvas.before(leg.back, 1.5) for leg in node.legs], "joint")
        elif node.kind is NodeKind.BUFFER:
            svg.path(tracks, [at.moved(0, -9), at.moved(0, 9)], "buffer")
        elif node.kind is NodeKind.LINE:
            svg.path(tracks, [at.moved(-outward * 7, -8), at.moved(outward * 2), at.moved(-outward * 7, 8)], "buffer")
            group = svg.control(
                self._layer["controls"], "line", f"line {node.name}: why?", data_why=f"line {node.name}"
            )
            label = self._box.station.line_label(node.name)
            near = at.moved(-outward * (text_width(label, SMALL_SIZE) / 2 - 24), -3)
            self._canvas.label(group, near, label, SMALL_SIZE, "line-name")
        elif node.kind is NodeKind.PLATFORM:
            free = (length_of(self.layout.leaving(leg)) - self._room.at_end(leg) for leg in node.legs)
            length = max(PLATFORM, 2 * min(free)) - 10
            centre = self._labels.place(at, length, 9, below=True)
            svg.rect(self._layer["ground"], Rect.around(centre, length, 9), "platform")
        elif node.kind is NodeKind.DISTANT:
            self._draw_distant(node.name, at)
        elif node.kind is NodeKind.TREADLE:
            svg.path(tracks, [at.moved(-6, 12), at.moved(0, 3), at.moved(6, 12)], "treadle")
            self._labels.reserve(Rect.around(at.moved(0, 7), 12, 12))
        elif lies := [lie for leg in node.legs for way in self._plan.passages[leg.back] for lie in way.needs]:
            self._draw_point(node, at, list(dict.fromkeys(lie.point for lie in lies)))

    def _draw_distant(self, name: str, at: XY) -> None:
        tracks, circuit = self._layer["tracks"], self._box.circuit
        if arms := arms_of(circuit, name):
            ahead = 1 if self._plan.signals[self._box.station.distants[name]].heading.rightwards else -1
            draw_arms(circuit, tracks, arms, at.moved(0, ahead * 17), ahead, "distant")
            self._labels.reserve(Rect.around(at.moved(0, ahead * 20), 38, 26))
        else:
            svg.path(tracks, [at.moved(0, -9), at.moved(0, 9)], "mast")
            self._labels.reserve(Rect.around(at, 4, 18))
        self._canvas.label(tracks, at, name, SMALL_SIZE, "signal-name")

    def _draw_point(self, node: Node, at: XY, points: list[str]) -> None:
        group = svg.control(self._layer["controls"], "point", f"point {node.name}: why?", data_why=f"point {points[0]}")
        svg.circle(group, at, 14, "touch")
        for lie, line in self._blade_lamps(node, at):
            if lamp := self._lamp(f"panel.point.{lie.point}.{lie.position}"):
                svg.path(self._layer["lamps"], line, "lamp slit green", **lamp)
            if lamp := self._lamp(f"panel.point.{lie.machine}.occupied_{lie.position}"):
                svg.path(self._layer["lamps"], line, "lamp slit yellow shared", **lamp)
        if node.kind is NodeKind.DERAILER:
            svg.path(group, [at.moved(-7, -4), at.moved(5, -14), at.moved(5, -4)], "derailer")
            self._labels.reserve(Rect.around(at.moved(0, -8), 16, 14))
        for index, point in enumerate(points):
            if locked := self._lamp(f"panel.point.{point}.locked"):
                centre = at.moved(10 * index - 5 * (len(points) - 1))
                svg.rect(self._layer["lamps"], Rect.around(centre, 8, 8), "lamp red", **locked)
        branch_goes_up = self._canvas.before(node.legs[-1].back, 20).y < at.y
        self._canvas.label(group, at, node.name, SMALL_SIZE + 1, "point-name", below=branch_goes_up)

    def _blade_lamps(self, node: Node, at: XY) -> list[tuple[Lie, list[XY]]]:
        """Gives where a point's lamps lie.

        On each leg that only one position leads to; on a slip with one machine, along each passage.
        """
        if node.kind is NodeKind.DERAILER:
            point = self._plan.machines[node.name].point
            return [
                (Lie(node.name, point, Position.NORMAL), [at.moved(-1, -7), at.moved(3, -7)]),
                (Lie(node.name, point, Position.REVERSE), [at.moved(-8), at.moved(8)]),
            ]
        lamps = []
        for leg in node.legs:
            ways = self._plan.passages[leg.back]
            for lie in set.intersection(*(set(way.needs) for way in ways)):
                lamps.append((lie, part_of(self.layout.leaving(leg), *BLADE_LAMP)))
        if node.kind is NodeKind.POINT or (node.kind is NodeKind.DOUBLE_SLIP and lamps):
            return lamps
        return [
            (way.needs[0], [self._canvas.before(each.back, BLADE_LAMP[1] - 5) for each in (leg, way.to)])
            for leg in node.legs
            for way in self._plan.passages[leg.back]
            if leg < way.to
        ]

    def _draw_section(self, section: str) -> None:
        named = self._room.named_track[section]
        group = svg.control(
            self._layer["controls"], "section", f"section {section}: why?", data_why=f"section {section}"
        )
        for number in (number for number, track in enumerate(self._plan.tracks) if track.section == section):
            line = self.layout.tracks[number]
            start = self._room.at_end(Heading(number, False))
            end = length_of(line) - self._room.at_end(Heading(number, True))
            middle = (start + end) / 2
            lamp = self._lamp(f"panel.section.{section}.occupied")
            if lamp and (number in self._room.lit_tracks or end - start >= LAMP + 4):
                slit = part_of(line, middle - LAMP / 2 + 2, middle + LAMP / 2 - 2)
                if rusty := self._lamp(f"section.{section}.rusty"):
                    svg.path(self._layer["locks"], slit, "rust", **rusty)
                svg.path(self._layer["lamps"], slit, "lamp slit occupation", **lamp)
                svg.path(group, slit, "touch")
            if number == named:
                style = "track-name" if self._plan.sections[section].plain else "note"
                self._canvas.label(group, point_at(line, middle), section, SMALL_SIZE, style)
