"""What the hand takes hold of in a field: a lever, a handle, a knob or a plunger, with the notches that it has."""

from __future__ import annotations

import json
import math
from xml.etree.ElementTree import Element

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect
from interlocking.panels.frame.frame import Frame, Notch
from interlocking.panels.frame.model import FrameType, Lever, LeverKind
from interlocking.rules.markers import marker_of

PIVOT = XY(0, 0)
LEVER, KNOB_RADIUS = XY(42, 104), 25
NOTCHES_AT = 46
"""So far out, two notches 45° apart each have room for a finger."""
_HAVE_LEVERS = (LeverKind.POINT, LeverKind.LOCK, LeverKind.SIGNAL, LeverKind.SHUNT)


class LeverGrip:
    def __init__(self, frame: Frame, circuit: Circuit, lever: Lever) -> None:
        self._frame, self._circuit, self._lever, self._relays = frame, circuit, lever, frame.levers[lever.name]
        if frame.settings.kind is FrameType.MECHANICAL:
            self.style = "lever" if lever.kind in _HAVE_LEVERS else "handle"
        else:
            self.style = {LeverKind.KEY: "handle", LeverKind.LOCK: "plunger"}.get(lever.kind, "dial")
        self._notches = frame.notches(lever)
        self._marks = {
            index: _on_the_arc(notch.angle)
            for index, notch in enumerate(self._notches)
            if abs(notch.angle) != 30 and self.style in ("dial", "handle")
        }
        reach = max([KNOB_RADIUS, *(abs(mark.x) + svg.TOUCH / 2 for mark in self._marks.values())])
        above = NOTCHES_AT + svg.TOUCH / 2 if self._marks else KNOB_RADIUS
        self._below = {"lever": LEVER.y / 2, "handle": KNOB_RADIUS - 5}.get(self.style, KNOB_RADIUS)
        self.size = LEVER if self.style == "lever" else XY(2 * reach, above + self._below)

    def draw(self, parent: Element, foot: XY) -> None:
        """Draws it upwards from the middle of its lower edge."""
        name, relays = self._lever.name, self._relays
        body = svg.slider(
            parent,
            self.style,
            f"lever {name}",
            name,
            f"lever {name}",
            [0, *(notch.angle for notch in self._notches)],
            transform=f"translate({foot.x:.1f} {foot.y - self._below:.1f})",
            data_lever=name,
            data_notches=json.dumps([self._as_data(notch) for notch in self._notches]),
            data_catch=relays.pulled.name if self._frame.has_catch(self._lever) else None,
            data_astray=relays.astray.name,
            data_in_step=relays.in_step.name,
        )
        if self.style == "lever":
            svg.touch(body, PIVOT, *LEVER)
        else:
            svg.circle(body, PIVOT, self._below, "touch")
        _DRAW[self.style](body, self._lever)
        for index, at in self._marks.items():
            target = svg.add(body, "g", "notch", data_notch=index)
            svg.circle(target, at, svg.TOUCH / 2, "touch")
            svg.circle(target, at, 4.5, "mark")
        svg.marker(body, self._circuit, marker_of("lever", name), XY(-15, -15))
        self._draw_danger_boards(body)

    def _draw_danger_boards(self, body: Element) -> None:
        for side, right in (("", 0), ("left", -1), ("right", 1)):
            if (board := self._relays.board(side)).name in self._circuit:
                sign = svg.add(body, "g", "danger", data_board=board.name, data_side=side)
                svg.rect(sign, Rect.around(XY(right * 18, 12), 26 if side else 42, 15), rx=2)
                tip, mark = XY(right * 23, 12), [XY(-14, 12), XY(14, 12)]
                svg.path(sign, [tip.moved(-right * 8, -5), tip, tip.moved(-right * 8, 5)] if side else mark)

    def _as_data(self, notch: Notch) -> dict[str, object]:
        return {
            "name": notch.name,
            "angle": notch.angle,
            "contacts": [each.name for each in notch.contacts],
            "telling": [each.name for each in notch.telling],
            "out": None if notch.out is None else notch.out.name,
            "back": None if notch.back is None else notch.back.name,
            "out_way": self._way_of(notch.out),
            "back_way": self._way_of(notch.back),
            "springs": notch.springs,
        }

    def _way_of(self, lock: Contact | None) -> str | None:
        if lock is None:
            return None
        ways = (way for lever, way in self._frame.lever_needs if lever == self._lever.name)
        return next(way for way in ways if self._relays.may(way).name == lock.name)


def _on_the_arc(angle: float) -> XY:
    return XY(NOTCHES_AT * math.sin(math.radians(angle)), -NOTCHES_AT * math.cos(math.radians(angle)))


def _draw_lever(body: Element, lever: Lever) -> None:
    """Draws a lever from the front: a wire drum, and the shaft with its catch, which swings from up to down."""
    svg.rect(body, Rect.around(PIVOT, 30, 14), "bearing", rx=2)
    svg.rect(body, Rect.around(PIVOT, 18, 58), "wheel", rx=6)
    for x in (-6, 6):
        svg.path(body, [XY(x, -27), XY(x, LEVER.y / 2 - 2)], "wire")
    moving = svg.add(body, "g", "moving")
    svg.path(moving, [XY(4, -6), XY(8, -12), XY(8, -36), XY(11, -47)], "catch")
    svg.rect(moving, Rect(-3.5, -36, 3.5, 4), "paint", rx=2)
    svg.rect(moving, Rect(-3.5, -51, 3.5, -33), "grip", rx=3.5)
    _draw_badge(moving, lever.kind, XY(0, -21), 10)


def _draw_badge(parent: Element, kind: LeverKind, at: XY, size: float) -> None:
    """Draws a plate whose shape tells the kind of lever, as its colour does."""
    if kind is LeverKind.POINT:
        svg.rect(parent, Rect.around(at, 1.9 * size, 1.5 * size), "paint badge", rx=2)
    elif kind in (LeverKind.LOCK, LeverKind.KEY):
        corners = [at.moved(0, -size), at.moved(size), at.moved(0, size), at.moved(-size)]
        svg.polygon(parent, corners, "paint badge")
    elif kind in (LeverKind.SHUNT, LeverKind.BARRIER):
        svg.polygon(
            parent, [at.moved(0, -size), at.moved(size, 0.7 * size), at.moved(-size, 0.7 * size)], "paint badge"
        )
    else:
        svg.circle(parent, at, 0.95 * size, "paint badge")


def _draw_dial(body: Element, lever: Lever) -> None:
    """Draws a knob. A point's has a stripe, and any other an arrow, whose tail tells the kinds apart."""
    svg.circle(body, PIVOT, KNOB_RADIUS - 0.5, "bearing")
    moving = svg.add(body, "g", "moving")
    svg.circle(moving, PIVOT, 19, "rim")
    svg.path(moving, [XY(0, 11), XY(0, -12)], "pointer")
    if lever.kind is not LeverKind.POINT:
        svg.path(moving, [XY(-6, -5), XY(0, -13), XY(6, -5)], "pointer")
    if lever.kind in (LeverKind.ROUTE, LeverKind.PERMISSION):
        svg.path(moving, [XY(-6, 10), XY(6, 10)], "pointer")
    elif lever.kind is LeverKind.BARRIER:
        svg.circle(moving, XY(0, 8), 5, "paint")
    elif lever.kind is LeverKind.SHUNT:
        svg.path(moving, [XY(-6, 5), XY(0, -3), XY(6, 5)], "pointer")


def _draw_handle(body: Element, lever: Lever) -> None:
    svg.circle(body, PIVOT, 14, "bearing")
    moving = svg.add(body, "g", "moving")
    svg.polygon(moving, [XY(-6, 0), XY(-3, -28), XY(3, -28), XY(6, 0)], "grip")
    _draw_badge(moving, lever.kind, XY(0, -28), 9)
    svg.circle(moving, PIVOT, 7, "gong")


def _draw_plunger(body: Element, lever: Lever) -> None:
    svg.circle(body, PIVOT, 21, "bearing")
    svg.circle(svg.add(body, "g", "moving"), PIVOT, 16, "paint")


_DRAW = {"lever": _draw_lever, "plunger": _draw_plunger, "dial": _draw_dial, "handle": _draw_handle}
