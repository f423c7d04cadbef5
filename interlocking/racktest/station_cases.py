"""The cases of a station: every route, every conflict, and the loss of each section and detection under a signal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from interlocking.box import Box
from interlocking.plan.model import Position
from interlocking.racktest.composer import Composer
from interlocking.routes.model import Route
from interlocking.rules.aspects import CALLING_ON, FLASHING_YELLOW
from interlocking.simulation import hands
from interlocking.simulation.hands import Manner
from interlocking.simulation.world import World

Script = Callable[["Player"], None]


class CannotBePlayed(Exception):
    """A case must be left out. The text says why."""


class Player:
    """Plays the operator and the track. Points answer the reference's motors, so the test is the same for any rack."""

    def __init__(self, box: Box, composer: Composer) -> None:
        self.box, self.composer = box, composer
        self.world = World(box, composer.scan)
        self.world.now = composer.now
        self.world.contacts = {name: composer.scan[name] for name in self.world.contacts}
        self.world.take_changes()
        self._short = box.station.times.vacancy

    def do(self, action: Iterable[int]) -> None:
        for duration in action:
            self.wait(duration)
        self.wait(0)

    def wait(self, duration: int) -> None:
        composer, world, end = self.composer, self.world, self.world.now + duration
        while True:
            world.advance(composer.now)
            for motor in world.blades.motors:
                world.blades.feed_motor(motor, composer.scan[motor], composer.now)
            changes = world.take_changes()
            for name in sorted(changes, key=changes.__getitem__):  # Break before make.
                composer.change(name, changes[name])
            if not changes:
                if composer.now >= end:
                    return
                composer.pass_until(min(end, max(world.next_event or end, composer.now + 1)))

    def let_points_run(self) -> None:
        while (arrival := self.world.blades.next_event) is not None:
            self.wait(max(arrival - self.world.now, 0))

    def set_route(self, route: Route, on_sight: bool = False) -> None:
        self.do(hands.set_route(self.world, route, Manner(on_sight or route.on_sight_only), insist=True))
        self.let_points_run()

    def clear_signal(self, route: Route, on_sight: bool = False) -> None:
        self.do(hands.make_way(self.world, route, for_it=True))
        self.set_route(route, on_sight)
        if not self.composer.scan[off := self.box.signals[route.begin].off.name]:
            self.composer.wait_out()
        if not self.composer.scan[off]:
            raise CannotBePlayed(f"signal {route.begin} cannot be cleared for {route.id} from the pins that are played")

    def occupy(self, section: str, occupied: bool) -> None:
        self.world.set_occupied(section, occupied)
        self.wait(0)
        if not occupied:
            self.composer.wait_out(self._short)

    def run_train(self, route: Route) -> None:
        before = self.box.station.plan.section_of(self.box.station.plan.signals[route.begin].heading.back)
        sections = [each for each in dict.fromkeys((before, *route.sections, route.beyond)) if each]
        for left, entered in zip((None, *sections), (*sections, None), strict=True):
            if entered:
                self.occupy(entered, True)
            if left:
                self.occupy(left, False)

    def tidy_up(self) -> None:
        """Goes back to the state of rest, as far as an operator can bring that about."""
        box, composer = self.box, self.composer
        for _ in range(2):
            composer.wait_out(self._short)
            held = [route for route, relays in box.routes.items() if self.world.is_up(relays.held)]
            for signal in dict.fromkeys(route.begin for route in held):
                self.do(hands.cancel_route(self.world, signal))
            composer.wait_out()
        for route in box.table.routes:
            self.do(hands.make_way(self.world, route, for_it=False))
        for name, point in box.points.items():
            if self.world.is_up(point.ordered(Position.REVERSE)):
                self.do(hands.throw_point(self.world, name, Position.NORMAL))
        self.let_points_run()


def scripts_of(box: Box) -> Iterator[tuple[str, str, Script]]:
    """Gives each case's group, name and script."""
    routes = box.table.routes
    for route in routes:
        yield "routes", f"route {route.id} with a train", partial(_with_train, route, False)
        if box.station.signals[route.begin].worked:
            yield "routes", f"route {route.id} is cancelled", partial(_cancelled, route)
        if not route.on_sight_only and any(each in (FLASHING_YELLOW, CALLING_ON) for each in box.aspects[route.begin]):
            yield "routes", f"route {route.id} on sight", partial(_with_train, route, True)
    for route in routes:
        if others := box.table.conflicts[route]:
            name = f"route {route.id} against {', '.join(other.id for other in others)}"
            yield "conflicts", name, partial(_against, route, others)
    for route in routes:
        for section in dict.fromkeys((*route.sections, *(route.overlap.sections if route.overlap else ()))):
            if box.station.detected(section):
                loss = partial(_losing, route, box.sections[section].clear.name)
                yield "losses", f"route {route.id} loses section {section}", loss
        for point, position in route.needs.items():
            loss = partial(_losing, route, box.points[point].detected(position).name)
            yield "losses", f"route {route.id} loses the detection of point {point}", loss


def _with_train(route: Route, on_sight: bool, player: Player) -> None:
    player.clear_signal(route, on_sight)
    player.run_train(route)


def _cancelled(route: Route, player: Player) -> None:
    player.clear_signal(route)
    player.do(hands.cancel_route(player.world, route.begin))
    player.composer.wait_out()


def _against(route: Route, others: Iterable[Route], player: Player) -> None:
    player.clear_signal(route)
    for other in others:
        player.set_route(other)
    player.run_train(route)


def _losing(route: Route, contact: str, player: Player) -> None:
    if contact not in player.composer.reference.played:
        raise CannotBePlayed(f"{contact} is not played")
    player.clear_signal(route)
    for on in (False, True):
        player.composer.change(contact, on)
    player.composer.wait_out(player.box.station.times.vacancy)
    player.run_train(route)
