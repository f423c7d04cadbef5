"""From a question as people put it to its answer."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.circuit.expression import contacts_in
from interlocking.circuit.language import show
from interlocking.explain import answers, frames
from interlocking.explain.causes import NO_POWER, State
from interlocking.explain.events import Event
from interlocking.rules.markers import marker_of
from interlocking.text.mistakes import Place, bad_input, nearest, unknown

REFUSED = "refused"
REFUSALS_TOLD = 5
MOST_RELAYS_TOLD = 40
_PUNCTUATION = ".,;:!?()\"'`\u2018\u2019\u201c\u201d"

_ANSWERS: dict[str, Callable[[State, str], list[str]]] = {
    "signal": answers.about_signal,
    "point": answers.about_point,
    "route": answers.about_route,
    "section": answers.about_section,
    "line": answers.about_line,
    "lock": answers.about_lock,
    "crossing": answers.about_crossing,
    "lever": frames.about_lever,
    "window": frames.about_window,
    "relay": answers.about_relay,
}
_MAIN_RELAYS = {
    "signal": ".off",
    "point": ".free",
    "route": ".set",
    "section": ".locked",
    "lock": ".barred",
    "crossing": ".warning",
    "lever": ".free",
    "window": ".may",
}
_SYNONYMS = {"sein": "signal", "wissel": "point", "points": "point", "track": "section", "lamp": "relay"}
_SYNONYMS |= dict.fromkeys(("knob", "handle", "krukje", "stelknop"), "lever")


@dataclass(frozen=True)
class Question:
    kind: str
    name: str = ""
    way: str = ""
    """For a lever: the move that is meant."""


def read_question(box: Box, text: str) -> Question:
    """Only the kind of thing and its name count, so "why is signal 2 at stop?" is "signal 2"."""
    plan, words = box.station.plan, text.rstrip("?").split()
    known: dict[str, Collection[str]] = {
        "signal": [*plan.signals, *box.station.equipment.distants],
        "point": [*plan.points, *plan.machines],
        "route": [route.id for route in box.table.routes],
        "section": plan.sections,
        "line": plan.lines,
        "lock": box.rack.locks,
        "crossing": box.frame.barriers if box.frame else box.rack.crossings,
        "lever": box.frame.levers if box.frame else (),
        "window": box.frame.windows if box.frame else (),
        "relay": box.circuit.names,
    }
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
        elif kind == "lever":
            return Question(kind, name, bare[-1])
        else:
            return Question(kind, plan.machines[name].point if kind == "point" and name in plan.machines else name)
    # In "the route from signal 99", only "99" was meant as a name.
    meant = [(kind, name) for kind, name in missed if any(map(str.isdigit, name)) or nearest(name, known[kind], 0.8)]
    if not meant and any(word.startswith("refus") for word in bare):
        return Question(REFUSED)
    for kind, name in meant or missed[-1:]:
        raise bad_input(Place("seinhuis why"), unknown(kind, name, known[kind]))
    kinds = ", ".join(_ANSWERS)
    raise bad_input(Place("seinhuis why"), f'ask about a {kinds} and its name, as in "signal 2", or ask "refused"')


def answer(state: State, question: Question, refusals: Sequence[Event]) -> list[str]:
    if question.kind == REFUSED:
        return [str(event) for event in list(refusals)[: -REFUSALS_TOLD - 1 : -1]] or ["nothing has been refused"]
    if not state.powered:
        if question.kind == "relay":
            return [f"{question.name} is {'on' if state.is_up(question.name) else 'off'}, and {NO_POWER}"]
        return [f"{question.kind} {question.name} is dead: {NO_POWER}"]
    own = [event for event in refusals if event.subject == f"{question.kind} {question.name}"]
    lines = (
        frames.about_lever(state, question.name, question.way)
        if question.kind == "lever"
        else _ANSWERS[question.kind](state, question.name)
    )
    marker = marker_of(question.kind, question.name)
    if marker.name in state.box.circuit and state[marker]:
        lines = [*lines, f"{marker.meaning.up}, which bars nothing"]
    return lines + [f"last refusal: {event}" for event in own[-1:]]


def main_relay(box: Box, question: Question) -> str | None:
    """Where a walk through the circuit starts."""
    if question.kind == "line":
        return next(
            (name for each in ("outward", "occupied") if (name := f"line.{question.name}.{each}") in box.circuit), None
        )
    suffix = _MAIN_RELAYS.get(question.kind)
    name = f"{question.kind}.{question.name}{suffix}" if suffix else question.name
    return name if name in box.circuit else None


def relay_by_relay(state: State, start: str) -> Iterator[str]:
    """Each relay with its coil, and beneath it the relays on that coil, nearest first."""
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
