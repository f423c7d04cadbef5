"""A recorded run at any moment, for the page's time slider and for `why --at`."""

from __future__ import annotations

import sqlite3
import threading
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from time import monotonic, sleep

from firmware_host.storage.journal.failed_lamps import failed_lamps_in_time
from firmware_host.storage.journal.replay import Replay, rebuild_box
from firmware_host.storage.journal.requests import write_requested
from firmware_host.storage.journal.retelling import retold_changes, with_subject
from firmware_host.storage.journal.runs import (
    RecordedRun,
    StretchSpan,
    changes_of,
    chosen_run,
    events_of,
    gaps_between,
    runs_in,
    scans_of,
    spans_by_run,
    stretches_of,
)
from firmware_host.storage.journal.store import is_begun, read_journal
from firmware_host.storage.journal.timeline import Timeline
from interlocking.box import Box
from interlocking.explain.causes import State
from interlocking.explain.events import Event, EventKind
from interlocking.explain.observer import REFUSALS_KEPT
from interlocking.text.durations import show_clock
from interlocking.text.mistakes import BadInput, Place, bad_input

TIMELINES_KEPT = 24
SECONDS_FOR_BOX_TO_WRITE, SECONDS_BETWEEN_LOOKS = 2.0, 0.05
OTHER_CIRCUIT = (
    "Another release of Seinhuis kept this run, and today's builds other relays for the station, "
    "so answers may differ from what happened."
)
_time_of = attrgetter("time")


@dataclass(frozen=True)
class Moment:
    time: int
    state: State
    relays: Sequence[bool]
    """In the order of the circuit's names."""
    refusals: Sequence[Event]
    """The last ones up to then."""
    missing: str
    """Empty, or why the journal lacks the time that was asked for. This is then the nearest moment that it has."""


def recorded_runs(path: Path) -> list[RecordedRun]:
    """Gives the runs in a journal's file, oldest first. There are none until the file is there."""
    if not is_begun(path):
        return []
    with read_journal(path) as journal:
        return runs_in(journal)


class PastRun:
    """One run, by default the last. Any thread may use it, and the file is open only within a call."""

    def __init__(self, path: Path, run: int | None = None) -> None:
        self._path, self._lock = path, threading.RLock()
        self.run = chosen_run(path, recorded_runs(path), run)
        self.box = _box_as_it_was(path, self.run)
        self._timeline = lru_cache(TIMELINES_KEPT)(self._replay_stretch)
        self._changes: list[Event] = []
        self._changes_known_before = 0
        self._events: list[Event] | None = None
        with read_journal(path) as journal:
            self._replay = Replay(journal, self.run, self.box)
            self._read(journal, chosen_run(path, runs_in(journal), self.run.id))
        self.caveat = "" if self._replay.is_same_circuit else OTHER_CIRCUIT

    def refresh(self) -> bool:
        """Takes in what has been written since, and what has made way for it. Gives whether there was any."""
        with self._lock, read_journal(self._path) as journal:
            run = chosen_run(self._path, runs_in(journal), self.run.id)
            if (run.started, run.source) != (self.run.started, self.run.source):
                raise bad_input(Place(str(self._path)), "this journal has been begun anew; choose a run again")
            if run == self.run and spans_by_run(journal)[run.id] == self._spans:
                return False
            self._read(journal, run)
            return True

    def catch_up(self) -> None:
        """Has a running box write all up to the present, and takes that in.

        It costs the box a write, and waits half a second for it, or two if the box is gone: so it is not for polling.
        """
        self.refresh()
        if self.run.is_over or self._replay.is_of_first_release:
            return
        give_up = monotonic() + SECONDS_FOR_BOX_TO_WRITE
        with write_requested(self._path):
            while not self.refresh() and monotonic() < give_up:
                sleep(SECONDS_BETWEEN_LOOKS)

    @property
    def events(self) -> list[Event]:
        """All that happened, in order. It is read when first asked for, and is a new list after a refresh."""
        with self._lock:
            if self._events is None:
                self._read_changes()
                self._events = sorted([*self._changes, *self._told], key=_time_of)
            return self._events

    @property
    def gaps(self) -> list[tuple[int, int]]:
        """The times between which the journal was not kept. One begins at 0 if the run's beginning has made way."""
        with self._lock:
            inner = gaps_between(self._spans)
            return inner if self._has_beginning else [(0, self.run.first), *inner]

    def at(self, time: int) -> Moment:
        """Gives the box as it was after all that happened at `time`."""
        with self._lock:
            while True:
                known, missing = self._nearest_known(time)
                number = bisect_right(self._spans, known, key=lambda span: span.first) - 1
                if timeline := self._timeline(self._spans[number], self._end_of(number)):
                    break
                if not self.refresh():
                    raise bad_input(Place(str(self._path)), "this journal has been changed; choose a run again")
            told = bisect_right(self._refusals, known, key=_time_of)
            refusals = self._refusals[max(told - REFUSALS_KEPT, 0) : told]
            failed = next((lamps for since, lamps in reversed(self._failed_lamps) if since <= known), frozenset[str]())
        relays, time_left, powered = timeline.at(known)
        index = self.box.program.index
        state = State(self.box, lambda name: relays[index[name]], time_left, powered, failed)
        return Moment(known, state, relays, refusals, missing)

    def _read(self, journal: sqlite3.Connection, run: RecordedRun) -> None:
        spans, told = spans_by_run(journal)[run.id], sorted(events_of(journal, run), key=_time_of)
        self._has_beginning = self._replay.is_before_first_scan(next(stretches_of(journal, run)))
        self._refusals = [event for event in told if event.kind is EventKind.REFUSAL]
        if self._replay.is_of_first_release:
            self._refusals = [with_subject(self.box, event) for event in self._refusals]
        self._failed_lamps = failed_lamps_in_time(self.box, told)
        self.run, self._spans, self._told, self._events = run, spans, told, None
        self._replay.run = run

    def _read_changes(self) -> None:
        run, since = self.run, self._changes_known_before
        with read_journal(self._path) as journal:
            if self._replay.is_of_first_release:
                changes = retold_changes(journal, self._replay)
            else:
                changes = [*(each for each in self._changes if each.time < since), *changes_of(journal, run, since)]
            self._changes = [each for each in changes if run.first <= each.time <= run.last]
        self._changes_known_before = run.last

    def _nearest_known(self, time: int) -> tuple[int, str]:
        run = self.run
        if time > run.last:
            ends = "ended at" if run.is_over else "is recorded up to"
            return run.last, f"run {run.id} {ends} {show_clock(run.last)}"
        if time < run.first:
            made_way = f"what run {run.id} did before {show_clock(run.first)} is no longer in the journal"
            return run.first, "" if self._has_beginning else made_way
        for since, until in self.gaps:
            if since < time < until:
                return since, f"the journal of run {run.id} has a gap from {show_clock(since)} to {show_clock(until)}"
        return time, ""

    def _end_of(self, number: int) -> int:
        return self._spans[number + 1].first if number + 1 < len(self._spans) else self.run.last

    def _replay_stretch(self, span: StretchSpan, end: int) -> Timeline | None:
        """Gives None if the stretch has made way since the last refresh."""
        with read_journal(self._path) as journal:
            stretch = next(stretches_of(journal, self.run, span.id), None)
            if not stretch or stretch.id != span.id:
                return None
            return Timeline(self._replay, stretch, scans_of(journal, stretch), end)


def _box_as_it_was(path: Path, run: RecordedRun) -> Box:
    try:
        return rebuild_box(path, run)
    except BadInput as error:
        reason = f"today's release refuses the station as it was ({error.mistakes[0].text})"
        raise bad_input(Place(f"{path}, run {run.id}"), f'{reason}; "seinhuis replay" still lists its events') from None
