"""The guidance of a frame as a whole."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.explain.advice import Advice, say
from interlocking.explain.remedies.sentences import advice_of
from interlocking.guide.chores import let_rest
from interlocking.guide.interface import Chore, PanelGuidance, When
from interlocking.guide.relay_routes import release
from interlocking.guide.scene import Scene
from interlocking.guide.words import route_called, wait_until
from interlocking.panels.frame.contacts import NORMAL
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.guidance.blocks import BlockAdvice
from interlocking.panels.frame.guidance.routes import RouteAdvice
from interlocking.panels.frame.locking import disagree
from interlocking.panels.frame.model import Lever, LeverKind, Throw
from interlocking.panels.frame.remedies.moves import move, shaft_notch
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route


class FrameGuidance(PanelGuidance):
    def __init__(self, frame: Frame) -> None:
        self._frame, self._locking = frame, frame.locking

    def held_buttons(self, box: Box) -> Collection[Contact]:
        frame = self._frame
        return [
            *(lever.emergency for lever in frame.levers.values()),
            *(each.button for each in frame.windows.values()),
        ]

    def last_resorts(self, box: Box) -> Collection[Contact]:
        return [
            *(each.emergency for each in self._frame.levers.values()),
            *(each.emergency for each in self._frame.blocks.values()),
        ]

    def rivals(self, box: Box, route: Route) -> Collection[Route]:
        """Gives those that conflict with it, and those of the same levers or of levers that they exclude."""
        locking = self._locking
        own = [*locking.holders(route), *locking.clearers(route)] if route.by_lever else []
        barred = (other for throw in own for other in (*locking.lever_of(throw).throws, *locking.excludes[throw]))
        return {*box.table.conflicts[route], *(other for throw in barred for other in locking.serves[throw])} - {route}

    def is_begun(self, scene: Scene, route: Route) -> bool:
        if not route.by_lever:
            return super().is_begun(scene, route)
        routes = RouteAdvice(scene, self._frame)
        return not routes.is_spent(route) and not routes.is_in_use(route)

    def is_bound(self, scene: Scene, route: Route) -> bool:
        return route.by_lever and RouteAdvice(scene, self._frame).is_bound(route)

    def make_way(self, scene: Scene, route: Route) -> Advice | None:
        if route.line and route.line in self._frame.consents and scene.picture.far_ends[route.line].told != "rests":
            return let_rest(scene, route.line)
        return None

    def set_route(self, scene: Scene, route: Route) -> Advice | None:
        routes = RouteAdvice(scene, self._frame)
        return routes.unless_under_a_train(routes.set_route(route)) if route.by_lever else None

    def take_back(self, scene: Scene, route: Route) -> Advice | None:
        return RouteAdvice(scene, self._frame).put_back(route) if route.by_lever else release(scene, route)

    def admit(self, scene: Scene, line: str) -> Advice | None:
        frame = self._frame
        if block := next((each for each in frame.settings.blocks.values() if each.line_in == line), None):
            return BlockAdvice(scene, frame, block).admit()
        throw = self._to_give(scene, line)
        if not throw or not scene[frame.consents[line].incoming("asks")]:
            return None
        routes, lever = RouteAdvice(scene, frame), self._locking.lever_of(throw)
        if any(scene[frame.at(each) & ~frame.levers[lever.name].spent] for each in lever.throws):
            return wait_until("the other box has sent its train", "de andere post zijn trein heeft gestuurd")
        if route := next(iter(self.keeps_out(scene, line)), None):
            return wait_until("{0} has freed", "{0} is vrijgekomen", route_called(scene.box, route))
        return routes.unless_under_a_train(
            routes.set_points(self._locking.points[throw]) or scene.towards(frame.at(throw))
        )

    def keeps_out(self, scene: Scene, line: str) -> Collection[Route]:
        if not (throw := self._to_give(scene, line)):
            return ()
        barred, points = self._locking.bars[throw], self._locking.points[throw]
        return [route for route in scene.held if route in barred or disagree(route.needs, points)]

    def _to_give(self, scene: Scene, line: str) -> Throw | None:
        """Gives the throw for the consent on a line, unless that has been given."""
        throws = [throw for throw in self._locking.serves if throw.gives == line]
        return None if any(scene[self._frame.at(throw)] for throw in throws) else next(iter(throws), None)

    def chores(self, scene: Scene) -> Iterator[Chore]:
        frame = self._frame
        for lever in self._locking.levers.values():
            if not lever.buttons and scene[frame.levers[lever.name].astray]:
                yield Chore(When.AT_ONCE, self._into_step(scene, lever))
        yield from self._routes(scene)
        for block in frame.settings.blocks.values():
            yield from BlockAdvice(scene, frame, block).chores()
        for lever in self._locking.levers.values():
            yield from self._lever(scene, lever)

    def _into_step(self, scene: Scene, lever: Lever) -> Advice:
        frame = self._frame
        if shaft_notch(frame, scene.state, lever) and (advice := scene.towards(frame.levers[lever.name].in_step)):
            return advice
        # Its point lies neither way, and follows the lever's first move.
        other = next(each for each in frame.notches(lever) if each != frame.notch_of(lever, scene.state.is_up))
        return advice_of(
            say("point {0} lies neither way", "wissel {0} ligt tussen twee standen", lever.works),
            move(frame, lever, other.name),
        )

    def _routes(self, scene: Scene) -> Iterator[Chore]:
        routes = RouteAdvice(scene, self._frame)
        held = [route for route in scene.held if route.by_lever]
        in_use = [route for route in held if routes.is_in_use(route)]
        yield from (Chore(When.BEHIND_A_TRAIN, advice) for advice in map(routes.save_the_seal, in_use) if advice)
        expected = [route for route in held if not routes.is_spent(route) and scene.expects(route)]
        for route in (route for route in held if route not in in_use):
            if route in expected and (route in scene.wanted or scene.is_signalled(route) or routes.is_bound(route)):
                continue
            if any(
                each in (*in_use, *expected)
                for throw in routes.leaning_on(route)
                for each in self._locking.serves[throw]
            ):
                continue
            has_had_a_train = routes.is_spent(route) or any(
                not route.headings.isdisjoint(each.body) for each in scene.trains
            )
            is_meant = route in expected or (scene.is_signalled(route) and not has_had_a_train)
            if is_meant and not scene.sees_trains:
                continue
            if advice := routes.put_back(route):
                yield Chore(When.TO_COME_TO_REST if is_meant else When.BEHIND_A_TRAIN, advice)

    def _lever(self, scene: Scene, lever: Lever) -> Iterator[Chore]:
        """Gives what is to be done for a lever that holds no route."""
        frame = self._frame
        thrown = next((throw for throw in lever.throws if scene[frame.at(throw)]), None)
        when, advice = When.TO_COME_TO_REST, None
        if lever.kind is LeverKind.KEY:
            advice = scene.towards(frame.at(lever.throws[0]))
        elif not thrown:
            stands_at_30 = frame.has_coupling(lever) and frame.notch_of(lever, scene.state.is_up).angle
            advice = advice_of(None, move(frame, lever, NORMAL)) if stands_at_30 else None
        elif (
            lever.kind is not LeverKind.POINT and not self._locking.serves[thrown] and self._is_done_with(scene, thrown)
        ):
            if thrown.gives or lever.kind is LeverKind.BARRIER:
                when = When.BEHIND_A_TRAIN
            advice = scene.towards(~frame.at(thrown))
        if advice:
            yield Chore(when, advice)

    def _is_done_with(self, scene: Scene, throw: Throw) -> bool:
        frame, lever, box = self._frame, self._locking.lever_of(throw), scene.box
        if lever.kind is LeverKind.LOCK:
            return scene.is_empty(box.plan.points[lever.works].sections)
        if throw.distant:
            return not scene[box.signals[box.station.distants[throw.distant]].off]
        if throw.gives and not scene[frame.levers[lever.name].spent]:
            return False
        is_needed = lever.kind is LeverKind.BARRIER and self._needs_barriers(scene, lever)
        return not is_needed and scene[frame.lever_needs[lever.name, NORMAL]]

    def _needs_barriers(self, scene: Scene, lever: Lever) -> bool:
        plan = scene.box.plan
        legs = (leg for node in plan.nodes_named(NodeKind.CROSSING, lever.works) for leg in node.legs)
        return any(lever.works in route.crossings for route in scene.wanted) or any(
            train.runs for train in scene.trains_in(scene.sections_of(legs))
        )
