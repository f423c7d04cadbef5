"""A key or knob that is turned: a wing that points at the legend of its position."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.captions import LINE, Caption
from interlocking.drawing.geometry import XY, Rect
from interlocking.drawing.glossary import FaceWords, Glossary
from interlocking.rules.fittings import Selector

RADIUS, WING, LEAST_WIDTH, FAN_HEIGHT = 12, 21, 44, 56


class KnobLamp(NamedTuple):
    """A lamp inside a knob."""

    output: str
    colour: str


class _Place(NamedTuple):
    touch: Rect
    legend: XY
    angle: float
    """Of the wing, clockwise from straight up."""


def question_of(selector: Selector) -> str:
    contact = next(contact for _, contact in selector.positions if contact is not None)
    kind, name = contact.owner
    return f"{kind} {name}" if kind in ("point", "lock") else f"relay {contact.name}"


class Key:
    """One with three positions is turned up or down from the middle. Any other has its legends side by side."""

    def __init__(self, selector: Selector, glossary: Glossary, lamps: Sequence[KnobLamp]) -> None:
        self._selector, self._lamps = selector, lamps
        self._legends = [Caption(glossary.phrase(legend)) for legend, _ in selector.positions]
        self._is_upright = len(self._legends) == 3 and not selector.positions[1][0]
        self._cell = max(svg.TOUCH, *(legend.width + 8 for legend in self._legends))
        self.width = max(LEAST_WIDTH, self._cell * (1 if self._is_upright else len(self._legends)) + 4)
        self.height = 3 * svg.TOUCH if self._is_upright else FAN_HEIGHT

    def draw(self, circuit: Circuit, parent: Element, centre: XY, label: FaceWords) -> None:
        selector = self._selector
        contacts = [None if contact is None else contact.name for _, contact in selector.positions]
        rest = contacts.index(None) if None in contacts else 0
        group = svg.slider(
            parent,
            "selector",
            f"{selector.group}: {selector.label}" if selector.group else selector.label,
            selector.label,
            question_of(selector),
            [rest, *range(len(contacts))],
            data_positions=json.dumps(contacts),
            data_legends=json.dumps([legend or "middle" for legend, _ in selector.positions]),
            data_english=label.english,
        )
        knob = centre if self._is_upright else centre.moved(0, 11)
        svg.touch(group, centre, self.width - 4, self.height)
        svg.circle(group, knob, RADIUS + 3, "ring")
        for index, (legend, place) in enumerate(zip(self._legends, self._places(centre), strict=True)):
            position = svg.add(group, "g", "position at" if index == rest else "position", data_position=index)
            svg.rect(position, place.touch, "touch", rx=5)
            legend.draw(position, place.legend.moved(0, -LINE / 2), "note")
            _draw_wing(position, knob, place.angle)
        for index, lamp in enumerate(self._lamps):
            style = f"lamp {lamp.colour} shared" if index else f"lamp {lamp.colour}"
            svg.circle(group, knob, 6.5, style, **svg.lit_by(circuit, lamp.output))
        svg.collar(group, circuit, selector.collar, Rect.around(knob, 36, 40))
        svg.marker(group, circuit, selector.marker, knob.moved(-15, -18))
        svg.seal(group, selector.seal, knob, 0.9)

    def _places(self, centre: XY) -> list[_Place]:
        if self._is_upright:
            return [
                _Place(
                    Rect.around(centre.moved(0, down * svg.TOUCH), self.width - 4, svg.TOUCH),
                    centre.moved(0, down * svg.TOUCH),
                    90 + 90 * down,
                )
                for down in (-1, 0, 1)
            ]
        half = (len(self._legends) - 1) / 2
        return [
            _Place(
                Rect.around(centre.moved((index - half) * self._cell), self._cell, self.height),
                centre.moved((index - half) * self._cell, -17),
                45 * (index - half) / half,
            )
            for index in range(len(self._legends))
        ]


def _draw_wing(position: Element, knob: XY, angle: float) -> None:
    outline = f"M-3,-{WING} h6 L7.2,-9.6 A{RADIUS},{RADIUS} 0 1 1 -7.2,-9.6 Z"
    wing = svg.add(position, "g", "wing", transform=f"translate({knob.x:.1f} {knob.y:.1f}) rotate({angle:.0f})")
    svg.add(wing, "path", "cap", d=outline)
    svg.path(wing, [XY(0, -9), XY(0, 3 - WING)], "index")
