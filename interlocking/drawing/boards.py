"""The symbols of fixed boards and stop lanterns."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect, text_width
from interlocking.drawing.labels import Labels
from interlocking.drawing.room import SMALL_SIZE
from interlocking.plan.model import Board, BoardKind
from interlocking.rules.lanterns import lantern_lamp

POST, HEIGHT = 7, 16


def draw_board(circuit: Circuit, parent: Element, labels: Labels, board: Board, spot: XY) -> None:
    """Draws a board or lantern.

    Like a signal, it lies on the driver's right with its foot towards the train, as near its spot as is free.
    """
    ahead = 1 if board.heading.rightwards else -1
    width = max(HEIGHT, text_width(board.name, SMALL_SIZE) + 6)
    near = spot.moved(-ahead * (width + POST) / 2)
    centre = labels.place(near, width + POST, HEIGHT, below=board.heading.rightwards).moved(ahead * POST / 2)
    foot, face = centre.moved(-ahead * (width / 2 + POST)), Rect.around(centre, width, HEIGHT)
    lamp = lantern_lamp(board.name).name if board.kind is BoardKind.LANTERN else None
    group = svg.control(parent, "lantern", f"{board}: why?", data_why=f"relay {lamp}") if lamp else parent
    svg.path(group, [foot.moved(0, -5), foot.moved(0, 5)], "mast")
    svg.path(group, [foot, centre], "mast")
    if lamp:
        svg.rect(group, face, "lamp white", rx=HEIGHT / 2, **svg.lit_by(circuit, lamp))
    else:
        svg.rect(group, face, "board-face")
    svg.text(group, centre, board.name, SMALL_SIZE, "board-legend")
