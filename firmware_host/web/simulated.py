"""What a visitor can do to the simulated track, and how each fault that he has made is undone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from firmware_host.loop.orders import NotAllowed, Rights
from interlocking.box import Box, per_box
from interlocking.explain.advice import Phrase
from interlocking.explain.questions import Question
from interlocking.explain.status import all_lamps, lamps_of
from interlocking.simulation.picture import BY_HAND, Picture, repair_step

_DUTCH = {
    "section": "sectie",
    "point": "wissel",
    "signal": "sein",
    BY_HAND: "met de hand bezet",
    "stuck": "blijvend bezet",
    "dead": "blind voor treinen",
    "jammed": "vastgelopen",
    "trailed": "opengereden",
    "dark": "gedoofd",
    "blown": "doorgebrand",
    "normal": "normaal",
    "reverse": "omgelegd",
    "red": "rood",
    "yellow": "geel",
    "green": "groen",
    "white": "wit",
    "locked": "vastgelegd",
    "occupied": "bezet",
}

_FAULTS = {
    "point": (
        ("Jam", "Vastlopen", "jam {}"),
        ("Trail", "Openrijden", "trail {}"),
        ("Crank normal", "Normaal krukken", "crank {} normal"),
        ("Crank reverse", "Omkrukken", "crank {} reverse"),
    ),
    "section": (
        ("Occupy", "Bezetten", "occupy {}"),
        ("Stuck", "Blijft bezet", "stick {}"),
        ("Dead", "Ziet geen trein", "deaden {}"),
    ),
    "signal": (("Darken", "Doven", "darken {}"),),
    "line": (
        ("Neighbour takes it", "Buurpost neemt het spoor", "neighbour {} takes"),
        ("Neighbour yields it", "Buurpost staat het af", "neighbour {} yields"),
        ("Neighbour refuses", "Buurpost weigert", "neighbour {} refuses"),
        ("Neighbour as usual", "Buurpost als gewoonlijk", "neighbour {} rests"),
    ),
}
"""By the kind of thing: English, Dutch and the step. Those that a box has no use for fall out when they are checked."""

_POINT_CONTACTS = {
    "fuses_out": Phrase("Fuses out or in", "Zekeringen uit of in"),
    "bridged": Phrase("Bridge on or off", "Overbrugging aan of uit"),
}


@dataclass(frozen=True)
class Action:
    words: Phrase
    step: str = ""
    contact: str = ""
    """It is turned the other way, where there is no step."""
    is_fault: bool = True


@dataclass(frozen=True)
class SimulatedFault:
    words: Phrase
    repair: str
    """The step that undoes it."""


def _dutch(word: str) -> str:
    return _DUTCH.get(word, word)


def faults_of(picture: Picture) -> list[SimulatedFault]:
    return [_fault(subject, fault) for subject, fault in picture.faults.items()]


def _fault(subject: str, fault: str) -> SimulatedFault:
    kind, _, name = subject.partition(" ")
    words = Phrase(f"{kind.capitalize()} {name} is {fault}.", f"{_dutch(kind).capitalize()} {name} is {_dutch(fault)}.")
    return SimulatedFault(words, repair_step(subject, fault))


def actions_on(box: Box, rights: Rights, picture: Picture, question: Question) -> list[Action]:
    """Gives what can be done now to the thing that is asked about."""
    kind, name = question.kind, question.name
    found = []
    if kind == "line" and rights.trains and name in picture.senders:
        found.append(Action(Phrase("Send a train", "Stuur een trein"), f"train from {name}", is_fault=False))
    own = {f"{kind} {name}", *(f"lamp {lamp}" for lamp in _lamps(box, question))}
    for subject in sorted(own & picture.faults.keys()):
        repair = repair_step(subject, picture.faults[subject])
        found.append(Action(Phrase("Repair", "Herstellen"), repair, is_fault=False))
    return found + _allowed_actions(box, rights, Question(kind, name))


@per_box
def _allowed_actions(box: Box, rights: Rights, question: Question) -> list[Action]:
    return [action for action in _all_actions(box, question) if _is_allowed(box, rights, action)]


def _all_actions(box: Box, question: Question) -> Iterator[Action]:
    kind, name = question.kind, question.name
    if kind == "signal" and name in box.station.signals:
        yield Action(Phrase("Put a train here", "Zet hier een trein"), f"train at {name}", is_fault=False)
    if kind == "line" and name not in box.station.lines_with_neighbours:
        return
    for english, dutch, step in _FAULTS.get(kind, ()):
        yield Action(Phrase(english, dutch), step.format(name))
    if kind == "point":
        for contact, words in _POINT_CONTACTS.items():
            yield Action(words, contact=f"point.{name}.{contact}")
    in_the_signal = lamps_of(box, name) if kind == "signal" else []
    for lamp in _lamps(box, question):
        yield Action(_blowing(lamp.rpartition(".")[2], on_the_panel=lamp not in in_the_signal), f"blow {lamp}")


def _lamps(box: Box, question: Question) -> list[str]:
    kind, name = question.kind, question.name
    in_the_signal = lamps_of(box, name) if kind == "signal" else []
    on_the_panel = f"panel.{kind}.{name}."
    return [
        lamp
        for lamp in all_lamps(box)
        if lamp in in_the_signal or lamp.startswith(on_the_panel) or (kind, name) == ("relay", lamp)
    ]


def _blowing(lamp: str, on_the_panel: bool) -> Phrase:
    english, dutch = ("panel lamp", "Tableaulamp") if on_the_panel else ("lamp", "Seinlamp")
    words = lamp.split("_")
    return Phrase(f"Blow {' '.join(words)} {english}", f"{dutch} {' '.join(map(_dutch, words))} stuk")


def _is_allowed(box: Box, rights: Rights, action: Action) -> bool:
    try:
        if action.step:
            rights.check_step(box, action.step)
        else:
            rights.check_contact(box, action.contact)
    except NotAllowed:
        return False
    return True
