"""What must be worked out for a run of the first release, which kept no list of contacts and no changes in words."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase

from firmware_host.storage.journal.runs import RecordedRelease, RecordedRun, scans_of, stretches_of
from firmware_host.storage.journal.store import output_names
from interlocking.box import Box
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.table import Crossing
from interlocking.explain.events import EventNamer
from interlocking.rules.aspects import Aspect

_ON_AT_REST = (
    *("power.quick_start", "annunciator.sound", "crossing.*.sound", "crossing.*.up", "lever.*.in"),
    *("section.*.clear", "section.*.readable", "signal.*.writable", "point.*.writable", "crossing.*.writable"),
    *("*.collar.readable", "signal.*.dot_up.readable", "signal.*.dot_down.readable", "remote.switch.readable"),
    *("point.*.bridged.readable", "point.*.fuses_out.readable", "line.*.knob_left.readable"),
    *(f"lever.*.{way}.readable" for way in ("left", "right", "full", "reverse", "in", "board*")),
    *("line.*.in.arrived.readable", "line.*.in.asks.readable", "line.*.in.empty.readable"),
    *("block.*.in.gives.readable", "block.*.in.sent.readable"),
    *("consent.*.in.asks.readable", "consent.*.in.gives.readable"),
)
"""Its inputs that are normally on. If a run never names one of these, it was off all along, and is not new."""


def inferred_release(journal: sqlite3.Connection, run: RecordedRun, box: Box) -> RecordedRelease:
    """Gives the contacts that the run is known to have had. An output that was never on is not among them."""
    named = set[str]()
    for stretch in stretches_of(journal, run):
        named |= stretch.up
        for scan in scans_of(journal, stretch):
            named.update(scan.inputs, scan.outputs)
    inputs = (
        name
        for name in box.circuit.inputs
        if name in named or name in box.station.inputs or any(fnmatchcase(name, shape) for shape in _ON_AT_REST)
    )
    return RecordedRelease("", frozenset(inputs), frozenset(named & output_names(box.circuit)))


class Narrator:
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
