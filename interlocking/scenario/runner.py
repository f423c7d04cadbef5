"""Plays a scenario in simulated time."""

from dataclasses import replace
from functools import partial

from interlocking.explain.observer import Observer
from interlocking.scenario.model import Failure, Scenario
from interlocking.simulation.rig import Rig


def run_scenario(scenario: Scenario, rig: Rig) -> Failure | None:
    """Gives the first `expect` that failed. The rig is left as it was at that moment."""
    for request in scenario.play(rig):
        if isinstance(request, Failure):
            return request
        rig.wait(request)
    return None


def run_observed(scenario: Scenario, rig: Rig) -> tuple[Failure | None, Observer]:
    observer = observe(rig)
    return play_observed(scenario, rig, observer), observer


def observe(rig: Rig) -> Observer:
    observer = Observer(rig.box, rig.scan.state)
    rig.watchers.append(partial(_follow, rig, observer))
    return observer


def play_observed(scenario: Scenario, rig: Rig, observer: Observer) -> Failure | None:
    """Plays a scenario, and gives its failure. A failure names the last refusal too, which is often its cause."""
    failure = run_scenario(scenario, rig)
    _follow(rig, observer, rig.now, [])
    if failure and observer.refusals:
        return replace(failure, reasons=(*failure.reasons, f"last refusal: {observer.refusals[-1]}"))
    return failure


def _follow(rig: Rig, observer: Observer, now: int, changed: list[int]) -> None:
    while rig.world.events:
        observer.hear(rig.world.events.popleft())
    observer.see(now, changed, rig.scan.timers(now), rig.scan.powered)
