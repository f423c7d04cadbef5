"""Working a relay panel as an operator does."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from interlocking.box import Box
from interlocking.circuits.expression import Contact, Expr
from interlocking.circuits.model import InputRole
from interlocking.equipment.stop.relays import stops_for
from interlocking.panels.relay.controls import Controls
from interlocking.plan.model import Position
from interlocking.routes.model import ControlTable, Positions, Route
from interlocking.simulation.buttons import press, switch, turn_key
from interlocking.simulation.hands import Hands, Manner, PointControls
from interlocking.simulation.world import World


class RelayHands(Hands):
    def __init__(self, controls: Controls) -> None:
        self._controls = controls

    def set_route(self, world: World, route: Route, manner: Manner, insist: bool) -> Iterator[int]:
        box, by_hand = world.box, not self._controls.points_run_by_themselves
        needs: Positions = {}
        if by_hand:
            needs = route.needs
        elif insist:
            needs = _points_that_choose(box.table, route)
        needs = {point: lie for point, lie in needs.items() if point not in box.station.locked_points}
        keys = {point: _key_position(world, point) for point in needs if box.station.points[point].has_key}
        for point in keys:
            turn_key(world, point, needs[point])
        try:
            if by_hand:
                yield from _wait_for_points(world, needs)
            # A key that was not followed has been refused with a reason. Without a key, only the signal's has one.
            if not by_hand or _all_lie(world, {point: needs[point] for point in keys}):
                yield from self._ask_for(world, route, manner)
        finally:
            # A key that is left against its point would throw it later, by surprise.
            for point, before in keys.items():
                was_followed = world.is_up(box.points[point].ordered(needs[point]))
                if not by_hand or box.station.points[point].prefers or not was_followed:
                    turn_key(world, point, before)
        yield 0

    def _ask_for(self, world: World, route: Route, manner: Manner) -> Iterator[int]:
        box = world.box
        if not world.is_up(box.signals[route.begin].active):
            yield from _turn_back(world, route.begin)
        for contacts in self._controls.presses_to_set(box, route.begin, route.end, manner):
            names = [contact.name for contact in contacts]
            if box.circuit.inputs[names[0]].role is InputRole.SWITCH:
                yield from switch(world, names, True)
            else:
                yield from press(world, names)

    def cancel_route(self, world: World, signal: str) -> Iterator[int]:
        was_active = world.is_up(world.box.signals[signal].active)
        was_turned = yield from _turn_back(world, signal)
        if not was_turned or not was_active:
            yield from press(world, [button.name for button in self._controls.press_to_cancel(world.box, signal)])

    def throw_point(self, world: World, point: str, position: Position) -> Iterator[int]:
        turn_key(world, point, position)
        yield world.press_time
        if self._controls.points_run_by_themselves:
            turn_key(world, point, None)
            yield world.press_time

    def point_controls(self, box: Box, point: str) -> PointControls:
        lamps = {lying: {f"panel.point.{point}.{each}": each is lying for each in Position} for lying in Position}
        return PointControls(f"point.{point}.key_", lamps)

    def unbarred(self, box: Box, route: Route) -> Expr:
        return box.may_be_set[route]

    def can_stop_train(self, box: Box, route: Route) -> bool:
        return bool(stops_for(box.station, route.begin, route.end))

    def chooses_for_release(self, box: Box, signal: str) -> Contact:
        """Gives the last button of a worked signal's cancel. On a Domino panel the sealed one takes HERR's place."""
        if signal in box.worked_signals:
            return self._controls.press_to_cancel(box, signal)[-1]
        return super().chooses_for_release(box, signal)


def _turn_back(world: World, signal: str) -> Generator[int, None, bool]:
    """Turns a signal's knob back, and gives whether it had been turned."""
    relays = world.box.signals[signal]
    turned = [contact.name for contact in (relays.dot_down, relays.dot_up) if world.contacts.get(contact.name)]
    if turned:
        yield from switch(world, turned, False)
    return bool(turned)


def _key_position(world: World, point: str) -> Position | None:
    return next((each for each in Position if world.contacts[world.box.points[point].key(each).name]), None)


def _points_that_choose(table: ControlTable, route: Route) -> Positions:
    return {
        point: position
        for point, position in route.points.items()
        if any(other.points.get(point) is position.other for other in table.between(route.begin, route.end))
    }


def _all_lie(world: World, needs: Positions) -> bool:
    points = world.box.points
    return all(world.is_up(points[name].lies(lie) & points[name].ordered(lie)) for name, lie in needs.items())


def _wait_for_points(world: World, needs: Positions) -> Iterator[int]:
    times = world.box.station.times
    give_up = world.now + times.vacancy + times.point_travel + 3 * world.press_time
    yield world.press_time
    while not _all_lie(world, needs) and world.now < give_up:
        yield world.press_time
