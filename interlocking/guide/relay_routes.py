"""Freeing the routes that relays hold: by cancelling, by waiting, or with the sealed emergency release."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.explain.advice import Advice, say
from interlocking.explain.remedies.controls import press, sealed
from interlocking.explain.remedies.goals import control_names
from interlocking.explain.remedies.model import Task
from interlocking.explain.remedies.routes import release_task, timed_release
from interlocking.explain.remedies.sentences import advice_of
from interlocking.guide.interface import Chore, When
from interlocking.guide.scene import Scene
from interlocking.guide.words import route_called
from interlocking.routes.model import Route
from interlocking.rules.cancelling import stuck
from interlocking.rules.emergency import EMERGENCY, PLATE
from interlocking.rules.passages import way_of
from interlocking.simulation.hands import Hands


def left_behind(scene: Scene) -> Iterator[Chore]:
    """Gives what frees each route that is no longer set, and that no train is on."""
    box = scene.box
    for route in (route for route in scene.held if not route.by_lever and not scene[box.routes[route].set]):
        if _frees_by_time(scene, route):
            when = When.TO_COME_TO_REST
        elif scene.is_empty(still_locked(scene, route)) and not scene[box.signals[route.begin].active]:
            when = When.BEHIND_A_TRAIN if scene.sees_trains else When.TO_COME_TO_REST
        else:
            continue
        if advice := release(scene, route):
            yield Chore(when, advice)


def still_locked(scene: Scene, route: Route) -> list[str]:
    """Gives the sections that a train must leave for a route to free by itself."""
    box, relays = scene.box, scene.box.routes[route]
    stages = (stage for index, stage in enumerate(box.stages[route]) if scene[relays.lock(index)])
    locked = [visit.section for stage in stages for visit in stage.visits]
    if scene[box.stranded(route)]:
        locked += way_of(box, route)
    return [*locked, route.sections[-1]] if scene[box.recalled(route)] else locked


def release(scene: Scene, route: Route) -> Advice | None:
    """Frees a route that no train is going to free, and that its own signal cannot cancel if it is set."""
    box, relays = scene.box, scene.box.routes[route]
    locked = still_locked(scene, route)
    is_lost = scene[stuck(box, route)] and not scene.trains_in(locked)
    if scene[relays.set] or _frees_by_time(scene, route) or scene.is_clearing(locked) or is_lost:
        return scene.towards(~relays.held)
    if not box.has_emergency_release(route.begin):
        return None
    situation = say("nothing else frees {0}", "niets anders maakt {0} vrij", route_called(box, route))
    return advice_of(situation, _emergency_task(scene, route.begin))


def _emergency_task(scene: Scene, signal: str) -> Task:
    box = scene.box
    if signal not in box.worked_signals:
        return sealed(release_task(scene.state, signal))
    if not scene[EMERGENCY]:
        return sealed(press(EMERGENCY, f'"{PLATE}"'))
    button = box.one(Hands).chooses_for_release(box, signal)
    return press(button, control_names(box)[button.name])


def _frees_by_time(scene: Scene, route: Route) -> bool:
    return bool(timed_release(scene.state, route)) or scene.box.routes[route].stood.name in scene.state.time_left
