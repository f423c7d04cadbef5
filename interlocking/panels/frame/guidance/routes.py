"""Setting a route at a frame, and putting it back."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import Contact, all_of
from interlocking.explain.advice import Advice, LeverMove, Touch, say
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import sealed
from interlocking.explain.remedies.model import Task
from interlocking.explain.remedies.sentences import advice_of
from interlocking.guide.scene import Scene
from interlocking.guide.words import for_route, route_called, wait_until
from interlocking.panels.frame.contacts import FULL, NORMAL
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.guidance.blocks import BlockAdvice
from interlocking.panels.frame.locking import entry_routes
from interlocking.panels.frame.model import Lever, LeverKind, Throw
from interlocking.panels.frame.remedies.moves import lever_name, move, move_back_to_45
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Positions, Route


class RouteAdvice:
    def __init__(self, scene: Scene, frame: Frame) -> None:
        self._scene, self._frame, self._locking = scene, frame, frame.locking

    def _is_up(self, contact: Contact) -> bool:
        return contact.name in self._scene.box.circuit and self._scene[contact]

    def is_spent(self, route: Route) -> bool:
        """Gives whether its levers must go back before its signal can clear again."""
        frame = self._frame
        cut = (frame.levers[throw.lever].cut for throw in self._locking.clearers(route))
        is_taken = route.id in self._scene.picture.routes_taken
        return is_taken or any(map(self._is_up, (frame.route_locks[route].used, *cut)))

    def is_bound(self, route: Route) -> bool:
        return self._is_up(self._frame.route_locks[route].awaiting)

    def is_in_use(self, route: Route) -> bool:
        """Gives whether a train is on a route's points, or must still free it or strike its treadle."""
        scene, plan = self._scene, self._scene.box.plan
        has_berth = not route.line and plan.sections[route.sections[-1]].plain
        before_berth = route.sections[:-1] if has_berth else route.sections
        if not scene.sees_trains and not scene.is_empty(before_berth):
            return True
        on_it = [train for train in scene.trains if not route.headings.isdisjoint(train.body)]
        if any(not train.sections.isdisjoint(before_berth) for train in on_it):
            return True
        if not any(train.runs for train in on_it):
            return False
        return self.is_bound(route) or any(block.awaits_treadle() for block in self._blocks_entered_by(route))

    def save_the_seal(self, route: Route) -> Advice | None:
        """Clears a signal again that was put back behind a train which has yet to strike its treadle."""
        scene, plan = self._scene, self._scene.box.plan
        if scene[self._frame.worked(route)] or not any(
            each.awaits_treadle() for each in self._blocks_entered_by(route)
        ):
            return None
        on_it = (train for train in scene.trains if train.runs and train.body and train.body[-1] in route.headings)
        if not any(plan.marks_on(train.way, NodeKind.TREADLE) for train in on_it):
            return None
        situation = say("the train has yet to strike the treadle", "de trein moet het pedaal nog berijden")
        advice = scene.towards(scene.box.routes[route].granted, situation)
        is_the_signal = advice and isinstance(advice.control, LeverMove) and advice.control.notch != NORMAL
        return advice if is_the_signal else None

    def unless_under_a_train(self, advice: Advice | None) -> Advice | None:
        """Gives a wait in place of a move that the locking allows, though a train still relies on that lever."""
        if not advice or not isinstance(advice.control, LeverMove):
            return advice
        scene, lever = self._scene, self._locking.levers[advice.control.lever]
        routes = (route for throw in lever.throws for route in self._locking.serves.get(throw, ()))
        in_use = [route for route in routes if route in scene.held and self.is_in_use(route)]
        on_it = scene.trains_in(scene.box.plan.points[lever.works].sections) if lever.kind is LeverKind.POINT else []
        if in_use and advice.control.notch == NORMAL:
            return wait_until("{0} has freed", "{0} is vrijgekomen", route_called(scene.box, in_use[0]))
        return (
            wait_until("{0} is off point {1}", "{0} van wissel {1} af is", on_it[0].called, lever.works)
            if on_it
            else advice
        )

    def _blocks_entered_by(self, route: Route) -> Iterator[BlockAdvice]:
        for block in self._frame.settings.blocks.values():
            if route in entry_routes(self._scene.box.plan, self._locking.table, block):
                yield BlockAdvice(self._scene, self._frame, block)

    def set_route(self, route: Route) -> Advice | None:
        """Gives the next of all that a route takes: points, barriers, the block, handle, signal and distant."""
        scene, locking = self._scene, self._locking
        if route in scene.held and self.is_spent(route):
            return self.put_back(route)
        if scene.is_signalled(route):
            return self._clear_distant(route)
        if scene[self._frame.worked(route)]:
            return self._put_to_stop(route)
        holder, clearer = (self._usable(each) for each in (locking.holders(route), locking.clearers(route)))
        return next(filter(None, self._steps(route, holder, clearer)), None) or scene.no_help(route)

    def _steps(self, route: Route, holder: Throw, clearer: Throw) -> Iterator[Advice | None]:
        scene, frame, locking = self._scene, self._frame, self._locking
        for needed in (*locking.needs[holder], *locking.needs[clearer]):
            wanted = next((each for each in locking.serves[needed] if each in scene.wanted), None)
            if wanted and wanted is not route and not scene[frame.at(needed)]:
                yield self.set_route(wanted)
        yield self.set_points({**route.needs, **locking.points[holder], **locking.points[clearer]}, route)
        yield from (scene.towards(frame.barriers[lever.works].closed) for lever in locking.barriers(route))
        for block in frame.settings.blocks.values():
            if route.line and route.line == block.line_out:
                yield BlockAdvice(scene, frame, block).ask()
        for throw in dict.fromkeys((holder, clearer)):
            yield self._told_for(route, scene.towards(frame.holds(throw, route)), throw)
        yield self._told_for(route, scene.towards(scene.box.routes[route].granted), clearer)

    def _told_for(self, route: Route, advice: Advice | None, throw: Throw) -> Advice | None:
        """Says what a move is for, if it is the throw itself and nothing has been in its way."""
        control = advice and advice.control
        if isinstance(control, LeverMove) and control.lever == throw.lever and control.notch.startswith(throw.side):
            lever = self._locking.lever_of(throw)
            return for_route(self._scene.box, route, move(self._frame, lever, control.notch))
        return advice

    def set_points(self, needs: Positions, route: Route | None = None) -> Advice | None:
        scene, frame, points = self._scene, self._frame, self._scene.box.points
        for name, position in needs.items():
            lever = self._locking.point_levers[name]
            if advice := scene.towards(frame.rods[name].put(position)):
                is_plain = route and advice.control == LeverMove(lever.name, position)
                return for_route(scene.box, route, move(frame, lever, position.value)) if route and is_plain else advice
        return scene.towards(all_of(points[name].lies(position) for name, position in needs.items()))

    def _usable(self, throws: list[Throw]) -> Throw:
        """Picks of several for one route the one that is thrown, or else the first that fits the whole journey."""
        scene, frame, locking = self._scene, self._frame, self._locking

        def fits(needed: Throw) -> bool:
            routes = locking.serves[needed]
            return scene[frame.at(needed)] or not routes or not scene.wanted.isdisjoint(routes)

        fitting = (throw for throw in throws if all(map(fits, locking.needs[throw])))
        return next((throw for throw in throws if scene[frame.at(throw)]), None) or next(fitting, throws[0])

    def _clear_distant(self, route: Route) -> Advice | None:
        frame = self._frame
        for throw in self._distants_of(route.begin):
            if self._scene[~frame.at(throw) & frame.lever_needs[throw.lever, throw.side]]:
                purpose = say("for distant signal {0}", "voor voorsein {0}", throw.distant or "")
                return advice_of(purpose, move(frame, self._locking.lever_of(throw), throw.side.value))
        return None

    def _distants_of(self, signal: str) -> list[Throw]:
        distants, serves = self._scene.box.station.distants, self._locking.serves
        return [throw for throw in serves if not serves[throw] and distants.get(throw.distant or "") == signal]

    def _thrown_for(self, route: Route) -> list[Throw]:
        throws = (*self._locking.clearers(route), *self._locking.handles(route))
        return [throw for throw in throws if self._scene[self._frame.holds(throw, route)]]

    def leaning_on(self, route: Route) -> list[Throw]:
        """Gives the thrown levers that need one of a route's."""
        own = self._thrown_for(route)
        needing = (other for other, needed in self._locking.needs.items() if not set(own).isdisjoint(needed))
        return [other for other in needing if other not in own and self._scene[self._frame.at(other)]]

    def _put_to_stop(self, route: Route) -> Advice:
        throw = self._thrown_for(route)[0]
        lever = self._locking.lever_of(throw)
        task = (
            move_back_to_45(self._frame, lever, throw.side.value)
            if lever.is_signal_knob
            else move(self._frame, lever, NORMAL)
        )
        return advice_of(
            say("{0} must be worked anew", "{0} moet opnieuw bediend worden", names.signal(route.begin)), task
        )

    def put_back(self, route: Route) -> Advice | None:
        """Gives the next lever to go back: the distant's, the signal's, and then the handle."""
        scene, frame, locking = self._scene, self._frame, self._locking
        leaning = self.leaning_on(route)
        for other in leaning:
            if first := next((each for each in locking.serves[other] if scene[frame.holds(other, each)]), None):
                return self.put_back(first)
        distants = (throw for throw in self._distants_of(route.begin) if scene[frame.at(throw)])
        if not (throw := next(iter((*leaning, *distants, *self._thrown_for(route))), None)):
            return None
        lever, called = locking.lever_of(throw), route_called(scene.box, route)
        purpose = say("to free {0}", "om {0} vrij te maken", called)
        if lever.is_signal_lever or not locking.serves[throw] or not self.is_bound(route):
            is_free = lever.is_signal_lever or lever.is_signal_knob or scene[frame.lever_needs[lever.name, NORMAL]]
            return advice_of(purpose, move(frame, lever, NORMAL)) if is_free else scene.towards(~frame.at(throw))
        if scene.is_clearing(route.sections):
            return wait_until("{0} has freed", "{0} is vrijgekomen", called)
        if lever.is_signal_knob and scene[frame.levers[lever.name].closed(FULL)]:
            return advice_of(purpose, move_back_to_45(frame, lever, throw.side.value))
        return advice_of(say("no train will free {0}", "geen trein zal {0} vrijmaken", called), self._by_force(lever))

    def _by_force(self, lever: Lever) -> Task:
        button = self._frame.levers[lever.name].emergency
        if self._scene[button]:
            return move(self._frame, lever, NORMAL)
        words = say("press the emergency button of {0}", "druk op de noodknop van {0}", lever_name(self._frame, lever))
        return sealed(Task(words, Touch(button.name)))
