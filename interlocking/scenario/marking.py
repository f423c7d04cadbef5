"""Steps that hang a collar or a marker on a control, or take it off."""

from __future__ import annotations

from interlocking.circuit.expression import Contact
from interlocking.rules.extras import collar_of
from interlocking.rules.markers import marker_of
from interlocking.scenario.line import Line
from interlocking.scenario.model import Action
from interlocking.simulation import fingers
from interlocking.station.choices import Extra


def collar(line: Line) -> Action:
    if line.box.frame:
        raise line.mistake('a frame has danger boards, and no collars; write "close lever.NAME.board"')
    if Extra.COLLARS not in line.box.station.extras:
        raise line.mistake('this station has no collars; add "collars" to its extras, or write "marker"')
    controls = [each for each in line.box.rack.marked if collar_of(*each).name in line.box.circuit]
    return _hang(line, collar_of(*_control(line, controls)))


def marker(line: Line) -> Action:
    return _hang(line, marker_of(*_control(line, list(line.box.rack.marked))))


def _control(line: Line, controls: list[tuple[str, str]]) -> tuple[str, str]:
    if not controls:
        raise line.mistake("this panel has no control to hang that on; leave this step out")
    kind = line.keyword(dict.fromkeys(kind for kind, _ in controls), "a kind of control of this panel")
    known = {name: name for each, name in controls if each == kind}
    if kind == "point":
        known |= {name: each.point for name, each in line.box.station.plan.machines.items() if each.point in known}
    return kind, known[line.name(f"control for {kind}", known)]


def _hang(line: Line, contact: Contact) -> Action:
    on = line.done or line.on_or_off()
    return lambda desk: fingers.switch(desk.world, [contact.name], on)
