"""Barriers that are worked from the box. After the manual of the electric frames, chapter II."""

from interlocking.circuit.expression import ALWAYS, NEVER, Expr
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.frames import shafts
from interlocking.frames.contacts import FULL, NORMAL
from interlocking.frames.frame import Frame
from interlocking.frames.levers import may_return, work_lever
from interlocking.rules.rack import Attempt
from interlocking.rules.recovery import AWAKE
from interlocking.station.frame import Lever

CLOSE, OPEN = "close", "open"


def work_barriers(frame: Frame, lever: Lever) -> None:
    """They fall only while the hand stays on the knob, so that the signalman can stop them over a road user."""
    rack, circuit, relays = frame.rack, frame.rack.circuit, frame.barriers[lever.works]
    at, held = frame.at(lever.throws[0]), frame.levers[lever.name].contact(CLOSE if lever.buttons else FULL)
    circuit.input(held, InputKind.BUTTON)
    if lever.buttons:
        _work_buttons(frame, lever, held)
    else:
        work_lever(frame, lever)
    circuit.input(relays.down, InputKind.FIELD)
    circuit.input(relays.up, InputKind.FIELD, on_at_rest=True)
    circuit.relay(relays.warning, at | ~relays.up)
    circuit.lamp(relays.contact("lamp.red"), OutputKind.SIGNAL, NEVER, relays.warning)
    flashed_for = rack.station.times.before_remote_barriers if lever.remote else None
    circuit.relay(relays.timed, relays.warning, delay=flashed_for)
    circuit.lamp(relays.lowering, OutputKind.MOTOR, at & held & relays.timed & ~relays.down)
    circuit.lamp(relays.raising, OutputKind.MOTOR, ~at & ~relays.up)
    circuit.relay(relays.closed, at & relays.down & ~relays.up)
    # The lamp beside the buttons goes out only when the barriers have opened.
    opening = relays.shown_closed & ~at & ~relays.up if lever.buttons else NEVER
    circuit.relay(relays.shown_closed, relays.closed | opening)
    for route in (route for route in rack.table.routes if lever in frame.locking.barriers(route)):
        rack.to_clear[route].append(relays.closed)


def _work_buttons(frame: Frame, lever: Lever, closing: Expr) -> None:
    circuit, relays, at = frame.rack.circuit, frame.levers[lever.name], frame.at(lever.throws[0])
    circuit.input(opening := relays.contact(OPEN), InputKind.BUTTON)
    circuit.pulse(opens := relays.contact("opens"), opening)
    may = shafts.gate(frame, lever, NORMAL, at, may_return(frame, lever.throws[0]))
    circuit.relay(at, closing | at & ~(opens & may & AWAKE), latched=True)
    circuit.relay(relays.in_step, ALWAYS)
    needs = frame.to_move[lever.name, NORMAL] | ~at
    frame.rack.attempts.append(Attempt(opens, needs, f"crossing {lever.works}", "does not open"))
