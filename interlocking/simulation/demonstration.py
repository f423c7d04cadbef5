"""The demonstration: a signaller who works the panel for the trains, with the same buttons as anyone else."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from interlocking.rules.box_relays import condition
from interlocking.simulation.hands import Hands, Manner, set_route
from interlocking.simulation.itineraries import Leg
from interlocking.simulation.train import CannotBeDone, Train
from interlocking.simulation.world import Simulation, World

LOOK_EVERY, LOOKS_A_ROUND = 3_000, 5
PATIENCE = 360_000
ROUTES_AHEAD = 2
ONE_SHUNTED_IN = 4


def work_the_panel(world: World) -> Iterator[int]:
    chores = world.box.one(Hands).chores(world)
    while True:
        for _ in range(LOOKS_A_ROUND):
            yield LOOK_EVERY
            yield from chores()
            for train in list(world.trains.present.values()):
                if train.name in world.trains.present and world.powered:
                    yield from _serve(world, train)
        for simulation in reversed(world.box.each(Simulation)):
            yield from simulation.tidy_up(world)


def _serve(world: World, train: Train) -> Iterator[int]:
    stop, routes_set = world.traffic.next_stop(train)
    waited = 0 if train.standing_since is None else world.now - train.standing_since
    if waited > 2 * PATIENCE:
        world.trains.remove(train)
    elif stop and routes_set < ROUTES_AHEAD and (leg := _choose(world, train, stop)):
        yield from set_route(
            world, leg.route, Manner(leg.route.on_sight_only, stop=train.kind.calls_at_platforms), insist=True
        )
    elif waited > PATIENCE and not train.without_route and not routes_set:
        with contextlib.suppress(CannotBeDone):
            world.trains.reverse(train)


def _choose(world: World, train: Train, stop: str) -> Leg | None:
    box, itineraries, others = world.box, world.traffic.itineraries, world.traffic.stops(leaving_out=train)
    if stop not in box.worked_signals or world.is_up(box.signals[stop].active) or stop in others:
        return None
    legs = [leg for leg in itineraries.legs[stop] if itineraries.is_open(leg) and _is_free(world, leg)]
    if int(train.name) % ONE_SHUNTED_IN and not all(leg.route.on_sight_only for leg in itineraries.legs[stop]):
        legs = [leg for leg in legs if not leg.route.on_sight_only]
    # Straight routes are the likelier.
    legs.sort(key=lambda leg: world.random.random() + (0.4 if leg.route.speed else 0))
    safe = (leg for leg in legs if itineraries.can_all_leave([*others, *filter(None, [leg.next_stop])]))
    already_stuck = legs and not itineraries.can_all_leave([*others, stop])
    return next(safe, legs[0] if already_stuck else None)


def _is_free(world: World, leg: Leg) -> bool:
    box = world.box
    return (
        world.is_up(box.all_vacant(tuple(leg.sections)) & box.one(Hands).unbarred(box, leg.route))
        and all(
            world.is_up(condition(each))
            for each in (box.station.signals[leg.route.begin].set_when, *leg.route.set_when)
        )
        and not any(world.trains.in_section(name) or world.is_up(box.sections[name].locked) for name in leg.sections)
        and all(
            world.is_up(box.points[name].free | box.points[name].ordered(lie)) for name, lie in leg.route.needs.items()
        )
    )
