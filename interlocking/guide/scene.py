"""A box at one moment with its trains, and where each of those is bound as things are set."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from interlocking.box import Box
from interlocking.circuits.expression import Expr
from interlocking.explain.advice import Advice, Phrase
from interlocking.explain.causes import State
from interlocking.explain.hindrances import Wish, hindrance, remedy
from interlocking.guide.halts import Halts, halts_of
from interlocking.guide.words import route_called, train_called, wait_until
from interlocking.plan.model import Heading, NodeKind, Passage, Position
from interlocking.routes.model import Route
from interlocking.simulation.doings import Motion
from interlocking.simulation.picture import Picture, TrainSeen


@dataclass(frozen=True)
class Movement:
    """A train, and the way that lies before it."""

    name: str
    """Empty for a real train."""
    length: float
    body: tuple[Heading, ...]
    sections: frozenset[str]
    way: tuple[Heading, ...]
    """From its head up to the first halt, or out to a line."""
    halt: Heading | None
    line: str | None
    """The one that it leaves by, if no halt comes first."""
    behind: Heading | None
    """The signal at which it would stand if it turned back now."""
    runs: bool
    """It moves, or will go on by itself."""
    held_by: str = ""
    """The train behind which it has stopped."""
    is_cut_off: bool = False
    """It cannot get to its halt: points lie against it, or no signal guards them."""
    routes: tuple[Route, ...] = ()
    """Those that are set for it, one after the other."""

    @property
    def called(self) -> Phrase:
        return train_called(self.name)


@dataclass(frozen=True)
class Scene:
    state: State
    picture: Picture
    trains: tuple[Movement, ...]
    sees_trains: bool
    """They are simulated. Of real ones, only the track circuits tell."""
    wanted: frozenset[Route] = frozenset()
    """The routes that a journey has yet to take."""

    @property
    def box(self) -> Box:
        return self.state.box

    @cached_property
    def halts(self) -> Halts:
        return halts_of(self.box)

    def __getitem__(self, network: Expr) -> bool:
        return self.state[network]

    def towards(self, network: Expr, situation: Phrase | None = None) -> Advice | None:
        """Gives the next thing to do at the panel for a network to conduct; None if it does, or never can.

        The picture tells better than the relays can whether a fault or a neighbour needs a step.
        """
        advice = None if self[network] else remedy(self.state, network, situation)
        if advice and self.sees_trains and (point := advice.step.removeprefix("repair ")) in self.box.points:
            return wait_until("point {0} has gone over", "wissel {0} is omgelopen", point)
        return advice and replace(advice, step="")

    def no_help(self, route: Route) -> Advice:
        """Says why a route cannot be set, when nothing is known that would help."""
        found = hindrance(self.state, Wish("route", route.id))
        return (
            found.advice
            if found
            else wait_until("{0} can be set", "{0} kan worden ingesteld", route_called(self.box, route))
        )

    def key_of(self, point: str) -> Position | None:
        return next((each for each in Position if self[self.box.key_turned(point, each)]), None)

    def train(self, name: str | None) -> Movement | None:
        return next((train for train in self.trains if train.name == name), None)

    @cached_property
    def held(self) -> list[Route]:
        return [route for route, relays in self.box.routes.items() if self.state.is_up(relays.held.name)]

    def trains_in(self, sections: Collection[str]) -> list[Movement]:
        return [train for train in self.trains if not train.sections.isdisjoint(sections)]

    def is_empty(self, sections: Collection[str]) -> bool:
        return not self.trains_in(sections) and self[self.box.all_vacant(tuple(sections))]

    def is_clearing(self, sections: Iterable[str]) -> bool:
        """Gives whether one of these sections has only just cleared, so that a route may yet free by itself."""
        return any(self[self.box.all_clear((name,)) & ~self.box.all_vacant((name,))] for name in sections)

    def sections_of(self, way: Iterable[Heading]) -> set[str]:
        return set(filter(None, map(self.box.plan.section_of, way)))

    def path_of(self, train: Movement) -> set[str]:
        """Gives the sections that a train is in, or will run into with nothing more being set."""
        ahead = self.sections_of(train.way) if train.runs or train.routes else set()
        return ahead.union(train.sections, *(route.sections for route in train.routes))

    def expects(self, route: Route) -> bool:
        """Gives whether a train is coming up to a route's signal, or will once it has come in."""
        halts, plan = self.halts, self.box.plan
        signal = plan.signals[route.begin]
        if route in self.wanted or any(signal.heading in self._halts_ahead(train) for train in self.trains):
            return True
        if any(halts.first_from(train.line) == signal.heading for train in self.picture.waiting):
            return True
        return not self.sees_trains and not self[self.box.berth_vacant(route.begin)]

    def _halts_ahead(self, train: Movement) -> list[Heading | None]:
        return [train.halt, *(self.halts.ends[route] for route in train.routes)]

    def is_signalled(self, route: Route) -> bool:
        """Gives whether a route is set for a train that has yet to take it, even if its signal still waits."""
        is_set = self.state.is_up(self.box.routes[route].set.name)
        return is_set and not self[self.box.signals[route.begin].tripped] and route.id not in self.picture.routes_taken

    def with_train(self, train: Movement) -> Scene:
        return replace(self, trains=(*self.trains, replace(train, routes=self._routes_for(train))))

    def _routes_for(self, train: Movement) -> tuple[Route, ...]:
        routes: list[Route] = []
        halt = None if train.is_cut_off or train.held_by else train.halt
        others = [each for each in self.picture.trains if each.name != train.name]
        while route := next(filter(self.is_signalled, self.halts.routes_from(halt)), None):
            if route in routes:
                break
            routes.append(route)
            if any(name in route.sections for other in others for name in other.sections):
                break
            halt = self.halts.ends[route]
        return tuple(routes)


def scene_of(state: State, picture: Picture, sees_trains: bool = True) -> Scene:
    state = replace(state, trains=[train.body for train in picture.trains] if sees_trains else None)
    scene = Scene(state, picture, (), sees_trains)
    for train in picture.trains:
        scene = scene.with_train(_movement(scene, train))
    return scene


def _movement(scene: Scene, train: TrainSeen) -> Movement:
    box, way = scene.box, _way_from(scene, train.body[-1])
    end = box.plan.node_ahead[way[-1]]
    line = end.name if end.kind is NodeKind.LINE else None
    signal = scene.halts.signal_at(way[-1])
    is_cut_off = train.motion is Motion.CUT_OFF
    goes_on = train.motion is Motion.UNDER_WAY or (train.motion is Motion.CALLS and (len(way) > 1 or bool(line)))
    is_let_go = (
        signal and scene[box.signals[signal].off] and any(map(scene.is_signalled, box.table.starting_at(signal)))
    )
    return Movement(
        name=train.name,
        length=train.length,
        body=tuple(train.body),
        sections=frozenset(train.sections),
        way=tuple(way),
        halt=None if line else way[-1],
        line=line,
        behind=scene.halts.behind(train.body),
        runs=goes_on or bool(is_let_go and not (is_cut_off or train.held_by)),
        held_by=train.held_by,
        is_cut_off=is_cut_off,
    )


def _way_from(scene: Scene, heading: Heading) -> list[Heading]:
    plan, way = scene.box.plan, [heading]
    while (onward := plan.passages[way[-1]]) and not _stops_trains(scene, way[-1]):
        heading = min(onward, key=lambda passage: _points_against(scene, passage)).to
        if heading in way:
            break
        way.append(heading)
    return way


def _stops_trains(scene: Scene, heading: Heading) -> bool:
    box, signal = scene.box, scene.box.plan.signal_ahead.get(heading)
    if not signal:
        return heading in box.plan.lantern_ahead
    return not (box.station.signals[signal.name].shunt and scene[box.signals[signal.name].preset])


def _points_against(scene: Scene, passage: Passage) -> int:
    return sum(not scene[scene.box.points[lie.point].lies(lie.position)] for lie in passage.needs)
