"""What the demonstration does at a frame besides setting routes. Where no track circuit tells, it looks out."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.panels.frame.contacts import FULL, NORMAL
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import Lever, LeverKind
from interlocking.panels.frame.simulation.block_chores import BlockChores
from interlocking.panels.frame.simulation.lever_hands import LeverHands
from interlocking.routes.model import Route
from interlocking.simulation.buttons import switch
from interlocking.simulation.world import World


class FrameChores:
    def __init__(self, world: World, frame: Frame) -> None:
        self._world, self._frame, self._hands = world, frame, LeverHands(world, frame)
        self._blocks = [BlockChores(world, frame, block) for block in frame.settings.blocks.values()]

    def attend(self) -> Iterator[int]:
        world, frame = self._world, self._frame
        if not world.powered:
            return
        for lever in frame.locking.levers.values():
            if not lever.buttons and world.is_up(frame.levers[lever.name].astray):
                yield from self._bring_into_step(lever)
        for route, relays in frame.route_locks.items():
            if world.is_up(relays.held) and self._is_done_with(route):
                yield from self._put_back(route)
        for block in self._blocks:
            yield from block.attend()
        yield from self._answer_other_box()
        for lever in frame.locking.of_kind(LeverKind.BARRIER):
            if world.is_up(frame.at(lever.throws[0]) & frame.lever_needs[lever.name, NORMAL]):
                yield from self._hands.open_barriers(lever)

    def _bring_into_step(self, lever: Lever) -> Iterator[int]:
        """Puts a lever back that was moved as the power failed, and that nothing has followed."""
        world, frame = self._world, self._frame
        ways = [frame.way(throw) for throw in lever.throws if world.is_up(frame.at(throw))]
        if ways and lever.is_signal_knob and world.is_up(frame.levers[lever.name].at(FULL)):
            ways = [f"{ways[0]} 90"]
        yield from self._hands.move(lever, ways[0] if ways else 0, force=True)

    def _is_done_with(self, route: Route) -> bool:
        """Gives whether no train is on a route's points, and none is still to be signalled into it."""
        world, plan = self._world, self._world.box.station.plan
        berth = route.sections[-1:] if not route.line and plan.sections[route.sections[-1]].plain else ()
        if any(world.trains.in_section(name) for name in route.sections if name not in berth):
            return False
        if any(block.needs_signal_of(route) for block in self._blocks):
            return False
        if route in world.trains.routes_taken or not self._hands.is_signalled(route):
            return True
        return not any(route in world.traffic.routes_ahead(train) for train in world.trains.present.values())

    def _put_back(self, route: Route) -> Iterator[int]:
        """Puts a route's levers back. A lock that no train is going to release takes the emergency button."""
        world, frame, locking = self._world, self._frame, self._frame.locking
        throws = (*locking.clearers(route), *locking.handles(route))
        if any(
            world.is_up(frame.at(other))
            for other, needed in locking.needs.items()
            if set(needed) & set(throws) and locking.serves[other]
        ):
            return
        awaiting = frame.route_locks[route].awaiting
        stuck = awaiting.name in world.box.circuit and world.is_up(awaiting)
        if stuck:
            yield world.box.station.times.vacancy
            stuck = world.is_up(awaiting)
        emergency = (frame.levers[throw.lever].emergency.name for throw in throws if stuck)
        buttons = [name for name in emergency if name in world.contacts]
        try:
            if buttons:
                yield from switch(world, buttons, True)
            yield from self._hands.put_back(route.begin)
        finally:
            for name in buttons:
                world.set(name, False)

    def _answer_other_box(self) -> Iterator[int]:
        world, frame, locking = self._world, self._frame, self._frame.locking
        for throw in (throw for throw in locking.serves if throw.gives):
            lever, asks = locking.lever_of(throw), frame.consents[throw.gives or ""].incoming("asks")
            if world.is_up(frame.at(throw) & frame.levers[lever.name].spent):
                yield from self._hands.move(lever, 0)
            elif world.is_up(asks) and not self._hands.notch_of(lever).angle:
                points, box = locking.points[throw], world.box
                movable = all(
                    world.is_up(box.points[each].free | frame.rods[each].put(points[each])) for each in points
                )
                lying = movable and (yield from self._hands.set_points(points))
                if lying and world.is_up(frame.lever_needs[lever.name, throw.side]):
                    yield from self._hands.move(lever, throw.side)
