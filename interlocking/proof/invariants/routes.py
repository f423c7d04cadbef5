"""The invariants of routes that relays hold, and of the points that those lock."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import ALWAYS, NEVER, none_of
from interlocking.circuits.invariant import Invariant
from interlocking.plan.model import Position
from interlocking.proof.interface import Routes, Tie
from interlocking.proof.invariants.passages import passage_ties
from interlocking.proof.properties import holding, power_cuts, trains
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.routes.model import Route
from interlocking.rules.granting import locks_across
from interlocking.rules.overlaps import is_approaching
from interlocking.rules.passages import may_be_doubted
from interlocking.rules.stages import stage_of


def relay_route_ties(box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
    for name, signal in box.signals.items():
        if box.has_emergency_release(name):
            yield name, Invariant(signal.emergency, watch.emergency_asked(name))
    for route in box.relay_routes:
        yield from ((route.begin, each) for each in _route_invariants(box, route))
    for stretch in watch.relay_stretches:
        debt = holding.Debt(watch, stretch)
        if stretch in routes:
            route = routes[stretch]
            found = [*_ties(box, watch, stretch, route, debt), *_ties_across_a_cut(box, watch, stretch, route)]
            found += passage_ties(box, watch, stretch, route, ALWAYS)
        else:
            unused = [debt.awaited, debt.at_speed, *debt.owed, *trains.heads(watch, stretch)]
            unused += vars(power_cuts.Stranded(watch, stretch)).values()
            found = [Invariant(relay, ~relay) for relay in unused if relay.name in watch.circuit]
        yield from ((stretch.signal, each) for each in found)


def _route_invariants(box: Box, route: Route) -> Iterator[Invariant]:
    relays, stages = box.routes[route], box.stages[route]
    yield Invariant(relays.active, relays.lock(0) & ~relays.releasing)
    yield Invariant(relays.cancelled, relays.committed & ~relays.set)
    if relays.timed.name in box.circuit:
        yield Invariant(
            relays.timed, ~relays.set if may_be_doubted(box, route) else relays.cancelled | relays.releasing
        )
    for index, stage in enumerate(stages):
        if index:
            yield Invariant(relays.lock(index - 1), relays.lock(index))
        if stage.detector:
            yield Invariant(relays.passed(index), ~relays.active)

    # Locks free in order, so of each other route the last lock in the way stands for them all.
    in_the_way: dict[Route, int] = {}
    for other, index in (lock for section in route.sections for lock in box.locks_on[section] if lock[0] is not route):
        in_the_way[other] = max(index, in_the_way.get(other, 0))
    yield Invariant(
        relays.active, none_of(box.routes[other].active & ~box.both_shared(route, other) for other in in_the_way)
    )
    at_speed = relays.active & ~box.signals[route.begin].sight_chosen
    yield Invariant(at_speed, none_of(box.routes[other].lock(index) for other, index in in_the_way.items()))
    across = (
        box.routes[other].lock(stage) & ~box.both_shared(route, other)
        for other, (stage, _) in locks_across(box, route).items()
    )
    yield Invariant(relays.active, none_of(across))
    yield Invariant(relays.stranded, none_of(box.routes[other].active for other in box.table.conflicts[route]))
    yield Invariant(relays.stranded, relays.awaited | relays.travelled)
    if may_be_doubted(box, route):
        yield Invariant(relays.doubted, relays.committed & ~relays.set & ~relays.cancelled)
    if route.overlap:
        yield Invariant(is_approaching(box, route), box.overlaps[route.overlap].held)
    if box.station.signals[route.begin].automatic:
        yield Invariant(relays.automatic, box.signals[route.begin].dot_up)
    if box.station.signals[route.begin].on_sight_when:
        yield Invariant(relays.shared & relays.active, box.signals[route.begin].sight_chosen)
    if route.on_sight_only:
        yield Invariant(relays.active, box.signals[route.begin].sight_chosen)


def point_invariants(box: Box, name: str) -> Iterator[Invariant]:
    point = box.points[name]
    for position in Position:
        yield Invariant(point.held(position), point.ordered(position))
        yield Invariant(point.ordered(position), ~point.ordered(position.other))


def _ties(box: Box, watch: Watch, stretch: Stretch, route: Route, debt: holding.Debt) -> Iterator[Invariant]:
    relays, stages = box.routes[route], box.stages[route]
    may_share = box.station.signals[route.begin].on_sight_when is not None
    binding = relays.committed | relays.set & box.signals[route.begin].off
    yield Invariant(debt.awaited, relays.active & binding)
    if relays.doubted.name in box.circuit:
        yield Invariant(relays.doubted, ~debt.awaited)
    if debt.timer_too_early.name in watch.circuit:
        yield Invariant(debt.timer_too_early, ~relays.timed if relays.timed.name in box.circuit else relays.set)

    for signal, before in stretch.backs:
        shares = relays.shared if may_share and box.station.shares_track(route.begin, signal) else NEVER
        yield Invariant(debt.short_of(before), ~box.signals[signal].active | shares)
    if may_share:
        yield Invariant(debt.at_speed, box.last_lock(route) & ~relays.shared)

    heads = trains.heads(watch, stretch)
    for index, section in enumerate(stretch.sections):
        stage = stage_of(stages, index)
        owed, reached, lock = debt.owed[index], debt.reached[index], relays.lock(stage)
        yield Invariant(owed, lock & binding)
        yield Invariant(debt.owed[index - 1] if index else debt.awaited, owed)
        if not box.station.detected(section):
            yield Invariant(reached, ~reached)
        if index + 1 == holding.beyond_unseen_points(watch, stretch):
            yield Invariant(holding.nearing(watch, stretch) & owed, relays.entered(stage))
            for left in (relays.passed(stage), relays.turned_back(stage)):
                if left.name in box.circuit:
                    yield Invariant(left, holding.seen_beyond(watch, stretch))
        if stages[stage].detector != section or route.visits[index] is not stages[stage].visits[-1]:
            continue
        yield Invariant(reached & owed, relays.entered(stage) & relays.committed)
        if holding.must_reach_next(watch, stretch, index):
            yield Invariant(relays.passed(stage) & owed, debt.reached[index + 1])
        if index < len(heads):
            yield Invariant(heads[index], lock & relays.committed)


def _ties_across_a_cut(box: Box, watch: Watch, stretch: Stretch, route: Route) -> Iterator[Invariant]:
    relays, stranded = box.routes[route], power_cuts.Stranded(watch, stretch)
    debt = holding.Debt(watch, stretch)
    if debt.owed:
        has_passed = debt.owed[-1] & ~debt.awaited
        yield Invariant(has_passed, stranded.coming | stranded.on_it)
        if box.stages[route][0].visits:
            yield Invariant(has_passed, relays.travelled)
    yield Invariant(debt.awaited, stranded.coming)
    yield Invariant(stranded.coming, relays.awaited)
    yield Invariant(stranded.on_it, relays.travelled)
    stands = (
        box.signals[route.begin].stopped & ~relays.awaited if box.station.signals[route.begin].stopped_when else NEVER
    )
    is_ending = relays.overdue | relays.released & ~relays.active | box.forced(route) | stands
    yield Invariant(stranded.owed, relays.stranded & ~is_ending)
    yield Invariant(stranded.owed, stranded.coming | stranded.on_it)
