"""The sections in the diagram: their lamps and names, and the platforms along them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.geometry import HALF, TILE, XY, Rect, length_of, part_of, point_at, text_width
from interlocking.drawing.room import TrackRoom
from interlocking.plan.model import Heading, Node

SLIT, PLATFORM_WIDTH = 20, 9


class _Tile(NamedTuple):
    along: float
    """How far from the track's left end its middle lies."""
    centre: XY
    slopes: bool


class Sections:
    def __init__(self, box: Box, canvas: Canvas, room: TrackRoom) -> None:
        self._box, self._canvas, self._room = box, canvas, room
        self._crossings = {each.at for each in canvas.layout.flyovers}
        self._free = {number: self._free_tiles(number) for number in canvas.layout.tracks}
        """By track: the tiles that can take a lamp, the best one first."""

    def _free_tiles(self, number: int) -> list[_Tile]:
        line = self._canvas.layout.tracks[number]
        start = self._room.at_end(Heading(number, False))
        end = length_of(line) - self._room.at_end(Heading(number, True))
        tiles = [
            tile
            for tile in self._tiles(line)
            if start + HALF - 1 <= tile.along <= end - HALF + 1 and tile.centre not in self._crossings
        ]
        best = [tile for tile in tiles if not tile.slopes] or tiles
        middle = (best[0].along + best[-1].along) / 2 if best else 0
        return sorted(tiles, key=lambda tile: (tile.slopes, abs(tile.along - middle)))

    def _tiles(self, line: list[XY]) -> Iterator[_Tile]:
        """Gives the tiles that a track runs straight through, except on its way round the back."""
        run, edges = 0.0, self._canvas.layout.edges
        for a, b in pairwise(line):
            length, (left, right) = math.dist(a, b), sorted((a.x, b.x))
            for x in range(int(left // TILE + 1) * TILE, math.ceil(right), TILE):
                share = (x - a.x) / (b.x - a.x)
                centre = XY(x, round(a.y + share * (b.y - a.y)))
                if edges.left <= x <= edges.right and centre.y <= edges.bottom:
                    yield _Tile(run + share * length, centre, a.y != b.y)
            run += length

    def _take(self, number: int) -> float:
        """Gives how far along a track its next lamp lies."""
        free = self._free[number]
        if free:
            return free.pop(0).along
        line = self._canvas.layout.tracks[number]
        places = (length_of(line) * share for share in (1 / 2, 1 / 4, 3 / 4))
        return max(places, key=lambda along: min(HALF, self._to_a_crossing(point_at(line, along))))

    def _to_a_crossing(self, at: XY) -> float:
        return min((math.dist(at, crossing) for crossing in self._crossings), default=math.inf)

    def take_place_in(self, section: str) -> XY:
        """Gives a place in a section's track for a lamp of the station's own."""
        number = self._room.named_track[section]
        return point_at(self._canvas.layout.tracks[number], self._take(number))

    def draw(self, section: str) -> None:
        canvas, circuit, plan = self._canvas, self._box.circuit, self._box.plan
        group = svg.asker(canvas.layer["sections"], "section", f"section {section}", section)
        lamp, rusty = f"panel.section.{section}.occupied", f"section.{section}.rusty"
        named, is_lit = self._room.named_track[section], lamp in circuit.outputs
        others = [number for number, track in enumerate(plan.tracks) if track.section == section and number != named]
        lit = (number for number in others if self._free[number] or self._room.has_lamp(number))
        places = [(canvas.layout.tracks[number], self._take(number)) for number in (named, *(lit if is_lit else ()))]
        for line, along in places:
            canvas.touch_to_ask(group, Rect.around(point_at(line, along), 0, 0))
            if is_lit:
                half = min(SLIT, length_of(line) - 10) / 2
                slit = part_of(line, along - half, along + half)
                if rusty in circuit.outputs:
                    svg.path(canvas.layer["locks"], slit, "rust", **svg.lit_by(circuit, rusty))
                svg.path(canvas.layer["lamps"], slit, "lamp slit occupation", **svg.lit_by(circuit, lamp))
        lines = (canvas.layout.tracks[number] for number in (named, *others))
        elsewhere = [point_at(line, along) for line in lines for along in range(HALF, int(length_of(line)), HALF)]
        width = text_width(section, svg.TEXT)
        centre = canvas.labels.place(point_at(*places[0]), width, svg.TEXT, or_near=elsewhere)
        svg.text(group, centre, section, svg.TEXT, "track-name" if plan.sections[section].plain else "note")

    def draw_platform(self, node: Node) -> None:
        """Draws a platform beside the level track on both sides of its mark, as far as that is free."""
        at = self._canvas.before(node.legs[0].back, 0)
        beside = {tile.centre for leg in node.legs for tile in self._free_tiles(leg.track) if not tile.slopes}
        left = right = at
        while left.moved(-TILE) in beside:
            left = left.moved(-TILE)
        while right.moved(TILE) in beside:
            right = right.moved(TILE)
        length = right.x - left.x + TILE - 6
        centre = self._canvas.labels.place(XY((left.x + right.x) / 2, at.y), length, PLATFORM_WIDTH, below=True)
        svg.rect(self._canvas.layer["ground"], Rect.around(centre, length, PLATFORM_WIDTH), "platform", rx=2)
