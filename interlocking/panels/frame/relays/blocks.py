"""Block instruments of system III. After the manual of Emma, articles 3B, 4, 5 and 10.

The box ahead gives the block until the box in rear has sent its train; that box says so until the giving has stopped.
"""

from __future__ import annotations

from interlocking.circuits.expression import NEVER, Contact, Expr, Meaning, any_of, none_of, noted
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.panels.frame.contacts import INDUCTOR, WindowRelays
from interlocking.panels.frame.locking import entry_routes
from interlocking.panels.frame.model import Block
from interlocking.panels.frame.relays import shafts
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.routes.model import Route
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.recovery import AWAKE

CONTACTS = ("gives", "sent", "bell")


def sense_treadles(frame: FrameBuilder) -> None:
    for treadle in frame.treadles.values():
        frame.box.circuit.input(treadle.pressed, InputRole.FIELD)
        frame.box.circuit.pulse(treadle.struck, treadle.pressed)


def work_blocks(frame: FrameBuilder) -> None:
    circuit = frame.box.circuit
    if frame.blocks:
        circuit.input(INDUCTOR, InputRole.BUTTON)
    for name, block in frame.settings.blocks.items():
        relays = frame.blocks[name]
        for contact in CONTACTS:
            circuit.input(relays.incoming(contact), InputRole.BOUNDARY)
            circuit.output(relays.outgoing(contact), OutputRole.BOUNDARY)
        circuit.input(relays.bell_button, InputRole.BUTTON)
        circuit.relay(relays.outgoing("bell"), relays.bell_button)
        for work, line, told in ((_receive, block.line_in, "gives"), (_send, block.line_out, "sent")):
            if line:
                work(frame, block)
            else:
                circuit.relay(relays.outgoing(told), NEVER)
        if block.line_in:
            frame.box.lines_in_use[name] = frame.train_is_due(block)


def _work(frame: FrameBuilder, window: WindowRelays, may: Expr) -> Contact:
    """Adds a window's button, and gives the relay by which it acts.

    A window is worked by holding its button down and turning the inductor.
    """
    circuit = frame.box.circuit
    circuit.input(window.button, InputRole.BUTTON)
    circuit.lamp(window.may, OutputRole.MARK, may)
    circuit.pulse(window.worked, window.button & INDUCTOR)
    circuit.relay(window.acts, window.worked & window.may & AWAKE)
    frame.box.attempts.append(
        Attempt(
            window.worked, window.may, f"window {window.name}", "cannot be worked", wish=Wish("window", window.name)
        )
    )
    return window.acts


def _restored(frame: FrameBuilder, routes: list[Route]) -> Expr:
    return none_of(noted(frame.worked(each), closed=f"signal {each.begin} must first be put back") for each in routes)


def _is_heard(frame: FrameBuilder, block: Block, contact: Contact) -> Contact:
    """Adds an input that is on while the neighbour's contact is heard.

    Silence must not pass for a contact that the neighbour has opened.
    """
    meaning = Meaning(down=f"block {block.name} hears nothing of the other box")
    return frame.box.circuit.readable(contact, Contact(f"{contact.name}.readable", meaning))


def _send(frame: FrameBuilder, block: Block) -> None:
    box, relays, window = frame.box, frame.blocks[block.name], frame.windows[block.block_window]
    given, sent, routes = relays.incoming("gives"), relays.outgoing("sent"), frame.exit_routes(block)
    blocks = _work(frame, window, window.free & relays.used & _restored(frame, routes))
    heard = _is_heard(frame, block, given)
    box.circuit.remember(sent, blocks | sent & ~(~given & heard))
    box.circuit.relay(window.free, (given & ~sent | window.free) & ~blocks, latched=True)
    for route in routes:
        once = ~noted(relays.used & ~box.routes[route].set, closed=f"block {block.name} has had its one train")
        box.to_set[route] += [window.free, heard, given, once]
        if block.line_in == block.line_out:
            box.to_set[route] += (frame.windows[each].free for each in (block.unblock_window, block.passing_window))


def use_blocks(frame: FrameBuilder) -> None:
    for name, block in frame.settings.blocks.items():
        if block.line_out:
            used, free = frame.blocks[name].used, frame.windows[block.block_window].free
            cleared = any_of(frame.box.routes[route].granted for route in frame.exit_routes(block))
            if block.line_in == block.line_out:
                # Where both ends have unblocked at once, no signal can use the unblocking up.
                cleared |= frame.blocks[name].emergency
            frame.box.circuit.relay(used, free & (cleared | used), latched=True)


def _admits(frame: FrameBuilder, block: Block, route: Route) -> Expr:
    """Conducts while a treadle counts for a route.

    A track circuit puts a signal to stop before the train is at the treadle, so by default its lever counts.
    """
    worked = frame.worked(route)
    return worked & frame.box.signals[route.begin].off if block.treadle_needs_signal else worked


def _receive(frame: FrameBuilder, block: Block) -> None:
    """Adds the windows for trains that come in.

    At rest the unblocking and passing windows are free, so that their relays start down.
    """
    box, circuit, relays = frame.box, frame.box.circuit, frame.blocks[block.name]
    unblock, passing = frame.windows[block.unblock_window], frame.windows[block.passing_window]
    restored = _restored(frame, entry_routes(box.plan, frame.locking.table, block))
    sent = relays.incoming("sent")
    may = ~unblock.blocked & ~passing.blocked & ~sent & _is_heard(frame, block, sent) & restored
    if block.line_in == block.line_out:
        may &= ~frame.windows[block.block_window].free
    unblocks, emergency = _work(frame, unblock, may), shafts.emergency_button(frame, relays)
    reports, direct = [], []
    for arrival in block.arrivals:
        admitted = any_of(
            _admits(frame, block, each) for each in entry_routes(box.plan, frame.locking.table, block, arrival)
        )
        passed = frame.treadles[arrival.treadle].struck & admitted | emergency
        if not arrival.window:
            direct.append(passed)
            continue
        entry = frame.windows[arrival.window]
        circuit.relay(entry.unlocked, unblock.blocked & (passed | entry.unlocked), latched=True)
        reports.append(_work(frame, entry, unblock.blocked & entry.unlocked & restored))
    circuit.remember(unblock.blocked, unblocks | unblock.blocked & ~any_of([*reports, *direct]))
    circuit.relay(passing.blocked, unblocks | passing.blocked & ~sent, latched=True)
    circuit.relay(relays.outgoing("gives"), passing.blocked)
    for window in (unblock, passing):
        circuit.relay(window.free, ~window.blocked)
    if direct:
        circuit.relay(unblock.unlocked, ~unblock.blocked)
    for name in filter(None, (arrival.window for arrival in block.arrivals)):
        circuit.relay(frame.windows[name].free, unblock.blocked)
