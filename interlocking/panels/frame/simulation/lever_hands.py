"""Working a frame as a signalman does. A hand feels the locks, and goes no further than they allow."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from interlocking.circuits.expression import Expr, all_of, any_of
from interlocking.explain.events import EventKind
from interlocking.explain.hindrances import refused_move
from interlocking.panels.frame.contacts import CLOSE, FULL, INDUCTOR, NORMAL
from interlocking.panels.frame.frame import Frame, Notch
from interlocking.panels.frame.model import Lever, LeverKind, Throw
from interlocking.plan.model import Position
from interlocking.routes.model import Positions, Route
from interlocking.simulation.buttons import press, switch, turn_key
from interlocking.simulation.picture import state_of
from interlocking.simulation.train import CannotBeDone
from interlocking.simulation.world import World

WAIT_FOR_NEIGHBOUR = 8_000

Working = Generator[int, None, bool]
"""Gives whether it got there."""


class LeverHands:
    def __init__(self, world: World, frame: Frame) -> None:
        self._world, self._frame, self._locking = world, frame, frame.locking

    def notch_of(self, lever: Lever) -> Notch:
        return self._frame.notch_of(lever, self._world.contacts.__getitem__)

    def move(self, lever: Lever, to: str | int, force: bool = False) -> Working:
        """Moves a lever to a notch, by name or angle. With `force` it ignores the locks, as a plain switch does."""
        world, relays, notches = self._world, self._frame.levers[lever.name], self._frame.notches(lever)
        at = notches.index(self.notch_of(lever))
        target = next(index for index, notch in enumerate(notches) if to in (notch.name, notch.angle))
        catch = [relays.pulled.name] if self._frame.has_catch(lever) and at != target else []
        try:
            if catch:
                yield from switch(world, catch, True)
            while at != target:
                here, there = notches[at], notches[at + (1 if target > at else -1)]
                lock = there.out if abs(there.angle) > abs(here.angle) else here.back
                if lock is not None and not force and world.is_up(relays.in_step & ~lock):
                    self._tell_why_not(lever, there)
                    break
                for contact in {*here.contacts, *there.contacts}:
                    world.set(contact.name, contact in there.contacts)
                at = notches.index(there)
                yield world.press_time
        finally:
            for name in catch:
                world.set(name, False)
        yield world.press_time if catch else 0
        return at == target

    def _tell_why_not(self, lever: Lever, notch: Notch) -> None:
        world = self._world
        if refusal := refused_move(state_of(world), lever.name, notch.name, world.now):
            world.events.append(refusal)
        else:
            world.tell(EventKind.REFUSAL, f"lever {lever.name} is locked", f"lever {lever.name}")

    def throw_point(self, point: str, position: Position) -> Working:
        lever = self._locking.point_levers[point]
        if lever.kind is LeverKind.POINT:
            return (yield from self.move(lever, position))
        for stands in (None, position):
            turn_key(self._world, point, stands)
            yield self._world.press_time
        return self._world.is_up(self._frame.rods[point].put(position))

    def crank(self, point: str, position: Position) -> None:
        """Cranks a point by hand, unless a signal over it is worked or consented to.

        After the manual of the electric frames, II and IV.
        """
        frame, locking = self._frame, self._locking
        guarded = locking.serves if frame.is_electric else {}
        for throw, routes in guarded.items():
            signals = routes if locking.lever_of(throw).clears_signals else ()
            worked = any_of(frame.holds(throw, route) for route in signals if point in route.needs)
            if self._world.is_up(frame.at(throw) if throw.gives and point in locking.points[throw] else worked):
                raise CannotBeDone(f"point {point} may not be cranked while lever {throw} is thrown; put that back")
        self._world.blades.crank(point, position)

    def work_window(self, name: str) -> Iterator[int]:
        return press(self._world, [self._frame.windows[name].button.name, INDUCTOR.name])

    def wait_for(self, condition: Expr, longest: int) -> Working:
        give_up = self._world.now + longest
        while not self._world.is_up(condition) and self._world.now < give_up:
            yield self._world.press_time
        return self._world.is_up(condition)

    def set_points(self, needs: Positions) -> Working:
        world, points = self._world, self._world.box.points
        for point, position in needs.items():
            by_lever = self._locking.point_levers[point].kind is LeverKind.POINT
            if by_lever and not (yield from self.throw_point(point, position)):
                return False
        lying = all_of(points[point].lies(position) for point, position in needs.items())
        return (yield from self.wait_for(lying, world.box.station.times.point_travel + 3 * world.press_time))

    def is_signalled(self, route: Route) -> bool:
        """Gives whether its signal is off, or only waits for a crossing."""
        box = self._world.box
        return self._world.is_up(box.routes[route].set & ~box.signals[route.begin].tripped)

    def set_route(self, route: Route) -> Iterator[int]:
        """Works all that a route takes: points, barriers, the neighbour's leave, handle, signal and distant."""
        world, locking, relays = self._world, self._locking, self._world.box.routes[route]
        if self.is_signalled(route):
            return
        if world.is_up(relays.held) and not self._only_waits(route):
            yield from self.put_back(route.begin)
        holder, clearer = (self._usable(each) for each in (locking.holders(route), locking.clearers(route)))
        if not (yield from self.set_points({**route.needs, **locking.points[holder], **locking.points[clearer]})):
            return
        for lever in locking.barriers(route):
            yield from self.close_barriers(lever)
        yield from self._ask_for_block(route)
        for throw in dict.fromkeys((holder, clearer)):
            lever = locking.lever_of(throw)
            if not (yield from self.move(lever, throw.side)):
                if abs(self.notch_of(lever).angle) < 45:
                    yield from self.move(lever, 0)
                return
            if throw is holder and route.line in self._frame.consents:
                yield from self.wait_for(world.box.may_be_set[route], WAIT_FOR_NEIGHBOUR)
        if locking.lever_of(clearer).is_signal_knob:
            yield from self._turn_right_over(clearer, route)
        for throw in self._distants_of(route.begin):
            if world.is_up(self._frame.lever_needs[throw.lever, throw.side]):
                yield from self.move(locking.lever_of(throw), throw.side)

    def _only_waits(self, route: Route) -> bool:
        """Gives whether a route is locked for its train, and its signal has yet to be worked."""
        lock = self._frame.route_locks[route]
        is_known = lock.awaiting.name in self._world.box.circuit
        return is_known and self._world.is_up(lock.awaiting & ~lock.used & ~self._frame.worked(route))

    def _turn_right_over(self, throw: Throw, route: Route) -> Iterator[int]:
        """Turns a knob on to 90°.

        A knob that the box's own conditions keep at 45° is put back, if it is free, so that it locks nothing.
        """
        frame, lever = self._frame, self._locking.lever_of(throw)
        if not (yield from self.move(lever, f"{throw.side} 90")):
            gives_up = self._world.is_up(~frame.route_locks[route].coupled & frame.lever_needs[lever.name, NORMAL])
            if gives_up:
                yield from self.move(lever, 0)

    def _usable(self, throws: list[Throw]) -> Throw:
        """Picks of several for one route the one that is thrown, or else the first whose own needs are met."""
        frame, is_up = self._frame, self._world.is_up
        met = (throw for throw in throws if is_up(all_of(map(frame.at, self._locking.needs[throw]))))
        return next((throw for throw in throws if is_up(frame.at(throw))), None) or next(met, throws[0])

    def _distants_of(self, signal: str) -> list[Throw]:
        distants, serves = self._world.box.station.distants, self._locking.serves
        return [throw for throw in serves if not serves[throw] and distants.get(throw.distant or "") == signal]

    def _ask_for_block(self, route: Route) -> Iterator[int]:
        for name, block in self._frame.settings.blocks.items():
            if route.line and route.line == block.line_out:
                if self._world.is_up(self._frame.windows[block.block_window].may):
                    yield from self.work_window(block.block_window)
                if not self._world.is_up(free := self._frame.windows[block.block_window].free):
                    yield from press(self._world, [self._frame.blocks[name].bell_button.name])
                    yield from self.wait_for(free, WAIT_FOR_NEIGHBOUR)

    def put_back(self, signal: str) -> Iterator[int]:
        """Puts back a signal's distant, the signal and its handle, as far as the locks allow."""
        locking, world = self._locking, self._world
        routes = [
            route for route in locking.table.starting_at(signal) if world.is_up(self._frame.held_by_levers(route))
        ]
        if not routes:
            return
        throws = [each for route in routes for each in (*locking.clearers(route), *locking.handles(route))]
        for throw in (*self._distants_of(signal), *throws):
            if world.is_up(self._frame.at(throw)) and not (yield from self.move(locking.lever_of(throw), 0)):
                return

    def close_barriers(self, lever: Lever) -> Iterator[int]:
        world, times, closed = self._world, self._world.box.station.times, self._frame.barriers[lever.works].closed
        if world.is_up(closed):
            return
        longest = times.before_remote_barriers + times.lowering + 5 * world.press_time
        if not lever.buttons:
            try:
                yield from self.move(lever, -90)
                yield from self.wait_for(closed, longest)
                yield from self.move(lever, -45)
            finally:
                world.set(self._frame.levers[lever.name].closed(FULL).name, False)  # Its spring does that.
            return
        button = self._frame.levers[lever.name].contact(CLOSE).name
        try:
            yield from switch(world, [button], True)
            yield from self.wait_for(closed, longest)
        finally:
            world.set(button, False)
        yield world.press_time
