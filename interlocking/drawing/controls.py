"""The signals, knobs, end buttons and lamps that lie in the track diagram."""

from __future__ import annotations

import json
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.circuits.model import InputRole
from interlocking.drawing import svg
from interlocking.drawing.canvas import Canvas
from interlocking.drawing.geometry import BESIDE_TRACK, HALF, TILE, XY, Rect, text_width
from interlocking.drawing.glossary import FaceWords
from interlocking.drawing.interface import PanelDrawing
from interlocking.drawing.room import NAME_SIZE, TrackRoom
from interlocking.drawing.signals import HEAD_AT, Site, draw_symbol
from interlocking.plan.model import Signal
from interlocking.rules.fittings import Lamp
from interlocking.rules.markers import collar_of, marker_of


class DiagramControls:
    def __init__(self, box: Box, canvas: Canvas, room: TrackRoom) -> None:
        self._box, self._canvas, self._room = box, canvas, room
        self._labels, self._layer = canvas.labels, canvas.layer
        self._legends: list[tuple[Element, XY, FaceWords]] = []

    def draw_signal(self, signal: Signal) -> None:
        """Draws a signal's symbol on the driver's right, and its name across the track from that."""
        name, ahead = signal.name, 1 if signal.heading.rightwards else -1
        length, joint = self._room.signal_room(name), self._canvas.before(signal.heading, 0)
        actions = (
            self._box.one(PanelDrawing).signal_actions(self._box, name) if name in self._box.worked_signals else {}
        )
        site = Site(joint.moved(-ahead * length / 2), ahead, length, has_knob=bool(actions))
        self._labels.reserve(Rect.around(site.middle, length, 2 * BESIDE_TRACK))
        if actions:
            # Beside a knob, the symbol's place for a finger reaches further out than the symbol.
            self._labels.reserve(Rect.around(site.at(0, svg.TOUCH), length, svg.TOUCH))
        symbol = draw_symbol(self._box, self._layer["controls"], name, site)
        along = (length - max(TILE, text_width(name, NAME_SIZE))) / 2
        svg.text(symbol, site.at(along, -HEAD_AT if actions else -16), name, NAME_SIZE, "signal-name")
        if actions:
            self._draw_knob(name, actions, joint.moved(-ahead * HALF), ahead)

    def draw_distants(self, spots: list[tuple[str, XY]]) -> None:
        """Draws the distant signals: all symbols first, as their names must keep clear of them."""
        symbols = [self._draw_distant(name, at) for name, at in spots]
        for (name, at), symbol in zip(spots, symbols, strict=True):
            self._canvas.label(symbol, at, name, svg.TEXT, "signal-name")

    def _draw_distant(self, name: str, at: XY) -> Element:
        """Gives the group for its name. A distant that the station ties to no signal is only a mark."""
        if name not in self._box.station.distants:
            svg.path(self._layer["tracks"], [at.moved(0, -9), at.moved(0, 9)], "post")
            self._labels.reserve(Rect.around(at, 4, 18))
            return self._layer["tracks"]
        ahead = 1 if self._box.plan.signals[self._box.station.distants[name]].heading.rightwards else -1
        site = Site(at, ahead, TILE)
        self._labels.reserve(Rect.around(site.at(0, BESIDE_TRACK / 2), TILE, BESIDE_TRACK))
        return draw_symbol(self._box, self._layer["controls"], name, site)

    def _draw_knob(self, name: str, actions: Mapping[str, Contact], at: XY, ahead: int) -> None:
        inputs = self._box.circuit.inputs
        turns = {way: each.name for way, each in actions.items() if inputs[each.name].role is InputRole.SWITCH}
        presses = {way: each.name for way, each in actions.items() if way not in turns}
        style = f"knob {'rightwards' if ahead > 0 else 'leftwards'}"
        contacts = {"data_actions": json.dumps(presses), "data_turns": json.dumps(turns) if turns else None}
        label, about = f"button of signal {name}", f"signal {name}"
        knob = svg.control(self._layer["buttons"], style, label, name, about, "button", **contacts)
        self._canvas.touch_to_work(knob, at)
        svg.circle(knob, at, 14, "ring")
        svg.circle(knob, at, 11, "cap")
        for way, (right, down) in {"level": (ahead, 0), "on-sight": (0, 1), "automatic": (0, -1)}.items():
            if way == "level" or way in turns:
                svg.circle(knob, at.moved(6 * right, 6 * down), 3, f"dot {way}")
        svg.collar(knob, self._box.circuit, collar_of("signal", name), Rect.around(at, 28, 28))
        svg.marker(knob, self._box.circuit, marker_of("signal", name), at.moved(-13, -13))

    def _kind_of_end(self, name: str) -> str:
        plan = self._box.plan
        if name in plan.signals:
            return "signal"
        return "line" if name in plan.lines else "section"

    def draw_end_buttons(self) -> None:
        for heading, (name, button) in self._room.end_buttons.items():
            at = self._canvas.before(heading, self._room.at_end(heading) - HALF)
            actions = json.dumps({"press": button.name})
            style = "end warning" if name in self._box.station.red_ends else "end"
            label, about = f"end button {name}", f"{self._kind_of_end(name)} {name}"
            group = svg.control(self._layer["buttons"], style, label, name, about, data_actions=actions)
            ahead = 1 if heading.rightwards else -1
            self._canvas.touch_to_work(group, at)
            svg.circle(group, at, 10.5, "ring")
            svg.circle(group, at, 8.5, "cap")
            svg.path(group, [at.moved(-2 * ahead, -4), at.moved(3 * ahead), at.moved(-2 * ahead, 4)], "arrow")
            svg.collar(group, self._box.circuit, collar_of("end", name), Rect.around(at, 24, 24))
            svg.marker(group, self._box.circuit, marker_of("end", name), at.moved(-12, -12))

    def draw_lamp(self, lamp: Lamp, near: XY) -> None:
        """Draws a lamp with its legend beside it, which may be an arrow."""
        legend, bezel = self._canvas.glossary.phrase(lamp.label), 15
        width = bezel + (text_width(lamp.label, svg.TEXT) + 3 if lamp.label else 0)
        centre = self._labels.place(near, width, bezel, below=True)
        label = f"{lamp.label or 'lamp'} {lamp.group}"
        group = svg.asker(
            self._layer["controls"], "indicator", lamp.question, label, label, data_english=legend.english
        )
        self._canvas.touch_to_ask(group, Rect.around(centre, width, bezel))
        at = centre.moved((bezel - width) / 2)
        svg.lamp(group, at, 5, lamp.colour, svg.lit_by(self._box.circuit, lamp.output.name))
        if lamp.label:
            svg.text(group, centre.moved(bezel / 2 + 1.5), legend._replace(dutch=None), svg.TEXT, "note")

    def draw_lamp_in_track(self, lamp: Lamp, at: XY) -> None:
        legend = self._canvas.glossary.phrase(lamp.label)
        data = {"data_english": legend.english}
        group = svg.asker(self._layer["controls"], "indicator", lamp.question, lamp.label, lamp.label, **data)
        self._canvas.touch_to_ask(group, Rect.around(at, 0, 0))
        svg.lamp(group, at, 6, lamp.colour, svg.lit_by(self._box.circuit, lamp.output.name))
        self._labels.reserve(Rect.around(at, 17, 17))
        self._legends.append((group, at, legend))

    def name_lamps_in_tracks(self) -> None:
        """Writes their legends, which are long, and so come after the names that must be close to their things."""
        for group, at, legend in self._legends:
            self._canvas.label(group, at, legend, svg.TEXT, "note", below=True)
