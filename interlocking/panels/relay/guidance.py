"""Leading someone through the keys and buttons of a relay panel."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import all_of
from interlocking.explain.advice import Advice, Phrase, say
from interlocking.explain.remedies.routes import grantable
from interlocking.explain.remedies.sentences import advice_of
from interlocking.explain.remedies.track import key_task
from interlocking.guide.interface import Chore, PanelGuidance, When
from interlocking.guide.relay_routes import release
from interlocking.guide.scene import Scene
from interlocking.guide.words import for_route, route_called
from interlocking.panels.relay import remote
from interlocking.panels.relay.controls import Controls
from interlocking.panels.relay.presses import Presses
from interlocking.routes.model import Route


class RelayGuidance(PanelGuidance):
    def __init__(self, controls: Controls) -> None:
        self._controls, self._presses = controls, Presses(controls)

    def can_be_asked_for(self, box: Box, route: Route) -> bool:
        """Gives False for an alternative that a panel which finds its own way takes only if the first is locked."""
        return not self._finds_its_way(box, route) or route is box.table.between(route.begin, route.end)[0]

    def _finds_its_way(self, box: Box, route: Route) -> bool:
        return self._controls.points_run_by_themselves and route.begin in box.worked_signals

    def set_route(self, scene: Scene, route: Route) -> Advice | None:
        box = scene.box
        if scene.is_signalled(route):
            advice = scene.towards(box.signals[route.begin].off)
            return advice if advice and advice.control else None
        if not self._finds_its_way(box, route) and (advice := self._throw_points(scene, route)):
            return advice
        if route.begin not in box.worked_signals:
            return scene.towards(box.routes[route].granted)
        if not scene[needs := grantable(box, route, on_sight=False)]:
            return scene.towards(needs) or scene.no_help(route)
        return for_route(box, route, self._presses.to_set(scene.state, route, ""))

    def _throw_points(self, scene: Scene, route: Route) -> Advice | None:
        box = scene.box
        for name, lie in route.needs.items():
            point = box.points[name]
            if scene[~point.ordered(lie) & point.free & ~point.key(lie)] and box.station.points[name].has_key:
                return for_route(box, route, key_task(box, name, lie))
        return scene.towards(all_of(box.points[name].ordered(lie) for name, lie in route.needs.items()))

    def take_back(self, scene: Scene, route: Route) -> Advice | None:
        box = scene.box
        if route.begin not in box.worked_signals or not scene[box.routes[route].set | box.automatic(route)]:
            return release(scene, route)
        situation = say("{0} must go", "{0} moet weg", route_called(box, route))
        return advice_of(situation, self._presses.to_cancel(scene.state, route.begin))

    def chores(self, scene: Scene) -> Iterator[Chore]:
        box = scene.box
        if box.station.remote_control and (
            advice := scene.towards(~remote.IN_CONTROL) or scene.towards(~remote.PLACING)
        ):
            yield Chore(When.AT_ONCE, advice)
        for route in (each for each in scene.held if each.begin in box.worked_signals and scene[box.routes[each].set]):
            is_idle = scene.sees_trains and not scene.expects(route)
            if (is_idle or scene[box.signals[route.begin].tripped]) and (advice := self.take_back(scene, route)):
                yield Chore(When.TO_COME_TO_REST, advice)
        if self._controls.has_end_buttons:
            yield from self._knobs(scene)
        yield from self._keys(scene)

    def _knobs(self, scene: Scene) -> Iterator[Chore]:
        for name, signal in scene.box.worked_signals.items():
            if scene[signal.active]:
                continue
            when = When.TO_COME_TO_REST if scene[signal.selected] else When.BEHIND_A_TRAIN
            if (turned := self._presses.turned(scene.state, name)) is not None:
                yield Chore(when, advice_of(None, self._presses.turn_back(name, turned)))
            elif scene[signal.selected]:
                begun = Phrase("a route was begun and not ended", "een rijweg is begonnen en niet afgemaakt")
                yield Chore(when, advice_of(begun, self._presses.to_cancel(scene.state, name)))

    def _keys(self, scene: Scene) -> Iterator[Chore]:
        """Gives the keys that would keep a point from running by itself, or throw it later by surprise."""
        box = scene.box
        for name, point in box.points.items():
            if not (key := scene.key_of(name)) or name in box.station.locked_points:
                continue
            if self._controls.points_run_by_themselves or box.station.points[name].prefers:
                yield Chore(When.AFTER_A_JOURNEY, advice_of(None, key_task(box, name, key, closed=False)))
            elif scene[point.ordered(key.other)]:
                astray = say("point {0} has not followed its key", "wissel {0} is zijn sleutel niet gevolgd", name)
                yield Chore(When.TO_COME_TO_REST, advice_of(astray, key_task(box, name, key.other)))
