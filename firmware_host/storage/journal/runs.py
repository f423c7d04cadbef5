"""Reads a run back as it was recorded. Nothing here needs its circuit."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from firmware_host.storage.journal.store import has_table, unpacked_changes, unpacked_names
from interlocking.explain.events import Event, EventKind
from interlocking.rules.attempts import Wish
from interlocking.text.mistakes import Place, bad_input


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
    """The latest moment that the journal knows of."""
    listed_last: int
    """The end that lists give. Without a recorded one that is the last scan, as in the first release's lists."""
    is_over: bool
    """Its end is recorded. Any other run is still going on, was cut off, or is of a release that recorded no end."""


@dataclass(frozen=True)
class StretchSpan:
    """The times that a stretch covers, up to its last record."""

    id: int
    first: int
    last_scan: int
    last: int
    follows_on: bool
    rows: int
    """Its scans and events. It grows even where the times do not, as while a simulation is paused."""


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
    spans, runs = spans_by_run(journal), []
    rows = journal.execute("SELECT run, time, is_over FROM ends") if has_table(journal, "ends") else ()
    ends = {number: (time, bool(is_over)) for number, time, is_over in rows}
    for number, started, station, mode, source, circuit in journal.execute("SELECT * FROM runs ORDER BY id"):
        if number in spans:
            oldest, newest = spans[number][0], spans[number][-1]
            end, is_over = ends.get(number, (0, False))
            times = oldest.first, max(newest.last, end), max(newest.last_scan, end)
            runs.append(RecordedRun(number, started, station, mode, source, circuit, *times, is_over))
    return runs


def chosen_run(path: Path, runs: list[RecordedRun], number: int | None) -> RecordedRun:
    """Gives the run of that number, by default the last."""
    if not runs:
        raise bad_input(Place(str(path)), 'this journal has no run yet; "seinhuis run" keeps one')
    if run := next((run for run in reversed(runs) if number in (None, run.id)), None):
        return run
    kept = f"only run {runs[0].id}" if len(runs) == 1 else f"runs {runs[0].id} to {runs[-1].id}"
    raise bad_input(Place(str(path)), f"there is no such run as {number}; the journal has {kept}")


def spans_by_run(journal: sqlite3.Connection) -> dict[int, list[StretchSpan]]:
    query = """SELECT run, id, stretches.time, follows_on, coalesce(scans.time, 0), coalesce(told.time, 0),
            coalesce(scans.number + 1, 0) + coalesce(told.count, 0)
        FROM stretches
        LEFT JOIN scans ON scans.stretch = id AND number = (SELECT max(number) FROM scans WHERE stretch = id)
        LEFT JOIN (SELECT stretch, max(time) AS time, count(*) AS count FROM events GROUP BY stretch) AS told
            ON told.stretch = id
        ORDER BY id"""
    spans: dict[int, list[StretchSpan]] = {}
    for run, number, first, follows_on, scanned, told, rows in journal.execute(query):
        span = StretchSpan(number, first, max(first, scanned), max(first, scanned, told), bool(follows_on), rows)
        spans.setdefault(run, []).append(span)
    return spans


def gaps_between(spans: list[StretchSpan]) -> list[tuple[int, int]]:
    """Gives the times between which a run went on and was not recorded."""
    return [(before.last, after.first) for before, after in pairwise(spans) if not after.follows_on]


def release_of(journal: sqlite3.Connection, run: RecordedRun) -> RecordedRelease | None:
    """Gives the release that kept a run.

    It is None for the first release, which kept neither this nor its changes in words.
    """
    if not has_table(journal, "releases"):
        return None
    row = journal.execute("SELECT version, inputs, outputs FROM releases WHERE run = ?", (run.id,)).fetchone()
    return RecordedRelease(row[0], unpacked_names(row[1]), unpacked_names(row[2])) if row else None


def events_of(journal: sqlite3.Connection, run: RecordedRun) -> list[Event]:
    """Gives a run's refusals, faults, accidents and notes."""
    # An earlier release drops events without their details, and a `rowid` may then be used again in another stretch.
    rows = journal.execute("SELECT * FROM details") if has_table(journal, "details") else ()
    details = {(number, stretch): rest for number, stretch, *rest in rows}
    query = """SELECT events.rowid, stretch, events.time, kind, text FROM events JOIN stretches ON stretch = id
        WHERE run = ? ORDER BY events.rowid"""
    events = []
    for number, stretch, time, kind, text in journal.execute(query, (run.id,)):
        subject, wish, account = details.get((number, stretch), ("", "", ""))
        events.append(Event(time, EventKind(kind), text, subject, Wish(*json.loads(wish)) if wish else None, account))
    return events


def changes_of(journal: sqlite3.Connection, run: RecordedRun, since: int = 0) -> list[Event]:
    """Gives what a run's signals, points, routes and sections did, if the journal has that in words."""
    if not release_of(journal, run):
        return []
    query = """SELECT changes.time, text FROM changes JOIN stretches ON stretch = id
        WHERE run = ? AND changes.time >= ? ORDER BY changes.rowid"""
    return [Event(time, EventKind.CHANGE, text) for time, text in journal.execute(query, (run.id, since))]


def stretches_of(journal: sqlite3.Connection, run: RecordedRun, from_id: int = 0) -> Iterator[RecordedStretch]:
    query = "SELECT id, time, powered, follows_on, up, timers FROM stretches WHERE run = ? AND id >= ? ORDER BY id"
    for number, time, powered, follows_on, up, timers in journal.execute(query, (run.id, from_id)):
        yield RecordedStretch(
            number, time, bool(powered), bool(follows_on), unpacked_names(up), dict(json.loads(timers))
        )


def scans_of(journal: sqlite3.Connection, stretch: RecordedStretch) -> Iterator[RecordedScan]:
    query = "SELECT time, powered, inputs, outputs FROM scans WHERE stretch = ? ORDER BY number"
    for time, powered, inputs, outputs in journal.execute(query, (stretch.id,)):
        yield RecordedScan(time, bool(powered), unpacked_changes(inputs), unpacked_changes(outputs))
