"""Faults of the supplies, for the campaign and the traffic soak: dips at the detectors, and power cuts at the box."""

from __future__ import annotations

import contextlib
import random
from collections.abc import Callable

from interlocking.equipment.line.table import Direction, Line
from interlocking.routes.model import Route
from interlocking.simulation.train import CannotBeDone, TrainKind
from interlocking.simulation.world import TrackFault, World
from interlocking.station.model import LONGEST_DIP

Wait = Callable[[int], object]
MOST_SKEW = 20
LOOK_EVERY, LOOKS = 1000, 30


def dip(world: World, chance: random.Random, wait: Wait) -> list[str]:
    """Any set of sections reads occupied together for up to a second. Gives the routes that this frees wrongly."""
    _wait_for(lambda: bool(_invited(world)), wait)
    station, invited = world.box.station, _invited(world)
    sections = [name for name in station.sections if station.detected(name) and name not in world.track_faults]
    share = chance.choice((0.3, 0.7, 1))
    dipping = [name for name in sections if chance.random() < share]
    for fault, then in ((TrackFault.STUCK, chance.randint(1, LONGEST_DIP - 2 * MOST_SKEW)), (None, 0)):
        chance.shuffle(dipping)
        early = chance.randint(0, len(dipping))
        for names, pause in ((dipping[:early], chance.randint(0, MOST_SKEW)), (dipping[early:], then)):
            for name in names:
                world.set_track_fault(name, fault)
            wait(pause)
    wait(station.times.vacancy + LONGEST_DIP)
    still_waiting = (route for route, trains in invited.items() if trains & _trains_before(world, route))
    freed = (route for route in still_waiting if not world.is_up(world.box.routes[route].held))
    return [f"a dip freed route {route.id} in front of its train" for route in freed]


def _invited(world: World) -> dict[Route, set[str]]:
    """The routes whose signal is off, each with the trains before it."""
    rack = world.box
    shown = (route for route, relays in rack.routes.items() if world.is_up(relays.set & rack.signals[route.begin].off))
    return {route: trains for route in shown if (trains := _trains_before(world, route))}


def _trains_before(world: World, route: Route) -> set[str]:
    """Those that a track circuit shows before the route's signal, and that have yet to pass it."""
    station = world.box.station
    signal = station.plan.signals[route.begin]
    if not station.detected(section := station.plan.section_before(signal)):
        return set()
    trains = world.trains.in_section(section)
    return {train.name for train in trains if train.heading == signal.heading}


def cut_power(world: World, chance: random.Random, wait: Wait) -> None:
    """Where it can, it catches a train on its route, and a neighbour that can take its line then sends one."""
    routes = world.box.routes.values()
    _wait_for(lambda: any(world.is_up(relays.held & ~relays.active) for relays in routes), wait)
    world.powered = False
    for name, line in world.box.station.all(Line).items():
        can_ask = line.direction in (Direction.THEIRS, Direction.FIRST_COME)
        if can_ask and not world.traffic.queued and chance.random() < 0.7:
            with contextlib.suppress(CannotBeDone):
                world.traffic.send(name, TrainKind())
    wait(chance.choice((20, 1000, 20_000)))
    world.powered = True


def _wait_for(moment: Callable[[], bool], wait: Wait) -> None:
    for _ in range(LOOKS):
        if moment():
            return
        wait(LOOK_EVERY)
