"""Working the panel as an operator does. Each action yields the times that must pass before it goes on."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.circuits.expression import Contact, Expr
from interlocking.explain.events import EventKind
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.emergency import EMERGENCY
from interlocking.simulation.buttons import press
from interlocking.simulation.world import LockWork, Simulation, World


@dataclass(frozen=True)
class Manner:
    on_sight: bool = False
    automatic: bool = False
    stop: bool = False


@dataclass(frozen=True)
class PointControls:
    """How a point is worked and shown on the panel."""

    controls: str
    """How the names of the contacts that throw it begin."""
    lamps: Mapping[Position, Mapping[str, bool]]
    """What each of its lamps should show while it lies so."""
    bell: str | None = None
    """The output that rings while it runs."""
    bridge: tuple[str, str] | None = None
    """The contact that bridges its detection, and the lamp that shows this."""


class Hands(Simulation, ABC):
    """The operator of one kind of panel."""

    @abstractmethod
    def set_route(self, world: World, route: Route, manner: Manner, insist: bool) -> Iterator[int]:
        """Sets a route. With `insist`, a panel that finds its own way is kept from taking an alternative."""

    @abstractmethod
    def cancel_route(self, world: World, signal: str) -> Iterator[int]: ...

    @abstractmethod
    def throw_point(self, world: World, point: str, position: Position) -> Iterator[int]: ...

    @abstractmethod
    def point_controls(self, box: Box, point: str) -> PointControls: ...

    @abstractmethod
    def unbarred(self, box: Box, route: Route) -> Expr:
        """Conducts unless something bars the route that setting it would not see to."""

    def can_stop_train(self, box: Box, route: Route) -> bool:
        """Gives whether the route can be set for a stopping train."""
        return False

    def chooses_for_release(self, box: Box, signal: str) -> Contact:
        """Gives the button that is pressed with the sealed one, to release what this signal's train holds."""
        return box.signals[signal].release_button

    def move_lever(self, world: World, lever: str, notch: str) -> Iterator[int]:
        """Moves a lever as far as its locks allow, if the panel has levers."""
        return iter(())


def set_route(world: World, route: Route, manner: Manner, insist: bool) -> Generator[int, None, None]:
    if world.box.station.signals[route.begin].worked:
        yield from world.box.one(Hands).set_route(world, route, manner, insist)
    else:
        _refuse_unworked(world, route.begin)


def cancel_route(world: World, signal: str) -> Iterator[int]:
    settings = world.box.station.signals[signal]
    if settings.worked or settings.by_lever:
        yield from world.box.one(Hands).cancel_route(world, signal)
    else:
        _refuse_unworked(world, signal)


def release_route(world: World, signal: str) -> Iterator[int]:
    """Works the sealed emergency release."""
    box = world.box
    if box.has_emergency_release(signal):
        yield from press(world, [EMERGENCY.name, box.one(Hands).chooses_for_release(box, signal).name])
    else:
        reason = "its routes hold nothing behind a train"
        world.tell(EventKind.REFUSAL, f"signal {signal} has no emergency release: {reason}", f"signal {signal}")


def throw_point(world: World, point: str, position: Position) -> Iterator[int]:
    return world.box.one(Hands).throw_point(world, point, position)


def make_way(world: World, route: Route, for_it: bool) -> Iterator[int]:
    """Sets the equipment so that a route can be tried, or sets it back."""
    for simulation in world.box.each(Simulation):
        yield from simulation.make_way(world, route, for_it)


def work_lock(world: World, point: str, release: bool) -> LockWork | None:
    ways = (each.work_lock(world, point, release) for each in world.box.each(Simulation))
    return next(filter(None, ways), None)


def _refuse_unworked(world: World, signal: str) -> None:
    world.tell(EventKind.REFUSAL, f"signal {signal} is not worked from this box", f"signal {signal}")
