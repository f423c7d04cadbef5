"""`seinhuis register` shows or adds to the register of irregularities."""

from __future__ import annotations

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
    from firmware_host.storage.journal.register import RegisterEntry, add_remark, register_of
    from firmware_host.storage.journal.store import find_journal
    from interlocking.exporting.spreadsheets import as_csv

    path = find_journal(station)
    entries = register_of(path)  # First, so that a damaged file is left as it is.
    if add is not None:
        add_remark(path, add)
        entries = register_of(path)
    if out:
        write_files({out: as_csv([RegisterEntry._fields, *entries])}, "choose another name")
        print(printable(f"Wrote {out}."))
        return
    for entry in entries:
        print(printable(f"{entry.time.replace('T', ' ')[:19]}  {entry.text} ({entry.mode or entry.kind})"))
    if not entries:
        print("The register is empty.")
