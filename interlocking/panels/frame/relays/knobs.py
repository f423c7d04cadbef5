"""What an electric frame's knobs remember until they are normal again. After its manual, chapters II and IV."""

from interlocking.circuits.expression import NEVER, any_of, noted
from interlocking.panels.frame.contacts import FULL
from interlocking.panels.frame.model import Lever, LeverKind
from interlocking.panels.frame.relays.builder import FrameBuilder


def _signalling_knobs(frame: FrameBuilder) -> list[Lever]:
    return frame.locking.of_kind(LeverKind.ROUTE, LeverKind.SHUNT, LeverKind.SIGNAL) if frame.is_electric else []


def heed_cut_currents(frame: FrameBuilder) -> None:
    """Keeps a signal knob whose coupling current has been cut from clearing anything more."""
    for lever in (lever for lever in _signalling_knobs(frame) if lever.kind is LeverKind.SIGNAL):
        words = f"lever {lever.name} has had its signal off, and must first go back to normal"
        for throw in lever.throws:
            for route in frame.locking.serves[throw]:
                frame.box.to_clear[route].append(~noted(frame.at(throw) & frame.levers[lever.name].cut, closed=words))


def remember_clearing(frame: FrameBuilder) -> None:
    """Remembers what each knob has done.

    The train cuts a signal knob's coupling current. On a multi-row frame, so does turning the knob back.
    """
    box = frame.box
    for lever in _signalling_knobs(frame):
        relays, thrown = frame.levers[lever.name], any_of(map(frame.at, lever.throws))
        served = [(frame.holds(throw, route), route) for throw in lever.throws for route in frame.locking.serves[throw]]
        worked = any_of(holds & frame.worked(route) for holds, route in served)
        box.circuit.relay(relays.cleared, thrown & (worked | relays.cleared), latched=True)
        if lever.kind is LeverKind.SIGNAL:
            entered = any_of(holds & box.signals[route.begin].entered for holds, route in served)
            ended = relays.at(FULL) & entered | (relays.cleared & ~relays.at(FULL) if frame.is_multi_row else NEVER)
            box.circuit.relay(relays.cut, thrown & (ended | relays.cut), latched=True)
