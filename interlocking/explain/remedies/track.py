"""Sections and points."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import ALWAYS, with_contacts
from interlocking.explain.advice import Phrase, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import fitting_of, put
from interlocking.explain.remedies.model import (
    NO_HELP,
    Cost,
    Goal,
    Option,
    Precedence,
    Remedy,
    Task,
    Weight,
    await_time,
    await_track,
    by_coil,
    fact,
    fixed,
)
from interlocking.plan.model import Position
from interlocking.rules.fittings import Selector

CANNOT_MOVE = Phrase("cannot move", "kan niet om")


def track_remedies(box: Box) -> Iterator[Remedy]:
    for name, section in box.sections.items():
        called = names.section(box, name)
        yield by_coil(section.held, False, held=called)
        yield by_coil(section.claimed, False, held=called)
        if box.station.detected(name):
            for contact in (section.vacant, section.clear, ~section.occupied):
                yield contact, partial(_vacate, name)
            bring = await_track(Phrase("bring a train there", "breng er een trein heen"), cost=Cost.REPAIR)
            for contact in (~section.vacant, ~section.clear, section.occupied):
                yield fixed(contact, Option(fact(called, "has no train on it", "is niet bezet"), task=bring))
    for name, point in box.points.items():
        yield by_coil(point.locked, False, held=names.point(name))
        for position in Position:
            yield point.ordered(position), partial(_order, name, position)
            yield fixed(~point.ordered(position), Option(needs=(point.ordered(position.other),)))
            yield point.lies(position), partial(_detect, name, position)
            yield fixed(~point.lies(position), Option(needs=(point.lies(position.other),)))
            yield fixed(point.detected(position), Option(needs=(point.lies(position),)))
            yield fixed(~point.detected(position), Option(needs=(point.lies(position.other),)))
            if point.key(position).name in box.circuit and box.station.points[name].has_key:
                yield ~point.key(position), partial(_centre_key, name, position)


def _vacate(name: str, state: State) -> Iterator[Option]:
    section, called = state.box.sections[name], names.section(state.box, name)
    if not state[section.readable]:
        yield Option(needs=(section.readable,))
    elif state[section.clear]:
        task = await_time(Phrase("wait a moment", "wacht even"), state.seconds_left(section.vacant))
        yield Option(fact(called, "has only just cleared", "is nog maar net vrij"), task=task)
    else:
        task = await_track(say("wait until {0} is clear", "wacht tot {0} vrij is", called))
        yield Option(fact(called, "is occupied", "is bezet"), task=task)


def key_task(box: Box, name: str, position: Position, closed: bool = True) -> Task:
    """Gives the move of a point's key or hand lever to a position, or from there to the middle."""
    key = box.points[name].key(position)
    selector = fitting_of(box, key)
    assert isinstance(selector, Selector)
    return put(selector, key_name(name, by_hand=selector.outside), key, closed)


def key_name(point: str, by_hand: bool) -> Phrase:
    return say("hand lever {0}", "handel {0}", point) if by_hand else say("key {0}", "sleutel {0}", point)


def _centre_key(name: str, position: Position, state: State) -> Iterator[Option]:
    obstacle = fact(names.point(name), "is held by its key", "wordt door zijn sleutel vastgehouden")
    yield Option(obstacle, task=key_task(state.box, name, position, closed=False))


def _order(name: str, position: Position, state: State) -> Iterator[Option]:
    box, called = state.box, names.point(name)
    point, settings = box.points[name], box.station.points[name]
    wrong = fact(called, "lies the wrong way", "ligt verkeerd", weight=Weight.SYMPTOM)
    if settings.has_key:
        needs = box.comes_about[point.ordered(position).name]
        has_stood = state[point.key(position)]
        yield Option(
            wrong,
            (with_contacts(needs, {point.key(position).name: ALWAYS}),),
            None if has_stood else key_task(box, name, position),
        )
    else:
        yield Option(wrong, (box.comes_about[point.ordered(position).name],))
        yield Option(fact(called, "has no key or hand lever", "heeft geen sleutel of handel"), task=NO_HELP)


def _detect(name: str, position: Position, state: State) -> Iterator[Option]:
    ordered = state.box.points[name].ordered(position)
    yield not_detected(name) if state[ordered] else Option(needs=(ordered,))


def not_detected(point: str) -> Option:
    """Gives the wait for a point's blades. No relay knows whether they are running or jammed."""
    words = Phrase("wait while it runs, or else have it repaired", "wacht tot het om is, of laat het anders herstellen")
    task = Task(words, None, Cost.MOMENT, Precedence.TIME, step=f"repair {point}")
    return Option(fact(names.point(point), "is not detected", "ligt niet in de controle"), task=task)


def point_goal(state: State, name: str, position: Position) -> Goal:
    ordered = state.box.points[name].ordered(position)
    options: list[Option] = []
    if not state[ordered]:
        *_, option = _order(name, position, state)
        options = [Option(needs=option.needs) if option.needs else option]
    return Goal(names.point(name), CANNOT_MOVE, ordered, options, may_be_held=True)
