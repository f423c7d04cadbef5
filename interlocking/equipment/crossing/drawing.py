"""The road of each crossing in the plan, whoever works it."""

from __future__ import annotations

from collections import defaultdict

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.geometry import XY, Rect
from interlocking.drawing.interface import Drawing
from interlocking.drawing.levels import PITCH
from interlocking.plan.model import NodeKind

ROAD_WIDTH = 14


class CrossingDrawing(Drawing):
    def draw(self, box: Box, canvas: Canvas) -> None:
        roads: dict[tuple[str, float], list[XY]] = defaultdict(list)
        level: set[tuple[str, float]] = set()
        for node in dict.fromkeys(box.plan.node_ahead.values()):
            if node.kind is NodeKind.CROSSING:
                at = canvas.before(node.legs[0].back, 0)
                roads[node.name, at.x].append(at)
                if canvas.before(node.legs[0].back, 2).y == at.y:
                    level.add((node.name, at.x))
        ground = canvas.layer["ground"]
        for (name, x), spots in roads.items():
            reach = PITCH / 2 if (name, x) in level else PITCH / 4
            for at in spots:
                road = Rect.around(at, ROAD_WIDTH, 2 * reach)
                svg.rect(ground, road, "road")
                canvas.labels.reserve(road)
            canvas.label(ground, XY(x, min(at.y for at in spots) - reach + 8), name, svg.TEXT, "note")
