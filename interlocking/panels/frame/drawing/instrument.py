"""The block instrument: for each neighbour a bell and its windows, and one inductor."""

from __future__ import annotations

import textwrap
from xml.etree.ElementTree import Element

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, text_width
from interlocking.panels.frame.contacts import INDUCTOR
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import Block
from interlocking.station.choices import Colour

HEIGHTS = (168, 0, 0, 0, 0)


class _Part:
    heights = HEIGHTS

    def __init__(self, frame: Frame, circuit: Circuit, legend: str) -> None:
        self._frame, self._circuit = frame, circuit
        self._lines = textwrap.wrap(legend, 9, break_long_words=False, break_on_hyphens=False)[:3]
        self.width = max(58, *(text_width(line, 10) + 6 for line in self._lines))

    def draw(self, parent: Element, corner: XY, heights: list[float]) -> None:
        group, top = svg.add(parent, "g"), corner.moved(self.width / 2)
        self._draw_parts(group, top)
        for number, line in enumerate(self._lines):
            svg.text(group, top.moved(0, 134 + 12 * number), line, 10)

    def _draw_parts(self, group: Element, top: XY) -> None:
        raise NotImplementedError


class _Window(_Part):
    def __init__(self, frame: Frame, circuit: Circuit, name: str, legend: str) -> None:
        super().__init__(frame, circuit, legend)
        self._relays = frame.windows[name]
        self.width = max(self.width, text_width(name, 12) + 6)

    def _draw_parts(self, group: Element, top: XY) -> None:
        relays, name = self._relays, self._relays.name
        if relays.unlocked.name in self._circuit:
            lit = svg.lit_by(self._circuit, f"panel.window.{name}.unlocked")
            svg.window(group, top.moved(0, 16), 8, Colour.BLUE, lit)
        if relays.button.name in self._circuit:
            svg.button(group, relays.button, f"button of window {name}", top.moved(0, 46), 12, data_grip="held")
        why = svg.control(group, "indicator", f"window {name}: why?", data_why=f"window {name}")
        svg.window(why, top.moved(0, 88), 17, Colour.RED, svg.lit_by(self._circuit, f"panel.window.{name}.free"))
        svg.text(why, top.moved(0, 118), name, 12)


class _Bell(_Part):
    def __init__(self, frame: Frame, circuit: Circuit, block: Block) -> None:
        super().__init__(frame, circuit, f"wekker {block.name}")
        self._block = block

    def _draw_parts(self, group: Element, top: XY) -> None:
        name, relays = self._block.name, self._frame.blocks[self._block.name]
        _draw_gong(group, svg.lit_by(self._circuit, relays.bell.name), top.moved(0, 26))
        svg.button(group, relays.bell_button, f"ring {name}", top.moved(0, 108), 11)
        if relays.emergency.name in self._circuit:
            button = svg.button(group, relays.emergency, f"emergency button {name}", top.moved(0, 68), 9, "emergency")
            svg.seal(button, Contact(f"seal.block.{name}.broken"), top.moved(0, 68), 0.8)


class _Calls(_Part):
    """A lamp for each call that is still to be answered."""

    def __init__(self, frame: Frame, circuit: Circuit, block: Block) -> None:
        super().__init__(frame, circuit, f"vraag {block.name}")
        self._relays = frame.blocks[block.name]

    def _draw_parts(self, group: Element, top: XY) -> None:
        for call, legend, down in ((self._relays.call_in, "van", 26), (self._relays.call_out, "aan", 78)):
            if call.name in self._circuit:
                svg.circle(
                    group, top.moved(0, down), 8, "lamp yellow", **svg.lit_by(self._circuit, f"panel.{call.name}")
                )
                svg.text(group, top.moved(0, down + 22), legend, 10)


class _Inductor(_Part):
    def _draw_parts(self, group: Element, top: XY) -> None:
        _draw_crank(group, INDUCTOR, "inductor", top.moved(0, 88))


class _LineBells(_Part):
    def __init__(self, frame: Frame, circuit: Circuit, block: Block) -> None:
        super().__init__(frame, circuit, "wekkers langs de weg")
        self._relays = frame.blocks[block.name]

    def _draw_parts(self, group: Element, top: XY) -> None:
        relays = self._relays
        _draw_gong(group, svg.lit_by(self._circuit, relays.line_bells.name), top.moved(0, 26))
        _draw_crank(
            group, relays.line_inductor, f"inductor for the bells along the line to {relays.name}", top.moved(0, 88)
        )


def _draw_gong(group: Element, lit: dict[str, object], at: XY) -> None:
    svg.circle(group, at, 19, "gong")
    svg.circle(group, at, 8, "lamp yellow", data_sound="bell", **lit)


def _draw_crank(group: Element, contact: Contact, label: str, at: XY) -> None:
    crank = svg.button(group, contact, label, at, 9, "inductor")
    svg.circle(crank, at, 26, "touch")
    moving = svg.add(svg.add(crank, "g", transform=f"translate({at.x:.1f} {at.y:.1f})"), "g", "moving")
    svg.path(moving, [XY(0, 0), XY(0, 20)], "crank")
    svg.circle(moving, XY(0, 20), 6, "grip")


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
