"""The handshakes over a boundary, and the rules that each end keeps.

A box's proof shows that its circuit keeps the rules. `proof.boundaries` shows that the rules are enough.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from interlocking.circuit.expression import NEVER, Contact, Expr, any_of
from interlocking.proof.properties.watch import Watch
from interlocking.station.choices import Way
from interlocking.station.model import Station

NAME = "handshakes"


@dataclass(frozen=True)
class Move:
    """One scan at one end: its own contact before and after, and what it knows of the other's."""

    was: Expr
    now: Expr
    hears_on: Expr
    hears_off: Expr


@dataclass(frozen=True)
class Part:
    contact: str
    never: dict[str, Callable[[Move], Expr]]
    starts_on: bool = False


@dataclass(frozen=True)
class Handshake:
    sender: Part
    """The end from which the train comes."""
    receiver: Part


DIRECTION = Handshake(
    Part("asks", {"asks anew while the last answer still stands": lambda m: ~m.was & m.now & m.hears_on}),
    Part(
        "gives",
        {
            "gives without being asked": lambda m: ~m.was & m.now & ~m.hears_on,
            "stops giving without knowing that the asking has stopped": lambda m: m.was & ~m.now & ~m.hears_off,
        },
    ),
)
REPORTING = Handshake(
    Part("empty", {"calls the line empty without a report": lambda m: ~m.was & m.now & ~m.hears_on}, starts_on=True),
    Part("arrived", {"ends its report before that has been taken": lambda m: m.was & ~m.now & ~m.hears_on}),
)
BLOCKING = Handshake(
    Part("sent", {"ends its blocking while still unblocked": lambda m: m.was & ~m.now & ~m.hears_off}),
    Part(
        "gives",
        {
            "takes an unblocking back before the other has blocked": lambda m: m.was & ~m.now & ~m.hears_on,
            "unblocks without knowing that the last blocking has ended": lambda m: ~m.was & m.now & ~m.hears_off,
        },
    ),
)


def roles(station: Station) -> Iterator[tuple[str, Handshake, Way]]:
    """How the names of each boundary's contacts begin, its handshake, and which way the train then runs."""
    for name, line in station.equipment.lines.items():
        yield from ((f"line.{name}", DIRECTION, way) for way in Way if line.two_way)
        yield from [(f"line.{name}", REPORTING, line.runs)] if line.remembers and line.runs else ()
    for name in station.frame.consent_lines if station.frame else ():
        yield from ((f"consent.{name}", DIRECTION, way) for way in Way)
    for name, block in station.frame.blocks.items() if station.frame else ():
        ways = {Way.OUT: block.line_out, Way.IN: block.line_in}
        yield from ((f"block.{name}", BLOCKING, way) for way, line in ways.items() if line)


def handshakes_are_kept(watch: Watch, overridden: Mapping[str, Expr]) -> None:
    """`overridden` has the sealed emergency buttons, by boundary."""
    dangers, moving = list[tuple[Expr, str]](), []
    for prefix, handshake, way in roles(watch.station):
        own, other = (handshake.sender, handshake.receiver)[:: 1 if way is Way.OUT else -1]
        said, heard = Contact(f"{prefix}.out.{own.contact}"), Contact(f"{prefix}.in.{other.contact}")
        now = watch.relay(watch.name("says", said.name), ~said if own.starts_on else said)
        was = watch.before(now, latched=True)
        move = Move(~was if own.starts_on else was, said, heard, watch.known_off(heard))
        boundary, unforced = prefix.replace(".", " ", 1), ~overridden.get(prefix, NEVER)
        dangers += ((danger(move) & unforced, f"{boundary} {words}") for words, danger in own.never.items())
        moving.append(now)
    if dangers:
        claim = watch.claim(NAME, "Each handshake with a neighbour goes in order, and never on silence", any_of(moving))
        for danger, sentence in dangers:
            watch.forbid(claim, danger, sentence)
