"""The keys, buttons and lamps beneath the diagram, in groups that flow like words on a page."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.captions import Caption
from interlocking.drawing.geometry import XY, Rect
from interlocking.drawing.glossary import Glossary
from interlocking.drawing.interface import PanelDrawing
from interlocking.drawing.keys import Key, KnobLamp
from interlocking.drawing.knob_lamps import lamps_in_knobs
from interlocking.rules.fittings import Button, Fitting, Grip, Lamp, Selector

GAP, EDGE = 12, 4
BUTTON = XY(52, 40)
"""The room for a button or lamp."""


class _Cell:
    """A fitting with its label beneath it."""

    def __init__(self, fitting: Fitting, glossary: Glossary, knob_lamps: Sequence[KnobLamp]) -> None:
        self.fitting = fitting
        self.caption = Caption(glossary.phrase(fitting.label), most_lines=2)
        self._key = Key(fitting, glossary, knob_lamps) if isinstance(fitting, Selector) else None
        body = XY(self._key.width, self._key.height) if self._key else BUTTON
        self.width, self.height = max(body.x, self.caption.width + 8), body.y

    def draw(self, box: Box, parent: Element, centre: XY) -> None:
        english = self.caption.phrase.english
        if self._key:
            self._key.draw(box.circuit, parent, centre, self.caption.phrase)
        elif isinstance(self.fitting, Button):
            _draw_button(box, parent, self.fitting, centre, english)
        elif isinstance(self.fitting, Lamp):
            _draw_lamp(box, parent, self.fitting, centre, english)


def draw_desk(box: Box, parent: Element, fittings: list[Fitting], top: float, left: float, right: float) -> float:
    """Gives how far down it reaches."""
    glossary = Glossary(box.station.english)
    in_knob = lamps_in_knobs(box, fittings)
    shown = {lamp.output for lamps in in_knob for lamp in lamps}
    groups: dict[str, list[_Cell]] = defaultdict(list)
    for fitting, lamps in zip(fittings, in_knob, strict=True):
        if not (isinstance(fitting, Lamp) and fitting.output.name in shown):
            groups[fitting.group].append(_Cell(fitting, glossary, lamps))
    x, y, bottom = left, top, top
    for name, cells in groups.items():
        title = Caption(glossary.phrase(name))
        while cells:
            if x > left and x + _width(title, cells) > right:
                x, y = left, bottom + GAP
            row = _as_many_as_fit(title, cells, right - x)
            cells = cells[len(row) :]
            plate = _draw_group(box, parent, title, row, XY(x, y))
            x, bottom = plate.right + GAP, max(bottom, plate.bottom)
    return bottom


def _width(title: Caption, cells: list[_Cell]) -> float:
    return max(sum(cell.width for cell in cells), title.width + 8) + 2 * EDGE


def _as_many_as_fit(title: Caption, cells: list[_Cell], room: float) -> list[_Cell]:
    count = 1
    while count < len(cells) and _width(title, cells[: count + 1]) <= room:
        count += 1
    return cells[:count]


def _draw_group(box: Box, parent: Element, title: Caption, cells: list[_Cell], corner: XY) -> Rect:
    first, width = cells[0].fitting, _width(title, cells)
    style = "group outside" if first.outside else "group"
    if isinstance(first, Button) and first.foremost and first.grip is Grip.HELD:
        style += " foremost"
    group = svg.labelled(parent, style, title.phrase.words or "buttons and lamps", "group")
    top = corner.y + EDGE + title.height
    labels_top = top + max(cell.height for cell in cells)
    plate = Rect(corner.x, corner.y, corner.x + width, labels_top + max(cell.caption.height for cell in cells) + EDGE)
    svg.rect(group, plate, "plate", rx=4)
    title.draw(group, corner.moved(width / 2, EDGE), "note")
    x = corner.x + (width - sum(cell.width for cell in cells)) / 2
    for cell in cells:
        if cell is not cells[0]:
            svg.path(group, [XY(x, top + 2), XY(x, plate.bottom - 2)], "seam")
        cell.draw(box, group, XY(x + cell.width / 2, (top + labels_top) / 2))
        cell.caption.draw(group, XY(x + cell.width / 2, labels_top), "legend")
        x += cell.width
    return plate


def _draw_button(box: Box, parent: Element, button: Button, centre: XY, english: str | None) -> None:
    data = {"data_grip": button.grip, "data_key": button.key, "data_english": english}
    group = svg.button(parent, button.contact, button.label, button.label, "", **data)
    svg.cap(group, centre, 14)
    if button.lamp is not None:
        svg.circle(group, centre, 8, f"lamp {button.colour}", **svg.lit_by(box.circuit, button.lamp.name))
    if box.one(PanelDrawing).buttons_take_a_key(box) and not button.outside:
        svg.add(group, "path", "keyhole", d=f"M{centre.x - 1.3:.1f},{centre.y:.1f} a3,3 0 1 1 2.6,0 l1,6 h-4.6 Z")
    svg.seal(group, button.seal, centre)


def _draw_lamp(box: Box, parent: Element, lamp: Lamp, centre: XY, english: str | None) -> None:
    group = svg.asker(parent, "indicator", lamp.question, lamp.label, lamp.label, data_english=english)
    svg.touch(group, centre)
    svg.lamp(group, centre, 8, lamp.colour, svg.lit_by(box.circuit, lamp.output.name) | {"data_sound": lamp.sound})
    if lamp.sound:
        for radius in (14, 18):
            svg.add(group, "path", "waves", d=f"M{centre.x + radius:.1f},{centre.y - 7:.1f} q3,7 0,14")
