"""`seinhuis register`."""

from __future__ import annotations

import contextlib
from pathlib import Path

from firmware_host.cli.journals import journal_of, reading
from firmware_host.storage.files import write_files
from firmware_host.storage.journal.register import REMARK, Entry, calendar_time, read_entries, write_entries
from firmware_host.storage.journal.store import open_for_writing
from interlocking.exporting.spreadsheets import as_csv
from interlocking.text.mistakes import printable


def show_register(given: str, remark: str | None, out: Path | None) -> None:
    path = journal_of(given)
    if remark:
        with reading(path), contextlib.closing(open_for_writing(path)) as journal, journal:
            write_entries(journal, [Entry(calendar_time(), "", REMARK, printable(remark))])
    with reading(path) as journal:
        entries = read_entries(journal)
    if out:
        write_files({out: as_csv([Entry._fields, *entries])}, "choose another name")
        print(printable(f"Wrote {out}."))
        return
    for entry in entries:
        print(printable(f"{entry.time.replace('T', ' ')[:19]}  {entry.text} ({entry.mode or entry.kind})"))
    if not entries:
        print("The register is empty.")
