"""One field of a frame: from the top its windows or lamps, its plate, the knob, handle or lever, and its name."""

from __future__ import annotations

import math
from itertools import accumulate
from xml.etree.ElementTree import Element

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.captions import Caption
from interlocking.drawing.geometry import XY, Rect, text_width
from interlocking.drawing.glossary import Glossary
from interlocking.panels.frame.contacts import CLOSE, OPEN
from interlocking.panels.frame.drawing.grips import LeverGrip
from interlocking.panels.frame.drawing.plates import draw_plate, inscriptions, plate_size
from interlocking.panels.frame.frame import Frame, Indicator
from interlocking.panels.frame.model import FrameType, Lever

INDICATOR, INDICATORS_A_ROW = XY(34, 38), 6
NAME_SIZE, BARRIER_BUTTONS = 13, XY(116, 60)


class Field:
    def __init__(self, frame: Frame, circuit: Circuit, lever: Lever) -> None:
        self._lever, self._relays, self._circuit = lever, frame.levers[lever.name], circuit
        self._glossary = Glossary(frame.station.english)
        self._grip = None if lever.buttons else LeverGrip(frame, circuit, lever)
        self.style = self._grip.style if self._grip else "dial"
        says_enough = self.style == "lever" and not lever.name.isdigit()
        with_locking = frame.settings.kind is not FrameType.MECHANICAL
        self._columns = [] if says_enough else inscriptions(frame, lever, with_locking)
        signs = [(each, Caption(self._glossary.phrase(each.legend))) for each in frame.indicators[lever.name]]
        self._rows = [signs[first : first + INDICATORS_A_ROW] for first in range(0, len(signs), INDICATORS_A_ROW)]
        self._name_width = max(svg.TOUCH, text_width(lever.name, NAME_SIZE) + 8)
        has_buttons = any(each.name in circuit for each in (self._relays.emergency, self._relays.silence))
        body, plate = self._grip.size if self._grip else BARRIER_BUTTONS, plate_size(self._columns)
        across = (sum(_pitch(legend) for _, legend in row) for row in self._rows)
        foot = self._name_width + (2 * INDICATOR.x if has_buttons else 0)
        self.width = max(body.x, plate.x + 4, foot, *across) + 4
        self.heights = (INDICATOR.y * len(self._rows), plate.y + 4 if self._columns else 0, body.y, svg.TOUCH)

    def draw(self, parent: Element, corner: XY, heights: list[float]) -> None:
        """Draws the field. `heights` are those of the tallest in its row, so that like parts line up."""
        top, plate_top, body_top, name_top, bottom = accumulate(heights, initial=corner.y)
        group, middle = svg.add(parent, "g", f"field for-{self._lever.kind}"), corner.x + self.width / 2
        svg.path(group, [XY(corner.x, top + 2), XY(corner.x, bottom - 2)], "seam")
        for number, row in enumerate(self._rows):
            x = middle - sum(_pitch(legend) for _, legend in row) / 2
            for indicator, legend in row:
                self._draw_indicator(group, indicator, legend, XY(x + _pitch(legend) / 2, top + number * INDICATOR.y))
                x += _pitch(legend)
        if self._columns:
            draw_plate(group, self._columns, Rect(corner.x + 4, plate_top + 2, corner.x + self.width - 4, body_top - 2))
        if self._grip:
            self._grip.draw(group, XY(middle, name_top))
        else:
            self._draw_barrier_buttons(group, XY(middle, name_top))
        self._draw_foot(group, XY(middle, name_top + svg.TOUCH / 2))

    def _draw_indicator(self, parent: Element, indicator: Indicator, legend: Caption, top: XY) -> None:
        lever, lit = f"lever {self._lever.name}", svg.lit_by(self._circuit, indicator.output.name)
        label, english = f"{indicator.legend} of {lever}", legend.phrase.english
        group = svg.asker(parent, "indicator", lever, indicator.legend, label, data_english=english)
        svg.touch(group, top.moved(0, INDICATOR.y / 2), _pitch(legend) - 2, INDICATOR.y - 2)
        if indicator.unlit:
            svg.window(group, top.moved(0, 13), 9, indicator.unlit, lit)
        else:
            svg.lamp(group, top.moved(0, 13), 6, indicator.lit, lit, f"rim-{indicator.lit}")
        legend.draw(group, top.moved(0, 23), "note")

    def _draw_barrier_buttons(self, parent: Element, foot: XY) -> None:
        for right, words, way in ((-29, "Sluiten", CLOSE), (29, "Openen", OPEN)):
            legend, at = Caption(self._glossary.phrase(words)), foot.moved(right, -38)
            label, english = f"{words} {self._lever.works}", legend.phrase.english
            svg.cap(svg.button(parent, self._relays.contact(way), label, words, data_english=english), at, 14)
            legend.draw(parent, at.moved(0, 20))

    def _draw_foot(self, parent: Element, centre: XY) -> None:
        """Draws the name on its plate, between the buttons that the lever has."""
        name, relays = self._lever.name, self._relays
        why = svg.asker(parent, "number", f"lever {name}", name)
        svg.touch(why, centre, self._name_width)
        svg.rect(why, Rect.around(centre.moved(0, -2), self._name_width - 2, 19), "name-plate", rx=4)
        svg.text(why, centre.moved(0, -2), name, NAME_SIZE)
        if relays.free.name in self._circuit:
            bar = [centre.moved(-9, 12), centre.moved(9, 12)]
            svg.path(why, bar, "lamp slit solenoid", **svg.lit_by(self._circuit, relays.free.name))
        aside = math.ceil((self._name_width + INDICATOR.x) / 2)
        if relays.silence.name in self._circuit:
            svg.cap(svg.button(parent, relays.silence, f"bell off {name}", f"bell off {name}"), centre.moved(-aside), 6)
        if relays.emergency.name in self._circuit:
            label = f"emergency button {name}"
            button = svg.button(parent, relays.emergency, label, label, "emergency", data_grip="held")
            svg.cap(button, centre.moved(aside), 8)
            svg.seal(button, Contact(f"seal.lever.{name}.broken"), centre.moved(aside), 0.7)


def _pitch(legend: Caption) -> float:
    return max(INDICATOR.x, legend.width + 3)
