"""Signals, and the routes that relays hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from interlocking.box import Box, per_box
from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, any_of, with_contacts
from interlocking.explain.advice import Phrase, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import next_of, sealed
from interlocking.explain.remedies.model import (
    NO_HELP,
    Cost,
    Goal,
    Obstacle,
    Option,
    Options,
    Remedy,
    Task,
    Weight,
    await_time,
    await_track,
    fact,
    fixed,
    holder,
)
from interlocking.explain.remedies.trains import first_with_train, is_train_before
from interlocking.explain.words import PanelWords
from interlocking.routes.model import Route
from interlocking.rules.box_relays import condition
from interlocking.rules.cancelling import GATHERED, RUN_OUT, stuck
from interlocking.rules.emergency import EMERGENCY
from interlocking.rules.lamp_proving import lit_signals
from interlocking.rules.passages import way_of

_CANCEL_TIME = Phrase("wait for the cancel time", "wacht de herroeptijd af")


def route_remedies(box: Box) -> Iterator[Remedy]:
    for name, signal in lit_signals(box).items():
        yield fixed(signal.lit, dark(name))
    for name, signal in box.signals.items():
        sets = any_of(relays.set for relays in box.routes_from(name))
        yield signal.off, partial(_clear, name)
        yield fixed(~signal.off, Option(needs=(~sets,)))
        yield fixed(~signal.sight_chosen, Option(needs=(~signal.active,)))
        yield fixed(~signal.tripped, Option(needs=(~sets,)))
        # These last for one scan, so nothing is gained by them.
        yield from map(fixed, (signal.entered, signal.granted, signal.cancel, signal.by_hand, signal.sight_chosen))
    for route, relays in box.relay_routes.items():
        yield relays.granted, partial(_ask_by_itself, route)
        yield fixed(relays.set, Option(needs=(relays.granted,)))
        yield from _freed_by(box, route, partial(free_route, route))
        for contact in (relays.active, relays.held, *map(relays.lock, range(len(box.stages[route])))):
            yield fixed(contact, Option(needs=(relays.set,)))
        yield from map(fixed, (relays.cancelled, relays.automatic, relays.stranded))
    for overlap, relays_of_overlap in box.overlaps.items():
        yield ~relays_of_overlap.held, partial(_free_overlap, overlap.signal, relays_of_overlap.held)


def dark(signal: str) -> Option:
    task = await_track(
        Phrase("have its lamp renewed", "laat de lamp vervangen"), f"repair signal {signal}", Cost.REPAIR
    )
    return Option(fact(names.signal(signal), "is dark", "is gedoofd"), task=task)


def _freed_by(box: Box, route: Route, options: Options) -> Iterator[Remedy]:
    """Gives the same remedy to every relay by which a route holds anything."""
    relays = box.routes[route]
    holding = (relays.set, relays.active, relays.held, relays.cancelled, relays.stranded, relays.recalled)
    for contact in (*holding, relays.automatic, *map(relays.lock, range(len(box.stages[route])))):
        yield ~contact, options


def signal_goal(state: State, name: str) -> Goal:
    signal = state.box.signals[name]
    failure = Phrase("stays at stop", "blijft op stop")
    if not state[signal.lit]:
        return Goal(names.signal(name), failure, signal.lit, [dark(name)])
    options = () if state[signal.off] else _clear(name, state)
    return Goal(names.signal(name), failure, signal.off, options, has_last_move=False)


def _clear(name: str, state: State) -> Iterator[Option]:
    box, called = state.box, names.signal(name)
    signal, routes = box.signals[name], box.table.starting_at(name)
    route = next((route for route in routes if state[box.routes[route].set]), None)
    if not routes or box.station.signals[name].fixed:
        yield Option(fact(called, "never clears", "komt nooit uit de stand stop"), task=NO_HELP)
    elif not route:
        unset = fact(called, "has no route", "heeft geen rijweg", weight=Weight.SYMPTOM)
        held = [each for each in routes if each.by_lever and state[box.routes[each].held]]
        for each in held or routes:
            yield Option(None if held else unset, (box.routes[each].set,))
    elif state[signal.tripped]:
        dropped = fact(called, "has gone back to stop", "is teruggevallen", weight=Weight.SYMPTOM)
        yield Option(dropped, (box.routes[route].ready, box.routes[route].granted))
    else:
        relays = box.routes[route]
        saved = ALWAYS if route.by_lever else relays.on_disk
        yield Option(needs=(relays.ready & condition(box.station.signals[name].clear_when), saved))


@per_box
def _grantable(box: Box) -> dict[tuple[Route, bool], Expr]:
    return {}


def grantable(box: Box, route: Route, on_sight: bool) -> Expr:
    """Conducts while a route would be granted, if it alone were asked for in the right manner."""
    known, signal = _grantable(box), box.signals[route.begin]
    if (route, on_sight) not in known:
        relays = box.routes[route]
        others = (box.routes[each].granted for each in box.table.between(route.begin, route.end))
        idle = (signal.cancel, signal.entered, signal.from_panel, signal.from_afar, *others)
        supposed = {each.name: NEVER for each in idle} | {relays.wanted.name: ALWAYS, signal.alone.name: ALWAYS}
        supposed[signal.asked_on_sight.name] = ALWAYS if on_sight or is_only_on_sight(box, route) else NEVER
        known[route, on_sight] = with_contacts(box.circuit.relays[relays.granted.name].coil, supposed)
    return known[route, on_sight]


def is_only_on_sight(box: Box, route: Route) -> bool:
    return route.on_sight_only or box.station.signals[route.begin].shunt


def _wanted_by_itself(box: Box, signal: str) -> Expr:
    settings = box.station.signals[signal]
    return box.block_runs[signal] if settings.block else condition(settings.asked_when)


def _ask_by_itself(route: Route, state: State) -> Iterator[Option]:
    box, settings = state.box, state.box.station.signals[route.begin]
    asks_again = ALWAYS if settings.block or settings.clears_again else ~box.routes[route].set
    yield Option(needs=(asks_again, _wanted_by_itself(box, route.begin), grantable(box, route, on_sight=False)))


def free_route(route: Route, state: State) -> Iterator[Option]:
    """Gives how a route comes to hold less."""
    box, called = state.box, names.route(route)
    relays, cancel = box.routes[route], box.one(PanelWords).to_cancel(state, route.begin)
    if timed := timed_release(state, route):
        yield timed
    elif state[relays.set]:
        yield from _take_back(route, cancel, state)
    elif cancel and state[box.automatic(route)]:
        yield Option(holder(called, "works automatically", "werkt automatisch"), task=cancel)
    else:
        yield _free_behind_train(route, cancel, state)


def timed_release(state: State, route: Route) -> Option | None:
    """Gives the wait for a route that frees by time."""
    box, called = state.box, names.route(route)
    relays, signal = box.routes[route], box.signals[route.begin]
    if box.has_emergency_release(route.begin) and state[signal.emergency]:
        obstacle = holder(called, "is being released in an emergency", "wordt met de noodknop vrijgemaakt")
        return Option(obstacle, task=await_time(_CANCEL_TIME, state.seconds_left(signal.forced)))
    if state[relays.active & ~relays.set & ~relays.cancelled]:
        obstacle = holder(called, "may have been entered by a train", "is misschien door een trein bereden")
        return Option(
            obstacle,
            task=await_time(
                Phrase("wait until that is known", "wacht tot dat zeker is"), _cancel_time_left(state, route)
            ),
        )
    if state[relays.cancelled | relays.releasing]:
        obstacle = holder(called, "is being cancelled", "wordt herroepen")
        return Option(obstacle, task=await_time(_CANCEL_TIME, _cancel_time_left(state, route)))
    if (seconds := state.seconds_left(relays.overdue)) is not None:
        return Option(_kept(route), task=await_time(_CANCEL_TIME, seconds))
    return None


def _cancel_time_left(state: State, route: Route) -> int | None:
    relays, settings = state.box.routes[route], state.box.station.signals[route.begin]
    if not settings.shares_timer:
        return state.seconds_left(relays.released)
    seconds = state.seconds_left(GATHERED, RUN_OUT)
    if seconds is None:
        return None
    # The one timer is busy with another route, and starts anew for this one.
    return seconds if state[relays.timed] else seconds + -(-settings.cancel // 1000)


def _kept(route: Route) -> Obstacle:
    return holder(names.route(route), "is kept for its train since the box was off", "ligt vast sinds de post uit was")


def let_pass(signal: str) -> Task:
    return await_track(
        say("wait until the train has passed signal {0}", "wacht tot de trein sein {0} voorbij is", signal)
    )


def let_leave(box: Box, section: str) -> Task:
    called = names.section(box, section)
    return await_track(say("wait until the train has left {0}", "wacht tot de trein {0} heeft verlaten", called))


def _take_back(route: Route, cancel: Task | None, state: State) -> Iterator[Option]:
    box, signal = state.box, state.box.signals[route.begin]
    obstacle = holder(names.route(route), "is set", "is ingesteld")
    has_train = is_train_before(state, route.begin)
    if has_train:
        yield Option(obstacle, (signal.lit, signal.off), let_pass(route.begin))
    if has_train and state[signal.off]:
        return
    if cancel:
        yield Option(obstacle, task=replace(cancel, cost=Cost.DISTURBING) if has_train else cancel)
    else:
        yield Option(obstacle, (~_wanted_by_itself(box, route.begin),))
        yield Option(obstacle, task=NO_HELP)


def _free_behind_train(route: Route, cancel: Task | None, state: State) -> Option:
    box, relays = state.box, state.box.routes[route]
    stages = [stage for at, stage in enumerate(box.stages[route]) if state[relays.lock(at)]]
    to_leave = tuple(visit.section for stage in stages for visit in stage.visits)
    obstacle = holder(names.route(route), "has a train on it", "wordt nog bereden")
    if not stages:
        obstacle, to_leave = _kept(route), way_of(box, route) if state[relays.stranded] else route.sections[-1:]
    if (seconds := state.seconds_left(relays.stood)) is not None:
        words = Phrase("wait until it must be clear of the points", "wacht tot de trein zeker van de wissels af is")
        return Option(obstacle, task=await_time(words, seconds))
    is_lost = any(box.station.detected(name) and state[box.sections[name].lost] for name in to_leave)
    under_train = first_with_train(state, to_leave)
    # Behind a train that shows further on, a track circuit is about to free it. Without one, that never happens.
    is_detected = bool(stages and stages[0].detector and not stages[0].frees_by_time)
    is_unseen = not under_train and not (is_detected and first_with_train(state, route.sections))
    if (is_lost or is_unseen) and state[stuck(box, route)]:
        return Option(_lost(route), (~box.signals[route.begin].active,), cancel or _release(state, route.begin))
    if under_train:
        return Option(obstacle, task=let_leave(box, under_train))
    if not state[vacant := box.all_vacant(to_leave)] or not state[box.recalled(route)]:
        return Option(obstacle, (vacant,))
    # Its train has vanished from the track that remembers it, which no cancel undoes.
    release = box.one(PanelWords).to_release(state, route.begin) or release_task(state, route.begin)
    return Option(_lost(route), task=sealed(release))


def _lost(route: Route) -> Obstacle:
    return fact(names.route(route), "has lost its train", "is zijn trein kwijt")


def _release(state: State, signal: str) -> Task:
    """Gives the emergency release of a signal that works by itself, and so cannot be cancelled."""
    if state.box.station.signals[signal].block:
        return await_time(_CANCEL_TIME, None)
    return sealed(release_task(state, signal))


def release_task(state: State, signal: str) -> Task:
    en, nl = 'press "emergency release" and then "signal {0}"', 'druk op "emergency release" en dan op "signal {0}"'
    return Task(say(en, nl, signal), next_of(state, (EMERGENCY, state.box.signals[signal].release_button)))


def _free_overlap(signal: str, held: Contact, state: State) -> Iterable[Option]:
    called = say("the overlap beyond signal {0}", "de doorschietlengte achter sein {0}", signal)
    timer = next(relays.timed_out for relays in state.box.overlaps.values() if relays.held == held)
    if (seconds := state.seconds_left(timer)) is None:
        routes = (route for route in state.box.routes if route.overlap and route.overlap.signal == signal)
        return [Option(needs=(~any_of(state.box.routes[route].held for route in routes),), held=called)]
    words = Phrase("wait until the train must have stopped", "wacht tot de trein zeker stilstaat")
    return [Option(holder(called, "is still held", "ligt nog vast"), task=await_time(words, seconds))]
