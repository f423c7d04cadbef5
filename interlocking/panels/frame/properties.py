"""The properties that only a lever frame has. They hold across power cuts too."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, all_of, any_of
from interlocking.panels.frame.model import Block
from interlocking.plan.model import NodeKind, Position
from interlocking.proof.properties import passages
from interlocking.proof.properties.flanks import Flanks
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch


@dataclass(frozen=True)
class TrainLock:
    """What a station says of a stretch that only its train may free."""

    emergency: Expr
    by_neighbour: bool


def owed(watch: Watch, stretch: Stretch) -> Contact:
    """Names the relay that is up once the signal has been off, while the train has yet to pass."""
    return watch.name("owed", stretch)


def seen(watch: Watch, stretch: Stretch) -> Contact:
    return watch.name("seen", stretch)


def gone(watch: Watch, stretch: Stretch) -> Contact:
    return watch.name("gone", stretch)


def routes_hold(watch: Watch, locks: Mapping[Stretch, TrainLock]) -> None:
    if not locks:
        return
    for stretch, lock in locks.items():
        _keep_account(watch, stretch, lock)
    claim = watch.claim(
        "route-holds",
        "Once a signal has been off, a route that its train releases holds until that has passed its points",
        any_of(owed(watch, stretch) & ~watch.shown(stretch) for stretch in locks),
    )

    def kept(point: str, position: Position) -> Expr:
        return watch.locked(point) & ~watch.ordered(point, position.other)

    through = watch.through()
    for stretch in locks:
        flanks, waiting = Flanks(watch.station, stretch), owed(watch, stretch)
        held = all_of(kept(*each) for each in stretch.positions.items())
        held &= all_of(flanks.protected(part, kept, ALWAYS) for part in stretch.parts)
        watch.forbid(claim, waiting & ~held, f"a point is freed too early from the route {stretch}", stretch.signal)
        others = dict.fromkeys(other for name in stretch.sections for other in through[name] if other is not stretch)
        sentence = f"a signal is off into track that the route {stretch} should still hold"
        watch.forbid(claim, waiting & any_of(map(watch.shown, others)), sentence, stretch.signal)


def _keep_account(watch: Watch, stretch: Stretch, lock: TrainLock) -> None:
    sections, waiting = stretch.sections, owed(watch, stretch)
    last = passages.last_points(watch, stretch)
    beyond = [name for name in sections[max(last, 0) :] if watch.station.detected(name)]
    shows_train = any_of(~watch.clear(name) for name in beyond) if beyond else ALWAYS
    due = waiting | watch.shown(stretch)
    has_come = watch.relay(seen(watch, stretch), due & (shows_train | seen(watch, stretch)), latched=True)
    has_left = has_come & all_of(watch.clear(name) for name in sections[: last + 1] if watch.station.detected(name))
    has_left &= _was_no_dip(watch, stretch, last)
    if lock.by_neighbour:
        has_left &= watch.contact(f"consent.{stretch.end}.in.arrived")
    is_gone = watch.relay(gone(watch, stretch), due & (has_left | gone(watch, stretch)), latched=True)
    watch.relay(waiting, watch.shown(stretch) | waiting & ~is_gone & ~lock.emergency, latched=True)
    watch.held_for_train[stretch] = waiting


def _was_no_dip(watch: Watch, stretch: Stretch, last: int) -> Expr:
    under_way = owed(watch, stretch) & ~watch.shown(stretch)
    is_train = passages.is_train(watch, stretch, under_way)
    if last < 0 or len(passages.in_sight(watch, stretch, last)) < 2:
        return is_train
    return is_train & passages.has_moved_on(watch, stretch, last, under_way)


def barriers_are_down(watch: Watch, worked: Collection[str]) -> None:
    over = [
        (name, stretch)
        for stretch in watch.all_stretches
        for name in sorted(watch.plan.marks_on(stretch.way, NodeKind.CROSSING))
        if name in worked
    ]
    if not over:
        return
    claim = watch.claim(
        "barriers-down",
        "A signal is off over a crossing only with its barriers down, and they are not raised while its route holds",
        any_of(watch.shown(stretch) for _, stretch in over),
    )
    for name, stretch in over:
        down, raising = (watch.contact(f"crossing.{name}.{each}") for each in ("down", "raising"))
        sentence = f"crossing {name} may be open to the road while a train runs {stretch}"
        watch.forbid(claim, watch.shown(stretch) & ~down | watch.in_use(stretch) & raising, sentence, stretch.signal)


def locks_exclude_routes(watch: Watch, locks: Mapping[str, str]) -> None:
    """Claims it for the lock levers, each of which is given with its point."""
    if not locks:
        return
    released = {name: watch.contact(f"lock.{name}.released") for name in locks}
    words = "A lock is never released while a route over its points is in use"
    claim = watch.claim("locks-exclude", words, any_of(released.values()))
    for name, point in locks.items():
        for stretch in (each for each in watch.all_stretches if point in each.positions):
            sentence = f"lock {name} is released while a train may run {stretch}"
            watch.forbid(claim, released[name] & watch.in_use(stretch), sentence, stretch.signal)


def _onto(watch: Watch, line: str | None) -> list[Stretch]:
    return [stretch for stretch in watch.all_stretches if (stretch.end_kind, stretch.end) == (NodeKind.LINE, line)]


def consent_is_sole(watch: Watch, lines: Mapping[str, Collection[Mapping[str, Position]]]) -> None:
    """Claims that consent is never given both ways.

    `lines` has, for each permission lever that gives a line, the points that the station's file asks of it.
    """
    if not lines:
        return
    claim = watch.claim(
        "one-direction",
        "A signal leads to the other box only with its consent, and we give ours only while we send no train there",
        any_of(
            watch.contact(f"consent.{line}.out.gives") | any_of(map(watch.shown, _onto(watch, line))) for line in lines
        ),
    )
    for line in lines:
        gives, *agreed = (
            watch.contact(f"consent.{line}.{each}") for each in ("out.gives", "out.asks", "in.gives", "in.clear")
        )
        lying = any_of(all_of(watch.detected(*each) for each in points.items()) for points in lines[line])
        sentence = f"{line} is reported clear to the other box while a point of its permission is not detected"
        watch.forbid(claim, watch.contact(f"consent.{line}.out.clear") & ~lying, sentence)
        for stretch in _onto(watch, line):
            sentence = f"signal {stretch.signal} is off towards {line} without the other box's consent"
            watch.forbid(claim, watch.shown(stretch) & ~all_of(agreed), sentence, stretch.signal)
            sentence = f"consent on {line} is given, or no longer asked for, while a train may run {stretch}"
            watch.forbid(claim, (gives | ~agreed[0]) & watch.in_use(stretch), sentence, stretch.signal)


def spent(watch: Watch, block: Block) -> Contact:
    """Names the relay that is up once a signal has been off for the present unblocking, and has gone back."""
    return watch.name("spent", block.name)


def expected(watch: Watch, block: Block) -> Contact:
    """Names the relay that is up once the neighbour has been unblocked, until a train has come in."""
    return watch.name("expected", block.name)


def leaving(watch: Watch, block: Block) -> Contact:
    return watch.name("leaving", block.name)


def blocks_hold_one_train(watch: Watch, blocks: Collection[Block]) -> None:
    dangers = []
    for block in blocks:
        given, gives = (watch.contact(f"block.{block.name}.{way}.gives") for way in ("in", "out"))
        off = watch.relay(leaving(watch, block), any_of(map(watch.shown, _onto(watch, block.line_out))))
        if block.line_out:
            withdrawn = watch.known_off(given)
            used = watch.before(off, latched=True) & ~off | spent(watch, block)
            watch.relay(spent(watch, block), used & ~withdrawn, latched=True)
            sentence = f"a signal is off towards {block.name} without an unblocking of its own"
            dangers.append((off & (spent(watch, block) | ~given), sentence))
        if block.line_in:
            anew = gives & ~watch.before(gives, latched=True)
            treadles = any_of(watch.contact(f"treadle.{each.treadle}.pressed") for each in block.arrivals)
            if block.treadle_needs_signal and (home := watch.plan.guarding_signal(watch.plan.ways_in[block.line_in])):
                treadles &= watch.before(watch.relay(watch.name("admits", block.name), watch.is_off(home.name)))
            awaited = expected(watch, block) & ~treadles & ~watch.contact(f"block.{block.name}.emergency")
            sentence = f"{block.name} is unblocked again before its last train has come in"
            dangers.append((watch.relay(watch.name("twice", block.name), anew & awaited), sentence))
            taken_back = watch.before(gives, latched=True) & ~gives & ~watch.contact(f"block.{block.name}.in.sent")
            sentence = f"the unblocking of {block.name} is taken back before that has blocked behind its train"
            dangers.append((watch.relay(watch.name("taken_back", block.name), taken_back), sentence))
            watch.relay(expected(watch, block), anew | awaited, latched=True)
        if block.line_in == block.line_out:
            sentence = f"a signal is off towards {block.name}, from which a train is expected"
            dangers.append((off & expected(watch, block), sentence))
    if blocks:
        claim = watch.claim(
            "one-train-a-block",
            "One unblocking lets one train leave, and a neighbour is unblocked again only once its train has come in",
            any_of(leaving(watch, each) | (expected(watch, each) if each.line_in else NEVER) for each in blocks),
        )
        for danger, sentence in dangers:
            watch.forbid(claim, danger, sentence)
