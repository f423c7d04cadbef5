"""The changes that an operator wants to hear of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from interlocking.box import Box
from interlocking.circuit.expression import Contact
from interlocking.frames.frame import Frame
from interlocking.plan.model import Position
from interlocking.rules.aspects import RED
from interlocking.rules.extras import collar_of
from interlocking.rules.lamp_proving import lit_signals
from interlocking.rules.markers import marker_of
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
        rack = box.rack
        for name, section in rack.sections.items():
            if box.station.detected(name):
                self._tell(section.occupied, f"section {name} is occupied")
                self._tell(section.vacant, f"section {name} is vacant", routine=True)
                self._tell(section.lost, f"section {name} has lost detection of its train, and stays locked")
        for name, point in rack.points.items():
            for position in Position:
                self._tell(point.lies(position), f"point {name} lies {position}", routine=True)
                lies, other = (self._index[each.name] for each in (point.lies(position), point.ordered(position.other)))
                self._leaving[lies] = (
                    other,
                    f"point {name} runs {position.other}",
                    f"point {name} has lost its detection",
                )
        for name, line in box.station.equipment.lines.items():
            for relay in (rack.lines[name].inward, rack.lines[name].outward) if line.two_way else ():
                self._tell(relay, relay.meaning.up, routine=True)
        for name, crossing in rack.crossings.items():
            self._tell(crossing.warning, f"crossing {name} warns", f"crossing {name} is open", routine=True)
        if box.frame:
            self._tell_of_frame(box.frame)
        for lock in rack.locks.values():
            self._tell(lock.released, lock.released.meaning.up, f"lock {lock.name} is locked again")
        for name in (name for name, settings in box.station.signals.items() if settings.announces):
            self._tell(rack.signals[name].announced, f"a train is announced for signal {name}")
        for route, relays in rack.routes.items():
            if box.station.signals[route.begin].block:
                continue
            self._tell(relays.set, f"route {route.id} is set")
            self._tell(relays.cancelled, f"route {route.id} is cancelled, and holds for its cancel time")
            self._tell(relays.releasing, f"route {route.id} will be released by hand after its cancel time")
            self._tell(relays.stranded, f"route {route.id} is kept for its train, as the power has failed")
            self._tell(relays.held, f"route {route.id} is locked" if box.frame else "", f"route {route.id} is free")
        for name, signal in rack.signals.items():
            self._tell(signal.forced, f"the emergency release of signal {name} has run its time")
            self._tell(signal.called_off, f"the emergency release of signal {name} is off, as a train has moved")
            for aspect in box.aspects[name]:
                routine = aspect is RED or box.station.signals[name].block
                self._tell(signal.aspect(aspect.name), f"signal {name} shows {aspect.name}", routine=routine)
                unseen = self._index[signal.dark.name], f"signal {name}, which is dark, is set to {aspect.name}"
                self._if_dark[self._index[signal.aspect(aspect.name).name]] = unseen
        for name, signal in lit_signals(rack).items():
            self._tell(signal.lit, f"signal {name} is lit", f"signal {name} goes dark", routine=True)
        for kind, name in rack.marked:
            for hung, what in ((collar_of(kind, name), "danger collar"), (marker_of(kind, name), "marker")):
                self._tell(hung, hung.meaning.up, f"{kind} {name} has its {what} taken off")

    def _tell_of_frame(self, frame: Frame) -> None:
        for window in frame.windows.values():
            self._tell(window.free, *window.free.meaning, routine=True)
        for name, barriers in frame.barriers.items():
            self._tell(barriers.closed, f"crossing {name} is closed")
            self._tell(barriers.warning, f"crossing {name} warns", f"crossing {name} is open", routine=True)
        for name, block in frame.blocks.items():
            self._tell(block.incoming("bell"), f"{name} rings")
            self._tell(block.call_in, f"{name} asks to be unblocked")
            self._tell(block.answer_out, f"{name} is unblocked, as it asked")
            self._tell(block.call_out, f"{name} is rung, and asked for an unblocking")
            self._tell(block.answer_in, f"{name} answers with its unblocking")
            self._tell(block.line_bells, f"the bells along the line to {name} ring")
        for consent in frame.consents.values():
            for relay in (consent.incoming("asks"), consent.incoming("gives"), consent.outgoing("gives")):
                self._tell(relay, relay.meaning.up)

    def _tell(self, contact: Contact, up: str, down: str = "", routine: bool = False) -> None:
        if contact.name not in self._index:
            return
        if routine:
            self._routine.add(self._index[contact.name])
        for state, words in ((True, up), (False, down)):
            if words:
                self._words[self._index[contact.name], state] = words

    def describe(self, changed: Sequence[int], state: Sequence[bool], routine: bool = True) -> list[str]:
        """Without `routine`, leaves out what every start brings: vacant sections, detected points and red signals."""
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
