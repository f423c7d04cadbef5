"""Barriers that are worked from the box. After the manual of the electric frames, chapter II."""

from interlocking.circuits.expression import ALWAYS, NEVER, Expr
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.panels.frame.contacts import CLOSE, FULL, NORMAL, OPEN
from interlocking.panels.frame.model import Lever
from interlocking.panels.frame.relays import shafts
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.panels.frame.relays.levers import may_return, work_lever
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.recovery import AWAKE


def work_barriers(frame: FrameBuilder, lever: Lever) -> None:
    """Adds the relays of a pair of barriers.

    They fall only while the hand stays on the knob, so that the signalman can stop them over a road user.
    """
    box, circuit, relays = frame.box, frame.box.circuit, frame.barriers[lever.works]
    at, held = frame.at(lever.throws[0]), frame.levers[lever.name].contact(CLOSE if lever.buttons else FULL)
    circuit.input(held, InputRole.BUTTON)
    if lever.buttons:
        _work_buttons(frame, lever, held)
    else:
        work_lever(frame, lever)
    circuit.input(relays.down, InputRole.FIELD)
    circuit.input(relays.up, InputRole.FIELD, on_at_rest=True)
    circuit.relay(relays.warning, at | ~relays.up)
    circuit.lamp(relays.lamp("red"), OutputRole.SIGNAL_LAMP, NEVER, relays.warning)
    flashed_for = box.station.times.before_remote_barriers if lever.remote else None
    circuit.relay(relays.timed, relays.warning, delay=flashed_for)
    circuit.relay(relays.lowering, at & held & relays.timed & ~relays.down)
    circuit.relay(relays.raising, ~at & ~relays.up)
    circuit.output(relays.lowering, OutputRole.MOTOR, opposite=relays.raising)
    circuit.output(relays.raising, OutputRole.MOTOR, opposite=relays.lowering)
    circuit.relay(relays.closed, at & relays.down & ~relays.up)
    # The lamp beside the buttons goes out only when the barriers have opened.
    opening = relays.shown_closed & ~at & ~relays.up if lever.buttons else NEVER
    circuit.relay(relays.shown_closed, relays.closed | opening)
    for route in (route for route in frame.locking.table.routes if lever in frame.locking.barriers(route)):
        box.to_clear[route].append(relays.closed)


def _work_buttons(frame: FrameBuilder, lever: Lever, closing: Expr) -> None:
    circuit, relays, at = frame.box.circuit, frame.levers[lever.name], frame.at(lever.throws[0])
    opening, opens = relays.contact(OPEN), relays.contact("opens")
    circuit.input(opening, InputRole.BUTTON)
    circuit.pulse(opens, opening)
    may = shafts.gate(frame, lever, NORMAL, at, may_return(frame, lever.throws[0]))
    circuit.relay(at, closing | at & ~(opens & may & AWAKE), latched=True)
    circuit.relay(relays.in_step, ALWAYS)
    needs = frame.lever_needs[lever.name, NORMAL] | ~at
    frame.box.attempts.append(
        Attempt(opens, needs, f"crossing {lever.works}", "does not open", wish=Wish("lever", lever.name, NORMAL))
    )
