"""The points, slips and derailers in the diagram, each with its lamps on one tile."""

from __future__ import annotations

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.geometry import XY, Rect
from interlocking.drawing.knob_lamps import lock_lamp_in_key
from interlocking.plan.model import Heading, Lie, Node, NodeKind, Position

NAME_SIZE = 13
_LEVEL_LAMP, _SLOPING_LAMP = (6, 14), (11, 20)
"""From and to how far along a leg."""


def draw_point(box: Box, canvas: Canvas, node: Node) -> None:
    """Draws what a node has of blades. A plain diamond has none."""
    lies = [lie for leg in node.legs for way in box.plan.passages[leg.back] for lie in way.needs]
    points, at = list(dict.fromkeys(lie.point for lie in lies)), canvas.before(node.legs[0].back, 0)
    if not points:
        return
    group = svg.asker(canvas.layer["controls"], "point", f"point {points[0]}", node.name, f"point {node.name}")
    svg.circle(group, at, svg.TOUCH / 2, "touch")
    for lie, line in _blade_lamps(box, canvas, node, at):
        lamps = {
            f"panel.point.{lie.point}.{lie.position}": "lamp slit green",
            f"panel.point.{lie.machine}.occupied_{lie.position}": "lamp slit yellow shared",
        }
        for output in (output for output in lamps if output in box.circuit.outputs):
            svg.path(canvas.layer["lamps"], line, lamps[output], **svg.lit_by(box.circuit, output))
    for point, centre in zip(points, _places_of_red_lamps(node, at, len(points)), strict=True):
        if (output := f"panel.point.{point}.locked") in box.circuit.outputs and not lock_lamp_in_key(box, point):
            svg.rect(canvas.layer["lamps"], Rect.around(centre, 7, 7), "lamp red", **svg.lit_by(box.circuit, output))
    branch_goes_up = canvas.before(node.legs[-1].back, 20).y < at.y
    canvas.label(group, at, node.name, NAME_SIZE, "point-name", below=branch_goes_up)


def _places_of_red_lamps(node: Node, at: XY, count: int) -> list[XY]:
    if node.kind is NodeKind.POINT:
        return [at.moved(-7 if node.legs[-1].rightwards else 7)]
    if node.kind is NodeKind.DERAILER:
        return [at.moved(-11)]
    return [at.moved(0, 8 * index - 4 * (count - 1)) for index in range(count)]


def _blade_lamps(box: Box, canvas: Canvas, node: Node, at: XY) -> list[tuple[Lie, list[XY]]]:
    """Gives where a point's lamps lie.

    On each leg that only one position leads to; on a slip with one machine, along each passage.
    """

    def on(leg: Heading) -> list[XY]:
        is_level = canvas.before(leg.back, 5).y == at.y
        return [canvas.before(leg.back, along) for along in (_LEVEL_LAMP if is_level else _SLOPING_LAMP)]

    passages = box.plan.passages
    if node.kind is NodeKind.DERAILER:
        point = box.plan.machines[node.name].point
        return [
            (Lie(node.name, point, Position.NORMAL), [at.moved(1, -7), at.moved(6, -10)]),
            (Lie(node.name, point, Position.REVERSE), [at.moved(-2), at.moved(10)]),
        ]
    lamps = [
        (lie, on(leg)) for leg in node.legs for lie in set.intersection(*(set(way.needs) for way in passages[leg.back]))
    ]
    if node.kind is NodeKind.POINT or (node.kind is NodeKind.DOUBLE_SLIP and lamps):
        return lamps
    return [
        (way.needs[0], [on(leg)[1], on(way.to)[1]]) for leg in node.legs for way in passages[leg.back] if leg < way.to
    ]
