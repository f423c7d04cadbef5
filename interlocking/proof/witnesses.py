"""Runs that show the proof to be about something: each signal does clear, and each premise does come to hold."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.proof.prover import Prover
from interlocking.proof.solver import OutOfTime, TimeIsUp
from interlocking.proof.watched import Watched
from interlocking.routes.model import Route
from interlocking.simulation.hands import Manner, cancel_route, make_way, set_route
from interlocking.simulation.rig import Rig

LONGEST_WITNESS = 10


@dataclass(frozen=True)
class Witnessed:
    routes: frozenset[str]
    premises: frozenset[str]
    """The names of their properties."""


def seen_in_operation(watched: Watched, out_of_time: OutOfTime) -> set[int]:
    """Gives the relays that pick up while each route is worked as an operator would."""
    seen: set[int] = set()
    rig = None
    for route in watched.box.table.routes:
        if out_of_time():
            break
        rig = rig or _ready_rig(watched.box, seen)
        for duration in _work(rig, route):
            rig.wait(duration)
        is_left_held = rig.scan[rig.box.routes[route].held.name] and not rig.box.station.signals[route.begin].block
        if is_left_held or route.by_lever:
            rig = None
    return seen


def find_witnesses(prover: Prover, seen: set[int]) -> Witnessed:
    """Has the solver look for whatever has not been seen in operation."""
    watched = prover.watched
    index = {name: number for number, name in enumerate(watched.box.circuit.names)}
    clears = {route.id: index[watched.clears(route).name] for route in prover.box.table.routes}
    premises = {each.name: index[each.premise.name] for each in watched.properties}
    unseen = {*clears.values(), *premises.values()} - seen
    with contextlib.suppress(TimeIsUp):
        for scans in range(1, LONGEST_WITNESS + 1):
            while unseen and (trace := prover.run_of(scans, sorted(unseen))):
                unseen -= {goal for _, state in trace.play() for goal in unseen if state[goal]}
    return Witnessed(*(frozenset(name for name in each if each[name] not in unseen) for each in (clears, premises)))


def _ready_rig(box: Box, seen: set[int]) -> Rig:
    rig = Rig(box)
    rig.watchers.append(lambda _, changed: seen.update(changed))  # All start down, so a change shows it has been up.
    rig.get_ready()
    return rig


def _work(rig: Rig, route: Route) -> Iterator[int]:
    """Sets a route, runs a train into it, and releases by hand what that leaves locked."""
    times = rig.box.station.times
    yield from make_way(rig.world, route, for_it=True)
    yield from set_route(rig.world, route, Manner(route.on_sight_only), insist=True)
    yield times.point_travel + rig.world.press_time
    for occupied in (True, False):
        for section in route.sections:
            rig.world.set_occupied(section, occupied)
            yield 0
    yield times.vacancy
    yield from cancel_route(rig.world, route.begin)
    yield rig.box.station.signals[route.begin].cancel + times.overlap
    yield from make_way(rig.world, route, for_it=False)
