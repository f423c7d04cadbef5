"""The demonstration: a signaller who works the panel for the trains, with the same buttons as anyone else."""

from __future__ import annotations

import contextlib
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count

from interlocking.circuits.model import InputRole
from interlocking.explain.advice import Advice, Touch
from interlocking.guide.chores import chores_of, is_last_resort, is_waiting
from interlocking.guide.following import Follower, TakeStep
from interlocking.guide.interface import Guidance
from interlocking.guide.scene import Scene, scene_of
from interlocking.plan.model import Position
from interlocking.rules.box_relays import condition
from interlocking.rules.recovery import AWAKE
from interlocking.simulation.hands import Hands, Manner, set_route
from interlocking.simulation.itineraries import Leg
from interlocking.simulation.picture import picture_of, state_of
from interlocking.simulation.train import CannotBeDone, Train
from interlocking.simulation.world import World

LOOK_EVERY = 3_000
LOOKS_A_ROUND = 5
"""Levers must be put back behind every train. Relays seldom leave a chore, so those are seen to once a round."""
CHORES_A_LOOK = 30
"""So that a chore that comes to nothing does not keep the trains waiting."""
BEFORE_A_SEAL = LOOK_EVERY
"""A jam must still be there at the next look."""
BEFORE_GIVING_WAY = 30_000
"""Where it takes a seal to let the neighbour's train in, one of our own may yet go first."""
BEFORE_A_REPAIR = 300_000
"""Whoever causes a fault or hangs a collar during the demonstration wants to see what comes of it."""
PATIENCE = 360_000
ROUTES_AHEAD = 2
ONE_SHUNTED_IN = 4


class Demonstration:
    def __init__(self, world: World, take_step: TakeStep) -> None:
        self._world, self._hand = world, Follower(world, take_step)
        self._due: dict[object, int] = {}
        """When it will see to each chore that it puts off."""
        self._has_seen_all = False
        """It has had a look with the power on. What it found by then was left behind, and is no trial."""
        self._at_rest: object = None
        """How all stood when it last found nothing to do."""

    def work_the_panel(self) -> Generator[int, None, None]:
        world = self._world
        self._next_chore()
        try:
            for look in count():
                yield LOOK_EVERY
                if world.box.station.panel.has_levers or not look % LOOKS_A_ROUND:
                    yield from self._do_chores()
                for train in list(world.trains.present.values()):
                    if train.name in world.trains.present and world.powered:
                        yield from _serve(world, train)
        finally:
            self._hand.let_go()

    def _do_chores(self) -> Iterator[int]:
        for _ in range(CHORES_A_LOOK):
            if not (advice := self._next_chore()):
                break
            yield from self._hand.follow(advice)
        self._hand.let_go()

    def _next_chore(self) -> Advice | None:
        world = self._world
        picture = picture_of(world)
        how_all_stands = (
            bytes(world.scan.state),
            replace(picture, trains=[]),
            [(each.body, each.motion) for each in picture.trains],
        )
        if how_all_stands == self._at_rest:
            return None
        scene = scene_of(state_of(world), picture)
        found = [(chore.advice, False) for chore in chores_of(scene)] + [(each, True) for each in _admissions(scene)]
        to_do = {advice: self._delay(advice, is_admission) for advice, is_admission in found if self._does(advice)}
        self._at_rest = None if to_do else how_all_stands
        due = {_what(advice): self._due.get(_what(advice), world.now + delay) for advice, delay in to_do.items()}
        self._due = due if scene.state.powered else self._due | due  # Without power nothing else is seen.
        self._has_seen_all |= scene[AWAKE]
        return next((advice for advice in to_do if due[_what(advice)] <= world.now), None)

    def _does(self, advice: Advice) -> bool:
        return not is_waiting(advice) and (self._world.has_visitors or not self._undoes_a_trial(advice))

    def _delay(self, advice: Advice, is_admission: bool) -> int:
        if is_last_resort(self._world.box, advice):
            return BEFORE_GIVING_WAY if is_admission else BEFORE_A_SEAL
        return BEFORE_A_REPAIR if self._has_seen_all and self._undoes_a_trial(advice) else 0

    def _undoes_a_trial(self, advice: Advice) -> bool:
        if isinstance(advice.control, Touch):
            return self._world.box.circuit.inputs[advice.control.contact].role in (InputRole.COLLAR, InputRole.FIELD)
        return bool(advice.step)


def _what(advice: Advice) -> object:
    return advice.control or advice.step


def _admissions(scene: Scene) -> Iterator[Advice]:
    for line, far_end in scene.picture.far_ends.items():
        for guidance in scene.box.each(Guidance) if far_end.wants_to_send and scene.state.powered else ():
            if advice := guidance.admit(scene, line):
                yield advice


def _serve(world: World, train: Train) -> Iterator[int]:
    stop, routes_set = world.traffic.next_stop(train)
    waited = 0 if train.standing_since is None else world.now - train.standing_since
    if waited > 2 * PATIENCE:
        world.trains.remove(train)
    elif stop and routes_set < ROUTES_AHEAD and (leg := _begun(world, stop) or _choose(world, train, stop)):
        yield from _set_leg(world, train, leg)
    elif waited > PATIENCE and not train.without_route and not routes_set:
        with contextlib.suppress(CannotBeDone):
            world.trains.reverse(train)


def _set_leg(world: World, train: Train, leg: Leg) -> Iterator[int]:
    """Sets a route, but gives up if a train comes into it while its points and barriers are being set."""
    route = leg.route
    setting = set_route(world, route, Manner(route.on_sight_only, stop=train.kind.calls_at_platforms), insist=True)
    with contextlib.closing(setting):
        for time in setting:
            yield time
            if any(map(world.trains.in_section, leg.sections)) and not world.is_up(world.box.routes[route].held):
                return


def _begun(world: World, stop: str) -> Leg | None:
    """Gives the leg that levers already hold for a train, and whose signal has yet to be worked."""
    for leg in world.traffic.itineraries.legs[stop]:
        relays = world.box.routes[leg.route]
        if leg.route.by_lever and world.is_up(relays.held & ~relays.set):
            return None if any(map(world.trains.in_section, leg.sections)) else leg
    return None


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
        and all(_can_lie(world, name, lie) for name, lie in leg.route.needs.items())
    )


def _can_lie(world: World, name: str, position: Position) -> bool:
    point, sections = world.box.points[name], world.box.plan.points[name].sections
    is_free = world.is_up(point.free) and not any(map(world.trains.in_section, sections))
    return is_free or world.is_up(point.ordered(position))
