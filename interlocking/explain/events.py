"""The changes that an operator wants to hear of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.explain.words import Words
from interlocking.plan.model import Position
from interlocking.rules.aspects import RED
from interlocking.rules.attempts import Wish
from interlocking.rules.lamp_proving import lit_signals
from interlocking.rules.markers import collar_of, marker_of
from interlocking.text.durations import show_clock
from interlocking.text.mistakes import printable


class EventKind(StrEnum):
    CHANGE = "change"
    REFUSAL = "refusal"
    FAULT = "fault"
    ACCIDENT = "accident"
    NOTE = "note"


@dataclass(frozen=True)
class Event:
    time: int
    kind: EventKind
    text: str
    subject: str = ""
    wish: Wish | None = None
    """What was refused."""
    account: str = ""
    """The causes of a refusal in full, for `why`."""

    def __str__(self) -> str:
        return f"{show_clock(self.time)}  {printable(self.text)}"


class EventNamer:
    def __init__(self, box: Box) -> None:
        self._index = {name: number for number, name in enumerate(box.circuit.names)}
        self._words: dict[tuple[int, bool], str] = {}
        self._routine: set[int] = set()
        self._leaving: dict[int, tuple[int, str, str]] = {}
        """For a point's position: its order to the other, and the words with and without that."""
        self._if_dark: dict[int, tuple[int, str]] = {}
        """For an aspect: the relay that is up while its signal is dark, and the words for then."""
        for name, section in box.sections.items():
            if box.station.detected(name):
                self._tell(section.occupied, f"section {name} is occupied")
                self._tell(section.vacant, f"section {name} is vacant", routine=True)
                self._tell(section.lost, f"section {name} has lost detection of its train, and stays locked")
        for name, point in box.points.items():
            for position in Position:
                self._tell(point.lies(position), f"point {name} lies {position}", routine=True)
                lies, other = (self._index[each.name] for each in (point.lies(position), point.ordered(position.other)))
                self._leaving[lies] = (
                    other,
                    f"point {name} runs {position.other}",
                    f"point {name} has lost its detection",
                )
        for words in box.each(Words):
            for change in words.changes(box):
                self._tell(*change)
        for route, relays in box.routes.items():
            if box.station.signals[route.begin].block:
                continue
            self._tell(relays.set, f"route {route.id} is set")
            self._tell(relays.cancelled, f"route {route.id} is cancelled, and holds for its cancel time")
            self._tell(relays.releasing, f"route {route.id} will be released by hand after its cancel time")
            self._tell(relays.stranded, f"route {route.id} is kept for its train, as the box has been off")
            self._tell(
                relays.held, f"route {route.id} is locked" if route.by_lever else "", f"route {route.id} is free"
            )
        for name, signal in box.signals.items():
            self._tell(signal.forced, f"the emergency release of signal {name} has run its time")
            self._tell(signal.called_off, f"the emergency release of signal {name} is off, as a train has moved")
            for aspect in box.aspects[name]:
                routine = aspect is RED or box.station.signals[name].block
                self._tell(signal.aspect(aspect.name), f"signal {name} shows {aspect.name}", routine=routine)
                unseen = self._index[signal.dark.name], f"signal {name}, which is dark, is set to {aspect.name}"
                self._if_dark[self._index[signal.aspect(aspect.name).name]] = unseen
        for name, signal in lit_signals(box).items():
            self._tell(signal.lit, f"signal {name} is lit", f"signal {name} goes dark", routine=True)
        for kind, name in box.marked:
            for hung, what in ((collar_of(kind, name), "danger collar"), (marker_of(kind, name), "marker")):
                self._tell(hung, hung.meaning.up, f"{kind} {name} has its {what} taken off")

    def _tell(self, contact: Contact, up: str, down: str = "", routine: bool = False) -> None:
        if contact.name not in self._index:
            return
        if routine:
            self._routine.add(self._index[contact.name])
        for state, words in ((True, up), (False, down)):
            if words:
                self._words[self._index[contact.name], state] = words

    def describe(self, changed: Sequence[int], state: Sequence[bool], routine: bool = True) -> list[str]:
        """Puts the changes of a scan in words. Without `routine`, it leaves out what every start brings."""
        changed = [number for number in changed if routine or number not in self._routine]
        return [words for number in changed if (words := self._words_for(number, state))]

    def _words_for(self, number: int, state: Sequence[bool]) -> str | None:
        if number in self._leaving and not state[number]:
            ordered_away, running, failed = self._leaving[number]
            return running if state[ordered_away] else failed
        if number in self._if_dark and state[number]:
            dark, unseen = self._if_dark[number]
            if state[dark]:
                return unseen
        return self._words.get((number, state[number]))
