"""The inputs: how a hand works those that it can, and what is said of the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Input, InputRole
from interlocking.explain.advice import Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.model import (
    Cost,
    Obstacle,
    Option,
    Precedence,
    Remedy,
    Task,
    Weight,
    await_track,
    fact,
    fixed,
)
from interlocking.rules.fittings import Button, Fitting, Grip, Selector

SEALED = Phrase("this breaks its seal", "dit verbreekt het zegel")
NO_WORD = Obstacle(Phrase("the next box has not given its word", "de buurpost heeft nog niets gemeld"), Weight.VAGUE)
AWAIT_NEIGHBOUR = await_track(Phrase("wait for the next box", "wacht op de buurpost"))
DEVICE_FAILED = Option(
    Obstacle(Phrase("a device that it needs has failed", "een aangesloten apparaat is gestoord")),
    task=await_track(Phrase("have its connection checked", "laat de verbinding nakijken"), cost=Cost.REPAIR),
)


def press(contact: Contact, called: Phrase | str) -> Task:
    return Task(say("press {0}", "druk op {0}", called), Touch(contact.name))


def sealed(task: Task, aside: Phrase = SEALED) -> Task:
    return replace(task, cost=Cost.SEAL, aside=aside)


def put(selector: Selector, called: Phrase | str, contact: Contact, closed: bool) -> Task:
    """Gives the move of a selector that closes one of its contacts, or opens it."""
    legend = next(legend for legend, each in selector.positions if each == (contact if closed else None))
    if legend in ("on", "off"):
        words = say("switch {0} {1}", "zet {0} {1}", called, Phrase(legend, "aan" if legend == "on" else "uit"))
    elif legend:
        words = say("put {0} at {1}", "zet {0} op {1}", called, legend)
    else:
        words = say("put {0} in the middle", "zet {0} in de middenstand", called)
    task = Task(words, Touch(contact.name, closed))
    return task if selector.seal is None else sealed(task)


def fitting_of(box: Box, contact: Contact) -> Fitting:
    return next(each for each in box.fittings if contact in contacts_of(each))


def contacts_of(fitting: Fitting) -> list[Contact]:
    if isinstance(fitting, Selector):
        return [contact for _, contact in fitting.positions if contact is not None]
    return [fitting.contact] if isinstance(fitting, Button) else []


def labelled_controls(box: Box) -> Iterator[tuple[Fitting, Phrase]]:
    """Gives each button and selector with its label, and with its plate's too where two have the same."""
    controls = [each for each in box.fittings if contacts_of(each)]
    counts = Counter(each.label for each in controls)
    for each in controls:
        text = names.label(each.label)
        plain = counts[each.label] == 1 or not each.group
        yield each, Phrase(text, text) if plain else say("{0} of {1}", "{0} van {1}", text, each.group)


def next_of(state: State, buttons: Sequence[Contact]) -> Touch:
    """Gives the next of buttons that are pressed together, of which all but the last stay down."""
    return Touch(next((each for each in buttons[:-1] if not state[each]), buttons[-1]).name)


def let_go_of_others(state: State, buttons: Sequence[Contact]) -> Task | None:
    """Gives the letting go of a held button that would change what these do."""
    for each in state.box.fittings:
        if isinstance(each, Button) and each.grip is Grip.HELD and each.contact not in buttons and state[each.contact]:
            return _let_go(each.contact, names.label(each.label))
    return None


def _let_go(contact: Contact, called: Phrase | str) -> Task:
    return Task(say("let go of {0}", "laat {0} los", called), Touch(contact.name, closed=False))


def input_remedies(box: Box) -> Iterator[Remedy]:
    for fitting, called in labelled_controls(box):
        for contact in contacts_of(fitting):
            yield contact, partial(_work, fitting, called, contact, True)
            yield ~contact, partial(_work, fitting, called, contact, False)
    for name, given in box.circuit.inputs.items():
        contact = Contact(name)
        if given.role is InputRole.READABLE:
            yield fixed(contact, DEVICE_FAILED)
        elif given.role is InputRole.BOUNDARY:
            yield from (fixed(each, Option(NO_WORD, task=AWAIT_NEIGHBOUR)) for each in (contact, ~contact))
        elif given.role is InputRole.COLLAR and name.endswith(".collar"):
            yield ~contact, partial(_take_collar_off, given)


def _work(fitting: Fitting, called: Phrase, contact: Contact, closed: bool, state: State) -> Iterator[Option]:
    if isinstance(fitting, Selector):
        task = put(fitting, called, contact, closed)
        vague = fact(called, "stands the wrong way", "staat verkeerd", weight=Weight.VAGUE)
        if fitting.positions[0][0] == "on":
            vague = fact(called, *(("is off", "staat uit") if closed else ("is on", "staat aan")), weight=Weight.VAGUE)
    elif closed:
        task = replace(press(contact, called), precedence=Precedence.LAST)
        task = task if fitting.seal is None else sealed(task)
        vague = fact(called, "has not been pressed", "is niet bediend", weight=Weight.VAGUE)
    else:
        task, vague = _let_go(contact, called), fact(called, "is held down", "is ingedrukt", weight=Weight.VAGUE)
    yield Option(
        own_words(state.box, contact.name, not closed) or _meaning(state.box, contact, closed) or vague, task=task
    )


def own_words(box: Box, name: str, up: bool) -> Obstacle | None:
    """Gives what the station itself says of one of its relays or inputs."""
    words = box.station.words.get((name, up))
    return Obstacle(Phrase(*words), Weight.SYMPTOM) if words else None


def _meaning(box: Box, contact: Contact, wanted: bool) -> Obstacle | None:
    """Gives the words that a kind of equipment has for `why`, which serve where it has no remedies of its own."""
    given = box.circuit.inputs[contact.name]
    is_equipments = given.role is InputRole.FIELD and contact.name not in box.station.inputs
    words = given.meaning.down if wanted else given.meaning.up
    return Obstacle(Phrase(words, words), Weight.SYMPTOM) if words and is_equipments else None


def _take_collar_off(collar: Input, state: State) -> Iterator[Option]:
    kind, name = collar.owner
    called = {"signal": names.signal(name), "point": names.point(name)}.get(kind) or names.end_button(name)
    words = say("choose Collar and then {0}", "kies Sperring en dan {0}", called)
    yield Option(fact(called, "has a collar", "heeft een sperring"), task=Task(words, Touch(collar.name, closed=False)))
