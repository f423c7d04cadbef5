"""What each wish takes. A panel or a kind of equipment knows its own wishes, and the core the rest."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.box import Box, per_box
from interlocking.circuits.expression import Contact, all_of
from interlocking.explain.advice import Phrase
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import contacts_of, labelled_controls, sealed
from interlocking.explain.remedies.model import NOTHING_NEEDED, Goal, Option, fact
from interlocking.explain.remedies.routes import grantable, release_task, signal_goal
from interlocking.explain.remedies.track import point_goal
from interlocking.explain.words import Words
from interlocking.plan.model import Position
from interlocking.rules.attempts import Wish
from interlocking.rules.emergency import EMERGENCY


def goal_of(state: State, wish: Wish) -> Goal | None:
    """Gives None if this box has no such thing."""
    box, name = state.box, wish.name
    if goal := next(filter(None, (words.goal(state, wish) for words in box.each(Words))), None):
        return goal
    if wish.kind == "signal" and name in box.signals:
        return signal_goal(state, name)
    if wish.kind == "point" and name in box.points and wish.way in list(Position):
        return point_goal(state, name, Position(wish.way))
    if wish.kind == "section" and name in box.sections:
        locked = box.sections[name].locked
        failure = Phrase("is locked", "ligt vast")
        return Goal(
            names.section(box, name), failure, locked, [Option(needs=(~locked,))], has_last_move=False, may_be_held=True
        )
    if wish.kind == "route" and (route := box.table.named(name)) and not route.by_lever:
        relays = box.routes[route]
        options = [] if state[relays.set] else [Option(needs=(grantable(box, route, on_sight=False),))]
        return Goal(names.signal(route.begin), names.GETS_NO_ROUTE, relays.granted, options)
    if wish.kind == "release" and name in box.signals and box.has_emergency_release(name):
        return _release_goal(state, name)
    if wish.kind in ("control", "power") and name in box.circuit:
        return _control_goal(state, wish)
    return None


def _release_goal(state: State, name: str) -> Goal:
    """For a signal that works by itself, and has a button of its own beside the sealed one."""
    signal, routes, called = state.box.signals[name], state.box.routes_from(name), names.signal(name)
    options = []
    if not any(state[relays.held & ~relays.set] for relays in routes):
        options = [
            Option(
                fact(called, "has no train that holds anything", "heeft geen trein die iets vasthoudt"),
                task=NOTHING_NEEDED,
            )
        ]
    elif not state[EMERGENCY | signal.emergency]:
        options = [Option(task=sealed(release_task(state, name)))]
    return Goal(
        called, Phrase("is not released", "wordt niet vrijgemaakt"), signal.emergency, options, has_last_move=False
    )


def _control_goal(state: State, wish: Wish) -> Goal:
    """For a control that was worked without power, or in an attempt whose maker has no goal for it."""
    attempts = [each for each in state.box.attempts if each.trigger.name == wish.name]
    called = control_names(state.box).get(wish.name)
    if not called:
        subject = attempts[0].subject if attempts else ""
        called = Phrase(subject or "this control", subject or "deze knop")
    needs = all_of(each.needs for each in attempts if wish.kind == "control")
    return Goal(called, names.DOES_NOTHING, Contact(wish.name), [Option(needs=(needs,))])


@per_box
def control_names(box: Box) -> Mapping[str, Phrase]:
    """Gives by its contact what each control on the panel is called."""
    found = {contact.name: called for each, called in labelled_controls(box) for contact in contacts_of(each)}
    return found | {contact.name: called for words in box.each(Words) for contact, called in words.controls(box)}
