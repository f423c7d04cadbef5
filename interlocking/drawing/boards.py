"""The symbols of fixed boards and stop lanterns."""

from __future__ import annotations

from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.geometry import Rect, text_width
from interlocking.plan.model import Board, BoardKind
from interlocking.rules.lanterns import lantern_lamp

POST, HEIGHT = 7, 16


def draw_board(circuit: Circuit, canvas: Canvas, board: Board) -> None:
    """Draws a board or lantern.

    Like a signal, it lies on the driver's right with its foot towards the train, as near its spot as is free.
    """
    ahead = 1 if board.heading.rightwards else -1
    width = max(HEIGHT, text_width(board.name, svg.TEXT) + 6)
    near = canvas.before(board.heading, 0).moved(-ahead * (width + POST) / 2)
    centre = canvas.labels.place(near, width + POST, HEIGHT, below=board.heading.rightwards).moved(ahead * POST / 2)
    foot, face = centre.moved(-ahead * (width / 2 + POST)), Rect.around(centre, width, HEIGHT)
    lamp = lantern_lamp(board.name).name if board.kind is BoardKind.LANTERN else None
    group = canvas.layer["controls"]
    if lamp:
        group = svg.asker(group, "lantern", f"relay {lamp}", board.name, str(board))
        canvas.touch_to_ask(group, face)
    svg.path(group, [foot.moved(0, -5), foot.moved(0, 5)], "mast")
    svg.path(group, [foot, centre], "mast")
    if lamp:
        svg.rect(group, face, "lamp white", rx=HEIGHT / 2, **svg.lit_by(circuit, lamp))
    else:
        svg.rect(group, face, "board-face")
    svg.text(group, centre, board.name, svg.TEXT, "board-legend")
