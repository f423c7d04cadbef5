"""All that holds for the whole box now and needs the operator. Nothing here remembers, so nothing can be stale."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import any_of
from interlocking.explain.advice import Banner, Phrase
from interlocking.explain.causes import State
from interlocking.explain.hindrances import remedy
from interlocking.explain.remedies.power import NO_POWER, SWITCH_ON
from interlocking.explain.remedies.routes import dark, timed_release
from interlocking.explain.remedies.sentences import advice_of, told
from interlocking.explain.words import Words
from interlocking.routes.model import Route
from interlocking.rules.lamp_proving import lit_signals
from interlocking.rules.recovery import AWAKE, RECOVERED

__all__ = ["Banner", "banners"]

_LEVELS = ("alarm", "wait", "note")


def banners(state: State) -> list[Banner]:
    """Gives them with the most urgent first."""
    if not state.powered:
        return [Banner("power", "alarm", advice_of(NO_POWER.words, SWITCH_ON))]
    if not state[AWAKE]:
        return []
    of_facets = (banner for words in state.box.each(Words) for banner in words.banners(state))
    distinct: dict[Phrase, Banner] = {}
    for banner in (*_of_the_box(state), *of_facets, *_of_routes(state), *_of_lamps(state)):
        distinct.setdefault(banner.advice.words, banner)
    return sorted(distinct.values(), key=lambda banner: (banner.key != "recovery", _LEVELS.index(banner.level)))


def _of_the_box(state: State) -> Iterator[Banner]:
    if advice := remedy(state, RECOVERED):
        yield Banner("recovery", "alarm" if advice.control else "wait", advice)
    for doubt in dict.fromkeys(doubt for doubts in state.box.doubts.values() for doubt in doubts):
        if advice := remedy(state, ~doubt):
            yield Banner(doubt.name, "alarm", advice)


def _of_routes(state: State) -> Iterator[Banner]:
    box = state.box
    for route, relays in box.relay_routes.items():
        if not state[relays.held] or state[relays.set]:
            continue
        key = f"route {route.id}"
        if option := timed_release(state, route):
            # Every train leaves a route in doubt for a moment, but only a dip starts its time.
            if option.task and option.task.aside:
                yield Banner(key, "wait", told(option))
        elif _is_amiss(state, route) and (advice := remedy(state, ~relays.held)):
            yield Banner(key, "alarm" if advice.control else "wait", advice)


def _is_amiss(state: State, route: Route) -> bool:
    """Gives whether a route is kept since a power cut, or has lost its train."""
    box, relays = state.box, state.box.routes[route]
    locked = (stage.detector for at, stage in enumerate(box.stages[route]) if state[relays.lock(at)])
    lost = any_of(box.sections[name].lost for name in locked if name)
    return state[relays.stranded | box.recalled(route) & box.all_vacant(route.sections[-1:]) | lost]


def _of_lamps(state: State) -> Iterator[Banner]:
    for name, signal in lit_signals(state.box).items():
        if state[signal.dark]:
            yield Banner(f"dark {name}", "alarm", told(dark(name)))
