"""The whole face of a panel as SVG. Its elements name the contacts that they show and work."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from xml.etree.ElementTree import Element, tostring

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.desk import draw_desk
from interlocking.drawing.diagram import Diagram
from interlocking.drawing.geometry import HALF, TILE, XY, Rect, text_width
from interlocking.drawing.interface import PanelDrawing
from interlocking.drawing.levels import PITCH
from interlocking.rules.fittings import Fitting, Lamp
from interlocking.text.mistakes import printable

STYLE = Path(__file__).with_name("face.css")
MARGIN, TITLE_SIZE, LEAST_WIDTH = 22, 22, 640
MILLIMETRES_A_LEVEL = 25


@lru_cache(maxsize=1)
def live_face(box: Box) -> str:
    return tostring(_face(box, in_print=False), encoding="unicode")


def printed_face(box: Box) -> str:
    """Gives the face with its style inside, a size in millimetres, and only what is on the panel itself."""
    root = _face(box, in_print=True)
    svg.add(root, "style").text = STYLE.read_text("utf-8")
    for name, size in zip(("width", "height"), root.attrib["viewBox"].split()[2:], strict=True):
        root.set(name, f"{float(size) * MILLIMETRES_A_LEVEL / PITCH:.0f}mm")
    return tostring(root, encoding="unicode", xml_declaration=True) + "\n"


def _face(box: Box, in_print: bool) -> Element:
    panel = box.one(PanelDrawing)
    name, style = printable(box.station.name), panel.style(box)
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "class": f"face {style}", "aria-label": name})
    _define_tiles(root)
    # The page takes the face apart: the diagram pans, and each child of the desk is a block that stays in reach.
    board, desk = svg.add(root, "g"), svg.add(root, "g", "desk")
    diagram = svg.add(root, "g", "diagram")
    backdrop = svg.add(diagram, "g")
    drawn = Diagram(box, diagram).bounds
    svg.rect(backdrop, drawn, "backdrop")
    middle = (drawn.left + drawn.right) / 2
    half = max(drawn.right - drawn.left, LEAST_WIDTH, panel.width_beneath(box), text_width(name, TITLE_SIZE) * 1.3) / 2
    svg.text(root, XY(middle, drawn.top - 26), name, TITLE_SIZE, "station-name")
    fittings = [each for each in box.fittings if not _is_in_diagram(each) and not (in_print and each.outside)]
    fittings.sort(key=lambda each: (each.outside, not each.foremost))
    top = panel.draw_beneath(box, desk, drawn.bottom + MARGIN, middle)
    bottom = draw_desk(box, desk, fittings, top, middle - half, middle + half)
    edge = Rect(middle - half - MARGIN, drawn.top - 34 - MARGIN, middle + half + MARGIN, bottom + MARGIN)
    svg.rect(board, edge, "board", rx=6)
    root.set("viewBox", f"{edge.left:.0f} {edge.top:.0f} {edge.right - edge.left:.0f} {edge.bottom - edge.top:.0f}")
    return root


def _is_in_diagram(fitting: Fitting) -> bool:
    return fitting.near is not None or (isinstance(fitting, Lamp) and fitting.section is not None)


def _define_tiles(root: Element) -> None:
    """Adds the pattern of a Domino panel, whose seams run between the diagram's tiles."""
    tiles = svg.add(svg.add(root, "defs"), "pattern", id="tiles", x=HALF, y=HALF, width=TILE, height=TILE)
    tiles.set("patternUnits", "userSpaceOnUse")
    svg.rect(tiles, Rect(0, 0, TILE, TILE), "tile")
    svg.path(tiles, [XY(1.5, TILE - 1), XY(1.5, 1.5), XY(TILE - 1, 1.5)], "bevel")
