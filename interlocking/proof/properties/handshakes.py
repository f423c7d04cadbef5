"""The handshakes over a boundary, and the rules that each end keeps.

A box's proof shows that its circuit keeps the rules. `proof.boundaries` shows that the rules are enough.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from interlocking.circuits.expression import NEVER, Expr, any_of
from interlocking.proof.properties.watch import Watch
from interlocking.station.choices import Way
from interlocking.station.fitted import HandshakeKind
from interlocking.station.model import Station

NAME = "handshakes"


@dataclass(frozen=True)
class HandshakeMove:
    """One scan at one end: its own contact before and after, and what it knows of the other's."""

    was: Expr
    now: Expr
    hears_on: Expr
    hears_off: Expr


@dataclass(frozen=True)
class HandshakeEnd:
    contact: str
    never: dict[str, Callable[[HandshakeMove], Expr]]
    starts_on: bool = False


@dataclass(frozen=True)
class Handshake:
    sender: HandshakeEnd
    """The end from which the train comes."""
    receiver: HandshakeEnd


DIRECTION = Handshake(
    HandshakeEnd("asks", {"asks anew while the last answer still stands": lambda m: ~m.was & m.now & m.hears_on}),
    HandshakeEnd(
        "gives",
        {
            "gives without being asked": lambda m: ~m.was & m.now & ~m.hears_on,
            "stops giving without knowing that the asking has stopped": lambda m: m.was & ~m.now & ~m.hears_off,
        },
    ),
)
REPORTING = Handshake(
    HandshakeEnd(
        "empty", {"calls the line empty without a report": lambda m: ~m.was & m.now & ~m.hears_on}, starts_on=True
    ),
    HandshakeEnd("arrived", {"ends its report before that has been taken": lambda m: m.was & ~m.now & ~m.hears_on}),
)
BLOCKING = Handshake(
    HandshakeEnd("sent", {"ends its blocking while still unblocked": lambda m: m.was & ~m.now & ~m.hears_off}),
    HandshakeEnd(
        "gives",
        {
            "takes an unblocking back before the other has blocked": lambda m: m.was & ~m.now & ~m.hears_on,
            "unblocks without knowing that the last blocking has ended": lambda m: ~m.was & m.now & ~m.hears_off,
        },
    ),
)


HANDSHAKES = {HandshakeKind.DIRECTION: DIRECTION, HandshakeKind.REPORTING: REPORTING, HandshakeKind.BLOCKING: BLOCKING}


def roles(station: Station) -> Iterator[tuple[str, Handshake, Way]]:
    """Gives how the names of each boundary's contacts begin, its handshake, and which way the train then runs."""
    for boundary in station.boundaries:
        if boundary.handshake:
            yield from ((boundary.prefix, HANDSHAKES[boundary.handshake], way) for way in boundary.ways)


def handshakes_are_kept(watch: Watch, overridden: Mapping[str, Expr]) -> None:
    """Claims that the box keeps its handshakes. `overridden` has the sealed emergency buttons, by boundary."""
    dangers, moving = list[tuple[Expr, str]](), []
    for prefix, handshake, way in roles(watch.station):
        own, other = handshake.sender, handshake.receiver
        if way is Way.IN:
            own, other = other, own
        said, heard = watch.contact(f"{prefix}.out.{own.contact}"), watch.contact(f"{prefix}.in.{other.contact}")
        now = watch.relay(watch.name("says", said.name), ~said if own.starts_on else said)
        was = watch.before(now, latched=True)
        move = HandshakeMove(~was if own.starts_on else was, said, heard, watch.known_off(heard))
        boundary, unforced = prefix.replace(".", " ", 1), ~overridden.get(prefix, NEVER)
        dangers += ((danger(move) & unforced, f"{boundary} {words}") for words, danger in own.never.items())
        moving.append(now)
    if dangers:
        claim = watch.claim(NAME, "Each handshake with a neighbour goes in order, and never on silence", any_of(moving))
        for danger, sentence in dangers:
            watch.forbid(claim, danger, sentence)
