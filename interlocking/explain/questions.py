"""From a question as people put it to its answer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from interlocking.box import Box
from interlocking.circuits.expression import contacts_in
from interlocking.circuits.language import show
from interlocking.explain import answers
from interlocking.explain.causes import NO_POWER, State
from interlocking.explain.events import Event
from interlocking.explain.words import Topic, Words
from interlocking.plan.model import Position
from interlocking.rules.attempts import Wish
from interlocking.rules.markers import marker_of
from interlocking.text.mistakes import Place, bad_input, nearest, printable, unknown

REFUSED = "refused"
REFUSALS_TOLD = 5
MOST_RELAYS_TOLD = 40
_PUNCTUATION = ".,;:!?()\"'`\u2018\u2019\u201c\u201d"

_SYNONYMS = {"sein": "signal", "wissel": "point", "points": "point", "track": "section", "lamp": "relay"}
_SYNONYMS |= dict.fromkeys(("knob", "handle", "krukje", "stelknop"), "lever")


@dataclass(frozen=True)
class Question:
    kind: str
    name: str = ""
    way: str = ""
    """For a lever: the move that is meant."""


def _topics(box: Box) -> list[Topic]:
    """Gives all that can be asked about. Where two topics have the same thing, the earlier one answers."""
    plan = box.plan
    return [
        Topic("signal", [*plan.signals, *box.station.distants], answers.about_signal, ("off",), wish=_signal_wish),
        Topic("point", [*plan.points, *plan.machines], answers.about_point, ("free",), wish=_point_wish),
        Topic("route", [route.id for route in box.table.routes], answers.about_route, ("set",), wish=_route_wish),
        Topic("section", plan.sections, answers.about_section, ("locked",), wish=_section_wish),
        *(topic for words in box.each(Words) for topic in words.topics(box)),
        Topic("relay", box.circuit.names, answers.about_relay),
    ]


def _signal_wish(state: State, name: str, way: str) -> Wish | None:
    return Wish("signal", name) if name in state.box.signals else None


def _point_wish(state: State, name: str, way: str) -> Wish:
    """Takes it that the point is wanted where its key stands, or else the other way than it lies."""
    point = state.box.points[name]
    keys = (each for each in Position if point.key(each).name in state.box.circuit and state[point.key(each)])
    wanted = (each for each in (*keys, Position.REVERSE) if not state[point.ordered(each)])
    return Wish("point", name, next(wanted, Position.NORMAL).value)


def _route_wish(state: State, name: str, way: str) -> Wish:
    route = state.box.table.named(name)
    return Wish("signal", route.begin) if route and state[state.box.routes[route].set] else Wish("route", name)


def _section_wish(state: State, name: str, way: str) -> Wish:
    return Wish("section", name)


def topic_of(box: Box, kind: str, name: str) -> Topic:
    return next(topic for topic in _topics(box) if topic.kind == kind and name in topic.names)


def read_question(box: Box, text: str) -> Question:
    """Reads a question. Only the kind of thing and its name count, so "why is signal 2 at stop?" is "signal 2"."""
    plan, words = box.station.plan, text.rstrip("?").split()
    known: dict[str, dict[str, None]] = {}
    for topic in _topics(box):
        known.setdefault(topic.kind, {}).update(dict.fromkeys(topic.names))
    bare = [word.strip(_PUNCTUATION).lower() for word in words]
    missed: list[tuple[str, str]] = []
    for word, given in zip(bare, words[1:], strict=False):
        if (kind := _SYNONYMS.get(word, word)) not in known:
            continue
        spelt = given.replace("\N{EN DASH}", "-") if kind == "route" else given
        # A name may itself end in a full stop.
        tries = spelt, spelt.strip(_PUNCTUATION.replace(".", "")), spelt.strip(_PUNCTUATION)
        if (name := next((each for each in tries if each in known[kind]), None)) is None:
            missed.append((kind, tries[-1]))
        elif topic_of(box, kind, name).answer_for_way:
            return Question(kind, name, bare[-1])
        else:
            return Question(kind, plan.machines[name].point if kind == "point" and name in plan.machines else name)
    # In "the route from signal 99", only "99" was meant as a name.
    meant = [(kind, name) for kind, name in missed if any(map(str.isdigit, name)) or nearest(name, known[kind], 0.8)]
    if not meant and any(word.startswith("refus") for word in bare):
        return Question(REFUSED)
    if missed:
        kind, name = meant[0] if meant else missed[-1]
        raise bad_input(Place("seinhuis why"), unknown(kind, name, known[kind]))
    kinds = ", ".join(known)
    raise bad_input(Place("seinhuis why"), f'ask about a {kinds} and its name, as in "signal 2", or ask "refused"')


def answer(state: State, question: Question, refusals: Sequence[Event]) -> list[str]:
    if question.kind == REFUSED:
        latest = list(refusals)[: -REFUSALS_TOLD - 1 : -1]
        return [line for event in latest for line in _in_full(event)] or ["nothing has been refused"]
    if not state.powered:
        if question.kind == "relay":
            return [f"{question.name} is {'on' if state.is_up(question.name) else 'off'}, and {NO_POWER}"]
        return [f"{question.kind} {question.name} is dead: {NO_POWER}"]
    own = [event for event in refusals if event.subject == f"{question.kind} {question.name}"]
    topic = topic_of(state.box, question.kind, question.name)
    if topic.answer_for_way:
        lines = topic.answer_for_way(state, question.name, question.way)
    else:
        lines = topic.answer(state, question.name)
    marker = marker_of(question.kind, question.name)
    if marker.name in state.box.circuit and state[marker]:
        lines = [*lines, f"{marker.meaning.up}, which bars nothing"]
    return lines + [_last_refusal(event, lines) for event in own[-1:]]


def _last_refusal(event: Event, said: list[str]) -> str:
    """Tells a refusal, without its reason if that has just been given."""

    def plain(text: str) -> str:
        return re.sub(r" \(\d+ s to go\)", "", text).replace(f"{event.subject} ", "it ")

    text = event.account or event.text
    what, _, reason = text.partition(": ")
    if event.account and any(plain(reason) in plain(line) for line in said):
        text = f"{what}, for that reason"
    return f"last refusal: {replace(event, text=text)}"


def _in_full(refusal: Event) -> list[str]:
    return [str(refusal), f"    {printable(refusal.account)}"] if refusal.account else [str(refusal)]


def main_relay(box: Box, question: Question) -> str | None:
    """Gives the relay at which a walk through the circuit starts."""
    if question.kind in ("relay", REFUSED):
        return question.name or None
    suffixes = topic_of(box, question.kind, question.name).main_relays
    names = (f"{question.kind}.{question.name}.{suffix}" for suffix in suffixes)
    return next((name for name in names if name in box.circuit), None)


def relay_by_relay(state: State, start: str) -> Iterator[str]:
    """Gives each relay with its coil, and beneath it the relays on that coil, nearest first."""
    circuit, told = state.box.circuit, [start]
    for name in told:
        fact = f"{name} is {'up' if state.is_up(name) else 'down'}"
        if relay := circuit.relays.get(name):
            yield f"{fact}: {show(relay.coil)}"
            contacts = dict.fromkeys(contact.name for contact in contacts_in(relay.coil))
            told += [each for each in contacts if each not in told][: MOST_RELAYS_TOLD - len(told)]
        else:
            yield f"{fact} (an input)"


def full_answer(state: State, question: Question, refusals: Sequence[Event], with_relays: bool) -> list[str]:
    start = main_relay(state.box, question) if with_relays else None
    return answer(state, question, refusals) + (["", *relay_by_relay(state, start)] if start else [])
