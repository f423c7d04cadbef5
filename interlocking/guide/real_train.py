"""Follows a real train by what the signals and the track circuits show of it."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.box import Box
from interlocking.explain.advice import Advice, say
from interlocking.guide.halts import halts_of
from interlocking.guide.interface import PanelGuidance
from interlocking.guide.planning import Place, Turn, plan_journey
from interlocking.guide.scene import Movement, Scene
from interlocking.guide.words import after, tell
from interlocking.plan.model import Heading
from interlocking.routes.model import Route
from interlocking.simulation.train import SHORTEST


class RealTrain:
    def __init__(self, box: Box, halt: Heading) -> None:
        self._box, self._halts = box, halts_of(box)
        self._halt: Heading | None = halt
        self._cleared: Route | None = None
        """The route for which its signal was last seen off."""
        self._entered: Route | None = None

    def put_into(self, scene: Scene, is_goal: Callable[[Scene, Place], bool]) -> Scene:
        """Adds the train to a scene, unless it has left. It is taken to turn back as soon as it should."""
        self._follow(scene)
        train = self._movement(scene)
        journey = plan_journey(scene, train, lambda place: is_goal(scene, place))
        if journey and journey.moves[:1] == (Turn(None),):
            self._halt, self._entered = train.behind, None
            train = self._movement(scene)
        return scene.with_train(train) if self._halt or train.runs else scene

    def drive(self, scene: Scene, train: Movement) -> Advice | None:
        """Says to drive the train, once all is set for it. Where nothing sees it pass, the hand tells of that."""
        route = self._cleared
        if not route:
            return None
        if route.by_lever and not self._seen_in(route):
            en, nl = (
                "first drive the train past signal {0} to the end of its route",
                "rijd de trein eerst voorbij sein {0} tot het einde van zijn rijweg",
            )
            advice = self._box.one(PanelGuidance).take_back(scene, route)
            return advice and after(say(en, nl, route.begin), advice)
        return tell(say("drive the train past signal {0}", "rijd de trein voorbij sein {0}", route.begin))

    def _seen_in(self, route: Route) -> tuple[str, ...]:
        return tuple(filter(self._box.station.detected, route.sections))

    def _follow(self, scene: Scene) -> None:
        box, route = self._box, self._cleared
        if route and not scene[box.signals[route.begin].off]:
            was_cancelled = not route.by_lever and scene[box.routes[route].cancelled]
            if self._seen_in(route) and scene[box.all_vacant(self._seen_in(route))] and route not in scene.held:
                self._cleared = None
            elif not was_cancelled and not scene[box.routes[route].set]:
                self._halt, self._entered, self._cleared = self._halts.ends[route], route, None
        for each in self._halts.routes_from(self._halt):
            if scene[box.routes[each].set & box.signals[each.begin].off]:
                self._cleared = each

    def _movement(self, scene: Scene) -> Movement:
        halt, route = self._halt, self._entered
        berth = self._halts.section_at(halt) if halt else None
        on_the_way = (name for name in (self._seen_in(route) if route else ()) if name != berth)
        under = {name for name in on_the_way if not scene[self._box.sections[name].vacant]}
        if not under:
            self._entered = None if halt else route
        return Movement(
            name="",
            length=SHORTEST,
            body=(halt,) if halt else (),
            sections=frozenset(filter(None, (*under, berth))),
            way=(halt,) if halt else (),
            halt=halt,
            line=route.line if route and not halt else None,
            behind=self._halts.after_turning(halt, SHORTEST) if halt else None,
            runs=bool(under or self._cleared),
        )
