"""`seinhuis register`."""

from __future__ import annotations

import contextlib
from pathlib import Path

from firmware_host.storage.files import write_files
from firmware_host.storage.journal.register import REMARK, RegisterEntry, calendar_time, read_entries, write_entries
from firmware_host.storage.journal.store import find_journal, open_for_writing, read_journal
from interlocking.exporting.spreadsheets import as_csv
from interlocking.text.mistakes import printable


def show_register(given: str, remark: str | None, out: Path | None) -> None:
    path = find_journal(given)
    if remark:
        with read_journal(path), contextlib.closing(open_for_writing(path)) as journal, journal:
            write_entries(journal, [RegisterEntry(calendar_time(), "", REMARK, printable(remark))])
    with read_journal(path) as journal:
        entries = read_entries(journal)
    if out:
        write_files({out: as_csv([RegisterEntry._fields, *entries])}, "choose another name")
        print(printable(f"Wrote {out}."))
        return
    for entry in entries:
        print(printable(f"{entry.time.replace('T', ' ')[:19]}  {entry.text} ({entry.mode or entry.kind})"))
    if not entries:
        print("The register is empty.")
