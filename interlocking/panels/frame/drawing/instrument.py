"""The block instrument: for each neighbour a bell and its windows, and one inductor."""

from __future__ import annotations

import json
from xml.etree.ElementTree import Element

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.captions import Caption
from interlocking.drawing.geometry import XY, Rect, text_width
from interlocking.drawing.glossary import Glossary
from interlocking.panels.frame.contacts import INDUCTOR
from interlocking.panels.frame.drawing.plates import draw_blank_plate
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import Block
from interlocking.station.choices import Colour

TOP, MIDDLE, BOTTOM, FOOT = 17, 50, 85, 119
"""How far down each of a part's three things lies, and where its legend begins."""
LEAST_WIDTH = 56


class _Part:
    style = "instrument"

    def __init__(self, frame: Frame, circuit: Circuit, legend: str) -> None:
        self._frame, self._circuit, self._glossary = frame, circuit, Glossary(frame.station.english)
        self._legend = Caption(self._glossary.phrase(legend), most_lines=2)
        self._english = self._legend.phrase.english
        self.width = max(LEAST_WIDTH, self._legend.width + 10)
        self.heights = (FOOT, self._legend.height + 6)

    def draw(self, parent: Element, corner: XY, heights: list[float]) -> None:
        group, top = svg.add(parent, "g"), corner.moved(self.width / 2)
        self._draw_parts(group, top)
        plate = svg.add(group, "g", "inscription")
        draw_blank_plate(plate, Rect.around(top.moved(0, FOOT + heights[1] / 2), self.width - 4, heights[1] - 2))
        self._legend.draw(plate, top.moved(0, FOOT + (heights[1] - self._legend.height) / 2))

    def _draw_parts(self, group: Element, top: XY) -> None:
        raise NotImplementedError

    def _draw_gong(self, parent: Element, bell: Contact, at: XY) -> None:
        words = self._legend.phrase.words
        group = svg.asker(parent, "indicator", f"relay {bell.name}", words, words, data_english=self._english)
        svg.touch(group, at)
        svg.circle(group, at, 15, "gong")
        svg.circle(group, at, 11, "gong")
        svg.circle(group, at, 6, "lamp yellow", data_sound="bell", **svg.lit_by(self._circuit, bell.name))

    def _draw_crank(self, parent: Element, contact: Contact, label: str, at: XY) -> None:
        crank = svg.button(parent, contact, label, self._legend.phrase.words, "inductor", data_english=self._english)
        svg.circle(crank, at, 26, "touch")
        svg.circle(crank, at, 15, "bearing")
        moving = svg.add(svg.add(crank, "g", transform=f"translate({at.x:.1f} {at.y:.1f})"), "g", "moving")
        svg.path(moving, [XY(0, 0), XY(0, 19)], "crank")
        svg.circle(moving, XY(0, 0), 5, "gong")
        svg.circle(moving, XY(0, 19), 6.5, "cap")


class _Window(_Part):
    def __init__(self, frame: Frame, circuit: Circuit, name: str, legend: str) -> None:
        super().__init__(frame, circuit, legend)
        self._relays = frame.windows[name]
        self.width = max(self.width, text_width(name, svg.TEXT) + 6)

    def _draw_parts(self, group: Element, top: XY) -> None:
        relays, name, question = self._relays, self._relays.name, f"window {self._relays.name}"
        if relays.unlocked.name in self._circuit:
            lock = svg.asker(group, "indicator", question, name, f"button lock of {question}")
            svg.touch(lock, top.moved(0, TOP))
            svg.rect(lock, Rect.around(top.moved(0, TOP), 28, 28), "housing", rx=4)
            lit = svg.lit_by(self._circuit, f"panel.window.{name}.unlocked")
            svg.window(lock, top.moved(0, TOP), 8, Colour.BLUE, lit)
        if relays.button.name in self._circuit:
            svg.path(group, [top.moved(0, MIDDLE), top.moved(0, BOTTOM)], "rod")
            data = {"data_actions": json.dumps({"press": relays.button.name}), "data_english": self._english}
            label = f"button of {question}"
            button = svg.control(group, "button", label, name, question, "button", data_grip="held", **data)
            svg.cap(button, top.moved(0, MIDDLE), 10)
        why = svg.asker(group, "indicator", question, name, data_english=self._english)
        svg.touch(why, top.moved(0, BOTTOM + 8), 40, 50)
        svg.circle(why, top.moved(0, BOTTOM), 17, "gong")
        lit = svg.lit_by(self._circuit, f"panel.window.{name}.free")
        svg.window(why, top.moved(0, BOTTOM), 13, Colour.RED, lit)
        svg.text(why, top.moved(0, BOTTOM + 26), name, svg.TEXT)


class _Bell(_Part):
    def __init__(self, frame: Frame, circuit: Circuit, block: Block) -> None:
        super().__init__(frame, circuit, f"wekker {block.name}")
        self._block = block

    def _draw_parts(self, group: Element, top: XY) -> None:
        name, relays = self._block.name, self._frame.blocks[self._block.name]
        self._draw_gong(group, relays.bell, top.moved(0, TOP))
        if relays.emergency.name in self._circuit:
            label = f"emergency button {name}"
            button = svg.button(group, relays.emergency, label, label, "emergency")
            svg.cap(button, top.moved(0, MIDDLE + 4), 8)
            svg.seal(button, Contact(f"seal.block.{name}.broken"), top.moved(0, MIDDLE + 4), 0.7)
        ring = svg.button(group, relays.bell_button, f"ring {name}", f"wekker {name}", data_english=self._english)
        svg.cap(ring, top.moved(0, BOTTOM + 12), 10)


class _Calls(_Part):
    """A lamp for each call that is still to be answered."""

    def __init__(self, frame: Frame, circuit: Circuit, block: Block) -> None:
        super().__init__(frame, circuit, f"vraag {block.name}")
        self._relays = frame.blocks[block.name]

    def _draw_parts(self, group: Element, top: XY) -> None:
        for call, words, down in ((self._relays.call_in, "van", 30), (self._relays.call_out, "aan", BOTTOM - 4)):
            if call.name in self._circuit:
                legend, at, name = self._glossary.phrase(words), top.moved(0, down), f"{words} {self._relays.name}"
                lamp = svg.asker(group, "indicator", f"relay {call.name}", name, name, data_english=legend.english)
                svg.touch(lamp, at.moved(0, 7), 36, 40)
                svg.lamp(lamp, at, 7, Colour.YELLOW, svg.lit_by(self._circuit, f"panel.{call.name}"))
                svg.text(lamp, at.moved(0, 19), legend, svg.TEXT)


class _Inductor(_Part):
    def _draw_parts(self, group: Element, top: XY) -> None:
        self._draw_crank(group, INDUCTOR, "inductor", top.moved(0, BOTTOM))


class _LineBells(_Part):
    def __init__(self, frame: Frame, circuit: Circuit, block: Block) -> None:
        super().__init__(frame, circuit, "wekkers langs de weg")
        self._relays = frame.blocks[block.name]

    def _draw_parts(self, group: Element, top: XY) -> None:
        relays = self._relays
        self._draw_gong(group, relays.line_bells, top.moved(0, TOP))
        label = f"inductor for the bells along the line to {relays.name}"
        self._draw_crank(group, relays.line_inductor, label, top.moved(0, BOTTOM))


def _legends(block: Block) -> dict[str, str]:
    """Gives the legend of each window."""
    legends = {each.window: f"binnen sp. {each.treadle}" for each in block.arrivals if each.window}
    legends[block.unblock_window] = f"ontblok {block.name}"
    legends[block.passing_window] = f"voorbij {block.name}"
    legends[block.block_window] = f"blok naar {block.name}"
    return legends | dict(block.labels)


def instrument_parts(frame: Frame, circuit: Circuit) -> list[_Part]:
    parts: list[_Part] = []
    for block in frame.settings.blocks.values():
        if block.line_bells:
            parts.append(_LineBells(frame, circuit, block))
        parts.append(_Bell(frame, circuit, block))
        if block.calls:
            parts.append(_Calls(frame, circuit, block))
        parts += (_Window(frame, circuit, name, _legends(block)[name]) for name in block.windows)
    return [*parts, _Inductor(frame, circuit, "inductor")] if parts else []
