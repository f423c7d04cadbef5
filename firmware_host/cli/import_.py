"""`seinhuis import` makes a station, and perhaps an IO map, of another tool's layout."""

from __future__ import annotations

import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from firmware_host.cli.arguments import Force
from interlocking.station.files import STATION_FILE
from interlocking.text.mistakes import BadInput, Place, bad_input, printable
from interlocking.text.source import Source, read_bytes


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A JMRI panel, railML 2, IMSpoor, a .bahn file or a TS2 simulation.")
    ],
    out: Annotated[Path, typer.Option(metavar="STATION.toml", help="The station file to write.")],
    panel: Annotated[
        str | None, typer.Option(metavar="NAME", help="The panel to take, if a JMRI file has several.")
    ] = None,
    force: Force = False,
) -> None:
    """Make a station of another tool's layout. It says what was assumed and left out."""
    from firmware_host.iomap.imported_map import imported_map
    from firmware_host.iomap.reader import MAP_FILE
    from firmware_host.iomap.schema import WIRING_FILE
    from firmware_host.storage.files import is_same_file, write_files
    from interlocking.build import build_box
    from interlocking.importing.reader import MOST_BYTES, import_layout
    from interlocking.racktest.reference import design_of

    if out.suffix.lower() != ".toml":
        out /= STATION_FILE
    if is_same_file(out, file):
        raise bad_input(Place("--out"), "this is the file that is being imported; choose another name")
    imported = import_layout(str(file), read_bytes(file, MOST_BYTES), panel)
    files, notes = {out: imported.text}, list(imported.notes)
    advice = None if force else "choose another name, or add --force to replace it"
    try:
        box = build_box(Source(str(out), imported.text))
    except BadInput as mistakes:
        write_files(files, advice)
        print("\n".join([*notes, printable(f"Wrote {out}, but it needs mending by hand:")]))
        print(mistakes, file=sys.stderr)
        raise typer.Exit(1) from None
    if imported.layout.addresses:
        folder = out.with_name(f"{out.stem}-io")
        files[folder / MAP_FILE], files[folder / WIRING_FILE], more = imported_map(box, imported)
        notes += more
    write_files(files, advice)
    wrote = f"Wrote {', '.join(map(str, files))}. Look at it with: seinhuis run {shlex.quote(str(out))} --open"
    print("\n".join(map(printable, [*notes, design_of(box).summary, wrote])))
