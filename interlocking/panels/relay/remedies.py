"""What helps when a relay panel refuses something."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import ALWAYS, Contact, any_of, none_of
from interlocking.circuits.model import InputRole
from interlocking.equipment.stop.contacts import StopRelays
from interlocking.equipment.stop.relays import stops_for
from interlocking.equipment.stop.remedies import hold_remedies
from interlocking.equipment.stop.table import StopButton
from interlocking.explain.advice import Phrase, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import fitting_of, put
from interlocking.explain.remedies.model import (
    NO_HELP,
    NOTHING_NEEDED,
    Goal,
    Obstacle,
    Option,
    Remedy,
    Weight,
    fact,
    fixed,
)
from interlocking.explain.remedies.routes import grantable, is_only_on_sight
from interlocking.explain.remedies.track import key_task
from interlocking.explain.remedies.trains import is_train_before
from interlocking.panels.relay import remote
from interlocking.panels.relay.controls import Controls
from interlocking.panels.relay.presses import Presses
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.attempts import Wish
from interlocking.rules.fittings import Selector

_ONLY_ON_SIGHT = Obstacle(Phrase("that route may only be set on sight", "die rijweg mag alleen op zicht"))


class RelayRemedies:
    def __init__(self, controls: Controls) -> None:
        self._controls, self._presses = controls, Presses(controls)

    def remedies(self, box: Box) -> Iterator[Remedy]:
        for name in box.worked_signals:
            for route in box.table.starting_at(name):
                yield box.routes[route].granted, partial(self._ask, route)
            for contact in self._controls.signal_actions(box, name).values():
                yield contact, partial(self._work_knob, name, contact)
                if box.circuit.inputs[contact.name].role is InputRole.SWITCH:
                    turned = fact(self._presses.knob(name), "is turned", "is gedraaid", weight=Weight.SYMPTOM)
                    yield fixed(~contact, Option(turned, task=self._presses.turn_back(name, contact)))
        yield from hold_remedies(box)
        if box.station.remote_control:
            yield ~remote.IN_CONTROL, _take_control
            yield ~remote.PLACING, _place_keys
            yield fixed(remote.IN_CONTROL)

    def _ask(self, route: Route, state: State) -> Iterator[Option]:
        task = self._presses.to_set(state, route, "")
        yield self._beyond_panel(state.box, route) or Option(needs=(grantable(state.box, route, False),), task=task)

    def _beyond_panel(self, box: Box, route: Route) -> Option | None:
        """Gives the obstacle for a route that is only on sight, if its signal's button cannot ask for that."""
        can_choose = self._controls.signal_actions(box, route.begin) or box.only_on_sight(route.begin) is ALWAYS
        return Option(_ONLY_ON_SIGHT, task=NO_HELP) if route.on_sight_only and not can_choose else None

    def _work_knob(self, signal: str, contact: Contact, state: State) -> Iterator[Option]:
        yield Option(task=self._presses.to_press(state, signal, [contact]))

    def goal(self, state: State, wish: Wish) -> Goal | None:
        box, name = state.box, wish.name
        if wish.kind in ("route", "again") and (route := box.table.named(name)) and route.begin in box.worked_signals:
            return self._route_goal(state, route, wish.way) if wish.kind == "route" else _asked_again(state, route)
        of_signals = {"cancel": _nothing_to_cancel, "free": _free, "choice": self._choose, "some-end": self._some_end}
        if wish.kind in of_signals and name in box.worked_signals:
            return of_signals[wish.kind](state, name)
        if (
            wish.kind == "end"
            and (button := self._controls.end_button(name)) is not None
            and button.name in box.circuit
        ):
            routes = [route for route in box.table.routes if route.end == name and route.begin in box.worked_signals]
            return Goal(names.end_button(name), names.DOES_NOTHING, button, self._begin(state, routes))
        if wish.kind == "stop" and name in box.station.all(StopButton):
            return self._stop_goal(state, name)
        if wish.kind == "changeover" and box.station.remote_control:
            failure = Phrase("does not get control", "krijgt de bediening niet")
            return Goal(
                Phrase("the panel", "het toestel"), failure, remote.IN_CONTROL, [Option(needs=(~remote.IN_CONTROL,))]
            )
        return None

    def _route_goal(self, state: State, route: Route, way: str) -> Goal:
        box, called = state.box, names.signal(route.begin)
        relays, signal = box.routes[route], box.signals[route.begin]
        on_sight = way == "on-sight" or is_only_on_sight(box, route)
        has_come_about = state[relays.set & ~signal.tripped] and state[signal.sight_chosen] == on_sight
        if has_come_about and (way != "automatic" or state[box.automatic(route)]):
            return Goal(called, names.GETS_NO_ROUTE, relays.granted, ())
        needs = grantable(box, route, on_sight)
        if state[needs] and (manner := self._wrong_manner(state, route, way)):
            option = Option(manner, task=self._presses.to_set(state, route, way))
            return Goal(called, names.GETS_NO_ROUTE, relays.granted, [option], has_last_move=False)
        return Goal(
            called, names.GETS_NO_ROUTE, relays.granted, [self._beyond_panel(box, route) or Option(needs=(needs,))]
        )

    def _wrong_manner(self, state: State, route: Route, way: str) -> Obstacle | None:
        """Gives what makes the usual presses fail for a route that could be set."""
        box, left = state.box, self._presses.left_to_set(state, route, way)
        if any(stop.through_button in left for stop in stops_for(box.station, route.begin, route.end)):
            return Obstacle(
                Phrase("STOP or DOOR must come before the end button", "STOP of DOOR moet vóór de eindknop")
            )
        can_choose = bool(self._controls.signal_actions(box, route.begin))
        if route.on_sight_only and way != "on-sight" and can_choose and not box.station.signals[route.begin].shunt:
            is_chosen = len(left) == 1 or (not self._controls.has_end_buttons and state[left[0]])
            if not is_chosen:
                return _ONLY_ON_SIGHT
        return None

    def _choose(self, state: State, name: str) -> Goal:
        """For a signal's button that works only together with another."""
        box, options = state.box, []
        attempt = next(each for each in box.attempts if each.wish == Wish("choice", name))
        if not (routes := box.table.starting_at(name)):
            options = [_no_routes(name)]
        elif not state[attempt.needs]:
            obstacle = Obstacle(Phrase("it needs one choice button", "er hoort één keuzeknop bij"))
            options = [Option(obstacle, task=self._presses.to_set(state, routes[0], ""))]
        return Goal(self._presses.knob(name), names.DOES_NOTHING, attempt.trigger, options, has_last_move=False)

    def _some_end(self, state: State, name: str) -> Goal:
        box, signal, called = state.box, state.box.signals[name], names.signal(name)
        routes, options = box.table.starting_at(name), []
        if not routes:
            options = [_no_routes(name)]
        elif not state[signal.selected]:
            ends = [Phrase(end, end) for end in dict.fromkeys(route.end for route in routes)]
            task = self._presses.to_press(state, name, self._presses.left_to_set(state, routes[0], "")[:1])
            then = say("and then end button {0}", "en dan eindknop {0}", names.listed(ends, "or", "of"))
            obstacle = fact(called, "has no route to that end", "heeft geen rijweg naar die eindknop")
            options = [Option(obstacle, task=replace(task, aside=then))]
        return Goal(called, names.GETS_NO_ROUTE, signal.granted, options, has_last_move=False)

    def _begin(self, state: State, routes: list[Route]) -> list[Option]:
        """Gives the first press for the likeliest of these routes, unless one of them has had it."""
        box = state.box
        if not routes or state[self._controls.choosing(box, [route.begin for route in routes])]:
            return []
        route = next((each for each in routes if is_train_before(state, each.begin)), routes[0])
        obstacle = Obstacle(Phrase("no route has been begun for it", "er is nog geen rijweg voor begonnen"))
        return [
            Option(
                obstacle,
                task=self._presses.to_press(state, route.begin, self._presses.left_to_set(state, route, "")[:1]),
            )
        ]

    def _stop_goal(self, state: State, name: str) -> Goal:
        box, stop, button = state.box, StopRelays(name), state.box.station.all(StopButton)[name]
        routes = [
            each for each in box.routes if each.begin in box.worked_signals and button.routes.has(each.begin, each.end)
        ]
        options = [] if state[stop.chosen] else self._begin(state, routes)
        if not routes:
            options = [
                Option(
                    Obstacle(Phrase("no knob has a route for it", "geen knop heeft er een rijweg voor")), task=NO_HELP
                )
            ]
        elif box.station.remote_control and state[remote.IN_CONTROL]:
            options = [Option(needs=(~remote.IN_CONTROL,))]
        return Goal(say("STOP {0}", "STOP {0}", name), names.DOES_NOTHING, stop.chosen, options)


def _no_routes(signal: str) -> Option:
    return Option(fact(names.signal(signal), "has no routes", "heeft geen rijwegen"), task=NO_HELP)


def _asked_again(state: State, route: Route) -> Goal:
    called, relays = names.signal(route.begin), state.box.routes[route]
    option = Option(fact(called, "already has that route", "heeft die rijweg al"), task=NOTHING_NEEDED)
    return Goal(called, names.GETS_NO_ROUTE, relays.granted, [option] if state[relays.set] else [])


def _nothing_to_cancel(state: State, name: str) -> Goal:
    called, signal = names.signal(name), state.box.signals[name]
    option = Option(fact(called, "has no route to cancel", "heeft geen rijweg om te herroepen"), task=NOTHING_NEEDED)
    return Goal(called, names.DOES_NOTHING, signal.active, [] if state[signal.active] else [option])


def _free(state: State, name: str) -> Goal:
    """For a cancel that came after the train had entered the route."""
    box = state.box
    entered = [relays.held for relays in box.routes_from(name) if not state[relays.set]]
    failure = Phrase("cannot be cancelled", "kan niet worden herroepen")
    return Goal(names.signal(name), failure, box.signals[name].active, [Option(needs=(none_of(entered),))])


def _keyed_points(box: Box) -> list[str]:
    return [name for name, each in box.station.points.items() if each.has_key and name not in box.station.locked_points]


def _take_control(state: State) -> Iterator[Option]:
    box, centre = state.box, state.box.station.remote_control or ""
    obstacle = Obstacle(say("{0} has control", "{0} heeft de bediening", centre), Weight.WHOLE_BOX)
    turned = ((name, each) for name in _keyed_points(box) for each in Position if state[box.points[name].key(each)])
    if key := next(turned, None):
        aside = Phrase("every key must stand there", "elke sleutel moet daar staan")
        yield Option(obstacle, task=replace(key_task(box, *key, closed=False), aside=aside))
    else:
        selector = fitting_of(box, remote.SWITCH)
        assert isinstance(selector, Selector)
        yield Option(obstacle, task=put(selector, selector.label, remote.SWITCH, closed=False))


def _place_keys(state: State) -> Iterator[Option]:
    box = state.box
    words = Phrase(
        "not every key is placed since the changeover", "na de omschakeling staan nog sleutels in het midden"
    )
    for name in _keyed_points(box):
        point = box.points[name]
        if not state[any_of(map(point.key, Position))]:
            lying = Position.REVERSE if state[point.ordered(Position.REVERSE)] else Position.NORMAL
            yield Option(Obstacle(words, Weight.WHOLE_BOX), (~remote.IN_CONTROL,), key_task(box, name, lying))
            return
    yield Option(needs=(~remote.IN_CONTROL,))
