"""What stands in the way of a wish, in one sentence that names the control to work next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.circuits.expression import Expr, contacts_in
from interlocking.explain.advice import Advice, Phrase, say
from interlocking.explain.causes import State
from interlocking.explain.events import Event, EventKind
from interlocking.explain.questions import REFUSED, Question, topic_of
from interlocking.explain.remedies.finder import ALREADY_SO, RemedyFinder, Solution, held
from interlocking.explain.remedies.goals import goal_of
from interlocking.explain.remedies.model import NO_HELP, Goal, Obstacle, Task
from interlocking.explain.remedies.power import NO_POWER, SWITCH_ON
from interlocking.explain.remedies.sentences import advice_of
from interlocking.explain.words import PanelWords
from interlocking.rules.attempts import Wish

__all__ = ["Hindrance", "Wish", "easiest", "hindrance", "refusal", "refused_move", "remedy", "wish_behind"]

LONGEST_LEAP = 5
"""Relays between two that a remedy names one after the other."""
_OWN_CONDITION = Obstacle(
    Phrase("a condition of this station is not met", "aan een voorwaarde van dit station is niet voldaan")
)
_HOPELESS = Solution(frozenset([NO_HELP]), NO_HELP, _OWN_CONDITION)


@dataclass(frozen=True)
class Hindrance:
    advice: Advice
    blame: tuple[str, ...]
    """From the refused thing's relay to the contact that is to blame. Each is on the coil of the one before it."""


def hindrance(state: State, wish: Wish) -> Hindrance | None:
    """Gives what is in the way of a wish now; None if nothing is, or if this box has no such thing."""
    if not (goal := goal_of(state, wish)):
        return None
    if not state.powered:
        return Hindrance(_told(goal, NO_POWER, SWITCH_ON), (goal.relay.name,))
    solution = _solve(state, goal)
    if solution is ALREADY_SO:
        return None
    obstacle = held(goal.thing, solution.obstacle) if goal.may_be_held else solution.obstacle
    return Hindrance(_told(goal, obstacle, solution.first), _blame(state.box, goal.relay.name, solution.path))


def remedy(state: State, network: Expr, situation: Phrase | None = None) -> Advice | None:
    """Gives the next thing to do so that a network comes to conduct; None if it does, or nothing can make it.

    The sentence begins with `situation`, or else with what is in the way.
    """
    if not state.powered:
        return advice_of(NO_POWER.words, SWITCH_ON)
    solution = RemedyFinder(state).network(network)
    if solution is None or solution is ALREADY_SO or solution.first is NO_HELP:
        return None
    return advice_of(situation or (solution.obstacle.words if solution.obstacle else None), solution.first)


def easiest(state: State, wishes: Sequence[Wish]) -> Wish:
    """Gives the first of the wishes that take the least."""
    return min(wishes, key=lambda wish: _solve(state, goal).cost if (goal := goal_of(state, wish)) else 0)


def wish_behind(state: State, question: Question) -> Wish | None:
    """Gives what somebody most likely wants who asks why about this thing."""
    wish_of = None if question.kind == REFUSED else topic_of(state.box, question.kind, question.name).wish
    return wish_of(state, question.name, question.way) if wish_of else None


def refused_move(state: State, lever: str, way: str, now: int) -> Event | None:
    """Gives the refusal for a hand that meets a lever's lock on its way to a notch; None if it meets none."""
    if not (met := state.box.one(PanelWords).lock_met(state, lever, way)):
        return None
    return refusal(state, now, f"lever {lever}", *met)


def refusal(state: State, now: int, subject: str, wish: Wish, account: str) -> Event:
    """Gives the event of a refusal. What was in the way for only one scan is told by its account."""
    found = hindrance(state, wish)
    text = found.advice.words.en if found else f"{account[:1].upper()}{account[1:]}."
    return Event(now, EventKind.REFUSAL, text, subject, wish, account if found else "")


def _solve(state: State, goal: Goal) -> Solution:
    return RemedyFinder(state).prepare(goal.relay, goal.options) or _HOPELESS


def _told(goal: Goal, obstacle: Obstacle | None, task: Task) -> Advice:
    words = say("{0} {1}", "{0} {1}", goal.thing, goal.failure)
    if obstacle:
        words = (
            obstacle.words
            if obstacle.about == goal.thing
            else say("{0}, as {1}", "{0}, want {1}", words, obstacle.words)
        )
    return advice_of(words, task, is_first=goal.has_last_move)


def _blame(box: Box, start: str, relays: Sequence[str]) -> tuple[str, ...]:
    """Gives a path along the coils that passes these relays, as far as there is one.

    It leaves out a start that does not hang on them, as a button does not.
    """
    path = [start]
    for name in relays:
        if name in path:
            continue
        if leap := _leap(box, path, name):
            path += leap
        elif path == [start]:
            path = [name]
        else:
            break
    return tuple(path)


def _leap(box: Box, path: Sequence[str], to: str) -> list[str]:
    """Gives the shortest way on from the end of a path, or nothing if there is no short one."""
    ways, seen = [[path[-1]]], set(path)
    for way in ways:
        if len(way) <= LONGEST_LEAP and (relay := box.circuit.relays.get(way[-1])):
            for contact in contacts_in(relay.coil):
                if contact.name == to:
                    return [*way[1:], to]
                if contact.name not in seen:
                    seen.add(contact.name)
                    ways.append([*way, contact.name])
    return []
