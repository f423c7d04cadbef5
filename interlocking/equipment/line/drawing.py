"""The room that a line takes in the diagram. Its lamps and knobs are fittings, which draw themselves."""

from __future__ import annotations

from interlocking.box import Box
from interlocking.drawing.interface import Drawing
from interlocking.equipment.line.table import Line
from interlocking.plan.model import Node, NodeKind

DIRECTION_LAMPS = 50


class LineDrawing(Drawing):
    def room_beside(self, box: Box, node: Node) -> float:
        line = box.station.all(Line).get(node.name)
        return DIRECTION_LAMPS if node.kind is NodeKind.LINE and line and line.two_way else 0
