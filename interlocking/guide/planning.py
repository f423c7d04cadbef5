"""Finds a train's best way to where it should go, as the routes and the other trains stand now."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import count

from interlocking.guide.interface import PanelGuidance
from interlocking.guide.scene import Movement, Scene
from interlocking.plan.model import Heading, Position
from interlocking.routes.model import Route

A_ROUTE, A_CURVE, A_SET_ROUTE, ON_SIGHT, A_TURN = 10.0, 0.1, 5.0, 15.0, 25.0
A_CANCEL, A_TRAIN, A_SEAL = 30.0, 60.0, 1000.0
"""What each of these costs a way."""


@dataclass(frozen=True)
class Turn:
    """The train turns back, at a halt or else where it stands."""

    at: Heading | None


@dataclass(frozen=True)
class Journey:
    moves: tuple[Route | Turn, ...]
    halt: Heading | None
    """Where it ends; None if the train leaves."""

    @property
    def routes(self) -> list[Route]:
        return [move for move in self.moves if isinstance(move, Route)]


Place = Heading | str
"""A halt, or the line that a train has left by."""


def plan_journey(
    scene: Scene, train: Movement, is_goal: Callable[[Place], bool], barred: Collection[str] = ()
) -> Journey | None:
    """Gives the cheapest journey that keeps out of the barred sections."""
    planner, order = _Planner(scene, train, barred), count()
    pending = [(cost, next(order), place, moves) for cost, place, moves in planner.beginnings()]
    seen: set[tuple[Place, bool]] = set()
    while pending:
        cost, _, place, moves = heapq.heappop(pending)
        # A train that has turned back stays where it is until its signal clears, so it has not got anywhere.
        gets_there = isinstance(moves[-1], Route) if moves else planner.gets_to_its_halt()
        if (place, gets_there) in seen:
            continue
        seen.add((place, gets_there))
        if gets_there and is_goal(place):
            return Journey(moves, None if isinstance(place, str) else place)
        if not isinstance(place, str):
            for extra, move, onward in planner.moves_from(place, at_first=not moves):
                heapq.heappush(pending, (cost + extra, next(order), onward, (*moves, move)))
    return None


class _Planner:
    def __init__(self, scene: Scene, train: Movement, barred: Collection[str]) -> None:
        self._scene, self._train, self._barred = scene, train, frozenset(barred)
        self._panel = scene.box.one(PanelGuidance)
        others = [other for other in scene.trains if other is not train]
        theirs = {scene.halts.signal_at(other.halt) for other in others if other.halt != train.halt or not train.body}
        begun = [route for route in scene.held if self._panel.is_begun(scene, route)]
        self._in_use = {route.begin: route for route in begun if route.begin not in theirs}
        self._taken = {name for other in others for name in scene.path_of(other)}
        self._taken.update(name for route in begun if route.begin in theirs for name in route.sections)

    def gets_to_its_halt(self) -> bool:
        train = self._train
        return (
            train.runs or not (train.body and train.halt) or self._scene.halts.section_at(train.halt) in train.sections
        )

    def beginnings(self) -> Iterator[tuple[float, Place, tuple[Route | Turn, ...]]]:
        train = self._train
        is_barred = bool(self._barred) and (
            train.held_by or self._barred & (self._scene.sections_of(train.way) - train.sections)
        )
        if not train.is_cut_off and not is_barred:
            yield 0, train.halt or train.line or "", ()
        if train.behind and not train.runs and self._barred.isdisjoint(train.sections):
            yield A_TURN + self._to_take_back(train.halt), train.behind, (Turn(None),)

    def moves_from(self, halt: Heading, at_first: bool) -> Iterator[tuple[float, Route | Turn, Place]]:
        halts = self._scene.halts
        in_use, to_take_back = self._in_use.get(halts.signal_at(halt) or ""), self._to_take_back(halt)
        for route in halts.ways_on(halt):
            if not self._barred.isdisjoint(route.sections):
                continue
            onward = halts.ends[route] or route.line or ""
            if route is in_use:
                yield A_SET_ROUTE, route, onward
            elif self._panel.can_be_asked_for(self._scene.box, route) and not (in_use and in_use.end == route.end):
                yield self._cost_of(route) + to_take_back, route, onward
        stands_here = at_first and not self._train.runs
        if not stands_here and (turned := halts.after_turning(halt, self._train.length)):
            yield A_TURN + to_take_back, Turn(halt), turned

    def _cost_of(self, route: Route) -> float:
        """Gives a cost that does not hang on how the points lie, or two plans could undo each other's work."""
        curves = sum(lie is Position.REVERSE for lie in route.points.values())
        in_the_way = not self._taken.isdisjoint(route.sections)
        return A_ROUTE + A_CURVE * curves + ON_SIGHT * route.on_sight_only + A_TRAIN * in_the_way

    def _to_take_back(self, halt: Heading | None) -> float:
        route = self._in_use.get(self._scene.halts.signal_at(halt) or "")
        if not route:
            return 0
        return A_SEAL if self._panel.is_bound(self._scene, route) else A_CANCEL
