"""Two ends that keep the rules of their handshake, with a link between that delays and loses messages at will.

Every state is visited. The link is that of `lines.peer`: it keeps the order, may fall silent at any time, and passes
a message only if its sender had heard of the receiver's latest change. Either box may start again with its latches.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from interlocking.circuits.expression import ALWAYS, NEVER, conducts
from interlocking.proof.properties.handshakes import (
    BLOCKING,
    DIRECTION,
    REPORTING,
    Handshake,
    HandshakeEnd,
    HandshakeMove,
)

SENDER, RECEIVER = 0, 1
ANY_ORDER = 3
"""So many changes on their way stand for any number."""


@dataclass(frozen=True)
class _End:
    says: bool
    hears: bool | None = None
    coming: tuple[bool, ...] = ()
    """What the other has said since it heard of our last change, and we have not yet got past."""
    is_up_to_date: bool = False
    """We have heard of the other's last change."""
    spoke_blind: bool = True
    """Some message with what we say now went out before that."""
    has_restarted: bool = False
    """And the other does not know yet."""


class Facts(NamedTuple):
    """What no box can know by itself."""

    may_send: bool = False
    has_train: bool = False


class EndScan(NamedTuple):
    end: int
    was: bool
    now: bool
    hears: bool | None


Follow = Callable[[Facts, EndScan, bool], Facts | str | None]
"""With what the other end says. Gives a danger in words, or None for a scan that is assumed not to happen."""
_State = tuple[_End, _End, Facts]


def _direction(facts: Facts, scan: EndScan, other_says: bool) -> Facts | str | None:
    """Follows the trains under the handshake for a direction.

    A box that has heard the answer may have a train on its way for as long as it asks.
    """
    holds = scan.now and (facts.may_send or bool(scan.hears)) if scan.end == SENDER else facts.may_send
    gives = other_says if scan.end == SENDER else scan.now
    return "one end may send a train while the other does not give the track" if holds and not gives else Facts(holds)


def _reporting(facts: Facts, scan: EndScan, other_says: bool) -> Facts | str | None:
    """Follows the trains under the handshake for a report.

    A signal clears only once the last report is known to have ended, and only a train that has come is reported.
    """
    if scan.end == RECEIVER:
        reports = scan.now and not scan.was
        return None if reports and not facts.has_train else facts._replace(has_train=facts.has_train and not reports)
    if scan.was and not scan.now:
        return Facts(has_train=True) if facts.may_send else None
    if scan.now and facts.has_train:
        return "the block counts as empty while its train has not arrived"
    return facts._replace(may_send=scan.now and (facts.may_send or scan.hears is False))


def _blocking(facts: Facts, scan: EndScan, other_says: bool) -> Facts | str | None:
    """Follows the trains under the handshake for a block.

    A box takes an unblocking as new once it has known the last one to be over. `has_train` is one not yet taken.
    """
    if scan.end == RECEIVER:
        return facts._replace(has_train=facts.has_train or (scan.now and not scan.was))
    if scan.hears and facts.may_send:
        return Facts() if facts.has_train else "one unblocking is taken for two"
    return facts._replace(may_send=facts.may_send or scan.hears is False)


_FOLLOWING: list[tuple[Handshake, Follow]] = [(DIRECTION, _direction), (REPORTING, _reporting), (BLOCKING, _blocking)]


def follower_of(handshake: Handshake) -> Follow:
    return next(follow for each, follow in _FOLLOWING if each is handshake)


def way_to_danger(handshake: Handshake, follow: Follow, heeds_changes: bool = True) -> list[str] | None:
    """Gives the shortest way to a danger, in words.

    Without `heeds_changes`, the link passes any message that is in order.
    """
    parts = handshake.sender, handshake.receiver
    allowed = [cache(lambda was, now, hears, part=part: _is_allowed(part, was, now, hears)) for part in parts]
    start = _End(parts[0].starts_on), _End(parts[1].starts_on), Facts()
    ways: dict[_State, list[str]] = {start: []}
    for state in (pending := [start]):
        for end in (SENDER, RECEIVER):
            for own, other in _deliveries(
                state[0] if end == SENDER else state[1], state[1] if end == SENDER else state[0]
            ):
                for now in (each for each in (own.says, not own.says) if allowed[end](own.says, each, own.hears)):
                    scan = EndScan(end, own.says, now, own.hears)
                    if (facts := follow(state[2], scan, other.says)) is None:
                        continue
                    if isinstance(facts, str):
                        return [*ways[state], _words(parts, scan), facts]
                    ends = _said(own, other, now, heeds_changes)
                    if (after := (ends[end], ends[1 - end], facts)) not in ways:
                        ways[after] = [*ways[state], _words(parts, scan)]
                        pending.append(after)
    return None


def _is_allowed(part: HandshakeEnd, was: bool, now: bool, hears: bool | None) -> bool:
    move = HandshakeMove(*(ALWAYS if each else NEVER for each in (was, now, hears is True, hears is False)))
    return not any(conducts(danger(move), bool) for danger in part.never.values())


def _deliveries(own: _End, other: _End) -> Iterator[tuple[_End, _End]]:
    """Gives what can happen to an end just before a scan."""
    yield own, other
    yield replace(own, hears=None), other
    yield _End(own.says, has_restarted=True), replace(other, is_up_to_date=False, spoke_blind=True)
    for place, said in enumerate(own.coming):
        yield replace(own, hears=said, coming=own.coming[0 if len(own.coming) == ANY_ORDER else place :]), other

    heard: set[bool | None] = {None}
    heard |= {other.says} if other.is_up_to_date else set()
    heard |= {own.hears} if other.spoke_blind and not other.has_restarted else set()
    coming = (other.says,) * other.is_up_to_date
    told = replace(other, has_restarted=False, coming=_with(other.coming, own.says))
    for hears in sorted(heard, key=str):
        yield replace(own, hears=hears, coming=coming, is_up_to_date=True), told


def _said(own: _End, other: _End, now: bool, heeds_changes: bool) -> tuple[_End, _End]:
    if now == own.says:
        return own, other
    told = replace(other, coming=_with(other.coming, now) if own.is_up_to_date else other.coming)
    own = replace(own, says=now, spoke_blind=not own.is_up_to_date)
    if not heeds_changes:
        return own, told
    return replace(own, coming=()), replace(told, is_up_to_date=False, spoke_blind=True)


def _with(coming: tuple[bool, ...], said: bool) -> tuple[bool, ...]:
    return coming if coming[-1:] == (said,) or len(coming) == ANY_ORDER else (*coming, said)


def _words(parts: tuple[HandshakeEnd, HandshakeEnd], scan: EndScan) -> str:
    heard = "nothing" if scan.hears is None else f"{parts[1 - scan.end].contact} {'on' if scan.hears else 'off'}"
    doing = f" and turns {parts[scan.end].contact} {'on' if scan.now else 'off'}" if scan.was != scan.now else ""
    return f"the {('sender', 'receiver')[scan.end]} hears {heard}{doing}"
