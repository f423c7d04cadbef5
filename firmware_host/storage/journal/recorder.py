"""Writes the journal: seldom, in batches, and never past its size."""

from __future__ import annotations

import json
import sqlite3
import time
from collections import deque
from dataclasses import astuple, dataclass, field
from importlib import metadata
from pathlib import Path

from firmware_host.processes.messages import LoopMessage, LoopStatus, Opening, Scanned, Snapshot
from firmware_host.processes.mirror import Mirror
from firmware_host.storage.journal.register import MOST_ENTRIES, RegisterEntry, calendar_time, write_entries
from firmware_host.storage.journal.requests import take_request
from firmware_host.storage.journal.store import open_for_writing, output_names, packed_changes, packed_names
from interlocking.circuits.language import fingerprint
from interlocking.explain.events import Event, EventKind
from interlocking.text.mistakes import BadInput

MOST_BYTES = 20_000_000
ROWS_A_STRETCH = 500
"""To show any moment, its stretch is replayed. A longer one would make the time slider wait."""
SECONDS_BETWEEN_WRITES = 5
PROMPT_WRITES_A_MINUTE = 6
"""A new run or an entry in the register is written at once, unless a fault that comes and goes would wear the card."""


@dataclass
class _OpenStretch:
    """A stretch that is being recorded, with the rows that are not written yet."""

    start: tuple[int, bool, bool, bytes, str]
    id: int | None = None
    rows: int = 0
    scans: list[tuple[int, int, bool, str, str]] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    changes: list[tuple[int, str]] = field(default_factory=list)
    """In words, since a later release's circuit could not tell them again."""


class Recorder:
    def __init__(self, path: Path, most_bytes: int = MOST_BYTES) -> None:
        self._path, self._most_bytes = path, most_bytes
        self._journal: sqlite3.Connection | None = None
        self._run: tuple[str, ...] = ()
        self._release = "", b"", b""
        self._run_id: int | None = None
        self._stretches: list[_OpenStretch] = []
        self._names: list[str] = []
        self._inputs, self._outputs = 0, set[str]()
        self._next_write = time.monotonic() + SECONDS_BETWEEN_WRITES
        self._failing = False
        self._entries: deque[RegisterEntry] = deque(maxlen=MOST_ENTRIES)
        self._prompt_writes: deque[float] = deque(maxlen=PROMPT_WRITES_A_MINUTE)
        self._now = 0

    def record(self, mirror: Mirror, message: LoopMessage, events: list[Event]) -> list[Event]:
        """Records a message that the mirror has taken, and gives any trouble with the journal itself."""
        if isinstance(message, Opening):
            return self._begin_run(mirror)
        self._now = mirror.now
        if isinstance(message, Snapshot):
            self._begin_stretch(mirror, follows_on=False)
        stretch = self._stretches[-1]
        if isinstance(message, Scanned):
            inputs = {self._names[number]: up for number, up in message.changes if number < self._inputs}
            outputs = {
                self._names[number]: up for number, up in message.changes if self._names[number] in self._outputs
            }
            row = stretch.rows, message.now, message.powered, packed_changes(inputs), packed_changes(outputs)
            stretch.scans.append(row)
            stretch.rows += 1
        kept = [event for event in events if event.kind is not EventKind.CHANGE]
        stretch.events += kept
        stretch.changes += ((event.time, event.text) for event in events if event.kind is EventKind.CHANGE)
        irregular = (event for event in events if event.kind in (EventKind.FAULT, EventKind.ACCIDENT))
        self._entries += (
            RegisterEntry(calendar_time(), mirror.opening.mode, event.kind, event.text) for event in irregular
        )
        stretch.rows += len(kept)
        if stretch.rows >= ROWS_A_STRETCH:
            self._begin_stretch(mirror, follows_on=True)
        # The loop's status comes twice a second, also while nothing happens.
        is_status = isinstance(message, LoopStatus)
        if is_status and take_request(self._path):
            return self._write(mirror, with_end=True)
        return self._write(mirror) if time.monotonic() >= self._next_write or (is_status and self._hurries()) else []

    def close(self, mirror: Mirror) -> list[Event]:
        trouble = self._write(mirror, with_end=True, is_over=True)
        if self._journal:
            self._journal.close()
        return trouble

    def _hurries(self) -> bool:
        """Decides whether to write before it is due, and counts that."""
        now, earlier = time.monotonic(), self._prompt_writes
        is_spent = len(earlier) == earlier.maxlen and now - earlier[0] < 60
        if self._failing or is_spent or not (self._entries or self._run_id is None):
            return False
        earlier.append(now)
        return True

    def _begin_run(self, mirror: Mirror) -> list[Event]:
        trouble, box = self._write(mirror, with_end=True, is_over=True), mirror.box
        started = calendar_time()
        self._run = started, box.station.name, mirror.opening.mode, box.source.text, fingerprint(box.circuit)
        self._run_id, self._stretches = None, []
        self._names, self._inputs, self._outputs = box.circuit.names, len(box.circuit.inputs), output_names(box.circuit)
        self._release = _own_version(), packed_names(box.circuit.inputs), packed_names(sorted(self._outputs))
        return trouble

    def _begin_stretch(self, mirror: Mirror, follows_on: bool) -> None:
        up = packed_names(name for name, is_up in zip(self._names, mirror.relays, strict=False) if is_up)
        timers = json.dumps(mirror.state.time_left)
        self._stretches.append(_OpenStretch((mirror.now, mirror.powered, follows_on, up, timers)))

    def _write(self, mirror: Mirror, with_end: bool = False, is_over: bool = False) -> list[Event]:
        """Writes what has happened. `with_end` adds how far the run has come, and writes even if nothing has."""
        self._next_write = time.monotonic() + SECONDS_BETWEEN_WRITES
        has_news = self._entries or any(stretch.scans or stretch.events for stretch in self._stretches)
        if not self._stretches or not (has_news or with_end):
            return []
        run_id = self._run_id
        try:
            self._journal = self._journal or open_for_writing(self._path)
            with self._journal:
                self._insert(self._journal)
                write_entries(self._journal, self._entries)
                if with_end:
                    self._journal.execute("REPLACE INTO ends VALUES (?, ?, ?)", (self._run_id, self._now, is_over))
                self._drop_oldest(self._journal)
        except (BadInput, sqlite3.Error) as error:
            self._run_id, self._stretches = run_id, []
            self._begin_stretch(mirror, follows_on=False)
            known, self._failing = self._failing, True
            return [] if known else [Event(mirror.now, EventKind.FAULT, f"the journal is not being kept: {error}")]
        self._failing, self._stretches = False, self._stretches[-1:]
        self._entries.clear()
        return []

    def _insert(self, journal: sqlite3.Connection) -> None:
        if self._run_id is None:
            self._run_id = journal.execute("INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?)", self._run).lastrowid
            journal.execute("INSERT INTO releases VALUES (?, ?, ?, ?)", (self._run_id, *self._release))
        for stretch in self._stretches:
            if stretch.id is None:
                values = self._run_id, *stretch.start
                stretch.id = journal.execute("INSERT INTO stretches VALUES (NULL, ?, ?, ?, ?, ?, ?)", values).lastrowid
            journal.executemany(
                "INSERT INTO scans VALUES (?, ?, ?, ?, ?, ?)", ((stretch.id, *row) for row in stretch.scans)
            )
            for event in stretch.events:
                row = stretch.id, event.time, str(event.kind), event.text
                number = journal.execute("INSERT INTO events VALUES (?, ?, ?, ?)", row).lastrowid
                details = event.subject, json.dumps(astuple(event.wish)) if event.wish else "", event.account
                if any(details):
                    journal.execute("REPLACE INTO details VALUES (?, ?, ?, ?, ?)", (number, stretch.id, *details))
            journal.executemany("INSERT INTO changes VALUES (?, ?, ?)", ((stretch.id, *row) for row in stretch.changes))
            stretch.scans, stretch.events, stretch.changes = [], [], []

    def _drop_oldest(self, journal: sqlite3.Connection) -> None:
        """Deletes the oldest stretches until the journal fits.

        Freed pages are used again, so the file stops growing.
        """
        in_use = """SELECT (page_count - freelist_count) * page_size
            FROM pragma_page_count, pragma_freelist_count, pragma_page_size"""
        while journal.execute(in_use).fetchone()[0] > self._most_bytes:
            (oldest,) = journal.execute("SELECT min(id) FROM stretches").fetchone()
            if oldest == self._stretches[-1].id:
                return
            journal.execute("DELETE FROM scans WHERE stretch = ?", (oldest,))
            journal.execute("DELETE FROM events WHERE stretch = ?", (oldest,))
            journal.execute("DELETE FROM changes WHERE stretch <= ?", (oldest,))
            journal.execute("DELETE FROM details WHERE stretch <= ?", (oldest,))
            journal.execute("DELETE FROM stretches WHERE id = ?", (oldest,))
            journal.execute("DELETE FROM runs WHERE id NOT IN (SELECT run FROM stretches)")
            journal.execute("DELETE FROM releases WHERE run NOT IN (SELECT id FROM runs)")
            journal.execute("DELETE FROM ends WHERE run NOT IN (SELECT id FROM runs)")


def _own_version() -> str:
    try:
        return metadata.version("seinhuis")
    except metadata.PackageNotFoundError:
        return ""
