"""Works out the words that the first release did not keep: what the circuit did, and what a refusal was about."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import replace

from firmware_host.processes.mirror import starting_time
from firmware_host.storage.journal.replay import Replay
from firmware_host.storage.journal.store import output_names
from interlocking.box import Box
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.table import Crossing
from interlocking.explain.events import Event, EventKind, EventNamer
from interlocking.rules.aspects import Aspect


def with_subject(box: Box, refusal: Event) -> Event:
    """Gives a refusal its subject, with which its sentence began. That of a route is its signal."""
    named = re.match(r"(?:a route from )?(\w+) ([^\s:]+)", refusal.text)
    if not named:
        return refusal
    kind, name = named.groups()
    begins = (route.begin for route in box.table.routes if kind == "route" and route.id == name)
    return replace(refusal, subject=next((f"signal {begin}" for begin in begins), f"{kind} {name}"))


def retold_changes(journal: sqlite3.Connection, replay: Replay) -> list[Event]:
    """Replays a whole run, and gives its changes in words."""
    narrator, retold = _Narrator(replay.box), list[Event]()
    has_started = replay.run.first + starting_time(replay.box)
    for step in replay.steps(journal):
        if step.taken_up:
            narrator.take_up(step.taken_up.up)
        texts = narrator.describe(step.recorded, step.changed, replay.scan.state, routine=step.time > has_started)
        retold += (Event(step.time, EventKind.CHANGE, text) for text in texts)
    return retold


class _Narrator:
    """Puts a run's changes in words. What its outputs show is taken from them; only the rest is from the replay."""

    def __init__(self, box: Box) -> None:
        self._namer, self._names, self._index = EventNamer(box), box.program.names, box.program.index
        self._state = [False] * len(self._names)
        self._shown_by = _shown_by_lamps(box)
        self._showing: dict[str, list[str]] = {}
        for relay, lamps in self._shown_by.items():
            for lamp in lamps:
                self._showing.setdefault(lamp, []).append(relay)
        self._from_record = {self._index[name] for name in (*output_names(box.circuit), *self._shown_by)}

    def take_up(self, up: frozenset[str]) -> None:
        self._state = [name in up for name in self._names]

    def describe(
        self, recorded: Mapping[str, bool], changed: Iterable[int], replayed: list[bool], routine: bool
    ) -> list[str]:
        """Gives one scan in words.

        `recorded` has the outputs that changed in the run, and `changed` the relays that did in the replay.
        """
        state, index = self._state, self._index
        news = {number: replayed[number] for number in changed if number not in self._from_record}
        news |= {index[name]: on for name, on in recorded.items() if name in index}
        for number, up in news.items():
            state[number] = up
        for relay in {relay for name in recorded for relay in self._showing.get(name, ())}:
            shown = all(state[index[lamp]] == on for lamp, on in self._shown_by[relay].items())
            if shown != state[index[relay]]:
                news[index[relay]] = state[index[relay]] = shown
        return self._namer.describe(sorted(news), state, routine)


def _shown_by_lamps(box: Box) -> dict[str, dict[str, bool]]:
    """The relays of aspects and of crossings' warnings, each with the outputs that say that it is up."""
    crossings = map(CrossingRelays, box.station.all(Crossing))
    shown = {each.warning.name: {each.lamp("red").name: True} for each in crossings}
    for name, aspects in box.aspects.items():
        for aspect in aspects:
            shown[box.signals[name].aspect(aspect.name).name] = _lamps_for(box, name, aspect)
    return {relay: lamps for relay, lamps in shown.items() if relay in box.circuit}


def _lamps_for(box: Box, signal: str, aspect: Aspect) -> dict[str, bool]:
    states = {}
    for lamp in {lamp for each in box.aspects[signal] for lamp in (*each.lamps, each.flashing) if lamp}:
        output = box.circuit.outputs[box.signals[signal].lamp(lamp).name]
        states[output.name] = lamp in (*aspect.lamps, aspect.flashing)
        if output.flasher:
            states[output.flasher] = lamp == aspect.flashing
    return states
