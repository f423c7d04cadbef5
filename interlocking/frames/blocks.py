"""Block instruments of system III. After the manual of Emma, articles 3B, 4, 5 and 10.

The box ahead gives the block until the box in rear has sent its train; that box says so until the giving has stopped.
"""

from __future__ import annotations

from interlocking.circuit.expression import NEVER, Contact, Expr, Meaning, any_of, none_of, noted
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.frames import shafts
from interlocking.frames.contacts import INDUCTOR, WindowRelays
from interlocking.frames.frame import Frame
from interlocking.routes.equipped import entry_routes
from interlocking.routes.model import Route
from interlocking.rules.rack import Attempt
from interlocking.rules.recovery import AWAKE
from interlocking.station.frame import Block

CONTACTS = ("gives", "sent", "bell")


def sense_treadles(frame: Frame) -> None:
    for treadle in frame.treadles.values():
        frame.rack.circuit.input(treadle.pressed, InputKind.FIELD)
        frame.rack.circuit.pulse(treadle.struck, treadle.pressed)


def work_blocks(frame: Frame) -> None:
    circuit = frame.rack.circuit
    if frame.blocks:
        circuit.input(INDUCTOR, InputKind.BUTTON)
    for name, block in frame.settings.blocks.items():
        relays = frame.blocks[name]
        for contact in CONTACTS:
            circuit.input(relays.incoming(contact), InputKind.BOUNDARY)
            circuit.output(relays.outgoing(contact), OutputKind.BOUNDARY)
        circuit.input(relays.bell_button, InputKind.BUTTON)
        circuit.relay(relays.outgoing("bell"), relays.bell_button)
        for work, line, told in ((_receive, block.line_in, "gives"), (_send, block.line_out, "sent")):
            if line:
                work(frame, block)
            else:
                circuit.relay(relays.outgoing(told), NEVER)


def exit_routes(frame: Frame, block: Block) -> list[Route]:
    return [route for route in frame.rack.table.routes if route.line and route.line == block.line_out]


def train_is_due(frame: Frame, block: Block) -> Expr:
    """The neighbour has blocked behind a train, and that has not been reported in."""
    return frame.windows[block.unblock_window].blocked & frame.windows[block.passing_window].free


def train_has_come(frame: Frame, block: Block) -> Expr:
    """It has struck a treadle, and its entry window has yet to be worked."""
    return any_of(frame.windows[each.window].unlocked for each in block.arrivals if each.window)


def _window(frame: Frame, name: str) -> WindowRelays:
    return frame.windows.setdefault(name, WindowRelays(name))


def _work(frame: Frame, window: WindowRelays, may: Expr) -> Contact:
    """A window is worked by holding its button down and turning the inductor."""
    circuit = frame.rack.circuit
    circuit.input(window.button, InputKind.BUTTON)
    circuit.lamp(window.may, OutputKind.MARK, may)
    circuit.pulse(window.worked, window.button & INDUCTOR)
    circuit.relay(window.acts, window.worked & window.may & AWAKE)
    frame.rack.attempts.append(Attempt(window.worked, window.may, f"window {window.name}", "cannot be worked"))
    return window.acts


def _restored(frame: Frame, routes: list[Route]) -> Expr:
    return none_of(noted(frame.worked(each), closed=f"signal {each.begin} must first be put back") for each in routes)


def _is_heard(frame: Frame, block: Block, contact: Contact) -> Contact:
    """Silence must not pass for a contact that the neighbour has opened."""
    meaning = Meaning(down=f"block {block.name} hears nothing of the other box")
    return frame.rack.circuit.readable(contact, Contact(f"{contact.name}.readable", meaning))


def _send(frame: Frame, block: Block) -> None:
    rack, relays, window = frame.rack, frame.blocks[block.name], _window(frame, block.block_window)
    given, sent, routes = relays.incoming("gives"), relays.outgoing("sent"), exit_routes(frame, block)
    blocks = _work(frame, window, window.free & relays.used & _restored(frame, routes))
    heard = _is_heard(frame, block, given)
    rack.circuit.remember(sent, blocks | sent & ~(~given & heard))
    rack.circuit.relay(window.free, (given & ~sent | window.free) & ~blocks, latched=True)
    for route in routes:
        once = ~noted(relays.used & ~rack.routes[route].set, closed=f"block {block.name} has had its one train")
        rack.to_set[route] += [window.free, heard, given, once]
        if block.line_in == block.line_out:
            rack.to_set[route] += (frame.windows[each].free for each in (block.unblock_window, block.passing_window))


def use_blocks(frame: Frame) -> None:
    for name, block in frame.settings.blocks.items():
        if block.line_out:
            used, free = frame.blocks[name].used, frame.windows[block.block_window].free
            cleared = any_of(frame.rack.routes[route].granted for route in exit_routes(frame, block))
            if block.line_in == block.line_out:
                # Where both ends have unblocked at once, no signal can use the unblocking up.
                cleared |= frame.blocks[name].emergency
            frame.rack.circuit.relay(used, free & (cleared | used), latched=True)


def _admits(frame: Frame, block: Block, route: Route) -> Expr:
    """A track circuit puts a signal to stop before the train is at the treadle, so by default its lever counts."""
    worked = frame.worked(route)
    return worked & frame.rack.signals[route.begin].off if block.treadle_needs_signal else worked


def _receive(frame: Frame, block: Block) -> None:
    """At rest the unblocking and passing windows are free, so that their relays start down."""
    rack, circuit, relays = frame.rack, frame.rack.circuit, frame.blocks[block.name]
    unblock, passing = _window(frame, block.unblock_window), _window(frame, block.passing_window)
    restored = _restored(frame, entry_routes(rack.plan, rack.table, block))
    sent = relays.incoming("sent")
    may = ~unblock.blocked & ~passing.blocked & ~sent & _is_heard(frame, block, sent) & restored
    if block.line_in == block.line_out:
        may &= ~_window(frame, block.block_window).free
    unblocks, emergency = _work(frame, unblock, may), shafts.emergency_button(frame, relays)
    reports, direct = [], []
    for arrival in block.arrivals:
        admitted = any_of(_admits(frame, block, each) for each in entry_routes(rack.plan, rack.table, block, arrival))
        passed = frame.treadles[arrival.treadle].struck & admitted | emergency
        if not arrival.window:
            direct.append(passed)
            continue
        entry = _window(frame, arrival.window)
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
