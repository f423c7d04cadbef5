"""Finding and opening the journal that a command names."""

from __future__ import annotations

import contextlib
import sqlite3
import zlib
from collections.abc import Iterator
from pathlib import Path

from firmware_host.storage.journal.store import SQLITE_MARK, open_for_reading
from firmware_host.storage.places import default_journal
from interlocking.station.files import find_station
from interlocking.text.mistakes import Place, bad_input


def journal_of(given: str) -> Path:
    with contextlib.suppress(OSError), Path(given).open("rb") as file:
        if file.read(len(SQLITE_MARK)) == SQLITE_MARK:
            return Path(given)
    if not (path := default_journal(str(find_station(given)))).exists():
        raise bad_input(Place(given), 'this is neither a journal nor a station that has one; "seinhuis run" keeps one')
    return path


@contextlib.contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with contextlib.closing(open_for_reading(path)) as journal:
            yield journal
    except (sqlite3.Error, zlib.error, ValueError, TypeError) as error:
        raise bad_input(
            Place(str(path)), f"this journal is damaged ({error}); move it away, and a new one is begun"
        ) from None
