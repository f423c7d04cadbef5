"""One field of a frame: from the top its buttons, its windows or lamps, its plate, and the knob, handle or lever."""

from __future__ import annotations

import json
import math
from xml.etree.ElementTree import Element

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect, text_width
from interlocking.panels.frame.contacts import CLOSE, OPEN
from interlocking.panels.frame.drawing.plates import draw_plate, inscriptions, plate_size
from interlocking.panels.frame.frame import Frame, Indicator, Notch
from interlocking.panels.frame.model import FrameType, Lever, LeverKind
from interlocking.rules.markers import marker_of

BUTTONS, INDICATORS, KNOB, LEVER, NAME = 34, 38, 84, 112, 26
"""Heights."""
INDICATOR_WIDTH, INDICATORS_A_ROW, DOTS_AT, LEGEND = 38, 4, 39, 9


class Field:
    def __init__(self, frame: Frame, circuit: Circuit, lever: Lever) -> None:
        self._frame, self._lever, self._relays = frame, lever, frame.levers[lever.name]
        self._circuit = circuit
        mechanical = frame.settings.kind is FrameType.MECHANICAL
        self._is_lever = mechanical and lever.kind in (
            LeverKind.POINT,
            LeverKind.LOCK,
            LeverKind.SIGNAL,
            LeverKind.SHUNT,
        )
        if mechanical:
            self._style = "lever" if self._is_lever else "handle"
        else:
            self._style = {LeverKind.KEY: "handle", LeverKind.LOCK: "plunger"}.get(lever.kind, "dial")
        says_enough = self._is_lever and not lever.name.isdigit()
        self._columns = [] if says_enough else inscriptions(frame, lever, with_locking=not mechanical)
        self._indicators = frame.indicators[lever.name]
        self._buttons = [each for each in (self._relays.emergency, self._relays.silence) if each.name in circuit]
        self._pitch = max([INDICATOR_WIDTH, *(text_width(each.legend, LEGEND) for each in self._indicators)])
        across = min(len(self._indicators), INDICATORS_A_ROW) * self._pitch
        body = 46 if self._is_lever else 108
        self.width = max(body, across + 4, plate_size(self._columns).x + 8, text_width(lever.name, 13) + 8)
        self.heights = (
            BUTTONS if self._buttons else 0,
            INDICATORS * math.ceil(len(self._indicators) / INDICATORS_A_ROW),
            plate_size(self._columns).y + 6 if self._columns else 0,
            LEVER if self._is_lever else KNOB,
            NAME,
        )

    def draw(self, parent: Element, corner: XY, heights: list[float]) -> None:
        """Draws the field. `heights` are those of the tallest in its row, so that like parts line up."""
        name, tops = self._lever.name, [corner.y + sum(heights[:index]) for index in range(len(heights) + 1)]
        group, middle = svg.add(parent, "g", f"field for-{self._lever.kind}"), corner.x + self.width / 2
        svg.path(group, [XY(corner.x, tops[0] + 4), XY(corner.x, tops[-1] - 4)], "seam")
        for index, contact in enumerate(self._buttons):
            self._draw_button(group, contact, XY(middle + 44 * (index - (len(self._buttons) - 1) / 2), tops[0] + 18))
        for first in range(0, len(self._indicators), INDICATORS_A_ROW):
            row, y = (
                self._indicators[first : first + INDICATORS_A_ROW],
                tops[1] + 14 + INDICATORS * first / INDICATORS_A_ROW,
            )
            for index, each in enumerate(row):
                self._draw_indicator(group, each, XY(middle + self._pitch * (index - (len(row) - 1) / 2), y))
        if self._columns:
            draw_plate(group, self._columns, Rect(corner.x + 4, tops[2] + 2, corner.x + self.width - 4, tops[3] - 4))
        if self._lever.buttons:
            for offset, (label, way) in ((-26, ("Sluiten", CLOSE)), (26, ("Openen", OPEN))):
                at = XY(middle + offset, tops[4] - 46)
                svg.button(group, self._relays.contact(way), f"{label} {self._lever.works}", at, 14)
                svg.text(group, at.moved(0, 28), label, 11)
        else:
            self._draw_body(group, XY(middle, tops[4] - (LEVER / 2 if self._is_lever else 30)))
        why = svg.control(group, "number", f"lever {name}: why?", data_why=f"lever {name}")
        svg.rect(why, Rect.around(XY(middle, tops[4] + 10), self.width - 6, 18), "touch")
        svg.text(why, XY(middle, tops[4] + 10), name, 13)
        if self._relays.free.name in self._circuit:
            bar = [XY(middle - 9, tops[4] + 21), XY(middle + 9, tops[4] + 21)]
            svg.path(why, bar, "lamp slit solenoid", **svg.lit_by(self._circuit, self._relays.free.name))

    def _draw_button(self, parent: Element, contact: Contact, at: XY) -> None:
        name = self._lever.name
        if contact is self._relays.silence:
            svg.button(parent, contact, f"bell off {name}", at, 7)
        else:
            button = svg.button(parent, contact, f"emergency button {name}", at, 10, "emergency", data_grip="held")
            svg.seal(button, Contact(f"seal.lever.{name}.broken"), at, 0.8)

    def _draw_indicator(self, parent: Element, indicator: Indicator, at: XY) -> None:
        lit = svg.lit_by(self._circuit, indicator.output.name)
        if indicator.unlit:
            svg.window(parent, at, 10, indicator.unlit, lit)
        else:
            svg.circle(parent, at, 9, f"bezel rim-{indicator.lit}")
            svg.circle(parent, at, 6, f"lamp {indicator.lit}", **lit)
        svg.text(parent, at.moved(0, 17), indicator.legend, LEGEND, "note")

    def _draw_body(self, parent: Element, at: XY) -> None:
        frame, lever, relays = self._frame, self._lever, self._relays
        notches = frame.notches(lever)
        body = svg.control(
            parent,
            self._style,
            f"lever {lever.name}",
            role="slider",
            transform=f"translate({at.x:.1f} {at.y:.1f})",
            data_lever=lever.name,
            data_notches=json.dumps([_as_data(notch) for notch in notches]),
            data_catch=relays.pulled.name if frame.has_catch(lever) else None,
        )
        centre = XY(0, 0)
        if self._is_lever:
            svg.rect(body, Rect.around(centre, 42, LEVER), "touch")
            svg.rect(body, Rect.around(centre, 16, 44), "wheel", rx=7)
            moving = svg.add(body, "g", "moving")
            svg.rect(moving, Rect(-4, -40, 4, 4), "paint", rx=2)
            svg.rect(moving, Rect(-3, -54, 3, -38), "grip", rx=3)
            svg.rect(moving, Rect(-11, -36, 11, -22), "paint", rx=2)
        else:
            svg.circle(body, centre, 27, "touch")
            moving = svg.add(body, "g", "moving")
            _DRAW_MOVING[self._style](moving, lever)
            for index, notch in enumerate(notches):
                dot = XY(DOTS_AT * math.sin(math.radians(notch.angle)), -DOTS_AT * math.cos(math.radians(notch.angle)))
                if abs(notch.angle) != 30 and self._style != "plunger":
                    target = svg.add(body, "g", "notch", data_notch=index)
                    svg.circle(target, dot, 14, "touch")
                    svg.circle(target, dot, 4, "mark")
        svg.marker(body, self._circuit, marker_of("lever", lever.name), XY(-15, -15))
        for side, right in (("", 0), ("left", -1), ("right", 1)):
            if (board := relays.board(side)).name in self._circuit:
                sign = svg.add(body, "g", "danger", data_board=board.name, data_side=side)
                svg.rect(sign, Rect.around(XY(right * 26, 18), 26 if side else 42, 15), rx=2)
                tip, mark = XY(right * 31, 18), [XY(-14, 18), XY(14, 18)]
                svg.path(sign, [tip.moved(-right * 8, -5), tip, tip.moved(-right * 8, 5)] if side else mark)


def _draw_dial(moving: Element, lever: Lever) -> None:
    svg.circle(moving, XY(0, 0), 22, "rim")
    svg.path(moving, [XY(0, 14), XY(0, -15)], "pointer")
    if lever.kind is not LeverKind.POINT:
        svg.path(moving, [XY(-7, -6), XY(0, -16), XY(7, -6)], "pointer")


def _draw_handle(moving: Element, lever: Lever) -> None:
    svg.rect(moving, Rect(-3.5, -24, 3.5, 0), "grip", rx=3)
    svg.circle(moving, XY(0, -24), 7, "paint")
    svg.circle(moving, XY(0, 0), 9, "wheel")


def _draw_plunger(moving: Element, lever: Lever) -> None:
    svg.circle(moving, XY(0, 0), 18, "paint")


_DRAW_MOVING = {"plunger": _draw_plunger, "dial": _draw_dial, "handle": _draw_handle}


def _as_data(notch: Notch) -> dict[str, object]:
    return {
        "name": notch.name,
        "angle": notch.angle,
        "contacts": [each.name for each in notch.contacts],
        "telling": [each.name for each in notch.telling],
        "out": None if notch.out is None else notch.out.name,
        "back": None if notch.back is None else notch.back.name,
        "springs": notch.springs,
    }
