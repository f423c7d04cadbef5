"""All that holds for the whole box now and needs the operator. Nothing here remembers, so nothing can be stale."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import Contact
from interlocking.explain.advice import Banner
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
    by_key: dict[str, Banner] = {}
    for banner in (*_of_the_box(state), *of_facets, *_of_routes(state), *_of_lamps(state)):
        by_key.setdefault(banner.key, banner)
    by_words = {banner.advice.words: banner for banner in reversed(by_key.values())}
    distinct = (banner for banner in by_key.values() if by_words[banner.advice.words] is banner)
    return sorted(distinct, key=lambda banner: (banner.key != "recovery", _LEVELS.index(banner.level)))


def _of_the_box(state: State) -> Iterator[Banner]:
    if advice := remedy(state, RECOVERED):
        yield Banner("recovery", "alarm" if advice.control else "wait", advice)
    for doubt in dict.fromkeys(doubt for doubts in state.box.doubts.values() for doubt in doubts):
        if advice := remedy(state, ~doubt):
            yield Banner(doubt.name, "alarm", advice)


def _of_routes(state: State) -> Iterator[Banner]:
    for route, relays in state.box.relay_routes.items():
        if not state[relays.held] or state[relays.set]:
            continue
        key = f"route {route.id}"
        is_amiss = state[relays.stranded] or _has_lost_its_train(state, route)
        if option := timed_release(state, route):
            if is_amiss or not _may_be_a_train(state, route):
                yield Banner(key, "wait", told(option))
        elif is_amiss and (advice := remedy(state, ~relays.held)):
            yield Banner(key, "alarm" if advice.control else "wait", advice)


def _may_be_a_train(state: State, route: Route) -> bool:
    """Gives whether a route only waits to see that what has entered it is no dip, as it does for every train."""
    doubted: Contact = state.box.routes[route].doubted
    return (
        doubted.name in state.box.circuit
        and state[doubted]
        and not state.seconds_left(state.box.routes[route].released)
    )


def _has_lost_its_train(state: State, route: Route) -> bool:
    box, stages = state.box, enumerate(state.box.stages[route])
    locked = (stage.detector for at, stage in stages if stage.detector and state[box.routes[route].lock(at)])
    return any(state[box.sections[name].lost] for name in locked)


def _of_lamps(state: State) -> Iterator[Banner]:
    for name, signal in lit_signals(state.box).items():
        if state[signal.dark]:
            yield Banner(f"dark {name}", "alarm", told(dark(name)))
