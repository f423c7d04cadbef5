"""What every lever has: contacts, a shaft that follows them only where it may, a lock output and an alarm.

After the manual of the electric frames, chapter III(2). A shaft moves only in the scan in which its lever does, so a
lever that was forced does nothing later, when its lock lifts.
"""

from __future__ import annotations

from interlocking.circuits.expression import NEVER, Contact, Expr, all_of, any_of
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.panels.frame.contacts import KEY_OUT, NORMAL, RENEW_SEALS, BlockRelays, LeverRelays
from interlocking.panels.frame.model import Lever, LeverKind
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.seals import seal

ALARM_AFTER = 300
"""Longer than the contacts of a box that is starting take to settle."""


def sense_lever(frame: FrameBuilder, lever: Lever, ways: list[str]) -> None:
    circuit, relays = frame.box.circuit, frame.levers[lever.name]
    for way in ways:
        circuit.input(relays.closed(way), InputRole.SWITCH, on_at_rest=lever.kind is LeverKind.KEY)
    circuit.relay(relays.readable, all_of([circuit.readable(relays.closed(way)) for way in ways]))
    if frame.has_catch(lever):
        circuit.input(relays.pulled, InputRole.BUTTON)


def emergency_button(frame: FrameBuilder, relays: LeverRelays | BlockRelays) -> Contact:
    if relays.emergency.name not in frame.box.circuit:
        frame.box.circuit.input(relays.emergency, InputRole.BUTTON)
        seal(frame.box, relays.emergency, f"{relays.kind}.{relays.name}", RENEW_SEALS)
        frame.box.faults.append(relays.emergency)
    return relays.emergency


def gate(frame: FrameBuilder, lever: Lever, way: str, standing: Expr, allowed: Expr) -> Contact:
    """Adds the lock for one move, from where `standing` conducts."""
    may = frame.levers[lever.name].may(way)
    frame.lever_needs[lever.name, way] = allowed
    frame.box.circuit.relay(may, standing & allowed & frame.caught_up(lever))
    frame.box.circuit.output(may, OutputRole.MARK)
    return may


def moves(frame: FrameBuilder, lever: Lever) -> Expr:
    """Conducts while a lever's contacts count as a move.

    The lever was where its shaft is, so any difference is a move that is being made now.
    """
    relays = frame.levers[lever.name]
    return relays.in_step & relays.readable


def report_forcing(frame: FrameBuilder, lever: Lever, way: str, against: Expr) -> None:
    relays = frame.levers[lever.name]
    frame.box.circuit.relay(relays.forced(way), moves(frame, lever) & against)
    needs = frame.lever_needs[lever.name, way] & frame.caught_up(lever)
    place = KEY_OUT if lever.kind is LeverKind.KEY else {NORMAL: "back", "full": "to 90°"}.get(way, way)
    failure = f"is moved {place} against its lock, and must be put back"
    frame.box.attempts.append(
        Attempt(relays.forced(way), needs, f"lever {lever.name}", failure, wish=Wish("in-place", lever.name))
    )


def finish_lever(frame: FrameBuilder, lever: Lever, agrees: Expr, always_free: Expr = NEVER) -> None:
    """Adds a lever's alarm and its lock's output. A lever that is out of place is never locked there."""
    circuit, relays = frame.box.circuit, frame.levers[lever.name]
    circuit.relay(relays.in_step, relays.readable & agrees)
    circuit.relay(relays.astray, relays.readable & ~agrees, delay=ALARM_AFTER)
    gates = any_of(relays.may(way) for name, way in frame.lever_needs if name == lever.name)
    circuit.lamp(relays.free, OutputRole.LAMP, gates | always_free | relays.astray)
    circuit.output(relays.astray, OutputRole.MARK)
    frame.box.faults.append(relays.astray)


def agree(relays: LeverRelays, ways: list[str]) -> Expr:
    return all_of(relays.closed(way) & relays.at(way) | ~relays.closed(way) & ~relays.at(way) for way in ways)
