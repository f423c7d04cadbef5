"""`seinhuis register` shows or adds to the register of irregularities."""

from __future__ import annotations

import contextlib
from pathlib import Path
from typing import Annotated

import typer

from firmware_host.cli.arguments import Journal
from interlocking.text.mistakes import printable


def command(
    station: Journal,
    add: Annotated[str | None, typer.Option(metavar="TEXT", help="Enter a remark, such as what was mended.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it to this file, as CSV for a spreadsheet.")
    ] = None,
) -> None:
    """Read the register of broken seals, faults and remarks."""
    from firmware_host.storage.files import write_files
    from firmware_host.storage.journal.register import REMARK, RegisterEntry, calendar_time, read_entries, write_entries
    from firmware_host.storage.journal.store import find_journal, open_for_writing, read_journal
    from interlocking.exporting.spreadsheets import as_csv

    path = find_journal(station)
    if add:
        with read_journal(path), contextlib.closing(open_for_writing(path)) as journal, journal:
            write_entries(journal, [RegisterEntry(calendar_time(), "", REMARK, printable(add))])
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
