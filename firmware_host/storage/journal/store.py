"""The journal's file. A run is kept in stretches that each begin with the whole state, so that old ones can go."""

from __future__ import annotations

import contextlib
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from firmware_host.storage.paths import default_journal
from interlocking.circuits.model import Circuit
from interlocking.station.files import STATION_FILE, find_station
from interlocking.text.mistakes import BadInput, Place, bad_input

FORMAT = 1
SQLITE_MARK = b"SQLite format 3\0"
APPLICATION = int.from_bytes(b"Sein")
WAIT_FOR_OTHER_WRITER = 5.0
_NOT_DAMAGE = ("SQLITE_BUSY", "SQLITE_CANTOPEN", "SQLITE_READONLY")

_TABLES = """
CREATE TABLE IF NOT EXISTS runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT, started TEXT NOT NULL, station TEXT NOT NULL, mode TEXT NOT NULL,
    source TEXT NOT NULL, circuit TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS stretches (
    id INTEGER PRIMARY KEY AUTOINCREMENT, run INTEGER NOT NULL, time INTEGER NOT NULL, powered INTEGER NOT NULL,
    follows_on INTEGER NOT NULL, up BLOB NOT NULL, timers TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS scans (
    stretch INTEGER NOT NULL, number INTEGER NOT NULL, time INTEGER NOT NULL, powered INTEGER NOT NULL,
    inputs TEXT NOT NULL, outputs TEXT NOT NULL, PRIMARY KEY (stretch, number)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS events (
    stretch INTEGER NOT NULL, time INTEGER NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS register (
    id INTEGER PRIMARY KEY, time TEXT NOT NULL, mode TEXT NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS changes (stretch INTEGER NOT NULL, time INTEGER NOT NULL, text TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS releases (
    run INTEGER PRIMARY KEY, version TEXT NOT NULL, inputs BLOB NOT NULL, outputs BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS details (
    event INTEGER PRIMARY KEY, stretch INTEGER NOT NULL, subject TEXT NOT NULL, wish TEXT NOT NULL,
    account TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS ends (run INTEGER PRIMARY KEY, time INTEGER NOT NULL, is_over INTEGER NOT NULL);
"""
"""A table never gains a column, and a reader does without those after `register`: so all releases share one file."""


def open_for_writing(path: Path) -> sqlite3.Connection:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        journal = sqlite3.connect(path, timeout=WAIT_FOR_OTHER_WRITER)
        if not _is_empty(journal):
            _check_format(journal, path)
        # With a write-ahead log a commit is one appended write, and a power cut loses the last ones but never the file.
        # The marks and the tables come in one commit, so that a reader finds all of them or none.
        journal.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 1000000;"
            f"BEGIN IMMEDIATE; PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {FORMAT}; {_TABLES} COMMIT;"
        )
    except (OSError, sqlite3.Error) as error:
        raise bad_input(
            Place(str(path)), f"cannot be used as a journal ({error}); name another with --journal"
        ) from None
    return journal


def _open_for_reading(path: Path) -> sqlite3.Connection:
    journal = sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)
    journal.execute("BEGIN")  # A box that is running may drop old stretches meanwhile.
    return journal


def is_begun(path: Path) -> bool:
    """Gives whether there is anything to read. A box makes its file at its first write, and it is empty at first."""
    if _is_absent(path):
        return False
    with _reading(path) as journal:
        return not _is_empty(journal)


def _is_absent(path: Path) -> bool:
    try:
        return not path.exists()
    except OSError as error:
        raise bad_input(Place(str(path)), f"cannot be read ({error.strerror}); check the name and folder") from None


def _is_empty(journal: sqlite3.Connection) -> bool:
    return not journal.execute("SELECT 1 FROM sqlite_master").fetchone()


def _check_format(journal: sqlite3.Connection, path: Path) -> None:
    application, version = (
        journal.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
    )
    if application != APPLICATION:
        raise bad_input(Place(str(path)), "this database is not a journal of Seinhuis; name another file")
    if version > FORMAT:
        raise bad_input(
            Place(str(path)), f"this journal has format {version}, and {FORMAT} is the latest known; update Seinhuis"
        )


def has_table(journal: sqlite3.Connection, name: str) -> bool:
    return bool(journal.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (name,)).fetchone())


def packed_names(names: Iterable[str]) -> bytes:
    return zlib.compress("\n".join(names).encode())


def unpacked_names(packed: bytes) -> frozenset[str]:
    return frozenset(zlib.decompress(packed).decode().split("\n"))


def packed_changes(changes: dict[str, bool]) -> str:
    """Writes changes as "+closed -opened"; no name has a space in it."""
    return " ".join(f"{'+' if up else '-'}{name}" for name, up in changes.items())


def unpacked_changes(text: str) -> dict[str, bool]:
    return {word[1:]: word[0] == "+" for word in text.split(" ") if word}


def output_names(circuit: Circuit) -> set[str]:
    return {name for output in circuit.outputs.values() for name in (output.name, output.flasher) if name}


def is_database(path: Path) -> bool:
    with contextlib.suppress(OSError), path.open("rb") as file:
        return file.read(len(SQLITE_MARK)) == SQLITE_MARK
    return False


def find_journal(given: str) -> Path:
    """Gives the journal that a user means by its file or by its station."""
    if is_database(Path(given)):
        return Path(given)
    try:
        path = default_journal(str(find_station(given)))
    except BadInput:
        # A journal outlasts its station's file.
        for path in (default_journal(given), default_journal(str(Path(given) / STATION_FILE))):
            if path.exists():
                return path
        raise
    if not path.exists():
        raise bad_input(Place(given), 'this is neither a journal nor a station that has one; "seinhuis run" keeps one')
    return path


@contextlib.contextmanager
def read_journal(path: Path) -> Iterator[sqlite3.Connection]:
    """Opens a journal for reading, and turns any damage that shows within the `with` into one message."""
    if _is_absent(path):
        raise bad_input(Place(str(path)), 'there is no such journal; "seinhuis run" keeps one')
    with _reading(path) as journal:
        _check_format(journal, path)
        yield journal


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with contextlib.closing(_open_for_reading(path)) as journal:
            yield journal
    except (sqlite3.Error, zlib.error, ValueError, TypeError) as error:
        if getattr(error, "sqlite_errorname", "").startswith(_NOT_DAMAGE):
            advice = "see that you may write in its folder, and try again"
            raise bad_input(Place(str(path)), f"this journal cannot be read now ({error}); {advice}") from None
        raise bad_input(
            Place(str(path)), f"this journal is damaged ({error}); move it away, and a new one is begun"
        ) from None
