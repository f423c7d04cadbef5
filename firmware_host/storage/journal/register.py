"""The register of irregularities: faults, broken seals and remarks, by the calendar. It outlasts the runs."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

MOST_ENTRIES = 10_000
REMARK = "remark"


class RegisterEntry(NamedTuple):
    time: str
    mode: str
    """How the box was run, so that a simulated fault is not taken for a real one."""
    kind: str
    text: str


def calendar_time() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def write_entries(journal: sqlite3.Connection, entries: Iterable[RegisterEntry]) -> None:
    journal.executemany("INSERT INTO register VALUES (NULL, ?, ?, ?, ?)", entries)
    journal.execute("DELETE FROM register WHERE id <= (SELECT max(id) FROM register) - ?", (MOST_ENTRIES,))


def read_entries(journal: sqlite3.Connection) -> list[RegisterEntry]:
    return [
        RegisterEntry(*row) for row in journal.execute("SELECT time, mode, kind, text FROM register ORDER BY time, id")
    ]
