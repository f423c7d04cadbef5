"""Working the panel as an operator does. Each action yields the times that must pass before it goes on."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from interlocking.circuit.model import InputKind
from interlocking.explain.events import EventKind
from interlocking.panels.panel import Manner
from interlocking.plan.model import Position
from interlocking.routes.model import ControlTable, Positions, Route
from interlocking.rules.emergency import EMERGENCY
from interlocking.simulation.fingers import press, switch, turn_key
from interlocking.simulation.lever_hands import LeverHands
from interlocking.simulation.world import World
from interlocking.station.choices import Direction, Way


def set_route(world: World, route: Route, manner: Manner, insist: bool) -> Iterator[int]:
    """With `insist`, keys keep a panel that finds its own way from taking an alternative."""
    box = world.box
    if not box.station.signals[route.begin].worked:
        _refuse_unworked(world, route.begin)
        return
    if box.frame:
        yield from LeverHands(world, box.frame).set_route(route)
        return
    by_hand = not box.relay_panel.points_run_by_themselves
    needs = route.needs if by_hand else _points_that_choose(box.table, route) if insist else {}
    needs = {point: lie for point, lie in needs.items() if not box.station.equipment.lock_of(point)}
    keys = {point: _key_position(world, point) for point in needs if box.station.points[point].has_key}
    for point in keys:
        turn_key(world, point, needs[point])
    if by_hand:
        yield from _wait_for_points(world, needs)
    # A key that was not followed has been refused with a reason. Without a key, only the signal's refusal gives one.
    if not by_hand or _all_lie(world, {point: needs[point] for point in keys}):
        if not world.is_up(box.rack.signals[route.begin].active):
            yield from _turn_back(world, route.begin)
        for contacts in box.relay_panel.presses_to_set(box.rack, route.begin, route.end, manner):
            names = [contact.name for contact in contacts]
            turns = box.circuit.inputs[names[0]].kind is InputKind.SWITCH
            yield from switch(world, names, True) if turns else press(world, names)
    # A key that is left against its point would throw it later, by surprise.
    for point, before in keys.items():
        if (
            not by_hand
            or box.station.points[point].prefers
            or not world.is_up(box.rack.points[point].ordered(needs[point]))
        ):
            turn_key(world, point, before)
    yield 0


def cancel_route(world: World, signal: str) -> Iterator[int]:
    box = world.box
    if box.frame:
        yield from LeverHands(world, box.frame).put_back(signal)
    elif box.station.signals[signal].worked:
        was_active = world.is_up(box.rack.signals[signal].active)
        if not (yield from _turn_back(world, signal)) or not was_active:
            yield from press(world, [button.name for button in box.relay_panel.press_to_cancel(box.rack, signal)])
    else:
        _refuse_unworked(world, signal)


def release_route(world: World, signal: str) -> Iterator[int]:
    """Works the sealed emergency release. On a Domino panel its button takes the place of HERR."""
    rack = world.box.rack
    if not rack.has_emergency_release(signal):
        reason = "its routes hold nothing behind a train"
        world.tell(EventKind.REFUSAL, f"signal {signal} has no emergency release: {reason}", f"signal {signal}")
    elif signal in rack.worked_signals:
        yield from press(world, [EMERGENCY.name, world.box.relay_panel.press_to_cancel(rack, signal)[-1].name])
    else:
        yield from press(world, [EMERGENCY.name, rack.signals[signal].release_button.name])


def _refuse_unworked(world: World, signal: str) -> None:
    world.tell(EventKind.REFUSAL, f"signal {signal} is not worked from this box", f"signal {signal}")


def throw_point(world: World, point: str, position: Position) -> Iterator[int]:
    if world.box.frame:
        yield from LeverHands(world, world.box.frame).throw_point(point, position)
        return
    turn_key(world, point, position)
    yield world.press_time
    if world.box.relay_panel.points_run_by_themselves:
        turn_key(world, point, None)
        yield world.press_time


def turn_lines(world: World, route: Route, out: bool) -> Iterator[int]:
    """For a route that leaves by the left-hand track."""
    for name, line in world.box.station.equipment.lines.items():
        if line.runs is Way.IN and line.leads_out(route.headings):
            if line.direction is Direction.OURS:
                world.set(world.box.rack.lines[name].knob_left.name, out)
            world.neighbours[name].takes = False if out else None
            yield world.box.ready_after


def _turn_back(world: World, signal: str) -> Generator[int, None, bool]:
    """Gives whether its knob was turned."""
    relays = world.box.rack.signals[signal]
    turned = [contact.name for contact in (relays.dot_down, relays.dot_up) if world.contacts.get(contact.name)]
    if turned:
        yield from switch(world, turned, False)
    return bool(turned)


def _key_position(world: World, point: str) -> Position | None:
    return next((each for each in Position if world.contacts[world.box.rack.points[point].key(each).name]), None)


def _points_that_choose(table: ControlTable, route: Route) -> Positions:
    return {
        point: position
        for point, position in route.points.items()
        if any(other.points.get(point) is position.other for other in table.between(route.begin, route.end))
    }


def _all_lie(world: World, needs: Positions) -> bool:
    points = world.box.rack.points
    return all(world.is_up(points[name].lies(lie) & points[name].ordered(lie)) for name, lie in needs.items())


def _wait_for_points(world: World, needs: Positions) -> Iterator[int]:
    times = world.box.station.times
    give_up = world.now + times.vacancy + times.point_travel + 3 * world.press_time
    yield world.press_time
    while not _all_lie(world, needs) and world.now < give_up:
        yield world.press_time
