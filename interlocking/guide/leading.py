"""Leads one train along its journey, and any other out of its way."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from interlocking.explain.advice import Advice, Phrase, say
from interlocking.explain.hindrances import Wish, hindrance
from interlocking.guide.chores import is_waiting
from interlocking.guide.interface import Guidance, PanelGuidance
from interlocking.guide.planning import Journey, Place, Turn, plan_journey
from interlocking.guide.relay_routes import still_locked
from interlocking.guide.scene import Movement, Scene
from interlocking.guide.words import after, route_called, tell, wait_until
from interlocking.plan.model import Heading, Signal
from interlocking.routes.model import Route
from interlocking.simulation.world import TRAFFIC


def zone_of(scene: Scene, route: Route) -> set[str]:
    """Gives the sections in which another train keeps a route from being set, or its signal from clearing."""
    box = scene.box
    to_throw = (name for name, lie in route.needs.items() if not scene[box.points[name].ordered(lie)])
    return set(route.sections).union(
        route.overlap.sections if route.overlap else (),
        *(box.plan.points[name].sections for name in to_throw),
        *(guidance.needs_empty(scene, route) for guidance in box.each(Guidance)),
    )


def take_off(train: Movement, reason: Phrase) -> Advice:
    situation = say("{0} {1}", "{0} {1}", train.called, reason)
    return tell(
        Phrase("take it off the track", "haal hem van het spoor"), train.name and f"remove {train.name}", situation
    )


class Leader:
    def __init__(self, scene: Scene, train: Movement, journey: Journey, moves_others: bool = True) -> None:
        self._scene, self._train, self._journey, self._moves_others = scene, train, journey, moves_others
        self._box, self._panel = scene.box, scene.box.one(PanelGuidance)
        self.wanted = frozenset(journey.routes)
        """Its train's routes, and those of a train that it has begun to lead out of the way."""
        self._others = [other for other in scene.trains if other.name != train.name]

    def advice(self) -> Advice | None:
        """Gives the next thing to do; None if the train needs nothing, for now or for good."""
        moves = self._journey.moves
        if self._train.held_by and (ahead := self._scene.train(self._train.held_by)) and moves[:1] != (Turn(None),):
            return self._move_away(ahead, self._train.sections)
        before: list[Route] = []
        for move in moves:
            if isinstance(move, Turn):
                return self._turn(move) or self._why_it_stands(before)
            if before and not self._can_follow(before, move):
                return self._why_it_stands(before)
            if advice := self._set(move):
                return self._unless_in_vain(advice, move)
            before.append(move)
        return self._keep_at(self._journey.halt) or self._why_it_stands(before)

    def admit(self, line: str) -> Advice | None:
        """Gives what lets the train in, while it still waits on a line."""
        scene, box = self._scene, self._box
        open_line = box.station.open_lines.get(line)
        zone = {*box.plan.line_sections(line), *(open_line.sections if open_line else ())}
        way_out = {heading.back for heading in box.plan.plain_way(box.plan.ways_in[line])}
        outward = [route for route in scene.held if not way_out.isdisjoint(route.headings)]
        outward += (route for guidance in box.each(Guidance) for route in guidance.keeps_out(scene, line))
        admitting = (guidance.admit(scene, line) for guidance in box.each(Guidance))
        return self._clear(zone, outward) or next(filter(None, admitting), None)

    def make_room(self, signal: Signal) -> Advice | None:
        """Gives what must be done before a train can be put before a signal."""
        zone = self._scene.sections_of(self._box.plan.plain_way(signal.heading.back))
        return self._clear(zone, [route for route in self._scene.held if not zone.isdisjoint(route.sections)])

    def _can_follow(self, before: list[Route], route: Route) -> bool:
        return set(before).isdisjoint(self._panel.rivals(self._box, route))

    def _set(self, route: Route) -> Advice | None:
        scene, box = self._scene, self._box
        siblings = box.table.starting_at(route.begin)
        rivals = {*self._panel.rivals(box, route), *(each for each in siblings if self._is_begun(each))} - {route}
        if not route.by_lever and scene[box.last_lock(route) & ~box.routes[route].active]:
            rivals.add(route)
        held = [] if scene.is_signalled(route) else [each for each in scene.held if each in rivals]
        making_way = (guidance.make_way(scene, route) for guidance in box.each(Guidance))
        return (
            self._clear(zone_of(scene, route), held)
            or next(filter(None, making_way), None)
            or self._panel.set_route(scene, route)
        )

    def _unless_in_vain(self, advice: Advice, route: Route) -> Advice:
        """Gives an advice, unless it is to wait for a section to clear in which a train stands still."""
        scene = self._scene
        if not is_waiting(advice) or not scene.sees_trains or any(train.runs for train in scene.trains):
            return advice
        found = hindrance(scene.state, Wish("route", route.id)) or hindrance(scene.state, Wish("signal", route.begin))
        if not found or found.advice.control:
            return advice
        owner = self._box.circuit[found.blame[-1]].owner
        for train in scene.trains_in([owner.name] if owner.kind == "section" else []):
            if train.name != self._train.name:
                return self._move_away(train, train.sections)
            return take_off(train, Phrase("keeps its own signal at stop", "houdt zijn eigen sein op stop"))
        return advice

    def _is_begun(self, route: Route) -> bool:
        return route in self._scene.held and self._panel.is_begun(self._scene, route)

    def _clear(self, zone: Collection[str], routes: Iterable[Route]) -> Advice | None:
        """Gets the other trains out of some sections, and frees some routes."""
        for other in self._others:
            if not other.sections.isdisjoint(zone) or (other.runs and not self._scene.path_of(other).isdisjoint(zone)):
                return self._move_away(other, zone)
        return next(filter(None, (self._free(route, zone) for route in routes)), None)

    def _free(self, route: Route, zone: Collection[str]) -> Advice | None:
        scene, called = self._scene, route_called(self._box, route)
        on_it = scene.trains_in(still_locked(scene, route))
        if self._is_begun(route):
            if self._box.station.signals[route.begin].block:
                return None
            on_it = [train for train in self._others if train.runs and route in train.routes]
            if self._panel.is_bound(scene, route):  # Its own train can free it without a seal.
                on_it += (train for train in self._others if scene.halts.signal_at(train.halt) == route.begin)
        elif route.by_lever:
            on_it = [train for train in on_it if train.runs or not train.sections <= {route.sections[-1]}]
        for train in on_it:
            if train.runs:
                return wait_until("{0} has cleared {1}", "{0} {1} heeft verlaten", train.called, called)
            if train.name != self._train.name:
                return self._move_away(train, {*zone, *route.sections})
        return self._panel.take_back(scene, route)

    def _move_away(self, other: Movement, zone: Collection[str]) -> Advice:
        scene, called = self._scene, other.called
        waiting = wait_until("{0} is out of the way", "{0} uit de weg is", called)
        if other.runs:
            return waiting
        if TRAFFIC in scene.picture.actors:
            words = Phrase(
                "first switch the traffic off, so that no more come",
                "zet eerst het verkeer uit, zodat er geen meer komen",
            )
            return tell(words, "traffic off", say("{0} is in the way", "{0} staat in de weg", called))
        if self._moves_others and (journey := self._way_aside(other, zone)):
            self.wanted = self.wanted.union(journey.routes)
            aside = replace(scene, wanted=self.wanted)
            advice = Leader(aside, other, journey, moves_others=False).advice()
            return after(say("{0} must go first", "{0} moet eerst weg", called), advice) if advice else waiting
        if running := next((train for train in scene.trains if train.runs), None):
            return wait_until("{0} stands", "{0} stilstaat", running.called)
        return take_off(other, Phrase("is in the way and cannot get out", "staat in de weg en kan niet weg"))

    def _way_aside(self, other: Movement, zone: Collection[str]) -> Journey | None:
        scene = self._scene
        routes, points = self._journey.routes, self._box.plan.points
        # All points count, however they lie now: throwing one for the other train must not change where that goes.
        mine = set(zone).union(*(points[name].sections for route in routes for name in route.needs))
        mine.update(*(zone_of(scene, route) for route in routes))
        barred = {name for train in scene.trains if train is not other for name in scene.path_of(train)}

        def is_aside(place: Place) -> bool:
            if isinstance(place, str):
                return not any(train.line == place for train in scene.picture.waiting)
            return place != other.halt and scene.halts.keeps_trains(place) and scene.halts.section_at(place) not in mine

        return plan_journey(scene, other, is_aside, barred)

    def _turn(self, turn: Turn) -> Advice | None:
        train = self._train
        if advice := self._keep_at(turn.at or train.halt):
            return advice
        if turn.at or not train.behind:
            return None
        behind = self._scene.sections_of(self._box.plan.plain_way(train.body[0].back))
        return self._clear(behind, ()) or tell(
            say("turn {0} back", "laat {0} keren", train.called), f"reverse {train.name}"
        )

    def _keep_at(self, halt: Heading | None) -> Advice | None:
        """Takes back a route that would lead the train on from where it is to stop."""
        onward = next(filter(self._is_begun, self._scene.halts.routes_from(halt)), None)
        return self._panel.take_back(self._scene, onward) if onward else None

    def _why_it_stands(self, routes: list[Route]) -> Advice | None:
        if self._train.runs or not routes:
            return None
        advice = self._scene.towards(self._box.signals[routes[0].begin].off)
        return advice and self._unless_in_vain(advice, routes[0])
