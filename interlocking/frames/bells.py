"""Bell calls between two boxes, and the bells along the line. After the manual of Emma, articles 3B(a), 3C and 4.

The manual has one call, which asks for an unblocking, and the unblocking answers it. No signal hangs on any of this.
"""

from __future__ import annotations

from interlocking.circuit.model import InputKind, OutputKind
from interlocking.frames.contacts import BlockRelays
from interlocking.frames.frame import Frame
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.station.frame import Block


def work_bells(frame: Frame) -> None:
    for name, block in frame.settings.blocks.items():
        relays = frame.blocks[name]
        if block.calls and block.line_out:
            _call(frame, block, relays)
        if block.calls and block.line_in:
            _hear_call(frame, relays)
        if block.line_bells:
            frame.rack.circuit.input(relays.line_inductor, InputKind.BUTTON)
            frame.rack.circuit.lamp(relays.line_bells, OutputKind.LAMP, relays.line_inductor)


def _call(frame: Frame, block: Block, relays: BlockRelays) -> None:
    circuit, unblocked = frame.rack.circuit, frame.windows[block.block_window].free
    circuit.relay(relays.answer_in, relays.call_out & unblocked)
    circuit.relay(relays.call_out, (relays.bell_button | relays.call_out) & ~unblocked)
    panel_lamp(frame.rack, relays.call_out.name, relays.call_out)


def _hear_call(frame: Frame, relays: BlockRelays) -> None:
    """A ring that begins with the neighbour's unblocking only draws attention to that."""
    circuit, given, gives = frame.rack.circuit, relays.incoming("gives"), relays.outgoing("gives")
    circuit.pulse(relays.rung, relays.incoming("bell"))
    circuit.pulse(relays.just_given, given)
    circuit.relay(relays.answer_out, relays.call_in & gives)
    circuit.relay(relays.call_in, (relays.rung & ~relays.just_given | relays.call_in) & ~gives)
    panel_lamp(frame.rack, relays.call_in.name, relays.call_in)
