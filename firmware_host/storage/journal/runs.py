"""Reads a run back as it was recorded. Nothing here needs its circuit."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass

from firmware_host.storage.journal.store import unpacked_changes, unpacked_names
from interlocking.explain.events import Event, EventKind


@dataclass(frozen=True)
class RecordedRun:
    id: int
    started: str
    station: str
    mode: str
    source: str
    circuit: str
    first: int
    last: int


@dataclass(frozen=True)
class RecordedRelease:
    """The release that kept a run, with the contacts that it gave the station."""

    version: str
    inputs: frozenset[str]
    outputs: frozenset[str]


@dataclass(frozen=True)
class RecordedStretch:
    """The whole state at the moment that a stretch begins."""

    id: int
    time: int
    powered: bool
    follows_on: bool
    up: frozenset[str]
    timers: dict[str, int]


@dataclass(frozen=True)
class RecordedScan:
    time: int
    powered: bool
    inputs: dict[str, bool]
    outputs: dict[str, bool]


def runs_in(journal: sqlite3.Connection) -> list[RecordedRun]:
    rows = journal.execute(
        """SELECT runs.*, min(time), max(coalesce((SELECT max(time) FROM scans WHERE stretch = stretches.id), time))
        FROM runs JOIN stretches ON run = runs.id GROUP BY runs.id ORDER BY runs.id"""
    )
    return [RecordedRun(*row) for row in rows]


def release_of(journal: sqlite3.Connection, run: RecordedRun) -> RecordedRelease | None:
    """Gives the release that kept a run.

    It is None for the first release, which kept neither this nor its changes in words.
    """
    if not journal.execute("SELECT 1 FROM sqlite_master WHERE name = 'releases'").fetchone():
        return None
    row = journal.execute("SELECT version, inputs, outputs FROM releases WHERE run = ?", (run.id,)).fetchone()
    return RecordedRelease(row[0], unpacked_names(row[1]), unpacked_names(row[2])) if row else None


def events_of(journal: sqlite3.Connection, run: RecordedRun) -> list[Event]:
    """Gives a run's refusals, faults, accidents and notes."""
    query = (
        "SELECT events.time, kind, text FROM events JOIN stretches ON stretch = id WHERE run = ? ORDER BY events.rowid"
    )
    return [Event(time, EventKind(kind), text) for time, kind, text in journal.execute(query, (run.id,))]


def changes_of(journal: sqlite3.Connection, run: RecordedRun) -> list[Event]:
    """Gives what a run's signals, points, routes and sections did, if the journal has that in words."""
    if not release_of(journal, run):
        return []
    query = "SELECT changes.time, text FROM changes JOIN stretches ON stretch = id WHERE run = ? ORDER BY changes.rowid"
    return [Event(time, EventKind.CHANGE, text) for time, text in journal.execute(query, (run.id,))]


def stretches_of(journal: sqlite3.Connection, run: RecordedRun) -> Iterator[RecordedStretch]:
    query = "SELECT id, time, powered, follows_on, up, timers FROM stretches WHERE run = ? ORDER BY id"
    for number, time, powered, follows_on, up, timers in journal.execute(query, (run.id,)):
        yield RecordedStretch(
            number, time, bool(powered), bool(follows_on), unpacked_names(up), dict(json.loads(timers))
        )


def scans_of(journal: sqlite3.Connection, stretch: RecordedStretch) -> Iterator[RecordedScan]:
    query = "SELECT time, powered, inputs, outputs FROM scans WHERE stretch = ? ORDER BY number"
    for time, powered, inputs, outputs in journal.execute(query, (stretch.id,)):
        yield RecordedScan(time, bool(powered), unpacked_changes(inputs), unpacked_changes(outputs))
