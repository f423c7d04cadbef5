"""Bell calls between two boxes, and the bells along the line. After the manual of Emma, articles 3B(a), 3C and 4.

The manual has one call, which asks for an unblocking, and the unblocking answers it. No signal hangs on any of this.
"""

from __future__ import annotations

from interlocking.circuits.model import InputRole, OutputRole
from interlocking.panels.frame.contacts import BlockRelays
from interlocking.panels.frame.model import Block
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.rules.lighting import panel_lamp


def work_bells(frame: FrameBuilder) -> None:
    for name, block in frame.settings.blocks.items():
        relays = frame.blocks[name]
        if block.calls and block.line_out:
            _call(frame, block, relays)
        if block.calls and block.line_in:
            _hear_call(frame, relays)
        if block.line_bells:
            frame.box.circuit.input(relays.line_inductor, InputRole.BUTTON)
            frame.box.circuit.lamp(relays.line_bells, OutputRole.SOUNDER, relays.line_inductor)


def _call(frame: FrameBuilder, block: Block, relays: BlockRelays) -> None:
    circuit, unblocked = frame.box.circuit, frame.windows[block.block_window].free
    circuit.relay(relays.answer_in, relays.call_out & unblocked)
    circuit.relay(relays.call_out, (relays.bell_button | relays.call_out) & ~unblocked)
    panel_lamp(frame.box, relays.call_out.name, relays.call_out)


def _hear_call(frame: FrameBuilder, relays: BlockRelays) -> None:
    """Remembers the neighbour's call until it is answered.

    A ring that begins with the neighbour's unblocking only draws attention to that.
    """
    circuit, given, gives = frame.box.circuit, relays.incoming("gives"), relays.outgoing("gives")
    circuit.pulse(relays.rung, relays.incoming("bell"))
    circuit.pulse(relays.just_given, given)
    circuit.relay(relays.answer_out, relays.call_in & gives)
    circuit.relay(relays.call_in, (relays.rung & ~relays.just_given | relays.call_in) & ~gives)
    panel_lamp(frame.box, relays.call_in.name, relays.call_in)
