"""The register of irregularities: faults, broken seals and remarks, by the calendar. It outlasts the runs."""

from __future__ import annotations

import contextlib
import sqlite3
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from firmware_host.storage.journal.store import is_begun, open_for_writing, read_journal
from interlocking.text.mistakes import Place, bad_input, printable

MOST_ENTRIES = 10_000
LONGEST_REMARK = 2000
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


def register_of(path: Path) -> list[RegisterEntry]:
    """Gives the entries in a journal's file, oldest first. There are none until the file is there."""
    if not is_begun(path):
        return []
    with read_journal(path) as journal:
        rows = journal.execute("SELECT time, mode, kind, text FROM register ORDER BY julianday(time), id")
        return [RegisterEntry(*row) for row in rows]


def add_remark(path: Path, text: str) -> None:
    """Enters a remark, on one line. The box may be writing the same file."""
    remark = " ".join(text.split())
    if not remark:
        raise bad_input(Place("the remark"), 'it is empty; say what was seen or done, such as "seal 6 renewed"')
    if len(remark) > LONGEST_REMARK:
        advice = f"shorten it to {LONGEST_REMARK}, or enter it in parts"
        raise bad_input(Place("the remark"), f"it has {len(remark)} characters; {advice}")
    try:
        with contextlib.closing(open_for_writing(path)) as journal, journal:
            write_entries(journal, [RegisterEntry(calendar_time(), "", REMARK, printable(remark))])
    except sqlite3.Error as error:
        advice = "see that the disk has room, and try again"
        raise bad_input(Place(str(path)), f"the remark could not be entered ({error}); {advice}") from None
