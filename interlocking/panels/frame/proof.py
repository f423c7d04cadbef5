"""The properties of a lever frame, and its invariants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.box import Box
from interlocking.circuits.expression import NEVER, Contact, Expr, all_of, any_of, none_of
from interlocking.circuits.invariant import Invariant
from interlocking.panels.frame import properties
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import Block, ReleasedBy, Throw
from interlocking.plan.model import Position
from interlocking.proof.interface import PanelProof, Routes, Tie
from interlocking.proof.invariants.passages import passage_ties
from interlocking.proof.invariants.routes import relay_route_ties
from interlocking.proof.properties import holding, points, power_cuts, signals, trains
from interlocking.proof.properties.assumptions import relay_route_assumptions
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.routes.model import Route
from interlocking.station.model import Station


class FrameProof(PanelProof):
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def add_properties(self, box: Box, watch: Watch, routes: Routes) -> None:
        frame, locking = self._frame, self._frame.locking
        signals.track_is_whole(watch)
        signals.authority_is_sole(watch)
        points.points_stay_put(watch, lambda point: self._emergency(box, locking.point_levers[point].name))
        signals.signals_stay_back(
            watch,
            lambda stretch: [[each] for each in self._clearing(stretch.signal)],
            lambda signal: none_of(self._clearing(signal)),
        )
        properties.routes_hold(watch, self._train_locks(box, routes))
        if watch.relay_stretches:
            power_cuts.routes_outlast_power_cuts(watch, holding.routes_hold(watch, "block-holds", "a block signal"))
            trains.trains_are_safe(watch, "block-trains-safe", "Trains that obey block signals")
        signals.aspects_are_honest(watch)
        properties.barriers_are_down(watch, frame.barriers)
        permissions = {line: [locking.points[each] for each in self._giving(line)] for line in frame.consents}
        properties.consent_is_sole(watch, permissions)
        properties.locks_exclude_routes(watch, {name: locking.levers[name].works for name in frame.locks})
        properties.blocks_hold_one_train(watch, frame.settings.blocks.values())

    def overrides(self, box: Box) -> Mapping[str, Expr]:
        return {
            f"consent.{line}": any_of(self._emergency(box, each.lever) for each in self._giving(line))
            for line in self._frame.consents
        }

    def invariants(self, box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
        frame = self._frame
        yield from (("", each) for each in _lever_invariants(box, frame))
        for block in frame.settings.blocks.values():
            yield from (("", each) for each in _block_invariants(box, frame, watch, block))
        for route in frame.locking.table.routes:
            yield from ((route.begin, each) for each in _route_invariants(box, frame, route))
        for stretch, owed in watch.held_for_train.items():
            found = [*_ties(box, frame, watch, stretch, routes[stretch])]
            found += passage_ties(box, watch, stretch, routes[stretch], owed)
            yield from ((stretch.signal, each) for each in found)
        yield from relay_route_ties(box, watch, routes)

    def assumptions(self, station: Station) -> Iterator[str]:
        frame = self._frame
        yield "A sealed emergency button is pressed only when the signalman has made sure of what it overrides."
        yield "Where no train releases a route, the signalman puts it back only once its train has passed or stopped."
        if dark := [name for name in station.sections if not station.detected(name)]:
            yield f"The signalman looks whether track without a track circuit is clear: {', '.join(dark)}."
        if frame.blocks:
            yield "One train passes a signal each time that it is off, and only a train works a treadle."
        if frame.blocks or frame.consents:
            yield "A neighbouring box sends one train for each consent or unblocking, and none without."
        if any(settings.block for settings in station.signals.values()):
            yield from relay_route_assumptions(station)

    def _emergency(self, box: Box, lever: str) -> Expr:
        """Gives a lever's sealed button. Without one, nothing excuses the box."""
        button = self._frame.levers[lever].emergency
        return button if button.name in box.circuit else NEVER

    def _clearing(self, signal: str) -> list[Contact]:
        """Gives the contacts that close as a lever of this signal goes right over."""
        frame, locking = self._frame, self._frame.locking
        throws = (throw for route in locking.table.starting_at(signal) for throw in locking.clearers(route))
        return list(dict.fromkeys(frame.levers[each.lever].closed(frame.clearing_way(each)) for each in throws))

    def _giving(self, line: str) -> list[Throw]:
        return [throw for throw in self._frame.locking.serves if throw.gives == line]

    def _train_locks(self, box: Box, routes: Routes) -> dict[Stretch, properties.TrainLock]:
        locking, found = self._frame.locking, {}
        for stretch, route in routes.items():
            if route.by_lever and locking.release[route] is not ReleasedBy.LEVER:
                emergency = any_of(self._emergency(box, throw.lever) for throw in locking.holders(route))
                found[stretch] = properties.TrainLock(emergency, locking.release[route] is ReleasedBy.NEIGHBOUR)
        return found


def _lever_invariants(box: Box, frame: Frame) -> Iterator[Invariant]:
    for name, rod in frame.rods.items():
        for position in Position:
            yield Invariant(rod.put(position), ~rod.put(position.other))
            yield Invariant(box.points[name].ordered(position), rod.put(position))
    for throw, routes in frame.locking.serves.items():
        if routes:
            yield Invariant(frame.at(throw), any_of(frame.holds(throw, route) for route in routes))
        if throw.gives:
            others = (each for each in frame.locking.lever_of(throw).throws if each is not throw)
            yield Invariant(frame.at(throw), none_of(map(frame.at, others)))
        for route in frame.locking.bars[throw]:
            yield Invariant(frame.at(throw), ~box.routes[route].held)


def _route_invariants(box: Box, frame: Frame, route: Route) -> Iterator[Invariant]:
    relays, lock = box.routes[route], frame.route_locks[route]
    yield Invariant(relays.held, none_of(box.routes[other].held for other in box.table.conflicts[route]))
    yield Invariant(relays.set, frame.worked(route))
    yield Invariant(
        relays.ready, relays.set & all_of(box.points[name].proved(lie) for name, lie in route.needs.items())
    )
    on_sight = box.signals[route.begin].sight_chosen
    yield Invariant(relays.set, on_sight if route.on_sight_only else ~on_sight)
    if lock.bound.name in box.circuit:
        yield Invariant(lock.bound, relays.held)
        yield Invariant(lock.shown, lock.bound)
        if consent := frame.consents.get(route.line or ""):
            yield Invariant(lock.shown, consent.outgoing("asks"))
        for later in (*lock.struck, lock.past_points, lock.done):
            if later.name in box.circuit:
                yield Invariant(later, lock.shown & lock.used)


def _ties(box: Box, frame: Frame, watch: Watch, stretch: Stretch, route: Route) -> Iterator[Invariant]:
    lock, owed = frame.route_locks[route], properties.owed(watch, stretch)
    yield Invariant(owed, lock.shown & ~lock.done | lock.shown & properties.gone(watch, stretch))
    yield Invariant(owed, ~properties.gone(watch, stretch) | watch.shown(stretch))
    for each in (each for each in lock.struck if each.name in watch.circuit):
        yield Invariant(owed & each, properties.seen(watch, stretch))
    if lock.past_points.name in watch.circuit:
        yield Invariant(lock.past_points, ~owed | watch.shown(stretch) & properties.gone(watch, stretch))
    for lever in frame.locking.barriers(route):
        yield Invariant(owed, frame.at(lever.throws[0]))


def _block_invariants(box: Box, frame: Frame, watch: Watch, block: Block) -> Iterator[Invariant]:
    relays = frame.blocks[block.name]
    if block.line_out:
        free, sent = frame.windows[block.block_window].free, relays.outgoing("sent")
        is_set = any_of(box.routes[route].set for route in frame.exit_routes(block))
        off = any_of(box.routes[each].set & ~box.signals[each.begin].tripped for each in frame.exit_routes(block))
        yield Invariant(is_set, free & relays.used)
        yield Invariant(watch.before(properties.leaving(watch, block), latched=True), free & relays.used)
        yield Invariant(properties.spent(watch, block), (free & relays.used | sent) & ~off)
        yield Invariant(sent, ~free)
    if block.line_in:
        expected = properties.expected(watch, block)
        entries = (frame.windows[each.window].unlocked for each in block.arrivals if each.window)
        yield Invariant(expected, frame.windows[block.unblock_window].blocked & none_of(entries))
