"""Which lamps are inside a knob, where they tell that it may not be turned."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.drawing.interface import PanelDrawing
from interlocking.drawing.keys import KnobLamp, question_of
from interlocking.rules.fittings import Fitting, Lamp, Selector
from interlocking.station.choices import Colour


def lamps_in_knobs(box: Box, fittings: Sequence[Fitting]) -> list[list[KnobLamp]]:
    """Gives the lamps inside each fitting."""
    lamps = [each for each in fittings if isinstance(each, Lamp)]
    return [_lamps_in(box, each, lamps) if isinstance(each, Selector) else [] for each in fittings]


def lock_lamp_in_key(box: Box, point: str) -> str | None:
    """Gives a point's red lamp, if this panel has it in the point's key and not in the diagram."""
    output = f"panel.point.{point}.locked"
    has_key = box.station.points[point].has_key and point not in box.station.locked_points
    return output if box.one(PanelDrawing).lights_keys(box) and has_key and output in box.circuit.outputs else None


def _lamps_in(box: Box, knob: Selector, lamps: list[Lamp]) -> list[KnobLamp]:
    """Gives those that are about the knob's own point or lock, and a station's own that only repeat one of them."""
    question = question_of(knob)
    found = [KnobLamp(lamp.output.name, lamp.colour) for lamp in lamps if lamp.about == question]
    kind, _, name = question.partition(" ")
    if kind == "point" and (locked := lock_lamp_in_key(box, name)):
        found.append(KnobLamp(locked, Colour.RED))
    return found + [
        KnobLamp(f"lamp.{own.name}", own.colour)
        for own in box.station.lamps
        if isinstance(own.lit.expr, Contact)
        and KnobLamp(own.lit.expr.name, own.colour) in found
        and not (own.sound or own.flashing or own.outside or own.section)
    ]
