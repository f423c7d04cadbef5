"""The properties of a lever frame, and its invariants."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from interlocking.circuit.expression import NEVER, Contact, Expr, all_of, any_of, none_of
from interlocking.circuit.invariant import Invariant
from interlocking.frames.blocks import exit_routes
from interlocking.frames.frame import Frame
from interlocking.plan.model import Position
from interlocking.proof.properties import frames, handshakes, points, signals
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.routes.model import Route
from interlocking.station.choices import Release
from interlocking.station.frame import Block


def watch_frame(frame: Frame, watch: Watch, routes: Mapping[Stretch, Route]) -> dict[str, list[Invariant]]:
    locking, circuit = frame.locking, frame.rack.circuit

    def emergency(lever: str) -> Expr:
        return button if (button := frame.levers[lever].emergency).name in circuit else NEVER

    def clearing(signal: str) -> list[Contact]:
        throws = (throw for route in locking.table.starting_at(signal) for throw in locking.clearers(route))
        return list(dict.fromkeys(frame.levers[each.lever].closed(frame.clearing_way(each)) for each in throws))

    train_locks = {
        stretch: frames.TrainLock(
            any_of(emergency(throw.lever) for throw in locking.holders(route)),
            locking.release[route] is Release.NEIGHBOUR,
        )
        for stretch, route in routes.items()
        if locking.release[route] is not Release.LEVER
    }
    signals.track_is_whole(watch)
    signals.authority_is_sole(watch)
    points.points_stay_put(watch, lambda point: emergency(locking.point_levers[point].name))
    signals.signals_stay_back(
        watch, lambda stretch: [[each] for each in clearing(stretch.signal)], lambda name: none_of(clearing(name))
    )
    frames.routes_hold(watch, train_locks)
    signals.aspects_are_honest(watch)
    frames.barriers_are_down(watch, frame.barriers)
    giving = {line: [each for each in locking.serves if each.gives == line] for line in frame.consents}
    frames.consent_is_sole(watch, {line: [locking.points[each] for each in giving[line]] for line in giving})
    frames.locks_exclude_routes(watch)
    frames.blocks_hold_one_train(watch, frame.settings.blocks.values())
    overridden = {f"consent.{line}": any_of(emergency(each.lever) for each in giving[line]) for line in giving}
    handshakes.handshakes_are_kept(watch, overridden)

    found: dict[str, list[Invariant]] = defaultdict(list)
    found[""] += _lever_invariants(frame)
    for block in frame.settings.blocks.values():
        found[""] += _block_invariants(frame, watch, block)
    for route in locking.table.routes:
        found[route.begin] += _route_invariants(frame, route)
    for stretch in train_locks:
        found[stretch.signal] += _ties(frame, watch, stretch, routes[stretch])
    return found


def _lever_invariants(frame: Frame) -> Iterator[Invariant]:
    for name, rod in frame.rods.items():
        for position in Position:
            yield Invariant(rod.put(position), ~rod.put(position.other))
            yield Invariant(frame.rack.points[name].ordered(position), rod.put(position))
    for throw, routes in frame.locking.serves.items():
        if routes:
            yield Invariant(frame.at(throw), any_of(frame.holds(throw, route) for route in routes))
        if throw.gives:
            others = (each for each in frame.locking.lever_of(throw).throws if each is not throw)
            yield Invariant(frame.at(throw), none_of(map(frame.at, others)))
        for route in frame.locking.bars[throw]:
            yield Invariant(frame.at(throw), ~frame.rack.routes[route].held)


def _route_invariants(frame: Frame, route: Route) -> Iterator[Invariant]:
    rack, relays, lock = frame.rack, frame.rack.routes[route], frame.route_locks[route]
    yield Invariant(relays.held, none_of(rack.routes[other].held for other in rack.table.conflicts[route]))
    yield Invariant(relays.set, frame.worked(route))
    yield Invariant(
        relays.ready, relays.set & all_of(rack.points[name].proved(lie) for name, lie in route.needs.items())
    )
    on_sight = rack.signals[route.begin].sight_chosen
    yield Invariant(relays.set, on_sight if route.on_sight_only else ~on_sight)
    if lock.bound.name in rack.circuit:
        yield Invariant(lock.bound, relays.held)
        yield Invariant(lock.shown, lock.bound)
        if consent := frame.consents.get(route.line or ""):
            yield Invariant(lock.shown, consent.outgoing("asks"))
        for later in (lock.reached, lock.beyond, lock.done):
            yield from [Invariant(later, lock.shown & lock.used)] if later.name in rack.circuit else []


def _ties(frame: Frame, watch: Watch, stretch: Stretch, route: Route) -> Iterator[Invariant]:
    lock, owed = frame.route_locks[route], frames.owed(watch, stretch)
    yield Invariant(owed, lock.shown & ~lock.done | lock.shown & frames.gone(watch, stretch))
    yield Invariant(owed, ~frames.gone(watch, stretch) | watch.shown(stretch))
    for each in (each for each in (lock.reached, lock.beyond) if each.name in watch.circuit):
        yield Invariant(owed & each, frames.seen(watch, stretch))
    for lever in frame.locking.barriers(route):
        yield Invariant(owed, frame.at(lever.throws[0]))


def _block_invariants(frame: Frame, watch: Watch, block: Block) -> Iterator[Invariant]:
    relays = frame.blocks[block.name]
    if block.line_out:
        free, sent = frame.windows[block.block_window].free, relays.outgoing("sent")
        is_set = any_of(frame.rack.routes[route].set for route in exit_routes(frame, block))
        off = any_of(
            frame.rack.routes[each].set & ~frame.rack.signals[each.begin].tripped for each in exit_routes(frame, block)
        )
        yield Invariant(is_set, free & relays.used)
        yield Invariant(watch.before(frames.leaving(watch, block), latched=True), free & relays.used)
        yield Invariant(frames.spent(watch, block), (free & relays.used | sent) & ~off)
        yield Invariant(sent, ~free)
    if block.line_in:
        expected = frames.expected(watch, block)
        entries = (frame.windows[each.window].unlocked for each in block.arrivals if each.window)
        yield Invariant(expected, frame.windows[block.unblock_window].blocked & none_of(entries))
