"""The signals, knobs, end buttons and lamps that lie in the track diagram."""

from __future__ import annotations

import json
from collections.abc import Mapping

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.circuits.model import InputRole
from interlocking.drawing import svg
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.geometry import XY, Rect, text_width
from interlocking.drawing.interface import PanelDrawing
from interlocking.drawing.room import END_BUTTON, JOINT, NAME_SIZE, SMALL_SIZE, TrackRoom
from interlocking.drawing.signals import arms_of, draw_symbol
from interlocking.plan.model import Signal
from interlocking.rules.fittings import Lamp
from interlocking.rules.markers import collar_of, marker_of


class DiagramControls:
    def __init__(self, box: Box, canvas: Canvas, room: TrackRoom) -> None:
        self._box, self._canvas, self._room = box, canvas, room
        self._labels, self._layer = canvas.labels, canvas.layer

    def draw_signal(self, signal: Signal) -> None:
        """Draws a signal's symbol on the driver's right, and its name across the track from that."""
        name, ahead = signal.name, 1 if signal.heading.rightwards else -1
        room = self._room.signal_room(name)
        at = self._canvas.before(signal.heading, 0).moved(-ahead * (JOINT + room / 2))
        self._labels.reserve(Rect.around(at, room, 62))
        symbol = svg.control(self._layer["controls"], "symbol", f"signal {name}: why?", data_why=f"signal {name}")
        draw_symbol(
            self._box, symbol, name, at.moved(0, ahead * (17 if arms_of(self._box.circuit, name) else 22)), ahead
        )
        svg.text(symbol, at.moved(0, -ahead * 22), name, NAME_SIZE, "signal-name")
        actions = self._box.one(PanelDrawing).signal_actions(self._box, name)
        if name in self._box.worked_signals and actions:
            self._draw_knob(name, actions, at, ahead)

    def _draw_knob(self, name: str, actions: Mapping[str, Contact], at: XY, ahead: int) -> None:
        inputs = self._box.circuit.inputs
        turns = {way: each.name for way, each in actions.items() if inputs[each.name].role is InputRole.SWITCH}
        presses = {way: each.name for way, each in actions.items() if way not in turns}
        style = f"knob {'rightwards' if ahead > 0 else 'leftwards'}"
        contacts = {"data_actions": json.dumps(presses), "data_turns": json.dumps(turns) if turns else None}
        knob = svg.control(self._layer["controls"], style, f"button of signal {name}", "button", **contacts)
        svg.circle(knob, at, 17, "touch")
        svg.circle(knob, at, 10.5, "cap")
        for way, (right, down) in {"level": (ahead, 0), "on-sight": (0, 1), "automatic": (0, -1)}.items():
            if way == "level" or way in turns:
                svg.circle(knob, at.moved(5.5 * right, 5.5 * down), 2.8, f"dot {way}")
        svg.collar(knob, self._box.circuit, collar_of("signal", name), Rect.around(at, 28, 28))
        svg.marker(knob, self._box.circuit, marker_of("signal", name), at.moved(-13, -13))

    def draw_lamp(self, lamp: Lamp, near: XY) -> None:
        """Draws a lamp with its legend beside it, which may be an arrow."""
        width = text_width(lamp.label, SMALL_SIZE)
        centre = self._labels.place(near, 14 + width, 14, below=True)
        group = svg.control(self._layer["controls"], "indicator", f"{lamp.question}: why?", data_why=lamp.question)
        at = centre.moved(-width / 2)
        svg.circle(group, at, 7, "bezel")
        svg.circle(group, at, 5, f"lamp {lamp.colour}", **svg.lit_by(self._box.circuit, lamp.output.name))
        svg.text(group, centre.moved(8), lamp.label, SMALL_SIZE, "note")

    def draw_end_buttons(self) -> None:
        for heading, (name, button) in self._room.end_buttons.items():
            at = self._canvas.before(heading, self._room.at_end(heading) - END_BUTTON / 2)
            actions = json.dumps({"press": button.name})
            style = "end warning" if name in self._box.station.red_ends else "end"
            group = svg.control(self._layer["controls"], style, f"end button {name}", data_actions=actions)
            ahead = 1 if heading.rightwards else -1
            svg.circle(group, at, 13, "touch")
            svg.circle(group, at, 8.5, "cap")
            svg.path(group, [at.moved(-2 * ahead, -4), at.moved(3 * ahead), at.moved(-2 * ahead, 4)], "arrow")
            svg.collar(group, self._box.circuit, collar_of("end", name), Rect.around(at, 24, 24))
            svg.marker(group, self._box.circuit, marker_of("end", name), at.moved(-12, -12))
            self._labels.reserve(Rect.around(at, 18, 18))
